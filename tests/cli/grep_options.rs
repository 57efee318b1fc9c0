//! The options that come from grep, and `-i`.

use crate::sandbox::{A, Sandbox, large_dictionary};

#[test]
fn each_option_does_what_greps_does() {
    let sandbox = Sandbox::new();
    let cases: [(&[&str], &str); 13] = [
        (&["-v", "明", "a.eids"], "【林】⿰木木\n"),
        (&["--quiet", "明", "a.eids"], ""),
        (&["-l", "森", "a.eids", "b.eids"], "b.eids\n"),
        (&["-L", "森", "a.eids", "b.eids"], "a.eids\n"),
        (&["--count", "森", "a.eids", "b.eids"], "a.eids:0\nb.eids:1\n"),
        (&["-m1", "?", "a.eids", "b.eids"], ":a.eids:【明】⿰日月\n:b.eids:【森】⿱木<林>⿰木木\n"),
        (&["-Hn", "林", "a.eids"], ":a.eids::2:【林】⿰木木\n"),
        (&["--no-filename", "|林早", "a.eids", "b.eids"], "【林】⿰木木\n【早】⿱日十\n"),
        (&["-e", "林", "-e", "明", "a.eids"], A),
        (&["-e", "林\n明\n", "a.eids"], A),
        (&["-o", "...⿰木?", "b.eids"], "<林>⿰木木\n"),
        (&["-o", "⿱日?", "b.eids"], "【早】⿱日十\n"),
        (&["--line-buffered", "?", "a.eids"], A),
    ];
    for (arguments, expected) in cases {
        sandbox.run(arguments).prints(expected);
    }
    sandbox.run(&["-s", "明", "missing"]).has_status(2).says_nothing();
}

#[test]
fn a_file_name_stays_text_in_the_prefix() {
    let sandbox = Sandbox::new();
    sandbox.write("x:y\\z", A);
    let output = sandbox.run(&["-Hn", "明", "x:y\\z"]).has_output(":x\\:y\\\\z::1:【明】⿰日月\n");
    sandbox.pipe(output.stdout, &["--count", ".x:y\\\\z..1.明"]).prints("1\n");
}

#[test]
fn recursion_takes_eids_files_in_name_order() {
    let sandbox = Sandbox::new();
    sandbox.write("d/z.eids", A).write("d/sub/c.eids", A).write("d/notes.txt", A).write("d/a.eids", A);
    sandbox.run(&["-rl", "林", "d"]).prints("d/a.eids\nd/sub/c.eids\nd/z.eids\n");
    sandbox.run(&["-r", "早"]).prints(":b.eids:【早】⿱日十\n");
    sandbox.run(&["-r", "早", "b.eids"]).prints("【早】⿱日十\n");
}

#[test]
fn ten_thousand_patterns_still_use_the_index() {
    let sandbox = Sandbox::new();
    let heads: String = ('一'..).step_by(2).take(10_000).map(|head| format!("{head}\r\n\n")).collect();
    sandbox.write("x.eids", large_dictionary()).index("x.eids").write("heads", heads);
    let output = sandbox.run(&["--file=heads", "--count", "--statistics", "x.eids"]).text();
    assert!(output.starts_with("10000\nSTATS 10000 10000 10000 0 10000 "), "{:.60}", output);
    sandbox.run(&["--file=heads", "--count", "-I", "x.eids"]).prints("10000\n");
    sandbox.write("heads", "明\n\n⿰日\n").run(&["--file=heads", "a.eids"]).fails("heads:3:1: ⿰ lacks");
}

#[test]
fn a_stream_is_answered_as_it_arrives() {
    let mut search = Sandbox::new().start(&["...木"]);
    search.send("【明】⿰日月\n【林】⿰木").send("木\n").expect("【林】⿰木木").send("木\n").expect("木");
    assert_eq!(search.close(), 0);
}

#[test]
fn q_l_and_m_stop_reading_at_once() {
    for (option, line) in [("-q", None), ("-l", Some("(standard input)")), ("-m1", Some("【明】⿰日月"))]
    {
        let mut search = Sandbox::new().start(&[option, "?"]);
        search.send(A);
        line.map(|line| search.expect(line));
        assert_eq!(search.ends_by_itself(), 0);
    }
}

#[test]
fn i_takes_the_forms_of_a_component_as_equal() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", "【江】⿰氵工\n【阪】⿰阝反\n【埠】⿰土阜\n【肝】⿰⺼干\n【x】⿰<木\u{E0100}>;\u{F900}\n【水月】;\n").index("x.eids");
    let cases = [
        ("⿰⽔?", "江\n"),
        ("...邑", "阪\n"),
        ("...阝", "阪\n埠\n"),
        ("...肉", "肝\n"),
        ("⿰木\u{8C48}", "x\n"),
        ("⿰木\u{FE00}?", "x\n"),
        ("<氵⽉>;", "水月\n"),
    ];
    for (pattern, heads) in cases {
        for options in ["-i", "-iI"] {
            sandbox.run(&[options, "--heads", pattern, "x.eids"]).prints(heads);
        }
    }
    sandbox.run(&["-i", "...月", "x.eids"]).finds_nothing();
    sandbox.run(&["...木", "x.eids"]).finds_nothing();
}
