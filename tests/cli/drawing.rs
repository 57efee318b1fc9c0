//! `--draw` in a pipe: block characters, captions, limits, and each protocol when it is forced.

use unicode_width::UnicodeWidthStr;

use crate::graphics_decoders::{Image, iterm2_images, kitty_images, sixel_images};
use crate::outline_font::{BRIGHT, Bar, collection_of_twins, font_of_bars, sandbox_with_font, usual_font};
use crate::sandbox::Sandbox;

fn draw(sandbox: &Sandbox, arguments: &[&str]) -> String {
    sandbox.run(&[&["--draw", "-ffont.ttf"], arguments].concat()).has_status(0).says_nothing().text()
}

/// The code points in the captions, in order.
fn code_points(drawn: &str) -> Vec<&str> {
    drawn.split_whitespace().filter(|word| word.starts_with("U+")).collect()
}

#[test]
fn blocks_have_the_glyphs_shape_and_no_escape_code() {
    let drawn = draw(&sandbox_with_font(), &["?", "a.eids", "b.eids", "--no-filename"]);
    let first_tile: Vec<String> =
        drawn.lines().take(12).map(|line| line.chars().take(24).collect()).collect();
    let first_tile: Vec<&str> = first_tile.iter().map(|line| line.trim_end()).collect();
    assert_eq!(first_tile[0], "");
    assert_eq!(first_tile[2], "  ▐████     █████████▌");
    assert_eq!(first_tile[9], "  ▐████");
    assert_eq!(first_tile[11], "");
    assert!(!drawn.contains('\x1b') && drawn.lines().all(|line| line.width() <= 80), "{drawn}");
}

#[test]
fn a_stroke_thinner_than_half_a_dot_is_still_drawn() {
    let sandbox = Sandbox::new();
    for top in (400..440).step_by(8) {
        sandbox.write("font.ttf", font_of_bars(&[('明', &[[100, top, 900, top + 12]])]));
        let drawn = draw(&sandbox, &["明", "a.eids"]);
        let strokes =
            drawn.lines().filter(|line| line.contains(&"▀".repeat(25)) || line.contains(&"▄".repeat(25)));
        assert_eq!(strokes.count(), 1, "{drawn}");
    }
}

#[test]
fn captions_line_up_and_only_built_pictures_are_marked() {
    let drawn = draw(&sandbox_with_font(), &["-n", "?", "a.eids"]);
    let captions: Vec<&str> = drawn.lines().skip_while(|line| !line.contains("U+")).collect();
    let pair = |left: &str, right: &str| format!("{left}{}{right}", " ".repeat(40 - left.width()));
    let expected = [
        pair("明 U+660E", "林 U+6797 built"),
        pair("⿰日月 míng bright", "⿰木木 lín forest"),
        pair("line 1", "line 2"),
    ];
    assert_eq!(captions, expected);
}

#[test]
fn ten_results_are_drawn_unless_an_option_says_and_more_are_told_of() {
    let sandbox = sandbox_with_font();
    let entries = |count| ('丁'..).take(count).map(|head| format!("【{head}】⿰日月\n")).collect::<String>();
    sandbox.write("ten.eids", entries(10)).write("many.eids", entries(30));
    for (arguments, count, has_more) in [
        (&["many.eids"][..], 10, true),
        (&["ten.eids"], 10, false),
        (&["many.eids", "--top=12"], 12, true),
        (&["many.eids", "--top=30"], 30, false),
        (&["many.eids", "-m15"], 15, false),
        (&["many.eids", "--sort=strokes"], 10, true),
    ] {
        let drawn = draw(&sandbox, &[&["?"], arguments].concat());
        assert_eq!(
            (code_points(&drawn).len(), drawn.contains("and more")),
            (count, has_more),
            "{arguments:?}"
        );
    }
}

#[test]
fn the_order_is_that_of_the_table() {
    let sandbox = sandbox_with_font();
    for search in [&["-d", "--sort=common", "--region=j", "⿰木?"][..], &["--like", "木木"]] {
        let table = sandbox.run(&[&["--info", "--top=10"], search].concat()).text();
        assert_eq!(code_points(&draw(&sandbox, search)), code_points(&table));
    }
}

#[test]
fn a_glyph_is_drawn_once_but_each_built_form_is_drawn() {
    let sandbox = sandbox_with_font();
    sandbox.write("forms.eids", "【明】⿰日月\n【明】⿱日月\n【林】⿰木木\n【林】⿱木木\n【林】⿰木木\n");
    assert_eq!(code_points(&draw(&sandbox, &["?", "forms.eids"])), ["U+660E", "U+6797", "U+6797"]);
}

