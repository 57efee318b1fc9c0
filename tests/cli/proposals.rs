//! `--duplicates` on proposals as people write them, and the CSV and .xlsx files that they come in.

use crate::sandbox::{Outcome, Sandbox};

/// A form that no encoded character is near.
const NEW: &str = "⿰鼎⿱龜鹵";

fn check(proposal: impl AsRef<[u8]>) -> Outcome {
    Sandbox::new().write("p.csv", proposal).run(&["--duplicates=p.csv", "--top=1"])
}

/// The row, the verdict and the other's name in each finding.
fn findings_of(outcome: &Outcome) -> Vec<String> {
    outcome.text().lines().map(|line| line.split('\t').take(3).collect::<Vec<_>>().join(" ")).collect()
}

#[track_caller]
fn finds(proposal: &str, expected: &[&str]) {
    assert_eq!(findings_of(&check(proposal).says_nothing()), expected, "{proposal}");
}

#[track_caller]
fn imports(table: impl AsRef<[u8]>, expected: &str) {
    Sandbox::new().write("t", &table).run(&["--import", "t"]).prints(expected);
    Sandbox::new().pipe(table, &["?"]).prints(expected);
}

#[test]
fn a_column_of_characters_does_not_displace_the_keys() {
    for header in
        ["Serial,IDS,Variant of\n", "番号,IDS,正字\n", "Nr,IDS,Zeichen\n", "Kennung,Aufbau,Zeichen\n", ""]
    {
        finds(&format!("{header}A1,{NEW},湖\nA2,{NEW},湖\n"), &["A2 same A1"]);
    }
    finds(&format!("正字,Character,IDS,No.\n湖,海,{NEW},1\n想,河,{NEW},2\n"), &["2 same 1"]);
    imports("Serial,Variant of,IDS\nA1,湖,⿰日月\nA2,想,⿰木木\n", "【A1】⿰日月\n【A2】⿰木木\n");
}

#[test]
fn a_dictionary_as_a_proposal_keeps_its_characters_as_names() {
    finds("1,朙,⿰日月\n2,惒,⿱相心\n", &["朙 same 明", "惒 same 想"]);
    finds("1\tU+6719\t朙\t⿰日月\n", &["朙 same 明"]);
}

#[test]
fn rows_with_one_name_or_none_are_still_compared() {
    finds(&format!("Serial,IDS\nA1,{NEW}\nA1,{NEW}\n"), &["A1 same A1"]);
    finds(&format!("正字,IDS\n湖,{NEW}\n湖,{NEW}\n"), &["line 3 same line 2"]);
    finds(&format!("IDS,Serial\n{NEW},A1\n{NEW},\n{NEW}\n"), &["line 3 same A1", "line 4 same A1"]);
    finds("IDS\n⿰日月\n", &["line 2 same 明"]);
}

#[test]
fn an_empty_column_of_characters_spoils_no_row() {
    finds(
        "Serial,Character,IDS\nA1,,⿰日月\nA2,(image),⿱相心\nA3,杏,\n",
        &["A1 same 明", "A2 same 想", "A3 same 杏"],
    );
    finds("Character,IDS\n,⿰日月\n〓,⿱相心\n", &["line 2 same 明", "line 3 same 想"]);
    imports("Kennung,Character,IDS\nA1,,⿰日月\nA2,,⿰木木\n", "【A1】⿰日月\n【A2】⿰木木\n");
    imports("Serial,Character,IDS\nA1,明,⿰日月\nA2,□,⿰木木\n", "【明】⿰日月\n【A2】⿰木木\n");
}

#[test]
fn a_last_column_of_serials_is_not_passed_over() {
    for first in ["Source", "Radical no.", "Radical", "Sequence"] {
        let table = format!("{first},IDS,Serial\n72,⿰日月,A1\n75,⿰木木,A2\n");
        finds(&table, &["A1 same 明", "A2 same 林"]);
        imports(table, "【A1】⿰日月\n【A2】⿰木木\n");
    }
    finds("Radical,IDS,Sequence number\n日,⿰日月,1\n心,⿱相心,2\n", &["1 same 明", "2 same 想"]);
}

#[test]
fn a_key_may_start_with_a_hash() {
    finds("#,IDS\n#1,⿰日月\n# a comment, ⿰木木\nA2,⿱相心\n", &["#1 same 明", "A2 same 想"]);
    finds("IDS,Serial\n⿰日月,#1\n", &["#1 same 明"]);
    finds("Glyph,Serial,IDS\n#VALUE!,A1,⿰日月\n", &["A1 same 明"]);
    imports("#A1,⿰日月\n#A2,⿰木木\n", "【#A1】⿰日月\n【#A2】⿰木木\n");
}

