//! Lays out the files that the cases read.
//!
//! Nothing large is held in memory: a child's peak counts that of the process that started it.

use std::env;
use std::ffi::OsStr;
use std::fmt::Debug;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::options::Options;
use crate::subject::Subject;

pub const DICTIONARY: &str = "dictionary.eids";
/// What `--import` writes of the built-in data.
pub const COPY: &str = "copy.eids";
/// The output of the case that is being timed.
pub const ANSWER: &str = "answer";
pub const TENFOLD: &str = "tenfold.eids";
pub const WORDS: &str = "words.eids";
pub const EDICT: &str = "edict";
pub const TABLE: &str = "table.txt";
pub const FONT: &str = "font";
/// The patterns of the query list, one a line.
pub const PATTERNS: &str = "patterns";
/// [`MANY`] heads, one a line.
pub const HEADS: &str = "heads";
/// The descriptions, one a line.
pub const DESCRIPTIONS: &str = "descriptions";
pub const PROPOSAL: &str = "proposal.txt";
pub const MANY: usize = 10_000;

const QUERIES: usize = 400;
const MADE_UP_WORDS: usize = 267_000;

pub struct Inputs {
    pub own: Subject,
    pub compared: Option<Subject>,
    pub ripgrep: PathBuf,
    pub cat: PathBuf,
    pub floor: PathBuf,
    /// Each is a kind and a pattern.
    pub queries: Vec<(String, String)>,
    pub descriptions: Vec<String>,
}

impl Inputs {
    pub fn prepare(options: &Options) -> Result<Inputs> {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("commands");
        if root.exists() {
            fs::remove_dir_all(&root)?;
        }
        let own = Subject { binary: env!("CARGO_BIN_EXE_idsgrep").into(), folder: root.join("own") };
        fs::create_dir_all(&own.folder)?;
        let path = |name: &str| own.folder.join(name);
        let copy = |given: &PathBuf, name| {
            fs::copy(given, path(name)).map(drop).with_context(|| given.display().to_string())
        };

        options
            .dictionary
            .as_ref()
            .map_or_else(|| write_output(&own, &["--import"], DICTIONARY), |given| copy(given, DICTIONARY))?;
        write_output(&own, &["--import"], COPY)?;
        let mut tenfold = File::create(path(TENFOLD))?;
        (0..10).try_for_each(|_| io::copy(&mut File::open(path(DICTIONARY))?, &mut tenfold).map(drop))?;
        write_output(&own, &["--heads", &format!("-m{MANY}"), "/<^.$>(x)", DICTIONARY], HEADS)?;
        copy(
            &options.table.clone().unwrap_or(Path::new(env!("CARGO_MANIFEST_DIR")).join("dicts/ids.txt")),
            TABLE,
        )?;
        options
            .edict
            .as_ref()
            .map_or_else(|| make_up_edict(&path(HEADS), &path(EDICT)), |given| copy(given, EDICT))?;
        options
            .words
            .as_ref()
            .map_or_else(|| write_output(&own, &["--import", EDICT], WORDS), |given| copy(given, WORDS))?;
        options.font.iter().try_for_each(|given| copy(given, FONT))?;
        let queries = options.queries.as_deref().map_or_else(|| make_up_queries(&own), read_queries)?;
        fs::write(path(PATTERNS), queries.iter().map(|query| query.1.clone() + "\n").collect::<String>())?;
        let descriptions = descriptions(options.descriptions.as_deref(), &own)?;
        fs::write(path(DESCRIPTIONS), descriptions.join("\n") + "\n")?;
        let made_up = || {
            fs::write(
                path(PROPOSAL),
                descriptions
                    .iter()
                    .enumerate()
                    .map(|(row, form)| format!("{row}\t{form}\n"))
                    .collect::<String>(),
            )
        };
        options.proposal.as_ref().map_or_else(|| Ok(made_up()?), |given| copy(given, PROPOSAL))?;
        crate::text::make_up(&own)?;

        let compared =
            options.compare.clone().map(|binary| Subject { binary, folder: root.join("compared") });
        if let Some(other) = &compared {
            fs::create_dir(&other.folder)?;
            for entry in fs::read_dir(&own.folder)? {
                let name = entry?.file_name();
                fs::copy(own.folder.join(&name), other.folder.join(&name))?;
            }
        }
        for subject in [Some(&own), compared.as_ref()].into_iter().flatten() {
            for name in [DICTIONARY, COPY, TENFOLD, WORDS] {
                write_output(subject, &["-G", name], &name.replace(".eids", ".bvec"))?;
            }
        }
        // Writing these out later would disturb the timings.
        fs::read_dir(&own.folder)?.try_for_each(|entry| File::open(entry?.path())?.sync_all())?;
        Ok(Inputs {
            ripgrep: find("rg")?,
            cat: find("cat")?,
            floor: build_floor(&root)?,
            own,
            compared,
            queries,
            descriptions,
        })
    }

    pub fn bytes(&self, name: &str) -> io::Result<u64> {
        Ok(fs::metadata(self.own.folder.join(name))?.len())
    }

