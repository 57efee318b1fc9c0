//! Random trees for the property tests, in a plain form that shares no code with the parser.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::eids::{Dialect, NodeId, Parser, Tree};
use crate::index::tests::{opened, version_1};
use crate::index::{Filters, Stages};
use crate::need::Need;

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2014),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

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

    pub fn of(tree: Tree<'_>, id: NodeId) -> Model {
        let children = tree.children(id).map(|child| Model::of(tree, child)).collect();
        Model {
            head: tree.head(id).map(|head| head.to_string()),
            functor: tree.functor(id).to_string(),
            children,
        }
    }

    /// With every string bracketed and every character escaped.
    pub fn spelt_out(&self) -> String {
        let escaped = |text: &str| text.chars().map(|c| format!("\\x{{{:x}}}", c as u32)).collect::<String>();
        let head = self.head.as_ref().map_or(String::new(), |head| format!("<{}>", escaped(head)));
        let (open, close) = [("(", ")"), (".", "."), ("[", "]"), ("{", "}")][self.children.len()];
        let children: String = self.children.iter().map(Model::spelt_out).collect();
        format!("{head}{open}{}{close}{children}", escaped(&self.functor))
    }

    /// As dictionaries write the trees of [`entry`].
    pub fn usual(&self, is_root: bool) -> String {
        let functor = match (self.functor.as_str(), self.children.len()) {
            (sugar @ (";" | "?"), 0) | (sugar, 2..) => sugar.to_owned(),
            (functor, 0) => format!("｟{functor}｠"),
            (functor, _) => format!(".{functor}."),
        };
        let own = match &self.head {
            Some(head) if is_root => format!("【{head}】{functor}"),
            Some(head) if functor == ";" && head.chars().count() == 1 => head.clone(),
            Some(head) => format!("<{head}>{functor}"),
            None => functor,
        };
        self.children.iter().fold(own, |text, child| text + &child.usual(false))
    }

    pub fn subtrees(&self) -> Vec<&Model> {
        [self].into_iter().chain(self.children.iter().flat_map(Model::subtrees)).collect()
    }
}

pub fn with_tree<T>(text: &str, consume: impl FnOnce(Tree<'_>) -> T) -> T {
    let mut parser = Parser::new(Dialect::DICTIONARY);
    parser.parse(text.as_bytes(), true).expect("the test's own EIDS parses");
    consume(parser.tree(text.as_bytes()))
}

/// Few, so that patterns often match. Some are variants of others.
const HEADS: [&str; 9] = ["日", "月", "木", "日", "木", "⽇", "𠂉", "日月", "木\u{E0100}"];
const OPERATORS: [(&str, usize); 9] =
    [("⿰", 2), ("⿱", 2), ("⿰", 2), ("⿱", 2), ("⿲", 3), ("⿳", 3), ("⿴", 2), ("⿻", 2), (",", 2)];

fn leaf(rare: &'static [&'static str]) -> impl Strategy<Value = Model> {
    prop_oneof![
        8 => select(&HEADS[..]).prop_map(|head| Model::new(Some(head), ";", Vec::new())),
        rare.len() as u32 / 2 => select(rare).prop_map(|functor| Model::new(None, functor, Vec::new())),
    ]
}

fn branch(
    operators: Vec<(&'static str, usize)>,
    head_odds: f64,
    inner: BoxedStrategy<Model>,
) -> impl Strategy<Value = Model> {
    (proptest::option::weighted(head_odds, select(&HEADS[..])), select(operators), vec(inner, 3))
        .prop_map(|(head, (functor, arity), children)| Model::new(head, functor, children[..arity].to_vec()))
}

pub fn entry() -> impl Strategy<Value = Model> {
    let operators = [&OPERATORS[..], &[("u", 1)]].concat();
    leaf(&[";", "sun", "moon"]).prop_recursive(3, 24, 2, move |inner| branch(operators.clone(), 0.4, inner))
}

pub fn pattern() -> impl Strategy<Value = Model> {
    let matching =
        [(".", 1), (".", 1), (".", 1), ("!", 1), ("&", 2), ("|", 2), ("*", 1), ("=", 1), ("@", 1), ("u", 1)];
    let operators = [&OPERATORS[..6], &matching].concat();
    let regex = (proptest::option::of(select(&["日月", "^木", "月"][..])), select(&["oo", "^s", ";"][..]))
        .prop_map(|(head, functor)| Model::new(None, "/", vec![Model::new(head, functor, Vec::new())]));
    prop_oneof![12 => leaf(&["?", "?", "?", "?", "?", "?", "?", "?", "?", "?", ";", "sun"]), 1 => regex]
        .prop_recursive(4, 24, 2, move |inner| branch(operators.clone(), 0.08, inner))
}

/// One entry a line.
pub fn dictionary(entries: &[Model]) -> String {
    entries.iter().map(|entry| entry.usual(true) + "\n").collect()
}

/// The lines, from 0, that the lists of a version 1 index and then the filters let through.
pub fn candidate_lines(text: &str, need: &Need, stages: Stages) -> Vec<usize> {
    let index = opened(version_1(text.as_bytes()), text.as_bytes());
    let (mut entries, vectors) = (index.listed_entries(need).iter().collect::<Vec<_>>(), index.vectors(&[]));
    Filters::new(need, stages, entries.len()).retain(&mut entries, |entry| vectors.of(entry));
    entries.into_iter().map(|entry| entry as usize).collect()
}

/// Bytes that are mostly EIDS, with pieces of anything spliced in.
pub fn damaged_dictionary(most_splices: usize) -> impl Strategy<Value = Vec<u8>> {
    let pieces = "\n|\r\n|\r| |\n\n|【|】|<|>|(|)|｟|｠|.|・|[|［|（|〖|〔|;|?|,|⿰|⿲|⿾|㇯|〾|日|α|a|\\|\\x|\\X65E5|\u{FEFF}|｟;｠|<>|【】|｟｠";
    let invalid = [&b"\xFF"[..], b"\xE6\x97", b"\x80", b"\xED\xA0\x80", b""];
    let pieces: Vec<&[u8]> = pieces.split('|').map(str::as_bytes).chain(invalid).collect();
    let splice = (any::<prop::sample::Index>(), 0..2usize, select(pieces));
    (vec(entry(), 1..40), vec(splice, 0..=most_splices)).prop_map(|(entries, splices)| {
        let mut characters: Vec<Vec<u8>> =
            dictionary(&entries).chars().map(|c| c.to_string().into_bytes()).collect();
        for (place, removed, piece) in splices {
            let at = place.index(characters.len());
            characters.splice(at..at + removed, [piece.to_vec()]);
        }
        characters.concat()
    })
}
