//! Scores how common each character is, as one byte, for src/han/commonness.rs.
//!
//! A character gets up to 100 points as a Chinese reader would know it, and up to 70 as a Japanese one
//! would. The higher of the two counts twice, so that what is common in only one language still ranks well.
//! A few more points come from the international lists, and one from each region that has the character.
//!
//! The points only serve to put characters in order. A list is worth more the sooner its characters are learnt.

use super::dicts::{DataRow, character_of, own_slot, rows};
use crate::model::han_tables::layout::SLOTS;

/// The points for being in one of the lists of dicts/sets.txt or dicts/levels.txt.
struct Award {
    list: &'static str,
    points: u32,
}

/// A character gets the best of these, or the points for its frequency if those are more.
const CHINESE_AWARDS: [Award; 11] = [
    Award { list: "grade1", points: 68 },
    Award { list: "grade2", points: 62 },
    Award { list: "grade3", points: 56 },
    Award { list: "grade4", points: 50 },
    Award { list: "grade5", points: 46 },
    Award { list: "grade6", points: 42 },
    Award { list: "tgh-level1", points: 34 },
    Award { list: "big5-level1", points: 28 },
    Award { list: "gb2312", points: 16 },
    Award { list: "tgh", points: 12 },
    Award { list: "big5", points: 8 },
];

/// A character gets the best of these.
const JAPANESE_AWARDS: [Award; 5] = [
    Award { list: "joyo", points: MAX_JAPANESE_POINTS },
    Award { list: "jinmeiyo", points: 38 },
    Award { list: "jis0208-level1", points: 32 },
    Award { list: "jis0208", points: 12 },
    Award { list: "jis0213", points: 6 },
];

/// A character gets the sum of these.
const INTERNATIONAL_AWARDS: [Award; 3] = [
    Award { list: "hanja", points: 5 },
    Award { list: "iicore", points: 5 },
    Award { list: "core", points: 3 },
];

/// The regions that each give a point to a character that has a form tagged with them.
const REGIONS: &str = "GHTJKPV";

/// The points for a character that dicts/frequencies.txt counts just once.
const FREQUENCY_BASE_POINTS: f64 = 20.0;
/// The further points for each doubling of that count. Counts vary too widely for a linear scale.
const POINTS_PER_DOUBLING: f64 = 5.0;

const MAX_CHINESE_POINTS: u32 = 100;
const MAX_JAPANESE_POINTS: u32 = 70;

/// A byte for each slot: the character's points, scaled so that the most possible is 255.
pub fn table() -> Vec<u8> {
    let lists = [rows("sets"), rows("levels")].concat();
    let chinese = chinese_points(&lists);
    let japanese = best_awards(&JAPANESE_AWARDS, &lists);
    let international = international_points(&lists);

    let max_total = total(MAX_CHINESE_POINTS, MAX_JAPANESE_POINTS, max_international_points());
    let score = |slot: usize| {
        let points = total(chinese[slot], japanese[slot], international[slot]);
        // Rounding up keeps a character with any points ahead of one with none.
        (points * u32::from(u8::MAX)).div_ceil(max_total) as u8
    };
    (0..SLOTS).map(score).collect()
}

fn total(chinese: u32, japanese: u32, international: u32) -> u32 {
    chinese + japanese + chinese.max(japanese) + international
}

/// Each slot's points from the Chinese lists and frequencies.
fn chinese_points(lists: &[DataRow]) -> Vec<u32> {
    let mut points = best_awards(&CHINESE_AWARDS, lists);
    for row in rows("frequencies") {
        let count: f64 = row[1].parse().expect("a frequency is a number");
        let for_frequency = (FREQUENCY_BASE_POINTS + POINTS_PER_DOUBLING * count.log2()) as u32;

        let slot = own_slot(character_of(&row));
        points[slot] = points[slot].max(for_frequency.min(MAX_CHINESE_POINTS));
    }
    points
}

/// Each slot's points from the international lists and the regions.
fn international_points(lists: &[DataRow]) -> Vec<u32> {
    let mut points = vec![0; SLOTS];
    for award in &INTERNATIONAL_AWARDS {
        for slot in slots_in(award.list, lists) {
            points[slot] += award.points;
        }
    }
    for row in rows("ids") {
        points[own_slot(character_of(&row))] += count_regions(&row[1..]);
    }
    points
}

fn max_international_points() -> u32 {
    let from_lists: u32 = INTERNATIONAL_AWARDS.iter().map(|award| award.points).sum();
    from_lists + REGIONS.len() as u32
}

/// How many of the [`REGIONS`] are in the tags of these forms, which are written as `⿰日月(GTJ)`.
fn count_regions(forms: &[String]) -> u32 {
    let tags: String = forms.iter().filter_map(|form| form.rsplit_once('(')).map(|(_, tag)| tag).collect();
    REGIONS.chars().filter(|&region| tags.contains(region)).count() as u32
}

/// Each slot's highest award among these.
fn best_awards(awards: &[Award], lists: &[DataRow]) -> Vec<u32> {
    let mut points = vec![0; SLOTS];
    for award in awards {
        for slot in slots_in(award.list, lists) {
            points[slot] = award.points.max(points[slot]);
        }
    }
    points
}

/// The slots of the characters in the list with this name. Each row has a name and its characters.
fn slots_in(name: &str, lists: &[DataRow]) -> impl Iterator<Item = usize> {
    let list = lists.iter().find(|row| row[0] == name).expect("each list is in dicts/");
    list[1].chars().map(own_slot)
}
