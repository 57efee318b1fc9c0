//! Runs idsgrep in a folder of its own, which is also its home.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::TempDir;

pub const A: &str = "【明】⿰日月\n【林】⿰木木\n";
pub const B: &str = "【森】⿱木<林>⿰木木\n【早】⿱日十\n";

/// Only so that a test that would hang fails instead.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// The one that cargo built, unless another is named, as when CI tries an installed one.
pub fn binary() -> PathBuf {
    std::env::var_os("IDSGREP_UNDER_TEST").map_or(env!("CARGO_BIN_EXE_idsgrep").into(), PathBuf::from)
}

/// No test expects a crash, so one fails the test whatever else it checks. A stack overflow would
/// otherwise pass for a quiet success. A shell reports its child's death as 128 and the signal's number.
#[track_caller]
pub fn exit_code(status: ExitStatus, what: &str) -> i32 {
    match status.code() {
        Some(code @ 0..=127) => code,
        _ => panic!("it died ({status}): {what}"),
    }
}

pub struct Sandbox {
    folder: TempDir,
    variables: Vec<(&'static str, String)>,
}

impl Sandbox {
    /// With the dictionaries `a.eids` and `b.eids`.
    pub fn new() -> Sandbox {
        let sandbox = Sandbox { folder: TempDir::new().unwrap(), variables: Vec::new() };
        sandbox.write("a.eids", A).write("b.eids", B);
        sandbox
    }

    pub fn with_variable(mut self, name: &'static str, value: &str) -> Sandbox {
        self.variables.push((name, value.into()));
        self
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Sandbox {
        fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn index(&self, name: &str) -> &Sandbox {
        self.write(name.replace(".eids", ".bvec"), self.run(&["-G", name]).has_status(0).stdout)
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        for name in ["IDSGREP_DICTDIR", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "NO_COLOR", "GREP_COLORS", "TERM"]
        {
            command.env_remove(name);
        }
        command.current_dir(self.path("")).env("HOME", self.path("")).env("APPDATA", self.path(""));
        command
            .envs(self.variables.iter().cloned())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, arguments: &[&str]) -> Outcome {
        Outcome::of(self.command(binary()).args(arguments), input.as_ref())
    }

    /// The names in a folder, in order.
    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn start(&self, arguments: &[&str]) -> Conversation {
        let mut child = self.command(binary()).args(arguments).spawn().unwrap();
        let (sender, lines) = channel();
        let stdout = BufReader::new(child.stdout.take().unwrap());
        std::thread::spawn(move || stdout.lines().try_for_each(|line| sender.send(line.unwrap())));
        Conversation { stdin: child.stdin.take().unwrap(), child, lines }
    }
}

pub struct Outcome {
    command: String,
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command, input: &[u8]) -> Outcome {
        let mut child = command.spawn().unwrap();
        let stdin = child.stdin.take();
        let output = std::thread::scope(|scope| {
            // It may well stop reading early.
            scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input)));
            child.wait_with_output().unwrap()
        });
        let arguments: String =
            format!("{:?}", command.get_args().collect::<Vec<_>>()).chars().take(200).collect();
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        let status = exit_code(output.status, &format!("{arguments}: {stderr}"));
        Outcome { command: arguments, status, stdout: output.stdout, stderr }
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    #[track_caller]
    pub fn has_status(self, status: i32) -> Outcome {
        assert_eq!(self.status, status, "{}: {}", self.command, self.stderr);
        self
    }

    #[track_caller]
    pub fn has_output(self, expected: &str) -> Outcome {
        assert_eq!(self.text(), expected, "{}: {}", self.command, self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, expected: &str) -> Outcome {
        assert!(self.stderr.contains(expected), "{} said {:?}, not {expected:?}", self.command, self.stderr);
        self
    }

    #[track_caller]
    pub fn says_nothing(self) -> Outcome {
        assert_eq!(self.stderr, "", "{}", self.command);
        self
    }

    /// With status 0 and no message.
    #[track_caller]
    pub fn prints(self, expected: &str) {
        self.has_output(expected).has_status(0).says_nothing();
    }

    #[track_caller]
    pub fn finds_nothing(self) {
        self.has_output("").has_status(1).says_nothing();
    }

    /// With status 2 and no output.
    #[track_caller]
    pub fn fails(self, message: &str) -> Outcome {
        self.has_status(2).has_output("").says(message)
    }
}

/// A running idsgrep, whose input stays open.
pub struct Conversation {
    child: Child,
    stdin: ChildStdin,
    lines: Receiver<String>,
}

impl Conversation {
    pub fn send(&mut self, text: &str) -> &mut Conversation {
        self.stdin.write_all(text.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    pub fn expect(&mut self, line: &str) -> &mut Conversation {
        assert_eq!(self.lines.recv_timeout(PATIENCE).as_deref(), Ok(line));
        self
    }

    /// Its status, once it has ended without its input being closed.
    #[track_caller]
    pub fn ends_by_itself(mut self) -> i32 {
        assert_eq!(self.lines.recv_timeout(PATIENCE), Err(std::sync::mpsc::RecvTimeoutError::Disconnected));
        exit_code(self.child.wait().unwrap(), "a conversation")
    }

    pub fn close(mut self) -> i32 {
        drop(self.stdin);
        exit_code(self.child.wait().unwrap(), "a conversation")
    }
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// An archive of these files, in this order.
pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Enough entries for several threads, the skimmer and a mapped file.
pub fn large_dictionary() -> String {
    let entry = |(number, head): (usize, char)| {
        let [top, left, right] = [3, 7, 11].map(|step| ["日", "月", "木", "心", "口"][number / step % 5]);
        format!("【{head}】⿱{top}<明>⿰{left}{right}\n")
    };
    ('一'..='鿐').chain('𠀀'..='𡀀').enumerate().map(entry).collect()
}
