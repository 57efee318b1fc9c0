//! Malformed entries, odd files and failed writes.

use crate::sandbox::{A, Sandbox, binary, gzip, large_dictionary};

#[test]
fn a_malformed_entry_is_reported_and_the_next_line_is_read() {
    let sandbox = Sandbox::new();
    let cases = [
        ("<x><y>;", ":2:1: this head has no functor"),
        ("【丑】", ":2:1: this head has no functor"),
        ("⿰日(open", ":2:3: ( is never closed"),
        (r"⿰\xZZ月", ":2:2: bad escape"),
    ];
    for (line, message) in cases {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = format!("【明】⿰日月\n{line}\n【林】⿰木木\n").replace('\n', line_end);
            sandbox
                .write("x.eids", &text)
                .run(&["?", "x.eids"])
                .has_output(&A.replace('\n', line_end))
                .has_status(2)
                .says(message);
            sandbox.pipe(text, &["--count", "?"]).has_output("2\n").has_status(2).says(message);
        }
    }
    sandbox
        .pipe("【明】⿰日月\n【林】⿰木", &["?"])
        .has_output("【明】⿰日月\n")
        .has_status(2)
        .says(":2:1: this operator lacks 1");
}

#[test]
fn many_faults_are_counted_and_not_all_shown() {
    let outcome =
        Sandbox::new().pipe("(\n".repeat(200_000), &["--format=eids", "?"]).fails("199980 more faults");
    assert_eq!(outcome.stderr.lines().count(), 21);
}

#[test]
fn a_regex_that_gives_up_is_an_error() {
    let entry = format!("【x】({}b)\n", "a".repeat(60));
    let sandbox = Sandbox::new();
    sandbox.pipe(&entry, &["-v", "/｟^(a+)+$｠"]).fails(":1: the regex").says("limit");
    sandbox.pipe(entry.replace("【x】", ""), &["--count", "-Q", "/^(a+)+$/"]).fails("gave up");
}

#[test]
fn a_gzip_file_that_is_cut_short_or_damaged_is_an_error() {
    let sandbox = Sandbox::new();
    for whole in [gzip(large_dictionary()), gzip("明\t⿰日月\n")] {
        for length in [1, 2, whole.len() / 2, whole.len() - 1] {
            sandbox.write("x.gz", &whole[..length]).run(&["--count", "?", "x.gz"]).fails("cut short");
        }
        let mut damaged = whole.clone();
        damaged[whole.len() - 6] ^= 1;
        sandbox.pipe(damaged, &["--count", "?"]).fails("damaged");
    }
}

#[test]
fn gzip_members_and_padding_are_read() {
    Sandbox::new().pipe([gzip(A), gzip(A), vec![0; 600]].concat(), &["--count", "?"]).prints("4\n");
}

#[test]
fn a_regex_gets_a_large_stack_when_it_needs_one() {
    Sandbox::new().pipe(format!("({})", "ab".repeat(50_000)), &["--count", "/｟^(a|b)*$｠"]).prints("1\n");
}

#[test]
fn folders_and_missing_and_empty_files_get_what_grep_gives() {
    let sandbox = Sandbox::new();
    sandbox.write("folder/x", "").write("empty.eids", "").index("empty.eids");
    sandbox.run(&["?", "folder"]).fails("folder: Is a directory");
    sandbox
        .run(&["明", "missing", "a.eids"])
        .has_output(":a.eids:【明】⿰日月\n")
        .has_status(2)
        .says("missing: ");
    sandbox.run(&["?", "empty.eids", "folder/x"]).finds_nothing();
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for arguments in [&["-d", "?"][..], &["--import"], &["-U", "--json", "?"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Sandbox::new().command(binary()).args(arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments:?}");
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::ffi::OsStr;
    use std::fs::{self, File, Permissions};
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;

    use super::*;
    use crate::sandbox::Outcome;

    #[test]
    fn any_other_failed_write_is_an_error() {
        let sandbox = Sandbox::new();
        for arguments in
            [&["?", "a.eids"][..], &["-d", "?"], &["-G", "a.eids"], &["--man"], &["--batch", "a.eids"]]
        {
            let full = File::create("/dev/full").unwrap();
            Outcome::of(sandbox.command(binary()).args(arguments).stdout(full), b"?\n").fails("write error");
        }
    }

    #[test]
    fn output_that_is_closed_or_is_the_input_is_trouble() {
        let sandbox = Sandbox::new();
        let run = |script| Outcome::of(sandbox.command("sh").args(["-c", script]).arg(binary()), b"");
        run("\"$0\" 明 a.eids >> a.eids").fails("a.eids: input file is also the output");
        run("\"$0\" 明 < a.eids >> a.eids").fails("input file is also the output");
        if cfg!(target_env = "gnu") {
            run("\"$0\" 明 a.eids >&-").fails("write error");
        }
    }

    #[test]
    fn many_regexes_fit_under_a_memory_cap() {
        let sandbox = Sandbox::new();
        sandbox.write("regexes", (0..2000).map(|number| format!(".../({number}|x)\n")).collect::<String>());
        let script = "ulimit -v 1500000; exec \"$0\" --count --file=regexes";
        Outcome::of(sandbox.command("sh").args(["-c", script]).arg(binary()), b"(x)").prints("1\n");
    }

    #[test]
    fn a_fifo_is_read_as_a_stream_and_is_no_index() {
        let sandbox = Sandbox::new();
        Outcome::of(sandbox.command("mkfifo").args(["pipe.eids", "a.bvec"]), b"").prints("");
        let fifo = sandbox.path("pipe.eids");
        std::thread::spawn(move || fs::write(fifo, A));
        sandbox.run(&["--count", "明", "pipe.eids", "a.eids"]).prints("pipe.eids:1\na.eids:1\n");
    }

    #[test]
    fn an_unreadable_file_is_trouble() {
        let sandbox = Sandbox::new();
        fs::copy(binary(), sandbox.path("idsgrep")).unwrap();
        fs::set_permissions(sandbox.path("b.eids"), Permissions::from_mode(0o000)).unwrap();
        fs::set_permissions(sandbox.path(""), Permissions::from_mode(0o755)).unwrap();
        // By way of a shell, which waits while another test's child still has the new copy open.
        let mut command = sandbox.command("sh");
        command.args([
            "-c",
            "until ./idsgrep -V >/dev/null 2>&1; do sleep 0.1; done; ./idsgrep -l ? b.eids a.eids",
        ]);
        // Root can read anything.
        if fs::metadata(sandbox.path("")).unwrap().uid() == 0 {
            command.uid(65_534);
        }
        Outcome::of(&mut command, b"").has_output("a.eids\n").has_status(2).says("b.eids: Permission denied");
    }

    #[test]
    fn a_name_that_is_not_utf8_is_opened_and_listed_as_it_is() {
        let (sandbox, name) = (Sandbox::new(), OsStr::from_bytes(b"\xFF.eids"));
        sandbox.write(name, A);
        let run = |option| {
            Outcome::of(sandbox.command(binary()).args([option, "明"]).arg(name), b"").has_status(0).stdout
        };
        assert_eq!(run("-l"), b"\xFF.eids\n");
        assert_eq!(run("-H"), [b":\xFF.eids:", "【明】⿰日月\n".as_bytes()].concat());
        Outcome::of(sandbox.command(binary()).arg(name), b"").fails("the pattern isn't UTF-8");
    }
}
