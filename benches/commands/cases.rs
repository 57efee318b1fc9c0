//! What is timed, and against what.

use anyhow::Result;

use crate::inputs::{
    ANSWER, COPY, DESCRIPTIONS, DICTIONARY, EDICT, FONT, HEADS, Inputs, MANY, PATTERNS, PROPOSAL, TABLE,
    TENFOLD, WORDS,
};
use crate::text::{self, LONG_TEXT, SHORT_TEXT};
use crate::timing::{Case, Invocation, Program, Stdin};

pub struct Group {
    pub title: &'static str,
    pub cases: Vec<Case>,
}

fn invoke(program: Program, arguments: &[&str]) -> Invocation {
    Invocation {
        program,
        arguments: arguments.iter().map(|&argument| argument.into()).collect(),
        stdin: Stdin::Nothing,
    }
}

fn idsgrep(arguments: &[&str]) -> Invocation {
    invoke(Program::Idsgrep, arguments)
}

/// On the dictionary.
fn search(arguments: &[&str]) -> Invocation {
    idsgrep(&[arguments, &[DICTIONARY]].concat())
}

fn ripgrep() -> Invocation {
    invoke(Program::Ripgrep, &["男", DICTIONARY])
}

fn case(name: impl Into<String>, command: Invocation, baseline: Invocation) -> Case {
    Case { name: name.into(), commands: vec![command], baseline, most_rounds: usize::MAX }
}

fn search_case(arguments: &[&str], baseline: Invocation) -> Case {
    case(arguments.join(" "), search(arguments), baseline)
}

fn slow(case: Case) -> Case {
    Case { most_rounds: 3, ..case }
}

pub fn groups(inputs: &Inputs) -> Result<Vec<Group>> {
    let group = |title, cases| Group { title, cases };
    let regex = ".../(femoral)";
    let on_words = |options: &[&str]| idsgrep(&[options, &[regex, WORDS]].concat());
    let femoral = || invoke(Program::Ripgrep, &["femoral", WORDS]);
    Ok(vec![
        group("the built-in dictionary, against cat of the answer", against_cat(inputs)),
        group("an indexed copy, against the built-in dictionary", against_built_in(inputs)),
        group("facts, against the same search without them", facts()),
        group("--like, against -d 萌 or -G", descriptions(inputs)),
        group("running text, against rg -c or --heads", running_text(inputs)?),
        group("look-ups, against rg 男", by_kind(inputs, &[])),
        group("look-ups with -I, against rg 男", by_kind(inputs, &["-I"])),
        group("whole jobs, against rg 男", jobs(inputs)?),
        group("index, against the same with it", vec![search_case(&["-I", "...男"], search(&["...男"]))]),
        group(
            "start-up, against the floor",
            vec![case("-d 萌", idsgrep(&["-d", "萌"]), invoke(Program::Floor, &[]))],
        ),
        group(
            "regex on the word list, against rg femoral",
            vec![
                case(regex, on_words(&[]), femoral()),
                case(format!("-I {regex}"), on_words(&["-I"]), femoral()),
            ],
        ),
        group(
            "ten times the dictionary, against the dictionary",
            [&["萌"][..], &["-I", "...日"], &["-G"]].map(tenfold).into(),
        ),
        group(
            "-i, against the same without",
            ["...氵", "⿰木?", "...日", "萌"]
                .map(|pattern| search_case(&["-i", pattern], search(&[pattern])))
                .into(),
        ),
        group("queries that name a part, against ... for the rarest", named_queries()),
    ])
}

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
    searches.into_iter().filter(|search| !search.contains(&FONT) || inputs.bytes(FONT).is_ok()).collect()
}

fn built_in(arguments: &[&str]) -> Invocation {
    idsgrep(&[&["-dhan"], arguments].concat())
}

fn against_cat(inputs: &Inputs) -> Vec<Case> {
    let timed =
        |search: &[&str]| case(search.join(" "), built_in(search), invoke(Program::CatOfAnswer, &[ANSWER]));
    everyday_searches(inputs).into_iter().map(timed).collect()
}

fn against_built_in(inputs: &Inputs) -> Vec<Case> {
    let timed =
        |search: &[&str]| case(search.join(" "), idsgrep(&[search, &[COPY]].concat()), built_in(search));
    everyday_searches(inputs)
        .into_iter()
        .filter(|search| !search[0].starts_with("--region"))
        .map(timed)
        .collect()
}

fn facts() -> Vec<Case> {
    let searches: [&[&str]; _] = [&["⿱?心"], &["--heads", "...口"], &["...日"]];
    let options = ["--reading=xiang", "--meaning=fish", "--strokes=9-12", "--set=joyo", "--sort=common"];
    let timed = |option: &str, search: &[&str]| {
        case(
            format!("{option} {}", search.join(" ")),
            built_in(&[&[option], search].concat()),
            built_in(search),
        )
    };
    let filtered = options.into_iter().flat_map(|option| searches.map(|search| timed(option, search)));
    [timed("--info", &["想"])].into_iter().chain(filtered).collect()
}

