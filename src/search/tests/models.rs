//! Tests `-i`, `strokes` and `-p` against models that were written from the manual. The models share
//! no table with the program.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::support::{both_tunings, compile, lines_selected, query, with_each_index};
use crate::matching::pattern::Context;
use crate::matching::query::{Library, ParsedQuery};
use crate::search::select::{Selector, Test};
use crate::testing::{Model, dictionary, seeded};

/// What the models know of a head.
#[derive(Clone, Copy)]
struct KnownHead {
    head: &'static str,
    /// The component that the head is a form of.
    component: &'static str,
    strokes: Option<u32>,
}

const fn known(head: &'static str, component: &'static str, strokes: Option<u32>) -> KnownHead {
    KnownHead { head, component, strokes }
}

const HEADS: [KnownHead; 13] = [
    known("水", "水", Some(4)),
    known("氵", "水", Some(3)),
    known("氺", "水", Some(5)),
    known("\u{2F54}", "水", Some(4)),
    known("木", "木", Some(4)),
    known("木\u{E0100}", "木", Some(4)),
    known("林", "林", Some(8)),
    known("\u{F9F4}", "林", Some(8)),
    known("沐", "沐", Some(7)),
    known("淋", "淋", Some(11)),
    known("阜", "阜", Some(8)),
    known("邑", "邑", Some(7)),
    known("水木", "水木", None),
];

fn facts(head: &str) -> KnownHead {
    HEADS.into_iter().find(|known| known.head == head).unwrap()
}

fn head() -> impl Strategy<Value = &'static str> {
    select(HEADS.map(|known| known.head).to_vec())
}

fn entries() -> impl Strategy<Value = Vec<Model>> {
    let leaf = head().prop_map(|head| Model::new(Some(head), ";", Vec::new()));
    let entry = leaf.prop_recursive(3, 12, 2, |inner| {
        (proptest::option::weighted(0.7, head()), vec(inner, 2))
            .prop_map(|(head, children)| Model::new(head, "⿰", children))
    });
    vec(entry, 60)
}

/// Counts the nodes that have a wanted head, and no such node inside them.
fn count_innermost(node: &Model, is_wanted: &dyn Fn(&str) -> bool) -> usize {
    let inside: usize = node.children.iter().map(|child| count_innermost(child, is_wanted)).sum();
    if inside == 0 && node.head.as_deref().is_some_and(is_wanted) { 1 } else { inside }
}

fn strokes(node: &Model) -> Option<u32> {
    facts(node.head.as_deref()?).strokes
}

/// A list of parts for `-p`, such as `木 water water 3`.
struct PartsListModel {
    characters: Vec<&'static str>,
    /// How many times the list has the word "water", which stands for any form of 水.
    waters: usize,
    /// The strokes that an entry has besides those of the listed parts.
    remaining_strokes: Option<u32>,
}

impl PartsListModel {
    fn text(&self) -> String {
        let words = [self.characters.clone(), vec!["water"; self.waters]].concat().join(" ");
        match self.remaining_strokes {
            Some(count) => format!("{words} {count}"),
            None => words,
        }
    }

    fn selects(&self, entry: &Model) -> bool {
        for character in &self.characters {
            let times_listed = self.characters.iter().filter(|other| *other == character).count();
            if count_innermost(entry, &|head| head == *character) < times_listed {
                return false;
            }
        }
        match self.remaining_strokes {
            Some(remaining) => self.strokes_add_up(entry, remaining),
            None => count_innermost(entry, &|head| facts(head).component == "水") >= self.waters,
        }
    }

    /// Tries each way to take the waters in forms of three, four and five strokes.
    fn strokes_add_up(&self, entry: &Model, remaining: u32) -> bool {
        let listed: u32 = self.characters.iter().filter_map(|character| facts(character).strokes).sum();
        let waters_of = |count: u32| {
            count_innermost(entry, &|head| {
                facts(head).component == "水" && facts(head).strokes == Some(count)
            })
        };

        for threes in 0..=self.waters {
            for fours in 0..=self.waters - threes {
                let fives = self.waters - threes - fours;
                let has_waters = waters_of(3) >= threes && waters_of(4) >= fours && waters_of(5) >= fives;
                let water_strokes = (3 * threes + 4 * fours + 5 * fives) as u32;
                if has_waters && strokes(entry) == Some(listed + remaining + water_strokes) {
                    return true;
                }
            }
        }
        false
    }
}

/// Checks that on every route the test selects just the entries that the model does.
fn agrees(test: Test, entries: &[Model], is_selected: impl Fn(&Model) -> bool) -> Result<(), TestCaseError> {
    let selector = Selector::new(vec![test], false);
    let expected: Vec<usize> = (0..entries.len()).filter(|&line| is_selected(&entries[line])).collect();

    for dictionary in with_each_index(dictionary(entries).as_bytes()) {
        for options in both_tunings() {
            let (lines, route) = lines_selected(&selector, &dictionary, options);
            prop_assert_eq!(&lines, &expected, "{}", route);
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn folding_finds_every_form_of_a_component(
        wanted in prop_oneof![4 => head(), 1 => Just("阝"), 1 => Just("氵木")],
        entries in entries(),
    ) {
        let components = match wanted {
            "阝" => vec!["阜", "邑"],
            "氵木" => vec!["水木"],
            _ => vec![facts(wanted).component],
        };
        let is_form = |head: &str| components.contains(&facts(head).component);
        let has_form = |entry: &Model| count_innermost(entry, &is_form) > 0;

        let pattern = compile(&[format!("...<{wanted}>;")], true).remove(0);
        agrees(Test::Pattern(pattern), &entries, has_form)?;
        agrees(Test::Query(query(&format!("contains '{wanted}'"), true)), &entries, has_form)?;
    }

    #[test]
    fn strokes_counts_the_head(least in 1..12u32, more in 0..3u32, entries in entries()) {
        let most = least + more;
        let is_in_range = |node: &Model| strokes(node).is_some_and(|count| (least..=most).contains(&count));

        let at_root = query(&format!("strokes {least}-{most}"), false);
        agrees(Test::Query(at_root), &entries, is_in_range)?;
        let anywhere = query(&format!("Part strokes {least}-{most}"), false);
        agrees(Test::Query(anywhere), &entries, |entry| entry.subtrees().into_iter().any(is_in_range))?;
    }

    #[test]
    fn a_parts_list_asks_for_each_part_and_the_remaining_strokes(
        characters in vec(select(&["木", "林", "邑"][..]), 0..3),
        waters in 0..3usize,
        remaining_strokes in proptest::option::of(0..5u32),
        entries in entries(),
    ) {
        prop_assume!(characters.len() + waters > 0);
        let list = PartsListModel { characters, waters, remaining_strokes };

        let parsed = ParsedQuery::from_parts(&list.text(), &Context::default(), &Library::default()).unwrap();
        agrees(Test::Query(parsed.query), &entries, |entry| list.selects(entry))?;
    }
}
