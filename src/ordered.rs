//! Does numbered jobs on several threads, and hands over their results in order.

use std::collections::BTreeMap;
use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;

use anyhow::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Stop,
}

const MAX_THREADS: usize = 6;
/// Starting a thread costs about as much as one job.
const LEAST_JOBS_PER_THREAD: usize = 2;
/// Bounds the memory of the results that wait for a slow reader of the output.
const MAX_JOBS_AHEAD: usize = 16;

/// How many threads are worth running for so many jobs.
pub fn threads_for(jobs: usize) -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| if cfg!(test) { 3 } else { thread::available_parallelism().map_or(1, usize::from) });
    // Counting the cores reads several files, so small work never asks.
    match jobs / LEAST_JOBS_PER_THREAD {
        0 | 1 => 1,
        most => most.min(*CORES).min(MAX_THREADS),
    }
}

struct Board<T> {
    /// The next job to start. Past the last when the work is called off.
    unclaimed: usize,
    /// The job whose result is to be taken next.
    due: usize,
    finished: BTreeMap<usize, T>,
}

struct Shared<T> {
    jobs: usize,
    board: Mutex<Board<T>>,
    changed: Condvar,
}

/// Each thread does jobs with a worker of its own from `new_worker`. `take` runs on the calling
/// thread, which does jobs too while it waits, and may stop the rest.
pub fn run<T: Send, Worker: FnMut(usize) -> T>(
    jobs: usize,
    threads: usize,
    new_worker: impl Fn() -> Worker + Sync,
    take: impl FnMut(usize, T) -> Result<Flow>,
) -> Result<Flow> {
    let board = Mutex::new(Board { unclaimed: 0, due: 0, finished: BTreeMap::new() });
    let shared = Shared { jobs, board, changed: Condvar::new() };
    thread::scope(|scope| {
        for _ in 1..threads {
            // A thread that can't be started leaves its share to the others.
            let _ = thread::Builder::new().spawn_scoped(scope, || shared.help(new_worker()));
        }
        let outcome = shared.lead(new_worker(), take);
        shared.lock().unclaimed = jobs;
        shared.changed.notify_all();
        outcome
    })
}

impl<T> Shared<T> {
    fn lock(&self) -> MutexGuard<'_, Board<T>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does one job if any may start, and otherwise waits for the board to change.
    fn work_or_wait<'s>(
        &'s self,
        mut board: MutexGuard<'s, Board<T>>,
        worker: &mut impl FnMut(usize) -> T,
    ) -> MutexGuard<'s, Board<T>> {
        let job = board.unclaimed;
        if job >= self.jobs.min(board.due + MAX_JOBS_AHEAD) {
            return self.changed.wait(board).unwrap_or_else(PoisonError::into_inner);
        }
        board.unclaimed += 1;
        drop(board);
        let result = worker(job);
        let mut board = self.lock();
        board.finished.insert(job, result);
        self.changed.notify_all();
        board
    }

    fn help(&self, mut worker: impl FnMut(usize) -> T) {
        let mut board = self.lock();
        while board.unclaimed < self.jobs {
            board = self.work_or_wait(board, &mut worker);
        }
    }

    fn lead(
        &self,
        mut worker: impl FnMut(usize) -> T,
        mut take: impl FnMut(usize, T) -> Result<Flow>,
    ) -> Result<Flow> {
        for job in 0..self.jobs {
            let mut board = self.lock();
            let result = loop {
                match board.finished.remove(&job) {
                    Some(result) => break result,
                    None => board = self.work_or_wait(board, &mut worker),
                }
            };
            board.due = job + 1;
            drop(board);
            self.changed.notify_all();
            if take(job, result)? == Flow::Stop {
                return Ok(Flow::Stop);
            }
        }
        Ok(Flow::Continue)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn results_come_in_order_and_a_stop_spares_the_jobs_far_ahead() {
        let (started, mut taken) = (AtomicUsize::new(0), Vec::new());
        let square = |job: usize| {
            started.fetch_add(1, Ordering::Relaxed);
            job * job
        };
        let take = |job, result| {
            taken.push(result);
            Ok(if job == 99 { Flow::Stop } else { Flow::Continue })
        };
        assert_eq!(run(10_000, 4, || square, take).unwrap(), Flow::Stop);
        assert!(taken.into_iter().eq((0..100).map(|job| job * job)));
        assert!(started.into_inner() <= 100 + MAX_JOBS_AHEAD);
    }
}
