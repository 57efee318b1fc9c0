//! How common each character is, as one byte.
//!
//! A character gets up to 100 points as a Chinese reader would know it, and up to 70 as a Japanese
//! one would. The higher counts twice, so that what is common in only one language still ranks well.
//! A few more points come from the international lists, and one from each region that has it.

use super::{SLOTS, character, own_slot, rows};

const CHINESE: [(&str, u32); 11] = [
    ("grade1", 68),
    ("grade2", 62),
    ("grade3", 56),
    ("grade4", 50),
    ("grade5", 46),
    ("grade6", 42),
    ("tgh-level1", 34),
    ("big5-level1", 28),
    ("gb2312", 16),
    ("tgh", 12),
    ("big5", 8),
];
const JAPANESE: [(&str, u32); 5] =
    [("joyo", 70), ("jinmeiyo", 38), ("jis0208-level1", 32), ("jis0208", 12), ("jis0213", 6)];
const INTERNATIONAL: [(&str, u32); 3] = [("hanja", 5), ("iicore", 5), ("core", 3)];
const REGIONS: &str = "GHTJKPV";
const MOST_POINTS: u32 = 2 * 100 + 70 + 13 + REGIONS.len() as u32;

pub fn table() -> Vec<u8> {
    let lists = [rows("sets"), rows("levels")].concat();
    let points = |awards: &[(&str, u32)], combine: fn(u32, u32) -> u32| {
        let mut points = vec![0; SLOTS];
        for (name, award) in awards {
            let list = lists.iter().find(|row| row[0] == *name).expect("each list is in dicts/");
            list[1].chars().map(own_slot).for_each(|slot| points[slot] = combine(points[slot], *award));
        }
        points
    };
    let (mut chinese, japanese) = (points(&CHINESE, u32::max), points(&JAPANESE, u32::max));
    let mut others = points(&INTERNATIONAL, u32::saturating_add);
    for row in rows("frequencies") {
        // Each doubling of the count is worth five points.
        let count: f64 = row[1].parse().expect("a frequency is a number");
        let slot = own_slot(character(&row));
        chinese[slot] = chinese[slot].max((20.0 + 5.0 * count.log2()).min(100.0) as u32);
    }
    for row in rows("ids") {
        let tags =
            row[1..].iter().filter_map(|form| form.rsplit_once('(')).map(|(_, tag)| tag).collect::<String>();
        others[own_slot(character(&row))] +=
            REGIONS.chars().filter(|&region| tags.contains(region)).count() as u32;
    }
    let total =
        |slot: usize| chinese[slot] + japanese[slot] + chinese[slot].max(japanese[slot]) + others[slot];
    (0..SLOTS).map(|slot| (total(slot) * u32::from(u8::MAX)).div_ceil(MOST_POINTS) as u8).collect()
}
