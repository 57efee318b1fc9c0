//! What is timed, and against what.

use std::collections::BTreeSet;

use anyhow::Result;

use crate::case::{Case, Group, Invocation, Program, Stdin};
use crate::files::{
    ANSWER, BUILT_IN_COPY, DESCRIPTIONS, DICTIONARY, EDICT, FONT, HEAD_COUNT, HEADS, LONG_TEXT, NEW_FORMS,
    PATTERNS, PROPOSAL, QUESTIONS, SAME_FORMS, SHORT_TEXT, TABLE, TENFOLD, WORDS,
};
use crate::inputs::Inputs;
use crate::{library, text};

// These limits on rounds give up some steadiness to keep the whole benchmark short.
const ROUNDS_OF_MANY_COMMANDS: usize = 7;
const ROUNDS_OF_SLOW_COMMAND: usize = 3;
const ROUNDS_OF_GIGABYTE: usize = 1;

/// Questions of several kinds in each language.
const SENTENCES: [&str; 12] = [
    "左边一个木右边一个乔念什么",
    "请问三个金怎么读？",
    "草字头下面一个成功的成",
    "王字旁一个月，昨天看电视剧遇到的",
    "さんずいに羊",
    "木へんに冬と書いて何と読む",
    "田の下に力の漢字",
    "葉の草冠がない字",
    "a woman under a roof",
    "What is the character with water on the left and sheep on the right?",
    "like 休 but with water instead of person",
    "jin'tong",
];
/// Each of these characters is both a word of the grammar and a part.
const AMBIGUOUS_CLAUSE: &str = "上加下的中左右一个";
const MAX_DESCRIPTION_CHARACTERS: usize = 1000;

/// One description in so many is also timed in a process of its own.
const SINGLE_DESCRIPTION_STRIDE: usize = 10;
/// Without the index, one query in so many is timed. All those of a kind then take much the same
/// time, and far more of it.
const UNINDEXED_QUERY_STRIDE: usize = 8;

const GIGABYTE: u64 = 1_000_000_000;

/// All the cases, in the order in which they are printed.
pub fn groups(inputs: &Inputs) -> Result<Vec<Group>> {
    let group = |title, cases| Group { title, cases };
    Ok(vec![
        group("the built-in dictionary, against cat of the answer", against_cat(inputs)),
        group("an indexed copy, against the built-in dictionary", against_built_in(inputs)),
        group("printing, against cat of the answer", crate::printing::from_built_in()),
        group("printing from an indexed copy, against cat", crate::printing::from_indexed_copy()),
        group("corners of selecting, against cat of the answer", crate::corners::against_cat()),
        group("corners on an indexed copy, against -I", crate::corners::against_no_index()),
        group("facts, against the same search without them", facts()),
        group("--like, against -d 萌 or -G", descriptions(inputs)),
        group("pictures, against -d 萌", crate::pictures::against_look_up(inputs)?),
        group("--image, against -d 萌", crate::images::against_look_up()),
        group("a library of 10,000 files, against rg -c", library::cases(&inputs.own)?),
        group("running text, against rg -c or --heads", running_text(inputs)?),
        group("--resolve, against cat of the text", crate::resolving::cases()),
        group("look-ups, against rg 男", look_ups(inputs, &[], 1)),
        group("look-ups with -I, against rg 男", look_ups(inputs, &["-I"], UNINDEXED_QUERY_STRIDE)),
        group("whole jobs, against rg 男", whole_jobs(inputs)?),
        group("index, against the same with it", without_index()),
        group("start-up, against the floor", start_up()),
        group("regex on the word list, against rg femoral", regex_on_words()),
        group("ten times the dictionary, against the dictionary", tenfold()),
        group("-i, against the same without", with_variants()),
        group("queries that name a part, against ... for the rarest", named_queries()),
    ])
}

fn idsgrep(arguments: &[&str]) -> Invocation {
    Invocation::new(Program::Idsgrep, arguments)
}

fn search_file(arguments: &[&str], file: &str) -> Invocation {
    idsgrep(&[arguments, &[file]].concat())
}

fn search_dictionary(arguments: &[&str]) -> Invocation {
    search_file(arguments, DICTIONARY)
}

fn search_built_in(arguments: &[&str]) -> Invocation {
    idsgrep(&[&["-dhan"], arguments].concat())
}

