//! What a character is: `--info`, `--ids`, the filters, `--sort=common`, `--top` and the keys of `--json`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, large_dictionary};

const THINK: &str =
    "想\tU+60F3\t⿱相心\t13\txiǎng ソウ ソ ショウ おもい おもう\tthink, speculate, plan, consider\n";

#[test]
fn info_gives_a_line_for_each_head_in_the_regions_language() {
    let sandbox = Sandbox::new();
    sandbox.run(&["-d", "--info", "想"]).prints(THINK);
    for (region, readings) in [
        ("g", "10\thǎi"),
        ("t", "10\thǎi"),
        ("h", "10\thoi2"),
        ("j", "9\tカイ うみ"),
        ("k", "10\t해"),
        ("v", "10\thải"),
    ] {
        let line = sandbox.run(&["-d", "--info", &format!("--region={region}"), "海"]).text();
        assert!(line.ends_with(&format!("\t{readings}\tsea, ocean; maritime\n")), "{line}");
    }
    let odd = "【X-1】⿰日月\n【X-1】⿱日月\n⿰木木\n【明日】,明,日(x)\n【想\u{E0100}】⿱相心\n";
    let with_selector = THINK.replace("想\tU+60F3", "想\u{E0100}\tU+60F3 U+E0100");
    sandbox
        .pipe(odd, &["--info", "?"])
        .prints(&format!("X-1\t\t⿰日月\t\t\t\n明日\tU+660E U+65E5\t明日\t12\t\tx\n{with_selector}"));
    sandbox.pipe("想\n𐀀\n想\n", &["-dhan", "--batch", "--info"]).prints(&format!("{THINK}\n\n{THINK}\n"));
}

#[test]
fn no_head_can_break_the_columns() {
    let (sandbox, entries) =
        (Sandbox::new(), "【a\\tb】⿰<c\\nd>;\\t\n【\\n】⿱<\\r>;<日\\t>;\n【日\\t】(\\t)\n");
    sandbox.pipe(entries, &["--ids", "?"]).prints("a\\tb\t⿰？？\n\\n\t⿱？？\n日\\t\t日\\t\n");
    let info = sandbox.pipe(entries, &["--info", "?"]).text();
    assert!(info.lines().map(|line| line.split('\t').count()).eq([6; 3]) && !info.contains('\r'), "{info}");
}

#[test]
fn ids_opens_named_parts_so_many_levels_down() {
    let (sandbox, entry) = (Sandbox::new(), "【萌】⿱⿰<CDP-1>;<{36}>;<明>⿰<日>⿴囗一?\n".repeat(2));
    for (option, ids) in
        [("--ids", "明"), ("--ids=1", "明"), ("--ids=2", "⿰日？"), ("--ids=full", "⿰⿴囗一？")]
    {
        sandbox.pipe(&entry, &[option, "?"]).prints(&format!("萌\t⿱⿰&CDP-1;{{36}}{ids}\n"));
    }
    sandbox.pipe(&entry, &["--ids", "-o", "...明"]).prints("明\t⿰日？\n");
    sandbox.run(&["-d", "--ids=0", "?"]).fails("from 1 up, or full");
}

#[test]
fn the_ids_of_the_whole_dictionary_read_back_as_a_table() {
    let sandbox = Sandbox::new();
    let written = sandbox.run(&["-d", "--ids", "?"]).text();
    let again = sandbox.write("table", &written).run(&["--ids", "?", "table"]).says_nothing().text();
    let [written, again] = [&written, &again].map(|text| text.lines().collect::<BTreeSet<_>>());
    assert!(written.len() > 101_996);
    assert_eq!(written.symmetric_difference(&again).take(20).collect::<Vec<_>>(), [&""; 0]);
}

#[test]
fn filters_combine_with_any_pattern_on_every_route() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.txt", "1. 思, 想\r\nU+5FCD # endure\n");
    let cases: [(&[&str], &str); 7] = [
        (&["--reading=xiang3", "--meaning=Think", "⿱?心"], "想\n"),
        (&["--reading=おもう", "--set=joyo", "--strokes=9", "-p", "心"], "思\n"),
        (&["--set=mine.txt", "-Q", "contains 心"], "忍\n思\n想\n"),
        (&["--set=mine.txt", "--set=JOYO", "-v", "...目"], "忍\n思\n"),
        (&["--meaning=maritime sea", "--strokes=9", "--region=j", "?"], "海\n"),
        (&["--meaning=maritime", "--strokes=9", "海"], ""),
        (&["--meaning=ink", "想"], ""),
    ];
    for (options, heads) in cases {
        for route in [&["-d"][..], &["-d", "-I"]] {
            sandbox.run(&[route, &["--heads"], options].concat()).has_output(heads).says_nothing();
        }
    }
    sandbox.run(&["-U", "--count", "--set=jinmeiyo", "?"]).prints("863\n");
    sandbox
        .pipe("⿱?心\n...目\n", &["-d", "--batch", "--heads", "--set=mine.txt"])
        .prints("⿱?心\t忍 思 想\n...目\t想\n");
    sandbox.pipe("【思う】;\n【思惟】;\n【う】;\n⿰日月\n", &["--heads", "--set=joyo", "?"]).prints("思う\n");
}

