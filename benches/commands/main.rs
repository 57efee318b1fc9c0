//! Times whole commands against baselines. docs/performance.md has the method.
//!
//! `inputs` makes or finds the files, `timing` runs a case on them, and `cases` lists what to time.

mod cases;
mod inputs;
mod options;
mod subject;
mod text;
mod timing;

use anyhow::Result;

fn main() -> Result<()> {
    let options = options::read()?;
    let inputs = inputs::Inputs::prepare(&options)?;
    let rounds = options.rounds.unwrap_or(15).max(1);
    let compared = if options.compare.is_some() { "  compared" } else { "" };
    println!("{}\n\n      ms    ratio  peak MB{compared}", inputs.describe()?);
    for group in cases::groups(&inputs)? {
        let is_wanted = |name: &str| {
            options.filters.is_empty()
                || options.filters.iter().any(|word| name.contains(word) || group.title.contains(word))
        };
        let cases: Vec<_> = group.cases.iter().filter(|case| is_wanted(&case.name)).collect();
        if !cases.is_empty() {
            println!("{}", group.title);
        }
        for case in cases {
            let figures = timing::measure(case, rounds, &inputs)?;
            let peak = figures.peak_bytes.map_or("-".into(), |bytes| format!("{:.1}", bytes as f64 / 1e6));
            let compared = match (&options.compare, figures.compared_ratio) {
                (None, _) => String::new(),
                (Some(_), ratio) => {
                    format!("{:>10}", ratio.map_or("-".into(), |ratio| format!("{ratio:.2}")))
                }
            };
            println!(
                "{:8.2} {:8.2} {peak:>8}{compared}  {}",
                figures.seconds * 1e3,
                figures.ratio,
                case.name
            );
        }
    }
    Ok(())
}
