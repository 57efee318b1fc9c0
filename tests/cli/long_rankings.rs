//! `--like --batch` and `--duplicates` on enough input for several threads.

use std::io::{BufRead, BufReader};
use std::sync::mpsc::channel;

use crate::sandbox::{PATIENCE, Sandbox, binary, exit_code};

/// Descriptions that are quick and slow to rank, with one that gets a warning and one that can't be read.
const DESCRIPTIONS: [&str; 7] = [
    "⿰氵胡",
    "⿰鼎⿱龜鹵",
    "⿰木",
    "さんずいに羊",
    "木目心",
    "王字旁一个月，昨天看电视剧遇到的",
    "[泳-永+胡]",
];

/// Rows that are each unlike the others and any character, as long as there are at most 1,000.
fn new_forms(count: usize) -> Vec<String> {
    let [lefts, tops, bottoms] = ["鼎龜鹵齒鼠麥黽鬼骨革", "雨竹髟鹿麻鼓黑魚馬食", "皿巾虫衣瓦缶豆貝車酉"]
        .map(|parts| parts.chars().collect::<Vec<_>>());
    (0..count)
        .map(|row| format!("⿰{}⿱{}{}", lefts[row % 10], tops[row / 10 % 10], bottoms[row / 100]))
        .collect()
}

fn proposal(forms: &[String]) -> String {
    let rows = forms.iter().enumerate().map(|(number, form)| format!("A{number},{form}\n"));
    format!("Serial,IDS\n{}", rows.collect::<String>())
}

/// A proposal whose first and last rows are encoded characters.
fn long_proposal() -> String {
    proposal(&[vec!["⿰氵胡".into()], new_forms(598), vec!["⿱相心".into()]].concat())
}

#[test]
fn a_batch_has_the_answers_and_messages_of_its_lines_in_order() {
    let sandbox = Sandbox::new();
    let arguments = ["--like", "--batch", "--json"];
    let alone = DESCRIPTIONS.map(|description| sandbox.pipe(description, &arguments));
    assert!(!alone[2].stderr.is_empty() && !alone[5].stderr.is_empty());

    let mut input = String::new();
    let mut output = String::new();
    let mut messages = String::new();
    // This is more than the input's buffer holds.
    for line in 1..=700 {
        let index = line % DESCRIPTIONS.len();
        input += &format!("{}\n", DESCRIPTIONS[index]);
        output += &alone[index].text().replace("):1:", &format!("):{line}:"));
        messages += &alone[index].stderr.replace("):1:", &format!("):{line}:"));
    }
    let together = sandbox.pipe(input, &arguments).has_output(&output).has_status(2);
    assert_eq!(together.stderr, messages);
}

#[test]
fn a_batch_answers_all_that_has_arrived_without_waiting_for_more() {
    let mut batch = Sandbox::new().start(&["--like", "--batch", "--heads", "--top=1"]);
    batch.send("⿰氵胡\n").expect("⿰氵胡\t湖");
    // The last line is not whole yet.
    batch.send(&format!("{}\n木目", "⿱相心\r\n日月\n".repeat(20)));
    for _ in 0..20 {
        batch.expect("⿱相心\t想").expect("日月\t明");
    }
    batch.send("心\r").expect("木目心\t想");
    assert_eq!(batch.close(), 0);
}

#[test]
fn a_quiet_batch_ends_at_its_first_result() {
    let mut batch = Sandbox::new().start(&["--like", "--batch", "-q"]);
    batch.send(&"木目心\n".repeat(50));
    assert_eq!(batch.ends_by_itself(), 0);
}

#[test]
fn each_row_is_compared_with_just_the_rows_before_it() {
    let twice: Vec<String> = new_forms(150).into_iter().flat_map(|form| [form.clone(), form]).collect();
    let findings = Sandbox::new().pipe(proposal(&twice), &["--duplicates=-"]).has_status(0).text();

    let same = findings.lines().filter(|line| line.ends_with("\tsame"));
    let pairs: Vec<String> =
        same.map(|line| line.split('\t').take(3).collect::<Vec<_>>().join(" ")).collect();
    let expected: Vec<String> =
        (0..150).map(|pair| format!("A{} same A{}", 2 * pair + 1, 2 * pair)).collect();
    assert_eq!(pairs, expected);
}

#[cfg(unix)]
#[test]
fn findings_reach_a_pipe_while_later_rows_are_still_unchecked() {
    use std::os::fd::AsRawFd;

    let sandbox = Sandbox::new();
    sandbox.write("p.csv", long_proposal());
    let (_screen, terminal) = crate::terminal::open_terminal();
    // SAFETY: the call takes no pointer, and the descriptor is open.
    let set_flow = |action| assert_eq!(unsafe { libc::tcflow(terminal.as_raw_fd(), action) }, 0);

    // With the terminal stopped, the check can't get past its first report of progress.
    set_flow(libc::TCOOFF);
    let mut command = sandbox.command(binary());
    command.args(["--duplicates=p.csv", "--top=1"]).stderr(terminal.try_clone().unwrap());
    let mut child = command.spawn().unwrap();
    let stdout = BufReader::new(child.stdout.take().unwrap());
    let (sender, lines) = channel();
    std::thread::spawn(move || stdout.lines().try_for_each(|line| sender.send(line.unwrap())));

    let first = lines.recv_timeout(PATIENCE);
    let has_ended = child.try_wait().unwrap().is_some();
    set_flow(libc::TCOON);
    assert!(first.unwrap().starts_with("A0\tsame\t湖") && !has_ended);
    assert!(lines.iter().last().unwrap().starts_with("A599\tsame\t想"));
    assert_eq!(exit_code(child.wait().unwrap(), "--duplicates"), 0);
}

#[cfg(unix)]
#[test]
fn progress_is_shown_only_on_a_terminal_and_is_erased_before_each_finding() {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", long_proposal());
    let arguments = ["--duplicates=p.csv", "--top=1", "--color=never"];
    let findings = sandbox.run(&arguments).says_nothing().text();

    let shown = crate::terminal::on_terminal(&sandbox, &arguments, "");
    assert!(shown.contains("compared 256 of 600 rows") && shown.contains("compared 512 of 600 rows"));
    let lines = shown.trim_end_matches('\0').split("\r\n");
    let left_on_screen: Vec<&str> = lines.map(|line| line.rsplit("\r\x1b[K").next().unwrap()).collect();
    assert_eq!(left_on_screen.join("\n"), findings);
}
