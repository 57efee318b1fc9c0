//! `-t` on many files at once, in other encodings, and in archives.

use encoding_rs::{BIG5, EUC_JP, GB18030, SHIFT_JIS};

use crate::sandbox::{Outcome, Sandbox, gzip, zip};

const PROSE: &str = "思いがけない知らせが届いた。\n";

/// Text number `number` of a library.
fn text(number: usize) -> String {
    let lines = ["明天见\n", "自分の心\n", "plain words\n", "自分の心と自分の心\n", "心の自分\n"];
    (0..number % 9).map(|line| lines[(number + line * line) % 5]).collect()
}

#[test]
#[cfg_attr(not(target_env = "gnu"), ignore = "needs GNU grep")]
fn plain_phrases_in_a_library_agree_with_gnu_grep_for_each_option() {
    let sandbox = Sandbox::new();
    let mut names: Vec<String> = (0..70).map(|number| format!("{number}.txt")).collect();
    for (number, name) in names.iter().enumerate() {
        sandbox.write(name, text(number));
    }
    // These are too much for a batch to hold, missing, and binary.
    sandbox.write("9.txt", "自分の心 and some words\n".repeat(90_000)).write("20.txt", "\0\n自分の心\n");
    names.insert(30, "missing.txt".into());

    let options = "-v -o -n -b -ob -h -Z -l -L -q -s -m1 -m0 -A1 -B1 -2 -v1 -vo1 -a --count -vm2 \
                   --binary-files=without-match --include=1* --exclude=1* --label=x --no-group-separator";
    for option in options.split_whitespace() {
        for phrases in [&["自分の心"][..], &["-e", "の心と", "-e", "自分", "-e", "n w"], &[""]] {
            // grep doesn't open a file if it knows that no line can be selected.
            if option.starts_with("-v") && phrases == [""] {
                continue;
            }
            let arguments =
                [&["-F", option], phrases, &names.iter().map(String::as_str).collect::<Vec<_>>()].concat();
            let ours = sandbox.run(&[&["-t"], &arguments[..]].concat());
            let theirs = Outcome::of(sandbox.command("grep").env("LC_ALL", "C").args(&arguments), b"");
            // grep takes a zero byte for a line break, which changes what it counts and prints around one.
            let comparable = |outcome: &Outcome| {
                let lines = outcome
                    .text()
                    .lines()
                    .filter(|line| !line.starts_with("20.txt:"))
                    .map(String::from)
                    .collect();
                (lines, outcome.status, outcome.stderr.lines().count())
            };
            let [ours, theirs]: [(Vec<String>, _, _); 2] = [&ours, &theirs].map(comparable);
            assert!(
                ours == theirs,
                "{option} {phrases:?}: {:?} {:?}",
                (ours.0.len(), ours.1, ours.2),
                (theirs.0.len(), theirs.1, theirs.2)
            );
        }
    }
}

#[test]
fn a_text_in_another_encoding_gives_what_it_does_in_utf_8() {
    let sandbox = Sandbox::new();
    let japanese = format!("{PROSE}ｶﾅの心\n表示する心\nA心B\n〜の心\n心なし");
    for (encoding, text, phrases) in [
        (SHIFT_JIS, japanese.replace('〜', "～"), ["の心", "\\示", "A心B"]),
        (EUC_JP, japanese.clone(), ["の心", "〜の", "ﾅの"]),
        (GB18030, "忽然想起来了\n𠮷心\n没有\n".into(), ["𠮷心", "想起", "没有"]),
        (BIG5, "忽然想起來了\n許功蓋\n".into(), ["功蓋", "\\", "想起"]),
    ] {
        sandbox.write("plain.txt", &text).write("other.txt", encoding.encode(&text.replace('〜', "～")).0);
        let named = format!("--encoding={}", encoding.name());
        for (phrase, option) in
            phrases.into_iter().flat_map(|phrase| ["-n", "-b", "-v", "-1"].map(|each| (phrase, each)))
        {
            let expected = sandbox.run(&["-tF", option, phrase, "plain.txt"]);
            sandbox
                .run(&["-tF", option, phrase, &named, "other.txt"])
                .has_status(expected.status)
                .has_output(&expected.text());
        }
    }

    let damaged = [&SHIFT_JIS.encode(&PROSE.repeat(9)).0[..], b"\x85\xFF\n"].concat();
    sandbox
        .write("damaged.txt", damaged)
        .run(&["-t", "--count", "自分", "damaged.txt"])
        .fails("line 10 is not valid");
}

