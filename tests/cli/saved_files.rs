//! Files as people save them, and files that are not what we read.

use crate::sandbox::{A, Sandbox, gzip};

const TABLE: &str = "U+660E\t明\t⿰日月[GJ]\nU+840C\t萌\t⿱艹明\n";
const EXPANDED: &str = "【明】⿰日月\n【萌】⿱艹<明>⿰日月\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// As a file and through a pipe.
#[track_caller]
fn reads_as(saved: impl AsRef<[u8]>, options: &[&str], expected: &str) {
    let sandbox = Sandbox::new();
    let arguments = [options, &["-c1000000130", "?"]].concat();
    sandbox.pipe(&saved, &arguments).prints(expected);
    sandbox.write("saved", saved).run(&[&arguments[..], &["saved"]].concat()).prints(expected);
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    for (clean, expected) in
        [(A, A), (TABLE, EXPANDED), ("ああ /ah/\nあ /a/\n", "【ああ】,あ,あ(ah)\n【あ】,あ(a)\n")]
    {
        let marked = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
        let (little, big) = (utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes));
        for saved in [
            marked.clone().into(),
            clean.replace('\n', "\r").into(),
            clean.trim_end().into(),
            gzip(clean),
            gzip(&little),
            little,
            big,
        ] {
            reads_as(saved, &[], expected);
        }
        reads_as(encoding_rs::GB18030.encode(clean).0, &["--encoding=gb18030"], expected);
    }
}

#[test]
fn a_spreadsheets_habits_make_no_difference() {
    let tables = [
        "My list (draft),,\n,,\n字,構成,note\n明,⿰日月,\"bright, \"\"clear\"\"\"\n\"萌\",\"⿱艹明\",\n",
        "sep=;\n;;\ncode;character;ids\n660E;明;⿰日月\n840C;萌;⿱艹明;も\n",
        "u+660e  明  ⿰日月 [GJ] \nu+840c 萌 ⿱艹明\"\n",
        "1\tU+660E\t 明 \t⿰ 日 月\n\t\t\n2\tU+840C\t萌\u{A0}\t⿱艹明\t\n",
        ",character,ids\n0,明,⿰日月\n1,萌,⿱艹明\n",
        "明，⿰日月\n萌，⿱艹明\n",
        "【漢字表】\n明,⿰日月,明\n萌,⿱艹明,萌\n",
        "IDS\tradical\tKanji\n⿰日月\t日\t明\n⿱艹明\t艸\t萌\n",
    ];
    for table in tables {
        reads_as(table, &[], EXPANDED);
    }
}

#[test]
fn ordinary_eids_is_never_taken_for_a_table() {
    let sandbox = Sandbox::new();
    for (text, entries) in [
        ("明\n林\n", 2),
        ("木\n【明】\t⿰日月\n", 2),
        (",明,⿰日月?\n", 1),
        ("#明\n;\n", 2),
        ("⿰日月\t明\n", 2),
    ] {
        sandbox.pipe(text, &["--count", "?"]).prints(&format!("{entries}\n"));
    }
    sandbox.write("t.eids", "明\t⿰日月\n").run(&["--count", "?", "t.eids"]).prints("2\n");
    sandbox.run(&["--format=table", "?", "t.eids"]).prints("【明】⿰日月\n");
    sandbox.pipe("明\t⿰日月\n", &["--format=eids", "--count", "?"]).prints("2\n");
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    let sandbox = Sandbox::new();
    let shift_jis = encoding_rs::SHIFT_JIS.encode("【明】[lr]日月\n").0.into_owned();
    let cases: [(Vec<u8>, &str); 11] = [
        (b"PK\x03\x04 and so on".into(), "spreadsheet"),
        (r#"[{"character":"明","decomposition":"⿰日月"}]"#.into(), "JSON"),
        ("<?xml version=\"1.0\"?>\n<JMdict/>".into(), "only KanjiVG"),
        ("明 ⿰日月\n林 ⿰木木\n".into(), "could be a table or EIDS"),
        ("U+660E\tkDefinition\tbright\n".into(), "none of its columns"),
        ("明 : 日 月\n".into(), "KRADFILE"),
        ("明=⿰日月\n".into(), "could be a table or EIDS"),
        ("明,??日月\n".into(), "none of its columns"),
        ("中國 中国 [zhong1] (zung1) /China/\n".into(), "word list"),
        (b"\xB7\x51\n".repeat(3), "--encoding"),
        (gzip(gzip(A)), "gzipped twice"),
    ];
    for (content, message) in cases {
        sandbox.write("file", &content).run(&["?", "file"]).fails(message).says("idsgrep: file: ");
        sandbox.pipe(content, &["?"]).fails(message);
    }
    sandbox.pipe(&shift_jis, &["--encoding=euc-jp", "心"]).fails("not valid EUC-JP");
    let late = ["[lr]ab\n".repeat(90_000).into_bytes(), b"\xFF\xFE\xA0\n".repeat(9)].concat();
    sandbox.write("late.eids", &late).run(&["心", "late.eids"]).fails("isn't UTF-8");
    sandbox.pipe(late, &["心"]).fails("isn't UTF-8");
}
