//! Makes TrueType fonts whose glyphs are bars, so that the tests of pictures need no installed font.

use crate::fonts::{groups, longs, words};
use crate::sandbox::Sandbox;

/// The left, top, right and bottom of a bar, in thousandths of the em square from its top left.
pub type Bar = [i16; 4];

const EM: u16 = 1000;
const ASCENDER: i16 = 880;
const DESCENDER: i16 = -120;

/// The glyph of 明 in [`usual_font`]. It is unlike itself when mirrored or turned.
pub const BRIGHT: [Bar; 2] = [[100, 100, 300, 900], [500, 100, 900, 300]];

/// Has 明, the parts of the sandbox's dictionaries, and enough everyday characters to pass for a Han font.
/// It lacks 林, 森 and 早.
pub fn usual_font() -> Vec<u8> {
    font_of_bars(&[
        ('一', &[[50, 450, 950, 550]]),
        ('人', &[[450, 50, 550, 600], [50, 600, 950, 700]]),
        ('十', &[[50, 450, 950, 550], [450, 50, 550, 950]]),
        ('心', &[[50, 400, 150, 800], [300, 800, 800, 900], [850, 400, 950, 700]]),
        ('日', &[[200, 100, 800, 200], [200, 450, 800, 550], [200, 800, 800, 900]]),
        ('明', &BRIGHT),
        ('月', &[[200, 100, 300, 900], [700, 100, 800, 900]]),
        ('木', &[[50, 250, 950, 350], [450, 50, 550, 950]]),
        ('水', &[[450, 50, 550, 950], [50, 400, 350, 500], [650, 400, 950, 500]]),
    ])
}

/// The characters must be in order.
pub fn font_of_bars(glyphs: &[(char, &[Bar])]) -> Vec<u8> {
    // Glyph 0 stands for a missing character, and is empty.
    let mut outlines = Vec::new();
    let mut offsets = vec![0, 0];
    let mut ranges = Vec::new();
    for (id, &(character, bars)) in (1..).zip(glyphs) {
        outlines.extend(glyph(bars));
        offsets.push(outlines.len() as u32);
        ranges.push([character as u32, character as u32, id]);
    }

    let count = glyphs.len() as u16 + 1;
    let uses_long_offsets = 1;
    let head = [&[1, 0, 0, 0, 0, 0, 0x5F0F, 0x3CF5, 0, EM][..], &[0; 15], &[uses_long_offsets, 0]].concat();
    let hhea = [&[1, 0, ASCENDER as u16, DESCENDER as u16][..], &[0; 13], &[count]].concat();
    file_of(&[
        (b"cmap", [words(&[0, 1, 3, 10, 0, 12]), groups(12, &ranges)].concat()),
        (b"glyf", outlines),
        (b"head", words(&head)),
        (b"hhea", words(&hhea)),
        (b"hmtx", words(&[EM, 0]).repeat(count.into())),
        (b"loca", longs(&offsets)),
        (b"maxp", words(&[0, 0x5000, count])),
    ])
}

fn glyph(bars: &[Bar]) -> Vec<u8> {
    let corners =
        |&[left, top, right, bottom]: &Bar| [[left, top], [right, top], [right, bottom], [left, bottom]];
    let points: Vec<[i16; 2]> = bars.iter().flat_map(corners).map(|[x, y]| [x, ASCENDER - y]).collect();
    let steps_along = |axis: usize| {
        let step =
            |last: &mut i16, point: &[i16; 2]| Some(point[axis] - std::mem::replace(last, point[axis]));
        words(&points.iter().scan(0, step).map(|step| step as u16).collect::<Vec<_>>())
    };
    let last_points: Vec<u16> = (1..=bars.len() as u16).map(|count| 4 * count - 1).collect();

    let header = words(&[bars.len() as u16, 0, DESCENDER as u16, EM, ASCENDER as u16]);
    let no_instructions = words(&[0]);
    let on_curve_flags = vec![1; points.len()];
    [header, words(&last_points), no_instructions, on_curve_flags, steps_along(0), steps_along(1)].concat()
}

fn file_of(tables: &[(&[u8; 4], Vec<u8>)]) -> Vec<u8> {
    let mut directory = words(&[1, 0, tables.len() as u16, 0, 0, 0]);
    let mut offset = directory.len() + 16 * tables.len();
    for (tag, table) in tables {
        directory.extend(*tag);
        directory.extend(longs(&[0, offset as u32, table.len() as u32]));
        offset += table.len();
    }
    directory.into_iter().chain(tables.iter().flat_map(|(_, table)| table.clone())).collect()
}

/// A sandbox that has [`usual_font`] as `font.ttf`.
pub fn sandbox_with_font() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("font.ttf", usual_font());
    sandbox
}

/// A collection whose two faces are both this font.
pub fn collection_of_twins(mut font: Vec<u8>) -> Vec<u8> {
    const HEADER_BYTES: u32 = 20;
    // Each record of the directory has its table's offset, which counts from the start of the file.
    let table_count = usize::from(u16::from_be_bytes([font[4], font[5]]));
    for record in font[12..].chunks_mut(16).take(table_count) {
        let offset = u32::from_be_bytes(record[8..12].try_into().unwrap());
        record[8..12].copy_from_slice(&(offset + HEADER_BYTES).to_be_bytes());
    }
    [b"ttcf".to_vec(), longs(&[0x1_0000, 2, HEADER_BYTES, HEADER_BYTES]), font].concat()
}
