//! Shares the work on a set of roots among threads.

use crate::matching::solver::predicate::GaveUp;
use crate::model::index::{IdSet, Members};
use crate::support::ordered::{self, Flow};

/// Gives the roots to workers, about `job_size` at a time, and hands each result to `take` in order.
/// Each thread has a worker of its own.
pub fn share_roots<T: Send, Worker: FnMut(Members<'_>) -> Result<T, GaveUp>>(
    roots: &IdSet,
    job_size: usize,
    new_worker: impl Fn() -> Worker + Sync,
    mut take: impl FnMut(T) -> Result<(), GaveUp>,
) -> Result<(), GaveUp> {
    let jobs = &roots.chunks(job_size);
    let new_job_worker = || {
        let mut worker = new_worker();
        move |job: usize| worker(jobs[job].clone())
    };
    let take_result = |_, result: Result<T, GaveUp>| match result.and_then(&mut take) {
        Ok(()) => Ok(Flow::Continue),
        Err(GaveUp) => Ok(Flow::Stop),
    };
    match ordered::run(jobs.len(), ordered::threads_for(jobs.len()), new_job_worker, take_result)? {
        Flow::Continue => Ok(()),
        Flow::Stop => Err(GaveUp),
    }
}
