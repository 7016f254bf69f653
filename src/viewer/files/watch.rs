//! Noticing that the source of the open map has changed.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, SystemTime};

use eframe::egui;

/// Files with their sizes and times of change.
#[derive(Clone, PartialEq)]
pub struct Stamps(Vec<(PathBuf, Option<(u64, SystemTime)>)>);

impl Stamps {
    pub fn take(paths: impl Iterator<Item = PathBuf>) -> Self {
        let stamp = |path: &PathBuf| path.metadata().and_then(|found| Ok((found.len(), found.modified()?))).ok();
        Self(paths.map(|path| (path.clone(), stamp(&path))).collect())
    }

    fn again(&self) -> Self {
        Self::take(self.0.iter().map(|(path, _)| path.clone()))
    }

    pub fn are_current(&self) -> bool {
        self.again() == *self
    }
}

/// A thread that looks at the files now and then, and ends when this is dropped. It wakes the window only for a change.
pub struct Watch(Arc<AtomicBool>);

impl Watch {
    pub fn start(context: &egui::Context, mut stamps: Stamps) -> Self {
        let changed = Arc::new(AtomicBool::new(false));
        let context = context.clone();
        let flag = Arc::downgrade(&changed);
        std::thread::spawn(move || {
            while let Some(changed) = flag.upgrade() {
                let now = stamps.again();
                if now != stamps && now.0.iter().all(|(_, stamp)| stamp.is_some()) {
                    stamps = now;
                    changed.store(true, Ordering::Relaxed);
                    context.request_repaint();
                }
                drop(changed);
                std::thread::sleep(Duration::from_millis(700));
            }
        });
        Self(changed)
    }

    pub fn has_changed(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub fn ignore_change(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}
