use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::sketch::Sketches;
use crate::{Error, Result};

/// Watches and cancels a long job from another thread. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    cancelled: Arc<AtomicBool>,
    state: Arc<Mutex<Report>>,
    pub sketches: Sketches,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteKind {
    /// Something about the input or the result that the user may not expect.
    Remark,
    /// What an option left at `auto` came to.
    Choice,
}

#[derive(Debug, Default)]
struct Report {
    stage: &'static str,
    fraction: f32,
    notes: Vec<(NoteKind, String)>,
    running: Option<(&'static str, Instant)>,
    timings: Vec<(&'static str, Duration)>,
}

impl Progress {
    /// The stage that is running, and how much of it is done, from 0 to 1.
    pub fn stage(&self) -> (&'static str, f32) {
        let state = self.state();
        (state.stage, state.fraction)
    }

    /// Makes the job end soon with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Takes the warnings and remarks that the job has made since the last call.
    pub fn take_notes(&self) -> Vec<String> {
        self.state().notes.drain(..).map(|(_, text)| text).collect()
    }

    /// The notes so far, but for choices. They stay.
    pub fn remarks(&self) -> Vec<String> {
        self.state().notes.iter().filter(|(kind, _)| *kind == NoteKind::Remark).map(|(_, text)| text.clone()).collect()
    }

    pub fn forget_notes(&self, unwanted: NoteKind) {
        self.state().notes.retain(|(kind, _)| *kind != unwanted);
    }

    /// For a side job: it is cancelled with this one, but reports to nobody.
    pub fn silent(&self) -> Self {
        Self { cancelled: self.cancelled.clone(), ..Self::default() }
    }

    pub fn note(&self, text: impl Into<String>) {
        self.state().notes.push((NoteKind::Remark, text.into()));
    }

    pub fn note_choice(&self, text: String) {
        self.state().notes.push((NoteKind::Choice, text));
    }

    pub fn begin(&self, stage: &'static str) -> Result<()> {
        self.time(stage);
        self.state().stage = stage;
        self.advance(0.0)
    }

    pub fn advance(&self, fraction: f64) -> Result<()> {
        self.state().fraction = fraction.clamp(0.0, 1.0) as f32;
        self.check()
    }

    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Books the time from now on under `step`.
    pub fn time(&self, step: &'static str) {
        let mut state = self.state();
        if let Some((ended, since)) = state.running.replace((step, Instant::now())) {
            match state.timings.iter_mut().find(|(name, _)| *name == ended) {
                Some((_, total)) => *total += since.elapsed(),
                None => state.timings.push((ended, since.elapsed())),
            }
        }
    }

    /// Once the job has ended, the time that each of its steps took. Their names are for people, and may change.
    pub fn timings(&self) -> Vec<(&'static str, Duration)> {
        self.time("");
        self.state().timings.iter().copied().filter(|(name, _)| !name.is_empty()).collect()
    }

    fn state(&self) -> MutexGuard<'_, Report> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
