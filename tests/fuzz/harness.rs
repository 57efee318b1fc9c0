//! What each fuzz target does and checks. Each public function is one target, and takes the fuzzer's bytes.
//!
//! Under `cargo fuzz` the library compiles this file as `idsgrep::fuzzing`, since it needs private items.
//! A target that has options takes them from the length of its data, so that the fuzzer varies them too.

use std::io::{Cursor, Read, Write};
use std::sync::LazyLock;

use anyhow::{Error, Result};
use tempfile::NamedTempFile;

use crate::font::{Font, FontFile};
use crate::input::format::Format;
use crate::input::{
    Bytes, Importer, IndexState, Input, Inspector, Loaded, NotUtf8, Origins, ReadOptions, RunningText,
};
use crate::like::{
    self, CandidatePool, CandidatesFor, Notations, Occurrence, Ranker, Replacements, Resolver, SolverOptions,
    Solvers, Splits, TextSink,
};
use crate::matching::pattern::{Context, Pattern};
use crate::matching::query::{Library, ParsedQuery};
use crate::model::eids::{Cooking, Entries, PlainProver, Style, Tree, cooked};
use crate::model::index::{BuiltIndex, Index, Provenance};
use crate::ocr::{self, Image, Prior, Recognizer};
use crate::output::{self, Out, PrintOptions};
use crate::picture::{Form, Painter};
use crate::search::text::{self, Item, Matcher, Phrases, Sought, Threads};
use crate::search::{
    BinaryFiles, Line, LineFields, LineOptions, LineSink, SearchOptions, Selector, Source, Test, run,
};

/// The dictionary for the targets whose data is not one.
const SAMPLE: &[u8] = include_bytes!("../fixtures/version1.eids");
static SAMPLE_INDEX: LazyLock<Vec<u8>> = LazyLock::new(|| index_of(SAMPLE));

/// The data is a dictionary.
pub fn eids(data: &[u8]) {
    let plain_run = match PlainProver::available().last() {
        Some(prover) => prover.plain_run(data),
        None => Default::default(),
    };

    let mut entries = Entries::new(data);
    let mut inspector = Inspector::new("input", data);
    while let Some(entry) = entries.next_entry() {
        inspector.inspect(&entry);

        // An entry among the lines that were proved plain has a line to itself. The last is excused.
        let is_past_run = entry.span.start >= plain_run.length;
        let ends_run = entry.span.end + "\r\n".len() >= plain_run.length;
        assert!(is_past_run || ends_run || entry.is_own_line);

        if let Ok(tree) = entry.tree {
            assert_survives_ascii(tree);
        }
    }

    for (pattern, colour) in [("...日", false), ("|⿰?木@⿱⿱??.../(ab)", true)] {
        assert_index_changes_nothing(&selector(pattern), data, index_of(data), colour);
    }
}

/// The data is an EIDS pattern.
pub fn pattern(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    match Pattern::new(&text, &context_for(data)) {
        Ok(pattern) => assert_sample_is_searched_alike(Test::Pattern(pattern), has_colour(data)),
        Err(error) => {
            // The message is of no interest, but writing it must not panic.
            let _ = error.render("pattern", 1, &text);
        }
    }
}

/// The data is a list of changes to a good index. Each is two bytes of offset, and one to put there.
pub fn index(data: &[u8]) {
    let mut index = SAMPLE_INDEX.clone();
    let (changes, _) = data.as_chunks();
    for &[low, high, byte] in changes {
        let offset = usize::from(u16::from_le_bytes([low, high])) % index.len();
        index[offset] = byte;
    }

    for selector in ["...日", "⿰木?", "@⿱⿱??心", "萌", "&...木...日"].map(selector) {
        assert_index_changes_nothing(&selector, SAMPLE, index.clone(), false);

        // A trusted index is not checked, which is as if its checksums were forged. The answer may then
        // be wrong, but the search must still end.
        let forged = Index::open(index.clone(), Provenance::Trusted);
        let dictionary = Loaded::new(Bytes::Owned(SAMPLE.to_vec()), forged, Origins::Own);
        let _ = printed(&selector, &dictionary, false);
    }
}

pub fn table(data: &[u8]) {
    assert_import_passes_check(data, Some(Format::Table));
}

pub fn kanjivg(data: &[u8]) {
    assert_import_passes_check(data, Some(Format::KanjiVg));
}

pub fn edict(data: &[u8]) {
    assert_import_passes_check(data, Some(Format::Edict));
}

