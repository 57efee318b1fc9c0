//! An evaluator that takes the language's definitions literally, to check the real one against.
//!
//! It compares every pair of parts, lists every cut, and finds fixed points by repetition. Its
//! operators are the words that a query spells them with, so it shares no code with the parser.

use std::collections::BTreeSet;

use crate::testing::Model;

/// A part, given as the index of the child to take at each step down from the root.
type PartPath = Vec<usize>;
/// A set of parts. Paths sort in reading order.
type PathSet = BTreeSet<PartPath>;
/// Some subsequences of a list of parts. Each has a bit for every part that it takes.
type Subsequences = BTreeSet<u32>;

const ROWS: &str = "⿰⿲";
const COLUMNS: &str = "⿱⿳";

/// Pairs of relations, of which the first is defined as the converse of the second.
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

#[derive(Clone, Debug)]
pub enum SetExpr {
    /// `Character`, `Part`, a head, a variable, or the name `Set`.
    Primary(&'static str),
    Binary(Box<SetExpr>, &'static str, Box<SetExpr>),
    Ordinal(&'static str, Box<SetExpr>),
    Cut(&'static str, Box<SequenceExpr>),
}

impl SetExpr {
    pub fn text(&self) -> String {
        match self {
            SetExpr::Primary(primary) => primary.to_string(),
            SetExpr::Binary(left, operator, right) => {
                format!("({} {operator} {})", left.text(), right.text())
            }
            SetExpr::Ordinal(ordinal, inner) => format!("({ordinal} {})", inner.text()),
            SetExpr::Cut(container, inside) => format!("{container}({})", inside.text()),
        }
    }
}

#[derive(Clone, Debug)]
pub enum SequenceExpr {
    Item(SetExpr),
    /// The name `Sequence`.
    Named,
    Binary(Box<SequenceExpr>, &'static str, Box<SequenceExpr>),
    Repeat(Box<SequenceExpr>, char),
}

impl SequenceExpr {
    fn text(&self) -> String {
        match self {
            SequenceExpr::Item(set) => set.text(),
            SequenceExpr::Named => "Sequence".into(),
            SequenceExpr::Binary(left, operator, right) => {
                format!("({} {operator} {})", left.text(), right.text())
            }
            SequenceExpr::Repeat(inner, mark) => format!("({}){mark}", inner.text()),
        }
    }
}

/// A query, with a recursive set and a recursive sequence that it may use.
#[derive(Clone, Debug)]
pub struct NaiveQuery {
    pub named_set: SetExpr,
    pub named_sequence: SequenceExpr,
    pub body: SetExpr,
}

impl NaiveQuery {
    pub fn text(&self) -> String {
        format!(
            "Set is {}; Sequence is {}; {}",
            self.named_set.text(),
            self.named_sequence.text(),
            self.body.text()
        )
    }

    /// Returns the parts that the query denotes, each by its number in reading order.
    pub fn expected_parts(&self, root: &Model) -> Vec<usize> {
        let mut evaluator = NaiveEvaluator {
            root,
            named_sequence: &self.named_sequence,
            named_set: PathSet::new(),
            x: root,
            y: root,
        };
        evaluator.named_set = fixed_point(|known: &PathSet| {
            evaluator.named_set = known.clone();
            evaluator.set(&self.named_set)
        });

        let values_of =
            |variable| if self.body.text().contains(variable) { root.subtrees() } else { vec![root] };
        let mut found = PathSet::new();
        for x in values_of("$x") {
            for y in values_of("$y") {
                evaluator.x = x;
                evaluator.y = y;
                found.extend(evaluator.set(&self.body));
            }
        }

        let paths = paths(root);
        (0..paths.len()).filter(|&number| found.contains(&paths[number])).collect()
    }
}

struct NaiveEvaluator<'a> {
    root: &'a Model,
    /// The body of the name `Sequence`.
    named_sequence: &'a SequenceExpr,
    /// The parts of the name `Set`.
    named_set: PathSet,
    /// What `$x` stands for.
    x: &'a Model,
    /// What `$y` stands for.
    y: &'a Model,
}

impl NaiveEvaluator<'_> {
    fn node(&self, path: &[usize]) -> &Model {
        path.iter().fold(self.root, |node, &index| &node.children[index])
    }

    fn has_functor_in(&self, functors: &str, path: &[usize]) -> bool {
        functors.contains(&self.node(path).functor)
    }

    fn select(&self, is_member: impl Fn(&PartPath) -> bool) -> PathSet {
        paths(self.root).into_iter().filter(is_member).collect()
    }

    fn set(&self, set: &SetExpr) -> PathSet {
        match set {
            SetExpr::Primary("Character") => self.select(Vec::is_empty),
            SetExpr::Primary("Part") => self.select(|_| true),
            SetExpr::Primary("Set") => self.named_set.clone(),
            SetExpr::Primary("$x") => self.select(|path| are_equal(self.node(path), self.x)),
            SetExpr::Primary("$y") => self.select(|path| are_equal(self.node(path), self.y)),
            SetExpr::Primary(head) => self.select(|path| self.node(path).head.as_deref() == Some(head)),
            SetExpr::Ordinal(ordinal, inner) => {
                let mut members = self.set(inner).into_iter();
                let chosen = match *ordinal {
                    "last" => members.next_back(),
                    "2nd" => members.nth(1),
                    _ => members.next(),
                };
                chosen.into_iter().collect()
            }
            SetExpr::Cut(container, inside) => self.select(|path| {
                self.part_lists(container, path).iter().any(|parts| self.matches(inside, parts))
            }),
            SetExpr::Binary(left, operator, right) => {
                self.binary(&self.set(left), operator, &self.set(right))
            }
        }
    }

    fn binary(&self, left: &PathSet, operator: &str, right: &PathSet) -> PathSet {
        let is_innermost = |b: &PartPath| right.iter().all(|other| other == b || !other.starts_with(b));
        let count_in = |a: &PartPath| right.iter().filter(|b| b.starts_with(a) && is_innermost(b)).count();
        self.select(|a| match operator {
            "or" => left.contains(a) || right.contains(a),
            "not" => left.contains(a) && !right.contains(a),
            "contains 2" => left.contains(a) && count_in(a) >= 2,
            "contains exactly 1" => left.contains(a) && count_in(a) == 1,
            "contains exactly 0" => left.contains(a) && count_in(a) == 0,
            _ => left.contains(a) && right.iter().any(|b| self.holds(a, operator, b)),
        })
    }

    /// Whether `part` is on an edge of its ancestor at `depth`. The edge is at the start or the end
    /// of the direction in which the functors `along` run.
    fn is_on_edge(&self, part: &[usize], depth: usize, along: &str, at_start: bool) -> bool {
        (depth..part.len()).all(|depth| {
            let ancestor = &part[..depth];
            if self.has_functor_in(along, ancestor) {
                let edge = if at_start { 0 } else { self.node(ancestor).children.len() - 1 };
                part[depth] == edge
            } else {
                self.has_functor_in("⿰⿲⿱⿳", ancestor)
            }
        })
    }

    /// Whether `a relation b` is true.
    fn holds(&self, a: &PartPath, relation: &str, b: &PartPath) -> bool {
        if let Some((_, converse)) = CONVERSES.iter().find(|(name, _)| *name == relation) {
            return self.holds(b, converse, a);
        }

        let leaves: Vec<PartPath> =
            self.select(|path| self.node(path).children.is_empty()).into_iter().collect();
        let first_leaf = |part: &PartPath| leaves.iter().position(|leaf| leaf.starts_with(part)).unwrap();
        let last_leaf = |part: &PartPath| leaves.iter().rposition(|leaf| leaf.starts_with(part)).unwrap();

        let fork_depth = a.iter().zip(b).position(|(a, b)| a != b);
        let ordered_fork = |functors: &str| {
            fork_depth.filter(|&depth| self.has_functor_in(functors, &a[..depth]) && a[depth] < b[depth])
        };
        let is_just_before = |along: &str| {
            ordered_fork(along).is_some_and(|depth| {
                a[depth] + 1 == b[depth]
                    && self.is_on_edge(a, depth + 1, along, false)
                    && self.is_on_edge(b, depth + 1, along, true)
            })
        };
        let is_at_edge = |along: &str, at_start| {
            a.starts_with(b)
                && self.is_on_edge(a, b.len(), along, at_start)
                && (b.len()..a.len()).any(|depth| self.has_functor_in(along, &a[..depth]))
        };

        match relation {
            "=" => a == b,
            "contains" => b.starts_with(a),
            "left of" => ordered_fork(ROWS).is_some(),
            "above" => ordered_fork(COLUMNS).is_some(),
            "just left of" => is_just_before(ROWS),
            "just above" => is_just_before(COLUMNS),
            "at left of" => is_at_edge(ROWS, true),
            "at right of" => is_at_edge(ROWS, false),
            "at top of" => is_at_edge(COLUMNS, true),
            "at bottom of" => is_at_edge(COLUMNS, false),
            "surrounds" => ordered_fork("⿴").is_some(),
            "overlaps" => fork_depth.is_some_and(|depth| self.has_functor_in("⿻", &a[..depth])),
            "starts" => first_leaf(a) == first_leaf(b),
            "ends" => last_leaf(a) == last_leaf(b),
            "just before" => last_leaf(a) + 1 == first_leaf(b),
            "anywhere before" => last_leaf(a) < first_leaf(b),
            _ => panic!("`{relation}` is no relation"),
        }
    }

    /// Returns the lists that a sequence is tried on: the cuts of a row or column, or the one list
    /// of a word's characters.
    fn part_lists(&self, container: &str, path: &PartPath) -> Vec<Vec<PartPath>> {
        match container {
            "row" => self.cuts(ROWS, path),
            "column" => self.cuts(COLUMNS, path),
            "word" if path.is_empty() && self.has_functor_in(",", path) => vec![self.word_characters()],
            _ => Vec::new(),
        }
    }

    fn word_characters(&self) -> Vec<PartPath> {
        let mut characters = Vec::new();
        let mut link = PartPath::new();
        while self.has_functor_in(",", &link) {
            characters.push(child_path(&link, 0));
            link = child_path(&link, 1);
        }
        characters
    }

    /// Lists every cut of a part. It has none unless its functor is one of `functors`.
    fn cuts(&self, functors: &str, path: &PartPath) -> Vec<Vec<PartPath>> {
        if !self.has_functor_in(functors, path) {
            return Vec::new();
        }
        let mut cuts: Vec<Vec<PartPath>> = vec![Vec::new()];
        for index in 0..self.node(path).children.len() {
            let child = child_path(path, index);
            let mut choices = self.cuts(functors, &child);
            choices.push(vec![child]);

            let mut longer_cuts = Vec::new();
            for start in &cuts {
                for choice in &choices {
                    longer_cuts.push([&start[..], choice].concat());
                }
            }
            cuts = longer_cuts;
        }
        cuts
    }

    /// Whether the whole list of `parts` matches the sequence.
    fn matches(&self, sequence: &SequenceExpr, parts: &[PartPath]) -> bool {
        let named = if sequence.text().contains("Sequence") {
            fixed_point(|named| self.subsequences(self.named_sequence, parts, named))
        } else {
            Subsequences::new()
        };
        let whole_list = (1 << parts.len()) - 1;
        self.subsequences(sequence, parts, &named).contains(&whole_list)
    }

    /// Returns the subsequences of `parts` that match, given those that the name `Sequence` matches.
    fn subsequences(
        &self,
        sequence: &SequenceExpr,
        parts: &[PartPath],
        named: &Subsequences,
    ) -> Subsequences {
        match sequence {
            SequenceExpr::Item(set) => {
                let set = self.set(set);
                let members = (0..parts.len()).filter(|&index| set.contains(&parts[index]));
                members.map(|index| 1 << index).collect()
            }
            SequenceExpr::Named => named.clone(),
            SequenceExpr::Binary(left, operator, right) => {
                let left = self.subsequences(left, parts, named);
                let right = self.subsequences(right, parts, named);
                match *operator {
                    "or" => &left | &right,
                    "=" => &left & &right,
                    "not" => &left - &right,
                    _ => join(&left, &right, *operator == "then"),
                }
            }
            SequenceExpr::Repeat(once, mark) => {
                let once = self.subsequences(once, parts, named);
                let mut repeated =
                    if *mark == '?' { once } else { fixed_point(|more| &once | &join(&once, more, true)) };
                if *mark != '+' {
                    repeated.insert(0);
                }
                repeated
            }
        }
    }
}

/// Joins each of `left` with each of `right` that shares no part with it. If `in_order` is set, all
/// the left one's parts must come before the right one's.
fn join(left: &Subsequences, right: &Subsequences, in_order: bool) -> Subsequences {
    let mut joined = Subsequences::new();
    for &a in left {
        for &b in right {
            let comes_before = b == 0 || a < 1 << b.trailing_zeros();
            if a & b == 0 && (comes_before || !in_order) {
                joined.insert(a | b);
            }
        }
    }
    joined
}

fn are_equal(a: &Model, b: &Model) -> bool {
    if a.head.is_some() || b.head.is_some() {
        return a.head == b.head;
    }
    a.functor == b.functor
        && a.children.len() == b.children.len()
        && a.children.iter().zip(&b.children).all(|(a, b)| are_equal(a, b))
}

/// Returns the path of every part, in reading order.
fn paths(root: &Model) -> Vec<PartPath> {
    let mut all = vec![PartPath::new()];
    for (index, child) in root.children.iter().enumerate() {
        for mut path in paths(child) {
            path.insert(0, index);
            all.push(path);
        }
    }
    all
}

fn child_path(parent: &[usize], index: usize) -> PartPath {
    [parent, &[index]].concat()
}

/// Applies `step` to the empty value, and then to its own result, until nothing changes.
fn fixed_point<T: Default + PartialEq>(mut step: impl FnMut(&T) -> T) -> T {
    let mut value = T::default();
    loop {
        let next = step(&value);
        if next == value {
            return value;
        }
        value = next;
    }
}
