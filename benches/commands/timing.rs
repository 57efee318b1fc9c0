//! Runs commands in turn with their baselines, with output to a pipe.

use std::fs::File;
use std::io::{self, Read};
use std::process::{Child, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::inputs::{ANSWER, Inputs, write_output};
use crate::subject::Subject;

/// A case of many commands takes fewer rounds, since each round is already a mean.
const MOST_RUNS: usize = 1200;

#[derive(Clone, Debug, PartialEq)]
pub enum Program {
    Idsgrep,
    Ripgrep,
    /// An empty Rust program.
    Floor,
    /// `cat` of a file that holds what the case's command prints.
    CatOfAnswer,
}

#[derive(Clone, Debug)]
pub enum Stdin {
    Nothing,
    File(&'static str),
    /// This file so many times over, through a pipe.
    Pipe(&'static str, u64),
}

#[derive(Clone, Debug)]
pub struct Invocation {
    pub program: Program,
    pub arguments: Vec<String>,
    pub stdin: Stdin,
}

pub struct Case {
    pub name: String,
    /// The time is the mean of these.
    pub commands: Vec<Invocation>,
    pub baseline: Invocation,
    pub most_rounds: usize,
}

/// Medians over the rounds.
pub struct Figures {
    pub seconds: f64,
    pub ratio: f64,
    /// The largest resident set, with the mapped files in it.
    pub peak_bytes: Option<u64>,
    /// `None` if there is no other binary, or it can't run the case.
    pub compared_ratio: Option<f64>,
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

pub fn measure(case: &Case, rounds: usize, inputs: &Inputs) -> Result<Figures> {
    let rounds = rounds.min(case.most_rounds).min((MOST_RUNS / case.commands.len()).max(3));
    let (mut times, mut ratios, mut compared_ratios, mut peak_bytes) =
        (Vec::new(), Vec::new(), Vec::new(), None);
    if case.baseline.program == Program::CatOfAnswer {
        write_output(&inputs.own, &case.commands[0].arguments, ANSWER)?;
    }
    // The first run of each warms the caches.
    for command in [&case.baseline, &case.commands[0]] {
        run(command, &inputs.own, inputs)?;
    }
    for _ in 0..rounds {
        let (mut own, mut baseline, mut compared) =
            (0.0, 0.0, inputs.compared.as_ref().map(|other| (other, 0.0)));
        for command in &case.commands {
            baseline += run(&case.baseline, &inputs.own, inputs)?.0;
            let (seconds, peak) = run(command, &inputs.own, inputs)?;
            (own, peak_bytes) = (own + seconds, peak_bytes.max(peak));
            // Whatever runs just after the baseline finds the caches cold, so both builds do.
            if compared.is_some() {
                run(&case.baseline, &inputs.own, inputs)?;
            }
            compared = compared
                .and_then(|(other, total)| Some((other, total + run(command, other, inputs).ok()?.0)));
        }
        times.push(own / case.commands.len() as f64);
        ratios.push(own / baseline);
        compared_ratios.extend(compared.map(|(_, total)| total / baseline));
    }
    let (seconds, ratio) = median(times).zip(median(ratios)).context("no rounds")?;
    Ok(Figures { seconds, ratio, peak_bytes, compared_ratio: median(compared_ratios) })
}

/// Returns the seconds taken, and the peak memory.
fn run(invocation: &Invocation, subject: &Subject, inputs: &Inputs) -> Result<(f64, Option<u64>)> {
    let mut command = subject.command(match invocation.program {
        Program::Idsgrep => &subject.binary,
        Program::Ripgrep => &inputs.ripgrep,
        Program::Floor => &inputs.floor,
        Program::CatOfAnswer => &inputs.cat,
    });
    command.args(&invocation.arguments).stdout(Stdio::piped()).stderr(Stdio::null());
    command.stdin(match invocation.stdin {
        Stdin::Nothing => Stdio::null(),
        Stdin::File(name) => File::open(subject.folder.join(name))?.into(),
        Stdin::Pipe(..) => Stdio::piped(),
    });
    let mut buffer = [0; 64 << 10];
    let started = Instant::now();
    let mut child = command.spawn().with_context(|| format!("can't run {command:?}"))?;
    let (stdin, mut stdout) = (child.stdin.take(), child.stdout.take().context("no pipe")?);
    std::thread::scope(|scope| {
        if let (Some(mut stdin), &Stdin::Pipe(name, times)) = (stdin, &invocation.stdin) {
            scope.spawn(move || {
                (0..times).try_for_each(|_| {
                    io::copy(&mut File::open(subject.folder.join(name))?, &mut stdin).map(drop)
                })
            });
        }
        while stdout.read(&mut buffer)? > 0 {}
        io::Result::Ok(())
    })?;
    let (status, peak) = wait(child)?;
    let seconds = started.elapsed().as_secs_f64();
    ensure!(matches!(status, Some(0 | 1)), "{command:?} failed");
    Ok((seconds, peak))
}

#[cfg(unix)]
fn wait(child: Child) -> io::Result<(Option<i32>, Option<u64>)> {
    let mut status = 0;
    // SAFETY: zeros are a valid `rusage`; the child is ours and nothing else waits for it; and
    // `wait4` writes only to the two values that it is given.
    let (outcome, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage), usage)
    };
    if outcome < 0 {
        return Err(io::Error::last_os_error());
    }
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    Ok((libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status)), Some(usage.ru_maxrss as u64 * unit)))
}

#[cfg(not(unix))]
fn wait(mut child: Child) -> io::Result<(Option<i32>, Option<u64>)> {
    Ok((child.wait()?.code(), None))
}
