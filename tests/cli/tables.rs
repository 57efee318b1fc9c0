//! The kinds of table that are published, and `--duplicates`.

use serde_json::Value;

use crate::sandbox::{Sandbox, gzip};

/// As typed, and as a spreadsheet or Windows would save it.
fn assert_read(table: &str, entries: &str) {
    let quoted = |separator: &str| -> String {
        let row = |line: &str| {
            line.split('\t').map(|cell| format!("\"{cell}\"")).collect::<Vec<_>>().join(separator)
        };
        table.lines().map(|line| row(line) + "\r\n").collect()
    };
    let windows = format!("\u{FEFF}{}", table.replace('\n', "\r\n"));
    let mut saved = vec![
        table.into(),
        gzip(table),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into_bytes(),
    ];
    saved.extend(
        [",", ";"]
            .into_iter()
            .filter(|_| table.contains('\t'))
            .map(|separator| quoted(separator).into_bytes()),
    );
    for bytes in saved {
        Sandbox::new().pipe(bytes, &["?"]).prints(entries);
    }
}

#[test]
fn a_key_is_the_head_where_no_column_has_characters() {
    assert_read(
        "GHZR10014.07\t⿱七二\n2a\t⿰丂丂\n00123\t杏\n",
        "【GHZR10014.07】⿱七二\n【2a】⿰丂丂\n【00123】=杏\n",
    );
    assert_read("Serial\tradical\tIDS\n1\t木\t⿰木土\n2\t木\t⿱木口\n", "【1】⿰木土\n【2】⿱木口\n");
    assert_read(
        "U-1;URO;U+675C;75.3;;⿰木土;Doc 1, 2;;7\nU-2;Rejected;;85.4;;;Doc;;7\n",
        "【U-1】⿰木土\n【U-2】;\n",
    );
    assert_read("a】<b\t⿰木土\nc\t⿱木口\n", "【a\\】<b】⿰木土\n【c】⿱木口\n");
    assert_read(
        "My proposal\t\t\nnote\tIDS\tserial\nnew\t⿰木土\t1\n\t⿱木口\t2\n",
        "【1】⿰木土\n【2】⿱木口\n",
    );
    Sandbox::new()
        .pipe("1,⿰木土\n2,⿱木口\n3,\"a, b\"\nTotal,\n", &["--count", "?"])
        .has_output("2\n")
        .says(":3:")
        .says(":4:");
    Sandbox::new().pipe("1\t⿰木土\n2\t杏\n", &["--ids", "...杏"]).prints("2\t杏\n");
}

#[test]
fn each_column_is_decided_once() {
    assert_read("⿰日月\t明\tU+660E\n⿰木木\t林\tU+6797\n", "【明】⿰日月\n【林】⿰木木\n");
    assert_read(
        "明\t⿰日月\tsee below\n林\t⿰木木\t⿱木木\n木\t木\t闕\n杏\t⿱木口\tfruit\n",
        "【明】⿰日月\n【林】⿰木木\n【木】;\n【杏】⿱木口\n",
    );
    assert_read("character\tIDS\n明\t**⿰日月**\n", "【明】⿰日月\n");
    assert_read("U+6751\t邨\t村\t⿰木寸\nU+675C\t𣏅\t杜\t⿰木土\n", "【村】⿰木寸\n【杜】⿰木土\n");
}

#[test]
fn notes_in_a_form_are_dropped_and_its_regions_are_kept() {
    let table = "呆\t⿱口木(.,J);⿱口朩(T)\t⿻[1:]口木a.(t)\n乙\t{乙}#(HNg)(.)\n刁\t⿹#(-𠃌)一(x)\n";
    assert_read(table, "【呆】⿱口木\n【呆】⿱口朩\n【呆】⿻口木\n【乙】;\n【刁】⿹<#(-𠃌)>;一\n");
    Sandbox::new().pipe(table, &["--region=t", "呆"]).prints("【呆】⿱口朩\n");
    Sandbox::new().pipe(table, &["--region=g", "呆"]).prints("【呆】⿱口木\n");
    assert_read(
        "杜\t⿰木[1]土\n林\t⿰木↔木(G),⿰木{a-name}(J)\n呆\t↷杏\n朵\t⿱?木\n",
        "【杜】⿰木土\n【林】⿰木⿾木\n【林】⿰木<{a-name}>;\n【呆】⿿杏\n【朵】⿱？木\n",
    );
}

#[test]
fn json_lines_and_newer_word_lists_are_read() {
    let lines = "{\"character\":\"杜\",\"decomposition\":\"⿰木土\"}\n\n{\"character\":\"木\",\"decomposition\":\"？\"}\n";
    assert_read(lines, "【杜】⿰木土\n【木】;\n");
    Sandbox::new()
        .pipe(format!("{lines}{{\"character\":\n"), &["-n", "木"])
        .has_output(":3:【木】;\n")
        .says(":4: bad JSON");
    assert_read(
        "一 一 [[yi1]] /one/\n又 又 [you4] {jau6 / jau2} /again/ # a note\n",
        "【一】,一｟[yi1] one｠\n【又】,又｟[you4] {jau6 / jau2} again｠\n",
    );
}

