//! The commands that work on dictionaries, as against searching them.

use std::ffi::OsStr;
use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Context, Error, Result, bail, ensure};

use super::progress::Progress;
use super::status::Status;
use crate::diagnostic::{LineError, say, warn};
use crate::dict::folder::Shelf;
use crate::dict::{
    self, Destination, Imported, Importer, IndexState, Input, Inspector, NotUtf8, Problem, ReadOptions,
    Severity, Step, Weight,
};
use crate::eids::{Census, Entries, text_width};
use crate::index::BuiltIndex;
use crate::output::{Out, WriteError};

/// After this many, problems are only counted.
const PROBLEMS_SHOWN: usize = 5;

pub enum Tool {
    GenerateIndex,
    Import,
    Install(String),
    Uninstall(String),
    Check,
    ListDictionaries,
}

pub fn run(tool: &Tool, inputs: &[Input], options: &ReadOptions, out: &mut Out) -> Result<Status> {
    let default =
        [if matches!(tool, Tool::Import | Tool::Install(_)) { Input::BuiltIn } else { Input::Stdin }];
    let is_named = !inputs.is_empty();
    let inputs = if is_named { inputs } else { &default };
    if !is_named && matches!(tool, Tool::Check) && io::stdin().is_terminal() {
        say("checking what is typed at the terminal; name a file to check that");
    }
    match tool {
        Tool::GenerateIndex => {
            ensure!(
                !io::stdout().is_terminal(),
                "an index is binary; send it to a file, as in idsgrep -G x.eids > x.bvec"
            );
            each_input(inputs, |input| generate_index(input, options, out))
        }
        Tool::Check => each_input(inputs, |input| check(input, options)),
        Tool::Import => {
            out.push(&import(inputs, options, &Progress::hidden())?.text)?;
            Ok(Status::Success)
        }
        Tool::Install(name) => install(name, inputs, is_named, options),
        Tool::Uninstall(name) => {
            let destination = Destination::new(Shelf::from_environment(), name)
                .with_context(|| format!("--uninstall={name}"))?;
            destination.uninstall()?;
            if io::stderr().is_terminal() {
                say(format_args!("removed {}", destination.path.display()));
            }
            Ok(Status::Success)
        }
        Tool::ListDictionaries => list_dictionaries(out),
    }
}

/// Says `FILE: what`, or `FILE:LINE: what` where the error starts with its line.
pub fn report(name: &str, error: &Error) {
    say(locate(name, error));
}

fn locate(name: &str, error: &Error) -> String {
    let mut message = format!("{error:#}");
    if error.is::<NotUtf8>() {
        message += "; name its encoding with --encoding, such as shift_jis, euc-jp, gb18030 or big5";
    }
    match LineError::outermost(error) {
        Some(LineError { line, cause }) => format!("{name}:{line}: {cause:#}"),
        None if message.starts_with(&format!("{name}:")) => message,
        None => format!("{name}: {message}"),
    }
}

/// Shows the first few. Returns whether any is more than a bad row.
pub fn report_problems(problems: &[Problem]) -> bool {
    for Problem { message, weight } in problems.iter().take(PROBLEMS_SHOWN) {
        if *weight == Weight::Fault { say(message) } else { warn(message) }
    }
    let worst = problems.iter().map(|problem| problem.weight).max();
    if problems.len() > PROBLEMS_SHOWN {
        let what = match worst {
            Some(Weight::Fault) => "faults",
            Some(Weight::BadRow | Weight::Unfit) => "bad rows skipped",
            _ => "warnings",
        };
        warn(format_args!("{} {what} in all; --check lists them", problems.len()));
    }
    worst == Some(Weight::Fault)
}

/// `work` returns whether the input is sound. Trouble with one doesn't stop the rest.
fn each_input(inputs: &[Input], mut work: impl FnMut(&Input) -> Result<bool>) -> Result<Status> {
    let mut has_trouble = false;
    for input in inputs {
        match work(input) {
            Ok(is_sound) => has_trouble |= !is_sound,
            Err(error) if error.is::<WriteError>() => return Err(error),
            Err(error) => {
                has_trouble = true;
                report(&input.name(), &error);
            }
        }
    }
    Ok(Status::unless_trouble(has_trouble))
}

