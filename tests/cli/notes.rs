//! `--like` on Aozora Bunko's notes.

use crate::sandbox::Sandbox;

/// Checks that a note is understood in full, and that the character is first and at distance 0.
#[track_caller]
fn assert_means(note: &str, character: &str) {
    let text = Sandbox::new().run(&["--like", "--top=1", note]).says_nothing().text();
    assert!(text.starts_with(character) && text.ends_with("\tsame\n"), "{note}: {text}");
}

#[test]
fn every_change_in_a_note_counts() {
    for joint in ["、", "", "、かつ", ", "] {
        assert_means(
            &format!("※［＃「螂」の「虫」に代えて「木」{joint}「おおざと」に代えて「月」、1-1］"),
            "樃",
        );
    }
    assert_means("「想」の「木」に代えて「氵」、「心」を除く", "泪");
}

#[test]
fn a_change_may_name_a_side_or_a_pair() {
    assert_means("「根」のつくりに代えて「毎」", "梅");
    assert_means("「根」の「艮」に代えて「海」のつくり", "梅");
    assert_means("「琴」の二つの「王」に代えて「木」", "棽");
}

#[test]
fn prose_may_say_where_a_part_goes() {
    assert_means("「林」の間に「矛」", "楙");
    assert_means("「相」の下に「心」", "想");
    assert_means("「心」の上に「相」", "想");
    assert_means("「門の中に日」", "間");
    assert_means("「走」の右上に「己」", "起");
}

#[test]
fn a_note_has_the_words_of_a_question() {
    for (words, character) in [
        ("糸へんに委", "緌"),
        ("「つちへん」に「可」", "坷"),
        ("草冠に宕", "菪"),
        ("しんにょうに端のつくり", "遄"),
        ("題の頁の代わりに韋", "韙"),
        ("釐の里を牛にしたもの", "犛"),
        ("螢の虫を火", "熒"),
    ] {
        assert_means(words, character);
        assert_means(&format!("※［＃「{words}」、12-3］"), character);
    }
}

#[test]
fn prose_and_formulas_nest_in_each_other() {
    assert_means("「片＋（扈の邑に代えて甫）」", "牖");
    assert_means("※［＃「くさかんむり」の下に「日＋月」］", "萌");
    assert_means("[言字旁*胡のへん]", "詁");
    assert_means("⿰木目のつくり", "目");
    assert_means("「木＋湖のつくりのへん」", "枯");
}

#[test]
fn prose_is_resolved_only_if_it_is_plain() {
    let sandbox = Sandbox::new();
    let resolve = |words: &str| sandbox.pipe(format!("※［＃{words}、12-3］"), &["--resolve", "-s"]).text();
    assert_eq!(resolve("「糸へんに委」"), "緌");
    assert_eq!(resolve("「つちへん」に「可」"), "坷");
    assert_eq!(resolve("手偏に劣"), "挘");
    assert_eq!(resolve("「ぎょうにんべん＋主」"), "往");
    for words in [
        "「木」に「毎」",
        "「木」の横に「毎」",
        "「胡のへんに木」",
        "「木」の右に「尸」",
        "「木に似た字＋毎」",
        "「火を重ねたもの＋頁」",
        "「木へんに小さい毎」",
        "「日」の下に「木」の右に「目」",
    ] {
        assert_eq!(resolve(words), format!("※［＃{words}、12-3］"));
    }
}

#[test]
fn a_plus_heeds_a_name_for_the_top_or_the_bottom() {
    assert_means("「竹かんむり＋弄」", "筭");
    assert_means("「壽＋れっか」", "燾");
}

#[test]
fn a_plus_joins_a_tare_or_a_nyou() {
    assert_means("「やまいだれ＋丙」", "病");
    assert_means("「广＋木」", "床");
    assert_means("「しんにょう＋首」", "道");
    assert_means("「走にょう＋己」", "起");
    assert_means("「風にょう＋（犬／（犬＋犬））」", "飇");
    assert_means("「てへん＋广＋黄」", "擴");
}

