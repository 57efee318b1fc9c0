//! The ways through the phrases and queries: a node for each state, and an edge for each character that leads on.

use foldhash::{HashMap, HashSet};

use super::alphabet::Symbol;
use crate::matching::query::WordState;

pub type Node = u32;

/// Where an edge leads.
#[derive(Clone, Copy)]
pub struct Target {
    pub node: Node,
    /// A match may end here.
    pub accepts: bool,
    /// The node has edges of its own.
    pub goes_on: bool,
}

#[derive(Default)]
pub struct Graph {
    pub starts: Vec<Node>,
    pub node_count: Node,
    edges: HashMap<(Node, Symbol), Target>,
}

impl Graph {
    /// A trie, in which phrases that start alike share their first edges.
    pub fn of_phrases(phrases: &[Vec<Symbol>]) -> Graph {
        let mut graph = Graph { starts: vec![0], node_count: 1, edges: HashMap::default() };
        for phrase in phrases {
            let mut node = 0;
            for (index, &symbol) in phrase.iter().enumerate() {
                let target = graph.edges.entry((node, symbol)).or_insert_with(|| {
                    graph.node_count += 1;
                    Target { node: graph.node_count - 1, accepts: false, goes_on: false }
                });
                let is_last = index + 1 == phrase.len();
                target.accepts |= is_last;
                target.goes_on |= !is_last;
                node = target.node;
            }
        }
        graph
    }

    /// Adds an automaton that starts in the first of these states. Each has its edges in the order of their symbols.
    pub fn add_automaton(&mut self, states: &[WordState]) {
        let first = self.node_count;
        self.starts.push(first);
        self.node_count += states.len() as Node;

        let target = |number: usize| Target {
            node: first + number as Node,
            accepts: states[number].accepts,
            goes_on: states[number].next.iter().any(Option::is_some),
        };
        let targets: Vec<Target> = (0..states.len()).map(target).collect();
        for (state, source) in states.iter().zip(&targets) {
            for (symbol, next) in state.next.iter().enumerate() {
                self.edges.extend(next.map(|next| ((source.node, symbol as Symbol), targets[next])));
            }
        }
    }

    #[inline]
    pub fn edge(&self, node: Node, symbol: Symbol) -> Option<Target> {
        self.edges.get(&(node, symbol)).copied()
    }

    /// The symbols that a match may have in its first place, its second and so on, as far as every match reaches.
    pub fn first_symbols(&self, most_places: usize) -> Vec<HashSet<Symbol>> {
        let mut places = Vec::new();
        let mut nodes: HashSet<Node> = self.starts.iter().copied().collect();
        let mut may_have_ended = false;
        while !may_have_ended && places.len() < most_places {
            let mut symbols = HashSet::default();
            let mut next_nodes = HashSet::default();
            for (&(_, symbol), target) in self.edges.iter().filter(|((node, _), _)| nodes.contains(node)) {
                symbols.insert(symbol);
                next_nodes.insert(target.node);
                may_have_ended |= target.accepts;
            }
            places.push(symbols);
            nodes = next_nodes;
        }
        places
    }

    /// Whether every match is just one character.
    pub fn has_only_characters(&self) -> bool {
        self.edges.values().all(|target| target.accepts && !target.goes_on)
    }
}
