//! What `--like` and `--duplicates` may call `same`, and that it doesn't depend on how a dictionary is stored.

use serde_json::Value;

use crate::sandbox::Sandbox;

/// Each case is a description, a space, and a character. Returns how the character differs in each.
fn differences(cases: &[&str]) -> Vec<String> {
    let cases: Vec<(&str, &str)> = cases.iter().map(|case| case.rsplit_once(' ').unwrap()).collect();
    let lines: String = cases.iter().map(|(description, _)| format!("{description}\n")).collect();
    let answers = Sandbox::new().pipe(lines, &["--like", "--batch", "--json", "--top=60"]).text();
    assert_eq!(answers.lines().count(), cases.len());

    let mut all = Vec::new();
    for (answer, (description, head)) in answers.lines().zip(cases) {
        let answer: Value = serde_json::from_str(answer).unwrap();
        let found = answer["matches"].as_array().unwrap().iter().find(|found| found["head"] == head);
        let found = found.unwrap_or_else(|| panic!("{description} doesn't find {head}"));
        all.push(found["differences"].as_str().unwrap().to_owned());
    }
    all
}

#[track_caller]
fn assert_same(cases: &[&str]) {
    for (case, words) in cases.iter().zip(differences(cases)) {
        assert_eq!(words, "same", "{case}");
    }
}

#[track_caller]
fn assert_only_near(cases: &[&str]) {
    for (case, words) in cases.iter().zip(differences(cases)) {
        assert_ne!(words, "same", "{case}");
    }
}

#[test]
fn a_radical_is_the_same_as_the_form_that_it_takes_in_that_place() {
    assert_same(&[
        "⿰水胡 湖",
        "[手*劣] 挘",
        "⿰玉里 理",
        "⿱艸化 花",
        "⿰阜可 阿",
        "⿰君邑 郡",
        "⿰肉土 肚",
    ]);
    assert_same(&[
        "⿺辵首 道",
        "⿱者火 煮",
        "⿲彳水亍 衍",
        "⿱艹⿰水各 落",
        "⿴口玉 国",
        "⿰⺡胡 湖",
        "水胡 湖",
    ]);
}

#[test]
fn a_positional_form_is_not_its_radical_in_another_place() {
    assert_only_near(&[
        "⿰木玉 枉",
        "⿰君阜 郡",
        "⿰邑可 阿",
        "⿰日肉 明",
        "⿱白氵 泉",
        "⿱相忄 想",
        "⿰亻訁 信",
    ]);
    assert_only_near(&["⿰禾灬 秋", "⿱白⺡ 泉", "木玉 枉", "白氵 泉", "⿻十人 木"]);
    assert_eq!(differences(&["⿰君阜 郡", "⿱白氵 泉"]), ["has 阝 for 阜", "has 水 for 氵"]);
}

#[test]
fn one_positional_form_is_not_another() {
    assert_only_near(&["⿱共忄 恭", "⿰氺胡 湖", "⿱⺍彐 当"]);
}

#[test]
fn a_form_alone_is_not_its_radical() {
    assert_only_near(&["水 氵", "扌 手", "口 囗", "⺡ 水"]);
    assert_same(&["⼝ 口", "⺡ 氵", "\u{FA19} 神"]);
}

#[test]
fn a_named_part_keeps_the_forms_inside_it() {
    assert_only_near(&[
        "⿱日耆 暑",
        "⿱日⿱老日 暑",
        "日耆 暑",
        "⿰木者 榰",
        "⿰木⿱耂日 榰",
        "[(耆-日)/子] 孝",
    ]);
}

#[test]
fn the_name_of_a_radical_is_exact_only_where_its_forms_stand() {
    assert_same(&[
        "さんずい 胡 湖",
        "草字头 化 花",
        "「にんべん＋十」 什",
        "にくづき 土 肚",
        "⿱者れっか 煮",
    ]);
    assert_only_near(&["にんべん＋十 木", "にんべん 十 木"]);
    Sandbox::new().run(&["--like", "--heads", "--top=1", "にんべん＋十"]).prints("什\n");
}

#[test]
fn a_guessed_part_is_not_exact_when_it_is_matched_in_pieces() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.eids", "【K1】⿳相心口\n【K2】⿲礻口口\n【K3】⿳𠂊一口\n");
    for description in ["⿱ク⿱一口", "⿰ネ⿰口口", "⿱speculate口"] {
        let outcome = sandbox.run(&["--like", description, "mine.eids"]).has_status(0);
        assert!(!outcome.text().contains("same"), "{description}");
    }
}

#[test]
fn a_subtraction_from_parts_that_cross_is_not_exact() {
    assert_only_near(&["㇯由一 中", "㇯甲一 中", "[由-日+口] 中", "⿰亻㇯甲一 仲"]);
    assert_same(&["㇯玉丶 王", "[油-由+中] 沖", "㇯鸟丶 乌"]);
}

#[test]
fn a_subtraction_of_what_is_laid_out_otherwise_is_not_exact() {
    assert_only_near(&["[想-(目/木)+田] 思"]);
    assert_same(&["[想-(木*目)+田] 思"]);
}

#[test]
fn parts_with_one_split_are_told_apart_in_any_order() {
    assert_only_near(&["由匚 匣", "匚由 匣", "⿰氵甲 油"]);

    let sandbox = Sandbox::new();
    sandbox.write("mine.eids", "【K1】⿰鼎⿻日丨\n");
    assert!(!sandbox.run(&["--like", "⿰鼎由", "mine.eids"]).has_status(0).text().contains("same"));
}

#[test]
fn a_row_that_is_only_roughly_so_is_near_at_most() {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", "Serial,IDS\nA1,〾⿰木目\nA2,⿰鼎〾⿱龜鹵\nA3,⿰鼎〾⿱龜鹵\nA4,⿰鼎⿱龜鹵\n");
    let text = sandbox.run(&["--duplicates=p.csv", "--top=1"]).has_status(0).text();
    let findings: Vec<Vec<&str>> = text.lines().map(|line| line.split('\t').take(3).collect()).collect();
    assert_eq!(findings, [["A1", "near", "相"], ["A3", "near", "A2"], ["A4", "near", "A2"]]);
}

#[test]
fn a_copy_of_the_built_in_dictionary_gives_the_same_lists() {
    // The dictionary leaves these parts whole in some entries, though it has a split for each.
    let descriptions =
        "⿰忄⿱畾土\n⿰氵⿸厭土\n⿰口⿻一亅\n⿱⿱丨一口\n⿰木𠂒\n⿰亻西\n弋\n⿰氵?\n言吾\n⿱艹⿰氵各\n";
    for region in [&[][..], &["--region=j"]] {
        let sandbox = Sandbox::new();
        sandbox.write("copy.eids", sandbox.run(&[&["--import"], region].concat()).has_status(0).stdout);
        let lists = |options: &[&str]| {
            let arguments = [&["--like", "--batch", "--heads", "--top=40"], options].concat();
            sandbox.pipe(descriptions, &arguments).has_status(0).text()
        };

        let built_in = lists(region);
        assert_eq!(lists(&[region, &["-I"]].concat()), built_in, "-I {region:?}");
        assert_eq!(lists(&["copy.eids"]), built_in, "a copy {region:?}");
    }
}
