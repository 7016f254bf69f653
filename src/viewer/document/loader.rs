//! Threads that load and drop the parts of a map, so that no frame waits for the disk.
//!
//! One reads chunks. Another draws hint tiles, which can take far longer, and gives one up when no view wants it.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Arc, Mutex};

use eframe::egui;
use rustc_hash::FxHashSet;

use graphmaps_graph::{Error, Progress, Result};
use graphmaps_map::Map;
use graphmaps_scene::scene::look::Look;
use graphmaps_scene::scene::tiles::{MapPart, PartKey, PartRequest, Tiles};

/// Few views have more hint tiles.
const MOST_FOR_HINTS: usize = 4;

enum Order {
    /// Replaces all earlier wishes. The most urgent come first.
    Load(Vec<PartRequest>, Arc<Look>),
    /// Parts to free, and parts that have arrived and may be loaded again.
    Forget(Vec<MapPart>, Vec<PartKey>),
    Stop,
}

/// The part that a thread is at.
type Current = Arc<Mutex<Option<(PartKey, Progress)>>>;

/// One of the threads. It ends when this is dropped.
struct Worker {
    orders: Sender<Order>,
    current: Current,
}

impl Worker {
    fn new(map: Arc<Map>, deliver: impl Fn(PartKey, Result<MapPart>) + Send + 'static) -> Self {
        let (orders, inbox) = channel();
        let current = Current::default();
        let shared = current.clone();
        std::thread::spawn(move || serve(&map, &inbox, &shared, deliver));
        Self { orders, current }
    }

    fn cancel_unless_among(&self, wanted: &[PartRequest]) {
        if let Ok(Some((key, progress))) = self.current.lock().as_deref()
            && wanted.iter().all(|request| request.key() != *key)
        {
            progress.cancel();
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        _ = self.orders.send(Order::Stop);
        self.cancel_unless_among(&[]);
    }
}

pub struct Loader {
    of_chunks: Worker,
    /// One, or for a filtered map several, since all its hints are wanted at once.
    of_hints: Vec<Worker>,
    loaded: Receiver<(PartKey, Result<MapPart>)>,
    last_wanted: Vec<PartRequest>,
    failed: FxHashSet<PartKey>,
}

impl Loader {
    /// `context` is woken whenever a part is ready.
    pub fn new(map: &Arc<Map>, context: &egui::Context) -> Self {
        let (outbox, loaded) = channel();
        let worker = || {
            let outbox = outbox.clone();
            let context = context.clone();
            Worker::new(map.clone(), move |key, part| {
                if outbox.send((key, part)).is_ok() {
                    context.request_repaint();
                }
            })
        };
        let for_hints = if map.visible().is_some() { rayon::current_num_threads().min(MOST_FOR_HINTS) } else { 1 };
        Self {
            of_chunks: worker(),
            of_hints: (0..for_hints).map(|_| worker()).collect(),
            loaded,
            last_wanted: Vec::new(),
            failed: FxHashSet::default(),
        }
    }

    /// Moves the parts that are ready into `tiles`.
    ///
    /// # Errors
    /// If one is damaged. It is not asked for again.
    pub fn collect(&mut self, tiles: &mut Tiles) -> Result<()> {
        let mut dropped = Vec::new();
        let mut arrived = Vec::new();
        let mut outcome = Ok(());
        for (key, part) in self.loaded.try_iter() {
            arrived.push(key);
            match part {
                Ok(part) => dropped.extend(tiles.insert(key, part)),
                Err(error) => {
                    if self.failed.insert(key) {
                        outcome = Err(error);
                    }
                }
            }
        }
        if !arrived.is_empty() {
            for worker in &self.of_hints {
                _ = worker.orders.send(Order::Forget(Vec::new(), arrived.clone()));
            }
            _ = self.of_chunks.orders.send(Order::Forget(dropped, arrived));
        }
        outcome
    }

    /// Asks for those of `wanted` that `tiles` lacks.
    pub fn request(&mut self, tiles: &mut Tiles, wanted: Vec<PartRequest>, look: &Arc<Look>) {
        let mut missing = tiles.missing(wanted);
        missing.retain(|request| !self.failed.contains(&request.key()));
        if missing != self.last_wanted {
            self.last_wanted.clone_from(&missing);
            let (hints, chunks): (Vec<_>, _) =
                missing.into_iter().partition(|part| matches!(part, PartRequest::Hint(..)));
            _ = self.of_chunks.orders.send(Order::Load(chunks, look.clone()));
            for (number, worker) in self.of_hints.iter().enumerate() {
                let is_its_own = |hint: &PartRequest| matches!(hint, PartRequest::Hint(tile, ..) if (tile.column + 2 * tile.row) as usize % self.of_hints.len() == number);
                let own: Vec<PartRequest> = hints.iter().copied().filter(is_its_own).collect();
                worker.cancel_unless_among(&own);
                _ = worker.orders.send(Order::Load(own, look.clone()));
            }
        }
    }

    pub fn has_failed(&self, key: PartKey) -> bool {
        self.failed.contains(&key)
    }
}

/// Loads one part at a time, and reads its orders in between, so that it never works on an old wish for long.
fn serve(map: &Map, inbox: &Receiver<Order>, current: &Current, deliver: impl Fn(PartKey, Result<MapPart>)) {
    let mut queue: VecDeque<(PartRequest, Arc<Look>)> = VecDeque::new();
    let mut on_their_way = FxHashSet::default();
    loop {
        let order = if queue.is_empty() { inbox.recv().map_err(TryRecvError::from) } else { inbox.try_recv() };
        match order {
            Ok(Order::Load(requests, look)) => {
                queue = requests.into_iter().map(|request| (request, look.clone())).collect();
            }
            Ok(Order::Forget(parts, arrived)) => {
                drop(parts);
                // Wishes made before these arrived are out of date.
                queue.retain(|(request, _)| !arrived.contains(&request.key()));
                on_their_way.retain(|key| !arrived.contains(key));
            }
            Err(TryRecvError::Empty) => {
                if let Some((request, look)) = queue.pop_front()
                    && on_their_way.insert(request.key())
                {
                    let progress = Progress::default();
                    if let Ok(mut current) = current.lock() {
                        *current = Some((request.key(), progress.clone()));
                    }
                    match request.load(map, &look, &progress) {
                        Err(Error::Cancelled) => _ = on_their_way.remove(&request.key()),
                        part => deliver(request.key(), part),
                    }
                }
            }
            Ok(Order::Stop) | Err(TryRecvError::Disconnected) => return,
        }
    }
}
