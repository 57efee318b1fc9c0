//! Runs commands in turn with their baselines, with output to a pipe.
//!
//! Taking turns means that whatever slows the machine for a while slows both, so their ratio is
//! steadier than either time.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::case::{Case, Invocation, Program, Stdin};
use crate::files::ANSWER;
use crate::inputs::Inputs;
use crate::subject::Subject;

/// A case of many commands takes fewer rounds, to keep to about so many runs. Each of its rounds
/// is already a mean.
const MAX_RUNS: usize = 1200;
/// [`MAX_RUNS`] never cuts the rounds below this, so that the median can ignore one bad round.
const MIN_ROUNDS: usize = 3;

/// This is what a pipe holds by default on Linux, so one read can empty it.
const READ_BUFFER_BYTES: usize = 64 << 10;

/// What a case measured. The time and the ratios are medians over the rounds.
pub struct Measurement {
    pub seconds: f64,
    /// The time as a multiple of the baseline's.
    pub ratio: f64,
    /// The largest resident set, with the mapped files in it. It is known only on Unix.
    pub peak_bytes: Option<u64>,
    /// The ratio of the compared binary. It is `None` if there is none, or it can't run the case.
    pub compared_ratio: Option<f64>,
}

/// The totals of one round, over all of a case's commands.
struct Round {
    own_seconds: f64,
    baseline_seconds: f64,
    /// This is `None` if there is no compared binary, or once it has failed.
    compared_seconds: Option<f64>,
    peak_bytes: Option<u64>,
}

/// What one run of a command took.
struct Cost {
    seconds: f64,
    peak_bytes: Option<u64>,
}

/// How a process ended.
struct Exit {
    /// The exit status, unless a signal ended the process.
    status: Option<i32>,
    peak_bytes: Option<u64>,
}

