//! Tries parts one at a time, for the two things that are no operations on sets: sequences and variables.
//!
//! A variable starts unbound, and equal to nothing. A try notes each part that the variable was
//! compared with. Binding it to any other part would repeat that try step for step, so only the
//! noted parts are tried next. Mostly there are one or two.

use super::solve::GaveUp;
use super::{Formula, FormulaId, Formulas, FunctorCheck, Path, is_among};
use crate::index::{IdSet, PartId, Parts, Row};
use crate::query::{Automaton, MAX_VARIABLES, Op, OpId, Operators, Query, Signature, State, WORD_LINK};
use crate::stack;

/// Real entries take a few hundred at most.
const STEPS_PER_PART: usize = 2000;
const SPARE_STEPS: usize = 2_000_000;

/// By formula, for the cuts. They keep what they have learnt from one round of a recursion to the next.
pub(super) type Automata<'a> = Vec<Option<Box<Automaton<'a>>>>;

pub(super) struct Prober<'s, 'a> {
    formulas: &'s Formulas<'a>,
    table: &'s Parts<'s>,
    /// By formula, the members of each operand that has no variables.
    sets: &'s [Option<IdSet>],
    automata: &'s mut Automata<'a>,
    /// The query whose variables are being bound.
    query: Option<&'a Query>,
    bindings: [Option<PartId>; MAX_VARIABLES],
    /// Each unbound variable that has been compared, and the part that it was compared with.
    compared: Vec<(usize, PartId)>,
    steps_left: usize,
    depth: usize,
}

/// One sequence, while it is run over one part.
struct Sequence<'s, 'a> {
    automaton: Box<Automaton<'a>>,
    items: &'s [(u32, FormulaId)],
}

type Answer<T = bool> = Result<T, GaveUp>;

impl<'s, 'a> Prober<'s, 'a> {
    pub fn new(
        formulas: &'s Formulas<'a>,
        table: &'s Parts<'s>,
        sets: &'s [Option<IdSet>],
        automata: &'s mut Automata<'a>,
    ) -> Self {
        let (query, bindings, compared) = Default::default();
        automata.resize_with(sets.len(), || None);
        Prober {
            formulas,
            table,
            sets,
            automata,
            query,
            bindings,
            compared,
            steps_left: SPARE_STEPS,
            depth: 0,
        }
    }

    pub fn members(&mut self, formula: FormulaId, among: &IdSet) -> Answer<IdSet> {
        self.steps_left += STEPS_PER_PART * among.len();
        let Formula::Bind(inner, query) = self.formulas.list[formula] else {
            return among.try_filter(|id| self.by_kind(formula, id));
        };
        self.query = Some(query);
        among.try_filter(|id| self.holds_for_some_binding(inner, id))
    }

