//! `-h`, `--help`, `--man`, `--completions` and `-V`, all made from the table of options.
//!
//! `content` has what is said, `writers` lays it out, and `completions` serves the shells.

mod completions;
mod content;
mod writers;

use anyhow::Result;
use clap_complete::Shell;

use crate::cli::args::{Arguments, Flag};
use crate::cli::status::Status;
use crate::output::{Out, WriteError};

const CREDITS: &str = "MIT licence. After the design of Matthew Skala's IDSgrep.\n\
                       Unicode 17 data by Andrew West, Ryusei Yamaguchi and Unicode, Inc. (Unicode-3.0).\n\
                       Variants by Taichi Kawabata, copyright 2014-2018 CJKVI Database (MIT).\n\
                       Japan's glyphs chosen by CMap Resources, copyright 1990-2019 Adobe (BSD-3-Clause).\n\
                       Shapes learnt from the CNS 11643 fonts of Taiwan's National Development Council, 2015\n\
                       (OGDL-Taiwan-1.0), and from the other fonts that dicts/LICENSE-FONTS credits.";

#[derive(Clone, Copy, Debug)]
pub enum Document {
    Summary,
    Help,
    Version,
    ManualPage,
    Completions(Shell),
}

impl Document {
    /// The first document that the arguments ask for, if any.
    pub fn read(arguments: &Arguments) -> Result<Option<Document>> {
        for given in &arguments.given {
            return Ok(Some(match given.flag {
                Flag::Help if given.is_short => Document::Summary,
                Flag::Help => Document::Help,
                Flag::Version => Document::Version,
                Flag::Man => Document::ManualPage,
                Flag::Completions => Document::Completions(given.read(completions::parse_shell)?),
                _ => continue,
            }));
        }
        Ok(None)
    }

    pub fn run(self, out: &mut Out) -> Result<Status> {
        match self {
            Document::Summary => writers::write_summary(out)?,
            Document::Help => writers::write_help(out)?,
            Document::Version => {
                out.line(format_args!("idsgrep {}\n{CREDITS}", env!("CARGO_PKG_VERSION")))?
            }
            Document::ManualPage => writers::write_manual_page(out).map_err(WriteError::from)?,
            Document::Completions(shell) => out.push(completions::script(shell).as_bytes())?,
        }
        Ok(Status::Success)
    }
}
