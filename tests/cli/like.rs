//! `--like`: its list, its options, and other dictionaries.

use serde_json::Value;

use crate::sandbox::Sandbox;

fn differences(description: &str, head: &str) -> String {
    let text = Sandbox::new().run(&["--like", "--top=60", description]).text();
    let line =
        text.lines().find(|line| line.starts_with(head)).unwrap_or_else(|| panic!("{description}: {text}"));
    line.split('\t').nth(6).unwrap().to_owned()
}

#[test]
fn the_seventh_column_says_how_a_character_differs() {
    for (description, head, words) in [
        ("木目心", "想", "same"),
        ("⿱土心", "志", "has 士 for 土"),
        ("⿰木目", "想", "also has 心"),
        ("⿱相心", "相", "lacks 心"),
        ("⿰氵?", "河", "has 可 for ？"),
        ("⿱女子", "好", "arranged otherwise"),
        ("未", "末", "looks like 未"),
        ("mu mu xin", "想", "has 木 for mu, has 目 for mu, has 心 for xin"),
    ] {
        assert_eq!(differences(description, head), words);
    }
}

#[test]
fn json_has_distances_that_never_fall() {
    let text = Sandbox::new().run(&["--like", "--json", "--top=25", "⿰氵⿱木目"]).text();
    let records: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(records.len(), 25);
    assert!(records.iter().map(|record| record["distance"].as_u64().unwrap()).is_sorted());
    assert!(records.iter().all(|record| (record["distance"] == 0) == (record["differences"] == "same")));
}

#[test]
fn filters_narrow_the_field_before_the_ranking() {
    let sandbox = Sandbox::new();
    let heads = |options: &[&str]| sandbox.run(&[&["--like", "--heads"], options, &["氵?"]].concat()).text();
    assert_eq!(heads(&["--reading=hu2", "--meaning=lake", "--top=1"]), "湖\n");
    assert_eq!(heads(&["--strokes=25"]).lines().count(), 10);
    sandbox.run(&["--like", "--heads", "--top=1", "--region=j", "言吾"]).prints("語\n");
    sandbox.run(&["--like", "--heads", "--top=1", "--region=j", "讠吾"]).prints("語\n");
}

#[test]
fn unrelated_entries_do_not_pad_the_list() {
    let sandbox = Sandbox::new();
    sandbox.run(&["--like", "--heads", "日月", "a.eids"]).prints("明\n");
    sandbox.run(&["--like", "女馬", "a.eids"]).has_status(1).has_output("");
    sandbox.run(&["--like", "⿰??"]).has_status(1).has_output("");
}

#[test]
fn other_dictionaries_are_split_further_and_ranked_together() {
    let sandbox = Sandbox::new();
    sandbox
        .write("mine.eids", "【甲1】⿰氵胡\n【甲2】⿰氵<CDP-1>;\n⿰氵胡\n")
        .write("bad.eids", "【乙】⿲氵古日\n【丙】⿰\\xq日\n");
    for _ in ["unindexed", "indexed"] {
        sandbox
            .run(&["--like", "-c", "raw", "-n", "--top=1", "⿲水⿱十口月", "mine.eids"])
            .prints(":1:【甲1】⿰氵胡\n");
        sandbox.run(&["--like", "--heads", "--top=1", "⿰氵&CDP-1;", "mine.eids"]).prints("甲2\n");
        sandbox.index("mine.eids");
    }
    sandbox
        .run(&["--like", "--heads", "--top=2", "氵古月", "bad.eids", "mine.eids"])
        .has_output("甲1\n乙\n")
        .says("bad.eids:2:")
        .has_status(2);
    sandbox.pipe("【丁】⿱相心\n", &["--like", "--heads", "木目心", "-"]).prints("丁\n");
    sandbox
        .run(&["--like", "--count", "日月", "a.eids", "mine.eids", "--top=1"])
        .prints("a.eids:1\nmine.eids:0\n");
}

#[test]
fn a_batch_answers_each_line_as_it_comes() {
    let sandbox = Sandbox::new();
    let mut batch = sandbox.start(&["--like", "--batch", "--heads", "--top=1"]);
    batch.send("イ木\n").expect("イ木\t休").send("[木*\n").expect("[木*\t").send("女子\n").expect("女子\t好");
    assert_eq!(batch.close(), 2);
}

#[test]
fn the_worst_descriptions_end() {
    let sandbox = Sandbox::new();
    let nested = |open: &str, close: &str, depth| open.repeat(depth) + "木" + &close.repeat(depth);
    for text in [
        "一".repeat(1000),
        "𰻞".repeat(1000),
        "?".repeat(1000),
        nested("(", ")", 499),
        nested("⿰", "口", 499),
        nested("⿾", "", 999),
        nested("", "-一+林", 249),
        nested("", "のへん", 333),
    ] {
        let outcome = sandbox.run(&["--like", "-q", &text]).says_nothing();
        assert!(outcome.status <= 1, "{text}");
    }
}

#[test]
fn what_makes_no_sense_with_a_ranking_is_refused() {
    Sandbox::new().run(&["--like", "-v", "木"]).fails("can't be used with");
    Sandbox::new().run(&["--like", "-p", "木"]).fails("--like");
}

#[test]
fn parts_lists_and_queries_know_the_everyday_names_unless_those_are_defined() {
    let sandbox = Sandbox::new();
    sandbox.write("c.eids", "【休】⿰亻木\n【好】⿰女子\n");
    sandbox.run(&["--heads", "-p", "person tree", "c.eids"]).prints("休\n");
    sandbox.run(&["--heads", "-Q", "contains ninben", "c.eids"]).prints("休\n");
    sandbox.run(&["--heads", "-Q", "person is 女; contains person", "c.eids"]).prints("好\n");
}

#[test]
fn braces_round_several_parts_are_a_description_and_no_name() {
    for (description, head) in [("{氵胡}", "湖\n"), ("{日/立}", "昱\n"), ("⿸广{19}", "𢈔\n")] {
        Sandbox::new().run(&["--like", "--heads", "--top=1", description]).prints(head);
    }
}

#[test]
fn a_description_with_no_result_is_told_why() {
    let sandbox = Sandbox::new();
    sandbox.run(&["--like", "{nothing}"]).has_status(1).says("no entry has any part of {nothing}");
    sandbox.run(&["--like", "--strokes=1", "龜鹿"]).has_status(1).says("no entry that passes the filters");
    sandbox
        .pipe("日月\n龜鹿\n", &["--like", "--batch", "a.eids"])
        .says("(standard input):2: nothing was found");
    sandbox.run(&["--like", "-s", "{nothing}"]).finds_nothing();
}
