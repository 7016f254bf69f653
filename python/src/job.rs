//! Running Rust without the GIL, while the calling thread reports its progress and listens for Ctrl+C.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::channel;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use graphmaps::{Error, Progress};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::errors;

const POLL: Duration = Duration::from_millis(50);
/// What a main thread has on Linux, where the command runs the same code.
const STACK_BYTES: usize = 8 << 20;

/// A `Watcher` of `_progress.py`.
#[derive(FromPyObject)]
pub struct Watcher<'py> {
    /// Takes the stage, and the share of it that is done.
    report: Bound<'py, PyAny>,
    /// Gets the warnings, once the job has ended.
    notes: Bound<'py, PyList>,
    threads: Option<usize>,
}

impl Watcher<'_> {
    pub fn run<T: Send>(&self, job: impl FnOnce(&Progress) -> graphmaps::Result<T> + Send) -> PyResult<T> {
        let progress = &Progress::default();
        let outcome =
            run(self.report.py(), self.threads, progress, || self.report.call1(progress.stage()).map(drop), job);
        progress.warnings().into_iter().try_for_each(|warning| self.notes.append(warning))?;
        outcome
    }
}

/// For a job that nobody watches.
pub fn quietly<T: Send>(py: Python<'_>, job: impl FnOnce(&Progress) -> graphmaps::Result<T> + Send) -> PyResult<T> {
    run(py, None, &Progress::default(), || Ok(()), job)
}

fn run<T: Send>(
    py: Python<'_>,
    threads: Option<usize>,
    progress: &Progress,
    report: impl Fn() -> PyResult<()>,
    job: impl FnOnce(&Progress) -> graphmaps::Result<T> + Send,
) -> PyResult<T> {
    // rayon's global threads would be missing in a process that `multiprocessing` has forked.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|cause| errors::to_python(Error::Request(format!("cannot start the threads: {cause}"))))?;
    let (sender, receiver) = channel();
    let receiver = Mutex::new(receiver);
    let wait = || py.detach(|| receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(POLL).ok());
    pool.in_place_scope(|scope| {
        scope.spawn(move |_| _ = sender.send(catch_unwind(AssertUnwindSafe(|| job(progress)))));
        let mut interruption = None;
        loop {
            let outcome = wait();
            if interruption.is_none() {
                interruption = py.check_signals().and_then(|()| report()).inspect_err(|_| progress.cancel()).err();
            }
            // The job borrows from the caller, so even a cancelled one is waited for.
            if let Some(outcome) = outcome {
                interruption.map_or(Ok(()), Err)?;
                return outcome.map_err(|panic| errors::of_panic(&*panic))?.map_err(errors::to_python);
            }
        }
    })
}

/// For the tests, as no known input causes a panic.
#[pyfunction]
pub fn panic_in_a_job(py: Python<'_>) -> PyResult<()> {
    quietly(py, |_| rayon::join(|| Ok(()), || panic!("on purpose")).0)
}
