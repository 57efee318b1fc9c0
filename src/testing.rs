//! Random trees for the property tests, in a plain form that shares no code with the parser.
//!
//! [`entry`] and [`pattern`] draw from the same few heads and operators, so that a random pattern
//! often matches a random entry.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::han::Leeway;
use crate::matching::pattern::Context;
use crate::model::eids::{Dialect, NodeId, Parser, Tree};
use crate::model::index::tests::opened;
use crate::model::index::tests::version_1::version_1;
use crate::model::index::{FilterStages, Filters};
use crate::model::requirement::Requirement;

/// Any number would do.
const SEED: u64 = 2014;

/// Settings that give a property test the same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(SEED),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A tree in its most obvious form, against which the real one is checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub head: Option<String>,
    pub functor: String,
    pub children: Vec<Model>,
}

impl Model {
    pub fn new(head: Option<&str>, functor: &str, children: Vec<Model>) -> Model {
        Model { head: head.map(Into::into), functor: functor.into(), children }
    }

    /// A copy of the subtree of `id`.
    pub fn of(tree: Tree<'_>, id: NodeId) -> Model {
        Model {
            head: tree.head(id).map(|head| head.to_string()),
            functor: tree.functor(id).to_string(),
            children: tree.children(id).map(|child| Model::of(tree, child)).collect(),
        }
    }

    /// The tree as EIDS, with every string bracketed and every character escaped.
    pub fn spelt_out(&self) -> String {
        let mut text = String::new();
        if let Some(head) = &self.head {
            text += &format!("<{}>", escape_all(head));
        }

        let brackets_by_arity = [('(', ')'), ('.', '.'), ('[', ']'), ('{', '}')];
        let (open, close) = brackets_by_arity[self.children.len()];
        text += &format!("{open}{}{close}", escape_all(&self.functor));

        for child in &self.children {
            text += &child.spelt_out();
        }
        text
    }

    /// The tree as a dictionary would write it. This is right only for the trees of [`entry`].
    pub fn usual(&self, is_root: bool) -> String {
        let functor = self.usual_functor();
        let mut text = match &self.head {
            Some(head) if is_root => format!("【{head}】{functor}"),
            Some(head) if functor == ";" && head.chars().count() == 1 => head.clone(),
            Some(head) => format!("<{head}>{functor}"),
            None => functor,
        };
        for child in &self.children {
            text += &child.usual(false);
        }
        text
    }

    fn usual_functor(&self) -> String {
        let functor = &self.functor;
        match self.children.len() {
            0 if functor != ";" && functor != "?" => format!("｟{functor}｠"),
            1 => format!(".{functor}."),
            _ => functor.clone(),
        }
    }

    /// This tree and all those inside it, in prefix order.
    pub fn subtrees(&self) -> Vec<&Model> {
        let mut subtrees = vec![self];
        for child in &self.children {
            subtrees.extend(child.subtrees());
        }
        subtrees
    }
}

fn escape_all(text: &str) -> String {
    text.chars().map(|c| format!("\\x{{{:x}}}", c as u32)).collect()
}

