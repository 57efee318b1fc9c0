//! How pictures are built, seen through `--draw --json` with fonts whose glyphs are bars.
//!
//! The shapes are made up, but the characters are real, since donors are found in the built-in dictionary.

use serde_json::Value;

use crate::outline_font::{Bar, font_of_bars};
use crate::sandbox::Sandbox;

const TREE: [Bar; 2] = [[50, 250, 950, 320], [465, 50, 535, 950]];
const SUN: [Bar; 3] = [[150, 100, 850, 170], [150, 465, 850, 535], [150, 830, 850, 900]];
const MOON: [Bar; 2] = [[200, 50, 270, 950], [730, 50, 800, 950]];
const MOUTH: [Bar; 2] = [[100, 100, 900, 170], [830, 200, 900, 900]];
const FRAME: [Bar; 4] = [[50, 50, 950, 110], [50, 130, 110, 870], [890, 130, 950, 870], [50, 890, 950, 950]];

/// The 日 of 明 is narrow and sits high, where no squeezing of its own glyph would put it.
const SMALL_SUN: [Bar; 3] = [[60, 120, 340, 180], [60, 370, 340, 430], [60, 620, 340, 680]];
const NARROW_MOON: [Bar; 2] = [[480, 50, 550, 950], [850, 50, 920, 950]];

pub struct Picture {
    pub is_built: bool,
    pub font: String,
    donors: String,
    /// The bounds of each contour.
    pub bars: Vec<Bar>,
}

/// The picture in the only record of some output.
pub fn picture_in(output: &str) -> Picture {
    // The record's tree may be too deep for serde_json.
    let (_, rest) = output.split_once(r#""picture":"#).unwrap();
    let picture: Value = serde_json::Deserializer::from_str(rest).into_iter().next().unwrap().unwrap();
    let (_, data) = picture["svg"].as_str().unwrap().split_once(" d=\"").unwrap();
    let (data, _) = data.split_once('"').unwrap();
    Picture {
        is_built: picture["built"].as_bool().unwrap(),
        font: picture["font"].as_str().unwrap().into(),
        donors: picture["donors"].as_array().unwrap().iter().map(|donor| donor.as_str().unwrap()).collect(),
        bars: contour_bounds(data),
    }
}

/// Reads path data that has only straight lines.
fn contour_bounds(data: &str) -> Vec<Bar> {
    let mut bars = Vec::new();
    let mut start = [0, 0];
    for contour in data.split_terminator('z') {
        let mut points: Vec<[i16; 2]> = Vec::new();
        let spaced = contour.replace('-', " -").replace('h', ";h").replace('v', ";v").replace('l', ";l");
        for command in spaced.split(';') {
            let numbers = command[1..].split_whitespace().map(|number| number.parse().unwrap());
            let steps: Vec<i16> = match &command[..1] {
                "h" => numbers.flat_map(|across| [across, 0]).collect(),
                "v" => numbers.flat_map(|down| [0, down]).collect(),
                _ => numbers.collect(),
            };
            for step in steps.chunks(2) {
                let [x, y] = *points.last().unwrap_or(&start);
                points.push([x + step[0], y + step[1]]);
            }
        }
        start = points[0];
        let along = |axis: usize| points.iter().map(move |point| point[axis]);
        bars.push([along(0).min(), along(1).min(), along(0).max(), along(1).max()].map(Option::unwrap));
    }
    bars
}

/// Draws an entry with a font that has 囗, 口, 日, 月 and 木, and these glyphs too.
fn draw(entry: &str, more: &[(char, &[Bar])]) -> Picture {
    let mut glyphs: Vec<(char, &[Bar])> =
        vec![('囗', &FRAME), ('口', &MOUTH), ('日', &SUN), ('月', &MOON), ('木', &TREE)];
    glyphs.extend(more);
    glyphs.sort();
    let sandbox = Sandbox::new();
    sandbox.write("font", font_of_bars(&glyphs)).write("entry.eids", format!("{entry}\n"));
    picture_in(&sandbox.run(&["--draw", "--json", "-f", "font", "?", "entry.eids"]).has_status(0).text())
}

fn bounds(bars: &[Bar]) -> Bar {
    let union = |a: Bar, b: Bar| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])];
    bars.iter().copied().reduce(union).unwrap()
}

