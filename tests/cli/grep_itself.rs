//! Compares combinations of options with GNU grep, on files of one entry a line.

use crate::sandbox::{B, Outcome, Sandbox};

const OPTIONS: [&str; 11] =
    ["-v", "-q", "-s", "-l", "-L", "-m1", "-m0", "-n", "-H", "--count", "--no-filename"];

/// `:a.eids::2:【` as grep has it, `a.eids:2:【`.
fn as_grep_prints(output: &str) -> String {
    output
        .lines()
        .map(|line| line.trim_start_matches(':').replace("::", ":").replace("-:", "(standard input):") + "\n")
        .collect()
}

#[test]
#[cfg_attr(not(target_env = "gnu"), ignore = "needs GNU grep")]
fn pairs_of_options_agree_with_gnu_grep() {
    let sandbox = Sandbox::new();
    sandbox.index("a.eids").write("empty", "").write("folder/x", "");
    let searches: [(&str, &[&str]); 5] = [
        ("木", &["a.eids"]),
        ("月", &["a.eids", "empty", "b.eids"]),
        ("十", &["missing", "-"]),
        ("心", &["b.eids", "folder"]),
        ("心", &["-"]),
    ];
    for (place, first) in OPTIONS.iter().enumerate() {
        for (second, (part, files)) in
            OPTIONS[place..].iter().flat_map(|second| searches.map(|search| (second, search)))
        {
            let ours = sandbox.pipe(B, &[&[*first, second, &format!("...{part}")], files].concat());
            let theirs = Outcome::of(
                sandbox.command("grep").env("LC_ALL", "C").args([first, second, part]).args(files),
                B.as_bytes(),
            );
            assert_eq!(
                (as_grep_prints(&ours.text()), ours.status, ours.stderr.lines().count()),
                (theirs.text(), theirs.status, theirs.stderr.lines().count()),
                "{first} {second} {part} {files:?}"
            );
        }
    }
}
