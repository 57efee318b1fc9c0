//! The language's definitions taken literally: pairs of parts are compared, cuts are listed, and
//! fixed points are found by repetition.

use std::collections::BTreeSet;

use crate::testing::Model;

/// The children to take from the root.
type Path = Vec<usize>;
pub type Parts = BTreeSet<Path>;
/// The subsequences of some items that match, each as a bit an item.
type Matches = BTreeSet<u32>;

#[derive(Clone, Debug)]
pub enum Set {
    /// `Character`, `Part`, a head, a variable, or the name `Set`.
    Word(&'static str),
    Binary(Box<Set>, &'static str, Box<Set>),
    Ordinal(&'static str, Box<Set>),
    Cut(&'static str, Box<Sequence>),
}

#[derive(Clone, Debug)]
pub enum Sequence {
    Item(Set),
    /// The name `Sequence`.
    Named,
    Binary(Box<Sequence>, &'static str, Box<Sequence>),
    Repeat(Box<Sequence>, char),
}

impl Set {
    pub fn text(&self) -> String {
        match self {
            Set::Word(word) => word.to_string(),
            Set::Binary(left, operator, right) => format!("({} {operator} {})", left.text(), right.text()),
            Set::Ordinal(ordinal, inner) => format!("({ordinal} {})", inner.text()),
            Set::Cut(container, inside) => format!("{container}({})", inside.text()),
        }
    }
}

impl Sequence {
    pub fn text(&self) -> String {
        match self {
            Sequence::Item(set) => set.text(),
            Sequence::Named => "Sequence".into(),
            Sequence::Binary(left, operator, right) => {
                format!("({} {operator} {})", left.text(), right.text())
            }
            Sequence::Repeat(inner, mark) => format!("({}){mark}", inner.text()),
        }
    }
}

const ROWS: &str = "⿰⿲";
const COLUMNS: &str = "⿱⿳";

pub struct World<'a> {
    pub root: &'a Model,
    pub named_sequence: &'a Sequence,
    pub named_set: Parts,
    /// What `$x` and `$y` stand for.
    pub bindings: [&'a Model; 2],
}

fn are_equal(a: &Model, b: &Model) -> bool {
    let has_same_children = || {
        a.children.len() == b.children.len()
            && a.children.iter().zip(&b.children).all(|(a, b)| are_equal(a, b))
    };
    a.head == b.head && (a.head.is_some() || (a.functor == b.functor && has_same_children()))
}

pub fn paths(node: &Model) -> Vec<Path> {
    let below =
        node.children.iter().enumerate().flat_map(|(place, child)| {
            paths(child).into_iter().map(move |path| [vec![place], path].concat())
        });
    [Vec::new()].into_iter().chain(below).collect()
}

impl World<'_> {
    fn node(&self, path: &[usize]) -> &Model {
        path.iter().fold(self.root, |node, &place| &node.children[place])
    }

    fn is(&self, kinds: &str, path: &[usize]) -> bool {
        kinds.contains(&self.node(path).functor)
    }

    fn select(&self, is_member: impl Fn(&Path) -> bool) -> Parts {
        paths(self.root).into_iter().filter(is_member).collect()
    }

    pub fn set(&self, set: &Set) -> Parts {
        match set {
            Set::Word("Character") => self.select(Vec::is_empty),
            Set::Word("Part") => self.select(|_| true),
            Set::Word("Set") => self.named_set.clone(),
            Set::Word(name @ ("$x" | "$y")) => {
                self.select(|path| are_equal(self.node(path), self.bindings[usize::from(*name == "$y")]))
            }
            Set::Word(head) => self.select(|path| self.node(path).head.as_deref() == Some(head)),
            Set::Ordinal("last", inner) => self.set(inner).into_iter().next_back().into_iter().collect(),
            Set::Ordinal(ordinal, inner) => {
                self.set(inner).into_iter().skip(usize::from(*ordinal == "2nd")).take(1).collect()
            }
            Set::Cut(container, inside) => self.select(|path| {
                self.sequences(container, path).iter().any(|items| self.matches(inside, items))
            }),
            Set::Binary(left, operator, right) => {
                let (left, right) = (self.set(left), self.set(right));
                let innermost = |a: &Path| {
                    right
                        .iter()
                        .filter(|b| b.starts_with(a) && right.iter().all(|c| c == *b || !c.starts_with(b)))
                        .count()
                };
                self.select(|a| match *operator {
                    "or" => left.contains(a) || right.contains(a),
                    "not" => left.contains(a) && !right.contains(a),
                    "contains 2" => left.contains(a) && innermost(a) >= 2,
                    "contains exactly 1" => left.contains(a) && innermost(a) == 1,
                    "contains exactly 0" => left.contains(a) && innermost(a) == 0,
                    _ => left.contains(a) && right.iter().any(|b| self.holds(a, operator, b)),
                })
            }
        }
    }

    /// Whether `part` is on an edge of its ancestor at `depth`.
    fn is_on_edge(&self, part: &[usize], depth: usize, along: &str, at_start: bool) -> bool {
        (depth..part.len()).all(|depth| {
            let edge = if at_start { 0 } else { self.node(&part[..depth]).children.len() - 1 };
            if self.is(along, &part[..depth]) {
                part[depth] == edge
            } else {
                self.is("⿰⿲⿱⿳", &part[..depth])
            }
        })
    }

    fn holds(&self, a: &Path, relation: &str, b: &Path) -> bool {
        let leaves: Vec<Path> = self.select(|path| self.node(path).children.is_empty()).into_iter().collect();
        let first = |part: &Path| leaves.iter().position(|leaf| leaf.starts_with(part)).unwrap();
        let last = |part: &Path| leaves.iter().rposition(|leaf| leaf.starts_with(part)).unwrap();
        let fork = a.iter().zip(b).position(|(a, b)| a != b);
        let forks_at = |kinds: &str| fork.filter(|&depth| self.is(kinds, &a[..depth]) && a[depth] < b[depth]);
        let is_just = |along: &str| {
            forks_at(along).is_some_and(|depth| {
                a[depth] + 1 == b[depth]
                    && self.is_on_edge(a, depth + 1, along, false)
                    && self.is_on_edge(b, depth + 1, along, true)
            })
        };
        let is_at = |along: &str, at_start| {
            a.starts_with(b)
                && self.is_on_edge(a, b.len(), along, at_start)
                && (b.len()..a.len()).any(|depth| self.is(along, &a[..depth]))
        };
        match relation {
            "=" => a == b,
            "contains" => b.starts_with(a),
            "left of" => forks_at(ROWS).is_some(),
            "above" => forks_at(COLUMNS).is_some(),
            "just left of" => is_just(ROWS),
            "just above" => is_just(COLUMNS),
            "at left of" => is_at(ROWS, true),
            "at right of" => is_at(ROWS, false),
            "at top of" => is_at(COLUMNS, true),
            "at bottom of" => is_at(COLUMNS, false),
            "surrounds" => forks_at("⿴").is_some(),
            "overlaps" => fork.is_some_and(|depth| self.is("⿻", &a[..depth])),
            "starts" => first(a) == first(b),
            "ends" => last(a) == last(b),
            "just before" => last(a) + 1 == first(b),
            "anywhere before" => last(a) < first(b),
            _ => self.holds(b, CONVERSES.iter().find(|pair| pair.0 == relation).unwrap().1, a),
        }
    }

    /// The cuts of a row or column, or the characters of a word.
    fn sequences(&self, container: &str, path: &Path) -> Vec<Vec<Path>> {
        let child = |path: &Path, place| [&path[..], &[place]].concat();
        if container == "word" {
            let links =
                std::iter::successors(Some(path.clone()), |link| self.is(",", link).then(|| child(link, 1)));
            let characters: Vec<Path> =
                links.filter(|link| self.is(",", link)).map(|link| child(&link, 0)).collect();
            return if path.is_empty() && !characters.is_empty() { vec![characters] } else { Vec::new() };
        }
        if !self.is(if container == "row" { ROWS } else { COLUMNS }, path) {
            return Vec::new();
        }
        (0..self.node(path).children.len()).fold(vec![Vec::new()], |cuts, place| {
            let choices =
                [vec![vec![child(path, place)]], self.sequences(container, &child(path, place))].concat();
            cuts.iter()
                .flat_map(|start: &Vec<Path>| choices.iter().map(move |choice| [&start[..], choice].concat()))
                .collect()
        })
    }

    fn matches(&self, sequence: &Sequence, items: &[Path]) -> bool {
        let named = if sequence.text().contains("Sequence") {
            fixed_point(|named| self.subsequences(self.named_sequence, items, named))
        } else {
            Matches::new()
        };
        self.subsequences(sequence, items, &named).contains(&((1 << items.len()) - 1))
    }

    fn subsequences(&self, sequence: &Sequence, items: &[Path], named: &Matches) -> Matches {
        let inner = |sequence| self.subsequences(sequence, items, named);
        let joined = |left: &Matches, right: &Matches, in_order: bool| -> Matches {
            let fits =
                move |a: u32, b: u32| a & b == 0 && (!in_order || b == 0 || a < 1 << b.trailing_zeros());
            left.iter()
                .flat_map(|&a| right.iter().filter(move |&&b| fits(a, b)).map(move |&b| a | b))
                .collect()
        };
        match sequence {
            Sequence::Item(set) => {
                let set = self.set(set);
                (0..items.len())
                    .filter(|&place| set.contains(&items[place]))
                    .map(|place| 1 << place)
                    .collect()
            }
            Sequence::Named => named.clone(),
            Sequence::Binary(left, "or", right) => &inner(left) | &inner(right),
            Sequence::Binary(left, "=", right) => &inner(left) & &inner(right),
            Sequence::Binary(left, "not", right) => &inner(left) - &inner(right),
            Sequence::Binary(left, operator, right) => {
                joined(&inner(left), &inner(right), *operator == "then")
            }
            Sequence::Repeat(once, mark) => {
                let once = inner(once);
                let some =
                    if *mark == '?' { once } else { fixed_point(|some| &once | &joined(&once, some, true)) };
                some.into_iter().chain((*mark != '+').then_some(0)).collect()
            }
        }
    }
}

pub const CONVERSES: [(&str, &str); 8] = [
    ("in", "contains"),
    ("right of", "left of"),
    ("below", "above"),
    ("just right of", "just left of"),
    ("just below", "just above"),
    ("surrounded by", "surrounds"),
    ("just after", "just before"),
    ("anywhere after", "anywhere before"),
];

pub fn fixed_point<T: Default + PartialEq>(mut step: impl FnMut(&T) -> T) -> T {
    let mut value = T::default();
    loop {
        let next = step(&value);
        if next == value {
            return value;
        }
        value = next;
    }
}