/// Checks that one part comes before another along an axis. They may reach into each other's gaps, but not touch.
fn assert_in_order(axis: usize, first: &[Bar], second: &[Bar]) {
    let [before, after] = [first, second].map(bounds).map(|bar| (bar[axis] + bar[axis + 2]) / 2);
    assert!(after - before > 250, "{first:?} {second:?}");
    let touch = |a: &Bar, b: &Bar| a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
    assert!(!first.iter().any(|a| second.iter().any(|b| touch(a, b))), "{first:?} {second:?}");
}

#[test]
fn a_part_is_cut_from_a_donor_and_keeps_its_height() {
    let picture = draw("⿰日木", &[('明', &[&SMALL_SUN[..], &NARROW_MOON].concat())]);
    assert!(picture.is_built);
    assert_eq!(picture.donors, "明");
    assert_eq!(picture.bars.len(), SUN.len() + TREE.len());
    let [_, top, _, bottom] = bounds(&picture.bars[..3]);
    assert_eq!([top, bottom], [120, 680]);
    assert_in_order(0, &picture.bars[..3], &picture.bars[3..]);
}

#[test]
fn a_part_with_no_glyph_is_cut_from_deep_inside_a_character() {
    // The font has no 氵, and has it only in the 沐 of 霂.
    let rain = [[50, 50, 950, 110], [50, 150, 950, 210], [50, 250, 950, 310]];
    let water = [[60, 450, 200, 520], [60, 650, 200, 720], [60, 850, 200, 920]];
    let small_tree = [[350, 550, 950, 610], [620, 400, 680, 950]];
    let picture = draw("⿱氵日", &[('雨', &rain), ('霂', &[&rain[..], &water, &small_tree].concat())]);
    assert_eq!(picture.donors, "霂");
    assert_eq!(picture.bars.len(), water.len() + SUN.len());
}

#[test]
fn a_radicals_sign_is_drawn_as_its_character() {
    assert_eq!(draw("【⽊】⿰日月", &[]).bars, TREE);
}

#[test]
fn a_character_that_differs_by_region_does_not_stand_for_its_parts() {
    let one_bar = [[100, 100, 900, 900]];
    assert_eq!(draw("⿱木⿰日月", &[('明', &one_bar)]).donors, "明");

    let picture = draw("⿰木⿱自犬", &[('自', &SUN), ('犬', &MOON), ('臭', &one_bar)]);
    assert_eq!(picture.donors, "");
    assert_eq!(picture.bars.len(), TREE.len() + SUN.len() + MOON.len());
}

#[test]
fn a_donor_whose_sides_are_unlike_their_glyphs_is_not_cut() {
    let swapped = [[60, 50, 130, 950], [300, 50, 370, 950], [500, 100, 950, 170], [500, 830, 950, 900]];
    let picture = draw("⿰日木", &[('明', &swapped)]);
    assert_eq!(picture.donors, "");
    assert_eq!(picture.bars.len(), SUN.len() + TREE.len());
}

#[test]
fn a_cut_with_a_stray_stroke_loses_to_those_that_agree() {
    let narrow_tree = [[420, 250, 950, 320], [650, 50, 720, 950]];
    let narrow_mouth = [[450, 100, 900, 170], [830, 200, 900, 900]];
    let stray = [[170, 200, 230, 350]];
    // 明 would be the best donor for ⿰日月, but for the stray bar between the strokes of its 日.
    let glyphs: [(char, &[Bar]); 5] = [
        ('明', &[&SMALL_SUN[..], &stray, &NARROW_MOON].concat()),
        ('未', &TREE),
        ('昧', &[&SMALL_SUN[..], &narrow_tree].concat()),
        ('乍', &MOUTH),
        ('昨', &[&SMALL_SUN[..], &narrow_mouth].concat()),
    ];
    let picture = draw("⿰日⿱月月", &glyphs);
    assert!(["昧", "昨"].contains(&picture.donors.as_str()), "{}", picture.donors);
    assert_eq!(picture.bars.len(), SUN.len() + 2 * MOON.len());
}

#[test]
fn an_entry_is_built_by_its_own_tree_and_not_by_its_head() {
    let picture = draw("【林】⿱木月", &[]);
    assert_in_order(1, &picture.bars[..2], &picture.bars[2..]);
    // A part that the entry leaves whole is opened by the built-in dictionary.
    assert_eq!(draw("⿱林日", &[]).bars.len(), 2 * TREE.len() + SUN.len());
}