#[test]
fn a_bad_filter_is_told_what_is_allowed() {
    let sandbox = Sandbox::new();
    sandbox.run(&["-d", "--set=jouyo", "?"]).fails("did you mean joyo?").says("gb2312, tgh, big5");
    for range in ["9-3", "0", "many", "3-", ""] {
        sandbox.run(&["-d", &format!("--strokes={range}"), "?"]).fails("such as 9-12");
    }
    sandbox.run(&["-d", "--meaning=", "?"]).fails("such as fish");
    sandbox.run(&["-d", "--reading=ni hao", "?"]).fails("one reading");
    sandbox.run(&["-d", "--meaning=fish"]).fails("use '?'");
    sandbox.run(&["-d", "--info", "--count", "?"]).fails("can't be used together");
    assert!(sandbox.run(&["--list-sets"]).text().starts_with("joyo\t2136\t"));
}

#[test]
fn top_counts_what_is_left_after_sorting_and_dropping_repeats() {
    let sandbox = Sandbox::new();
    sandbox.run(&["-d", "--heads", "--sort=common", "--top=1", "-p", "sun moon"]).prints("明\n");
    sandbox.pipe("【林】;\n【林】;\n【木】;\n【一】;\n", &["--heads", "--top=2", "?"]).prints("林\n木\n");
    sandbox.run(&["--heads", "--sort=strokes", "--top=2", "?", "a.eids", "b.eids"]).prints("早\n明\n");
    sandbox.run(&["--heads", "--sort=strokes", "--top=2", "-m1", "?", "a.eids", "b.eids"]).prints("明\n森\n");
    sandbox.pipe("?\n?\n", &["--batch", "--heads", "--top=1", "a.eids"]).prints("?\t明\n?\t明\n");
    let mut stream = sandbox.start(&["--heads", "--top=1", "?"]);
    stream.send("【明】⿰日月\n").expect("明");
    assert_eq!(stream.ends_by_itself(), 0);
}

#[test]
fn sorting_by_number_agrees_with_sorting_the_printed_results() {
    let sandbox = Sandbox::new();
    let text = large_dictionary();
    let backwards: String =
        text.lines().rev().chain(text.lines().step_by(9)).map(|line| format!("{line}\n")).collect();
    sandbox.write("x.eids", text).index("x.eids").write("y.eids", backwards).index("y.eids");
    for key in ["--sort=common", "--sort=strokes", "--sort=codepoint"] {
        for options in [
            ["-n", "x.eids"],
            ["-n", "y.eids"],
            ["-m300", "y.eids"],
            ["--info", "y.eids"],
            ["--top=7", "y.eids"],
        ] {
            let [indexed, scanned] = ["-s", "-I"]
                .map(|route| sandbox.run(&[&[key, route, "...心"], &options[..]].concat()).has_status(0));
            assert!(indexed.stdout == scanned.stdout, "{key} {options:?}");
        }
    }
}

#[test]
fn count_with_heads_counts_characters_and_not_forms() {
    let sandbox = Sandbox::new();
    sandbox.run(&["-d", "--count", "--heads", "?"]).prints("101996\n");
    sandbox.run(&["--heads", "--count", "?", "a.eids", "a.eids"]).prints("a.eids:2\na.eids:2\n");
    sandbox.run(&["--heads", "--count", "-o", "...木", "b.eids"]).prints("1\n");
    sandbox.pipe("?\n", &["--batch", "--heads", "--count", "a.eids", "a.eids", "b.eids"]).prints("?\t4\n");
}

