//! One input has one answer, however it arrives and whatever happens to its file meanwhile.

use std::fs::{self, File};
use std::io::{Read, Seek};
use std::process::Stdio;

use crate::sandbox::{A, Sandbox, binary, gzip, large_dictionary};

#[test]
fn a_batch_survives_the_rewriting_of_its_index_and_its_dictionary() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", large_dictionary() + "【甲乙】⿰鬱鬱\n").index("x.eids");
    let mut batch = sandbox.start(&["--batch", "--heads", "x.eids"]);
    batch.send("<無し>;\n").expect("<無し>;\t");
    for (name, content) in [
        ("x.bvec", vec![]),
        ("x.bvec", vec![0x55; 4 << 20]),
        ("x.eids", vec![]),
        ("x.eids", vec![b'x'; 4 << 20]),
    ] {
        sandbox.write(name, content);
        batch.send("⿰鬱鬱\n").expect("⿰鬱鬱\t甲乙");
    }
    assert_eq!(batch.close(), 0);
}

#[cfg(unix)]
#[test]
fn a_file_that_is_cut_short_under_a_search_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", A.repeat(400_000));
    let mut command = sandbox.command(binary());
    let mut child =
        command.args(["?", "x.eids"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The search waits on its full pipe while the file is cut.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    File::create(sandbox.path("x.eids")).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("x.eids: it was cut short"));
}

#[test]
fn a_batch_tells_of_a_fault_past_the_first_patterns_stop() {
    let sandbox = Sandbox::new();
    sandbox.write("f.eids", "【明】⿰日月\n<x><y>;\n【林】⿰木木\n");
    for option in ["-m1", "-l"] {
        sandbox.pipe("明\n林\n", &["--batch", option, "f.eids"]).says("f.eids:2").has_status(2);
    }
}

#[test]
fn invalid_utf8_has_one_verdict_wherever_it_is() {
    let (good, bad) = (|count| A.repeat(count).into_bytes(), |count| b"\xFF\xFF\xA0\n".repeat(count));
    for (text, status) in
        [([good(200), bad(20_000)], 2), ([b"x\n".to_vec(), [bad(30_000), good(40_000)].concat()], 0)]
    {
        let (sandbox, text) = (Sandbox::new(), text.concat());
        sandbox.write("x.eids", &text);
        sandbox.run(&["--count", "明", "x.eids"]).has_status(status);
        sandbox.pipe(&text, &["--count", "明"]).has_status(status);
        sandbox.pipe(gzip(&text), &["--count", "明"]).has_status(status);
        sandbox.pipe("明\n".repeat(6), &["--batch", "--count", "x.eids"]).has_status(status);
        for tool in [&["-G"][..], &["--import"], &["--like", "日月"]] {
            sandbox.run(&[tool, &["x.eids"]].concat()).has_status(status);
        }
    }
}

#[test]
fn a_named_encoding_reads_as_detection_does() {
    let (sandbox, list) = (Sandbox::new(), b"\xA1\xC1 [\xA4\xCA\xA4\xDF] /(n) wave dash/\n");
    sandbox.pipe(list, &["--heads", "?"]).prints("〜\n");
    sandbox.pipe(list, &["--encoding=euc-jp", "--heads", "?"]).prints("〜\n");
}

#[test]
fn utf16_with_no_mark_is_read_in_either_order() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let text: Vec<u8> = A.encode_utf16().flat_map(order).collect();
        Sandbox::new().pipe(text, &["--encoding=utf-16", "?"]).prints(A);
    }
}

#[test]
fn bytes_after_gzip_data_are_not_fatal() {
    for padding in [&b"\n"[..], b"\r\n\0\0", &[0xFF; 600]] {
        Sandbox::new().pipe([&gzip(A), padding].concat(), &["?"]).prints(A);
    }
    Sandbox::new()
        .pipe([gzip(A), b"\nsigned".to_vec()].concat(), &["?"])
        .has_output(A)
        .says("ignored")
        .has_status(0);
}

#[cfg(unix)]
#[test]
fn m_leaves_a_seekable_input_after_the_last_selected_entry() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", A.repeat(9000));
    let mut file = File::open(sandbox.path("x.eids")).unwrap();
    for (arguments, end) in [(&["-m1", "林"][..], A.len()), (&["--count", "-m4000", "林"], 4001 * A.len())]
    {
        sandbox.command(binary()).args(arguments).stdin(file.try_clone().unwrap()).output().unwrap();
        assert_eq!(file.stream_position().unwrap(), end as u64);
    }
}

#[cfg(unix)]
#[test]
fn reinstalling_keeps_the_mode_and_any_name_can_be_found() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new().with_variable("IDSGREP_DICTDIR", "d");
    sandbox.run(&["--install=x[1]", "a.eids"]).has_status(0);
    fs::set_permissions(sandbox.path("d/x[1].eids"), fs::Permissions::from_mode(0o600)).unwrap();
    sandbox.run(&["--install=x[1]", "b.eids"]).has_status(0);
    assert_eq!(fs::metadata(sandbox.path("d/x[1].eids")).unwrap().permissions().mode() & 0o777, 0o600);
    sandbox.run(&["-dx[1]", "--heads", "早"]).prints("早\n");
}

#[test]
fn disable_parts_puts_every_entry_to_the_filters_and_finds_the_same() {
    let sandbox = Sandbox::new();
    let entries = crate::sandbox::large_dictionary();
    sandbox.write("large.eids", &entries).index("large.eids");
    for pattern in ["⿱日⿰木心", "...一", "?"] {
        let usual = sandbox.run(&["--count", pattern, "large.eids"]).text();
        let filtered = sandbox.run(&["--count", "--disable-parts", "--bitvec-debug", pattern, "large.eids"]);
        filtered
            .has_output(&usual)
            .says("filter every entry")
            .says(&format!(" {} candidates", entries.lines().count()));
    }
}
