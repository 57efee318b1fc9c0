//! `--resolve` on editions as they are: nothing goes unseen, and nothing is spoilt.

use encoding_rs::SHIFT_JIS;

use crate::sandbox::{Outcome, Sandbox};

fn resolve(option: &str, text: impl AsRef<[u8]>) -> Outcome {
    Sandbox::new().pipe(text, &[option])
}

#[track_caller]
fn assert_becomes(text: &str, mended: &str) {
    resolve("--resolve=all", text).prints(mended);
    resolve("--resolve=all", mended).prints(mended);
}

#[test]
fn a_note_is_read_in_its_writers_own_words() {
    let notes = [
        ("「いとへん」に「曾」", "繒"),
        ("「ごんべん＋吾」", "語"),
        ("「さんずゐ＋胡」", "湖"),
        ("「やまひだれ＋丙」", "病"),
        ("「魅」の「未」に代へて「鬼」、U+9B41", "魁"),
        ("「けものへん＋廣」第4水準 2-80-55", "獷"),
        ("「第3水準1-84-77」", "挘"),
        ("「辻の異体字」、U+8FBB-E0100", "辻\u{E0100}"),
    ];
    for (note, character) in notes {
        let outcome = resolve("--resolve", format!("前※［＃{note}］後"));
        outcome.has_output(&format!("前{character}後")).has_status(0);
    }
    assert_becomes("<p><img src=\"gaiji/1-84/1-84-77.png\" class=\"gaiji\"/></p>", "<p>挘</p>");
}

#[test]
fn a_kana_is_known_by_its_name() {
    assert_becomes("※［＃小書き片仮名ヰ、12-3］", "\u{1B164}");
    assert_becomes("※［＃濁点付き片仮名「ワ」］", "ヷ");
    assert_becomes("※［＃「※」は小書きの「ト」］", "ㇳ");
    assert_becomes("※［＃「二の字点」、1-2-22］", "〻");
    assert_becomes("※［＃半濁点付き小書き片仮名フ］", "ㇷ\u{309A}");
    resolve("--resolve", "※［＃小書き平仮名ん］").has_status(1);
    resolve("--resolve", "※［＃逆さの片仮名ヰ］").has_status(1);
}

#[test]
fn what_can_not_be_read_is_reported_whole() {
    for text in ["※［＃ローマ数字19］", "※(判読不可)", "[糸*(?了)]", "⿱A⿰氵胡", "⿱ ⿰氵胡"]
    {
        resolve("--resolve", text).has_output(text).has_status(1).says("1 left");
    }
    let symbol = Sandbox::new().pipe("※［＃丸付き公］", &["--resolve", "--json"]);
    assert!(symbol.text().contains(r#""candidates":[]"#), "{}", symbol.text());
}

#[test]
fn codes_and_braces_are_sought_only_on_request() {
    assert_becomes("{氵胡}{日/立}{洋羊=胡}{{?|⿰氵胡}}", "湖昱湖湖");
    for code in ["&KR0001;", "&CB00001;", "{{SKchar|12}}", "\u{E123}"] {
        resolve("--resolve=all", code).has_output(code).has_status(1);
        let unasked = resolve("--resolve", code.repeat(3)).has_status(0).says("add --resolve=all");
        assert_eq!(unasked.stderr.lines().count(), 1);
    }
    assert_becomes("&amp; &nbsp; {a} {{cite|湖}}", "&amp; &nbsp; {a} {{cite|湖}}");
}

const HEADER: &str = r#"<TEI><teiHeader><charDecl>
<char xml:id="a"><charProp><localName>composition</localName><value>[乞*頁]</value></charProp>
  <mapping type="unicode">U+29454</mapping></char>
<char xml:id="b"><charProp><localName>composition</localName><value>[金*本]</value></charProp></char>
<char xml:id="c"><charProp><localName>composition</localName><value>[鼎*(龜/鹵)]</value></charProp>
  <mapping type="normal_unicode">U+9F0E</mapping></char>
</charDecl></teiHeader>
"#;

#[test]
fn a_glyph_of_tei_gets_what_its_header_declares() {
    let text = "<p n=\"[金*本]\"><g ref=\"#a\">\u{F002B}</g><g ref=\"#b\"/>[金*本]</p></TEI>";
    let mended = "<p n=\"[金*本]\"><g ref=\"#a\">𩑔</g><g ref=\"#b\">鉢</g>鉢</p></TEI>";
    assert_becomes(&format!("{HEADER}{text}"), &format!("{HEADER}{mended}"));

    let doubtful = format!("{HEADER}<g ref=\"#c\"/></TEI>");
    resolve("--resolve", &doubtful).has_output(&doubtful).has_status(1).says("nearest: 鼎 U+9F0E");
}

#[test]
fn a_page_declares_the_encoding_that_it_comes_out_in() {
    let page = |name: &str, word: &str| {
        format!(
            "<?xml version=\"1.0\" encoding=\"{name}\"?>\n<html><head>\
             <meta http-equiv=\"Content-Type\" content=\"text/html;charset={name}\" /></head>\n\
             <body>思いがけない知らせが届いた。{word}</body></html>"
        )
    };
    let saved = SHIFT_JIS.encode(&page("Shift_JIS", "※(「てへん＋劣」、12-3)")).0.into_owned();
    resolve("--resolve", saved).prints(&page("UTF-8", "挘"));
}

#[test]
fn a_link_still_leads_to_its_file() {
    assert_becomes(
        r#"<a href="⿰氵胡.html" title="⿰氵胡">⿰氵胡</a>"#,
        r#"<a href="⿰氵胡.html" title="湖">湖</a>"#,
    );
}

#[test]
fn the_legend_is_kept_and_so_is_each_rubys_base() {
    let rule = "-".repeat(55);
    let legend = format!("題\n{rule}\n【テキスト中に現れる記号について】\n※［＃「木＋毎」、12-3］\n{rule}\n");
    assert_becomes(&format!("{legend}※［＃「木＋毎」、12-3］《うめ》"), &format!("{legend}梅《うめ》"));
    assert_becomes("の屡※［＃二の字点、1-2-22］《しばしば》", "の｜屡〻《しばしば》");
    assert_becomes("の｜屡※［＃二の字点、1-2-22］《しばしば》", "の｜屡〻《しばしば》");
}

#[test]
fn a_remark_on_two_forms_of_a_character_keeps_both() {
    resolve("--resolve", "故，或寫作⿰古攴").has_output("故，或寫作⿰古攴").has_status(1);
    assert_becomes("故\n⿰古攴", "故\n故");
}
