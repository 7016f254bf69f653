use std::time::Duration;

/// Watches and cancels a long job from another thread. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Progress(pub(super) graphmaps_graph::Progress);

impl Progress {
    /// The stage that is running, and how much of it is done, from 0 to 1.
    pub fn stage(&self) -> (&'static str, f32) {
        self.0.stage()
    }

    /// Makes the job end soon with [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// Takes the warnings and remarks that the job has made since the last call.
    pub fn take_notes(&self) -> Vec<String> {
        self.0.take_notes()
    }

    /// Those of the notes so far that may be unexpected, without what options left at `auto` came to. They stay.
    pub fn warnings(&self) -> Vec<String> {
        self.0.remarks()
    }

    /// Once the job has ended, the time that each of its steps took. Their names are for people, and may change.
    pub fn timings(&self) -> Vec<(&'static str, Duration)> {
        self.0.timings()
    }
}
