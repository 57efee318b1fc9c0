//! The printer that shows a picture of each result.
//!
//! A picture takes far longer to make than its entry took to find. So the results wait in a queue,
//! where they are sorted and cut to `--top` first. Then their pictures are made on every core, and
//! handed to the view in order.

use std::mem;
use std::sync::Arc;

use anyhow::{Error, Result};
use foldhash::HashSet;
use xxhash_rust::xxh3::xxh3_128;

use super::card::{ids_of, printable};
use super::illustration::{Illustration, form_of_row, forms_of, illustrate};
use super::view::{Ending, ProposedRow, View};
use crate::han::{EntryKind, SortKey, WordGloss};
use crate::model::eids::{Cook, Style, Text};
use crate::model::index::{Speller, Subtree};
use crate::output::formats::{Item, ROOT, SeenHeads};
use crate::output::options::PrintOptions;
use crate::output::printer::{Printer, SourceLabel};
use crate::output::sinks::Tally;
use crate::output::write::{Out, WriteResult};
use crate::picture::{Form, Painter, Picture};
use crate::search::{Hit, HitFields, Locate, RowLabel, Sink};
use crate::support::ordered::{self, Flow};

/// The queue is emptied when it is this long, unless it must be sorted. That keeps the cores busy for
/// long enough to pay for their threads, and little in memory.
const MAX_QUEUED: usize = 512;

/// Progress is reported after every so many results, which is several times a second.
const RESULTS_PER_REPORT: u64 = 64;

/// Hears how many results have been drawn so far, and `None` whenever the drawing pauses.
pub type ProgressListener = Box<dyn Fn(Option<u64>)>;

pub struct Gallery<V: View> {
    view: V,
    painter: Arc<Painter>,
    options: PrintOptions,
    on_progress: ProgressListener,
    queue: Vec<Queued<V::Facts>>,
    /// The row of a proposal whose findings come next, until the first of them has come.
    next_row: Option<(ProposedRow, Form)>,
    answer: AnswerState,
    /// How many results have been drawn, in all the answers.
    drawn: u64,
    /// The failure of the first answer that had one.
    first_failure: Option<Error>,
}

/// Something that waits for its picture.
struct Queued<Facts> {
    subject: Subject<Facts>,
    forms: Vec<Form>,
    /// What `--sort` goes by: the rank, and then the head.
    sort_key: (u32, String),
}

enum Subject<Facts> {
    Result(Facts),
    Row(ProposedRow),
}

/// What is known of the current answer.
#[derive(Default)]
struct AnswerState {
    /// How many results there have been, counting any that are over the limit.
    results: u64,
    /// How many of them have been shown.
    shown: u64,
    /// Why some result's picture could not be made.
    failure: Option<Error>,
    /// The search gives the results in the order that was asked for.
    is_presorted: bool,
    repeats: Repeats,
    tally: Tally,
}

impl<V: View> Gallery<V> {
    pub fn new(view: V, painter: Arc<Painter>, options: PrintOptions, on_progress: ProgressListener) -> Self {
        Gallery {
            view,
            painter,
            options,
            on_progress,
            queue: Vec::new(),
            next_row: None,
            answer: AnswerState::default(),
            drawn: 0,
            first_failure: None,
        }
    }

    fn limit(&self) -> u64 {
        self.options.top.unwrap_or(u64::MAX)
    }

    /// Whether no result can be shown until the answer has ended.
    fn must_sort(&self) -> bool {
        self.options.sort.is_some() && !self.answer.is_presorted
    }

    fn sorts_by_count(&self) -> bool {
        self.options.sort.is_some_and(|order| order.key == SortKey::Count)
    }

