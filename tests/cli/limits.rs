//! Just inside the limits of docs/reference/limits.md, and far past them.

use crate::sandbox::Sandbox;

const DEEP: usize = 10_000;

fn nested(operator: &str, depth: usize, innermost: &str) -> String {
    operator.repeat(depth) + innermost
}

#[test]
fn a_deep_entry_works_in_every_mode() {
    let sandbox = Sandbox::new();
    let left_deep = nested("⿰", DEEP, &"日".repeat(DEEP)) + "月";
    // Enough copies to be read by several threads.
    sandbox
        .write("x.eids", format!("{left_deep}\n{}\n", nested("⿰日", DEEP, "月")).repeat(5))
        .index("x.eids");
    for mode in ["-craw", "-ccooked", "-cascii", "-o", "--json", "--color=always", "--sort=strokes", "-I"] {
        assert!(
            sandbox.run(&[mode, "...月", "x.eids"]).has_status(0).says_nothing().stdout.len() >= 40,
            "{mode}"
        );
    }
    for mode in ["-c1000001", "--tree"] {
        let lines = sandbox
            .pipe(nested("⿿", DEEP, "月"), &[mode, "?"])
            .has_status(0)
            .stdout
            .into_iter()
            .filter(|&byte| byte == b'\n');
        assert!(lines.count() > DEEP, "{mode}");
    }
    for query in
        ["row(日+ then 月)", "日 just left of 月", "contains 10000 日", "row((日 with 日*) then 月), ends 月"]
    {
        sandbox.run(&["--count", "-Q", query, "x.eids"]).prints("10\n");
    }
}

#[test]
fn a_deep_pattern_works_with_every_operator() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", nested("⿰日", DEEP, "月\n"));
    for operator in ["⿰?", "*⿰日", "!!", "&?", "|心", "=⿰日", "/[⿰]?"] {
        let innermost = if operator.contains('⿰') { "月" } else { "...月" };
        sandbox.write(
            "pattern",
            nested(operator, DEEP - 1, innermost).replace("?月", "?⿰日月").replace("⿰日月", "⿰日...月"),
        );
        sandbox.run(&["--file=pattern", "--color=always", "x.eids"]).has_status(0).says_nothing();
    }
    sandbox
        .write("pattern", "@".to_owned() + &nested("⿰日", DEEP, "月"))
        .run(&["--file=pattern", "--count", "x.eids"])
        .prints("1\n");
    sandbox
        .write("pattern", nested("...", DEEP, "月"))
        .run(&["--file=pattern", "a.eids"])
        .prints("【明】⿰日月\n");
    sandbox
        .write("query", nested("(", DEEP, "月") + &")".repeat(DEEP))
        .run(&["-Q", "--file=query", "a.eids"])
        .prints("【明】⿰日月\n");
}

#[test]
fn an_entry_of_16_mib_is_read_from_a_file_or_a_pipe() {
    let (sandbox, entry) = (Sandbox::new(), format!("【x】({})\n", "gloss ".repeat((16 << 20) / 6 + 1)));
    assert!(sandbox.pipe(&entry, &["/(ss gl)"]).has_status(0).stdout == entry.as_bytes());
    sandbox.write("x.eids", entry).index("x.eids").run(&["--heads", "x", "x.eids"]).prints("x\n");
}

#[test]
fn past_a_limit_there_is_one_short_message() {
    let sandbox = Sandbox::new();
    let unclosed = "(".to_owned() + &"and text\n".repeat(5_000_000);
    for (text, message) in [
        (nested("⿰", 2_000_000, "日"), "20000 deep"),
        (nested("!\n", 2_000_000, "日"), "20000 deep"),
        (unclosed, "32 MiB"),
    ] {
        sandbox.write("x.eids", &text);
        for outcome in [
            sandbox.pipe(&text, &["?"]),
            sandbox.run(&["?", "x.eids"]),
            sandbox.run(&["-G", "x.eids"]),
            sandbox.run(&["--check", "x.eids"]),
        ] {
            let said = outcome.fails(message).stderr;
            assert!(said.lines().count() == 1 && said.len() < 200, "{said}");
        }
    }
    assert!(
        sandbox.write("p", nested("!", 2_000_000, "日")).run(&["--file=p"]).fails("20000 deep").stderr.len()
            < 300
    );
}

#[test]
fn too_many_patterns_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("p", "木\n".repeat(300_000)).run(&["--file=p"]).fails("limit of 200000 patterns");
    sandbox.write("p", "木\n".repeat(2_000_000)).run(&["--file=p"]).fails("limit of 4 MiB");
}

#[test]
fn a_query_that_is_too_large_is_refused() {
    let sandbox = Sandbox::new();
    let refuses =
        |query: String, message| sandbox.write("q", query).run(&["-Q", "--file=q", "a.eids"]).fails(message);
    refuses(nested("(", 100_000, "日"), "limit of 50000");
    refuses(nested("Part in ", 20_000, "日"), "limit of 1000 operators");
    refuses(
        format!("row({}日)", ('一'..).take(200).map(|c| format!("{c} then ")).collect::<String>()),
        "limit of 128",
    );
    let heads: String = ('丁'..).take(5000).map(|c| format!("{c} or ")).collect();
    sandbox.write("q", heads + "月").run(&["-Q", "--file=q", "--heads", "a.eids"]).prints("明\n");
    let doubling: String = (1..60).map(|n| format!("N{n} is N{0} in N{0};", n - 1)).collect();
    sandbox.run(&["-Q", &format!("N0 is 月; {doubling} N59"), "--heads", "a.eids"]).prints("明\n");
}

#[test]
fn a_query_that_would_not_end_is_stopped() {
    let query = "S is (S with S with 日) or (S then S then S) or Part; row(S then 心)";
    let entry = nested("⿰日", 400, "⿰心月");
    Sandbox::new().pipe(entry, &["-Q", query]).fails("limit of work");
}
