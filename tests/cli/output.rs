//! The forms of output that are ours.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, large_dictionary};

#[test]
fn heads_come_once_each_on_a_line() {
    let sandbox = Sandbox::new();
    sandbox.run(&["--heads", "...木", "a.eids", "b.eids", "a.eids"]).prints("林\n森\n");
    sandbox.pipe("<a\nb>; ⿰日月 木", &["--heads", "?"]).prints("a\\nb\n木\n");
    sandbox.run(&["--heads", "-o", "...|日月", "a.eids"]).prints("日\n月\n");
}

#[test]
fn json_keeps_any_text_as_text() {
    let output = Sandbox::new().pipe("日\n<a\"\\\\>[x]⿿了(\n)\n", &["--json", "[x]??"]).has_status(0);
    let leaf = |head: Value, functor| json!({"head": head, "functor": functor, "children": []});
    let rotated = json!({"head": null, "functor": "⿿", "children": [leaf("了".into(), ";")]});
    let expected = json!({
        "file": "-",
        "line": 2,
        "head": "a\"\\",
        "codepoints": ["U+0061", "U+0022", "U+005C"],
        "eids": "【a\"\\\\】[x]⿿了(\\n)",
        "tree": {"head": "a\"\\", "functor": "x", "children": [rotated, leaf(Value::Null, "\n")]},
    });
    assert_eq!(output.text().lines().count(), 1);
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap(), expected);
}

#[test]
fn a_tree_is_drawn_with_code_points() {
    let drawing = "森 U+68EE ⿱ (tb)\n├── 林 U+6797 ⿰ (lr)\n│   ├── 木 U+6728\n│   └── CDP-1\n└── ?\n\n";
    Sandbox::new().pipe("【森】⿱<林>⿰木<CDP-1>;?", &["--tree", "?"]).prints(drawing);
}

#[test]
fn sorting_spans_files_and_puts_the_unknown_last() {
    let sandbox = Sandbox::new();
    let sorted = |key| sandbox.pipe("⿰日月 x", &[key, "--no-filename", "?", "-", "b.eids", "a.eids"]);
    sorted("--sort=strokes")
        .prints("【早】⿱日十\n【明】⿰日月\n【林】⿰木木\n【森】⿱木<林>⿰木木\nx\n⿰日月\n");
    sorted("--sort=codepoint")
        .prints("x\n【早】⿱日十\n【明】⿰日月\n【林】⿰木木\n【森】⿱木<林>⿰木木\n⿰日月\n");
}

fn with_marks(text: &str) -> String {
    text.replace("\x1b[1;31m", "«").replace("\x1b[0m", "»")
}

#[test]
fn colour_marks_the_part_that_matched() {
    let sandbox = Sandbox::new();
    let cases: [(&[&str], &str); 6] = [
        (&["...林"], "【森】⿱木«<林>⿰木木»\n"),
        (&["⿱木?"], "【森】⿱«木»<林>⿰木木\n"),
        (&["森"], "«【森】⿱木<林>⿰木木»\n"),
        (&["-ccooked", "*⿱⿰木?木"], "【森】⿱«木»<林>⿰«木»木\n"),
        (&["-Q", "木 above Part"], "【森】⿱«木»<林>⿰木木\n"),
        (&["-p", "林"], "【森】⿱木«<林>⿰木木»\n"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(
            with_marks(&sandbox.run(&[&["--color=always"], arguments, &["b.eids"]].concat()).text()),
            expected
        );
    }
}

#[test]
fn colour_never_changes_the_text() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", format!("【𠀋】⿰\\x20 <日>\r\n[lr]{}日 \n", "⿱月".repeat(30) + "日"));
    for mode in ["-craw", "-ccooked", "-cindent", "--tree", "-o"] {
        let printed =
            |colour| sandbox.run(&[colour, mode, "-Hn", "...|日\\x20", "x.eids"]).has_status(0).text();
        let coloured = printed("--color=always");
        let stripped = ["1;31", "35", "32", "0"]
            .iter()
            .fold(coloured.clone(), |text, code| text.replace(&format!("\x1b[{code}m"), ""));
        assert!(stripped != coloured && stripped == printed("--color=never"), "{mode}");
    }
}

#[test]
fn threads_and_the_index_keep_the_output_in_order() {
    let (sandbox, text) = (Sandbox::new(), large_dictionary());
    sandbox.write("x.eids", &text).index("x.eids");
    for arguments in [
        &["...心"][..],
        &["-ccooked", "@⿱?⿰?心"],
        &["-v", "...日"],
        &["-n", "⿱日?"],
        &["-oQ", "日 left of Part"],
    ] {
        let streamed = sandbox.pipe(&text, arguments).has_status(0).stdout;
        for index in ["-I", "--bitvec-debug", "--no-filename"] {
            assert!(
                sandbox.run(&[arguments, &[index, "x.eids"]].concat()).stdout == streamed,
                "{arguments:?} {index}"
            );
        }
    }
}