    fn add(&mut self, item: &Item<'_>) -> WriteResult {
        if self.is_full() {
            return Ok(());
        }
        if self.sorts_by_count() {
            self.answer.tally.note(item);
        }
        let forms = forms_of(item.subtree());
        let is_same_for_all_forms = |c| V::HAS_ONE_PICTURE_PER_HEAD || self.painter.has_glyph(c);
        if !V::IS_FOR_PROGRAMS && self.answer.repeats.is_repeat(item, &forms[0], is_same_for_all_forms) {
            return Ok(());
        }
        self.answer.results += 1;
        if self.answer.results > self.limit() && !self.must_sort() {
            return Ok(());
        }

        self.queue_row();
        let subject = Subject::Result(self.view.facts_of(item));
        self.queue.push(Queued { subject, forms, sort_key: self.sort_key(item) });
        if self.queue.len() >= MAX_QUEUED { self.show_ready() } else { Ok(()) }
    }

    fn queue_row(&mut self) {
        if let Some((row, form)) = self.next_row.take() {
            self.queue.push(Queued {
                subject: Subject::Row(row),
                forms: vec![form],
                sort_key: Default::default(),
            });
        }
    }

    fn sort_key(&self, item: &Item<'_>) -> (u32, String) {
        let Some(order) = self.options.sort else { return Default::default() };
        let rank = order.rank_as(item.head, EntryKind::of(item.subtree()));
        (rank, item.head.as_ref().map(Text::to_string).unwrap_or_default())
    }

    /// Shows what is in the queue, unless a later result might have to come before it.
    fn show_ready(&mut self) -> WriteResult {
        if self.must_sort() { Ok(()) } else { self.show_queue() }
    }

    fn show_queue(&mut self) -> WriteResult {
        let (subjects, forms): (Vec<_>, Vec<_>) =
            mem::take(&mut self.queue).into_iter().map(|queued| (queued.subject, queued.forms)).unzip();
        let painter = Arc::clone(&self.painter);
        let paint = |job: usize| illustrate(&forms[job], &painter);

        let mut outcome = Ok(());
        let take = |job: usize, painted: Result<Vec<Illustration>>| {
            match painted {
                Ok(illustrations) => outcome = self.show(&subjects[job], &illustrations),
                // This ends the answer, but in good order, so that a page is whole.
                Err(error) => self.answer.failure = Some(error),
            }
            Ok(if outcome.is_ok() && self.answer.failure.is_none() { Flow::Continue } else { Flow::Stop })
        };
        ordered::run(forms.len(), ordered::threads_for(forms.len()), || paint, take)
            .expect("a failed write stops the jobs, and is no error of theirs");

        (self.on_progress)(None);
        outcome?;
        if self.options.line_buffered { self.view.out().flush() } else { Ok(()) }
    }

    fn show(&mut self, subject: &Subject<V::Facts>, illustrations: &[Illustration]) -> WriteResult {
        match subject {
            Subject::Row(row) => self.view.start_row(row, &illustrations[0]),
            Subject::Result(facts) => {
                self.answer.shown += 1;
                self.drawn += 1;
                if self.drawn.is_multiple_of(RESULTS_PER_REPORT) {
                    (self.on_progress)(Some(self.drawn));
                }
                self.view.show(facts, illustrations)
            }
        }
    }
}

impl<V: View> Sink for Gallery<V> {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        if self.options.only_parts {
            for &node in hit.located {
                self.add(&Item::located(hit, node, &[]))?;
            }
        } else {
            self.add(&Item { hit, head: hit.head, node: ROOT, marks: &[] })?;
        }
        Ok(if self.is_full() { Flow::Stop } else { Flow::Continue })
    }

    fn wanted_fields(&self) -> HitFields {
        let mut wanted_fields =
            HitFields { head: true, origin: true, structure: true, ..HitFields::default() };
        if self.options.only_parts {
            wanted_fields.locate = Some(Locate::Parts);
        } else if self.options.has_one_source {
            wanted_fields.order = self.options.sort;
        }
        wanted_fields
    }

    fn expect_sorted(&mut self) {
        self.answer.is_presorted = true;
    }

    fn flush(&mut self) -> Result<()> {
        self.show_ready()?;
        Ok(self.view.out().flush()?)
    }
}

