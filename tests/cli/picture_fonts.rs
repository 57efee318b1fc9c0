//! Which font a picture is drawn with, and what becomes of damaged ones.

use crate::built_pictures::{Picture, picture_in};
use crate::fonts::{groups, longs, words};
use crate::outline_font::{BRIGHT, Bar, font_of_bars, usual_font};
use crate::sandbox::{Outcome, Sandbox};

const DOT: [Bar; 1] = [[400, 400, 600, 600]];

/// The font with one of its tables replaced.
fn with_table(mut font: Vec<u8>, tag: &[u8; 4], table: &[u8]) -> Vec<u8> {
    let record = font.windows(4).position(|bytes| bytes == tag).unwrap();
    let place = longs(&[font.len() as u32, table.len() as u32]);
    font[record + 8..record + 16].copy_from_slice(&place);
    font.extend(table);
    font
}

fn with_character_map(font: Vec<u8>, encoding: u16, subtable: &[u8]) -> Vec<u8> {
    with_table(font, b"cmap", &[&words(&[0, 1, 3, encoding, 0, 12]), subtable].concat())
}

/// A font whose glyphs from the first on have this data. The first is that of 明.
fn with_glyphs(glyphs: &[Vec<u8>]) -> Vec<u8> {
    let mut offsets = vec![0, 0];
    for glyph in glyphs {
        offsets.push(offsets[offsets.len() - 1] + glyph.len() as u32);
    }
    let mut font = font_of_bars(&[('明', &BRIGHT)]);
    font = with_table(font, b"maxp", &words(&[0, 0x5000, glyphs.len() as u16 + 1]));
    font = with_table(font, b"loca", &longs(&offsets));
    with_table(font, b"glyf", &glyphs.concat())
}

fn run(sandbox: &Sandbox, options: &[&str], character: &str) -> Outcome {
    sandbox.run(&[&["-dhan", "--draw", "--json", "-m1", character], options].concat())
}

fn run_with(font: Vec<u8>, character: &str) -> Outcome {
    run(Sandbox::new().write("font", font), &["-f", "font"], character)
}

fn picture(outcome: Outcome) -> Picture {
    picture_in(&outcome.has_status(0).text())
}

#[test]
fn a_later_font_gives_the_glyphs_and_parts_that_the_first_lacks() {
    let sandbox = Sandbox::new();
    sandbox.write("usual", usual_font()).write("rare", font_of_bars(&[('林', &DOT), ('氵', &DOT)]));
    let draw = |character| picture(run(&sandbox, &["-f", "usual", "-f", "rare"], character));
    assert_eq!(draw("明").font, "usual");
    assert_eq!(draw("林").bars, DOT);
    assert_eq!(draw("杳").font, "usual");
    assert_eq!(draw("沐").font, "usual, rare");
}

#[test]
fn a_blank_glyph_or_a_last_resort_is_no_glyph() {
    let sandbox = Sandbox::new();
    let last_resort =
        with_character_map(font_of_bars(&[('一', &DOT)]), 10, &groups(13, &[[0, 0x10_FFFF, 1]]));
    sandbox
        .write("tofu", last_resort)
        .write("blank", font_of_bars(&[('林', &[])]))
        .write("usual", usual_font());
    let picture = picture(run(&sandbox, &["-f", "tofu", "-f", "blank", "-f", "usual"], "林"));
    assert!(picture.is_built);
    assert_eq!(picture.font, "usual");
}

#[test]
fn a_glyph_is_found_by_its_shift_jis_code() {
    const CODE_OF_BRIGHT: u16 = 0x96BE;
    let font =
        with_character_map(font_of_bars(&[('明', &BRIGHT)]), 2, &words(&[6, 12, 0, CODE_OF_BRIGHT, 1, 1]));
    assert_eq!(picture(run_with(font, "明")).bars, BRIGHT);
}

#[test]
fn a_glyph_with_a_high_number_is_found_in_format_4() {
    const NUMBER: u16 = 40_000;
    let mut glyphs: Vec<(char, &[Bar])> = vec![('一', &[]); usize::from(NUMBER) - 1];
    glyphs.push(('明', &BRIGHT));
    let code = '明' as u16;
    let segments = [4, 34, 0, 4, 0, 0, 0, code, 0xFFFF, 0, code, 0xFFFF, 0, 1, 4, 0, NUMBER];
    let font = with_character_map(font_of_bars(&glyphs), 1, &words(&segments));
    assert_eq!(picture(run_with(font, "明")).bars, BRIGHT);
}

#[test]
fn glyphs_that_stand_higher_than_their_font_says_are_kept_in_the_square() {
    let raised: &[Bar] = &[[100, -50, 900, 850]];
    let font = font_of_bars(&['一', '人', '日', '明', '月', '木'].map(|character| (character, raised)));
    assert_eq!(picture(run_with(font, "明")).bars, [[100, 50, 900, 950]]);
    assert_eq!(
        picture(run_with(font_of_bars(&[('明', &[[100, -20, 900, 900]])]), "明")).bars,
        [[100, 0, 900, 920]]
    );
}

