//! KanjiVG's own rules, and XML's.

use crate::sandbox::Sandbox;

fn drawing(code: &str, element: &str, parts: [(&str, &str); 2]) -> String {
    let parts = parts.map(|(element, position)| {
        format!(r#"<g kvg:element="{element}" kvg:position="{position}"><path/></g>"#)
    });
    format!(
        r#"<svg xmlns:kvg="http://kanjivg.tagaini.net"><g id="kvg:{code}" kvg:element="{element}">{}</g></svg>"#,
        parts.concat()
    )
}

fn grove() -> String {
    drawing("0675c", "杜", [("木", "left"), ("土", "right")])
}

#[test]
fn the_id_names_the_character() {
    let svg = grove().replace('杜', "社");
    Sandbox::new().pipe(&svg, &["?"]).has_output("【杜】⿰木土\n").says("社").has_status(0);
    Sandbox::new().pipe(&svg, &["--check"]).says("warning").has_status(0);
}

#[test]
fn an_enclosure_goes_by_its_outer_element() {
    for (code, parts, entry) in [
        ("051f6", [("乂", "⿶2"), ("凵", "⿶1")], "【凶】⿶凵乂\n"),
        ("053cb", [("𠂇", "kamae"), ("又", "kamaec")], "【友】⿸𠂇又\n"),
        ("053ef", [("丁", "kamae"), ("口", "kamaec")], "【可】⿹丁口\n"),
        ("056de", [("囗", "kamae"), ("口", "kamaec")], "【回】⿴囗口\n"),
    ] {
        Sandbox::new().pipe(drawing(code, "", parts), &["?"]).prints(entry);
    }
}

#[test]
fn prefixes_and_entities_are_valid_xml() {
    let prefixed =
        grove().replace("<g", "<n:g").replace("</g", "</n:g").replace("svg", "n:svg").replace(" kvg:", " m:");
    let with_entities = format!(
        "<!DOCTYPE svg [<!ENTITY a '&#x6728;'>\n<!ENTITY tree \"&a;\">]>{}",
        grove().replace('木', "&tree;")
    );
    for svg in [prefixed, with_entities] {
        Sandbox::new().pipe(svg, &["?"]).prints("【杜】⿰木土\n");
    }
    let endless = format!("<!DOCTYPE svg [<!ENTITY a '&a;&a;'>]>{}", grove().replace('木', "&a;"));
    Sandbox::new().pipe(endless, &["?"]).fails("entities");
}

#[test]
fn r_reads_a_folder_of_drawings_and_says_if_it_finds_nothing_to_read() {
    let sandbox = Sandbox::new();
    sandbox.write("k/kanji/0675c.svg", grove()).write("empty/notes.txt", "");
    sandbox.run(&["-r", "--heads", "⿰木土", "k"]).prints("杜\n");
    sandbox.run(&["-r", "?", "empty"]).says("no *.eids").has_status(1);
}
