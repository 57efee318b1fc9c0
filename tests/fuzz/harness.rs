//! What each fuzz target does and checks. Under `cargo fuzz` the library compiles this as
//! `idsgrep::fuzzing`, since it needs private items.

use std::io::Write;
use std::sync::LazyLock;

use anyhow::{Error, Result};
use tempfile::NamedTempFile;

use crate::dict::{Bytes, Format, Importer, IndexState, Input, Inspector, Loaded, NotUtf8, ReadOptions};
use crate::eids::{Cooking, Entries, PlainProver, Style, cooked};
use crate::index::{BuiltIndex, Index, Provenance};
use crate::like::{self, CandidatePool, Ranker, Splits};
use crate::output::{self, Out, PrintOptions};
use crate::pattern::{Context, Font, Pattern};
use crate::query::{Library, ParsedQuery};
use crate::search::{self, SearchOptions, Selector, Source, Test};

const SAMPLE: &[u8] = include_bytes!("../fixtures/version1.eids");

fn index_of(text: &[u8]) -> Vec<u8> {
    BuiltIndex::of(text).unwrap().to_bytes()
}

fn loaded(text: &[u8], index: Vec<u8>) -> Loaded {
    let index = Index::open(index, Provenance::File { text, stamp: None });
    Loaded::new(Bytes::Owned(text.to_vec()), index, Default::default())
}

/// What is printed, or why the search failed. With no index, the text is read as a stream.
fn printed(selector: &Selector, dictionary: &Loaded, colour: bool) -> Result<String> {
    let print = PrintOptions { colour, line_numbers: true, ..PrintOptions::default() };
    let (mut printer, mut stream) =
        (output::printer(print, Out::default()), dictionary.text().unwrap_or_default());
    let source = if !matches!(dictionary.index_state(), IndexState::Missing(_)) {
        Source::Loaded(dictionary)
    } else {
        Source::Stream(&mut stream)
    };
    search::search(selector, SearchOptions::default(), source, &mut *printer, &mut |_, _| ()).result?;
    Ok(printer.out().buffer.escape_ascii().to_string())
}

fn selector(pattern: &str) -> Selector {
    Selector::new(vec![Test::Pattern(Pattern::new(pattern, &Context::default()).unwrap())], false)
}

fn assert_index_changes_nothing(selector: &Selector, text: &[u8], index: Vec<u8>, colour: bool) {
    match [index, Vec::new()].map(|index| printed(selector, &loaded(text, index), colour)) {
        [Ok(with), Ok(without)] => assert_eq!(with, without),
        [Err(with), Err(without)] => assert_eq!(format!("{with:#}"), format!("{without:#}")),
        [Err(with), Ok(_)] => panic!("only the search with the index failed: {with:#}"),
        // An index may spare a test the entry on which it would run into a limit. -G writes none
        // for a text in another encoding.
        [Ok(_), Err(without)] => assert!(is_limit(&without) || without.is::<NotUtf8>(), "{without:#}"),
    }
}

fn is_limit(error: &Error) -> bool {
    ["gave up", "limit of work"].iter().any(|words| format!("{error:#}").contains(words))
}

fn assert_sample_is_searched_alike(test: Test, colour: bool) {
    static INDEX: LazyLock<Vec<u8>> = LazyLock::new(|| index_of(SAMPLE));
    assert_index_changes_nothing(&Selector::new(vec![test], false), SAMPLE, INDEX.clone(), colour);
}

pub fn eids(data: &[u8]) {
    let (mut entries, mut inspector) = (Entries::new(data), Inspector::new(data));
    let run = PlainProver::available().last().map(|prover| prover.plain_run(data)).unwrap_or_default();
    while let Some(entry) = entries.next_entry() {
        inspector.inspect(&entry);
        assert!(entry.span.start >= run.length || entry.is_own_line || entry.span.end + 2 >= run.length);
        if let Ok(tree) = entry.tree {
            let ascii = cooked(tree, 0, "ascii".parse::<Cooking>().unwrap().style);
            let mut again = Entries::new(ascii.as_bytes());
            let again = again.next_entry().unwrap().tree.unwrap();
            assert_eq!(cooked(again, 0, Style::plain()), cooked(tree, 0, Style::plain()));
        }
    }
    for (pattern, colour) in [("...日", false), ("|⿰?木@⿱⿱??.../(ab)", true)] {
        assert_index_changes_nothing(&selector(pattern), data, index_of(data), colour);
    }
}

