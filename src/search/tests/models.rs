//! `-i`, `strokes` and `-p`, against models written from the manual. They share no table with the program.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;

/// Each head, the component that it is a form of, and its stroke count.
const HEADS: [(&str, &str, Option<u32>); 13] = [
    ("水", "水", Some(4)),
    ("氵", "水", Some(3)),
    ("氺", "水", Some(5)),
    ("⽔", "水", Some(4)),
    ("木", "木", Some(4)),
    ("木\u{E0100}", "木", Some(4)),
    ("林", "林", Some(8)),
    ("\u{F9F4}", "林", Some(8)),
    ("沐", "沐", Some(7)),
    ("淋", "淋", Some(11)),
    ("阜", "阜", Some(8)),
    ("邑", "邑", Some(7)),
    ("水木", "水木", None),
];

fn facts(head: &str) -> (&'static str, Option<u32>) {
    HEADS.iter().find(|known| known.0 == head).map(|known| (known.1, known.2)).unwrap()
}

fn head() -> impl Strategy<Value = &'static str> {
    select(HEADS.map(|known| known.0).to_vec())
}

fn entries() -> impl Strategy<Value = Vec<Model>> {
    let entry =
        head().prop_map(|head| Model::new(Some(head), ";", Vec::new())).prop_recursive(3, 12, 2, |inner| {
            (proptest::option::weighted(0.7, head()), vec(inner, 2))
                .prop_map(|(head, children)| Model::new(head, "⿰", children))
        });
    vec(entry, 60)
}

fn innermost(node: &Model, is_wanted: &dyn Fn(&str) -> bool) -> usize {
    let inside: usize = node.children.iter().map(|child| innermost(child, is_wanted)).sum();
    inside.max(node.head.as_deref().is_some_and(is_wanted).into())
}

fn strokes(node: &Model) -> Option<u32> {
    facts(node.head.as_deref()?).1
}

fn agrees(test: Test, entries: &[Model], is_selected: impl Fn(&Model) -> bool) -> Result<(), TestCaseError> {
    let (selector, eids) = (Selector::new(vec![test], false), dictionary(entries).into_bytes());
    let expected: Vec<usize> = (0..entries.len()).filter(|&line| is_selected(&entries[line])).collect();
    for index in [Vec::new(), version_1(&eids), version_2(&eids)] {
        let (lines, route) = lines_selected(&selector, &loaded(&eids, index));
        prop_assert_eq!(&lines, &expected, "{}", route);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn folding_finds_every_form_of_a_component(wanted in prop_oneof![4 => head(), 1 => Just("阝"), 1 => Just("氵木")], entries in entries()) {
        let components = match wanted {
            "阝" => vec!["阜", "邑"],
            "氵木" => vec!["水木"],
            _ => vec![facts(wanted).0],
        };
        let has_form = |entry: &Model| innermost(entry, &|head| components.contains(&facts(head).0)) > 0;
        agrees(Test::Pattern(compile(&[format!("...<{wanted}>;")], true).remove(0)), &entries, has_form)?;
        agrees(Test::Query(query(&format!("contains '{wanted}'"), true)), &entries, has_form)?;
    }

    #[test]
    fn strokes_counts_the_head(least in 1..12u32, more in 0..3u32, entries in entries()) {
        let is_in_range = |node: &Model| strokes(node).is_some_and(|count| (least..=least + more).contains(&count));
        agrees(Test::Query(query(&format!("strokes {least}-{}", least + more), false)), &entries, is_in_range)?;
        let anywhere = query(&format!("Part strokes {least}-{}", least + more), false);
        agrees(Test::Query(anywhere), &entries, |entry| entry.subtrees().into_iter().any(is_in_range))?;
    }

    #[test]
    fn a_parts_list_asks_for_each_part_and_the_remaining_strokes(
        characters in vec(select(&["木", "林", "邑"][..]), 0..3), waters in 0..3usize, remaining in proptest::option::of(0..5u32), entries in entries(),
    ) {
        prop_assume!(characters.len() + waters > 0);
        let words = [characters.clone(), vec!["water"; waters]].concat().join(" ");
        let text = remaining.map_or(words.clone(), |count| format!("{words} {count}"));
        let is_selected = |entry: &Model| {
            let has_each = characters.iter().all(|c| innermost(entry, &|head| head == *c) >= characters.iter().filter(|other| *other == c).count());
            let listed: u32 = characters.iter().filter_map(|c| facts(c).1).sum();
            let has_waters = |count: usize, each: u32| innermost(entry, &|head| facts(head) == ("水", Some(each))) >= count;
            // Each water is taken in a form of three, four or five strokes.
            let adds_up = |remaining: u32| (0..=waters).flat_map(|threes| (0..=waters - threes).map(move |fours| [threes, fours, waters - threes - fours])).any(|counts| {
                (3..).zip(counts).all(|(each, count)| has_waters(count, each))
                    && strokes(entry) == Some(listed + remaining + (3..).zip(counts).map(|(each, count)| each * count as u32).sum::<u32>())
            });
            has_each && remaining.map_or(innermost(entry, &|head| facts(head).0 == "水") >= waters, adds_up)
        };
        let reading = ParsedQuery::of_parts(&text, &Context::default(), &Library::default()).unwrap();
        agrees(Test::Query(reading.query), &entries, is_selected)?;
    }
}