fn like(arguments: &[&str]) -> Invocation {
    idsgrep(&[&["--like"], arguments].concat())
}

/// The simplest use of the built-in dictionary.
fn one_look_up() -> Invocation {
    idsgrep(&["-d", "萌"])
}

/// The usual baseline: ripgrep looking for one character in the dictionary.
fn ripgrep() -> Invocation {
    Invocation::new(Program::Ripgrep, &["男", DICTIONARY])
}

fn floor() -> Invocation {
    Invocation::new(Program::Floor, &[])
}

/// A search of the dictionary, named after its arguments.
fn dictionary_case(arguments: &[&str], baseline: Invocation) -> Case {
    Case::new(arguments.join(" "), search_dictionary(arguments), baseline)
}

/// The arguments of searches such as people make, without a dictionary.
fn everyday_searches(inputs: &Inputs) -> Vec<&'static [&'static str]> {
    let searches: [&[&str]; _] = [
        &["萌"],
        &["⿱?心"],
        &["...日"],
        &["--heads", "...日"],
        &["--heads", "...口"],
        &["--heads", "--sort=strokes", "...日"],
        &["--heads", "-i", "...水"],
        &["--heads", "...⿰木⿱??"],
        &["--region=j", "⿱?心"],
        &["--json", "...日"],
        &["--heads", "/<^[日月]$>;"],
        &["--heads", "-f", FONT, "&!#1⿰#1#1"],
        &["--heads", "--reading=xiang", "?"],
        &["--heads", "--meaning=fish", "?"],
        &["--heads", "-p", "木 4"],
        &["--heads", "-p", "口口口"],
        &["--heads", "-Q", "contains exactly 2 木"],
        &["--heads", "-Q", "日 just left of Part"],
        &["--heads", "-Q", "not contains 一"],
        &["--heads", "-Q", "Character = column($x then row($x then $x))"],
    ];
    searches.into_iter().filter(|search| inputs.has_font() || !search.contains(&FONT)).collect()
}

fn against_cat(inputs: &Inputs) -> Vec<Case> {
    let mut cases = Vec::new();
    for search in everyday_searches(inputs) {
        let cat = Invocation::new(Program::CatOfAnswer, &[ANSWER]);
        cases.push(Case::new(search.join(" "), search_built_in(search), cat));
    }
    cases
}

fn against_built_in(inputs: &Inputs) -> Vec<Case> {
    let mut cases = Vec::new();
    for search in everyday_searches(inputs) {
        // The copy doesn't say which region each form is from.
        if search[0].starts_with("--region") {
            continue;
        }
        cases.push(Case::new(search.join(" "), search_file(search, BUILT_IN_COPY), search_built_in(search)));
    }
    cases
}

fn facts() -> Vec<Case> {
    let searches: [&[&str]; _] = [&["⿱?心"], &["--heads", "...口"], &["...日"]];
    let options = ["--reading=xiang", "--meaning=fish", "--strokes=9-12", "--set=joyo", "--sort=common"];

    let mut cases = vec![with_and_without("--info", &["想"])];
    for option in options {
        for search in searches {
            cases.push(with_and_without(option, search));
        }
    }
    cases
}

/// A search of the built-in dictionary with an option, against the same search without it.
fn with_and_without(option: &str, search: &[&str]) -> Case {
    let with_option = [&[option], search].concat();
    Case::new(with_option.join(" "), search_built_in(&with_option), search_built_in(search))
}