#[test]
fn a_plus_after_some_parts_may_mean_either() {
    assert_means("「鬼＋斗」", "魁");
    assert_means("「戸＋方」", "房");
    assert_means("「戸＋斤」", "所");
}

#[test]
fn a_character_in_the_shape_of_a_nyou_is_all_of_it() {
    assert_means("「光のにょうの形＋韋」", "韑");
    assert_means("「九のにょうの形＋日」", "旭");
}

#[test]
fn guu_no_ashi_is_a_name() {
    assert_means("「ぐうのあし」", "禸");
}

#[test]
fn each_edition_has_its_own_wrapping() {
    for note in [
        "［＃「※」は「木＋毎」、1-2］",
        "※(「木＋毎」、12-3)",
        "※（「木＋毎」、12-3）",
        "※[#「木+毎」,1-2]",
        "※[#｢木+毎｣､1-2]",
        "※［＃木＋毎、上巻-12-下-3］《うめ》",
        "※［＃「木＋毎」、読みは「うめ」、ページ数-行数］",
        r#"※<span class="notes">［＃「木＋毎」、12-3］</span>"#,
        r#"<img src="a.png" alt="※(「木＋毎」、12-3)" class="gaiji" />"#,
    ] {
        assert_means(note, "梅");
    }
}

#[test]
fn a_code_names_the_character_outright() {
    for code in ["第4水準2-13-28", "第４水準２－１３－２８", "2-13-28", "U+63F7、12-3", "12-3、UCS-63F7"]
    {
        assert_means(&format!("※［＃「插」の縦棒が長いもの、{code}］"), "揷");
    }
    assert_means("第1水準1-16-1", "亜");
    assert_means("2面94区86点", "𪚲");
    assert_means("「木＋※［＃なにか、U+6BCE、3-4］」", "梅");
}

#[test]
fn numbers_that_name_no_kanji_leave_the_description_to_be_read() {
    assert_means("※［＃「木＋毎」、第3水準1-2-3］", "梅");
    // These may be a volume, a page and a line.
    assert_means("※［＃「木＋毎」、2-13-28］", "梅");
    for position in ["第3水準1-95-1", "第4水準2-2-1", "1-16-0", "3-1-1"] {
        Sandbox::new().run(&["--like", position]).fails("JIS X 0213 has no kanji at");
    }
}

#[test]
fn a_remark_is_set_aside_with_a_warning() {
    let sandbox = Sandbox::new();
    for remark in ["「楳」の異体字", "屋号を示す記号"] {
        let note = format!("※［＃「木＋毎」、{remark}、12-3］");
        sandbox
            .run(&["--like", "--heads", "--top=1", &note])
            .has_output("梅\n")
            .says(&format!("'{remark}' is set aside"));
    }
    assert_means("「木」、「目」、「心」", "想");
}

#[test]
fn a_note_cuts_the_japanese_form() {
    assert_means("「緣のへん＋碌のつくり」", "綠");
    assert_means("「廣－广」", "黃");
    assert_means("[廣-广]", "黄");
}

#[test]
fn the_worst_notes_end() {
    let nested = |open: &str, close: &str, depth| open.repeat(depth) + "木" + &close.repeat(depth);
    for note in [
        nested("[#", "]", 333),
        nested("※(", "", 499),
        nested("[#广+", "", 249),
        nested("「林」の間に「", "」", 120),
        nested("「林」の二つの「木」に代えて「", "」", 60),
        nested("「", "」が三つ", 199),
        nested("「", "」のへんに代えて木", 99),
        nested("二つの「", "」", 199),
        nested("", "、「一」がない", 140),
    ] {
        assert!(Sandbox::new().run(&["--like", "-q", &note]).status <= 1, "{note}");
    }
}