pub fn pattern(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    match Pattern::new(&text, &Context { fold_variants: data.len() % 4 < 2, ..Context::default() }) {
        Ok(pattern) => assert_sample_is_searched_alike(Test::Pattern(pattern), data.len().is_multiple_of(2)),
        Err(error) => drop(error.render("pattern", 1, &text)),
    }
}

/// The data is a list of changes to a good index: two bytes of offset, and one to put there.
pub fn index(data: &[u8]) {
    let mut index = index_of(SAMPLE);
    for &[low, high, byte] in data.as_chunks().0 {
        let at = usize::from(u16::from_le_bytes([low, high])) % index.len();
        index[at] = byte;
    }
    for selector in ["...日", "⿰木?", "@⿱⿱??心", "萌", "&...木...日"].map(selector) {
        assert_index_changes_nothing(&selector, SAMPLE, index.clone(), false);
        // With its checksums forged the answer may be wrong, but the search must still end.
        let _ = printed(
            &selector,
            &Loaded::new(
                Bytes::Owned(SAMPLE.to_vec()),
                Index::open(index.clone(), Provenance::Trusted),
                Default::default(),
            ),
            false,
        );
    }
}

fn file_of(data: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(data).unwrap();
    file
}

/// Whatever is imported must pass `--check`.
fn import(data: &[u8], format: Option<Format>) {
    let (file, parts) = (file_of(data), file_of(SAMPLE));
    let region = data.len().is_multiple_of(3).then(|| "j".parse().unwrap());
    let options =
        ReadOptions { format, region, decompose_with: Some(parts.path().into()), ..ReadOptions::default() };
    let mut importer = Importer::strict(&options);
    let Ok(imported) = importer.add(&Input::named(file.path())).and_then(|()| importer.finish()) else {
        return;
    };
    assert!(str::from_utf8(&imported.text).is_ok());
    let (mut entries, mut inspector) = (Entries::new(&imported.text), Inspector::new(&imported.text));
    while let Some(entry) = entries.next_entry() {
        assert_eq!(inspector.inspect(&entry), None);
        assert!(format.is_none() || entry.is_own_line);
    }
}

pub fn table(data: &[u8]) {
    import(data, Some(Format::Table));
}

pub fn kanjivg(data: &[u8]) {
    import(data, Some(Format::KanjiVg));
}

pub fn edict(data: &[u8]) {
    import(data, Some(Format::Edict));
}

pub fn cedict(data: &[u8]) {
    import(data, Some(Format::Cedict));
}

pub fn detect(data: &[u8]) {
    import(data, None);
}

pub fn query(data: &[u8]) {
    let (text, library) = (String::from_utf8_lossy(data), Library::default());
    let context = Context { fold_variants: data.len() % 4 < 2, ..Context::default() };
    for read in [ParsedQuery::of_query, ParsedQuery::of_parts] {
        if let Ok(reading) = read(&text, &context, &library) {
            let explained = reading.explain();
            assert_eq!(ParsedQuery::of_query(&explained, &context, &library).unwrap().explain(), explained);
            assert_sample_is_searched_alike(Test::Query(reading.query), data.len().is_multiple_of(2));
        }
    }
}

pub fn font(data: &[u8]) {
    drop(Font::parse(data, None).map(|_| Font::list_faces(data)));
}

pub fn description(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let description = match like::read(&text) {
        Ok(description) => description,
        Err(error) => return drop(error.render("description", 1, &text)),
    };
    assert!(!description.shape.to_string().is_empty());
    static INDEX: LazyLock<Vec<u8>> = LazyLock::new(|| index_of(SAMPLE));
    let (sample, built_in) = (loaded(SAMPLE, INDEX.clone()), crate::dict::built_in_index(None));
    let splits = Splits::new(&built_in);
    let mut fields = [CandidatePool::new(&sample, &splits, &[]).unwrap()];
    let found = Ranker::new(&splits).nearest(&[description], &mut fields, 5, u32::MAX);
    assert!(found.is_sorted_by_key(|found| found.distance));
    assert!(found.iter().all(|found| !found.differences.contains(char::is_control)));
}
