//! Lays out the files that the cases read, and finds the programs that they run.
//!
//! Nothing large is held in memory, because a child's peak counts that of the process that
//! started it.

use std::env;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::files::{
    BUILT_IN_COPY, DESCRIPTIONS, DICTIONARY, EDICT, FONT, HEAD_COUNT, HEADS, NEW_FORMS, PATTERNS, PROPOSAL,
    SAME_FORMS, TABLE, TENFOLD, WORDS,
};
use crate::options::Options;
use crate::queries::{self, Query};
use crate::subject::Subject;
use crate::{images, library, made_up, resolving, text};

/// Everything that the cases need, once the files are in place.
pub struct Inputs {
    /// The binary that Cargo has just built.
    pub own: Subject,
    /// The binary given by `--compare`.
    pub compared: Option<Subject>,
    pub ripgrep: PathBuf,
    pub cat: PathBuf,
    /// An empty Rust program.
    pub floor: PathBuf,
    pub queries: Vec<Query>,
    pub descriptions: Vec<String>,
}

impl Inputs {
    /// Makes all the files afresh, in Cargo's folder for temporary files.
    pub fn prepare(options: &Options) -> Result<Inputs> {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("commands");
        if root.exists() {
            fs::remove_dir_all(&root)?;
        }
        let own = Subject { binary: env!("CARGO_BIN_EXE_idsgrep").into(), folder: root.join("own") };
        fs::create_dir_all(&own.folder)?;

        prepare_dictionaries(options, &own)?;
        prepare_imports(options, &own)?;
        if let Some(font) = &options.font {
            own.copy_in(font, FONT)?;
        }
        let queries = prepare_queries(options, &own)?;
        let descriptions = prepare_descriptions(options, &own)?;
        text::make_up(&own)?;
        library::write(&own, options.library.as_deref())?;
        images::write(&own, options.images.as_deref())?;
        resolving::write_texts(&own, &descriptions)?;

        let mut compared = None;
        if let Some(binary) = &options.compare {
            let other = Subject { binary: binary.clone(), folder: root.join("compared") };
            copy_folder(&own.folder, &other.folder)?;
            compared = Some(other);
        }

        write_indices(&own)?;
        if let Some(other) = &compared {
            write_indices(other)?;
        }

        // Writing the files out later would disturb the timings.
        for entry in fs::read_dir(&own.folder)? {
            File::open(entry?.path())?.sync_all()?;
        }

        let ripgrep = find_program("rg")?;
        let cat = find_program("cat")?;
        let floor = build_floor(&root)?;
        Ok(Inputs { own, compared, ripgrep, cat, floor, queries, descriptions })
    }

    /// The size of one of the files, in bytes.
    pub fn file_size(&self, name: &str) -> io::Result<u64> {
        Ok(fs::metadata(self.own.path(name))?.len())
    }

    pub fn has_font(&self) -> bool {
        self.own.path(FONT).exists()
    }

    /// A line that says what the figures were measured on.
    pub fn describe(&self) -> Result<String> {
        let megabytes = |name| self.file_size(name).map(|bytes| bytes as f64 / 1e6);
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

/// Writes the dictionaries of characters, and the list of heads.
fn prepare_dictionaries(options: &Options, own: &Subject) -> Result<()> {
    match &options.dictionary {
        Some(given) => own.copy_in(given, DICTIONARY)?,
        None => own.write_output(&["--import"], DICTIONARY)?,
    }
    own.write_output(&["--import"], BUILT_IN_COPY)?;

    let mut tenfold = File::create(own.path(TENFOLD))?;
    for _ in 0..10 {
        io::copy(&mut File::open(own.path(DICTIONARY))?, &mut tenfold)?;
    }

    let one_character_head = "/<^.$>(x)";
    own.write_output(&["--heads", &format!("-m{HEAD_COUNT}"), one_character_head, DICTIONARY], HEADS)
}

/// Writes the files for the import cases, and the word list that is imported from one of them.
fn prepare_imports(options: &Options, own: &Subject) -> Result<()> {
    match &options.table {
        Some(given) => own.copy_in(given, TABLE)?,
        None => own.copy_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("dicts/ids.txt"), TABLE)?,
    }
    match &options.edict {
        Some(given) => own.copy_in(given, EDICT)?,
        None => made_up::write_edict(own)?,
    }
    match &options.words {
        Some(given) => own.copy_in(given, WORDS),
        None => own.write_output(&["--import", EDICT], WORDS),
    }
}

/// Gets the queries, and writes their patterns for `--batch`.
fn prepare_queries(options: &Options, own: &Subject) -> Result<Vec<Query>> {
    let queries = match &options.queries {
        Some(given) => queries::read(given)?,
        None => queries::make_up(own)?,
    };
    let patterns: String = queries.iter().map(|query| format!("{}\n", query.pattern)).collect();
    fs::write(own.path(PATTERNS), patterns)?;
    Ok(queries)
}

/// Gets the descriptions, and writes the files for `--like --batch` and `--duplicates`.
fn prepare_descriptions(options: &Options, own: &Subject) -> Result<Vec<String>> {
    let descriptions = match &options.descriptions {
        Some(given) => made_up::sample_descriptions(given)?,
        None => made_up::descriptions(own)?,
    };
    fs::write(own.path(DESCRIPTIONS), descriptions.join("\n") + "\n")?;
    for (name, rows) in SAME_FORMS.into_iter().zip([1000, 10_000]) {
        made_up::write_proposal(own, name, &vec!["⿰鼎⿱龜鹵".to_owned(); rows])?;
    }

    match &options.proposal {
        Some(given) => own.copy_in(given, PROPOSAL)?,
        None => made_up::write_proposal(own, PROPOSAL, &descriptions)?,
    }
    made_up::write_proposal(own, NEW_FORMS, &made_up::new_forms())?;
    made_up::write_questions(own)?;
    Ok(descriptions)
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        fs::copy(from.join(&name), to.join(&name))?;
    }
    Ok(())
}

/// Each binary indexes the dictionaries for itself, since their formats may differ.
fn write_indices(subject: &Subject) -> Result<()> {
    for name in [DICTIONARY, BUILT_IN_COPY, TENFOLD, WORDS] {
        subject.write_output(&["-G", name], &name.replace(".eids", ".bvec"))?;
    }
    Ok(())
}

/// Finds a program's full path now, so that no timed run pays for the search.
fn find_program(program: &str) -> Result<PathBuf> {
    let folders = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&folders)
        .map(|folder| folder.join(program).with_extension(env::consts::EXE_EXTENSION))
        .find(|path| path.is_file())
        .with_context(|| format!("{program} is a baseline; install it, so that it is on the PATH"))
}

/// Compiles an empty Rust program in `folder`, and returns its path.
fn build_floor(folder: &Path) -> Result<PathBuf> {
    let source = folder.join("floor.rs");
    let binary = folder.join("floor").with_extension(env::consts::EXE_EXTENSION);
    fs::write(&source, "fn main() {}\n")?;

    let rustc = env::var_os("RUSTC").unwrap_or("rustc".into());
    let status = Command::new(rustc).arg("-O").arg(&source).arg("-o").arg(&binary).status()?;
    ensure!(status.success(), "can't compile the empty program");
    Ok(binary)
}
