//! Each format's rules, on small files.

use crate::sandbox::Sandbox;

/// Also checks that it passes `--check`.
#[track_caller]
fn imports(source: impl AsRef<[u8]>, options: &[&str], expected: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("source", source).run(&[&["--import", "source"], options].concat()).prints(expected);
    sandbox.write("out.eids", expected).run(&["--check", "out.eids"]).prints("");
}

#[test]
fn components_expand_in_the_form_of_the_entrys_region() {
    let table = "U+7532\t甲\t⿰乙木[GT]\t⿰乙木[J]\t⿰乙木[K]\nU+4E59\t乙\t⿱日月[G]\t⿱月日[J]\nU+FAAA\t\u{FAAA}\t⿱一乙[T]\n";
    let all = "【甲】⿰<乙>⿱日月木\n【甲】⿰<乙>⿱月日木\n【乙】⿱日月\n【乙】⿱月日\n【\u{FAAA}】⿱一<乙>⿱日月\n";
    imports(table, &[], all);
    imports(table, &["--region=j"], "【甲】⿰<乙>⿱月日木\n【乙】⿱月日\n");
    imports(table, &["--region=K"], "【甲】⿰乙木\n");
    imports("甲\t^⿰日月$(UCS2003)\t^⿰月日$(G[S])\t*note ⿰\n", &["--region=s"], "【甲】⿰月日\n");
}

#[test]
fn cycles_subtractions_and_unknown_forms_stay_leaves() {
    imports("甲\t⿰乙木\n乙\t⿱甲口\n", &[], "【甲】⿰<乙>⿱甲口木\n【乙】⿱<甲>⿰乙木口\n");
    imports(
        "乒\t㇯兵丶\n甲\t⿰乒丑\n丑\t？\n一\t一\n",
        &[],
        "【乒】㇯兵丶\n【甲】⿰乒丑\n【丑】;\n【一】;\n",
    );
    imports("言\t⿱亠口\n訁\t言\n甲\t乙\n乙\t甲\n", &[], "【言】⿱亠口\n【訁】⿱亠口\n【甲】;\n【乙】;\n");
}

#[test]
fn the_databases_extensions_are_read() {
    imports(
        "甲\t〾⿲&CDP-8C4B;{42}葛\u{E0100}\t〾乙\n",
        &[],
        "【甲】⿲<CDP-8C4B>;<{42}>;<葛\u{E0100}>;\n【甲】〾乙\n",
    );
    let chise = "<;; -*- coding: utf-8 -*-\nM-00001 \t&I-M-00001;\t\nU+4EA6\t亦\t&U-i001+2FF1;亣八\t@apparent=⿱亠?\n";
    imports(chise, &[], "【I-M-00001】;\n【亦】⿱亣八\n【亦】⿱亠？\n");
}

#[test]
fn tables_share_their_components_and_bad_rows_are_counted() {
    let sandbox = Sandbox::new();
    sandbox.write("one", "萌,⿱艹明\n").write(
        "two",
        format!("明,⿰日月\n{}U+4E00,二,⿱一一\n{}", "林,⿰木\n".repeat(7), "明,⿰日月\n".repeat(7)),
    );
    let import = sandbox
        .run(&["--import", "one", "two"])
        .has_output("【萌】⿱艹<明>⿰日月\n【明】⿰日月\n")
        .has_status(0);
    import.says("warning: two:2: bad IDS '⿰木'").says("8 bad rows");
    assert_eq!(
        sandbox.run(&["--check", "two"]).fails("two:9: U+4E00 is 一, not 二").stderr.lines().count(),
        8
    );
    sandbox.write("three", "# note\n\n明,⿰日月\n").run(&["-n", "明", "three"]).prints(":3:【明】⿰日月\n");
}

#[test]
fn no_row_or_form_is_lost_or_guessed_at_in_silence() {
    let sandbox = Sandbox::new();
    let read = |table: &str, expected| sandbox.pipe(table, &["--format=table", "?"]).has_output(expected);
    read("林\t木木\n明\t⿰日月\n", "【明】⿰日月\n").says(":1: '木木' is not an IDS");
    read("明\t⿰日月\t⿰目\n", "【明】⿰日月\n").says("other forms are kept");
    read("日,明,⿰日月\n", "").says("could be that of 日 or of 明");
    read("just some prose\n", "").says(":1: expected one character");
    let radicals: String = ('⼀'..='⼞').map(|radical| format!("{radical},\n")).collect();
    sandbox.pipe(radicals + "明,⿰日月\n", &["⿰??"]).prints("【明】⿰日月\n");
}

#[test]
fn a_table_that_would_explode_is_refused() {
    let doubling: String = ('一'..).zip('丁'..).take(60).map(|(a, b)| format!("{a}\t⿰{b}{b}\n")).collect();
    Sandbox::new().write("t", doubling).run(&["?", "t"]).fails("t:1: expanding 一 passes the limit");
    let chain: String = ('一'..).zip('丁'..).take(5_000).map(|(a, b)| format!("{a}\t⿰{b}木\n")).collect();
    Sandbox::new().write("t", chain).run(&["?", "t"]).fails("for a table");
}