pub fn cedict(data: &[u8]) {
    assert_import_passes_check(data, Some(Format::Cedict));
}

/// The data is a file whose format is to be detected.
pub fn detect(data: &[u8]) {
    assert_import_passes_check(data, None);
}

/// The data is read both as a query for `-Q` and as a list of parts for `-p`.
pub fn query(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let library = Library::default();
    let context = context_for(data);

    for parse in [ParsedQuery::from_query, ParsedQuery::from_parts] {
        let Ok(parsed) = parse(&text, &context, &library) else { continue };

        // An explanation is itself a query, whose explanation is the same.
        let explained = parsed.explain();
        let parsed_again = ParsedQuery::from_query(&explained, &context, &library).unwrap();
        assert_eq!(parsed_again.explain(), explained);

        assert_sample_is_searched_alike(Test::Query(parsed.query), has_colour(data));
    }
}

/// The data is a font file. Reading it may fail, but must not panic.
pub fn font(data: &[u8]) {
    if Font::parse(data, None).is_ok() {
        let _ = Font::list_faces(data);
    }
}

/// The data is a font file to draw with. That may fail, but must not panic.
pub fn picture(data: &[u8]) {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(data).unwrap();
    let Ok(painter) = Painter::new(&[FontFile { path: file.path().into(), face: None }], None) else {
        return;
    };
    // These are a glyph of the seed, and characters that are built from its glyphs by several operators.
    for character in "明林杳旳困東毯閒".chars() {
        if let Ok(picture) = painter.picture(&Form::of_character(character)) {
            assert!(picture.svg().is_ascii());
            assert_eq!(picture.rasterise(16).len(), 16 * 16);
        }
    }
}

/// The data is a picture's file, or else a width, a zoom and then pixels with two bits of each channel.
pub fn image(data: &[u8]) {
    /// The fuzzer would soon claim the most pixels that are allowed, and then do little else.
    const MAX_PIXELS: usize = 1 << 20;

    let image = match data {
        _ if ocr::is_image(data) => ocr::decode(data).ok().filter(|image| image.len() / 4 <= MAX_PIXELS),
        &[width, zoom, ref pixels @ ..] if pixels.len() > usize::from(width) => {
            let (width, zoom) = (u32::from(width) + 1, u32::from(zoom % 8) + 1);
            let height = pixels.len() as u32 / width;
            Some(Image::from_fn(width * zoom, height * zoom, |x, y| {
                let pixel = pixels[(y / zoom * width + x / zoom) as usize];
                [0, 2, 4, 6].map(|shift| 255 - (pixel >> shift & 3) * 85).into()
            }))
        }
        _ => None,
    };
    if let Some(Ok(found)) = image.map(|image| Recognizer::new(None).recognize(&image, Prior::Common, 3)) {
        assert!(found.matches.len() == 3 && found.matches.is_sorted_by_key(|each| each.distance()));
        assert!(found.ink.fitted(16).values.iter().all(|value| value.is_finite()));
    }
}

/// The data is a description for `--like`.
pub fn description(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let question = match like::read_question(&text, None) {
        Ok(question) => question,
        Err(error) => {
            let _ = error.render("description", 1, &text);
            return;
        }
    };
    for reading in &question.readings {
        assert!(!reading.shape.to_string().is_empty());
        for warning in reading.all_warnings() {
            let _ = warning.render("description", 1, &text);
        }
    }

    let sample = loaded(SAMPLE, SAMPLE_INDEX.clone());
    let built_in = crate::input::built_in_index(None);
    let splits = Splits::new(&built_in);
    let mut pools = [CandidatePool::new(&sample, &splits, &[]).unwrap()];
    let mut ranker = Ranker::new(&splits);
    let readings = ranker.choose_readings(question, &pools);
    let nearest = ranker.nearest(&readings, &mut pools, 5, u32::MAX);

    assert!(nearest.is_sorted_by_key(|entry| entry.distance));
    assert!(nearest.iter().all(|entry| !entry.differences.contains(char::is_control)));
}

