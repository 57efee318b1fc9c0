//! Tries each option of `--help` in each mode and with each shape of output. It must be refused, or be warned of
//! and change nothing, or be seen to change something. Nothing here knows which the program means it to be.

use std::collections::HashMap;
use std::fs;

use crate::outline_font::usual_font;
use crate::sandbox::{A, Sandbox};

/// The options that choose a mode or a document, and so are the rows here and not the columns.
const CHOOSERS: &str = "batch like image duplicates running-text resolve explain import install check generate-index \
                        uninstall list-dictionaries list-names list-sets help version man completions";

const MODES: [&str; 16] = [
    "",
    "--batch",
    "--like",
    "--like --batch",
    "--duplicates=proposal.csv",
    "-t",
    "--resolve",
    "--explain",
    "--import",
    "--install=new",
    "--check",
    "-G",
    "--uninstall=mine",
    "--list-dictionaries",
    "--list-names",
    "--list-sets",
];

/// `-l`, `-L` and `-q` are not here, since as in grep they override other options without a word.
const SHAPES: [&str; 8] =
    ["--tree", "--json", "--info", "--ids", "--heads", "--count", "--draw -ffont.ttf", "--html -ffont.ttf"];

/// The options that a command takes in silence, though a pipe can't show that they do anything.
const UNSEEN: &[(&str, &[&str])] = &[
    // This changes only when the output is written, which tests/cli/output.rs and others see.
    ("line-buffered", &[]),
    // These change only the speed, where there are no statistics to show it.
    ("ignore-indices", &["--like", "--like --batch", "--duplicates=proposal.csv", "-t"]),
    ("ignore-indices disable-parts disable-lambda disable-bdd", &["--html -ffont.ttf"]),
    // These ask for what is so anyway.
    ("info", &["--like", "--like --batch", "--draw -ffont.ttf", "--html -ffont.ttf"]),
    ("line-number with-filename", &["--json"]),
    (
        "no-filename",
        &["--like", "--like --batch", "--duplicates=proposal.csv", "--json", "--info", "--ids", "--heads"],
    ),
    ("text", &["--resolve"]),
    // Here only the value `rawnc` has an effect.
    ("cooking", &["--tree", "--explain"]),
    // A count is of entries, and has no lines, as in grep.
    ("only-matching line-number", &["--count"]),
];