const DRAWING: &str = r#"<g id="kvg:05712" kvg:element="園">
    <g kvg:element="囗" kvg:part="1"><path/></g>
    <g kvg:element="袁"><g kvg:element="土" kvg:position="top"><path/></g>
        <g kvg:position="bottom"><g kvg:element="口"><path/></g><g kvg:element="衣"><path/></g><path/></g></g>
    <g kvg:element="囗" kvg:part="2" kvg:position="kamae"><path/></g></g>"#;
const GARDEN: &str = "【園】⿴囗<袁>⿱土⿻口⿻衣?\n";

#[test]
fn kanjivg_joins_split_elements_and_loses_no_name() {
    let gate = r#"<g id="kvg:09593"><g kvg:element="門" kvg:position="kamae"><path/></g><g kvg:element="日"><path/></g></g>"#;
    let xml =
        format!("<?xml version=\"1.0\"?>\n<kanjivg><kanji>{DRAWING}</kanji><kanji>{gate}</kanji></kanjivg>");
    imports(&xml, &[], &format!("{GARDEN}【間】⿵門日\n"));
    let sorrow = r#"<kanjivg><g kvg:element="哀"><g kvg:element="衣" kvg:part="1" kvg:position="top"><path/></g>
        <g kvg:position="bottom"><g kvg:element="口"/><g kvg:element="衣" kvg:part="2"/></g></g></kanjivg>"#;
    imports(sorrow, &[], "【哀】⿴衣口\n");
    let sandbox = Sandbox::new();
    sandbox.pipe(&xml[..xml.len() - 10], &["?"]).fails("cut short");
    let svg = format!(
        "<svg xmlns:kvg=\"x\"><g id=\"kvg:StrokePaths_05712\">{DRAWING}</g><g id=\"kvg:StrokeNumbers\"/></svg>"
    );
    sandbox
        .write("kanji/05712.svg", &svg)
        .write("kanji/05712-Kaisho.svg", &svg)
        .run(&["⿴囗?", "kanji"])
        .prints(GARDEN);
}

#[test]
fn word_lists_become_comma_lists() {
    let sandbox = Sandbox::new();
    let edict = "　？？？ /EDICT, notice/\n明日 [あす] /(n) ｟a｠ \\ b/(P)/\nあ〜 /(int) ah/\n";
    let expected = "【明日】,<明>⿰日月,日｟[あす] (n) ｟a\\｠ \\\\ b/(P)｠\n【あ〜】,あ,〜｟(int) ah｠\n";
    let parts = format!("--decompose-with={}", sandbox.path("a.eids").display());
    imports(edict, &[&parts], expected);
    let in_euc_jp =
        encoding_rs::EUC_JP.encode(&edict.replace('〜', "～").replace("｟a｠", "a")).0.into_owned();
    imports(in_euc_jp, &[&parts], &expected.replace("｟a\\｠", "a"));
    // Most of these bytes happen to be valid UTF-8.
    imports(
        encoding_rs::EUC_JP.encode("社寺 /shrines/\n社寺を /x/\n").0,
        &[&parts],
        "【社寺】,社,寺｟shrines｠\n【社寺を】,社,寺,を｟x｠\n",
    );
    let edict2 = "林(P);森(iK) [はやし(P);もり(森)] /woods/EntL1/\n";
    imports(
        edict2,
        &[&parts],
        "【林】,<林>⿰木木｟[はやし] woods/EntL1｠\n【森】,森｟[はやし;もり] woods/EntL1｠\n",
    );
    let cedict = "# CC-CEDICT\n學 学 [xue2] /to learn/\n明,? 明,? [ming2] /bright/\n";
    imports(
        cedict,
        &[&parts],
        "【學】,學｟[xue2] to learn｠\n【学】,学｟[xue2] to learn｠\n【明,?】,<明>⿰日月,<,>;,<?>;｟[ming2] bright｠\n",
    );
    let teaching = "教育 /education/\n教書 /message/\n教旨 /doctrine/\n";
    sandbox.pipe(teaching, &["--heads", ",教,...日!,??"]).prints("教書\n教旨\n");
    sandbox.pipe(teaching, &["--heads", "-i", ",教,...月?"]).prints("教育\n");
}

#[test]
fn check_finds_every_fault_and_import_refuses_them() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "x.eids",
        ["【明】⿰日\n【林】⿰木木\n<x>y\n【早】⿱日".as_bytes(), b"\xFF", "十\n".as_bytes()].concat(),
    );
    let check =
        sandbox.run(&["--check", "x.eids", "a.eids"]).fails("x.eids:1:1: this entry lacks an operand");
    check.says("x.eids:3:1: this head").says("x.eids:4:6: the byte 0xFF");
    sandbox.run(&["--import", "x.eids"]).fails("nothing was written");
}
