//! Does numbered jobs on several threads, and hands over their results in order.
//!
//! Each thread claims the next job that has not been started, does it, and leaves the result in a
//! shared queue. The calling thread takes the results from there in the order of their jobs. While the
//! one that it needs is not ready, it does jobs too.

use std::collections::BTreeMap;
use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;

use anyhow::Result;

/// Whether some work is to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Stop,
}

/// One thread takes all the results, so further threads gain less and less, and each costs memory.
const MAX_THREADS: usize = 6;
/// Starting a thread costs about as much as one job, so it must have more than one to do.
const MIN_JOBS_PER_THREAD: usize = 2;
/// How far the jobs may run ahead of the results that have been taken. This bounds the memory of the
/// results that wait for a slow reader of the output.
const MAX_JOBS_AHEAD: usize = 16;

/// How many threads are worth running for so many jobs.
pub fn threads_for(jobs: usize) -> usize {
    static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));

    // Counting the cores reads several files, so work that is too small to share never asks.
    if jobs / MIN_JOBS_PER_THREAD <= 1 {
        return 1;
    }
    threads_on_cores(jobs, *CORES)
}

/// As [`threads_for`], on a machine with so many cores.
pub fn threads_on_cores(jobs: usize, cores: usize) -> usize {
    (jobs / MIN_JOBS_PER_THREAD).min(cores).clamp(1, MAX_THREADS)
}

/// Cuts many small tasks, such as the files of a library, into jobs.
pub fn batches<T>(tasks: &[T]) -> Vec<&[T]> {
    /// With so many tasks in a job, handing it over costs little beside doing it.
    const MAX_TASKS: usize = 48;
    /// There are at least so many jobs if there are so many tasks, so that the threads all end at about one time.
    const MIN_JOBS: usize = 32;

    tasks.chunks((tasks.len() / MIN_JOBS).clamp(1, MAX_TASKS)).collect()
}

/// Does the jobs numbered `0..jobs` on so many threads, of which the calling thread is one.
///
/// Each thread gets a worker of its own from `new_worker`. `take` runs on the calling thread, with each
/// job's number and result in order. If it fails or says to stop, no more jobs are started.
pub fn run<T: Send, Worker: FnMut(usize) -> T>(
    jobs: usize,
    threads: usize,
    new_worker: impl Fn() -> Worker + Sync,
    take: impl FnMut(usize, T) -> Result<Flow>,
) -> Result<Flow> {
    let queue = JobQueue::new(jobs);
    thread::scope(|scope| {
        for _ in 1..threads {
            // A thread that can't be started leaves its share to the others.
            let _ = thread::Builder::new().spawn_scoped(scope, || queue.work_until_done(new_worker()));
        }

        let outcome = queue.take_results(new_worker(), take);
        queue.cancel_remaining_jobs();
        outcome
    })
}

/// Workers that last from one set of jobs to the next, and so keep what they have cached.
pub struct Workers<Worker> {
    /// There is at least one. More are cloned from the first when there is work for them.
    workers: Vec<Worker>,
}

impl<Worker: Clone + Send> Workers<Worker> {
    pub fn of(first: Worker) -> Self {
        Workers { workers: vec![first] }
    }

    /// Does jobs as [`run`] does, on as many threads as they are worth. Each worker gets its jobs in rising order.
    pub fn run<T: Send>(
        &mut self,
        jobs: usize,
        work: impl Fn(&mut Worker, usize) -> T + Sync,
        take: impl FnMut(usize, T) -> Result<Flow>,
    ) -> Result<Flow> {
        let threads = threads_for(jobs);
        while self.workers.len() < threads {
            self.workers.push(self.workers[0].clone());
        }

        let work = &work;
        let idle = Mutex::new(self.workers.iter_mut());
        let new_worker = || {
            let next = idle.lock().unwrap_or_else(PoisonError::into_inner).next();
            let worker = next.expect("there is one for each thread");
            move |job| work(worker, job)
        };
        run(jobs, threads, new_worker, take)
    }
}

/// The jobs and their results, shared by all the threads.
struct JobQueue<T> {
    jobs: usize,
    state: Mutex<QueueState<T>>,
    /// Signalled when a result is left or taken, and when the remaining jobs are cancelled.
    changed: Condvar,
}

struct QueueState<T> {
    /// The next job to start. It is past the last job once all are started or cancelled.
    next_to_start: usize,
    /// The job whose result is to be taken next.
    next_to_take: usize,
    /// The results that have not been taken yet, by job.
    results: BTreeMap<usize, T>,
}

impl<T> JobQueue<T> {
    fn new(jobs: usize) -> Self {
        let state = QueueState { next_to_start: 0, next_to_take: 0, results: BTreeMap::new() };
        JobQueue { jobs, state: Mutex::new(state), changed: Condvar::new() }
    }

    /// The loop of each thread but the calling one.
    fn work_until_done(&self, mut worker: impl FnMut(usize) -> T) {
        let mut state = self.lock();
        while state.next_to_start < self.jobs {
            state = self.work_or_wait(state, &mut worker);
        }
    }

    /// The loop of the calling thread.
    fn take_results(
        &self,
        mut worker: impl FnMut(usize) -> T,
        mut take: impl FnMut(usize, T) -> Result<Flow>,
    ) -> Result<Flow> {
        for job in 0..self.jobs {
            let result = self.await_result(job, &mut worker);
            if take(job, result)? == Flow::Stop {
                return Ok(Flow::Stop);
            }
        }
        Ok(Flow::Continue)
    }

    /// Removes a job's result from the queue, and does jobs until it is there.
    fn await_result(&self, job: usize, worker: &mut impl FnMut(usize) -> T) -> T {
        let mut state = self.lock();
        loop {
            if let Some(result) = state.results.remove(&job) {
                state.next_to_take = job + 1;
                drop(state);
                self.changed.notify_all();
                return result;
            }
            state = self.work_or_wait(state, worker);
        }
    }

    /// Does one job if any may start, and otherwise waits for the state to change. Either way, the lock
    /// is released meanwhile.
    fn work_or_wait<'q>(
        &'q self,
        mut state: MutexGuard<'q, QueueState<T>>,
        worker: &mut impl FnMut(usize) -> T,
    ) -> MutexGuard<'q, QueueState<T>> {
        let job = state.next_to_start;
        let may_start = job < self.jobs && job < state.next_to_take + MAX_JOBS_AHEAD;
        if !may_start {
            return self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }

        state.next_to_start += 1;
        drop(state);
        let result = worker(job);

        let mut state = self.lock();
        state.results.insert(job, result);
        self.changed.notify_all();
        state
    }

    /// Lets the other threads end as soon as they have finished the jobs that they are doing.
    fn cancel_remaining_jobs(&self) {
        self.lock().next_to_start = self.jobs;
        self.changed.notify_all();
    }

    fn lock(&self) -> MutexGuard<'_, QueueState<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn results_come_in_order_and_a_stop_spares_the_jobs_far_ahead() {
        let started = AtomicUsize::new(0);
        let square = |job: usize| {
            started.fetch_add(1, Ordering::Relaxed);
            job * job
        };
        let mut taken = Vec::new();
        let take = |job, result| {
            taken.push(result);
            Ok(if job == 99 { Flow::Stop } else { Flow::Continue })
        };

        assert_eq!(run(10_000, 4, || square, take).unwrap(), Flow::Stop);
        assert!(taken.into_iter().eq((0..100).map(|job| job * job)));
        assert!(started.into_inner() <= 100 + MAX_JOBS_AHEAD);
    }
}
