//! Several searches that take turns on one thread.
//!
//! In a large network a search mostly waits for memory. So it asks for what it will read next, and [pauses](pause).
//! By the time that the others have had their turns, that has arrived.

use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

/// Ends this turn.
pub fn pause() -> impl Future<Output = ()> {
    let mut has_paused = false;
    std::future::poll_fn(
        move |_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending },
    )
}

/// Gives each of `tasks` turns until all have ended. Their results are in no order.
pub fn in_turns<F: Future>(tasks: impl Iterator<Item = F>) -> Vec<F::Output> {
    let mut running: Vec<Pin<Box<F>>> = tasks.map(Box::pin).collect();
    let mut results = Vec::new();
    let mut context = Context::from_waker(Waker::noop());
    while !running.is_empty() {
        running.retain_mut(|task| task.as_mut().poll(&mut context).map(|result| results.push(result)).is_pending());
    }
    results
}

/// Runs `task` without waiting in its pauses.
pub fn alone<F: Future>(task: F) -> F::Output {
    let mut task = pin!(task);
    let mut context = Context::from_waker(Waker::noop());
    loop {
        if let Poll::Ready(result) = task.as_mut().poll(&mut context) {
            return result;
        }
    }
}
