//! What `--set` can be given, packed fonts, and how both treat compatibility ideographs and radicals in a text.

use serde_json::Value;

use crate::fonts::font_of;
use crate::sandbox::Sandbox;

/// Two made-up fonts, which have triangles for 日 and 月.
const PACKED_FONTS: [&[u8]; 2] =
    [include_bytes!("../fixtures/sun_and_moon.woff"), include_bytes!("../fixtures/sun_and_moon.woff2")];

fn members(list: &str) -> String {
    let sandbox = Sandbox::new();
    let outcome = sandbox.write("list", list).run(&["-U", "--heads", "--set=list", "?"]);
    outcome.says_nothing().text().replace('\n', "")
}

#[test]
fn a_set_file_may_have_ranges() {
    for range in [
        "U+4E00-4E02",
        "u+4e00-U+4e02",
        "U+4E00..U+4E02",
        "U+4E00 – U+4E02",
        "unicode-range: U+4E00-4E01, U+4E02;",
        "4E00..4E02 ; Han # three",
        "0x4E00-0x4E02",
        "[\\u4e00-\\u4e02]",
        "uni4E00-uni4E02",
        "[一-丂]",
        "一..丂",
    ] {
        assert_eq!(members(range), "一丁丂", "{range}");
    }
    assert_eq!(members("U+4E0?").chars().count(), 16);
    Sandbox::new()
        .write("list", "木\nU+4E02-4E00\n")
        .run(&["-d", "--set=list", "?"])
        .fails("line 2: the range");
}

#[test]
fn a_set_file_may_have_glyph_names() {
    assert_eq!(members("uni6728 /uni6797.jp90 u20B9F\nuni65E56708"), "日月木林𠮟");
}

#[test]
fn prose_in_a_set_file_names_no_more_than_it_has() {
    assert_eq!(members("北-南, 2020-2024\n3456-7890 a unified uface 800x4000 U+6728 - face"), "北南木");
    let sandbox = Sandbox::new();
    let outcome = sandbox.write("list", "一-丂\n").run(&["-d", "--heads", "--set=list", "?"]);
    outcome.has_output("一\n丂\n").says("[一-丂]");
}

#[test]
fn an_empty_set_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox
        .write("list", "nothing here\n")
        .run(&["-d", "--set=list", "?"])
        .has_status(1)
        .says("no characters");
}

#[test]
fn a_font_is_a_set() {
    let sandbox = Sandbox::new();
    sandbox.write("font", font_of("林"));
    for option in ["--set=font", "--set=font#0"] {
        sandbox.run(&[option, "--heads", "?", "a.eids"]).prints("林\n");
    }
    sandbox.write("list", "true, 明\n").run(&["--set=list", "--heads", "?", "a.eids"]).prints("明\n");
}

#[test]
fn a_font_may_be_woff_or_woff2() {
    let sandbox = Sandbox::new();
    for font in PACKED_FONTS {
        sandbox.write("font", font);
        sandbox.run(&["-U", "--heads", "-ffont", "#1"]).prints("日\n月\n");
        sandbox.run(&["-U", "--heads", "--set=font", "?"]).prints("日\n月\n");
        sandbox
            .write("font", &font[..font.len() / 2])
            .run(&["-d", "-ffont", "#1"])
            .fails("damaged or cut off");
    }
}

#[test]
fn a_sets_own_compatibility_ideographs_and_radicals_are_found_in_text() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "神\n\u{FA19}\n長\n⻑\n").write("radicals", "⻑");
    sandbox.run(&["-t", "--set=jinmeiyo", "?", "text"]).prints("\u{FA19}\n");
    sandbox.run(&["-t", "--set=jinmeiyo", "--ids", "⿰?申", "text"]).prints("\u{FA19}\t⿰礻申\n");
    sandbox.run(&["-t", "--set=jinmeiyo", "⿰?木", "text"]).finds_nothing();
    sandbox.run(&["-t", "--set=radicals", "?", "text"]).prints("⻑\n");
    sandbox.run(&["-t", "--set=joyo", "--heads", "?", "text"]).prints("神\n長\n");
}

#[test]
fn a_radical_counts_as_its_ideograph_and_finds_itself() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "長\n⻑\n⺅\n人\n");
    sandbox.run(&["-t", "長", "text"]).prints("長\n⻑\n");
    sandbox.run(&["-t", "亻", "text"]).prints("⺅\n");
    sandbox.run(&["-t", "⻑", "text"]).prints("⻑\n");
    let record: Value = serde_json::from_str(&sandbox.run(&["-t", "--json", "長", "text"]).text()).unwrap();
    assert!(record["head"] == "長" && record["count"] == 2);
}

#[test]
fn a_font_is_asked_about_the_very_character_in_the_text() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "神\n\u{FA19}\n海\n\u{FA45}\n").write("font", font_of("神\u{FA45}"));
    sandbox.run(&["-t", "-ffont", "!#1", "text"]).prints("\u{FA19}\n海\n");
    sandbox.run(&["-t", "-ffont", "--heads", "!#1", "text"]).prints("\u{FA19}\n海\n");
    sandbox.run(&["-t", "-ffont", "-Q", "Font", "text"]).prints("神\n\u{FA45}\n");

    // The font lacks the radical ⽊, but has the 木 that is a part of U+F9F4.
    sandbox.write("text", "\u{F9F4}\n").write("font", font_of("木林"));
    sandbox.run(&["-t", "-ffont", "&!#1⿰#1#1", "text"]).prints("\u{F9F4}\n");
}

#[test]
fn a_search_for_what_a_font_lacks_tells_of_what_is_no_han_character() {
    let sandbox = crate::outline_font::sandbox_with_font();
    let text = "明林\u{E123}の☃の \u{FE00}\n";
    sandbox.write("book.txt", text);
    let command = "idsgrep -U --set=book.txt -f font.ttf --heads '!#1'";
    let outcome = sandbox.run(&["-t", "-ffont.ttf", "--heads", "!#1", "book.txt"]).has_output("林\n");
    outcome.says("passed over 3 more").says(command);
    let listed = sandbox.run(&["-U", "--set=book.txt", "-ffont.ttf", "--heads", "!#1"]).text();
    assert!(["林", "\u{E123}", "の", "☃"].iter().all(|character| listed.contains(character)));

    sandbox.pipe(text, &["-t", "-ffont.ttf", "-Q", "Character not Font"]).says("passed over 3 more");
    for pattern in ["#1", "?", "&!#1⿰木?"] {
        sandbox.run(&["-t", "-ffont.ttf", pattern, "book.txt"]).has_status(0).says_nothing();
    }
}