fn generate_index(input: &Input, options: &ReadOptions, out: &mut Out) -> Result<bool> {
    let (text, stamp) = input.open(true, options.holding)?.into_indexable(input, options)?;
    ensure!(!Census::is_other_encoding(&text), NotUtf8);
    let (mut entries, mut inspector) = (Entries::new(&text), Inspector::new(&text));
    let (mut findings, mut is_sound) = (0, true);
    let index = BuiltIndex::inspecting(&mut entries, |entry| {
        let Some(finding) = inspector.inspect(entry) else { return Ok(()) };
        let message = format!("{}:{finding}", input.name());
        (findings, is_sound) = (findings + 1, is_sound && finding.severity == Severity::Slip);
        match finding.severity {
            Severity::Fatal => bail!(message),
            _ if findings > PROBLEMS_SHOWN => {}
            Severity::Slip => warn(message),
            Severity::Fault => say(message),
        }
        Ok(())
    })?;
    if findings > PROBLEMS_SHOWN {
        warn(format_args!("{}: {findings} faults in all; --check lists them", input.name()));
    }
    text.verify()?;
    index.write(stamp, out).map_err(WriteError::from)?;
    Ok(is_sound)
}

fn check(input: &Input, options: &ReadOptions) -> Result<bool> {
    let mut importer = Importer::strict(options);
    importer.add(input)?;
    let problems = importer.finish()?.problems;
    for Problem { message, weight } in &problems {
        if *weight == Weight::Remark { warn(message) } else { say(message) }
    }
    Ok(problems.iter().all(|problem| problem.weight == Weight::Remark))
}

/// Fails on anything worse than bad rows, so that no part of a dictionary passes for the whole.
fn import(inputs: &[Input], options: &ReadOptions, progress: &Progress) -> Result<Imported> {
    let mut importer = Importer::new(options);
    for (place, input) in inputs.iter().enumerate() {
        progress.show(format_args!("reading {} of {}: {}", place + 1, inputs.len(), input.name()));
        importer.add(input).map_err(|error| Error::msg(locate(&input.name(), &error)))?;
    }
    progress.show("expanding components");
    let imported = importer.finish()?;
    progress.clear();
    report_problems(&imported.problems);
    ensure!(
        imported.problems.iter().all(|problem| problem.weight < Weight::Unfit),
        "nothing was written; mend the faults first"
    );
    Ok(imported)
}

fn install(name: &str, inputs: &[Input], is_named: bool, options: &ReadOptions) -> Result<Status> {
    let destination =
        Destination::new(Shelf::from_environment(), name).with_context(|| format!("--install={name}"))?;
    // Leaving out the file is as likely a slip as a wish for a copy of the built-in data.
    let is_doubtful = !is_named && options.region.is_none();
    ensure!(
        !(is_doubtful && (destination.path.exists() || Path::new(name).is_file())),
        "expected --install=NAME FILE...; name the files to install, or - for standard input"
    );
    let progress = Progress::on_terminal();
    let imported = import(inputs, options, &progress)?;
    let entries = destination.install(&imported.text, |step| {
        progress.show(match step {
            Step::Indexing => "indexing",
            Step::Writing => "writing",
        });
    })?;
    progress.clear();
    if is_doubtful || io::stderr().is_terminal() {
        let kind = if is_named { "" } else { "built-in " };
        say(format_args!("installed {entries} {kind}entries as {}", destination.path.display()));
    }
    Ok(Status::Success)
}

fn list_dictionaries(out: &mut Out) -> Result<Status> {
    let mut rows = vec![["NAME", "ENTRIES", "INDEX", "PLACE"].map(str::to_owned)];
    let status = each_input(&Shelf::from_environment().list(OsStr::new(""))?, |input| {
        let loaded = dict::open(input, &ReadOptions::default(), true)?.0.load()?;
        let entries = loaded.count_entries();
        let index = match loaded.check_index() {
            IndexState::Sound => "usable".to_owned(),
            IndexState::Damaged => "unusable: it is damaged".to_owned(),
            IndexState::Missing(why) => format!("none: {why}"),
        };
        let place = if *input == Input::BuiltIn { "built in".into() } else { input.name() };
        rows.push([
            input.label().with_extension("").display().to_string(),
            entries.to_string(),
            index,
            place.into_owned(),
        ]);
        Ok(true)
    })?;
    let width = |column: usize| rows.iter().map(|row| text_width(&row[column])).max().unwrap_or(0);
    let (name_width, entries_width, index_width) = (width(0), width(1), width(2));
    for [name, entries, index, place] in &rows {
        let padding = name_width - text_width(name);
        out.line(format_args!(
            "{name}{:padding$}  {entries:>entries_width$}  {index:index_width$}  {place}",
            ""
        ))?;
    }
    Ok(status)
}