/// The data is a text for `--resolve`. It must give the same as a file, and as a pipe with two reads.
pub fn resolve(data: &[u8]) {
    let (solvers, notations) = (Solvers::new(None), Notations::all());
    let mut replacements = Replacements::default();
    for (description, replacement) in
        [("&KR1;", "⿰氵&KR2;"), ("&KR2;", "<"), ("U+E000", "&KR3;"), ("&KR3;", "U+E000")]
    {
        replacements.add(description, replacement, String::new()).unwrap();
    }
    let options = SolverOptions {
        candidates_for: CandidatesFor::Doubtful,
        most_candidates: 5,
        ..SolverOptions::VERDICTS_ONLY
    };
    let mut resolver = Resolver::new(solvers.solver(options), &notations, &replacements);

    let [from_pipe, from_file] = as_pipe_and_file(data).map(|text| {
        let mut sink = ResolvedText::default();
        resolver.start_text("a.txt");
        let is_whole = like::filter(text, &mut resolver, &mut sink).is_ok();
        assert_eq!(sink.given, data);
        (is_whole, sink.changes)
    });
    assert_eq!(from_pipe, from_file);
}

/// The data is a text for `-t --loose`. It must give the same as a file, and as a pipe with two reads.
pub fn loose(data: &[u8]) {
    let sets = ["一人湖の", "の人\u{FFFF}", "1a。"];
    let items = sets.map(|set| Item { members: set.chars().collect(), selector: None }).into();
    let sought =
        Sought { items, phrases: vec![vec![0, 1], vec![1, 2, 0]], queries: Vec::new(), is_loose: true };
    let phrases = Phrases::new(&sought).unwrap();
    let solvers = Solvers::new(None);
    let (notations, replacements) = (Notations::usual(), Replacements::default());
    let resolver = Resolver::new(solvers.solver(SolverOptions::VERDICTS_ONLY), &notations, &replacements);
    let mut matcher = Matcher::new(&phrases, Some(resolver));

    let options =
        LineOptions { invert: false, limit: None, before: 1, after: 0, binary_files: BinaryFiles::AsText };
    let [from_pipe, from_file] = as_pipe_and_file(data).map(|text| {
        matcher.start_file(&Input::Stdin);
        let mut lines = MatchedLines(Vec::new());
        text::search(text, &mut matcher, options, Threads::One, Some(&mut lines)).unwrap();
        lines.0
    });
    assert_eq!(from_pipe, from_file);
}

/// Each line's number, with the bytes and the reading of each of its matches.
struct MatchedLines(Vec<String>);

impl LineSink for MatchedLines {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        let matches = line.matches.iter().map(|found| (&line.text[found.place.clone()], &found.reading));
        self.0.push(format!("{} {:?}", line.number, matches.collect::<Vec<_>>()));
        Ok(())
    }

    fn wanted_fields(&self) -> LineFields {
        LineFields { number: true, offset: true, matches: true, readings: true }
    }
}

fn as_pipe_and_file(data: &[u8]) -> [RunningText; 2] {
    let (start, end) = data.split_at(data.len() / 2);
    let pipe = RunningText::Stream(Box::new(Cursor::new(start.to_vec()).chain(Cursor::new(end.to_vec()))));
    [pipe, RunningText::Plain { bytes: Bytes::Owned(data.to_vec()), ascii_bytes: 0 }]
}

#[derive(Default)]
struct ResolvedText {
    /// Every byte that the filter has handed on.
    given: Vec<u8>,
    /// The offset of each description or other change, and what takes its place.
    changes: Vec<(usize, Option<String>)>,
}

impl TextSink for ResolvedText {
    fn text(&mut self, text: &[u8]) -> Result<()> {
        self.given.extend(text);
        Ok(())
    }

    fn description(&mut self, occurrence: &Occurrence<'_>) -> Result<()> {
        // A replacement must keep the lines of the text as they are.
        let line_breaks = |text: &str| text.matches(['\n', '\r']).count();
        assert!(
            occurrence
                .mended
                .as_deref()
                .is_none_or(|mended| line_breaks(mended) == line_breaks(occurrence.text))
        );
        assert!(!occurrence.key().is_empty() && occurrence.context().contains('〓'));
        assert!(Entries::new(&occurrence.decision.case.form()).next_entry().unwrap().tree.is_ok());

        self.changes.push((self.given.len(), occurrence.mended.clone()));
        self.text(occurrence.text.as_bytes())
    }

    fn edit(&mut self, old: &[u8], new: &str) -> Result<()> {
        self.changes.push((self.given.len(), Some(new.into())));
        self.text(old)
    }

    fn pause(&mut self) -> Result<()> {
        Ok(())
    }
}

