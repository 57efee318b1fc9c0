//! Makes the data of `--image`. training/make runs the three steps.
//!
//! 1. `samples` draws every character in the `fonts`, with several kinds of `wear`.
//! 2. train.py trains the network on them.
//! 3. `rows` puts them through that network, and writes the table.

#![allow(clippy::disallowed_methods, reason = "only the program itself has an output to guard")]

mod fonts;
mod rows;
mod samples;
mod wear;

use std::path::Path;
use std::{env, fs};

use anyhow::{Result, bail};

use crate::ocr::network::Network;

pub fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["samples", samples] => samples::write(&characters(), Path::new(samples)),
        ["table", samples, network, table] => {
            let network = fs::read(network)?;
            Ok(fs::write(table, rows::table(&fs::read(samples)?, &Network::new(&network))?)?)
        }
        _ => bail!("usage: training samples SAMPLES, or training table SAMPLES NETWORK TABLE"),
    }
}

/// The characters of the built-in dictionary, in order.
fn characters() -> Vec<char> {
    include_str!("../dicts/ids.txt").lines().filter_map(|line| line.chars().next()).collect()
}