impl<V: View> Printer for Gallery<V> {
    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.view.start_source(label);
    }

    fn end_source(&mut self, _selected: u64) -> WriteResult {
        if self.options.line_buffered { self.show_ready() } else { Ok(()) }
    }

    fn start_row(&mut self, label: RowLabel<'_>, form: Subtree<'_>) {
        let row = ProposedRow {
            name: printable(label.name),
            sheet: printable(label.sheet.unwrap_or_default()),
            ids: ids_of(form),
            facts: label.facts.to_vec(),
            role: if label.facts.is_empty() { "proposed" } else { "" },
        };
        self.next_row = Some((row, form_of_row(form)));
        if !label.facts.is_empty() {
            self.answer.repeats = Repeats::default();
            self.queue_row();
        }
    }

    fn start_given(&mut self, name: &str, picture: Picture) -> WriteResult {
        let row = ProposedRow { name: printable(name), role: "given", ..ProposedRow::default() };
        self.view.start_row(&row, &Illustration { character: None, picture })
    }

    fn add_caveat(&mut self, caveat: String) {
        self.view.add_caveat(caveat);
    }

    fn start_answer(&mut self, pattern: &str) -> WriteResult {
        self.view.start_answer(pattern)
    }

    fn end_answer(&mut self, error: Option<&str>) -> WriteResult {
        let limit = self.limit();
        if self.sorts_by_count() {
            for (rank, head) in self.queue.iter_mut().map(|queued| &mut queued.sort_key) {
                *rank = self.answer.tally.rank(Text::new(head));
            }
        }
        if self.must_sort() {
            self.queue.sort_by(|a, b| a.sort_key.cmp(&b.sort_key));
            self.queue.truncate(limit.try_into().unwrap_or(usize::MAX));
        }
        self.show_queue()?;

        let answer = mem::take(&mut self.answer);
        let failure = answer.failure.as_ref().map(|failure| format!("{failure:#}"));
        self.first_failure = self.first_failure.take().or(answer.failure);
        let error = error.or(failure.as_deref());
        self.view.end_answer(Ending { shown: answer.shown, is_cut_short: answer.results > limit, error })
    }

    fn finish(&mut self) -> Result<()> {
        self.view.finish()?;
        self.view.out().flush()?;
        self.first_failure.take().map_or(Ok(()), Err)
    }

    fn is_full(&self) -> bool {
        // One result over the limit is looked for, so that the view can say that there are more.
        let looked_for = if V::IS_FOR_PROGRAMS { self.limit() } else { self.limit().saturating_add(1) };
        self.answer.failure.is_some() || (!self.must_sort() && self.answer.results >= looked_for)
    }

    fn out(&mut self) -> &mut Out {
        self.view.out()
    }
}

// Tells which results would look just like an earlier one.
//
// A font has one glyph for all the forms of a character, but each form that is built has a picture of its own.

/// What one answer has had so far.
#[derive(Default)]
struct Repeats {
    /// The characters that have one picture for all their forms, such as a font's own glyph.
    glyphs: SeenHeads,
    /// A hash of each other entry, which is long enough never to take one for another.
    entries: HashSet<u128>,
}

impl Repeats {
    /// Remembers the item, whose first or only picture is of `form`, and says whether it has come before.
    pub fn is_repeat(
        &mut self,
        item: &Item<'_>,
        form: &Form,
        is_same_for_all_forms: impl Fn(char) -> bool,
    ) -> bool {
        // One character may be a finding for many rows of a proposal.
        if item.hit.nearness.is_some_and(|nearness| nearness.row.is_some()) {
            return false;
        }
        if let Some(head) = item.head
            && form.character().is_some_and(is_same_for_all_forms)
            && WordGloss::of(item.subtree()).is_none()
        {
            return !self.glyphs.insert(head);
        }
        !self.entries.insert(hash_of(item.subtree()))
    }
}

/// A hash of the entry's text as EIDS.
fn hash_of(entry: Subtree<'_>) -> u128 {
    let mut cook = Cook::new(Style::plain());
    let mut eids = Vec::new();
    match entry {
        Subtree::Stored(root) => Speller::default().entry(root, &mut cook, &mut eids),
        Subtree::Parsed(tree, top) => cook.tree(tree, top, &mut eids, &mut ()),
    }
    xxh3_128(&eids)
}
