//! `--output=FILE` with signals, links, descriptors and owners.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::Child;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};

use crate::sandbox::{Outcome, PATIENCE, Sandbox, binary};

/// Runs a script in which `$0` is idsgrep.
fn in_shell(sandbox: &Sandbox, script: &str) -> Outcome {
    Outcome::of(sandbox.command("sh").args(["-c", script]).arg(binary()), b"")
}

/// Starts a script, and waits until its command has begun a file.
fn start_writing(sandbox: &Sandbox, script: &str) -> Child {
    let child = sandbox.command("sh").args(["-c", script]).arg(binary()).spawn().unwrap();
    let deadline = Instant::now() + PATIENCE;
    while !sandbox.names_in("").iter().any(|name| name.starts_with('.')) {
        assert!(Instant::now() < deadline);
        std::thread::sleep(Duration::from_millis(5));
    }
    child
}

#[test]
fn a_signal_leaves_no_unfinished_file() {
    for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
        let sandbox = Sandbox::new();
        sandbox.write("hits", "precious");
        // A test that runs in the background would hand on an ignored SIGINT.
        let mut child = start_writing(&sandbox, r#"exec env --default-signal "$0" -t 明 --output=hits"#);
        let _open_input = child.stdin.take();
        kill_process(Pid::from_child(&child), signal).unwrap();

        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        assert_eq!(sandbox.names_in(""), ["a.eids", "b.eids", "hits"]);
        assert_eq!(sandbox.read("hits"), "precious");
    }
}

#[test]
fn a_signal_that_is_ignored_stays_ignored() {
    let sandbox = Sandbox::new();
    let mut child = start_writing(&sandbox, r#"trap '' HUP; exec "$0" -t 明 --output=hits"#);
    kill_process(Pid::from_child(&child), Signal::HUP).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(sandbox.names_in(""), ["a.eids", "b.eids", "hits"]);
}

#[test]
fn a_file_that_the_shell_has_opened_is_added_to() {
    for (name, number) in [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3), ("log", 1)] {
        let sandbox = Sandbox::new();
        sandbox.write("log", "before\n");
        let commands = format!(r#""$0" --heads 明 a.eids --output={name}; echo after >&{number}"#);
        in_shell(&sandbox, &format!("{{ {commands}; }} {number}>> log")).prints("");
        assert_eq!(sandbox.read("log"), "before\n明\nafter\n", "{name}");
    }
}

#[test]
fn a_link_is_followed_even_to_a_file_that_is_not_there_yet() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("d")).unwrap();
    symlink("d/second", sandbox.path("first")).unwrap();
    symlink("hits", sandbox.path("d/second")).unwrap();
    for head in ["明", "林"] {
        sandbox.run(&["--heads", head, "a.eids", "--output=first"]).prints("");
        assert_eq!(sandbox.read("d/hits"), format!("{head}\n"));
    }
    assert!(sandbox.path("first").is_symlink() && sandbox.path("d/second").is_symlink());

    symlink("loop", sandbox.path("loop")).unwrap();
    sandbox.run(&["明", "a.eids", "--output=loop"]).fails("can't write loop");
}

#[test]
fn the_new_file_has_the_old_ones_owner() {
    let sandbox = Sandbox::new();
    sandbox.write("hits", "old");
    // Only root may give the file away. For anyone else the owner is the same in any case.
    let _ = chown(sandbox.path("hits"), Some(1234), Some(5678));
    let owner = || fs::metadata(sandbox.path("hits")).map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    sandbox.run(&["--heads", "明", "a.eids", "--output=hits"]).prints("");
    assert_eq!((owner(), sandbox.read("hits")), (before, "明\n".into()));
}
