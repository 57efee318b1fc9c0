//! Inputs in the encodings of East Asia, with no word of which, and texts whose lines end in CR.

use std::io::Write;
use std::time::Duration;

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GB18030, GBK, ISO_2022_JP, SHIFT_JIS, UTF_16BE, UTF_16LE};

use crate::sandbox::{A, Outcome, Sandbox, binary, exit_code, gzip};

const JAPANESE: &str = "昨日の夕方、駅の前で友達に会った。\n思いがけない知らせが届いた。\n";
const SIMPLIFIED: &str = "明天早上我们一起去学校看看。\n他想起了小时候的事情，心里很高兴。\n";
const TRADITIONAL: &str = "明天早上我們一起去學校看看。\n他想起了小時候的事情，心裡很高興。\n";
const KOREAN: &str = "내일 아침에 우리는 학교에 간다.\n그의 思想은 나라를 바꾸었다.\n";

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        let (bytes, _, has_lost_some) = encoding.encode(text);
        assert!(!has_lost_some, "{}", encoding.name());
        bytes.into_owned()
    }
}

fn second_line(text: &str) -> &str {
    text.split_once('\n').unwrap().1
}

/// Checks the outcome for the bytes as a file, as a gzipped file and through a pipe.
fn each_way(bytes: &[u8], arguments: &[&str], check: impl Fn(Outcome)) {
    let sandbox = Sandbox::new();
    for saved in [bytes.to_vec(), gzip(bytes)] {
        check(sandbox.write("saved", saved).run(&[arguments, &["saved"]].concat()));
    }
    check(sandbox.pipe(bytes, arguments));
}

/// Sends the pieces with a pause after each, so that they are read one at a time.
fn slow_pipe(pieces: &[&[u8]], arguments: &[&str]) -> (String, i32) {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command(binary()).args(arguments).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    for piece in pieces {
        // It may have given up already.
        let _ = stdin.write_all(piece);
        std::thread::sleep(Duration::from_millis(100));
    }
    drop(stdin);
    let output = child.wait_with_output().unwrap();
    (String::from_utf8_lossy(&output.stdout).into_owned(), exit_code(output.status, "a slow pipe"))
}

#[test]
fn running_text_is_read_in_each_usual_encoding() {
    let cases: [(&str, &[&Encoding]); 4] = [
        (JAPANESE, &[SHIFT_JIS, EUC_JP, ISO_2022_JP, UTF_16LE, UTF_16BE]),
        (SIMPLIFIED, &[GBK, UTF_16LE, UTF_16BE]),
        (TRADITIONAL, &[BIG5, GBK]),
        (KOREAN, &[EUC_KR]),
    ];
    for (text, encodings) in cases {
        for encoding in encodings {
            let expected = format!("2:{}", second_line(text));
            each_way(&encode(text, encoding), &["-t", "-n", "|思想"], |outcome| outcome.prints(&expected));
        }
    }
}

#[test]
fn dictionaries_and_tables_are_read_in_them_too() {
    let entries = "【明】⿰日月\n【林】⿰木木\n【早】⿱日十\n【想】⿱相心\n";
    for encoding in [GB18030, UTF_16LE, UTF_16BE] {
        each_way(&encode(entries, encoding), &["?"], |outcome| outcome.prints(entries));
        let table = encode("字,IDS\n明,⿰日月\n林,⿰木木\n", encoding);
        each_way(&table, &["?"], |outcome| outcome.prints(A));
    }
    let bracketed = encode("【明】[lr]日月\n【林】[lr]木木\n【早】[tb]日十\n", SHIFT_JIS);
    each_way(&bracketed, &["--heads", "...木"], |outcome| outcome.prints("林\n"));
}

#[test]
fn any_amount_of_ascii_may_come_first() {
    let text = "a line of plain ASCII\n".repeat(20_000) + JAPANESE;
    for encoding in [SHIFT_JIS, ISO_2022_JP, encoding_rs::UTF_8] {
        let expected = format!("20002:{}", second_line(JAPANESE));
        each_way(&encode(&text, encoding), &["-t", "-n", "思"], |outcome| outcome.prints(&expected));
        each_way(&encode(&text, encoding), &["-t", "-v", "--count", "思"], |outcome| {
            outcome.prints("20001\n")
        });
    }
}

#[test]
fn too_little_to_tell_asks_for_the_encoding() {
    // The repeats are no more evidence than one is.
    for text in [encode("想\n", BIG5), encode(&"想\n".repeat(500), GBK)] {
        for arguments in [&["-t", "想"][..], &["想"]] {
            each_way(&text, arguments, |outcome| drop(outcome.fails("--encoding")));
        }
    }
    each_way(&encode("想\n", BIG5), &["-t", "--encoding=big5", "想"], |outcome| outcome.prints("想\n"));
}

#[test]
fn a_slow_pipe_is_not_judged_by_its_first_line() {
    let short = encode("思\n", SHIFT_JIS);
    let long = encode(JAPANESE, SHIFT_JIS);
    let (start, end) = long.split_at(3);
    let expected = format!("2:思\n4:{}", second_line(JAPANESE));
    assert_eq!(slow_pipe(&[b"Title\n", &short, start, end], &["-t", "-n", "思"]), (expected, 0));

    let mixed = slow_pipe(&["題名です\n".as_bytes(), &long, &long], &["-t", "思"]);
    assert_eq!(mixed, (String::new(), 2));
}

