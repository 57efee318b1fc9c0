//! Tries parts one at a time, for the two things that aren't operations on sets: sequences and variables.
//!
//! A sequence is matched by running the query's automaton over a part's children.
//!
//! A variable starts unbound, and is then equal to nothing. An attempt notes each part that the variable
//! was compared with. Binding it to any other part would repeat that attempt step for step, so only the
//! noted parts are tried next. Mostly there are one or two. For example, `row($x then $x)` first fails on
//! `⿰木木`, having compared `$x` with 木. The second attempt binds `$x` to 木, and succeeds.

use super::build::Formulas;
use super::descent::{Descent, is_among};
use super::kinds::{CutFormula, CutItem, Formula, FormulaId, FunctorCheck};
use super::limits::GaveUp;
use crate::index::{IdSet, PartId, Parts, Row};
use crate::query::{Automaton, FunctorSet, MAX_VARIABLES, Op, Query, Signature, State, WORD_LINK};
use crate::stack;

/// The steps that each part in question adds to the budget. Real entries take a few hundred at most.
const STEPS_PER_PART: usize = 2000;
/// The further steps that are allowed, so that a few large entries don't use up the budget.
const SPARE_STEPS: usize = 2_000_000;
/// How far back we look for an earlier attempt with the same binding. Missing one only repeats work,
/// whereas looking all the way back would take quadratic time.
const REPEAT_WINDOW: usize = 8;

/// The automaton of each cut, indexed by formula. They outlive a [`Prober`], so that they keep what
/// they have learnt from one round of a recursion to the next.
pub(super) type Automata<'a> = Vec<Option<Box<Automaton<'a>>>>;

/// A part that is worth trying as a variable's value.
#[derive(Clone, Copy, PartialEq, Eq)]
struct CandidateBinding {
    variable: usize,
    part: PartId,
}

/// A cut's sequence, while it is run over one part.
struct SequenceRun<'s, 'a> {
    automaton: Box<Automaton<'a>>,
    items: &'s [CutItem],
}

pub(super) struct Prober<'s, 'a> {
    formulas: &'s Formulas<'a>,
    table: &'s Parts<'s>,
    /// The members of each operand that has no free variables, indexed by formula.
    sets: &'s [Option<IdSet>],
    automata: &'s mut Automata<'a>,
    /// The query whose variables are being bound, if any are.
    query: Option<&'a Query>,
    /// The part that each variable stands for in this attempt.
    bindings: [Option<PartId>; MAX_VARIABLES],
    /// The comparisons that were made with unbound variables. This is a stack, with a stretch for
    /// each attempt that is in progress.
    candidates: Vec<CandidateBinding>,
    /// The budget. The prober gives up when it runs out.
    steps_left: usize,
    /// How many steps are in progress.
    depth: usize,
}

impl<'s, 'a> Prober<'s, 'a> {
    pub fn new(
        formulas: &'s Formulas<'a>,
        table: &'s Parts<'s>,
        sets: &'s [Option<IdSet>],
        automata: &'s mut Automata<'a>,
    ) -> Self {
        automata.resize_with(sets.len(), || None);
        Prober {
            formulas,
            table,
            sets,
            automata,
            query: None,
            bindings: [None; MAX_VARIABLES],
            candidates: Vec::new(),
            steps_left: SPARE_STEPS,
            depth: 0,
        }
    }

    /// The parts of `among` that a cut or a binding holds of.
    pub fn members(&mut self, formula: FormulaId, among: &IdSet) -> Result<IdSet, GaveUp> {
        self.steps_left += STEPS_PER_PART * among.len();
        if let Formula::Bind(inner, query) = *self.formulas.get(formula) {
            self.query = Some(query);
            among.try_filter(|part| self.holds_for_some_binding(inner, part))
        } else {
            among.try_filter(|part| self.holds_by_kind(formula, part))
        }
    }