#[test]
fn json_has_the_facts_that_are_known() {
    let sandbox = Sandbox::new();
    let record = |arguments: &[&str]| {
        serde_json::from_str::<Value>(sandbox.run(arguments).text().lines().next().unwrap()).unwrap()
    };
    for route in ["-s", "-I", "-o"] {
        let sea = record(&["-d", route, "--json", "--region=j", "海"]);
        assert_eq!(
            [&sea["ids"], &sea["strokes"], &sea["regions"]],
            [&json!("⿰氵毎"), &json!(9), &json!(["J"])]
        );
        assert_eq!(
            [&sea["readings"]["japanese"], &sea["readings"]["korean"]],
            [&json!(["カイ", "うみ"]), &json!(["해"])]
        );
        assert!(sea["meaning"] == "sea, ocean; maritime" && sea["sets"][0] == "joyo");
    }
    sandbox.write("t.txt", "明\t⿰日月[GJ]\t⿰日月[K]\n").write("w.eids", "【X-1】,a(b)");
    assert_eq!(record(&["--json", "?", "t.txt"])["regions"], json!(["G", "J", "K"]));
    assert_eq!(record(&["--json", "?", "w.eids"]).as_object().unwrap().len(), 6);
}

#[test]
fn uninstall_removes_only_what_install_made() {
    let sandbox = Sandbox::new().with_variable("IDSGREP_DICTDIR", "shelf");
    for name in ["--install=x", "--install=xy"] {
        sandbox.run(&[name, "a.eids"]).prints("");
    }
    sandbox.run(&["--uninstall=x"]).prints("");
    assert_eq!(
        ["x.eids", "x.bvec", "xy.eids"].map(|name| sandbox.path("shelf").join(name).exists()),
        [false, false, true]
    );
    sandbox.run(&["--uninstall=x"]).fails("is not installed");
    sandbox.run(&["--uninstall=../a"]).fails("plain word");
}

#[test]
fn each_line_of_ids_finds_its_own_character() {
    let sandbox = Sandbox::new();
    let listing = sandbox.run(&["-d", "--ids", "?"]).has_status(0).text();
    let is_beyond_eids = |line: &&str| line.contains(|c| c == '{' || c >= '\u{E0100}');
    let rows: Vec<_> =
        listing.lines().filter(is_beyond_eids).filter_map(|line| line.split_once('\t')).collect();
    let patterns: String = rows.iter().map(|(_, ids)| format!("{ids}\n")).collect();
    let answers = sandbox.pipe(patterns, &["-d", "--batch", "--heads"]).has_status(0).text();

    assert!(rows.len() > 2000 && answers.lines().count() == rows.len());
    for ((head, _), answer) in rows.iter().zip(answers.lines()) {
        assert!(answer.split_once('\t').unwrap().1.contains(head), "{head}: {answer}");
    }
}

#[test]
fn a_part_may_be_named_as_in_an_ids_unless_the_pattern_is_eids_as_it_stands() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", "【甲】⿰木<CDP-8B7C>;\n【乙】⿰<{19}>;<{20}>;\n【丙】{19}木日月\n");
    for (pattern, head) in
        [("⿰木&CDP-8B7C;", "甲"), ("...{19}", "乙"), ("⿰<{19}>;{20}", "乙"), ("{19}???", "丙")]
    {
        sandbox.run(&["--heads", pattern, "x.eids"]).prints(&format!("{head}\n"));
    }
    sandbox.run(&["⿰木{lcr}", "x.eids"]).fails("lacks 3 operands");
}

#[test]
fn a_variation_mark_before_an_opened_part_finds_its_character() {
    Sandbox::new().run(&["-d", "--ids=full", "𪛚"]).prints("𪛚\t〾⿱⺊一\n");
    assert!(Sandbox::new().run(&["-d", "--heads", "〾⿱⺊一"]).text().contains('𪛚'));
}

#[test]
fn a_record_and_a_card_have_the_variants_and_the_radical() {
    let sandbox = crate::outline_font::sandbox_with_font();
    let record = sandbox.run(&["-d", "--json", "-m1", "谢"]).text();
    assert!(record.contains(r#""variants":["謝""#) && record.contains(r#""radical":149"#), "{record}");
    let page = sandbox.run(&["-d", "--html", "-ffont.ttf", "-m1", "谢"]).text();
    assert!(
        page.contains(">言 149</dd>") && page.contains(r#"<dt>Variants</dt> <dd lang="zh">謝"#),
        "{page}"
    );
}

#[test]
fn a_radical_is_given_by_its_number_or_in_any_form() {
    let sandbox = Sandbox::new();
    let listed =
        |radical: &str| sandbox.run(&["-d", "--heads", &format!("--radical={radical}"), "|||||湖瑚胡院都谢"]);
    for (radical, expected) in [
        ("85", "湖\n"),
        ("水", "湖\n"),
        ("氵", "湖\n"),
        ("⽔", "湖\n"),
        ("water", "湖\n"),
        ("さんずい", "湖\n"),
        ("王", "瑚\n"),
        ("讠", "谢\n"),
        ("阝", "都\n院\n"),
    ] {
        listed(radical).prints(expected);
    }
    for radical in ["0", "215", "湖", "lake", ""] {
        listed(radical).fails("Kangxi radical");
    }
}