/// A tree that is written in ASCII must parse as the same tree.
fn assert_survives_ascii(tree: Tree<'_>) {
    let ascii_style = "ascii".parse::<Cooking>().unwrap().style;
    let ascii = cooked(tree, 0, ascii_style);

    let mut entries = Entries::new(ascii.as_bytes());
    let parsed_again = entries.next_entry().unwrap().tree.unwrap();
    assert_eq!(cooked(parsed_again, 0, Style::plain()), cooked(tree, 0, Style::plain()));
}

fn assert_sample_is_searched_alike(test: Test, colour: bool) {
    let selector = Selector::new(vec![test], false);
    assert_index_changes_nothing(&selector, SAMPLE, SAMPLE_INDEX.clone(), colour);
}

/// A search must print the same with an index as without one.
fn assert_index_changes_nothing(selector: &Selector, text: &[u8], index: Vec<u8>, colour: bool) {
    let with_index = printed(selector, &loaded(text, index), colour);
    let without_index = printed(selector, &loaded(text, Vec::new()), colour);

    match (with_index, without_index) {
        (Ok(with), Ok(without)) => assert_eq!(with, without),
        (Err(with), Err(without)) => assert_eq!(format!("{with:#}"), format!("{without:#}")),
        (Err(with), Ok(_)) => panic!("only the search with the index failed: {with:#}"),
        // An index may spare a test the entry on which it would run into a limit. And -G writes no
        // index for a text in another encoding, so a search with one need not refuse such a text.
        (Ok(_), Err(without)) => assert!(is_limit(&without) || without.is::<NotUtf8>(), "{without:#}"),
    }
}

/// Whatever is imported must pass `--check`.
fn assert_import_passes_check(data: &[u8], format: Option<Format>) {
    let file = file_of(data);
    let parts = file_of(SAMPLE);
    let region = if data.len().is_multiple_of(3) { Some("j".parse().unwrap()) } else { None };
    let options =
        ReadOptions { format, region, decompose_with: Some(parts.path().into()), ..ReadOptions::default() };

    let mut importer = Importer::strict(&options);
    if importer.add(&Input::named(file.path())).is_err() {
        return;
    }
    let Ok(imported) = importer.finish() else { return };
    assert!(str::from_utf8(&imported.text).is_ok());

    let mut entries = Entries::new(&imported.text);
    let mut inspector = Inspector::new("input", &imported.text);
    while let Some(entry) = entries.next_entry() {
        assert_eq!(inspector.inspect(&entry), None);
        assert!(format.is_none() || entry.is_own_line);
    }
}

/// What a search prints, or why it failed. If the dictionary has no index, it is read as a stream.
fn printed(selector: &Selector, dictionary: &Loaded, colour: bool) -> Result<String> {
    let print_options = PrintOptions { colour, line_numbers: true, ..PrintOptions::default() };
    let mut printer = output::printer(print_options, Out::default());

    let mut stream = dictionary.text().unwrap_or_default();
    let source = match dictionary.index_state() {
        IndexState::Missing(_) => Source::Stream(&mut stream),
        IndexState::Sound | IndexState::Damaged => Source::Loaded(dictionary),
    };

    run::search(selector, SearchOptions::default(), source, &mut *printer, &mut |_, _| ()).result?;
    Ok(printer.out().buffer.escape_ascii().to_string())
}

/// Whether the error says that a test ran into one of its limits.
fn is_limit(error: &Error) -> bool {
    let message = format!("{error:#}");
    message.contains("gave up") || message.contains("limit of work")
}

fn context_for(data: &[u8]) -> Context {
    Context {
        leeway: crate::han::Leeway { folds: data.len() % 4 < 2, variants: data.len() % 8 < 2 },
        ..Context::default()
    }
}

fn has_colour(data: &[u8]) -> bool {
    data.len().is_multiple_of(2)
}

fn selector(pattern: &str) -> Selector {
    let pattern = Pattern::new(pattern, &Context::default()).unwrap();
    Selector::new(vec![Test::Pattern(pattern)], false)
}

fn index_of(text: &[u8]) -> Vec<u8> {
    BuiltIndex::of(text).unwrap().to_bytes()
}

/// A dictionary with these bytes as its index. If they are no index of the text, it has none.
fn loaded(text: &[u8], index: Vec<u8>) -> Loaded {
    let index = Index::open(index, Provenance::File { text, stamp: None });
    Loaded::new(Bytes::Owned(text.to_vec()), index, Origins::Own)
}

fn file_of(data: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(data).unwrap();
    file
}