    /// Takes one step, and one level of recursion.
    #[inline(always)]
    fn step<T>(&mut self, work: impl FnOnce(&mut Self) -> Answer<T>) -> Answer<T> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(GaveUp)?;
        self.depth += 1;
        let answer = stack::descend(self.depth, || work(self));
        self.depth -= 1;
        answer
    }

    #[inline(always)]
    fn holds(&mut self, formula: FormulaId, id: PartId) -> Answer {
        match (&self.sets[formula], &self.formulas.list[formula]) {
            (Some(set), _) => Ok(set.contains(id)),
            (None, &Formula::Variable(number)) => self.equals_variable(number, id),
            (None, &Formula::Cut { query, cut, ref items }) => {
                self.step(|prober| prober.has_cut(formula, (query, cut), items, id))
            }
            (None, _) => self.step(|prober| prober.by_kind(formula, id)),
        }
    }

    #[inline(always)]
    fn equals_variable(&mut self, variable: usize, id: PartId) -> Answer {
        let Some(bound) = self.bindings[variable] else {
            self.compared.push((variable, id));
            return Ok(false);
        };
        self.are_equal(bound, id)
    }

    fn by_kind(&mut self, formula: FormulaId, id: PartId) -> Answer {
        match self.formulas.list[formula] {
            Formula::Variable(number) => self.equals_variable(number, id),
            Formula::Not(inner) => Ok(!self.holds(inner, id)?),
            Formula::All(ref operands) => Ok(!any(operands, |&operand| Ok(!self.holds(operand, id)?))?),
            Formula::Any(ref operands) => any(operands, |&operand| self.holds(operand, id)),
            Formula::Shape(check, ref children) => {
                let row = self.table.row(id);
                let has_functor = match check {
                    _ if row.children().len() != children.len() => false,
                    FunctorCheck::Any => true,
                    FunctorCheck::Is(functor) => self.table.functor(row.operator) == functor,
                    FunctorCheck::Matches(regex) => regex.is_match(self.table.functor(row.operator))?,
                };
                Ok(has_functor
                    && !any(children.iter().zip(row.children()), |(&formula, &child)| {
                        Ok(!self.holds(formula, child)?)
                    })?)
            }
            Formula::Within(inner, path) => self.is_within(inner, path, id),
            Formula::Count(inner, ref wanted) => Ok(wanted.contains(&self.count(inner, id)?)),
            Formula::Cut { query, cut, ref items } => self.has_cut(formula, (query, cut), items, id),
            Formula::Everything
            | Formula::Nothing
            | Formula::Root
            | Formula::Headless
            | Formula::BareLeaf
            | Formula::Head(_)
            | Formula::Bind(..)
            | Formula::Recursive(_) => unreachable!("a formula with no variables has its set"),
        }
    }

    fn holds_for_some_binding(&mut self, formula: FormulaId, id: PartId) -> Answer {
        let start = self.compared.len();
        let holds = self.holds(formula, id)?;
        if let (true, Some(&(variable, _))) = (holds, self.compared.get(start)) {
            self.compared.truncate(start);
            if !self.query.is_some_and(Query::opposes_variables) {
                return Ok(true);
            }
            // It may have held just because the variable equalled nothing, but that must be some part.
            let everything_inside = self.table.descendants(&(id..id + 1).into());
            self.compared.extend(everything_inside.iter().map(|part| (variable, part)));
            self.compared[start..].reverse();
        } else if holds {
            return Ok(true);
        }
        let found = any(start..self.compared.len(), |place| {
            let (variable, part) = self.compared[place];
            if self.compared[start..place].iter().rev().take(8).any(|&earlier| earlier == (variable, part)) {
                return Ok(false);
            }
            self.bindings[variable] = Some(part);
            let holds = self.holds_for_some_binding(formula, id);
            self.bindings[variable] = None;
            holds
        });
        self.compared.truncate(start);
        found
    }

    /// As variables see it: they have the same head, or no heads and the same functor and equal children.
    #[inline(always)]
    fn are_equal(&mut self, a: PartId, b: PartId) -> Answer {
        match (self.table.head(a), self.table.head(b)) {
            _ if a == b => Ok(true),
            (Some(a), Some(b)) => Ok(self.query.is_some_and(|query| query.takes_as_equal(a, b))),
            (None, None) => self.have_equal_shapes(self.table.row(a), self.table.row(b)),
            (Some(_), None) | (None, Some(_)) => Ok(false),
        }
    }

    #[inline(never)]
    fn have_equal_shapes(&mut self, a: Row, b: Row) -> Answer {
        let differ = |(&a, &b)| Ok(!self.step(|prober| prober.are_equal(a, b))?);
        Ok(a.operator == b.operator && !any(a.children().iter().zip(b.children()), differ)?)
    }

    fn is_within(&mut self, formula: FormulaId, path: Path, id: PartId) -> Answer {
        let row = self.table.row(id);
        let steps =
            row.children().iter().enumerate().filter(|&(position, _)| path.allows(row.operator, position));
        Ok(self.holds(formula, id)?
            || any(steps, |(_, &child)| self.step(|prober| prober.is_within(formula, path, child)))?)
    }

    fn count(&mut self, formula: FormulaId, id: PartId) -> Answer<u8> {
        let mut inside = 0u8;
        for &child in self.table.row(id).children() {
            inside = inside.saturating_add(self.step(|prober| prober.count(formula, child))?);
        }
        Ok(if inside > 0 { inside } else { self.holds(formula, id)?.into() })
    }

    fn has_cut(
        &mut self,
        formula: FormulaId,
        (query, cut): (&'a Query, OpId),
        items: &'s [(u32, FormulaId)],
        id: PartId,
    ) -> Answer {
        let Op::Cut(container, inside) = *query.op(cut) else { unreachable!("it was made from a cut") };
        let automaton = self.automata[formula].take().unwrap_or_else(|| Box::new(Automaton::new(query)));
        let mut sequence = Sequence { automaton, items };
        let start = sequence.automaton.start(inside);
        let end = match container.operators() {
            Some(rows) if is_among(rows, self.table.operator(id)) => {
                self.through(&mut sequence, rows, id, start)?
            }
            Some(_) => Automaton::FAILED,
            None => self.along_word(&mut sequence, self.table.row(id), start)?,
        };
        let matches = sequence.automaton.accepts(end);
        if sequence.automaton.is_spent() {
            return Err(GaveUp);
        }
        self.automata[formula] = Some(sequence.automaton);
        Ok(matches)
    }

    /// The state after the part, taken whole.
    #[inline(always)]
    fn after(&mut self, sequence: &mut Sequence<'_, '_>, id: PartId, state: State) -> Answer<State> {
        let (awaited, mut signature) = (sequence.automaton.awaited_items(state), 0);
        for &(bit, item) in sequence.items.iter().filter(|item| awaited >> item.0 & 1 != 0) {
            signature |= Signature::from(self.holds(item, id)?) << bit;
        }
        Ok(sequence.automaton.after(state, signature))
    }

    /// The state after any cut of the row.
    fn through(
        &mut self,
        sequence: &mut Sequence<'_, '_>,
        rows: Operators,
        row: PartId,
        mut state: State,
    ) -> Answer<State> {
        for &child in self.table.row(row).children() {
            if state == Automaton::FAILED {
                break;
            }
            let cut = match is_among(rows, self.table.operator(child)) {
                true => self.step(|prober| prober.through(sequence, rows, child, state))?,
                false => Automaton::FAILED,
            };
            let whole = self.after(sequence, child, state)?;
            state = sequence.automaton.either(whole, cut);
        }
        Ok(state)
    }

    /// The state after the characters of a word. The list's last node is the gloss.
    fn along_word(
        &mut self,
        sequence: &mut Sequence<'_, '_>,
        mut link: Row,
        mut state: State,
    ) -> Answer<State> {
        while let (&[character, rest], WORD_LINK) = (link.children(), self.table.functor(link.operator)) {
            state = self.after(sequence, character, state)?;
            link = self.table.row(rest);
        }
        Ok(state)
    }
}

/// Whether the test holds of any item. It stops at the first that does.
#[inline(always)]
fn any<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Answer) -> Answer {
    for item in items {
        if test(item)? {
            return Ok(true);
        }
    }
    Ok(false)
}
