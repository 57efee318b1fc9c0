//! Tests the promise of distance 0 against a naive model: whatever is at that distance has the described
//! strokes in the described places.
//!
//! The model knows nothing of alignments or costs. It writes out every way to draw a description and every way
//! to draw a character, and asks whether the two have one in common.

use std::collections::{BTreeSet, HashMap};

use super::{Dice, sample_forms, stride_or_every_form, to_ids, with_ranker};
use crate::han;
use crate::testing::Model;

/// Each radical with its positional form, and with an operator under which it takes that form as the first
/// operand, or else as the last. The model has these apart from dicts/forms.txt, to be a check on that too.
const FIRST_FORMS: [(&str, &str); 5] = [
    ("⿰⿲⿺", "人亻 心忄 手扌 手龵 水氵 犬犭 疋𤴔 示礻 衣衤 長镸 玉王 肉月 阜阝 辵辶 羊⺶ 尢尣 歹歺 食𩙿"),
    ("⿱⿳⿸⿵⿹", "人𠆢 八丷 刀⺈ 卜⺊ 小⺌ 小⺍ 小𭕄 川巛 彐彑 手龵 爪爫 牛⺧ 牛𠂒 歹歺"),
    ("⿱⿳⿸⿵⿹", "网罒 网罓 羊⺶ 羊𦍌 老耂 聿⺻ 聿𦘒 艸艹 西覀 西襾"),
    ("⿲", "刀刂 攴攵 邑阝 卩㔾"),
    ("⿳", "心⺗ 心㣺 水氺 火灬 卩㔾"),
];
const LAST_FORMS: [(&str, &str); 2] =
    [("⿰⿲⿺", "刀刂 攴攵 邑阝 卩㔾"), ("⿱⿳⿸⿵⿹", "心⺗ 心㣺 水氺 火灬 卩㔾")];

/// In each of these groups, all have the strokes of the first.
const SAME_STROKES: [&str; 7] = ["口囗", "一㇀", "丿㇒", "㇏乀", "月⺝⺼", "彐⺕𫜹", "小𡭔"];

/// A character's own entries may contain it, so the model opens parts only so far.
const MAX_DEPTH: usize = 12;

/// Strokes in their places, written so that no bracketing shows.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Drawing {
    Whole(String),
    Joined(char, Vec<Drawing>),
}

/// One name for all the parts that have the same strokes. It has no variation selector.
fn usual_name(name: &str) -> String {
    let Some(first) = name.chars().next().filter(|&first| first != '{') else { return name.into() };
    let shape = han::shape_of(first);
    let group = SAME_STROKES.iter().find(|group| group.contains(shape));
    group.and_then(|group| group.chars().next()).unwrap_or(shape).into()
}

impl Drawing {
    fn joined(operator: char, operands: Vec<Drawing>) -> Drawing {
        let operator = match operator {
            '⿲' => '⿰',
            '⿳' => '⿱',
            other => other,
        };

        // What is put under a roof that already covers something goes below that: ⿸麻手 is ⿸广⿱林手.
        if let ('⿸' | '⿵' | '⿹', [Drawing::Joined(inner, covered), added]) = (operator, &operands[..])
            && *inner == operator
        {
            let column = Drawing::joined('⿱', vec![covered[1].clone(), added.clone()]);
            return Drawing::joined(operator, vec![covered[0].clone(), column]);
        }

        let mut parts = Vec::new();
        for operand in operands {
            match operand {
                Drawing::Joined(inner, more) if inner == operator && "⿰⿱⿻⿴⿺".contains(inner) => {
                    parts.extend(more);
                }
                other => parts.push(other),
            }
        }
        if operator == '⿻' {
            parts.sort();
        }
        Drawing::Joined(operator, parts)
    }
}

/// Draws characters as the built-in dictionary splits them.
struct Draughtsman {
    forms: HashMap<String, Vec<Model>>,
    drawings: HashMap<String, BTreeSet<Drawing>>,
}

impl Draughtsman {
    fn new() -> Draughtsman {
        let mut forms: HashMap<String, Vec<Model>> = HashMap::new();
        for form in sample_forms(1) {
            let ids = as_description(&form, &mut || false);
            forms.entry(form.head.unwrap()).or_default().push(ids);
        }
        Draughtsman { forms, drawings: HashMap::new() }
    }

    /// Every way to draw a character, down to its strokes.
    fn draw_character(&mut self, name: &str, depth: usize) -> BTreeSet<Drawing> {
        if let Some(known) = self.drawings.get(name) {
            return known.clone();
        }
        let mut drawings = BTreeSet::new();
        for form in self.forms.get(name).cloned().unwrap_or_default() {
            if !form.children.is_empty() && form.functor != "㇯" && depth < MAX_DEPTH {
                drawings.extend(self.draw_form(&form, FormRule::AsWritten, depth + 1));
            }
        }
        let usual = usual_name(name);
        if usual != name {
            drawings.extend(self.draw_character(&usual, depth));
        }
        if drawings.is_empty() {
            drawings.insert(Drawing::Whole(usual));
        }
        self.drawings.insert(name.to_owned(), drawings.clone());
        drawings
    }

