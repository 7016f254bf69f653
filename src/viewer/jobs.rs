//! Work that runs beside the frames.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use eframe::egui;

use graphmaps_graph::{Error, Progress, Result};

/// A thread with one result. Dropping it cancels the work.
pub struct Job<T> {
    result: Receiver<Result<T>>,
    pub progress: Progress,
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(context: &egui::Context, work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        let (sender, result) = channel();
        let context = context.clone();
        let progress = Progress::default();
        let shared = progress.clone();
        std::thread::spawn(move || {
            if sender.send(work(&shared)).is_ok() {
                context.request_repaint();
            }
        });
        Self { result, progress }
    }

    /// The result, if the job in `slot` has ended. The slot is then empty.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T>> {
        let result = match slot.as_ref()?.result.try_recv() {
            Ok(result) => result,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => Err(panicked()),
        };
        *slot = None;
        Some(result)
    }

    /// Blocks until the job has ended.
    pub fn wait(self) -> Result<T> {
        self.result.recv().unwrap_or_else(|_| Err(panicked()))
    }
}

fn panicked() -> Error {
    Error::Request("a background job failed; the terminal says why".into())
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// A value that follows from a key, and is worked out in the background whenever the key changes.
pub struct Derived<K, T> {
    /// The last result. It stays while the next is worked out.
    done: Option<(K, T)>,
    wanted: Option<K>,
    job: Option<Job<T>>,
    /// The key has moved on from the one that the job works for.
    is_behind: bool,
    /// What the work reads besides its key has changed.
    is_outdated: bool,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { done: None, wanted: None, job: None, is_behind: false, is_outdated: false }
    }
}

impl<K: Clone + PartialEq + Send + 'static, T: Send + 'static> Derived<K, T> {
    /// Starts the work that `prepare` gives if `key` is new, and takes in a result. No key clears the value.
    ///
    /// # Errors
    /// Once, if the work has failed.
    pub fn follow<W>(&mut self, context: &egui::Context, key: Option<&K>, prepare: impl FnOnce(K) -> W) -> Result<()>
    where
        W: FnOnce(&Progress) -> Result<T> + Send + 'static,
    {
        let outcome = self.collect();
        match key {
            None => self.clear(),
            Some(key) if self.is_outdated || Some(key) != self.wanted.as_ref() => {
                self.wanted = Some(key.clone());
                let is_needed = std::mem::take(&mut self.is_outdated) || self.current().is_none();
                self.job = is_needed.then(|| Job::spawn(context, prepare(key.clone())));
            }
            Some(_) => {}
        }
        outcome
    }

    /// Has the value worked out again for the same key. The old one stays until then.
    pub fn renew(&mut self) {
        self.is_outdated = true;
    }

    pub fn clear(&mut self) {
        (self.wanted, self.job) = (None, None);
        discard(self.done.take());
    }

    /// As [`Derived::follow`], but a job that runs is left to end. For a key that changes in every frame.
    pub fn follow_in_turn<W>(
        &mut self,
        context: &egui::Context,
        key: Option<&K>,
        prepare: impl FnOnce(K) -> W,
    ) -> Result<()>
    where
        W: FnOnce(&Progress) -> Result<T> + Send + 'static,
    {
        self.collect()?;
        self.is_behind = self.job.is_some() && key.is_some() && key != self.wanted.as_ref();
        if self.is_behind { Ok(()) } else { self.follow(context, key, prepare) }
    }

    fn collect(&mut self) -> Result<()> {
        if let (Some(result), Some(key)) = (Job::finish(&mut self.job), &self.wanted) {
            discard(self.done.replace((key.clone(), result?)));
        }
        Ok(())
    }

    /// The value for the present key.
    pub fn current(&self) -> Option<&T> {
        self.done
            .as_ref()
            .filter(|(key, _)| !self.is_behind && Some(key) == self.wanted.as_ref())
            .map(|(_, value)| value)
    }

    /// The value for the present key or, until that is there, an earlier one, with its key.
    pub fn latest(&self) -> Option<&(K, T)> {
        self.done.as_ref()
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|job| &job.progress)
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn has_started(&self) -> bool {
        self.wanted.is_some()
    }

    pub fn is_working(&self) -> bool {
        self.job.is_some()
    }
}

/// As a key, a shared value that equals only itself.
pub struct Same<T>(pub Arc<T>);

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Freeing a hub's routes would take longer than a frame.
pub fn discard<T: Send + 'static>(value: Option<T>) {
    if let Some(value) = value {
        std::thread::spawn(move || drop(value));
    }
}
