//! `--html`.

use crate::outline_font::{font_of_bars, sandbox_with_font};
use crate::sandbox::{Outcome, Sandbox};

/// Every element that a page may have. None of them runs or fetches anything.
const ELEMENTS: [&str; 23] = [
    "html", "head", "meta", "title", "style", "body", "header", "h1", "h2", "main", "section", "ol", "li",
    "div", "svg", "path", "p", "span", "strong", "dl", "dt", "dd", "footer",
];

/// Checks that the output is one whole page, with each element closed in order, and returns its `main`.
#[track_caller]
fn main_of(outcome: Outcome) -> String {
    let page = outcome.text();
    let markup = page.strip_prefix("<!DOCTYPE html>\n").expect("the page has its top");
    let mut open = Vec::new();
    for tag in markup.split('<').skip(1).map(|rest| rest.split_once('>').unwrap().0) {
        let name = tag.split(' ').next().unwrap();
        match name.strip_prefix('/') {
            Some(closed) => assert_eq!(open.pop(), Some(closed)),
            None if name == "meta" || tag.ends_with('/') => {}
            None => open.push(name),
        }
        assert!(ELEMENTS.contains(&name.trim_start_matches('/')), "<{tag}>");
    }
    assert!(open.is_empty() && page.ends_with("</html>\n") && !page.contains("url("));
    page.split_once("<main>").unwrap().1.split_once("</main>").unwrap().0.to_owned()
}

fn html(sandbox: &Sandbox, arguments: &[&str]) -> Outcome {
    sandbox.run(&[&["--html", "-ffont.ttf"], arguments].concat())
}

fn cards(markup: &str) -> Vec<&str> {
    markup.split("class=\"card").skip(1).collect()
}

#[test]
fn a_card_has_the_picture_and_the_facts_and_says_if_it_is_built() {
    let main = main_of(html(&sandbox_with_font(), &["--like", "日木", "a.eids"]).has_status(0));
    let card_of = |code_point| cards(&main).into_iter().find(|card| card.contains(code_point)).unwrap();
    for fact in ["<path d=\"", ">明</span>", "⿰日月", "míng", "メイ", "bright", "has 月 for 木"] {
        assert!(card_of("U+660E").contains(fact), "{fact}: {main}");
    }
    assert!(!card_of("U+660E").contains("built") && card_of("U+6797").contains("<strong>built</strong>"));
}

#[test]
fn a_built_picture_names_its_donors() {
    let sandbox = Sandbox::new();
    let [tree, sun] =
        [[[50, 250, 950, 350], [450, 50, 550, 950]], [[200, 100, 800, 200], [200, 800, 800, 900]]];
    let halved = |bars: [[i16; 4]; 2], shift| {
        bars.map(|[left, top, right, bottom]| [left / 2 + shift, top, right / 2 + shift, bottom])
    };
    let forest = [halved(tree, 0), halved(tree, 500)].concat();
    let plain = [[50, 450, 950, 550]];
    let glyphs: [(char, &[[i16; 4]]); 7] = [
        ('一', &plain),
        ('人', &plain),
        ('心', &plain),
        ('日', &sun),
        ('木', &tree),
        ('林', &forest),
        ('水', &plain),
    ];
    sandbox.write("font.ttf", font_of_bars(&glyphs)).write("new.eids", "⿰木日\n");
    let main = main_of(html(&sandbox, &["?", "new.eids"]));
    assert!(main.contains("from parts of <span lang=\"zh\">林</span>"), "{main}");
}

#[test]
fn a_page_is_whole_when_nothing_is_found_or_something_fails() {
    let sandbox = sandbox_with_font();
    sandbox.write("none", "").write("new.csv", "Serial,IDS\nA1,⿱鼎龜\n");
    for search in [&["心"][..], &["-m0", "?"], &["--file=none"], &["-t", "⿱?心"], &["--duplicates=new.csv"]]
    {
        let main = main_of(html(&sandbox, &[search, &["a.eids"]].concat()).has_status(1));
        assert!(cards(&main).is_empty() && main.contains("Nothing was found"), "{search:?}");
    }
    assert_eq!(cards(&main_of(html(&sandbox, &["?", "absent.eids", "a.eids"]).has_status(2))).len(), 2);
    html(&sandbox, &["⿰日", "a.eids"]).fails("lacks 1 operand");

    sandbox.write("font.ttf", font_of_bars(&[('A', &[[0, 0, 500, 500]])])).write("two.eids", "A\n⿰木木\n");
    let main = main_of(html(&sandbox, &["?", "two.eids"]).has_status(2).says("Han characters"));
    assert!(cards(&main).len() == 1 && main.contains("Error: "), "{main}");
}

