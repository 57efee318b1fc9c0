//! Phrases in running text, with `-F`, `--variants` and `--loose`.

use crate::sandbox::Sandbox;

const NAMES: &str = "森鴎外の本\n森鷗外の本\n森と外\n外鴎森\n";

/// What `-t -o` prints.
#[track_caller]
fn matches(text: &str, arguments: &[&str]) -> String {
    Sandbox::new().pipe(text, &[&["-t", "-o"], arguments].concat()).says_nothing().text().replace('\n', "|")
}

#[test]
fn each_tree_of_a_phrase_matches_one_character() {
    assert_eq!(matches(NAMES, &["森⿰?鳥外"]), "森鴎外|森鷗外|");
    assert_eq!(matches(NAMES, &["森?外"]), "森鴎外|森鷗外|");
    assert_eq!(matches(NAMES, &["森|と鴎外"]), "森鴎外|森と外|");
    assert_eq!(matches(NAMES, &["と"]), "と|");
    assert_eq!(matches(NAMES, &["鴎森\nと外"]), "と外|鴎森|");
    assert_eq!(matches("想y 想x", &["-b", "⿱相心x"]), "5:想x|");
}

#[test]
fn a_selector_goes_with_its_character_and_a_stand_in_counts_as_its_ideograph() {
    let text = "葛\u{E0100}城 葛城 \u{FA19}社 神社\n";
    assert_eq!(matches(text, &["葛城"]), "葛\u{E0100}城|葛城|");
    assert_eq!(matches(text, &["葛\u{E0100}城"]), "葛\u{E0100}城|");
    assert_eq!(matches(text, &["-F", "神社"]), "\u{FA19}社|神社|");
    assert_eq!(matches(text, &["\u{FA19}社"]), "\u{FA19}社|");
    Sandbox::new().pipe(text, &["-t", "--heads", "??"]).prints("葛城\n神社\n");
}

#[test]
fn filters_are_about_the_characters_that_were_not_typed() {
    assert_eq!(matches(NAMES, &["--strokes=15", "森?外の"]), "森鴎外の|");
    assert_eq!(matches("国学の 國學の", &["--variants", "--set=joyo", "國學の"]), "国学の|");
}

#[test]
fn plain_text_needs_its_option() {
    let sandbox = Sandbox::new();
    assert_eq!(matches("（注）a? b\n", &["-F", "（注）a? b"]), "（注）a? b|");
    sandbox.pipe("", &["-t", "森・外"]).fails("for plain text, add -F");
    sandbox.pipe("a b\n", &["-t", "a b"]).has_status(1).says("spaces are skipped");
    sandbox.write("c.eids", "【a?】;\n【a】;\n").run(&["-F", "a?", "c.eids"]).prints("【a?】;\n");
    sandbox.run(&["-t", "--explain", "森[lr]?鳥外"]).prints("森 ⿰?鳥 外\n");
}

#[test]
fn a_query_matches_a_word_within_a_line() {
    assert_eq!(matches(NAMES, &["-Q", "word(森 then Part then 外)"]), "森鴎外|森鷗外|");
    assert_eq!(matches(NAMES, &["-Q", "word(森 then Anything then 外)"]), "森鴎外|森鷗外|森と外|");
    assert_eq!(matches(NAMES, &["-Q", "word(外 with (Part contains 鳥) with 森)"]), "森鴎外|森鷗外|外鴎森|");
    assert_eq!(matches(NAMES, &["-Q", "word(の then 本) or と"]), "の本|の本|と|");
    assert_eq!(matches("松柏の林\n", &["-Q", "word(`⿰木?`+)"]), "松柏|林|");

    let sandbox = Sandbox::new();
    sandbox.pipe(NAMES, &["-t", "-Q", "word($x then $x)"]).fails("can't have a variable");
    sandbox.pipe(NAMES, &["-t", "-Q", "word(森+) contains 木"]).fails("must be the whole query");
    sandbox.pipe(NAMES, &["-t", "-Q", "N is 一 or (森 then N then 外); word(N)"]).fails("over the limit");
    sandbox.pipe(NAMES, &["-t", "-Q", "森鴎外"]).has_status(1).says("word(森 then 外)");
}