#[test]
fn a_row_that_is_commented_out_stays_so_with_a_warning() {
    let table = "Serial,IDS\n1,⿰日月\n#2,⿰木木\n";
    assert_eq!(findings_of(&check(table).says("p.csv:3: '#2' starts a comment")), ["1 same 明"]);
    imports(table, "【1】⿰日月\n");
}

#[test]
fn a_cell_may_hold_any_description() {
    let descriptions = [
        "[泳-永+胡]",
        "※［＃「さんずい＋胡」、第3水準1-2-3］",
        "氵古月",
        "⿰sanzui 胡",
        "⿰U+6C35胡",
        "⿰氵[古*月]",
    ];
    for description in descriptions {
        for header in ["Serial,IDS\n", "Kennung,字形\n", ""] {
            finds(&format!("{header}A1,{description}\nA2,{description}\n"), &["A1 same 湖", "A2 same 湖"]);
        }
    }
    finds("[木*土]\n[木/口]\n", &["line 1 same 杜", "line 2 same 杏"]);
    assert!(check("Serial,IDS\nA1,⿰イ木\n").text().contains("\t休\t"));
}

#[test]
fn a_described_row_is_compared_with_the_other_rows() {
    finds(&format!("Serial,IDS\nA1,[鼎*(龜/鹵)]\nA2,{NEW}\n"), &["A2 same A1"]);
    check("Serial,IDS\nA1,[(想-心+龜)*鼎]\nA2,⿰⿱相龜鼎\n").prints("A2\tsame\tA1\t\t⿰⿱相龜鼎\tsame\n");
    let vague = check("Serial,IDS\nA1,gui ding lu long feng\nA2,gui ding lu long feng\n");
    assert_eq!(findings_of(&vague), ["A2 near A1"]);
}

#[test]
fn a_bad_description_is_reported_with_its_line() {
    for header in ["Serial,IDS\n", "\n"] {
        let outcome =
            check(format!("{header}A1,[木*土\nA2,[木/口]\n")).says("p.csv:2: bad description '[木*土'");
        assert_eq!(findings_of(&outcome), ["A2 same 杏"]);
    }
}

#[test]
fn what_was_not_checked_gets_a_warning() {
    for empty in ["", "Serial,IDS\n", "Serial,IDS\n,\n# none yet\n"] {
        check(empty).says("warning: p.csv: it has no rows").has_status(1);
    }
    check("Serial,IDS\nA1,⿰日月\nA2,\n").says("A2 has no IDS").has_status(0);
}

#[test]
fn words_that_stand_for_no_ids_are_not_taken_for_parts() {
    for cell in ["n/a", "None", "(see image)", "same as above", "同上", "不明"] {
        check(format!("No.,IDS\nA1,{NEW}\nA2,{cell}\n")).has_output("").says("the row named A2 has no IDS");
    }
}

#[test]
fn a_key_is_given_no_code_point_and_is_no_ids() {
    check(format!("No.,IDS\n1,{NEW}\n2,{NEW}\n")).prints(&format!("2\tsame\t1\t\t{NEW}\tsame\n"));
    let output =
        Sandbox::new().write("p.csv", "No.,IDS\nA1,木+寸\nA2,⿰木寸\n").run(&["--duplicates=p.csv"]).text();
    assert!(output.contains("A2\tnear\tA1\t\t\t"), "{output}");
}

