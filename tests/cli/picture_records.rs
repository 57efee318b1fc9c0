//! `--draw --json`.

use serde_json::{Value, json};

use crate::outline_font::{font_of_bars, sandbox_with_font};
use crate::sandbox::Sandbox;

fn records(sandbox: &Sandbox, arguments: &[&str]) -> Vec<Value> {
    let text = sandbox.run(&[&["--json"], arguments].concat()).has_status(0).says_nothing().text();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn drawn_records(sandbox: &Sandbox, arguments: &[&str]) -> Vec<Value> {
    records(sandbox, &[&["--draw", "-ffont.ttf"], arguments].concat())
}

#[test]
fn every_record_gains_a_picture_and_is_otherwise_as_it_was() {
    let sandbox = sandbox_with_font();
    sandbox.write("text", "林の明\n").write("words", "明日 [あした] /tomorrow/\n日 [ひ] /day/(P)/\n");
    for search in [
        &["-d", "⿰木?"][..],
        &["-d", "--sort=strokes", "--top=40", "-p", "木日"],
        &["--sort=common", "?", "b.eids", "words", "a.eids"],
        &["-o", "-Q", "木", "a.eids", "b.eids"],
        &["--like", "--top=12", "日月"],
        &["-t", "⿰??", "text"],
        &["-U", "-m3", "?"],
    ] {
        let mut drawn = drawn_records(&sandbox, search);
        for record in &mut drawn {
            let record = record.as_object_mut().unwrap();
            assert!(record.remove("picture").unwrap()["svg"].as_str().unwrap().starts_with("<svg"));
            record.remove("pictures");
        }
        assert!(drawn == records(&sandbox, search), "{search:?}");
    }
}

#[test]
fn a_picture_says_whether_it_is_built_and_from_which_font() {
    let [bright, forest] = &drawn_records(&sandbox_with_font(), &["?", "a.eids"])[..] else { panic!() };
    assert_eq!([&bright["picture"]["built"], &forest["picture"]["built"]], [false, true]);
    assert_eq!([&bright["picture"]["font"], &bright["picture"]["donors"]], [&json!("font.ttf"), &json!([])]);
}

#[test]
fn a_head_that_is_only_a_key_is_not_drawn_for_its_entry() {
    let sandbox = sandbox_with_font();
    sandbox.write("digits.ttf", font_of_bars(&[('7', &[[0, 0, 500, 500]])]));
    sandbox.write("rows.eids", "【7】⿰木木\n⿰木木\n【7】;\n");
    let [keyed, bare, digit] = &drawn_records(&sandbox, &["-fdigits.ttf", "?", "rows.eids"])[..] else {
        panic!()
    };
    assert_eq!(keyed["picture"], bare["picture"]);
    assert_eq!(digit["picture"]["font"], "digits.ttf");
}

#[test]
fn a_word_has_a_picture_of_each_character() {
    let sandbox = sandbox_with_font();
    sandbox.write("words", "明林 [めいりん] /a name/\n");
    let word = &drawn_records(&sandbox, &["?", "words"])[0];
    assert_eq!([&word["pictures"][0]["built"], &word["pictures"][1]["built"]], [false, true]);
    assert_eq!(word["picture"], word["pictures"][0]);
}

#[test]
fn a_batch_and_a_stream_are_answered_before_more_is_read() {
    let sandbox = sandbox_with_font();
    for (arguments, input) in [(&["--batch", "a.eids"][..], "明\n"), (&["?"], "【明】⿰日月\n")] {
        let arguments = [&["--draw", "--json", "-ffont.ttf"], arguments].concat();
        let expected = sandbox.pipe(input, &arguments).text();
        assert!(expected.contains("\"picture\":"));
        let mut conversation = sandbox.start(&arguments);
        conversation.send(input).expect(expected.trim_end());
        assert_eq!(conversation.close(), 0);
    }
}

#[test]
fn a_finding_has_the_picture_of_its_own_row() {
    let sandbox = sandbox_with_font();
    sandbox
        .write("new.csv", "Serial,IDS\nA1,⿰日月\nA2,⿱鼎龜\nA3,⿰木木\n")
        .write("rows.eids", "⿰日月\n⿰木木\n");
    let pictures = |arguments: &[&str], key: &str| -> Vec<Value> {
        drawn_records(&sandbox, arguments).iter().map(|record| record[key].clone()).collect()
    };
    assert_eq!(
        pictures(&["--duplicates=new.csv", "a.eids"], "row_picture"),
        pictures(&["?", "rows.eids"], "picture")
    );
}

#[test]
fn a_row_is_drawn_from_its_ids_unless_a_font_has_its_private_character() {
    let sandbox = sandbox_with_font();
    sandbox.write("own.ttf", font_of_bars(&[('\u{E000}', &[[0, 0, 500, 500]])]));
    sandbox.write("new.csv", "Character,IDS\n明,⿰木木\n\u{E000},⿰日月\n");
    let [named, private] = &drawn_records(&sandbox, &["-fown.ttf", "--duplicates=new.csv", "a.eids"])[..]
    else {
        panic!()
    };
    assert_eq!(named["row_picture"]["built"], true);
    assert_eq!(private["row_picture"]["font"], "own.ttf");
}

#[test]
fn a_picture_from_single_strokes_or_a_guess_at_a_crossing_is_marked_as_rough() {
    let sandbox = sandbox_with_font();
    for (entry, is_rough) in
        [("【明】⿰日月", false), ("【林】⿰木木", false), ("【A】⿻日十", true), ("【B】⿰木⿱丶日", true)]
    {
        sandbox.write("x.eids", entry);
        let shown =
            |options: &[&str]| sandbox.run(&[options, &["-ffont.ttf", "?", "x.eids"]].concat()).text();
        assert!(shown(&["--draw", "--json"]).contains(&format!("\"rough\":{is_rough}")), "{entry}");
        assert_eq!(shown(&["--draw"]).contains(" rough"), is_rough, "{entry}");
        assert_eq!(shown(&["--html"]).contains("<strong>rough</strong>"), is_rough, "{entry}");
    }
}