#[test]
fn a_slow_pipe_of_utf8_is_answered_line_by_line() {
    let sandbox = Sandbox::new();
    let mut search = sandbox.start(&["-t", "-v", "思"]);
    for line in ["plain", "café", "\u{1B}[1mbold\u{1B}(B", "明"] {
        search.send(&format!("{line}\n")).expect(line);
    }
    assert_eq!(search.close(), 0);
}

#[test]
fn binary_files_and_stray_bytes_are_not_taken_for_an_encoding() {
    let binary = [b"\x01\0\x02\0\x90\xFF\xFE\0\0\0", "思\n".as_bytes()].concat();
    each_way(&binary, &["-t", "思"], |outcome| drop(outcome.has_status(0).says("binary file matches")));
    each_way(b"caf\xE9\n", &["-t", "?"], Outcome::finds_nothing);
    let russian = ["Это довольно длинная строка.".as_bytes(), b"\xE9s\n"].concat();
    each_way(&russian, &["-t", "?"], Outcome::finds_nothing);
}

#[test]
fn damage_after_the_encoding_is_settled_is_reported_with_its_line() {
    let text = [b"Title\n".to_vec(), encode(&JAPANESE.repeat(50), SHIFT_JIS), b"\xFF\n".to_vec()].concat();
    each_way(&text, &["-t", "--count", "思"], |outcome| {
        drop(outcome.fails("line 102 is not valid Shift_JIS"))
    });
}

#[test]
fn utf32_is_refused_as_running_text() {
    let text: Vec<u8> = "\u{FEFF}思\n".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    each_way(&text, &["-t", "思"], |outcome| drop(outcome.fails("UTF-32")));
}

#[test]
fn lists_sets_and_batches_are_detected() {
    let sandbox = Sandbox::new();
    let list = "明\r\n林\r\n学\r\n校\r\n先\r\n生\r\n時\r\n間\r\n電\r\n車\r\n会\r\n社\r\n新\r\n聞\r\n";
    for encoding in [SHIFT_JIS, ISO_2022_JP, UTF_16LE, UTF_16BE] {
        let saved = encode(list, encoding);
        sandbox.write("list", &saved);
        sandbox.run(&["--file=list", "a.eids"]).prints(A);
        sandbox.run(&["--set=list", "?", "a.eids"]).prints(A);
        let answers = sandbox.pipe(saved, &["--batch", "--heads", "a.eids"]).has_status(0).text();
        assert!(answers.starts_with("明\t明\n林\t林\n学\t\n"), "{answers}");
    }
}

#[test]
fn the_named_encoding_reaches_lists_sets_and_batches() {
    let sandbox = Sandbox::new();
    // In GBK this character happens to be valid UTF-8.
    for (name, encoding) in [("gbk", GBK), ("shift_jis", SHIFT_JIS), ("utf-16", UTF_16BE)] {
        let option = format!("--encoding={name}");
        // A list in UTF-8 is still read as that.
        for list in [encode("木\n", encoding), "木\n".into()] {
            sandbox.write("list", &list);
            sandbox.run(&["-d", "--heads", &option, "--file=list"]).prints("木\n");
            sandbox.run(&["-d", "--heads", &option, "--set=list", "?"]).prints("木\n");
            sandbox.pipe(list, &["-d", "--heads", &option, "--batch"]).prints("木\t木\n");
        }
    }
    sandbox.write("list", encode("明\n", SHIFT_JIS)).run(&["-d", "--file=list"]).fails("--encoding");
    sandbox.pipe(encode("明\n", SHIFT_JIS), &["-d", "--batch"]).has_status(2).says("--encoding");
}

#[test]
fn a_return_ends_a_line_of_text_only_if_there_is_no_line_feed() {
    let arguments = ["-t", "-n", "-b", "思"];
    each_way("明\r思\r天\r".as_bytes(), &arguments, |outcome| outcome.prints("2:4:思\n"));
    each_way("明\r思\r天\n".as_bytes(), &arguments, |outcome| outcome.prints("1:0:明\r思\r天\n"));
    let long = encode(&JAPANESE.replace('\n', "\r").repeat(5_000), SHIFT_JIS);
    each_way(&long, &["-t", "--count", "思"], |outcome| outcome.prints("5000\n"));
}

#[test]
fn cp950_gives_user_defined_characters_their_private_use_codes() {
    // The second byte of 明 and the first of the next could pass for a user-defined character too.
    let bytes = b"\xA9\xFA\xA9\xFA\xFA\x40\xFE\xFE\x8E\x40\xA0\xFE\x81\x40\x8D\xFE\xC6\xA1\xC8\xFE\n";
    let text = "明明\u{E000}\u{E310}\u{E311}\u{EEB7}\u{EEB8}\u{F6B0}\u{F6B1}\u{F848}\n";
    let arguments = ["-t", "--encoding=cp950", "明"];
    each_way(bytes, &arguments, |outcome| outcome.prints(text));
    assert_eq!(slow_pipe(&[&bytes[..5], &bytes[5..]], &arguments), (text.into(), 0));

    Sandbox::new().pipe(b"\xA9\xFA\xFA\x40\n", &["-t", "--encoding=big5", "明"]).prints("明𠕇\n");
    Sandbox::new().pipe(b"\n\xFA", &arguments).fails("line 2 is not valid");
}
