//! Results on standard output; a progress bar and the notes of a running job on standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::{Error, Output, Progress, Result};
use graphmaps_graph::wording::escaped;

/// Any other control character comes from a file or an argument, and must not command the terminal.
const LAYOUT_CHARACTERS: [char; 2] = ['\n', '\t'];

pub fn print(text: &str) -> Result<()> {
    let text = if io::stdout().is_terminal() { &escaped(text, &LAYOUT_CHARACTERS) } else { text };
    writeln!(io::stdout().lock(), "{text}").map_err(Error::io("standard output"))
}

/// Unlike `eprintln!`, this does not panic on a closed pipe.
pub fn say(text: impl std::fmt::Display) {
    _ = writeln!(io::stderr().lock(), "{}", escaped(&text.to_string(), &LAYOUT_CHARACTERS));
}

/// Fails if a binary `output` would go to a terminal.
pub fn refuse_terminal(output: &Output) -> Result<()> {
    if output.is_standard_output() && io::stdout().is_terminal() {
        return Err(Error::Request("this output is binary, and would garble the terminal; name a file".into()));
    }
    Ok(())
}

/// Runs `job` under a progress bar, which shows only on a terminal. It says `first_stage` until the job names one.
pub fn watched<T>(first_stage: &'static str, job: impl FnOnce(&Progress) -> T) -> T {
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
                    bar.suspend(|| say(format_args!("note: {note}")));
                }
                if !is_running {
                    return bar.finish_and_clear();
                }
                let (stage, fraction) = progress.stage();
                bar.set_message(if stage.is_empty() { first_stage } else { stage });
                bar.set_position((fraction * STEPS) as u64);
            }
        });
        let _running = running;
        job(progress)
    })
}