#[test]
fn text_from_users_stays_text() {
    let sandbox = sandbox_with_font();
    let odd = "<i>\"&";
    let escaped = "&lt;i&gt;&quot;&amp;";
    sandbox
        .write("odd.eids", format!("【{odd}】⿰日月\n"))
        .write("words", format!("明日 [あした] /{odd}/\n"));
    sandbox.write("new.tsv", format!("Serial\tIDS\nA{odd}\t⿰日月\nA2\t⿰日月\n"));
    for search in [&["?", "odd.eids"][..], &["?", "words"], &["--duplicates=new.tsv", "a.eids"]] {
        assert!(main_of(html(&sandbox, search)).contains(escaped), "{search:?}");
    }
    let labelled = sandbox.pipe("【明】⿰日月\n", &["--html", "-ffont.ttf", "-H", "--label", odd, "?"]);
    assert!(main_of(labelled).contains(escaped));
    assert!(main_of(sandbox.pipe(odd, &["--batch", "--html", "-ffont.ttf", "a.eids"])).contains(escaped));
}

#[test]
fn the_title_is_the_command_without_the_fonts_folder() {
    let sandbox = sandbox_with_font();
    let font = sandbox.path("font.ttf");
    let page = sandbox.run(&["--html", "--top", "1", "-f", font.to_str().unwrap(), "⿰日?", "a.eids"]).text();
    assert!(page.contains("<title>idsgrep --top=1 -f font.ttf '⿰日?' a.eids</title>"), "{page}");
}

#[test]
fn a_fonts_gaps_are_all_built_and_not_cut_to_ten() {
    let sandbox = sandbox_with_font();
    let gaps = ["-d", "--set=joyo", "--region=j", "&!#1⿰木?"];
    let count = sandbox.run(&[&["-ffont.ttf", "--count"], &gaps[..]].concat()).text();
    let main = main_of(html(&sandbox, &gaps).has_status(0).says_nothing());
    assert!(cards(&main).len() > 10 && cards(&main).iter().all(|card| card.contains("<strong>built")));
    assert!(main.contains(&format!(">{} results.<", count.trim())), "{count}");
}

#[test]
fn a_batch_is_one_page_with_a_section_for_each_line() {
    let sandbox = sandbox_with_font();
    let batch = |input, options: &[&str]| {
        sandbox.pipe(input, &[&["--batch", "--html", "-ffont.ttf", "a.eids"], options].concat())
    };
    let main = main_of(batch("明\n⿰\n心\n?\n", &[]).has_status(2));
    let counts: Vec<usize> = main.split("<section").skip(1).map(|section| cards(section).len()).collect();
    assert_eq!(counts, [1, 0, 0, 2]);
    assert!(main.contains("Error: "));
    assert_eq!(cards(&main_of(batch("日月\n木木\n", &["--like", "--top=1"]).has_status(0))).len(), 2);
    assert_eq!(main_of(batch("", &[]).has_status(1)).trim(), "");
}

#[test]
fn each_row_of_a_proposal_stands_beside_its_own_findings() {
    let sandbox = sandbox_with_font();
    sandbox.write("new.csv", "Serial,IDS\nA1,⿰日月\nA2,⿱鼎龜\nA3,⿰木木\nA4,⿰日月\n");
    let main = main_of(html(&sandbox, &["--duplicates=new.csv", "a.eids"]).has_status(0));
    let heads_in = |section: &str| -> Vec<String> {
        let after_tags = section.split("class=\"head\"").skip(1).map(|rest| rest.split_once('>').unwrap().1);
        after_tags.map(|rest| rest.split_once('<').unwrap().0.to_owned()).collect()
    };
    let sections: Vec<Vec<String>> = main.split("<section").skip(1).map(heads_in).collect();
    assert_eq!(sections, [&["A1", "明"][..], &["A3", "林"], &["A4", "明", "A1"]]);
    assert_eq!(main.matches("<svg").count(), 7);
}

#[test]
fn a_page_of_findings_says_which_rows_were_not_checked() {
    let sandbox = sandbox_with_font();
    sandbox.write("p.csv", "Serial,IDS\nA1,⿰木\nA2,⿰鼎龜\nA3,\nA4,⿰龜鼎\n");
    let page = main_of(sandbox.run(&["--duplicates=p.csv", "--html", "-ffont.ttf"]));
    assert!(page.contains("p.csv has bad rows") && page.contains("for lack of an IDS: A3."), "{page}");
}
