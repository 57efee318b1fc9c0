//! `--like` on parts that come wrapped in prose, and its promise that no word is dropped in silence.

use serde_json::Value;

use crate::sandbox::Sandbox;

/// The matches for each question.
fn answers(questions: &[String]) -> Vec<Vec<Value>> {
    let output = Sandbox::new().pipe(questions.join("\n"), &["--like", "--batch", "--json"]).text();
    let matches = |line| serde_json::from_str::<Value>(line).unwrap()["matches"].as_array().unwrap().clone();
    let answers: Vec<Vec<Value>> = output.lines().map(matches).collect();
    assert_eq!(answers.len(), questions.len());
    answers
}

fn first(question: &str) -> Value {
    answers(&[question.into()]).swap_remove(0).swap_remove(0)
}

fn exact_heads(matches: &[Value]) -> Vec<&str> {
    matches
        .iter()
        .filter(|record| record["distance"] == 0)
        .map(|record| record["head"].as_str().unwrap())
        .collect()
}

#[test]
fn the_parts_are_picked_out_of_the_words_round_them() {
    for (expected, question) in [
        ("沐", "water radical (氵) plus 木"),
        ("字", "宀 roof 子 child"),
        ("肌", "月（にくづき）に几"),
        ("桐", "木へんに同と記載されている字"),
        ("梅", "意味を表す「木」と、音を表す「毎（バイ）」から成り立っています。"),
        ("菅", "竹かんむりではなく、草かんむりに警察官の官です。"),
        ("烈", "行列の列の下に点を四つ打ちます。"),
        ("河", "Here 可 kě represents the sound, and the water on the left hints at the meaning."),
        ("安", "All was well, as long as there was a woman under the roof."),
        ("品", "Three of them make a crowd: it is 口, over and over."),
        ("全", "a king under a hat"),
        ("休", "Imagine a person (亻) resting against a tree (木) after a long day in the fields."),
        ("語", "My notes say 言 on the left, and on the right 五 sitting above 口."),
        ("椿", "木へんに春と書く花は、寒い2月から3月に咲きます。"),
        ("嫐", "女、男、女の順に並んだ字を古い小説で見ました。"),
        ("晶", "Her name has a character that's just three suns (日), one on top of the other two."),
        ("峠", "※地名の字は、山偏に上と下を縦に並べます。"),
        ("鮮", "「羊」を右に、「魚」を左に置いた字です。"),
        ("晴", "把“清”的三点水换成日字旁就是它了。"),
        ("吻", "口へんに物みたいな字"),
        ("沐", "サンズイニ キヘン"),
        ("花", "クサカンムリ イ ヒ"),
        ("李", "我姓木子李"),
        ("陈", "耳东陈"),
        ("峠", "mountain up down"),
    ] {
        assert_eq!(first(question)["head"], expected, "{question}");
    }
}

#[test]
fn the_very_parts_and_the_stated_layout_come_first() {
    for (expected, question) in
        [("𪾲", "目へんに音"), ("耆", "上面老下面日"), ("洋", "左边水右边羊"), ("吋", "口和寸，左右结构")]
    {
        let record = first(question);
        assert_eq!((&record["head"], &record["distance"]), (&expected.into(), &0.into()), "{question}");
    }
}

#[test]
fn a_record_says_what_was_set_aside_and_whether_it_is_doubtful() {
    let plain = first("さんずいに羊");
    assert_eq!((&plain["set_aside"], &plain["doubtful"]), (&Value::Null, &false.into()));
    let chatty = first("さんずいに羊、昨日駅前");
    assert_eq!((&chatty["set_aside"][0], &chatty["doubtful"]), (&"昨日駅前".into(), &false.into()));
    assert_eq!(first("さんずいに「羊」と「鬱」と「龜」")["doubtful"], true);
}

/// Each sentence says what an IDS does. A word for a place may also fit an enclosure, such as 广 on top.
#[test]
fn a_sentence_is_exact_only_for_what_has_just_its_parts_where_it_says() {
    const ROWS: [&str; 4] = [
        "左边一个“A”右边一个“B”",
        "「A」の右に「B」",
        "A on the left and B on the right",
        "“A”和“B”，左右结构",
    ];
    const COLUMNS: [&str; 4] = ["上面是“A”下面是“B”", "「A」の下に「B」", "B under A", "“A”和“B”，上下结构"];
    /// Each of these could be a further part, or says that one is inexact.
    const STRAYS: [&str; 4] = ["，还有“鬱”", "みたいな字", ", up down", "，“鬱”"];

    let listing = Sandbox::new().run(&["-d", "--ids", "--set=core", "|⿰??⿱??"]).text();
    let entries =
        listing.lines().map(|line| line.chars().collect::<Vec<char>>()).filter(|line| line.len() == 5);
    let (mut formulas, mut sentences, mut strayed, mut heads) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (number, line) in entries.filter(|line| line[3] != line[4]).step_by(53).enumerate() {
        let template = if line[2] == '⿰' { ROWS } else { COLUMNS }[number % 4];
        let sentence = template.replace('A', &line[3].to_string()).replace('B', &line[4].to_string());
        strayed.push(format!("{sentence}{}", STRAYS[number % 4]));
        sentences.push(sentence);
        formulas.push(String::from_iter(&line[2..]));
        heads.push(line[0].to_string());
    }
    assert!(sentences.len() > 200);

    let (by_formula, by_sentence, by_strayed) = (answers(&formulas), answers(&sentences), answers(&strayed));
    for (index, sentence) in sentences.iter().enumerate() {
        assert!(exact_heads(&by_sentence[index]).contains(&heads[index].as_str()), "{sentence}");
        for record in by_sentence[index].iter().filter(|record| record["distance"] == 0) {
            let is_enclosure = !record["ids"].as_str().unwrap().starts_with(['⿰', '⿱', '⿲', '⿳']);
            let is_as_formula = exact_heads(&by_formula[index]).contains(&record["head"].as_str().unwrap());
            assert!(is_as_formula || is_enclosure, "{sentence} gave {}", record["head"]);
        }
        assert_eq!(exact_heads(&by_strayed[index]), [""; 0], "{}", strayed[index]);
    }
}
