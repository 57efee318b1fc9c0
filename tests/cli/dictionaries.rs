//! Where `-d` looks, and `--install`.

use std::fs;
use std::io::Read;

use crate::sandbox::{A, B, Sandbox, binary, large_dictionary};

fn with_folder(name: &str) -> Sandbox {
    Sandbox::new().with_variable("IDSGREP_DICTDIR", name)
}

#[test]
fn a_name_is_a_glob_and_the_folders_name_is_not() {
    let sandbox = with_folder("d[1]");
    sandbox
        .write("d[1]/alpha.eids", A)
        .write("d[1]/beta.eids", B)
        .write("d[1]/.hidden.eids", A)
        .write("d[1]/old/[x.eids", A);
    let cases = [
        ("", "alpha.eids\nbeta.eids\n"),
        ("*", "alpha.eids\nbeta.eids\n"),
        ("?e", "beta.eids\n"),
        ("[^b]", "alpha.eids\n"),
        ("old/[", "old/[x.eids\n"),
    ];
    for (name, listed) in cases {
        sandbox.run(&[&format!("-d{name}"), "-l", "?"]).prints(listed);
    }
    sandbox.run(&["-dhan", "?"]).fails("the names are alpha, beta");
}

#[test]
fn an_installed_dictionary_joins_the_built_in_one_or_replaces_it() {
    let sandbox = Sandbox::new();
    sandbox.write("t", "明,⿰目月\n").run(&["--install=mine", "t"]).prints("");
    sandbox.run(&["-d", "--count", "明"]).prints("han.eids:1\nmine.eids:1\n");
    sandbox.run(&["-dm", "--bitvec-debug", "?"]).has_output("【明】⿰目月\n").has_status(0);
    let listing = sandbox.run(&["--list-dictionaries"]).has_status(0).text();
    let rows: Vec<Vec<&str>> = listing.lines().map(|line| line.split_whitespace().collect()).collect();
    assert!(
        rows[1][0] == "han"
            && rows[1][2..] == ["usable", "built", "in"]
            && rows[2][..3] == ["mine", "1", "usable"]
    );
    sandbox.run(&["--install=han", "a.eids"]).prints("");
    sandbox.run(&["-dhan", "?"]).prints(A);
}

#[test]
fn the_listing_tells_of_an_index_that_is_stale() {
    let sandbox = with_folder(".");
    sandbox.index("a.eids").write("a.eids", B);
    assert!(sandbox.run(&["--list-dictionaries"]).text().contains("2  none: it was made from other bytes"));
}

#[test]
fn a_failed_install_leaves_the_earlier_dictionary() {
    let sandbox = with_folder("d");
    sandbox.run(&["--install=x", "a.eids"]).prints("");
    sandbox.write("bad.eids", "【早】⿱日").write("empty", "");
    for (files, message) in [
        (["b.eids", "missing"], "missing"),
        (["b.eids", "bad.eids"], "bad.eids:1:"),
        (["empty", "empty"], "no entries"),
    ] {
        sandbox.run(&[&["--install=x"], &files[..]].concat()).fails(message);
    }
    for name in ["../x", "/tmp/x", "..", "", "a\\b"] {
        sandbox.run(&[&format!("--install={name}"), "b.eids"]).fails("a plain word");
    }
    sandbox.pipe(B, &["--install=x"]).fails("name the files");
    sandbox.run(&["--install", "b.eids"]).fails("name the files");
    sandbox.run(&["-dx", "--format=table", "--encoding=big5", "--bitvec-debug", "?"]).has_output(A);
    assert_eq!(fs::read_dir(sandbox.path("d")).unwrap().count(), 2);
}

#[test]
fn a_killed_install_leaves_one_whole_dictionary_or_the_other() {
    let (sandbox, large) = (with_folder("d"), large_dictionary());
    sandbox.write("large.eids", &large);
    // Killed once it has made so many files, which catches it at each step of writing.
    for files in [3, 4, 3, 4] {
        let _ = fs::remove_dir_all(sandbox.path("d"));
        sandbox.run(&["--install=x", "a.eids"]).prints("");
        let mut install = sandbox.command(binary()).args(["--install=x", "large.eids"]).spawn().unwrap();
        while install.try_wait().unwrap().is_none()
            && fs::read_dir(sandbox.path("d")).unwrap().count() < files
        {}
        install.kill().and_then(|()| install.wait()).unwrap();
        let found = sandbox.run(&["-d", "⿱??"]).says_nothing().text() + &sandbox.run(&["-d", "⿰??"]).text();
        assert!(found == A || found == large);
    }
}

#[test]
#[cfg_attr(windows, ignore = "Windows can't replace a mapped file")]
fn installing_during_a_search_harms_neither() {
    let (sandbox, large) = (with_folder("d"), large_dictionary());
    sandbox.write("large.eids", &large).run(&["--install=x", "large.eids"]).prints("");
    let mut search = sandbox.command(binary()).args(["-dx", "...明"]).spawn().unwrap();
    // It has begun, and the full pipe keeps it from finishing.
    let (mut stdout, mut output) = (search.stdout.take().unwrap(), vec![0]);
    stdout.read_exact(&mut output).unwrap();
    sandbox.run(&["--install=x", "a.eids"]).prints("");
    stdout.read_to_end(&mut output).unwrap();
    assert!(search.wait().unwrap().success() && output == large.as_bytes());
    sandbox.run(&["-dx", "?"]).prints(A);
}