#[test]
fn a_squeezed_stroke_gets_most_of_its_thickness_back() {
    let picture = draw("⿲木木木", &[('十', &TREE)]);
    let [left, _, right, _] = picture.bars[1];
    // Squeezing alone would leave a third of its 70 units.
    assert!((38..70).contains(&(right - left)), "{:?}", picture.bars);
}

#[test]
fn an_inner_part_goes_inside_and_clear_of_the_walls() {
    let picture = draw("⿴囗⿰木月", &[]);
    let [left, top, right, bottom] = bounds(&picture.bars[FRAME.len()..]);
    assert!(left > 110 && top > 110 && right < 890 && bottom < 890, "{:?}", picture.bars);
    assert!(right - left > 500 && bottom - top > 500, "{:?}", picture.bars);
}

#[test]
fn an_outer_part_with_no_room_grows_a_leg_beside_the_inner_one() {
    let mut deer = vec![[50, 50, 120, 950]];
    deer.extend((50..900).step_by(140).map(|top| [300, top, 950, top + 60]));
    let picture = draw("⿸鹿木", &[('鹿', &deer)]);
    let (outer, inner) = picture.bars.split_at(deer.len());
    let [left, top, _, bottom] = bounds(inner);
    let [_, _, leg_right, leg_bottom] = outer[0];
    assert!(bounds(&outer[1..])[3] < top, "{:?}", picture.bars);
    assert!(leg_right < left && leg_bottom >= bottom, "{:?}", picture.bars);
}

#[test]
fn a_dot_that_crosses_a_part_is_made_small_and_set_in_a_space() {
    let dot = [[270, 300, 730, 700]];
    for entry in ["⿻日丶", "⿻丶日"] {
        let picture = draw(entry, &[('丶', &dot)]);
        let (sun, dot) = picture.bars.split_at(SUN.len());
        let [left, top, right, bottom] = dot[0];
        assert!(right - left < 300, "{:?}", picture.bars);
        assert!(sun.iter().all(|stroke| stroke[3] <= top || bottom <= stroke[1]), "{:?}", picture.bars);
    }
}

#[test]
fn every_operator_draws_all_its_parts_in_the_square() {
    for operator in "⿰⿱⿴⿵⿶⿷⿸⿹⿺⿻⿼⿽".chars() {
        let picture = draw(&format!("{operator}口日"), &[]);
        assert_eq!(picture.bars.len(), MOUTH.len() + SUN.len(), "{operator}");
        assert!(bounds(&picture.bars).iter().all(|edge| (0..=1000).contains(edge)), "{operator}");
    }
}

#[test]
fn a_part_is_mirrored_or_turned_or_loses_a_stroke() {
    assert_eq!(draw("⿾口", &[]).bars, [[100, 100, 900, 170], [100, 200, 170, 900]]);
    assert_eq!(draw("⿿口", &[]).bars, [[100, 830, 900, 900], [100, 100, 170, 800]]);
    assert_eq!(draw("〾口", &[]).bars, MOUTH);
    assert_eq!(draw("㇯口丨", &[('丨', &[[465, 50, 535, 950]])]).bars, MOUTH[..1]);
}

#[test]
fn a_part_is_found_under_another_code_for_its_shape() {
    // The font has the Kangxi radical sign, and not 水 itself.
    let picture = draw("⿰水木", &[('\u{2F54}', &SUN)]);
    assert_eq!(picture.bars.len(), SUN.len() + TREE.len());
}

#[test]
fn a_part_that_cannot_be_had_is_a_box_of_dots() {
    for unknown in ["？", "<{999}>;", "\u{E000}"] {
        let picture = draw(&format!("⿰木{unknown}"), &[('？', &MOON)]);
        let dots = &picture.bars[TREE.len()..];
        assert!(dots.len() > 12, "{unknown}");
        assert!(dots.iter().all(|[left, top, right, bottom]| right - left < 40 && bottom - top < 40));
    }
}

#[test]
fn a_huge_tree_gets_a_picture_of_bounded_size() {
    let deep = format!("{}木", "⿴囗⿻日".repeat(200));
    let wide = (0..12).fold("木".to_string(), |tree, _| format!("⿰{tree}{tree}"));
    for entry in [deep, wide] {
        let picture = draw(&entry, &[]);
        assert!((1..5000).contains(&picture.bars.len()));
    }
}
