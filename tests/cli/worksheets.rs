//! `--worksheet` asks the editor about what is left, and `--replacements` takes the answers.

use crate::proposals::workbook;
use crate::sandbox::{Outcome, Sandbox};

const BOOK: &str = "甲⿻日丨乙※［＃「鼎＋龜」、1-2］丙\n※［＃「鼎＋龜」、34-5］&KR0001;[金*本]\u{E123}\n";

fn mend_with(sheet: impl AsRef<[u8]>, text: &str) -> Outcome {
    Sandbox::new().write("sheet", sheet).pipe(text, &["--resolve=all", "--replacements=sheet"])
}

fn worksheet(text: &str) -> Vec<Vec<String>> {
    let outcome = Sandbox::new().pipe(text, &["--resolve=all", "--worksheet"]).has_status(1);
    outcome.text().lines().map(|row| row.split('\t').map(String::from).collect()).collect()
}

#[test]
fn a_worksheet_that_is_filled_in_leaves_nothing() {
    let mut rows = worksheet(BOOK);
    assert_eq!(rows[0][..3], ["description", "replacement", "count"]);
    assert_eq!(rows[1][..4], ["※［＃「鼎＋龜」］", "", "2", "(standard input):1:6"]);
    assert!(rows[2][5].contains("申 U+7533"), "{rows:?}");

    for (row, answer) in rows[1..].iter_mut().zip(["一", "申 U+7533", "U+4E09", "⿰氵胡"]) {
        row[1] = answer.into();
    }
    let sheet: String = rows.iter().map(|row| row.join("\t") + "\r\n").collect();
    mend_with(sheet, BOOK).prints("甲申乙一丙\n一三鉢湖\n");
}

#[test]
fn a_note_whose_place_is_unclear_has_a_row_of_its_own() {
    let text = "一日※※［＃「※」は2字とも「二の字点」、1-2］\n※と※の［＃「※」は「鼎＋龜」、3-4］";
    let rows = worksheet(text);
    mend_with(format!("{}\t〻〻\n{}\t。\n", rows[1][0], rows[2][0]), text).prints("一日〻〻\n※と※の。");
    mend_with("※［＃「鼎＋龜」］\t一\n", text).has_output(text).has_status(1);
}

#[test]
fn a_sheet_may_be_saved_in_any_format() {
    let rows = ["description|replacement", "[金*本]|缽", "⿻日丨|"];
    let sheets = [
        rows.join("\n").replace('|', "\t").into_bytes(),
        format!("\u{FEFF}{}", rows.join("\r\n").replace('|', ",")).into_bytes(),
        rows[1..].join("\n").replace('|', ";").into_bytes(),
        workbook(&[(r#"name="left""#, &rows)]),
    ];
    for sheet in sheets {
        mend_with(sheet, "[金*本]⿻日丨").has_output("缽⿻日丨").has_status(1);
    }
}

#[test]
fn what_a_spreadsheet_would_run_stays_text_and_still_matches() {
    let header = r#"<TEI><teiHeader><char xml:id="a"><charProp><localName>composition</localName>
        <value>=1+鼎</value></charProp></char></teiHeader>"#;
    let text = format!("{header}\n<p>@SUM<g ref=\"#a\"/></p></TEI>");
    let row = &worksheet(&text)[1];
    assert_eq!([&row[0], &row[4]], ["'=1+鼎", "'@SUM〓"]);

    for key in ["'=1+鼎", "=1+鼎"] {
        let mended = format!("{header}\n<p>@SUM<g ref=\"#a\">&lt;</g></p></TEI>");
        mend_with(format!("{key}\t<\n"), &text).prints(&mended);
    }
}

#[test]
fn a_faulty_sheet_is_refused_with_its_place() {
    mend_with("⿻日丨\t由\n⿻日丨\t甲\n", "").fails("sheet:2: ⿻日丨 is to be 甲, but sheet:1 has 由");
    mend_with("⿻日丨\t??\n", "").fails("sheet:1: the replacement is ??");
    mend_with("⿻日丨 由\n", "").fails("expected two columns");
    mend_with("&A1;\t&A2;\n&A2;\t&A1;\n", "&A1;").has_output("&A1;").has_status(1).says("in a circle");
}

#[test]
fn a_loose_search_reads_through_the_replacements() {
    let sandbox = Sandbox::new();
    sandbox.write("sheet", "&KR0001;\t湖\n");
    sandbox.pipe("西&KR0001;畔\n", &["-t", "--loose", "-o", "西湖"]).has_status(1);
    sandbox
        .pipe("西&KR0001;畔\n", &["-t", "--loose", "--replacements=sheet", "-o", "西湖"])
        .prints("西&KR0001;\n");
}

#[test]
fn the_page_draws_each_description_beside_its_candidates() {
    let page = Sandbox::new().pipe("<b>⿻日丨", &["--resolve", "--worksheet", "--html"]).has_status(1).text();
    for expected in ["<svg", "U+7533", "several characters fit"] {
        assert!(page.contains(expected), "the page lacks {expected}");
    }
}

#[test]
fn a_candidate_that_was_copied_wrongly_is_refused() {
    mend_with("⿻日丨\t申U+7533\n", "⿻日丨\n").prints("申\n");
    for cell in ["申 U+7532", "申 U+753", "由 U+7531  甲 U+7532"] {
        mend_with(format!("⿻日丨\t{cell}\n"), "⿻日丨\n").fails("sheet:1: ");
    }
}

#[test]
fn a_new_worksheet_replaces_none_that_is_filled_in() {
    let sandbox = Sandbox::new();
    let write_to = |name: &str| sandbox.pipe(BOOK, &["--resolve", "--worksheet", "--output", name]);
    write_to("left.tsv").has_status(1);
    write_to("left.tsv").has_status(1);

    let filled_in = sandbox.read("left.tsv").replacen("\t\t", "\t申\t", 1);
    sandbox.write("left.tsv", &filled_in);
    write_to("left.tsv").fails("would be lost");
    assert_eq!(sandbox.read("left.tsv"), filled_in);
    write_to("left.xlsx").fails(".tsv");
}

#[test]
fn the_name_of_an_image_matches_its_escaped_address() {
    mend_with("外 1\t申\n", "<img src=\"g/%E5%A4%96%201.png\"/>\n").prints("申\n");
}