#[test]
fn a_variation_sequence_gets_the_glyph_that_the_font_has_for_it() {
    // This maps 明 and U+E0101 to the second glyph. Its code points have three bytes.
    let one_selector = [&words(&[14])[..], &longs(&[30, 1]), &[0x0E, 0x01, 0x01], &longs(&[0, 21])].concat();
    let one_sequence = [&longs(&[1])[..], &[0x00, 0x66, 0x0E], &words(&[2])].concat();
    let records = words(&[0, 2, 0, 5, 0, 20, 3, 10, 0, 50]);
    let map = [records, one_selector, one_sequence, groups(12, &[['明' as u32, '明' as u32, 1]])].concat();
    let sandbox = Sandbox::new();
    sandbox.write("font", with_table(font_of_bars(&[('明', &BRIGHT), ('木', &DOT)]), b"cmap", &map));

    let draw =
        |head| picture(sandbox.pipe(format!("【{head}】⿰日月\n"), &["--draw", "--json", "-ffont", "?"]));
    assert_eq!(draw("明\u{E0101}").bars, DOT);
    assert_eq!(draw("明\u{E0102}").bars, BRIGHT);
}

#[test]
fn a_font_with_no_han_character_cannot_build() {
    run_with(font_of_bars(&[('A', &DOT)]), "林").fails("no font given with -f has Han characters");
}

#[test]
fn a_damaged_or_enormous_glyph_is_named() {
    let cut_off = words(&[3, 0, 0, 1000, 1000, 3]);
    run_with(with_glyphs(&[cut_off]), "明").fails("font font: the glyph of U+660E is damaged");
    let many_bars = vec![DOT[0]; 6000];
    run_with(font_of_bars(&[('明', &many_bars)]), "明").fails("U+660E has more than 20000 points");
    run_with(font_of_bars(&[('明', &[[0, 0, 30_000, 100]])]), "明").fails("reaches far outside its square");
    run_with(font_of_bars(&[('日', &DOT), ('木', &many_bars)]), "林").fails("U+6728 has more than");
}

#[test]
fn a_glyph_that_would_take_for_ever_is_given_up() {
    const LEVELS: u16 = 30;
    const HAS_OFFSETS: u16 = 0x02;
    const HAS_MORE: u16 = 0x20;
    // Each glyph is made of eight copies of the next.
    let composite = |next: u16| {
        let copies = [HAS_OFFSETS | HAS_MORE, next, 0].repeat(7);
        words(&[&[u16::MAX, 0, 0, 0, 0], &copies[..], &[HAS_OFFSETS, next, 0]].concat())
    };
    let mut glyphs: Vec<Vec<u8>> = (2..=LEVELS).map(composite).collect();
    glyphs.push(words(&[0; 5]));
    run_with(with_glyphs(&glyphs), "明").fails("the glyph of U+660E takes too long to read");
}

#[cfg(target_os = "linux")]
mod installed {
    use super::*;

    /// A sandbox in which just these fonts are installed.
    fn with_installed(fonts: &[(&str, Vec<u8>)]) -> Sandbox {
        let sandbox = Sandbox::new().with_variable("FONTCONFIG_FILE", "fonts.conf");
        let folder = sandbox.path("fonts");
        std::fs::create_dir(&folder).unwrap();
        sandbox.write("fonts.conf", format!("<fontconfig><dir>{}</dir></fontconfig>", folder.display()));
        for (name, font) in fonts {
            sandbox.write(folder.join(name), font);
        }
        sandbox
    }

    #[test]
    fn the_error_says_what_to_install() {
        let sandbox = with_installed(&[("latin.ttf", font_of_bars(&[('A', &DOT)]))]);
        run(&sandbox, &[], "明").fails("fonts-noto-cjk");
    }

    #[test]
    fn fonts_are_found_by_fontconfig_path_and_under_the_shared_data_folders() {
        let sandbox = Sandbox::new().with_variable("FONTCONFIG_PATH", "absent:settings");
        let data = sandbox.path("data");
        let sandbox = sandbox.with_variable("XDG_DATA_DIRS", &format!("/absent:{}", data.display()));
        sandbox.write("settings/fonts.conf", r#"<fontconfig><dir prefix="xdg">fonts</dir></fontconfig>"#);
        sandbox.write("data/fonts/shared.ttf", usual_font());
        assert_eq!(picture(run(&sandbox, &[], "明")).font, "shared.ttf");
    }

    #[test]
    fn the_face_for_the_region_is_preferred() {
        let sandbox =
            with_installed(&["Bars JP.ttf", "Bars SC.ttf", "Bars TC.ttf"].map(|name| (name, usual_font())));
        assert_eq!(picture(run(&sandbox, &[], "林")).font, "Bars SC.ttf");
        assert_eq!(picture(run(&sandbox, &["--region=j"], "林")).font, "Bars JP.ttf");
        assert_eq!(picture(run(&sandbox, &["--region=t"], "明")).font, "Bars TC.ttf");
    }

    #[test]
    fn damaged_fonts_are_passed_over_and_any_other_gives_a_rare_glyph() {
        let endless_collection = [b"ttcf".to_vec(), longs(&[0x1_0000, u32::MAX, 0])].concat();
        let sandbox = with_installed(&[
            ("a.ttc", endless_collection),
            ("b.ttf", usual_font()[..200].to_vec()),
            ("c.ttf", font_of_bars(&[('林', &[[0, 0, 30_000, 100]])])),
            ("rare.TTF", font_of_bars(&[('林', &DOT)])),
            ("usual.ttf", usual_font()),
        ]);
        assert_eq!(picture(run(&sandbox, &[], "林")).font, "rare.TTF");
        assert_eq!(picture(run(&sandbox, &[], "杳")).font, "usual.ttf");
    }
}
