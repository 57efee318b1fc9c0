//! Keeps track of the states that the automaton has reached in each lane.
//!
//! The automaton follows one list of parts, but lanes differ in which items a part can be, and a row can
//! be cut in many ways. So there are several *threads*, each a state with the lanes that reach it. With
//! only one lane, the union of their states is a single thread that does for them all.

use super::automaton::{Automaton, State};
use super::terms::Signature;
use crate::matching::query::eval::word::{Lanes, Word};

/// The automaton, with the threads that are running in it.
pub struct Machine<'q, W> {
    pub automaton: Automaton<'q>,
    /// A stretch of threads for each row that is being read. It is not used with one lane.
    pub stack: Vec<Thread<W>>,
}

#[derive(Clone, Copy)]
pub struct Thread<W> {
    state: State,
    lanes: W,
}

/// A word whose lanes can run through the automaton.
pub trait Threaded: Word {
    /// Some threads. The default is none.
    type Threads: Copy + Default + PartialEq;

    /// Begins a run, with all the lanes in one state.
    fn start(machine: &mut Machine<'_, Self>, state: State) -> Self::Threads;

    fn thread_count(threads: Self::Threads) -> usize;

    /// Copies the newest threads, so that they can also go another way.
    fn fork(machine: &mut Machine<'_, Self>, threads: Self::Threads) -> Self::Threads;

    /// Moves threads past a part, and merges them with any that were `forked` from them. `part` gives
    /// the lanes in which the part is in an item, and `item_bits` has each item's bit in a signature.
    fn read(
        machine: &mut Machine<'_, Self>,
        item_bits: &[Signature],
        part: impl Fn(usize) -> Self + Copy,
        threads: Self::Threads,
        forked: Self::Threads,
    ) -> Self::Threads;

    /// The lanes in which the list of parts may end here.
    fn accepted(machine: &mut Machine<'_, Self>, threads: Self::Threads) -> Self;
}

impl Threaded for bool {
    type Threads = State;

    #[inline(always)]
    fn start(_: &mut Machine<'_, bool>, state: State) -> State {
        state
    }

    #[inline(always)]
    fn thread_count(state: State) -> usize {
        usize::from(state != Automaton::FAILED)
    }

    #[inline(always)]
    fn fork(_: &mut Machine<'_, bool>, state: State) -> State {
        state
    }

    #[inline(always)]
    fn read(
        machine: &mut Machine<'_, bool>,
        item_bits: &[Signature],
        part: impl Fn(usize) -> bool,
        state: State,
        forked: State,
    ) -> State {
        let awaited = machine.automaton.awaited_items(state);
        let mut signature = 0;
        for (item, &bit) in item_bits.iter().enumerate() {
            if awaited & bit != 0 && part(item) {
                signature |= bit;
            }
        }
        let state = machine.automaton.after(state, signature);
        machine.automaton.either(state, forked)
    }

    #[inline(always)]
    fn accepted(machine: &mut Machine<'_, bool>, state: State) -> bool {
        machine.automaton.accepts(state)
    }
}

/// Where some threads are on the machine's stack.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Stretch {
    start: usize,
    end: usize,
}

impl<const N: usize> Threaded for Lanes<N> {
    type Threads = Stretch;

    #[inline(always)]
    fn start(machine: &mut Machine<'_, Self>, state: State) -> Stretch {
        machine.stack.clear();
        machine.stack.push(Thread { state, lanes: Self::ALL });
        Stretch { start: 0, end: 1 }
    }

    #[inline(always)]
    fn thread_count(threads: Stretch) -> usize {
        threads.end - threads.start
    }

    #[inline(always)]
    fn fork(machine: &mut Machine<'_, Self>, threads: Stretch) -> Stretch {
        machine.stack.extend_from_within(threads.start..threads.end);
        Stretch { start: threads.end, end: machine.stack.len() }
    }

    /// The forked threads are whatever is above the others on the stack.
    #[inline(always)]
    fn read(
        machine: &mut Machine<'_, Self>,
        item_bits: &[Signature],
        part: impl Fn(usize) -> Self + Copy,
        Stretch { start, end }: Stretch,
        _: Stretch,
    ) -> Stretch {
        for index in start..end {
            machine.split(item_bits, part, machine.stack[index], ItemsTried::NONE, end);
        }

        // There are so few threads that this loop beats the call that `drain` would make.
        let moved = machine.stack.len() - end;
        for index in 0..moved {
            machine.stack[start + index] = machine.stack[end + index];
        }
        machine.stack.truncate(start + moved);
        Stretch { start, end: start + moved }
    }

    #[inline(always)]
    fn accepted(machine: &mut Machine<'_, Self>, threads: Stretch) -> Self {
        let mut matching = Self::NONE;
        for thread in &machine.stack[threads.start..threads.end] {
            matching |= thread.lanes & Self::all_if(machine.automaton.accepts(thread.state));
        }
        matching
    }
}

impl<W: Word> Machine<'_, W> {
    /// Splits a thread by the items that a part is in, and adds the next state of each piece to the
    /// threads from `target` on.
    #[inline]
    fn split(
        &mut self,
        item_bits: &[Signature],
        part: impl Fn(usize) -> W + Copy,
        thread: Thread<W>,
        tried: ItemsTried,
        target: usize,
    ) {
        let Thread { state, mut lanes } = thread;
        let mut signature = tried.signature;
        // Only the items that can come next are tried.
        let awaited = self.automaton.awaited_items(state);

        for item in tried.next_item..item_bits.len() {
            let bit = item_bits[item];
            if awaited & bit == 0 {
                continue;
            }
            let in_item = lanes & part(item);
            if in_item == lanes {
                signature |= bit;
            } else if !in_item.is_empty() {
                let tried = ItemsTried { signature: signature | bit, next_item: item + 1 };
                self.split(item_bits, part, Thread { state, lanes: in_item }, tried, target);
                lanes &= !in_item;
            }
        }

        let state = self.automaton.after(state, signature);
        if state == Automaton::FAILED {
            return;
        }
        match self.stack[target..].iter_mut().find(|other| other.state == state) {
            Some(other) => other.lanes |= lanes,
            None => self.stack.push(Thread { state, lanes }),
        }
    }
}

/// How far a part has been tried against the items.
#[derive(Clone, Copy)]
struct ItemsTried {
    /// Those of the earlier items that the part is in.
    signature: Signature,
    next_item: usize,
}

impl ItemsTried {
    const NONE: ItemsTried = ItemsTried { signature: 0, next_item: 0 };
}
