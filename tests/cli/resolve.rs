//! `--resolve`: descriptions in a text become their characters.

use serde_json::{Value, json};

use crate::sandbox::{Outcome, Sandbox, gzip};

/// No character is built like this.
const UNENCODED: &str = "⿰鼎⿱龜鹵";

fn resolve(text: impl AsRef<[u8]>, options: &[&str]) -> Outcome {
    Sandbox::new().pipe(text, &[&["--resolve"], options].concat())
}

#[track_caller]
fn assert_is_left(text: &str, reason: &str) {
    resolve(text, &[]).has_output(text).has_status(1).says(reason);
}

fn records(outcome: &Outcome) -> Vec<Value> {
    outcome.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_notation_is_replaced() {
    let forms = [
        ("⿰氵胡", "湖"),
        ("⿲氵古月", "湖"),
        ("⿰&#x6C35;胡", "湖"),
        ("[金*本]", "鉢"),
        ("[門@(豆*寸)]", "闘"),
        ("※［＃「てへん＋劣」、第3水準1-84-77］", "挘"),
        ("※［＃「てへん＋劣」、12-3］", "挘"),
        ("※[#「てへん＋劣」、U+6318、12-3]", "挘"),
        ("※［＃「劣」の左に手、面区点番号1-84-77］", "挘"),
        ("※［＃「劣」の左に手、JIS X 0213 第3水準1-84-77］", "挘"),
        ("※［＃「てへん＋劣、第3水準1-84-77」］", "挘"),
        ("※［＃非0213外字：「てへん＋劣」、12-3］", "挘"),
        ("※［＃「門&lt;虫」、12-3］", "閩"),
        ("※(「てへん＋劣」、第3水準1-84-77)", "挘"),
        ("※<span class=\"notes\">［＃「てへん＋劣」、12-3］</span>", "挘"),
        ("<img src=\"x.png\" alt=\"※(「てへん＋劣」、第3水準1-84-77)\" class=\"gaiji\" />", "挘"),
        ("※《むし》る［＃「※」は「てへん＋劣」、12-3］", "挘《むし》る"),
        ("※《むし》［＃「てへん＋劣」、第3水準1-84-77］", "挘《むし》"),
        ("※る［＃「てへん＋劣」、12-3］", "挘る"),
        ("※る［＃「※る」の「※」は「てへん＋劣」、12-3］", "挘る"),
        ("※［＃「てへん＋劣」、第3水準1-84-77（「むし」と読む）］", "挘"),
        ("<img src=\"x.png\" alt=\"※(「てへん＋劣」、12-3)\"></img>", "挘"),
    ];
    for (description, replacement) in forms {
        resolve(format!("前{description}後\n"), &[]).prints(&format!("前{replacement}後\n"));
    }
}

#[test]
fn what_is_no_description_is_passed_in_silence() {
    let text =
        "｜漢字《かんじ》［＃改ページ］木［＃「木」に傍点］[注][see 3][1/2][表-2]※印 ※(注) ⿰ and ⿱\n";
    resolve(text, &[]).prints(text);

    let markup_and_remarks = [
        "<![CDATA[金*本]]>",
        "梅［＃「木＋毎」、第3水準1-85-69］",
        "※は注。［＃「木＋毎」の図（fig1.png、横32×縦32）入る］",
        "※印の梅［＃「梅」は底本では「木＋毎」、第3水準1-85-69］",
    ];
    for text in markup_and_remarks {
        resolve(text, &[]).prints(text);
    }
}

#[test]
fn every_other_byte_comes_out_as_it_was() {
    let around = |middle: &str| {
        ["\u{FEFF}如是我聞\r\n一時佛在".as_bytes(), b"\xFF\0", middle.as_bytes(), b"\r\n\n\xE6\x97"].concat()
    };
    assert_eq!(resolve(around("[金*本]"), &[]).has_status(0).says_nothing().stdout, around("鉢"));
}

#[test]
fn another_encoding_comes_out_as_utf8() {
    let text = "彼は草を※［＃「てへん＋劣」、第3水準1-84-77］っていた。\r\n";
    let (shift_jis, _, _) = encoding_rs::SHIFT_JIS.encode(text);
    resolve(&shift_jis, &["--encoding=shift_jis"]).prints("彼は草を挘っていた。\r\n");
    resolve(gzip(text), &[]).prints("彼は草を挘っていた。\r\n");
}

#[test]
fn the_notations_can_be_chosen() {
    let sandbox = Sandbox::new();
    let text = "⿰氵胡 [金*本] ※［＃「てへん＋劣」、12-3］";
    sandbox.pipe(text, &["--resolve=ids"]).prints("湖 [金*本] ※［＃「てへん＋劣」、12-3］");
    sandbox.pipe(text, &["--resolve=cbeta,aozora"]).prints("⿰氵胡 鉢 挘");
    sandbox.pipe(text, &["--resolve=xml"]).fails("ids, cbeta, aozora");
    sandbox.run(&["--resolve", "cbeta"]).fails("write --resolve=cbeta");
}

#[test]
fn of_several_the_one_with_the_very_forms_wins() {
    resolve("⿰君邑 ⿰君阝", &[]).prints("𨛦 郡");
}

#[test]
fn whatever_is_in_doubt_is_left() {
    assert_is_left(UNENCODED, "no character fits exactly");
    assert_is_left("⿻日丨", "several characters fit");
    assert_is_left("〾⿰木目", "no character fits exactly");
    assert_is_left("⿰木。", "this IDS lacks a part");
    assert_is_left("※［＃「木＋毎」\n］", "this note is not closed on its line");
    assert_is_left("※と※［＃改行］の［＃「※」は「木＋毎」、12-3］", "it is not clear which ※");
    assert_is_left("※［＃改行］の［＃「※」は「木＋毎」、12-3］", "it is not clear which ※");
    assert_is_left("※印は注。梅［＃「木＋毎」、第3水準1-85-69］", "it is not clear which ※");
    assert_is_left("※［＃手偏に劣のような字］", "※［＃手偏に劣のような字］: ");
}

#[test]
fn the_code_of_a_part_or_of_a_relative_is_not_the_characters() {
    let notes = [
        "※［＃「龜／（「てへん＋劣」、第3水準1-84-77）」、12-3］",
        "※［＃「龜／（「てへん＋劣」、第3水準1-84-77、12-3）」、12-3］",
        "※［＃「龜／「てへん＋劣」、第3水準1-84-77」、12-3］",
        "※［＃「てへん＋劣」、U+6318の異体字、12-3］",
        "※［＃「てへん＋劣」、U+6318 に似た別字、12-3］",
    ];
    for note in notes {
        resolve(note, &[]).has_output(note).has_status(1);
    }
}

#[test]
fn a_symbols_position_gives_the_symbol() {
    let notes = [
        ("※［＃二の字点、1-2-22］", "〻"),
        ("※［＃二の字点、面区点番号1-2-22］", "〻"),
        ("※［＃「二の字点」、第3水準1-2-22］", "〻"),
        ("※(感嘆符疑問符、1-8-78)", "⁉"),
        ("※［＃ローマ数字1、1-13-21、12-3］", "Ⅰ"),
        ("※［＃始め二重括弧、1-2-54］", "｟"),
        ("※［＃小書き半濁点付き片仮名フ、1-6-88］", "\u{31F7}\u{309A}"),
    ];
    for (note, symbol) in notes {
        resolve(note, &[]).prints(symbol);
        let record = &records(&resolve(note, &["--json"]))[0];
        assert_eq!(record["replacement"], symbol);
        assert_eq!(record["candidates"], json!([]));
    }
}

#[test]
fn a_page_is_not_taken_for_a_symbols_position() {
    resolve("※［＃「木＋毎」、1-2-22］", &[]).prints("梅");
    resolve("※［＃てへん＋劣、1-84-77、1-2-22］", &[]).prints("挘");
    for note in ["※［＃「插」の異体字、1-2-22］", "※［＃判読不可、1-2-3］", "※［＃記号、1-12-90］"]
    {
        resolve(note, &[]).has_output(note).has_status(1);
    }
}

#[test]
fn a_note_that_escapes_markup_stays_a_note() {
    assert_is_left("※［＃始め二重山括弧、1-1-52］", "《 would be read as Aozora Bunko's markup");
    assert_is_left("※［＃米印、U+203B］", "※ would be read as Aozora Bunko's markup");
}

#[test]
fn what_is_left_is_reported_with_its_place_and_counted() {
    let sandbox = Sandbox::new();
    sandbox.write("one.txt", "[金*本]\n如是⿻日丨\n").write("two.txt", "⿰氵胡\n");
    let outcome = sandbox.run(&["--resolve", "one.txt", "two.txt"]).has_status(1);

    let lines: Vec<&str> = outcome.stderr.lines().collect();
    assert_eq!(outcome.text(), "鉢\n如是⿻日丨\n湖\n");
    assert!(lines[0].starts_with("idsgrep: one.txt:2:3: ⿻日丨: several characters fit; nearest: "));
    assert!(lines[0].contains("由 U+7531"));
    assert_eq!(lines[1..], ["idsgrep: 2 descriptions replaced, 1 left"]);
}

#[test]
fn a_code_wins_over_its_description_with_a_warning() {
    resolve("※［＃「さんずい＋胡」、第3水準1-84-77］", &[])
        .has_output("挘")
        .has_status(0)
        .says("warning: ")
        .says("the code gives 挘 U+6318")
        .says("nearest: 湖");
    resolve("※［＃「てへん＋劣」、U+2318］", &[]).has_output("⌘").says("warning: ").says("nearest: 挘");
}

#[test]
fn a_character_outside_the_set_is_left_and_no_other_is_taken() {
    let text = "⿰氵胡 ⿰君邑 ※［＃「てへん＋劣」、第3水準1-84-77］";
    resolve(text, &["--set=joyo"])
        .has_output("湖 ⿰君邑 ※［＃「てへん＋劣」、第3水準1-84-77］")
        .has_status(1)
        .says("𨛦 U+286E6 is not in the set")
        .says("挘 U+6318 is not in the set");
}

#[test]
fn json_has_a_record_for_each_description() {
    let outcome = resolve(format!("如是[金*本]\n\"{UNENCODED}"), &["--json", "--top=2"]).has_status(1);
    let [sure, left] = &records(&outcome)[..] else { panic!("{}", outcome.text()) };

    let place = |record: &Value| json!([record["file"], record["line"], record["column"], record["offset"]]);
    assert_eq!(place(sure), json!(["-", 1, 3, 6]));
    assert_eq!(sure["description"], "[金*本]");
    assert_eq!(sure["replacement"], "鉢");
    assert_eq!(sure["candidates"][0]["distance"], 0);

    assert_eq!(place(left), json!(["-", 2, 2, 17]));
    assert_eq!(left.get("replacement"), Some(&Value::Null));
    assert_eq!(left["candidates"].as_array().unwrap().len(), 2);
}

#[test]
fn a_missing_file_is_trouble_and_the_others_are_still_done() {
    let sandbox = Sandbox::new();
    sandbox.write("book.txt", "[金*本]\n");
    sandbox.run(&["--resolve", "absent.txt", "book.txt"]).has_output("鉢\n").has_status(2).says("absent.txt");
}

#[test]
fn quiet_gives_only_the_status() {
    resolve(UNENCODED, &["-q"]).finds_nothing();
    resolve("[金*本]", &["-q"]).prints("");
}

#[test]
fn a_pipe_is_answered_line_by_line() {
    let sandbox = Sandbox::new();
    let mut conversation = sandbox.start(&["--resolve"]);
    conversation.send("如是[金*本]\n").expect("如是鉢").send("⿰氵").send("胡\n").expect("湖");
    assert_eq!(conversation.close(), 0);
}

#[test]
fn an_unclosed_bracket_hides_no_later_description() {
    let filler = "長".repeat(100_000);
    resolve(format!("[{filler}⿰氵胡"), &[]).prints(&format!("[{filler}湖"));
    resolve(format!("※［＃{filler}[金*本]"), &[])
        .has_output(&format!("※［＃{filler}鉢"))
        .has_status(1)
        .says("at most 1000 characters");
}