/// A command in which an option may show its effect: other options, a pattern, and the inputs.
type Setting = (&'static str, &'static str, &'static str);

const SETTINGS: &[Setting] = &[
    ("", "...木", "a.eids b.eids"),
    ("", "木", "b.eids"),
    ("", "...水", "b.eids"),
    ("", "...国", "variants.eids"),
    ("", "森木", "b.eids"),
    ("", "#1", "b.eids"),
    ("", "[lr]木?", "b.eids"),
    ("", "...木", "-"),
    ("-H", "...木", "-"),
    ("", "...木", "folder"),
    ("-r", "...木", "folder"),
    ("", "...木", "regions.csv"),
    ("", "...木", "words.txt"),
    ("", "...木", "short.txt"),
    ("", "...木", "absent.eids a.eids"),
    ("", "森", "binary.txt"),
    ("-A0", "...木", "b.eids"),
    ("-l", "...木", "a.eids b.eids"),
    ("--heads", "?", "b.eids"),
    ("--json", "...木", "b.eids"),
    ("-H", "明", "b.eids"),
    ("", "明\u{FE00}", "a-faulty.txt"),
    ("--like", "mu xin", "b.eids"),
    ("--decompose-with=a-faulty.txt", "木", "words.txt"),
    ("--statistics", "一", "large.eids"),
    ("--statistics --disable-parts", "一", "large.eids"),
    ("--statistics --disable-parts", "...一", "large.eids"),
    ("--statistics --disable-parts --disable-lambda", "...一", "large.eids"),
];

/// The option as a user might give it, with a value that suits the files of [`sandbox`].
fn with_value(name: &str, takes_value: bool) -> String {
    let value = match name {
        "color" => "always",
        "cooking" => "ascii",
        "format" => "eids",
        "encoding" => "gbk",
        "region" => "j",
        "reading" => "lin",
        "meaning" => "forest",
        "strokes" => "8",
        "radical" => "72",
        "set" => "patterns",
        "sort" => "strokes",
        "binary-files" => "text",
        "font-chars" => "font.ttf",
        "regexp" => "早",
        "file" => "patterns",
        "dictionary" => "mine",
        "include" | "exclude" => "a*",
        "exclude-dir" => "inner",
        "decompose-with" => "other.eids",
        "output" => "shelf/out",
        _ if takes_value => "1",
        _ => return format!("--{name}"),
    };
    format!("--{name}={value}")
}

/// The name of each option in `--help`, and that option with a value.
fn options() -> Vec<(String, String)> {
    let mut options = Vec::new();
    for line in Sandbox::new().run(&["--help"]).text().lines() {
        let Some(term) = line.get(6..).and_then(|term| term.strip_prefix("--")) else { continue };
        let (name, rest) = term.split_at(term.find([' ', '=', '[']).unwrap());
        if !CHOOSERS.split_whitespace().any(|chooser| chooser == name) {
            options.push((name.to_owned(), with_value(name, rest.starts_with('='))));
        }
    }
    assert!(options.len() > 50);
    options
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new().with_variable("IDSGREP_DICTDIR", "shelf");
    let b = "【森】⿱木<林>⿰木木\n【早】⿱日十\n【明】⿰日月\n【日】;\n【沐】⿰氵木\n【木】;\n【杏】⿱木口\n【林】⿰木？\n【A】⿰木木\n";
    let large: String = ('一'..='亿').map(|c| format!("【{c}】⿱{c}{c}\n")).collect();
    sandbox.write("b.eids", b).write("other.eids", "【林】⿱日月\n");
    sandbox.write("variants.eids", "【摑】⿰扌國\n【X】⿰木朩\n");
    sandbox.write("large.eids", large).index("large.eids");
    sandbox.write("folder/a.eids", A).write("folder/inner/b.eids", "【沐】⿰氵木\n<x><y>;\n");
    sandbox.write("regions.csv", "林,⿰木木[G],⿱木木[J]\n").write("words.txt", "林 [はやし] /(n) woods/\n");
    sandbox.write("short.txt", b"\xA9\x8A\xC1\xD6\xC1\xD6\n").write("a-faulty.txt", "林,⿰木木\n森,⿱木\n");
    sandbox.write("binary.txt", "\0\n森\n").write("patterns", "早\n").write("font.ttf", usual_font());
    sandbox.write("proposal.csv", "Serial,IDS\nA1,⿰木木\nA2,⿰氵木\nA3,⿱木木\n");
    sandbox
}

/// All that a command has done.
#[derive(Clone, Debug, PartialEq)]
struct Effects {
    status: i32,
    stdout: Vec<u8>,
    stderr: String,
    /// The name and the length of each file that `-d` can find.
    shelf: Vec<(String, u64)>,
}

fn run(sandbox: &Sandbox, command: &str, (options, pattern, inputs): Setting, option: &str) -> Effects {
    let _ = fs::remove_dir_all(sandbox.path("shelf"));
    sandbox.write("shelf/mine.eids", if command == "--check" { "<x><y>;\n" } else { "【朳】⿰木木\n" });

    let has = |word: &str| command.contains(word);
    let pattern = if has("--like") { "木木" } else { pattern };
    let names_pattern = option.starts_with("--regexp") || option.starts_with("--file=");
    let is_search =
        !["--dup", "--resolve", "--import", "install", "--check", "-G", "--list"].into_iter().any(has);
    let mut arguments: Vec<&str> =
        [command, options, option].into_iter().flat_map(str::split_whitespace).collect();
    if is_search && !has("--batch") && !names_pattern {
        arguments.push(pattern);
    }
    if !["--explain", "--uninstall", "--list"].into_iter().any(has) {
        arguments.extend(inputs.split(' '));
    }

    let stdin =
        if has("--batch") { format!("{pattern}\n") } else { "【林】⿰木木\n⿰木？\n".to_owned() };
    let outcome = sandbox.pipe(stdin, &arguments);
    let mut stdout = outcome.stdout;
    // A page's title quotes the command, and the statistics end with times.
    if let Some(start) = stdout.windows(6).position(|tag| tag == b"<main>") {
        stdout.drain(..start);
    }
    if let Some(start) = stdout.windows(6).position(|word| word == b"STATS ") {
        let counts: Vec<&[u8]> = stdout[start..].split(|&byte| byte == b' ').take(6).collect();
        stdout = [&stdout[..start], &counts.join(&b' ')].concat();
    }
    let length_of = |name: &String| fs::metadata(sandbox.path("shelf").join(name)).unwrap().len();
    let shelf = sandbox.names_in("shelf").into_iter().map(|name| (name.clone(), length_of(&name))).collect();
    Effects { status: outcome.status, stdout, stderr: outcome.stderr, shelf }
}

fn is_refusal(effects: &Effects) -> bool {
    let phrases = [
        "can't be used",
        "takes no",
        "is for searches",
        "needs -t",
        "with -t, name",
        "built-in dictionary alone",
    ];
    effects.status == 2
        && effects.stdout.is_empty()
        && phrases.iter().any(|phrase| effects.stderr.contains(phrase))
}

/// Returns each option that one of the commands takes in silence, and to no effect that can be seen.
fn idle_options(commands: &[&'static str]) -> Vec<(String, &'static str)> {
    let sandbox = sandbox();
    let mut without_option = HashMap::new();
    let mut idle = Vec::new();
    for (name, option) in options() {
        // The setting that has shown an option's effect once is the likeliest to show it again.
        let mut settings = SETTINGS.to_vec();
        // A shape's own options are in its command already.
        for &command in commands.iter().filter(|command| !has_own(command, &name)) {
            let mut plain = |setting| {
                without_option
                    .entry((command, setting))
                    .or_insert_with(|| run(&sandbox, command, setting, ""))
                    .clone()
            };
            let mut effects = run(&sandbox, command, SETTINGS[0], &option);
            if effects.stderr.contains(&format!("warning: --{name} has no effect")) {
                effects.stderr.clone_from(&plain(SETTINGS[0]).stderr);
                assert_eq!(effects, plain(SETTINGS[0]), "{command} {option}");
            } else if !is_refusal(&effects) && !is_unseen(&name, command) {
                let shows_effect = |setting: &Setting| {
                    let effects = run(&sandbox, command, *setting, &option);
                    !is_refusal(&effects)
                        && !effects.stderr.contains("has no effect")
                        && effects != plain(*setting)
                };
                match settings.iter().position(shows_effect) {
                    Some(place) => settings[..=place].rotate_right(1),
                    None => idle.push((name.clone(), command)),
                }
            }
        }
    }
    idle
}

fn has_own(command: &str, name: &str) -> bool {
    command
        .split(' ')
        .any(|option| option == format!("--{name}") || (name == "font-chars" && option.starts_with("-f")))
}

fn is_unseen(name: &str, command: &str) -> bool {
    UNSEEN.iter().any(|(names, commands)| {
        names.split(' ').any(|unseen| unseen == name) && (commands.is_empty() || commands.contains(&command))
    })
}

#[test]
fn in_each_mode_an_option_is_refused_or_warned_of_or_changes_something() {
    assert_eq!(idle_options(&MODES), []);
}

#[test]
fn with_each_shape_an_option_is_refused_or_warned_of_or_changes_something() {
    assert_eq!(idle_options(&SHAPES), []);
}