    /// Does `work`, at the price of one step and one level of recursion.
    #[inline(always)]
    fn step<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, GaveUp>) -> Result<T, GaveUp> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(GaveUp)?;
        self.depth += 1;
        let result = stack::descend(self.depth, || work(self));
        self.depth -= 1;
        result
    }

    /// Whether the formula holds of the part, with the variables as they are bound now.
    #[inline(always)]
    fn holds(&mut self, formula: FormulaId, part: PartId) -> Result<bool, GaveUp> {
        if let Some(set) = &self.sets[formula] {
            return Ok(set.contains(part));
        }
        // Variables and cuts are picked out here, which saves them a call of `holds_by_kind`.
        match self.formulas.get(formula) {
            Formula::Variable(number) => self.equals_variable(*number, part),
            Formula::Cut(cut) => self.step(|prober| prober.has_cut(formula, cut, part)),
            _ => self.step(|prober| prober.holds_by_kind(formula, part)),
        }
    }

    fn holds_by_kind(&mut self, formula: FormulaId, part: PartId) -> Result<bool, GaveUp> {
        match self.formulas.get(formula) {
            Formula::Variable(number) => self.equals_variable(*number, part),
            Formula::Not(inner) => Ok(!self.holds(*inner, part)?),
            Formula::All(operands) => self.all_hold(operands, part),
            Formula::Any(operands) => self.any_holds(operands, part),
            Formula::Shape(check, children) => self.has_shape(*check, children, part),
            Formula::Within(inner, descent) => self.holds_within(*inner, *descent, part),
            Formula::Count(inner, wanted) => Ok(wanted.contains(&self.count(*inner, part)?)),
            Formula::Cut(cut) => self.has_cut(formula, cut, part),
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

    #[inline]
    fn all_hold(&mut self, operands: &[FormulaId], part: PartId) -> Result<bool, GaveUp> {
        for &operand in operands {
            if !self.holds(operand, part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline]
    fn any_holds(&mut self, operands: &[FormulaId], part: PartId) -> Result<bool, GaveUp> {
        for &operand in operands {
            if self.holds(operand, part)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn has_shape(
        &mut self,
        check: FunctorCheck<'_>,
        children: &[FormulaId],
        part: PartId,
    ) -> Result<bool, GaveUp> {
        let row = self.table.row(part);
        if row.children().len() != children.len() {
            return Ok(false);
        }

        let functor_passes = match check {
            FunctorCheck::Any => true,
            FunctorCheck::Is(functor) => self.table.functor(row.operator) == functor,
            FunctorCheck::Matches(regex) => regex.is_match(self.table.functor(row.operator))?,
        };
        if !functor_passes {
            return Ok(false);
        }

        for (&formula, &child) in children.iter().zip(row.children()) {
            if !self.holds(formula, child)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn holds_within(&mut self, formula: FormulaId, descent: Descent, part: PartId) -> Result<bool, GaveUp> {
        let row = self.table.row(part);
        if self.holds(formula, part)? {
            return Ok(true);
        }
        for (position, &child) in row.children().iter().enumerate() {
            if descent.allows(row.operator, position)
                && self.step(|prober| prober.holds_within(formula, descent, child))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// How many innermost members of the formula the part contains, up to 255.
    fn count(&mut self, formula: FormulaId, part: PartId) -> Result<u8, GaveUp> {
        let mut in_children = 0u8;
        for &child in self.table.row(part).children() {
            let in_child = self.step(|prober| prober.count(formula, child))?;
            in_children = in_children.saturating_add(in_child);
        }
        if in_children > 0 {
            return Ok(in_children);
        }
        Ok(u8::from(self.holds(formula, part)?))
    }
}

/// Variables.
impl Prober<'_, '_> {
    /// Whether the formula holds of the part for some values of the variables that are still unbound.
    fn holds_for_some_binding(&mut self, formula: FormulaId, part: PartId) -> Result<bool, GaveUp> {
        let start = self.candidates.len();
        if self.holds(formula, part)? {
            let Some(&CandidateBinding { variable, .. }) = self.candidates.get(start) else {
                // No unbound variable was looked at, so their values don't matter.
                return Ok(true);
            };
            self.candidates.truncate(start);
            if !self.query.is_some_and(Query::opposes_variables) {
                return Ok(true);
            }
            // Under a `not`, the formula may have held just because the variable equalled nothing.
            // But a variable must stand for some part, so each one has to be tried.
            self.add_descendants_as_candidates(variable, part);
        }

        let holds = self.holds_for_some_candidate(formula, part, start);
        self.candidates.truncate(start);
        holds
    }

    /// Notes `top` and all the parts inside it as values for the variable, with parents before children.
    fn add_descendants_as_candidates(&mut self, variable: usize, top: PartId) {
        let start = self.candidates.len();
        let descendants = self.table.descendants(&IdSet::from(top..top + 1));
        self.candidates.extend(descendants.iter().map(|part| CandidateBinding { variable, part }));
        self.candidates[start..].reverse();
    }

    /// Makes an attempt with each of the candidates from `start` on, until one succeeds.
    #[inline]
    fn holds_for_some_candidate(
        &mut self,
        formula: FormulaId,
        part: PartId,
        start: usize,
    ) -> Result<bool, GaveUp> {
        for index in start..self.candidates.len() {
            let candidate = self.candidates[index];
            let mut recent = self.candidates[start..index].iter().rev().take(REPEAT_WINDOW);
            if recent.any(|&earlier| earlier == candidate) {
                continue;
            }

            self.bindings[candidate.variable] = Some(candidate.part);
            let holds = self.holds_for_some_binding(formula, part);
            self.bindings[candidate.variable] = None;
            if holds? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the part equals the variable's value. An unbound variable notes the part, and is unequal.
    #[inline(always)]
    fn equals_variable(&mut self, variable: usize, part: PartId) -> Result<bool, GaveUp> {
        let Some(value) = self.bindings[variable] else {
            self.candidates.push(CandidateBinding { variable, part });
            return Ok(false);
        };
        self.are_equal(value, part)
    }

    /// Whether a variable takes two parts as equal. It does if they have the same head, or if they
    /// have no heads, the same operator and equal children.
    #[inline(always)]
    fn are_equal(&mut self, a: PartId, b: PartId) -> Result<bool, GaveUp> {
        if a == b {
            return Ok(true);
        }
        match (self.table.head(a), self.table.head(b)) {
            (Some(a), Some(b)) => Ok(self.query.is_some_and(|query| query.takes_as_equal(a, b))),
            (None, None) => self.have_equal_shapes(self.table.row(a), self.table.row(b)),
            (Some(_), None) | (None, Some(_)) => Ok(false),
        }
    }

    /// The recursive case of [`Prober::are_equal`]. It is kept apart so that the rest can be inlined.
    #[inline(never)]
    fn have_equal_shapes(&mut self, a: Row, b: Row) -> Result<bool, GaveUp> {
        if a.operator != b.operator {
            return Ok(false);
        }
        for (&child_of_a, &child_of_b) in a.children().iter().zip(b.children()) {
            if !self.step(|prober| prober.are_equal(child_of_a, child_of_b))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Sequences.
impl<'a> Prober<'_, 'a> {
    /// Whether the part can be cut into items that match the sequence. `formula` is the number of `cut`.
    fn has_cut(&mut self, formula: FormulaId, cut: &CutFormula<'a>, part: PartId) -> Result<bool, GaveUp> {
        let Op::Cut(container, sequence) = *cut.query.op(cut.op) else {
            unreachable!("it was made from a cut")
        };
        // The automaton is taken out of `self` for the run, since trying an item needs `self` too.
        let automaton = self.automata[formula].take().unwrap_or_else(|| Box::new(Automaton::new(cut.query)));
        let mut run = SequenceRun { automaton, items: &cut.items };

        let start = run.automaton.start(sequence);
        let end = match container.operators() {
            Some(operators) if is_among(operators, self.table.operator(part)) => {
                self.state_after_children(&mut run, operators, part, start)?
            }
            Some(_) => Automaton::FAILED,
            None => self.state_after_word(&mut run, self.table.row(part), start)?,
        };
        let matches = run.automaton.accepts(end);
        if run.automaton.is_over_limit() {
            return Err(GaveUp);
        }

        self.automata[formula] = Some(run.automaton);
        Ok(matches)
    }

    /// The state after the part, taken whole as one item.
    #[inline(always)]
    fn state_after_item(
        &mut self,
        run: &mut SequenceRun<'_, '_>,
        part: PartId,
        state: State,
    ) -> Result<State, GaveUp> {
        // Only the items that can come next are tried.
        let awaited = run.automaton.awaited_items(state);
        let mut signature = 0;
        for item in run.items {
            if (awaited >> item.bit) & 1 != 0 {
                let is_item = self.holds(item.formula, part)?;
                signature |= Signature::from(is_item) << item.bit;
            }
        }
        Ok(run.automaton.after(state, signature))
    }

    /// The state after the children of a row or column, cut in any way. A child that has one of
    /// `operators` too may be taken whole, or be cut further.
    fn state_after_children(
        &mut self,
        run: &mut SequenceRun<'_, '_>,
        operators: FunctorSet,
        part: PartId,
        mut state: State,
    ) -> Result<State, GaveUp> {
        for &child in self.table.row(part).children() {
            if state == Automaton::FAILED {
                break;
            }
            let if_cut = if is_among(operators, self.table.operator(child)) {
                self.step(|prober| prober.state_after_children(run, operators, child, state))?
            } else {
                Automaton::FAILED
            };
            let if_whole = self.state_after_item(run, child, state)?;
            state = run.automaton.either(if_whole, if_cut);
        }
        Ok(state)
    }

    /// The state after the characters of a word. A word is a linked list, whose last node is the gloss.
    fn state_after_word(
        &mut self,
        run: &mut SequenceRun<'_, '_>,
        mut link: Row,
        mut state: State,
    ) -> Result<State, GaveUp> {
        while self.table.functor(link.operator) == WORD_LINK
            && let &[character, rest] = link.children()
        {
            state = self.state_after_item(run, character, state)?;
            link = self.table.row(rest);
        }
        Ok(state)
    }
}