#[test]
fn a_table_with_no_ids_is_refused_and_plain_text_is_not() {
    let sandbox = Sandbox::new();
    for table in [
        "1:d(木,口)\n2:a(木,土)\n杜:a(木,土)\n",
        "木\t4\t一\t木\n杜\t7\t吅\t木\n",
        "ID,composition\nCB1,[木*土]\nCB2,[木/口]\n",
    ] {
        for tool in ["?", "--check", "--import"] {
            let outcome = sandbox.pipe(table, &[tool, "-"]).fails("none of its columns has IDSes");
            assert!(!outcome.stderr.contains("--format"));
        }
    }
    for text in ["杜\n林\n", "床前明月光，疑是地上霜。\n举头望明月，低头思故乡。\n白日依山尽，黄河入海流。\n"]
    {
        sandbox.pipe(text, &["⿰木?"]).says("add -t").has_status(1);
    }
    sandbox.pipe("杜\n林\n", &["明"]).finds_nothing();
}

#[test]
fn a_file_that_is_mostly_bad_is_an_error_and_is_not_installed() {
    let sandbox = Sandbox::new();
    sandbox.write("t", "杜,⿰木土\n林,⿰木\n森,⿱木\n杏,⿱\n").write("few", "杜,⿰木土\n林,⿰木\n森,⿱木\n");
    sandbox.run(&["?", "t"]).says("3 of its 4 rows are bad").has_status(2);
    sandbox.run(&["--install=x", "a.eids"]).has_status(0);
    for table in ["t", "few"] {
        sandbox.run(&["--install=x", table]).fails("nothing was written");
    }
    sandbox.run(&["-dx", "--heads", "?"]).prints("明\n林\n");
}

#[test]
fn check_warns_of_a_character_that_contains_itself() {
    Sandbox::new()
        .pipe("甲\t⿰木乙\n乙\t⿱甲口\n", &["--check"])
        .says(":1: 甲 contains itself")
        .has_status(0);
}

#[test]
fn a_search_that_has_enough_stops_reading_a_word_list() {
    let sandbox = Sandbox::new();
    for (option, lines) in [("-q", &[][..]), ("-l", &["(standard input)"]), ("-m1", &["森林"])] {
        let mut search = sandbox.start(&[option, "--heads", "...木"]);
        search.send(&"森林 [しんりん] /forest/\n".repeat(30));
        lines.iter().for_each(|line| _ = search.expect(line));
        assert_eq!(search.ends_by_itself(), 0);
    }
}

#[test]
fn duplicates_are_found_among_characters_and_earlier_rows() {
    let sandbox = Sandbox::new();
    sandbox
        .write("p.csv", "Serial,IDS\nA1,⿲氵古月\nA2,⿰鼎⿱龜鹵\nA3,⿰鼎⿱龜鹵\nA4,⿱⿰木自心\nA5,杏\nA6,\n")
        .write("new.csv", "N1,⿰鼎⿱龜鹵\n");
    let lines = sandbox.run(&["--duplicates=p.csv", "--top=1"]).has_status(0).text();
    let starts = [
        "A1\tsame\t湖\tU+6E56\t⿰氵胡\tsame",
        "A3\tsame\tA2\t\t⿰鼎⿱龜鹵\tsame",
        "A4\tnear\t",
        "A5\tsame\t杏\t",
    ];
    assert!(
        lines.lines().count() == 4 && lines.lines().zip(starts).all(|(line, start)| line.starts_with(start)),
        "{lines}"
    );
    let json = sandbox.run(&["--duplicates=p.csv", "--json"]).text();
    let first: Value = serde_json::from_str(json.lines().next().unwrap()).unwrap();
    assert_eq!([&first["row"], &first["verdict"], &first["head"]], ["A1", "same", "湖"]);
    sandbox.run(&["--duplicates=new.csv"]).finds_nothing();
    sandbox.run(&["--duplicates=new.csv", "p.csv", "--top=1"]).prints("N1\tsame\tA2\t\t⿰鼎⿱龜鹵\tsame\n");
    sandbox.run(&["--duplicates=new.csv", "absent"]).fails("absent");
}

#[test]
fn a_footnotes_mark_after_an_ids_is_passed_over() {
    for cell in ["⿰木目*", "⿰木目 **", "⿰木目＊", "⿰木目†", "⿰木目※2", "⿰木目*[GT]", "⿰木目[GT]*"]
    {
        let table = format!("z1\tba\t⿰口巴\nz2\tsa\t{cell}\n");
        Sandbox::new().pipe(table, &["--heads", "⿰木目"]).prints("z2\n");
    }
    Sandbox::new().pipe("z1\t⿰口巴\nz2\t⿰木※\n", &["--heads", "⿰木※"]).prints("z2\n");
}