#[test]
fn lists_give_the_different_matches_and_can_be_sorted_by_count() {
    let sandbox = Sandbox::new();
    let text = "松柏と梅桃と梅桃\n";
    sandbox.pipe(text, &["-t", "--heads", "-e⿰木?⿰木?", "-eと"]).prints("松柏\nと\n梅桃\n");
    sandbox.pipe(text, &["-t", "--heads", "--sort=count", "--top=1", "⿰木?⿰木?"]).prints("梅桃\n");
    let record = sandbox.pipe(text, &["-t", "--json", "梅?"]).text();
    assert!(record.contains(r#""head":"梅桃""#) && record.ends_with("\"count\":2}\n"), "{record}");

    // 日 is in two characters, and 木 is three times in one.
    sandbox.write("c.eids", "【森】⿱木⿰木木\n【明】⿰日月\n【早】⿱日十\n");
    sandbox.run(&["-o", "--heads", "--sort=count", "...|木日", "c.eids"]).prints("日\n木\n");
    sandbox.run(&["--sort=count", "?", "c.eids"]).fails("-t lists");
}

#[test]
fn variants_serve_in_every_kind_of_search() {
    let sandbox = Sandbox::new();
    assert_eq!(matches("發髮発友", &["--variants", "发"]), "發|髮|発|");
    assert_eq!(matches("頭髮 頭發", &["--variants", "头發"]), "頭發|");
    sandbox.run(&["-d", "--variants", "--heads", "--set=joyo", "谢"]).prints("謝\n");
    sandbox.run(&["-d", "--variants", "--heads", "--set=joyo", "-p", "马尺"]).prints("駅\n");
    sandbox.run(&["--like", "--variants", "--heads", "--top=1", "--set=gb2312", "⿰馬奇"]).prints("骑\n");
    sandbox.write("words.txt", "国学 [こくがく] /(n) study/\n");
    sandbox.run(&["--variants", "--heads", "-F", "國學", "words.txt"]).prints("国学\n");
}

#[test]
fn a_loose_match_goes_round_an_aside_or_lies_within_it() {
    let loose = |text, phrase| matches(text, &["--loose", "-F", phrase]);
    assert_eq!(loose("花《はな》は", "花は"), "花《はな》は|");
    assert_eq!(loose("花《はな》が", "花は"), "");
    assert_eq!(loose("花《はな》が", "なが"), "");
    assert_eq!(loose("花《はな》が", "はな"), "はな|");
    assert_eq!(loose("読《史記》を", "読史記を"), "読《史記》を|");
    assert_eq!(loose("読《史記》を", "読を"), "");
    assert_eq!(loose("<ruby>花<rp>(<rt>はな<rp>)</ruby>が", "花が"), "花<rp>(<rt>はな<rp>)</ruby>が|");
    assert_eq!(loose("人々は", "人は"), "");
}

#[test]
fn a_loose_phrase_keeps_its_digits_but_not_its_punctuation_or_markup() {
    let loose = |text, phrase| matches(text, &["--loose", "-F", phrase]);
    assert_eq!(loose("第5章 第 3 章", "第3章"), "第 3 章|");
    assert_eq!(loose("學而時習之不亦", "習之，不亦"), "習之不亦|");
    assert_eq!(loose("吾輩は鉢", "吾輩《わがはい》は[金*本]"), "吾輩は鉢|");
    assert_eq!(loose("あ。い", "。"), "。|");
}

#[test]
fn a_description_is_its_character_or_else_matches_only_a_question_mark() {
    let text = "其[金*本]在\n其[鬱*鬱*鬱]在\n※《うめ》の花［＃「※」は「木＋毎」、第3水準1-85-69］だ\n";
    assert_eq!(matches(text, &["--loose", "其⿰金?在"]), "其[金*本]在|");
    assert_eq!(matches(text, &["--loose", "-e其在", "-e金本", "-e其!鉢在"]), "");
    Sandbox::new()
        .pipe(text, &["-t", "--loose", "--heads", "-e其?在", "-e?の花だ"])
        .prints("其鉢在\n其[鬱*鬱*鬱]在\n梅の花だ\n");
}

#[test]
fn each_line_of_a_loose_match_has_its_own_number_and_piece() {
    let text = "一\r\np1_之，不亦\r\n\r\np2_說乎？\r\n";
    let sandbox = Sandbox::new();
    sandbox.pipe(text, &["-t", "--loose", "-n", "不亦說"]).prints("2:p1_之，不亦\r\n3:\r\n4:p2_說乎？\r\n");
    assert_eq!(matches(text, &["--loose", "--column", "不亦說"]), "2:10:不亦|4:1:p2_說|");
    sandbox
        .pipe(
            "森\n一\n外\n森\n\n外\n",
            &["-t", "--loose", "-n", "-Q", "word(森 then Part* then 龘? then 外) "],
        )
        .prints("4:森\n5:\n6:外\n");
}

#[test]
fn a_loose_search_of_a_pipe_answers_as_soon_as_a_line_is_settled() {
    let sandbox = Sandbox::new();
    let mut search = sandbox.start(&["-t", "--loose", "--line-buffered", "不亦說"]);
    search.send("之，不亦\n").send("說乎\n").expect("之，不亦").expect("說乎");
    assert_eq!(search.close(), 0);
}

#[test]
fn a_repeat_mark_is_a_variant_of_what_it_repeats() {
    let text = "佐々木 佐佐木 佐藤木 國〻 こゝろ みすゞ みすゝ";
    assert_eq!(matches(text, &["--variants", "佐々木"]), "佐々木|佐佐木|");
    assert_eq!(matches(text, &["--variants", "佐佐木"]), "佐々木|佐佐木|");
    assert_eq!(matches(text, &["--variants", "国国\nこころ\nみすず"]), "國〻|こゝろ|みすゞ|");
    assert_eq!(matches(text, &["佐佐木"]), "佐佐木|");
}

#[test]
fn a_loose_phrase_keeps_the_long_repeat_mark() {
    let text = "いろは\nいろ／＼\nしみ／″＼\n";
    assert_eq!(matches(text, &["--loose", "いろ／＼\nしみ／″＼"]), "いろ／＼|しみ／″＼|");
    assert_eq!(matches(text, &["--loose", "いろ／は"]), "いろは|");
}

#[test]
fn a_pasted_question_finds_itself() {
    assert_eq!(matches("元気ですか？ 森鴎外", &["ですか？\n森？外"]), "ですか？|森鴎外|");
}

#[test]
fn the_habits_of_grep_get_a_pointer() {
    let sandbox = Sandbox::new();
    for regex in ["先生|学生", "^先生", "先生$"] {
        sandbox.pipe("先生\n", &["-t", regex]).has_status(1).says("no regular expression");
    }
    sandbox.pipe("先生\n", &["-t", "-F", "^先生"]).finds_nothing();
    sandbox.run(&["-t", "-c", "先生", "book"]).fails("--count");
    sandbox.run(&["-t", "-C", "2", "先生"]).fails("write -2");
}