#[test]
fn parts_words_and_the_characters_of_a_text_are_drawn() {
    let sandbox = sandbox_with_font();
    sandbox.write("words", "明日 [あした] /(n) tomorrow/\n").write("text", "林の明と林\n");
    assert_eq!(code_points(&draw(&sandbox, &["-o", "...⿰木木", "b.eids"])), ["U+6797"]);

    let word = draw(&sandbox, &["?", "words"]);
    assert_eq!(code_points(&word), ["U+660E", "U+65E5"]);
    assert!(word.contains("in 明日") && word.contains("tomorrow"), "{word}");

    let text = draw(&sandbox, &["-t", "⿰??", "text"]);
    assert_eq!(code_points(&text), ["U+6797", "U+660E"]);
    assert!(text.contains("2 in the text"), "{text}");
}

#[test]
fn a_batch_heads_each_answer_with_its_pattern() {
    let outcome = sandbox_with_font().pipe("心\n明\n", &["--batch", "--draw", "-ffont.ttf", "a.eids"]);
    let drawn = outcome.has_status(0).text();
    assert!(drawn.starts_with("心\n\n明\n") && drawn.ends_with("bright\n\n"), "{drawn}");
}

#[test]
fn control_characters_in_a_head_are_spelt_out() {
    let sandbox = sandbox_with_font();
    sandbox.write("odd.eids", "【a\x1b[2J\tb】⿰日月\n");
    let drawn = draw(&sandbox, &["?", "odd.eids"]);
    assert!(drawn.contains(r"a\u{1b}[2J\tb built") && !drawn.contains(['\x1b', '\t']), "{drawn}");
}

#[test]
fn each_protocol_decodes_to_the_glyph_on_its_own_paper() {
    let decoders: [fn(&str) -> Vec<Image>; 3] = [kitty_images, iterm2_images, sixel_images];
    for (name, decode) in ["kitty", "iterm2", "sixel"].into_iter().zip(decoders) {
        let images = decode(&draw(&sandbox_with_font(), &[&format!("--draw={name}"), "?", "a.eids"]));
        assert_eq!(images.len(), 2, "{name}");
        images[0].assert_shows(&BRIGHT, [0; 3], [255; 3], [0; 3]);
    }
}

#[test]
fn a_large_picture_goes_to_kitty_in_chunks() {
    // Uneven specks don't compress.
    let speck = |number: i16| {
        let [left, top] = [number % 30 * 33 + number % 7, number / 30 * 33 + number % 11];
        [left, top, left + 9 + number % 13, top + 9 + number % 5]
    };
    let specks: Vec<Bar> = (0..900).map(speck).collect();
    let sandbox = Sandbox::new();
    sandbox.write("font.ttf", font_of_bars(&[('明', &specks)]));
    let drawn = draw(&sandbox, &["--draw=kitty", "明", "a.eids"]);
    assert!(drawn.contains("m=1;"));
    assert_eq!(kitty_images(&drawn).len(), 1);
}

#[test]
fn a_collection_that_is_only_drawn_with_gets_no_warning_about_its_faces() {
    let sandbox = Sandbox::new();
    sandbox.write("font.ttf", collection_of_twins(usual_font()));
    assert_eq!(code_points(&draw(&sandbox, &["--like", "--top=1", "⿰日月"])), ["U+660E"]);
    sandbox.run(&["--draw", "-ffont.ttf", "#1", "a.eids"]).has_status(0).says("taken together");
}

#[test]
fn forms_of_output_that_have_no_place_for_a_picture_are_refused() {
    let sandbox = sandbox_with_font();
    let run = |options: &[&str]| sandbox.run(&[options, &["-ffont.ttf", "明", "a.eids"]].concat());
    for other in ["--heads", "--tree", "--ids", "--count", "--html"] {
        run(&["--draw", other]).fails("can't be used together");
    }
    run(&["--html", "--json"]).fails("can't be used together");
    run(&["--draw=sixel", "--json"]).fails("takes no value");
    run(&["--draw=ascii"]).fails("use auto, kitty, iterm2, sixel or blocks");
    run(&["--draw", "sixel"]).fails("write --draw=sixel, with no space");
    run(&["--draw", "-l"]).prints("a.eids\n");
}

#[test]
fn each_row_of_findings_starts_with_the_proposed_character() {
    let sandbox = sandbox_with_font();
    sandbox
        .write("same.eids", ('丁'..).take(3).map(|head| format!("【{head}】⿰日月\n")).collect::<String>());
    sandbox.write("new.csv", "Serial,IDS\nA1,⿰日月\nA2,⿱鼎龜\n");
    let drawn = draw(&sandbox, &["--duplicates=new.csv", "same.eids"]);
    let names = drawn.lines().filter(|line| line.contains("built"));
    let counts: Vec<(bool, usize)> =
        names.map(|line| (line.starts_with("A1 built"), code_points(line).len())).collect();
    assert_eq!(counts, [(true, 2), (true, 1)], "{drawn}");
}
