//! `-t`, and the options of grep's that came with it.

use serde_json::Value;

use crate::sandbox::{A, Outcome, Sandbox, gzip};

const STORY: &str = "我想学习汉字。\nNo Han here?\n明天见！\n忽然，想起来了\n";

#[test]
#[cfg_attr(not(target_env = "gnu"), ignore = "needs GNU grep")]
fn lines_prefixes_context_and_statuses_agree_with_gnu_grep() {
    let mut state = 15u64;
    let mut roll = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let options = [
        "-v",
        "-o",
        "-n",
        "-H",
        "--no-filename",
        "-m0",
        "-m1",
        "-m2",
        "-l",
        "-L",
        "--count",
        "-q",
        "-s",
        "-A1",
        "-A2",
        "-B1",
        "-B3",
        "--context=1",
        "--context=0",
        "-Z",
        "--label=in",
        "--include=*.txt",
        "--exclude=a*",
        "--exclude=[[:alpha:]].m?",
        "-h",
        "-a",
        "--binary-files=without-match",
        "--binary-files=binary",
        "-b",
        "-2",
        "-0",
        "--no-group-separator",
        "--group-separator===",
    ];
    let files = ["a.txt", "b.md", "-", "binary", "absent", "folder"];
    let sandbox = Sandbox::new();
    sandbox.write("binary", "\0\n想\n明\n").write("folder/x", "");
    let class =
        format!("[{}]", sandbox.run(&["-d", "--heads", "--set=gb2312", "⿱?心"]).text().replace('\n', ""));
    for _ in 0..600 {
        let mut text = || {
            (0..roll(40))
                .map(|_| ["想", "思", "明天", "a b", "\n", "\n", "\n", "\r\n", "𠮷"][roll(9)])
                .collect::<String>()
        };
        let input = sandbox.write("a.txt", text()).write("b.md", text());
        let (stdin, mut arguments) = (text(), Vec::new());
        arguments.extend((0..roll(5)).map(|_| options[roll(options.len())]));
        let first = roll(files.len());
        arguments.extend((0..roll(3)).map(|place| files[(first + place) % files.len()]));
        // grep takes each zero byte of a binary file as a line break, which changes what -v and a count see.
        arguments.retain({
            let has_other_lines = arguments.iter().any(|&argument| {
                argument == "-v"
                    || argument.starts_with(['-']) && argument.contains(['A', 'B'])
                    || argument.contains("context")
                    || matches!(argument, "-2" | "-0")
            });
            move |&argument| argument != "binary" || !has_other_lines
        });
        let ours = input.pipe(&stdin, &[&["-t", "--set=gb2312", "⿱?心"], &arguments[..]].concat());
        let theirs = Outcome::of(
            input.command("grep").env("LC_ALL", "C.UTF-8").arg(&class).args(&arguments),
            stdin.as_bytes(),
        );
        assert_eq!(
            (ours.text(), ours.status, ours.stderr.lines().count()),
            (theirs.text(), theirs.status, theirs.stderr.lines().count()),
            "{arguments:?} on {stdin:?}: {}",
            ours.stderr
        );
    }
}

#[test]
fn the_characters_are_listed_in_order_of_first_appearance() {
    let sandbox = Sandbox::new();
    sandbox.write("s", STORY).write("more", "思想\n");
    sandbox.run(&["-t", "--heads", "⿱?心", "s", "more"]).prints("想\n忽\n思\n");
    sandbox.run(&["-t", "--heads", "--count", "⿱?心", "s", "more"]).prints("3\n");
    sandbox
        .run(&["-t", "--ids", "--sort=strokes", "--top=2", "⿱?心", "s", "more"])
        .prints("忽\t⿱勿心\n思\t⿱田心\n");
    assert!(sandbox.run(&["-t", "--tree", "⿰日月", "s"]).text().starts_with("明 U+660E"));
    let json = sandbox.run(&["-t", "--json", "⿱?心", "s", "more"]).text();
    let counts: Vec<Value> =
        json.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["count"].clone()).collect();
    assert_eq!(counts, [3, 1, 1]);
    sandbox.run(&["-t", "-f", "gaps", "--heads", "!#1", "s"]).fails("gaps");
    sandbox
        .write("f.ttf", crate::fonts::font_of("思"))
        .run(&["-t", "-f", "f.ttf", "--heads", "!#1", "more"])
        .prints("想\n");
}

#[test]
fn other_spellings_count_as_their_unified_ideograph() {
    let (sandbox, text) = (Sandbox::new(), "\u{FA45}\n海\u{E0100}x\n⼼\nかな\n");
    sandbox.pipe(text, &["-t", "-o", "|海心"]).prints("\u{FA45}\n海\u{E0100}\n⼼\n");
    sandbox.pipe(text, &["-t", "--heads", "?"]).prints("海\n心\n");
}

#[test]
fn any_encoding_is_read_and_stray_bytes_are_passed_through() {
    let (sandbox, encoded) = (Sandbox::new(), encoding_rs::GB18030.encode(STORY).0);
    sandbox.pipe(gzip(&encoded), &["-t", "--encoding=gb18030", "明"]).prints("明天见！\n");
    sandbox.pipe(&encoded, &["-t", "明"]).prints("明天见！\n");
    let stray = [b"\xFF", "明\u{0301}".as_bytes(), b"\xE6\r\n"].concat();
    assert_eq!(sandbox.pipe(&stray, &["-t", "明"]).stdout, stray);
}

#[test]
fn another_dictionary_and_the_filters_choose_the_characters() {
    let sandbox = Sandbox::new();
    sandbox.write("s", STORY).write("own.csv", "天,⿱日月\n");
    sandbox.run(&["-t", "--decompose-with=own.csv", "--ids", "...日", "s"]).prints("天\t⿱日月\n");
    sandbox.run(&["-t", "--reading=xiang", "-n", "-o", "?", "s"]).prints("1:想\n4:想\n");
}

#[test]
fn a_pipe_is_answered_line_by_line() {
    let sandbox = Sandbox::new();
    let mut search = sandbox.start(&["-t", "-n", "⿱?心"]);
    search.send("明\n想\n").expect("2:想").send("思\n").expect("3:思");
    assert_eq!(search.close(), 0);
}

#[test]
fn globs_labels_and_zeros_work_on_dictionaries_too() {
    let sandbox = Sandbox::new();
    sandbox.write("d/a.eids", A).write("d/b.csv", "明,⿰日月\n").write("d/old/c.eids", A);
    sandbox.run(&["-r", "-l", "-Z", "--exclude-dir=old", "明", "d"]).prints("d/a.eids\0");
    sandbox.run(&["-r", "-l", "--include=*.csv", "明", "d"]).prints("d/b.csv\n");
    sandbox.run(&["-r", "-l", "--exclude=a.*", "明", "d"]).prints("d/old/c.eids\n");
    sandbox.pipe(A, &["-H", "--label=mine", "明"]).prints(":mine:【明】⿰日月\n");
    sandbox.run(&["-A1", "明", "a.eids"]).fails("-t");
}