fn descriptions(inputs: &Inputs) -> Vec<Case> {
    let sample = inputs.descriptions.iter().step_by(SINGLE_DESCRIPTION_STRIDE);
    let singly = sample.map(|description| like(&["--", description])).collect();
    let sentences = SENTENCES.iter().map(|sentence| like(&[sentence])).collect();
    let longest_sentence =
        AMBIGUOUS_CLAUSE.repeat(MAX_DESCRIPTION_CHARACTERS / AMBIGUOUS_CLAUSE.chars().count());
    let batch = like(&["--batch"]).with_stdin(Stdin::File(DESCRIPTIONS));
    let duplicates = idsgrep(&["--duplicates", PROPOSAL]);
    let questions = like(&["--batch"]).with_stdin(Stdin::File(QUESTIONS));
    let [few_alike, many_alike] = SAME_FORMS.map(|table| idsgrep(&["--duplicates", table]));
    let new_forms = idsgrep(&["--duplicates", NEW_FORMS]);

    let mut cases = vec![
        Case::mean_of("one description", singly, one_look_up()).with_max_rounds(ROUNDS_OF_MANY_COMMANDS),
        Case::mean_of("one sentence", sentences, one_look_up()).with_max_rounds(ROUNDS_OF_MANY_COMMANDS),
        Case::new("the longest sentence", like(&[&longest_sentence]), one_look_up()),
        Case::new(format!("--batch of {}", inputs.descriptions.len()), batch, one_look_up()),
        Case::new("--batch of 1000 sentences", questions, one_look_up())
            .with_max_rounds(ROUNDS_OF_SLOW_COMMAND),
        Case::new("--duplicates", duplicates, one_look_up()).with_max_rounds(ROUNDS_OF_SLOW_COMMAND),
        Case::new("--duplicates of 1000 new forms", new_forms.clone(), one_look_up())
            .with_max_rounds(ROUNDS_OF_SLOW_COMMAND),
        Case::new("--duplicates of them on one core", new_forms.on_one_core(), one_look_up())
            .with_max_rounds(ROUNDS_OF_SLOW_COMMAND),
        Case::new("--duplicates of ten times the rows with one IDS", many_alike, few_alike)
            .with_max_rounds(ROUNDS_OF_SLOW_COMMAND),
    ];
    for file in [BUILT_IN_COPY, TENFOLD] {
        let unindexed = like(&["-I", "木目心", file]);
        let case = Case::new(format!("-I 木目心 {file}"), unindexed, idsgrep(&["-G", file]));
        cases.push(case.with_max_rounds(ROUNDS_OF_SLOW_COMMAND));
    }
    cases
}

fn running_text(inputs: &Inputs) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for pattern in ["⿱?心", "⿰?昜"] {
        let class = text::class(&inputs.own, pattern)?;
        cases.push(Case::new(
            format!("100 MB, {pattern} ({} characters)", class.size),
            idsgrep(&["-t", "--count", pattern, LONG_TEXT]),
            Invocation::new(Program::Ripgrep, &["-c", &class.regex, LONG_TEXT]),
        ));
        cases.push(Case::new(
            format!("1 KB, {pattern}"),
            idsgrep(&["-t", pattern, SHORT_TEXT]),
            search_built_in(&["--heads", pattern]),
        ));
    }

    let loose = ["-t", "--count", "--loose", "一个人"];
    let piped = idsgrep(&loose).with_stdin(Stdin::Pipe { file: LONG_TEXT, times: 10 });
    let case = Case::new("a 1 GB pipe with --loose, against 100 MB", piped, search_file(&loose, LONG_TEXT));
    cases.push(case.with_max_rounds(ROUNDS_OF_GIGABYTE));

    let count = ["-t", "--count", "⿱?心"];
    let piped = idsgrep(&count).with_stdin(Stdin::Pipe { file: LONG_TEXT, times: 10 });
    let case = Case::new("a 1 GB pipe, against 100 MB", piped, search_file(&count, LONG_TEXT));
    cases.push(case.with_max_rounds(ROUNDS_OF_GIGABYTE));
    Ok(cases)
}

/// A case for all the queries, and then one for each kind. Each times one query in `stride`.
fn look_ups(inputs: &Inputs, options: &[&str], stride: usize) -> Vec<Case> {
    let case_for = |kind: Option<&str>| {
        let queries = inputs.queries.iter().filter(|query| kind.is_none_or(|kind| query.kind == kind));
        let mut commands = Vec::new();
        for query in queries.step_by(stride) {
            commands.push(search_dictionary(&[options, &["--", &query.pattern]].concat()));
        }
        let name = format!("{} ({})", kind.unwrap_or("all"), commands.len());
        Case::mean_of(name, commands, ripgrep()).with_max_rounds(ROUNDS_OF_MANY_COMMANDS)
    };

    let kinds: BTreeSet<&str> = inputs.queries.iter().map(|query| query.kind.as_str()).collect();
    let mut cases = vec![case_for(None)];
    for kind in kinds {
        cases.push(case_for(Some(kind)));
    }
    cases
}