#[test]
fn an_archive_is_searched_as_a_folder_would_be() {
    let sandbox = Sandbox::new();
    let (in_shift_jis, _, _) = SHIFT_JIS.encode(PROSE);
    let inner = zip(&[("c.txt", PROSE.as_bytes())]);
    let members: [(&str, &[u8]); 5] = [
        ("b/2.txt", PROSE.as_bytes()),
        ("b/1.png", "\0知らせ".as_bytes()),
        ("b.txt", b"nothing\n"),
        ("a.txt", &in_shift_jis),
        ("inner.zip", &inner),
    ];
    let book = zip(&members);
    for number in 0..8 {
        sandbox.write(format!("d/{number}.epub"), &book);
    }
    let counts = "d/1.epub/a.txt:1\nd/1.epub/b/2.txt:1\nd/1.epub/b.txt:0\n";
    sandbox.run(&["-t", "--count", "知らせ", "d/1.epub"]).prints(counts);
    sandbox.run(&["-tr", "--count", "--include=1.*", "知らせ", "d"]).prints(counts);
    assert_eq!(sandbox.run(&["-tr", "知らせ", "d"]).text().matches(PROSE).count(), 16);
    sandbox.pipe(&book, &["-t", "-L", "--label=in", "知らせ"]).prints("in/b.txt\n");
    sandbox.run(&["-t", "-a", "--count", "届いた", "d/1.epub"]).has_output("0\n");

    sandbox
        .write("cut.zip", &book[..book.len() / 2])
        .run(&["-t", "心", "cut.zip"])
        .fails("cut.zip: this zip archive is damaged");
}

#[test]
fn other_packed_files_are_refused_if_named_and_passed_over_if_not() {
    let sandbox = Sandbox::new();
    let tar = [&[b'x'; 257][..], b"ustar\x0000", "心\n".as_bytes()].concat();
    sandbox.write("d/a.pdf", "%PDF-1.7\n心\n").write("d/b.tgz", gzip(tar)).write("d/c.txt", "心\n");
    sandbox.run(&["-t", "心", "d/a.pdf"]).fails("d/a.pdf: this is a PDF");
    sandbox.run(&["-t", "心", "d/b.tgz"]).fails("this is a tar archive");
    sandbox.pipe(b"Rar!\x1A\x07\x00", &["-t", "心"]).fails("this is a RAR archive");
    sandbox
        .run(&["-tr", "--count", "心", "d"])
        .prints("d/c.txt:1\n".replace('/', std::path::MAIN_SEPARATOR_STR).as_str());
    sandbox.run(&["-ta", "心", "d/a.pdf"]).prints("心\n");
}

#[test]
fn nothing_is_listed_from_binary_data() {
    let sandbox = Sandbox::new();
    sandbox
        .write("d/early", "\0想\n")
        .write("d/late", format!("忽\n{}\0", "\n".repeat(200_000)))
        .write("d/text", "思\n");
    sandbox.run(&["-tr", "--heads", "?", "d"]).prints("思\n");
    sandbox
        .run(&["-t", "--heads", "?", "d/early"])
        .has_status(1)
        .says("nothing is listed from a binary file");
    sandbox.run(&["-ta", "--heads", "?", "d/early"]).prints("想\n");
}
