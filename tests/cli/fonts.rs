//! `-f`, with fonts that are only a character map.

use crate::sandbox::Sandbox;

pub fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

pub fn longs(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// One face that starts at `offset` in its file.
fn face(offset: u32, (platform, encoding): (u16, u16), subtable: &[u8]) -> Vec<u8> {
    let cmap = [&words(&[0, 1, platform, encoding, 0, 12]), subtable].concat();
    [words(&[1, 0, 1, 16, 0, 0]), b"cmap".to_vec(), longs(&[0, offset + 28, cmap.len() as u32]), cmap]
        .concat()
}

/// Each group is a first and last character, and a glyph.
pub fn groups(format: u16, groups: &[[u32; 3]]) -> Vec<u8> {
    [words(&[format, 0]), longs(&[0, 0, groups.len() as u32]), longs(groups.as_flattened())].concat()
}

pub fn font_of(characters: &str) -> Vec<u8> {
    face(0, (3, 10), &groups(12, &characters.chars().map(|c| [c as u32, c as u32, 1]).collect::<Vec<_>>()))
}

fn coverage(font: Vec<u8>) -> String {
    Sandbox::new()
        .write("font", font)
        .run(&["-U", "--heads", "-f", "font", "#1"])
        .has_status(0)
        .text()
        .replace('\n', "")
}

#[test]
fn each_format_is_read_and_the_missing_glyph_covers_nothing() {
    let mut bytes = [words(&[0, 262, 0]), vec![0; 256]].concat();
    (bytes[6 + 0x41], bytes[6 + 0x80]) = (1, 2);
    assert_eq!(coverage(face(0, (1, 0), &bytes)), "AÄ");

    let mut keys = [0; 256];
    keys[0x93] = 8;
    let double_bytes =
        [words(&[2, 0, 0]), words(&keys), words(&[0x41, 2, 0, 10, 0xFA, 1, 0, 6, 0, 1, 2])].concat();
    assert_eq!(coverage(face(0, (3, 2), &double_bytes)), "B日");

    // A to C by a delta that takes A to glyph 0; 一 and 丁 by an array, with glyphs 40,000 and 0.
    let segments = [
        4, 0, 0, 6, 0, 0, 0, 0x43, 0x4E01, 0xFFFF, 0, 0x41, 0x4E00, 0xFFFF, 0xFFBF, 0, 1, 0, 4, 0, 40_000, 0,
    ];
    assert_eq!(coverage(face(0, (3, 1), &words(&segments))), "BC一");
    assert_eq!(coverage(face(0, (0, 3), &words(&[6, 0, 0, 0x41, 3, 1, 0, 2]))), "AC");

    let ranges = [[0x41, 0x42, 0], [0x2_0000, 0x2_0001, 7]];
    assert_eq!(coverage(face(0, (3, 10), &groups(12, &ranges))), "B𠀀𠀁");
    assert_eq!(coverage(face(0, (0, 6), &groups(13, &ranges))), "𠀀𠀁");
}

#[test]
fn any_number_of_fonts_can_be_given() {
    let sandbox = Sandbox::new();
    sandbox.write("sun", font_of("日月")).write("tree", font_of("木"));
    let fonts = [vec!["-fsun"; 99], vec!["-ftree", "--heads", "a.eids"]].concat();
    let search = |pattern: &[&str]| sandbox.run(&[pattern, &fonts].concat());
    search(&["⿰#<100>;?"]).prints("林\n");
    search(&["⿰#1#x"]).prints("明\n");
    search(&["-Q", "row(Font100+), not Font100"]).prints("林\n");
    search(&["...#<101>;"]).says("was not given").has_status(1);
}

#[test]
fn a_damaged_font_is_an_error_or_is_read_within_bounds() {
    let (sandbox, font) = (Sandbox::new(), font_of("日月"));
    sandbox.write("font", &font[..font.len() - 3]).run(&["-ffont", "#1"]).fails("cut off");
    sandbox.write("font", "wOF2").run(&["-ffont", "#1"]).fails("WOFF");
    sandbox.write("font", face(0, (3, 10), &groups(12, &[[0x10_FFFF, u32::MAX, 1]])));
    sandbox.run(&["-U", "--count", "-ffont", "#1"]).prints("1\n");
}

/// A face with so many glyphs, and these subtables.
fn face_with(glyphs: u16, subtables: &[((u16, u16), Vec<u8>)]) -> Vec<u8> {
    let (mut cmap, mut bodies) = (words(&[0, subtables.len() as u16]), Vec::new());
    for ((platform, encoding), body) in subtables {
        cmap.extend(words(&[*platform, *encoding, 0, (4 + 8 * subtables.len() + bodies.len()) as u16]));
        bodies.extend(body);
    }
    let records = [
        b"cmap".to_vec(),
        longs(&[0, 50, (cmap.len() + bodies.len()) as u32]),
        b"maxp".to_vec(),
        longs(&[0, 44, 6]),
    ];
    [words(&[1, 0, 2, 32, 1, 0]), records.concat(), words(&[0, 0x5000, glyphs]), cmap, bodies].concat()
}

#[test]
fn format_10_is_read_the_fullest_subtable_counts_and_glyphs_must_exist() {
    let trimmed = |codes: u16| words(&[6, 0, 0, 0x41, codes, 1, 2, 3]);
    let wide = [words(&[10, 0]), longs(&[0, 0, 0x2_0000, 2]), words(&[1, 2])].concat();
    assert_eq!(coverage(face_with(9, &[((0, 3), trimmed(1)), ((0, 4), wide)])), "𠀀𠀁");
    assert_eq!(coverage(face_with(9, &[((0, 3), trimmed(1)), ((3, 1), trimmed(3))])), "ABC");
    assert_eq!(coverage(face_with(3, &[((3, 1), trimmed(3))])), "AB");
    assert_eq!(coverage(face_with(4, &[((3, 10), groups(12, &[[0x41, 0x46, 2], [0x50, 0x50, 4]]))])), "AB");
}

#[test]
fn a_collection_covers_what_any_face_does_unless_one_is_picked() {
    let one = |offset, c| face(offset, (3, 10), &groups(12, &[[c, c, 1]]));
    let second = 20 + one(20, 0x41).len() as u32;
    let sandbox = Sandbox::new();
    sandbox.write(
        "c.ttc",
        [b"ttcf".to_vec(), longs(&[0x1_0000, 2, 20, second]), one(20, 0x41), one(second, 0x42)].concat(),
    );
    sandbox.run(&["-U", "--heads", "-f", "c.ttc", "#1"]).has_output("A\nB\n").says("'c.ttc#0'");
    sandbox.run(&["-U", "--heads", "-f", "c.ttc#1", "#1"]).prints("B\n");
    sandbox.run(&["-U", "-f", "c.ttc#2", "#1"]).fails("The faces are 0, 1");
}
