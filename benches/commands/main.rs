//! Times whole commands against baselines. docs/maintainers/performance.md has the method.
//!
//! `inputs` lays out the files, `cases` lists what to time on them, and `timing` runs each case.
//! What the options don't supply is invented by `made_up`, `queries` and `text`.

#![allow(clippy::disallowed_methods, reason = "only the program itself has an output to guard")]

mod case;
mod cases;
mod corners;
mod files;
mod images;
mod inputs;
mod library;
mod made_up;
mod options;
mod pictures;
mod printing;
mod queries;
mod resolving;
mod subject;
mod text;
mod timing;

use anyhow::Result;

use crate::case::Case;
use crate::inputs::Inputs;
use crate::timing::Measurement;

fn main() -> Result<()> {
    let options = options::read()?;
    let inputs = Inputs::prepare(&options)?;
    let is_comparing = options.compare.is_some();

    let compared_heading = if is_comparing { "  compared" } else { "" };
    println!("{}\n\n      ms    ratio  peak MB{compared_heading}", inputs.describe()?);

    for group in cases::groups(&inputs)? {
        let is_wanted = |case: &&Case| options.selects(group.title, &case.name);
        let cases: Vec<&Case> = group.cases.iter().filter(is_wanted).collect();
        if cases.is_empty() {
            continue;
        }

        println!("{}", group.title);
        for case in cases {
            let measurement = timing::measure(case, options.rounds(), &inputs)?;
            print_row(&case.name, &measurement, is_comparing);
        }
    }
    Ok(())
}

/// Prints one line of the table, with a dash for each figure that is missing.
fn print_row(name: &str, measurement: &Measurement, is_comparing: bool) {
    let milliseconds = measurement.seconds * 1e3;
    let ratio = measurement.ratio;
    let peak = match measurement.peak_bytes {
        Some(bytes) => format!("{:.1}", bytes as f64 / 1e6),
        None => "-".to_owned(),
    };
    let compared = match measurement.compared_ratio {
        Some(ratio) => format!("{ratio:10.2}"),
        None if is_comparing => format!("{:>10}", "-"),
        None => String::new(),
    };
    println!("{milliseconds:8.2} {ratio:8.2} {peak:>8}{compared}  {name}");
}