fn whole_jobs(inputs: &Inputs) -> Result<Vec<Case>> {
    let mut cases = vec![Case::new("the floor: an empty Rust program", floor(), ripgrep())];

    let searches: [&[&str]; _] = [
        &["...日"],
        &["-I", "...日"],
        &["-G"],
        &["-c", "cooked", "?"],
        &["-Q", "Character = column($x then row($x then $x))"],
    ];
    for search in searches {
        cases.push(dictionary_case(search, ripgrep()));
    }
    if inputs.has_font() {
        cases.push(Case::new("-U -f FONT #1", idsgrep(&["-U", "-f", FONT, "#1"]), ripgrep()));
    }

    let batch = |file| search_dictionary(&["--batch"]).with_stdin(Stdin::File(file));
    let from_file = search_dictionary(&["--file", HEADS]);
    let query_count = inputs.queries.len();
    cases.push(Case::new(format!("--batch of all {query_count} queries"), batch(PATTERNS), ripgrep()));
    let filtered = search_dictionary(&["--batch", "--disable-parts"]).with_stdin(Stdin::File(PATTERNS));
    cases.push(
        Case::new("--batch of them by the filters", filtered, ripgrep())
            .with_max_rounds(ROUNDS_OF_SLOW_COMMAND),
    );
    cases.push(Case::new(format!("--batch of {HEAD_COUNT} heads"), batch(HEADS), ripgrep()));
    cases.push(Case::new(format!("--file of {HEAD_COUNT} heads"), from_file, ripgrep()));

    for (name, file) in [("--import of the table", TABLE), ("--import of EDICT", EDICT)] {
        let case = Case::new(name, idsgrep(&["--import", file]), ripgrep());
        cases.push(case.with_max_rounds(ROUNDS_OF_SLOW_COMMAND));
    }

    let times = GIGABYTE.div_ceil(inputs.file_size(DICTIONARY)?);
    let piped = idsgrep(&["...男"]).with_stdin(Stdin::Pipe { file: DICTIONARY, times });
    cases.push(Case::new("...男 on a 1 GB pipe", piped, ripgrep()).with_max_rounds(ROUNDS_OF_GIGABYTE));
    Ok(cases)
}

fn without_index() -> Vec<Case> {
    vec![dictionary_case(&["-I", "...男"], search_dictionary(&["...男"]))]
}

fn start_up() -> Vec<Case> {
    vec![Case::new("-d 萌", one_look_up(), floor())]
}

fn regex_on_words() -> Vec<Case> {
    let searches: [&[&str]; _] = [&[".../(femoral)"], &["-I", ".../(femoral)"]];
    let mut cases = Vec::new();
    for search in searches {
        let baseline = Invocation::new(Program::Ripgrep, &["femoral", WORDS]);
        cases.push(Case::new(search.join(" "), search_file(search, WORDS), baseline));
    }
    cases
}

fn tenfold() -> Vec<Case> {
    let searches: [&[&str]; _] = [&["萌"], &["-I", "...日"], &["-G"]];
    let mut cases = Vec::new();
    for search in searches {
        cases.push(Case::new(search.join(" "), search_file(search, TENFOLD), search_dictionary(search)));
    }
    cases
}

fn with_variants() -> Vec<Case> {
    let mut cases = Vec::new();
    for pattern in ["...氵", "⿰木?", "...日", "萌"] {
        cases.push(dictionary_case(&["-i", pattern], search_dictionary(&[pattern])));
    }
    cases
}

fn named_queries() -> Vec<Case> {
    // Each row is the option for a language, a query in it, and the rarest part that it needs.
    let queries = [
        ("-Q", "contains 日", "日"),
        ("-Q", "contains 日, contains 木, not contains 心", "日"),
        ("-Q", "Sun just left of Moon", "月"),
        ("-Q", "日 just left of Part", "日"),
        ("-Q", "contains exactly 2 木", "木"),
        ("-Q", "Character = column(Anything then 心)", "心"),
        ("-Q", "row(木 then Part? then 木)", "木"),
        ("-Q", "Pile is 木 or row(Pile+) or column(Pile+); Character = Pile", "木"),
        ("-p", "木日勿", "勿"),
        ("-p", "木 4", "木"),
    ];

    let mut cases = Vec::new();
    for (language, query, rarest_part) in queries {
        let baseline = search_dictionary(&[&format!("...{rarest_part}")]);
        cases.push(dictionary_case(&[language, query], baseline));
    }
    cases
}
