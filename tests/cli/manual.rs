//! Runs every example in the README and docs/.
//!
//! In a `console` block, `$ ` starts a command, `> ` continues it, and the rest is what it prints.
//! A `terminal` block has one command with no quotes, and what it shows on a terminal.
//! A `python` block prints the `output` block after it.
//! The `sh` blocks set things up: .ci/run does the README's, and the others are run here.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::outline_font::{BRIGHT, font_of_bars};
use crate::sandbox::{Outcome, Sandbox, binary};
use crate::terminal::on_terminal;

fn blocks<'a>(page: &'a str, language: &str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

fn shell(sandbox: &Sandbox, script: &str) -> Outcome {
    let path = format!("{}:{}", binary().parent().unwrap().display(), std::env::var("PATH").unwrap());
    Outcome::of(sandbox.command("sh").env("PATH", path).args(["-c", script]), b"")
}

/// The font that the pages call `my.ttf`.
fn manuals_font() -> Vec<u8> {
    font_of_bars(&['日', '明', '月', '木', '林'].map(|character| (character, &BRIGHT[..])))
}

/// Returns how many examples there were.
fn run_examples(path: &Path) -> usize {
    let (page, sandbox) = (fs::read_to_string(path).unwrap(), Sandbox::new());
    sandbox.write("my.ttf", manuals_font());
    for script in blocks(&page, "sh").filter(|script| !script.contains("cargo ")) {
        shell(&sandbox, script).prints("");
    }
    for (script, output) in blocks(&page, "python").zip(blocks(&page, "output")) {
        shell(sandbox.write("example.py", script), "PYTHONUTF8=1 python3 example.py").prints(output);
    }
    for block in blocks(&page, "terminal") {
        let (command, expected) = block.split_once('\n').unwrap();
        let arguments: Vec<&str> = command.strip_prefix("$ idsgrep ").unwrap().split(' ').collect();
        let terminal = Sandbox::new().with_variable("COLUMNS", "100").with_variable("NO_COLOR", "1");
        let shown = on_terminal(&terminal, &arguments, "");
        assert_eq!(shown.trim_end_matches('\0').replace("\r\n", "\n"), expected);
    }
    let examples: Vec<String> = blocks(&page, "console")
        .flat_map(|block| format!("\n{block}").split("\n$ ").skip(1).map(str::to_owned).collect::<Vec<_>>())
        .collect();
    for example in &examples {
        let example = example.replace("\n> ", " ");
        let (command, expected) = example.split_once('\n').unwrap_or((&example, ""));
        let outcome = shell(&sandbox, command).says_nothing().has_status(0);
        assert_eq!(outcome.text().trim_end(), expected.trim_end(), "{}: {command}", path.display());
    }
    examples.len()
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = WalkDir::new(root.join("docs")).into_iter().map(|file| file.unwrap().into_path());
    let pages = files.filter(|file| file.extension().is_some_and(|extension| extension == "md"));
    pages.chain([root.join("README.md")]).collect()
}

#[test]
fn every_example_prints_what_the_manual_says() {
    assert!(pages().iter().map(|page| run_examples(page)).sum::<usize>() >= 30);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor_of = |heading: &str| {
        let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        title.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| link.contains(['.', '#']) && !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = fs::read(target).unwrap_or_else(|_| panic!("{}: {link}", page.display()));
            let has_anchor = |line: &str| line.starts_with('#') && anchor_of(line) == anchor;
            assert!(
                anchor.is_empty() || String::from_utf8_lossy(&target).lines().any(has_anchor),
                "{}: {link}",
                page.display()
            );
        }
    }
}
