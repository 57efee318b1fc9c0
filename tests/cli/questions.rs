//! `--like` on sentences and on parts spelt in Latin letters, and its warning when nothing is close.

use serde_json::Value;

use crate::sandbox::Sandbox;

/// The first result for each question, as its head and its distance.
fn first_results(questions: &[&str], options: &[&str]) -> Vec<(String, u64)> {
    let input: String = questions.iter().map(|question| format!("{question}\n")).collect();
    let arguments = [&["--like", "--batch", "--json", "--top=1"], options].concat();
    let mut results = Vec::new();
    for line in Sandbox::new().pipe(input, &arguments).text().lines() {
        let record: Value = serde_json::from_str(line).unwrap();
        let first = &record["matches"][0];
        let head = first["head"].as_str().unwrap_or_else(|| panic!("{line}"));
        results.push((head.to_owned(), first["distance"].as_u64().unwrap()));
    }
    assert_eq!(results.len(), questions.len());
    results
}

#[track_caller]
fn assert_answers(cases: &[(&str, &str)], options: &[&str]) {
    let questions: Vec<&str> = cases.iter().map(|&(question, _)| question).collect();
    let results = first_results(&questions, options);
    let found: Vec<(&str, &str)> =
        questions.iter().zip(&results).map(|(&question, (head, _))| (question, head.as_str())).collect();
    assert_eq!(found, cases);
}

#[test]
fn chinese_questions_of_each_kind() {
    assert_answers(
        &[
            ("左边一个木右边一个乔念什么", "桥"),
            ("上日下立", "昱"),
            ("门里面有个马", "闯"),
            ("木的右边加个乔", "桥"),
            ("日和月组成的字", "明"),
            ("上面两个木下面一个火", "焚"),
            ("三个金", "鑫"),
            ("草字头下面一个成功的功", "𦭭"),
            ("三点水加柳的右边", "泖"),
            ("霍去掉雨字头", "隹"),
            ("把陪的左边换成土", "培"),
            ("請問，左邊一個金右邊一個玉怎麼唸？", "鈺"),
            ("金字旁一个玉", "钰"),
        ],
        &[],
    );
}

#[test]
fn japanese_questions_of_each_kind() {
    assert_answers(
        &[
            ("さんずいに羊", "洋"),
            ("木へんに冬と書いて何と読む", "柊"),
            ("田の下に力", "男"),
            ("左が日で右が月の漢字", "明"),
            ("門の中に口", "問"),
            ("女が三つ", "姦"),
            ("木×3", "森"),
            ("草冠に古い", "苦"),
            ("土へんに易者の易", "埸"),
            ("口へんに輸の右側", "喩"),
        ],
        &[],
    );
}

#[test]
fn english_questions_of_each_kind() {
    assert_answers(
        &[
            ("a woman under a roof", "安"),
            ("water on the left and sheep on the right", "洋"),
            ("sun and moon", "明"),
            ("three trees", "森"),
            ("What is the character with hand plus temple?", "持"),
            ("tree radical and the right side of 海", "梅"),
            ("like 休 but with water instead of person", "沐"),
        ],
        &[],
    );
}

#[test]
fn a_word_of_the_grammar_is_a_part_where_that_fits_best() {
    assert_answers(&[("口加", "咖"), ("口加巴", "吧"), ("上下", "𠧗"), ("单人旁加个三", "仨")], &[]);
}

#[test]
fn a_sentence_that_is_wholly_understood_is_at_distance_0() {
    let results = first_results(&["请问左边一个木右边一个乔念什么？", "a woman under a roof"], &[]);
    assert_eq!(results, [("桥".to_owned(), 0), ("安".to_owned(), 0)]);
}

#[test]
fn a_question_mark_that_stands_alone_is_a_part() {
    let questions =
        ["water ?", "? water", "さんずい ?", "water on the left and ? on the right", "tree eye ?"];
    for (head, distance) in first_results(&questions, &[]) {
        assert!(distance > 0 && !"水氵".contains(&head), "{head} at {distance}");
    }
    assert_answers(&[("what is a woman under a roof ?", "安"), ("woman under a roof?", "安")], &[]);
}

