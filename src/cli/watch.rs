//! A progress bar and the notes of a running job, on standard error.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use graphmaps_graph::Progress;

/// Runs `job`. The bar shows only on a terminal.
pub fn watched<T>(job: impl FnOnce(&Progress) -> T) -> T {
    const STEPS: f32 = 1000.0;
    let progress = &Progress::default();
    let (running, ended) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{msg:16} {bar:32} {percent:>3}%  {elapsed}");
            let bar = ProgressBar::new(STEPS as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            loop {
                let is_running = ended.recv_timeout(Duration::from_millis(80)) == Err(RecvTimeoutError::Timeout);
                for note in progress.take_notes() {
                    bar.suspend(|| super::say(format_args!("note: {note}")));
                }
                if !is_running {
                    return bar.finish_and_clear();
                }
                let (stage, fraction) = progress.stage();
                bar.set_message(stage);
                bar.set_position((fraction * STEPS) as u64);
            }
        });
        let _running = running;
        job(progress)
    })
}