pub fn measure(case: &Case, wanted_rounds: usize, inputs: &Inputs) -> Result<Measurement> {
    let affordable_rounds = (MAX_RUNS / case.commands.len()).max(MIN_ROUNDS);
    let rounds = wanted_rounds.min(case.max_rounds).min(affordable_rounds);

    if case.baseline.program == Program::CatOfAnswer {
        inputs.own.write_output(&case.commands[0].arguments, ANSWER)?;
    }
    // The first run of each warms the caches.
    run(&case.baseline, &inputs.own, inputs)?;
    run(&case.commands[0], &inputs.own, inputs)?;

    let mut times = Vec::new();
    let mut ratios = Vec::new();
    let mut compared_ratios = Vec::new();
    let mut peak_bytes = None;
    for _ in 0..rounds {
        let round = run_round(case, inputs)?;
        times.push(round.own_seconds / case.commands.len() as f64);
        ratios.push(round.own_seconds / round.baseline_seconds);
        if let Some(seconds) = round.compared_seconds {
            compared_ratios.push(seconds / round.baseline_seconds);
        }
        peak_bytes = peak_bytes.max(round.peak_bytes);
    }

    Ok(Measurement {
        seconds: median(times).context("no rounds")?,
        ratio: median(ratios).context("no rounds")?,
        peak_bytes,
        compared_ratio: median(compared_ratios),
    })
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// Runs each of the case's commands once, each just after a run of the baseline.
fn run_round(case: &Case, inputs: &Inputs) -> Result<Round> {
    let mut round = Round {
        own_seconds: 0.0,
        baseline_seconds: 0.0,
        compared_seconds: inputs.compared.is_some().then_some(0.0),
        peak_bytes: None,
    };
    for command in &case.commands {
        round.baseline_seconds += run(&case.baseline, &inputs.own, inputs)?.seconds;

        let cost = run(command, &inputs.own, inputs)?;
        round.own_seconds += cost.seconds;
        round.peak_bytes = round.peak_bytes.max(cost.peak_bytes);

        if let Some(other) = &inputs.compared
            && let Some(total) = round.compared_seconds
        {
            // Whatever runs just after the baseline finds the caches cold, so both builds must.
            run(&case.baseline, &inputs.own, inputs)?;
            round.compared_seconds = match run(command, other, inputs) {
                Ok(cost) => Some(total + cost.seconds),
                Err(_) => None,
            };
        }
    }
    Ok(round)
}

/// Runs one command to its end, and throws its output away.
fn run(invocation: &Invocation, subject: &Subject, inputs: &Inputs) -> Result<Cost> {
    let mut command = command_for(invocation, subject, inputs)?;
    let mut buffer = [0; READ_BUFFER_BYTES];

    let started = Instant::now();
    let mut child = command.spawn().with_context(|| format!("can't run {command:?}"))?;
    let stdin = child.stdin.take();
    let mut stdout = child.stdout.take().context("no pipe")?;
    std::thread::scope(|scope| {
        if let Some(stdin) = stdin
            && let Stdin::Pipe { file, times } = invocation.stdin
        {
            scope.spawn(move || feed(&subject.path(file), times, stdin));
        }
        while stdout.read(&mut buffer)? > 0 {}
        io::Result::Ok(())
    })?;
    let exit = wait(child)?;
    let seconds = started.elapsed().as_secs_f64();

    // A status of 1 means only that nothing matched.
    ensure!(matches!(exit.status, Some(0 | 1)), "{command:?} failed");
    Ok(Cost { seconds, peak_bytes: exit.peak_bytes })
}

fn command_for(invocation: &Invocation, subject: &Subject, inputs: &Inputs) -> Result<Command> {
    let program = match invocation.program {
        Program::Idsgrep => &subject.binary,
        Program::Ripgrep => &inputs.ripgrep,
        Program::Floor => &inputs.floor,
        Program::Cat | Program::CatOfAnswer => &inputs.cat,
    };
    let stdin = match invocation.stdin {
        Stdin::Nothing => Stdio::null(),
        Stdin::File(name) => File::open(subject.path(name))?.into(),
        Stdin::Pipe { .. } => Stdio::piped(),
    };

    let mut command = subject.command(program);
    command.args(&invocation.arguments);
    command.stdin(stdin).stdout(Stdio::piped()).stderr(Stdio::null());
    if invocation.is_on_one_core {
        keep_to_one_core(&mut command);
    }
    Ok(command)
}

/// Keeps a command to the core on which it starts, as `taskset` would.
#[cfg(target_os = "linux")]
fn keep_to_one_core(command: &mut Command) {
    use std::os::unix::process::CommandExt;

    let set_affinity = || {
        // SAFETY: zeros are an empty set of cores, and the calls touch nothing but that set.
        let outcome = unsafe {
            let mut cores: libc::cpu_set_t = std::mem::zeroed();
            libc::CPU_SET(libc::sched_getcpu().max(0) as usize, &mut cores);
            libc::sched_setaffinity(0, size_of_val(&cores), &cores)
        };
        if outcome == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    };
    // SAFETY: the closure neither allocates nor takes a lock, so it may run between `fork` and `exec`.
    unsafe { command.pre_exec(set_affinity) };
}

#[cfg(not(target_os = "linux"))]
fn keep_to_one_core(_: &mut Command) {}

/// Writes a file to a child so many times over, and then closes the pipe.
fn feed(path: &Path, times: u64, mut stdin: ChildStdin) -> io::Result<()> {
    for _ in 0..times {
        io::copy(&mut File::open(path)?, &mut stdin)?;
    }
    Ok(())
}

/// Waits with `wait4`, because the standard library doesn't report a child's peak memory.
#[cfg(unix)]
fn wait(child: Child) -> io::Result<Exit> {
    let mut wait_status = 0;
    // SAFETY: zeros are a valid `rusage`.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: the child is ours and nothing else waits for it, and `wait4` writes only to the two
    // values that it is given.
    let outcome = unsafe { libc::wait4(child.id() as libc::pid_t, &mut wait_status, 0, &mut usage) };
    if outcome < 0 {
        return Err(io::Error::last_os_error());
    }

    let status = libc::WIFEXITED(wait_status).then_some(libc::WEXITSTATUS(wait_status));
    // macOS counts in bytes, and other systems in kibibytes.
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    Ok(Exit { status, peak_bytes: Some(usage.ru_maxrss as u64 * unit) })
}

#[cfg(not(unix))]
fn wait(mut child: Child) -> io::Result<Exit> {
    Ok(Exit { status: child.wait()?.code(), peak_bytes: None })
}