#[test]
fn something_is_a_part_and_is_not_dropped() {
    let questions = ["something above heart", "woman on the left, something on the right"];
    for (head, distance) in first_results(&questions, &[]) {
        assert!(distance > 0 && !"心忄女".contains(&head), "{head} at {distance}");
    }
    assert_answers(&[("something like a woman under a roof", "安")], &[]);
}

#[test]
fn a_remark_is_set_aside_with_a_warning_and_is_never_a_part() {
    let question = "王字旁一个月，昨天看电视剧遇到的";
    let outcome = Sandbox::new().run(&["--like", "--heads", "--top=1", question]);
    outcome.has_output("玥\n").has_status(0).says("is set aside");
    assert_ne!(first_results(&[question], &[])[0].1, 0);
}

#[test]
fn parts_are_spelt_in_pinyin_or_romaji() {
    assert_answers(
        &[
            ("ri yue", "明"),
            ("jin'tong", "铜"),
            ("hehuo", "秋"),
            ("caozitou hua", "花"),
            ("ninben ki", "休"),
            ("onna ko", "好"),
        ],
        &[],
    );
}

#[test]
fn a_region_says_whose_character_is_meant() {
    assert_answers(&[("men ma", "闯")], &[]);
    assert_answers(&[("men ma", "闖")], &["--region=t"]);
}

#[test]
fn a_pattern_or_a_broken_formula_is_not_taken_for_a_sentence() {
    Sandbox::new().run(&["--like", "...木"]).fails("is no part");
    Sandbox::new().run(&["--like", "[木*"]).fails("expected a part");
}

#[test]
fn explain_shows_the_reading_that_won() {
    Sandbox::new().run(&["--like", "--explain", "田の下に力"]).prints("田 above 力\n");
}

#[test]
fn a_line_says_when_nothing_is_close_and_the_results_stay() {
    let far = "⿰鼎⿱龜鹵";
    let sandbox = Sandbox::new();
    let warned = sandbox.run(&["--like", far]).has_status(0).says("nothing is close").says("鼎 beside");
    assert_eq!(warned.stderr.lines().count(), 1);

    sandbox.run(&["--like", "-s", far]).prints(&warned.text());
    sandbox.run(&["--like", "-q", far]).prints("");
    sandbox.pipe(format!("{far}\n"), &["--like", "--batch"]).says_nothing();
    sandbox.run(&["--like", "⿱土心"]).says_nothing();
}

#[test]
fn the_longest_and_most_ambiguous_questions_get_an_answer_or_an_error() {
    for unit in ["上下左右中", "一个加", "的右边去掉", "の下にと", "on top of tree ", "xianan", "三个木换成"]
    {
        let question: String = unit.chars().cycle().take(1000).collect();
        let outcome = Sandbox::new().run(&["--like", "--heads", &question]);
        assert_eq!(outcome.stdout.is_empty(), outcome.status != 0, "{unit}: {}", outcome.stderr);
        assert!(!outcome.stderr.contains("panicked"), "{unit}: {}", outcome.stderr);
    }
}

#[test]
fn a_spelt_part_is_taken_in_its_likeliest_sense() {
    let results = first_results(&["qi ji", "ren ren", "yi biao", "yu nian", "cat"], &[]);
    assert_eq!(results.into_iter().map(|(head, _)| head).collect::<String>(), "凯从裱鲶猫");
}

#[test]
fn the_first_result_is_the_same_however_few_are_asked_for() {
    let questions = [
        "Imagine a person (亻) resting against a tree (木) after a long day in the fields.",
        "人が四角い囲い（囗）の中に入っている形です。",
        "木へんに春と書く花は、寒い2月から3月に咲きます。",
    ];
    assert_eq!(first_results(&questions, &[]), first_results(&questions, &["--top=100"]));
}