fn descriptions(inputs: &Inputs) -> Vec<Case> {
    let like = |arguments: &[&str]| idsgrep(&[&["--like"], arguments].concat());
    let look_up = || idsgrep(&["-d", "萌"]);
    let singly = inputs.descriptions.iter().step_by(10).map(|text| like(&["--", text])).collect();
    let batch = Invocation { stdin: Stdin::File(DESCRIPTIONS), ..like(&["--batch"]) };
    let unindexed =
        |file| slow(case(format!("-I 木目心 {file}"), like(&["-I", "木目心", file]), idsgrep(&["-G", file])));
    vec![
        Case { name: "one description".into(), commands: singly, baseline: look_up(), most_rounds: 7 },
        case(format!("--batch of {}", inputs.descriptions.len()), batch, look_up()),
        slow(case("--duplicates", idsgrep(&["--duplicates", PROPOSAL]), look_up())),
        unindexed(COPY),
        unindexed(TENFOLD),
    ]
}

fn running_text(inputs: &Inputs) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for pattern in ["⿱?心", "⿰?昜"] {
        let (class, size) = text::class(&inputs.own, pattern)?;
        let ripgrep = invoke(Program::Ripgrep, &["-c", &class, LONG_TEXT]);
        cases.push(case(
            format!("100 MB, {pattern} ({size} characters)"),
            idsgrep(&["-t", "--count", pattern, LONG_TEXT]),
            ripgrep,
        ));
        cases.push(case(
            format!("1 KB, {pattern}"),
            idsgrep(&["-t", pattern, SHORT_TEXT]),
            built_in(&["--heads", pattern]),
        ));
    }
    let gigabyte = Invocation { stdin: Stdin::Pipe(LONG_TEXT, 10), ..idsgrep(&["-t", "--count", "⿱?心"]) };
    cases.push(Case {
        most_rounds: 1,
        ..case("a 1 GB pipe, against 100 MB", gigabyte, idsgrep(&["-t", "--count", "⿱?心", LONG_TEXT]))
    });
    Ok(cases)
}

fn by_kind(inputs: &Inputs, options: &[&str]) -> Vec<Case> {
    let mut kinds: Vec<Option<&str>> =
        inputs.queries.iter().map(|query| Some(query.0.as_str())).chain([None]).collect();
    kinds.sort_unstable();
    kinds.dedup();
    // Without the index all queries of a kind take much the same time, and far more of it.
    let stride = if options.is_empty() { 1 } else { 8 };
    let of_kind = |kind: Option<&str>| {
        let queries =
            inputs.queries.iter().filter(|query| kind.is_none_or(|kind| query.0 == kind)).step_by(stride);
        let commands: Vec<_> = queries.map(|query| search(&[options, &["--", &query.1]].concat())).collect();
        Case {
            name: format!("{} ({})", kind.unwrap_or("all"), commands.len()),
            commands,
            baseline: ripgrep(),
            most_rounds: 7,
        }
    };
    kinds.into_iter().map(of_kind).collect()
}

fn jobs(inputs: &Inputs) -> Result<Vec<Case>> {
    let batch = |file| Invocation { stdin: Stdin::File(file), ..search(&["--batch"]) };
    let gigabyte = Invocation {
        stdin: Stdin::Pipe(DICTIONARY, 1_000_000_000u64.div_ceil(inputs.bytes(DICTIONARY)?)),
        ..idsgrep(&["...男"])
    };
    let searches = [
        &["...日"][..],
        &["-I", "...日"],
        &["-G"],
        &["-c", "cooked", "?"],
        &["-Q", "Character = column($x then row($x then $x))"],
    ];
    let mut cases = vec![case("the floor: an empty Rust program", invoke(Program::Floor, &[]), ripgrep())];
    cases.extend(searches.map(|arguments| search_case(arguments, ripgrep())));
    cases.extend(
        inputs.bytes(FONT).ok().map(|_| case("-U -f FONT #1", idsgrep(&["-U", "-f", FONT, "#1"]), ripgrep())),
    );
    cases.extend([
        case(format!("--batch of all {} queries", inputs.queries.len()), batch(PATTERNS), ripgrep()),
        case(format!("--batch of {MANY} heads"), batch(HEADS), ripgrep()),
        case(format!("--file of {MANY} heads"), search(&["--file", HEADS]), ripgrep()),
        slow(case("--import of the table", idsgrep(&["--import", TABLE]), ripgrep())),
        slow(case("--import of EDICT", idsgrep(&["--import", EDICT]), ripgrep())),
        Case { most_rounds: 1, ..case("...男 on a 1 GB pipe", gigabyte, ripgrep()) },
    ]);
    Ok(cases)
}

fn tenfold(arguments: &[&str]) -> Case {
    case(arguments.join(" "), idsgrep(&[arguments, &[TENFOLD]].concat()), search(arguments))
}

fn named_queries() -> Vec<Case> {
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
    queries
        .map(|(language, query, part)| search_case(&[language, query], search(&[&format!("...{part}")])))
        .into()
}