    /// Every way to draw the IDS of a tree, in which each named part is closed.
    fn draw_form(&mut self, node: &Model, rule: FormRule, depth: usize) -> BTreeSet<Drawing> {
        let mut combinations = vec![Vec::new()];
        for (position, child) in node.children.iter().enumerate() {
            let mut of_child = BTreeSet::new();
            match &child.head {
                None => of_child = self.draw_form(child, rule, depth),
                Some(name) => {
                    of_child.extend(self.draw_character(name, depth));
                    if rule == FormRule::AnyInPlace {
                        for other in other_forms(name, node, position) {
                            of_child.extend(self.draw_character(&other.to_string(), depth));
                        }
                    }
                }
            }

            let mut longer = Vec::new();
            for start in &combinations {
                longer.extend(of_child.iter().map(|next| [start, &[next.clone()][..]].concat()));
            }
            combinations = longer;
        }

        let operator = node.functor.chars().next().unwrap();
        combinations.into_iter().map(|operands| Drawing::joined(operator, operands)).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FormRule {
    AsWritten,
    /// A radical and its positional form are one, where the radical takes that form.
    AnyInPlace,
}

/// Each radical and its form, from a text such as "人亻 心忄".
fn pairs_in(text: &str) -> impl Iterator<Item = (char, char)> {
    text.split(' ').map(|pair| (pair.chars().next().unwrap(), pair.chars().last().unwrap()))
}

/// The other member of each pair that has this part.
fn partners(name: &str, pairs: impl Iterator<Item = (char, char)>) -> Vec<char> {
    let both_ways = pairs.flat_map(|(radical, form)| [(radical, form), (form, radical)]);
    let is_part = |c: char| usual_name(&c.to_string()) == usual_name(name);
    both_ways.filter(|&(own, _)| is_part(own)).map(|(_, other)| other).collect()
}

/// What an operand may stand for in its place.
fn other_forms(name: &str, parent: &Model, position: usize) -> Vec<char> {
    let is_last = position + 1 == parent.children.len();
    let table = if is_last { &LAST_FORMS[..] } else { &FIRST_FORMS[..] };
    let rows = table.iter().filter(|(operators, _)| operators.contains(&parent.functor));
    partners(name, rows.flat_map(|(_, pairs)| pairs_in(pairs)))
}

fn leaf(c: char) -> Model {
    Model::new(Some(&c.to_string()), ";", Vec::new())
}

/// Copies a form as its IDS, with some named parts opened and the rest closed.
fn as_description(node: &Model, opens: &mut dyn FnMut() -> bool) -> Model {
    let mut children = Vec::new();
    for child in &node.children {
        if child.head.is_none() || (!child.children.is_empty() && opens()) {
            children.push(as_description(child, opens));
        } else {
            children.push(Model::new(child.head.as_deref(), ";", Vec::new()));
        }
    }
    Model::new(None, &node.functor, children)
}

/// Changes one node of a description, in a way that is easily mistaken for no change.
fn spoil(node: &mut Model, dice: &mut Dice) {
    let position = dice.below(node.children.len());
    if !node.children[position].children.is_empty() && dice.below(2) == 0 {
        return spoil(&mut node.children[position], dice);
    }

    let name = node.children[position].head.clone().unwrap_or_default();
    let all_pairs = FIRST_FORMS.iter().chain(&LAST_FORMS).flat_map(|(_, pairs)| pairs_in(pairs));
    let mut substitutes = partners(&name, all_pairs);
    if let Ok(part) = name.parse()
        && substitutes.is_empty()
    {
        substitutes.extend(han::look_alikes(part).map(|(other, _)| other));
    }

    match dice.below(6) {
        0 => node.children.reverse(),
        1 if node.children.len() == 2 => {
            node.functor = "⿰⿱⿴⿸⿺⿻".chars().nth(dice.below(6)).unwrap().into();
        }
        2 => node.children[position] = Model::new(None, "〾", vec![node.children[position].clone()]),
        _ if !substitutes.is_empty() => {
            node.children[position] = leaf(substitutes[dice.below(substitutes.len())])
        }
        _ => node.children.rotate_left(1),
    }
}

/// Describes every `stride`th form as `describe` does, and checks each character that is at distance 0.
/// A form that finds its own character is not checked, and at least `least_checked` others must be.
fn assert_promise_is_kept(stride: u32, least_checked: usize, mut describe: impl FnMut(&Model) -> Model) {
    let mut draughtsman = Draughtsman::new();
    let mut checked = 0;
    let mut broken = Vec::new();

    with_ranker(|ranker| {
        for form in sample_forms(stride_or_every_form(stride)) {
            let own_ids = to_ids(&form, &mut || false);
            // The model can't draw a subtraction.
            if form.children.is_empty() || to_ids(&form, &mut || true).contains('㇯') {
                continue;
            }
            let description = describe(&form);
            let text = to_ids(&description, &mut || false);

            for result in ranker.rank(&text, 5).into_iter().filter(|result| result.distance == 0) {
                if text == own_ids && form.head.as_ref() == Some(&result.head) {
                    continue;
                }
                checked += 1;
                let described = draughtsman.draw_form(&description, FormRule::AnyInPlace, 0);
                if text.contains('〾') || described.is_disjoint(&draughtsman.draw_character(&result.head, 0))
                {
                    broken.push(format!("{text} {}", result.head));
                }
            }
        }
    });

    assert!(broken.is_empty(), "{} of {checked}: {:?}", broken.len(), &broken[..broken.len().min(80)]);
    assert!(checked >= least_checked, "only {checked} were at distance 0");
}

#[test]
fn no_form_is_at_distance_0_from_a_character_with_other_strokes() {
    assert_promise_is_kept(43, 10, |form| as_description(form, &mut || false));
}

#[test]
fn no_spoilt_form_is_at_distance_0_from_a_character_with_other_strokes() {
    let mut dice = Dice { state: 4 };
    assert_promise_is_kept(67, 20, |form| {
        let mut description = as_description(form, &mut || dice.below(3) == 0);
        spoil(&mut description, &mut dice);
        description
    });
}