#[test]
fn a_key_that_a_spreadsheet_would_run_is_escaped() {
    for key in ["=1+1", "+1", "-1+1", "@SUM(1)", "＝1"] {
        finds(&format!("Serial,IDS\n{key},{NEW}\nA=2,{NEW}\n"), &[&format!("A=2 same \\{key}")]);
        finds(&format!("Serial,IDS\n{key},⿰日月\n"), &[&format!("\\{key} same 明")]);
    }
    let json = Sandbox::new().pipe("Serial,IDS\n=1+1,⿰日月\n", &["--duplicates=-", "--json"]).text();
    assert!(json.contains(r#""row":"=1+1""#), "{json}");
}

#[test]
fn a_quoted_cell_may_have_line_breaks() {
    let table = "\"Serial\nnumber\",Note,IDS\nA1,\"p. 12\n\n【注】\n# x\nB9,y,⿰木木\",⿰日月\nA2,,\"⿱木口(G)\n⿱口木(T)\"\n";
    for line_end in ["\n", "\r\n", "\r"] {
        let saved = table.replace('\n', line_end);
        imports(&saved, "【A1】⿰日月\n【A2】⿱木口\n【A2】⿱口木\n");
        Sandbox::new().pipe(saved, &["-n", "⿱木口"]).prints(":8:【A2】⿱木口\n");
    }
    imports("A1,\"a\nb\nc\nd\",⿰日月\n", "【A1】⿰日月\n");
}

#[test]
fn a_doubled_quote_is_one_and_a_stray_quote_swallows_no_row() {
    imports("Serial,Note,IDS\n\"A\"\"1\",\"\"\"a\"\",\n\"\"b\"\"\",⿰日月\n", "【A\"1】⿰日月\n");
    for notes in [["\"open", "\"a\""], ["\"", "\""], ["5\" wide", "6\""]] {
        imports(format!("明,⿰日月,{}\n林,⿰木木,{}\n", notes[0], notes[1]), "【明】⿰日月\n【林】⿰木木\n");
    }
}

#[test]
fn a_file_has_one_separator() {
    let notes =
        [(',', "a\tb; c，d"), (';', "a, b\tc"), ('\t', "a, b; c"), (';', "R&D"), (',', "U+660E is like it")];
    for (separator, note) in notes {
        let table = format!("Note|Serial|IDS\n{note}|A1|⿰日月\nok|A2|⿰木木\n");
        imports(table.replace('|', &separator.to_string()), "【A1】⿰日月\n【A2】⿰木木\n");
    }
    imports("A1,a\tb,⿰日月\n", "【A1】⿰日月\n");
    imports("明\t⿰日月\n林,⿰木木\n", "【明】⿰日月\n【林】⿰木木\n");
}

#[test]
fn a_title_in_brackets_does_not_hide_a_header() {
    finds("【提案】\nSerial,IDS\nA1,⿰日月\n", &["A1 same 明"]);
}

#[test]
fn a_description_that_leaves_the_layout_open_is_compared_with_later_rows() {
    finds("Serial,IDS\nA1,[門@(龜*鼎)]\nA2,⿵門⿰龜鼎\n", &["A1 same A2"]);
    finds(&format!("Serial,IDS\nA1,鼎龜鹵\nA2,{NEW}\n"), &["A1 same A2"]);
}

#[test]
fn a_slash_between_whole_forms_is_not_taken_for_above() {
    check("Serial,IDS\nA1,⿰木目/⿰日月\nA2,⿰木木\n").says("p.csv:2: bad IDS");
}

#[test]
fn a_first_column_of_names_is_preferred_to_variants() {
    finds(&format!("Name,IDS,Variant\nfoo,{NEW},湖\nbar,{NEW},湖\n"), &["bar same foo"]);
}

#[test]
fn a_row_of_dashes_is_no_character() {
    imports("character,IDS,strokes\n,,-\n---,---,---\n明,⿰日月,8\n", "【明】⿰日月\n");
}

/// A zip archive whose files are stored as they are.
fn zip(files: &[(String, String)]) -> Vec<u8> {
    let mut archive = Vec::new();
    let mut directory = Vec::new();
    for (name, content) in files {
        let mut crc = flate2::Crc::new();
        crc.update(content.as_bytes());
        let size = (content.len() as u32).to_le_bytes();
        // These are the version, the flags, the method, the time and the date.
        let start: &[u8] = &[20, 0, 0, 0, 0, 0, 0, 0, 0x21, 0];
        let header =
            [start, &crc.sum().to_le_bytes(), &size, &size, &(name.len() as u32).to_le_bytes()].concat();

        let offset = (archive.len() as u32).to_le_bytes();
        directory.extend([b"PK\x01\x02\x14\0", &header[..], &[0; 10], &offset, name.as_bytes()].concat());
        archive.extend([b"PK\x03\x04", &header[..], name.as_bytes(), content.as_bytes()].concat());
    }
    let count = (files.len() as u16).to_le_bytes();
    let size = (directory.len() as u32).to_le_bytes();
    let offset = (archive.len() as u32).to_le_bytes();
    [&archive[..], &directory, b"PK\x05\x06\0\0\0\0", &count, &count, &size, &offset, &[0, 0]].concat()
}

/// Each sheet is its attributes and its rows, with `|` between cells. A number is shown with five digits,
/// and after `GKJ-` if it has a plus. A formula has no saved value.
pub fn workbook(sheets: &[(&str, &[&str])]) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut files = Vec::new();
    let mut list = String::new();
    let mut links = String::new();

    for (number, (attributes, rows)) in (1..).zip(sheets) {
        list += &format!(r#"<sheet {attributes} sheetId="{number}" r:id="r{number}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{number}" Type="{TYPES}/worksheet" Target="worksheets/{number}.xml"/>"#
        );
        let rows: String = (1..).zip(*rows).map(|(row, cells)| row_xml(row, cells)).collect();
        let xml = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        files.push((format!("xl/worksheets/{number}.xml"), xml));
    }

    let root = format!(r#"<Relationship Id="r" Type="{TYPES}/officeDocument" Target="xl/workbook.xml"/>"#);
    let styles = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/>
        <numFmt numFmtId="165" formatCode="&quot;GKJ&quot;\-00000"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>"#;
    files.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{TYPES}"><sheets>{list}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    zip(&files)
}

fn row_xml(row: usize, cells: &str) -> String {
    let mut xml = String::new();
    for (column, text) in ('B'..).zip(cells.split('|')).filter(|(_, text)| !text.is_empty()) {
        xml += &match text.parse::<u32>() {
            Ok(number) if text.starts_with('+') => {
                format!(r#"<c r="{column}{row}" s="2"><v>{number}</v></c>"#)
            }
            Err(_) if text.starts_with('=') => {
                format!(r#"<c r="{column}{row}"><f>{}</f><v/></c>"#, &text[1..])
            }
            Ok(number) => format!(r#"<c r="{column}{row}" s="1"><v>{number}</v></c>"#),
            Err(_) => format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{text}</t></is></c>"#),
        };
    }
    format!(r#"<row r="{row}">{xml}</row>"#)
}

#[test]
fn a_workbook_is_read_with_the_rows_and_numbers_that_it_shows() {
    let rows = ["Working set", "", "SN|Note|IDS", "1|a,\n\"b\"|⿰日月", "2||⿰木木"];
    let saved = workbook(&[(r#"name="Set""#, &rows)]);
    imports(&saved, "【00001】⿰日月\n【00002】⿰木木\n");
    Sandbox::new().pipe(&saved, &["-n", "⿰木木"]).prints(":5:【00002】⿰木木\n");
    assert_eq!(findings_of(&check(saved).says_nothing()), ["00001 same 明", "00002 same 林"]);
}

#[test]
fn the_text_of_a_numbers_format_is_kept() {
    imports(workbook(&[(r#"name="Set""#, &["SN|IDS", "+12|⿰日月"])]), "【GKJ-00012】⿰日月\n");
}

#[test]
fn a_formula_with_no_saved_value_gets_a_warning() {
    let saved = workbook(&[(r#"name="Set""#, &["SN|IDS", "1|⿰日月", "2|=C2"])]);
    check(saved).says("p.csv:3: a formula has no saved value");
}

#[test]
fn every_visible_sheet_with_forms_is_read() {
    let saved = workbook(&[
        (r#"name="Read me""#, &["How to fill this in|Ask us"]),
        (r#"name="G""#, &["Serial|IDS", "G1|⿰鼎⿱龜鹵"]),
        (r#"name="T""#, &["IDS|Serial", "[鼎*(龜/鹵)]|T1", "⿰木|T2"]),
        (r#"name="Old" state="hidden""#, &["Serial|IDS", "X1|⿰日月"]),
    ]);
    let outcome = check(saved).says("p.csv[T]:3: bad IDS").says("p.csv[Old]: this sheet is hidden");
    assert_eq!(findings_of(&outcome), ["T1 same G1"]);
}

#[test]
fn a_finding_names_its_sheets_if_there_are_several() {
    let sandbox = Sandbox::new();
    let rows = ["Serial|IDS", "A1|⿰鼎⿱龜鹵"];
    sandbox.write("p.xlsx", workbook(&[(r#"name="China""#, &rows), (r#"name="Japan""#, &rows)]));
    sandbox.run(&["--duplicates=p.xlsx"]).prints("A1\tsame\tA1\t\t⿰鼎⿱龜鹵\tsame\tJapan\tChina\n");
    let record = sandbox.run(&["--duplicates=p.xlsx", "--json"]).text();
    assert!(record.contains(r#""sheet":"China""#) && record.contains(r#""row_sheet":"Japan""#), "{record}");
}

#[test]
fn a_workbook_that_cannot_be_read_is_refused_with_its_cause() {
    let saved = workbook(&[(r#"name="A""#, &["Name|Age"]), (r#"name="B""#, &["Total|3"])]);
    check(&saved).fails("none of its columns has IDSes");
    check(&saved[..saved.len() / 2]).fails("damaged or cut short");
    check(zip(&[("ids.txt".into(), "明\t⿰日月\n".into())])).fails("unpack it");
}

#[test]
fn a_cell_whose_operator_became_a_question_mark_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", "Serial,IDS\nA1,?氵胡\nA2,?木土\n");
    sandbox.run(&["--duplicates=p.csv"]).says("p.csv:2").says("save the file as UTF-8");
}

#[test]
fn each_of_many_rows_that_share_an_ids_is_reported_with_the_first() {
    let rows: String = (1..=600).map(|number| format!("A{number},⿰鼎⿱龜鹵\n")).collect();
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", format!("Serial,IDS\n{rows}B1,⿰鬲⿱鹿鼠\nB2,⿰鬲⿱鹿鼠\n"));
    let findings = findings_of(&sandbox.run(&["--duplicates=p.csv", "--top=1"]));
    let mut expected: Vec<String> = (2..=600).map(|number| format!("A{number} same A1")).collect();
    expected.push("B2 same B1".into());
    assert_eq!(findings, expected);
}