/// Parses one entry, and hands its tree to `consume`.
pub fn with_tree<T>(text: &str, consume: impl FnOnce(Tree<'_>) -> T) -> T {
    let mut parser = Parser::new(Dialect::DICTIONARY);
    parser.parse(text.as_bytes(), true).expect("the test's own EIDS parses");
    consume(parser.tree(text.as_bytes()))
}

/// A functor and its arity.
type FunctorAndArity = (&'static str, usize);

// In each of these lists, an item is repeated to make it likelier.

/// There are few heads, so that patterns often match. Some are variants of others.
const HEADS: [&str; 9] = ["日", "月", "木", "日", "木", "⽇", "𠂉", "日月", "木\u{E0100}"];

/// The operators that both entries and patterns have.
const ROWS_AND_COLUMNS: [FunctorAndArity; 6] =
    [("⿰", 2), ("⿱", 2), ("⿰", 2), ("⿱", 2), ("⿲", 3), ("⿳", 3)];
const ENTRY_OPERATORS: [FunctorAndArity; 4] = [("⿴", 2), ("⿻", 2), (",", 2), ("u", 1)];
const PATTERN_OPERATORS: [FunctorAndArity; 10] =
    [(".", 1), (".", 1), (".", 1), ("!", 1), ("&", 2), ("|", 2), ("*", 1), ("=", 1), ("@", 1), ("u", 1)];

/// The functors of leaves that have no head.
const ENTRY_NULLARIES: [&str; 3] = [";", "sun", "moon"];
const PATTERN_NULLARIES: [&str; 12] = ["?", "?", "?", "?", "?", "?", "?", "?", "?", "?", ";", "sun"];

/// The chance that a node with children has a head. In a pattern, a head makes a match less likely.
const ENTRY_HEAD_CHANCE: f64 = 0.4;
const PATTERN_HEAD_CHANCE: f64 = 0.08;

/// These keep trees small, so that the naive models are quick and failures can be read.
const ENTRY_DEPTH: u32 = 3;
const PATTERN_DEPTH: u32 = 4;
const DESIRED_NODES: u32 = 24;
const TYPICAL_CHILDREN: u32 = 2;

/// A leaf with a head, or one of `nullaries` with none. The longer that list, the likelier it is.
fn leaf(nullaries: &'static [&'static str]) -> impl Strategy<Value = Model> {
    let with_head = select(&HEADS[..]).prop_map(|head| Model::new(Some(head), ";", Vec::new()));
    let without_head = select(nullaries).prop_map(|functor| Model::new(None, functor, Vec::new()));
    prop_oneof![8 => with_head, nullaries.len() as u32 / 2 => without_head]
}

/// A node with one of `operators`, whose children are drawn from `child`.
fn branch(
    operators: Vec<FunctorAndArity>,
    head_chance: f64,
    child: BoxedStrategy<Model>,
) -> impl Strategy<Value = Model> {
    let head = option::weighted(head_chance, select(&HEADS[..]));
    let enough_children = vec(child, 3);
    (head, select(operators), enough_children)
        .prop_map(|(head, (functor, arity), children)| Model::new(head, functor, children[..arity].to_vec()))
}

/// A tree such as a dictionary might have.
pub fn entry() -> impl Strategy<Value = Model> {
    let operators = [&ROWS_AND_COLUMNS[..], &ENTRY_OPERATORS].concat();
    leaf(&ENTRY_NULLARIES).prop_recursive(ENTRY_DEPTH, DESIRED_NODES, TYPICAL_CHILDREN, move |child| {
        branch(operators.clone(), ENTRY_HEAD_CHANCE, child)
    })
}

/// A tree with the matching operators in it.
pub fn pattern() -> impl Strategy<Value = Model> {
    let operators = [&ROWS_AND_COLUMNS[..], &PATTERN_OPERATORS].concat();
    let innermost = prop_oneof![12 => leaf(&PATTERN_NULLARIES), 1 => regex_pattern()];
    innermost.prop_recursive(PATTERN_DEPTH, DESIRED_NODES, TYPICAL_CHILDREN, move |child| {
        branch(operators.clone(), PATTERN_HEAD_CHANCE, child)
    })
}

/// A pattern such as `/<^木>(oo)`, whose regexes match some of the strings in entries.
fn regex_pattern() -> impl Strategy<Value = Model> {
    let head = option::of(select(&["日月", "^木", "月"][..]));
    let functor = select(&["oo", "^s", ";"][..]);
    (head, functor).prop_map(|(head, functor)| {
        let regexes = Model::new(head, functor, Vec::new());
        Model::new(None, "/", vec![regexes])
    })
}

/// The text of a dictionary, with one entry a line.
pub fn dictionary(entries: &[Model]) -> String {
    entries.iter().map(|entry| entry.usual(true) + "\n").collect()
}

/// The lines, from 0, that the filters let through.
pub fn candidate_lines(text: &str, requirement: &Requirement, stages: FilterStages) -> Vec<usize> {
    let index = opened(version_1(text.as_bytes()), text.as_bytes());
    let mut entries: Vec<_> = (0..index.entries()).collect();

    let vectors = index.vectors(&[]);
    Filters::new(requirement, stages, entries.len()).retain(&mut entries, |entry| vectors.of(entry));
    entries.into_iter().map(|entry| entry as usize).collect()
}

/// Bytes that are mostly EIDS, with pieces of anything spliced in.
pub fn damaged_dictionary(most_splices: usize) -> impl Strategy<Value = Vec<u8>> {
    // A splice is a place, how many characters to remove there, and what to put in.
    let splice = (any::<prop::sample::Index>(), 0..2usize, select(damaging_pieces()));

    (vec(entry(), 1..40), vec(splice, 0..=most_splices)).prop_map(|(entries, splices)| {
        let text = dictionary(&entries);
        let mut characters: Vec<Vec<u8>> = text.chars().map(|c| c.to_string().into_bytes()).collect();
        for (place, removed, piece) in splices {
            let at = place.index(characters.len());
            characters.splice(at..at + removed, [piece.to_vec()]);
        }
        characters.concat()
    })
}

/// Pieces of syntax and of invalid UTF-8, and an empty piece for a splice that only removes.
fn damaging_pieces() -> Vec<&'static [u8]> {
    let spaces = ["\n", "\r\n", "\r", " ", "\n\n"];
    let brackets = ["【", "】", "<", ">", "(", ")", "｟", "｠", ".", "・", "[", "［", "（", "〖", "〔"];
    let nodes = [";", "?", ",", "⿰", "⿲", "⿾", "㇯", "〾", "日", "α", "a"];
    let escapes = ["\\", "\\x", "\\X65E5"];
    let oddities = ["\u{FEFF}", "｟;｠", "<>", "【】", "｟｠"];
    let invalid: [&[u8]; _] = [b"\xFF", b"\xE6\x97", b"\x80", b"\xED\xA0\x80"];

    let valid = [&spaces[..], &brackets, &nodes, &escapes, &oddities].concat();
    let mut pieces: Vec<&[u8]> = valid.into_iter().map(str::as_bytes).collect();
    pieces.extend(invalid);
    pieces.push(b"");
    pieces
}

/// The usual context, with `-i` or without.
pub fn context(folds: bool) -> Context {
    Context { leeway: Leeway { folds, variants: false }, ..Context::default() }
}