    pub fn describe(&self) -> Result<String> {
        let megabytes = |name| self.bytes(name).map(|bytes| bytes as f64 / 1e6);
        let version = Command::new(&self.ripgrep).arg("--version").output()?.stdout;
        Ok(format!(
            "dictionary {:.1} MB, its index {:.1} MB; word list {:.1} MB; {} queries; {}",
            megabytes(DICTIONARY)?,
            megabytes("dictionary.bvec")?,
            megabytes(WORDS)?,
            self.queries.len(),
            String::from_utf8_lossy(&version).lines().next().unwrap_or_default(),
        ))
    }
}

pub fn write_output(subject: &Subject, arguments: &[impl AsRef<OsStr> + Debug], name: &str) -> Result<()> {
    let status = subject
        .command(&subject.binary)
        .args(arguments)
        .stdout(File::create(subject.folder.join(name))?)
        .status()?;
    ensure!(status.success(), "{} {arguments:?} failed", subject.binary.display());
    Ok(())
}

/// By its full path, so that no run pays for the search.
fn find(program: &str) -> Result<PathBuf> {
    let folders = env::var_os("PATH").unwrap_or_default();
    let mut places = env::split_paths(&folders)
        .map(|folder| folder.join(program).with_extension(env::consts::EXE_EXTENSION));
    places
        .find(|path| path.is_file())
        .with_context(|| format!("{program} is a baseline; install it, so that it is on the PATH"))
}

fn build_floor(folder: &Path) -> Result<PathBuf> {
    let (source, binary) =
        (folder.join("floor.rs"), folder.join("floor").with_extension(env::consts::EXE_EXTENSION));
    fs::write(&source, "fn main() {}\n")?;
    let status = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .arg("-O")
        .arg(&source)
        .arg("-o")
        .arg(&binary)
        .status()?;
    ensure!(status.success(), "can't compile the empty program");
    Ok(binary)
}

fn read_queries(path: &Path) -> Result<Vec<(String, String)>> {
    let text = fs::read_to_string(path).with_context(|| path.display().to_string())?;
    let query = |line: &str| {
        line.split_once('\t')
            .map(|(kind, pattern)| (kind.into(), pattern.into()))
            .with_context(|| format!("expected KIND<TAB>PATTERN, not {line}"))
    };
    text.lines().filter(|line| !line.is_empty()).map(query).collect()
}

/// From entries spread through the dictionary, as someone would ask who had each before them.
fn make_up_queries(subject: &Subject) -> Result<Vec<(String, String)>> {
    write_output(
        subject,
        &["--json", "&/<^.$>(x)|⿰/<^.$>(x)/<^.$>(x)⿱/<^.$>(x)/<^.$>(x)", DICTIONARY],
        "sample",
    )?;
    let path = subject.folder.join("sample");
    let lines = || File::open(&path).map(|file| BufReader::new(file).lines());
    let stride = (lines()?.count() / QUERIES).max(1);
    let mut queries = Vec::new();
    for (number, line) in lines()?.step_by(stride).take(QUERIES).enumerate() {
        let entry: Value = serde_json::from_str(&line?)?;
        let text = |pointer| entry.pointer(pointer).and_then(Value::as_str).unwrap_or_default();
        let [head, operator, first, last] =
            ["/head", "/tree/functor", "/tree/children/0/head", "/tree/children/1/head"].map(text);
        let (kind, pattern) = match number % 8 {
            0 => ("head", head.to_owned()),
            1 => ("shape", format!("{operator}{first}?")),
            2 => ("shape", format!("{operator}?{last}")),
            3 => ("anywhere", format!("...{last}")),
            4 => ("and", format!("&...{first}...{last}")),
            5 => ("and", format!("&{operator}?{last}...日")),
            6 => ("unordered", format!("*{operator}{last}?")),
            _ => ("associative", format!("@{operator}{operator}??{last}")),
        };
        queries.push((kind.to_owned(), pattern));
    }
    fs::remove_file(path)?;
    Ok(queries)
}

/// Lines as many and as long as EDICT's.
fn make_up_edict(heads: &Path, path: &Path) -> Result<()> {
    let heads = fs::read_to_string(heads)?;
    let heads: Vec<&str> = heads.lines().collect();
    let mut file = BufWriter::new(File::create(path)?);
    for number in 0..MADE_UP_WORDS {
        let [first, second] = [7, 7919].map(|step| heads[number * step % heads.len()]);
        let adjective = if number % 10_000 == 0 { "femoral" } else { "ordinary" };
        writeln!(
            file,
            "{first}{second}る [かきくける] /(n) {adjective} meaning number {number}/another sense/"
        )?;
    }
    Ok(file.flush()?)
}

/// A thousand, evenly spread, from the last column of a file. By default they are built-in forms,
/// and every eighth has a wrong part.
fn descriptions(file: Option<&Path>, own: &Subject) -> Result<Vec<String>> {
    if file.is_none() {
        write_output(own, &["-dhan", "--ids", "--set=big5", "?"], DESCRIPTIONS)?;
    }
    let text = fs::read_to_string(file.unwrap_or(&own.folder.join(DESCRIPTIONS)))?;
    let all: Vec<&str> = text.lines().filter_map(|line| line.rsplit('\t').next()).collect();
    ensure!(!all.is_empty(), "there are no descriptions");
    let pick = |number: usize| {
        let mut text = all[number * all.len() / 1000].to_owned();
        if file.is_none() && number.is_multiple_of(8) && text.pop().is_some_and(|last| last != '}') {
            return text + "又";
        }
        all[number * all.len() / 1000].to_owned()
    };
    Ok((0..1000).map(pick).collect())
}
