//! Writes out every way to bracket a short list of items, for `@` and for rows and columns.
//!
//! With ⿰ and ⿲, the items 日, 月 and 木 make `⿰日⿰月木`, `⿰⿰日月木` and `⿲日月木`.

use std::ops::Range;

use foldhash::HashMap;

use crate::matching::solver::predicate::{Bound, FunctorCheck, Predicates};
use crate::model::eids::Text;

impl<'a> Predicates<'a> {
    /// The parts that join these items in order. Each operator is a functor, and an arity of two or three.
    pub fn bracketings(&mut self, operators: &[(Text<'a>, usize)], items: &[Bound]) -> Bound {
        // For each span of the items, the parts that join just that span. The shorter spans are
        // done first, since the longer ones are made from them.
        let mut joined: HashMap<Range<usize>, Bound> = HashMap::default();
        for (index, &item) in items.iter().enumerate() {
            joined.insert(index..index + 1, item);
        }
        for length in 2..=items.len() {
            for start in 0..=items.len() - length {
                let span = start..start + length;
                let mut shapes = Vec::new();
                for &(functor, arity) in operators {
                    for pieces in splits(&span, arity) {
                        let children: Vec<Bound> = pieces.iter().map(|piece| joined[piece]).collect();
                        shapes.push(self.shape(FunctorCheck::Is(functor), &children));
                    }
                }
                joined.insert(span, self.any(&shapes));
            }
        }
        joined[&(0..items.len())]
    }
}

/// Every way to split a span into `arity` pieces, of which none is empty. The arity is two or three.
fn splits(span: &Range<usize>, arity: usize) -> Vec<Vec<Range<usize>>> {
    let mut splits = Vec::new();
    for second in span.start + 1..span.end {
        if arity == 2 {
            splits.push(vec![span.start..second, second..span.end]);
        } else {
            for third in second + 1..span.end {
                splits.push(vec![span.start..second, second..third, third..span.end]);
            }
        }
    }
    splits
}
