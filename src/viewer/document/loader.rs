//! A thread that loads and drops the parts of a map, so that no frame waits for the disk.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};

use rustc_hash::FxHashSet;

use crate::scene::look::Look;
use crate::scene::tiles::{MapPart, PartKey, PartRequest, Tiles};
use crate::{Map, Result};

enum Order {
    /// Replaces all earlier wishes. The most urgent come first.
    Load(Vec<PartRequest>, Arc<Look>),
    /// Parts to free, and parts that have arrived and may be loaded again.
    Forget(Vec<MapPart>, Vec<PartKey>),
}

/// The thread ends when this is dropped.
pub struct Loader {
    orders: Sender<Order>,
    loaded: Receiver<(PartKey, Result<MapPart>)>,
    last_wanted: Vec<PartRequest>,
    failed: FxHashSet<PartKey>,
}

impl Loader {
    /// `wake` is called whenever a part is ready.
    pub fn new(map: Arc<Map>, wake: impl Fn() + Send + 'static) -> Self {
        let ((orders, inbox), (outbox, loaded)) = (channel(), channel());
        let deliver = move |key, part| {
            if outbox.send((key, part)).is_ok() {
                wake();
            }
        };
        std::thread::spawn(move || serve(&map, &inbox, deliver));
        Self { orders, loaded, last_wanted: Vec::new(), failed: FxHashSet::default() }
    }

    /// Moves the parts that are ready into `tiles`.
    ///
    /// # Errors
    /// If one is damaged. It is not asked for again.
    pub fn collect(&mut self, tiles: &mut Tiles) -> Result<()> {
        let (mut dropped, mut arrived, mut outcome) = (Vec::new(), Vec::new(), Ok(()));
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
            _ = self.orders.send(Order::Forget(dropped, arrived));
        }
        outcome
    }

    /// Asks for those of `wanted` that `tiles` lacks.
    pub fn request(&mut self, tiles: &mut Tiles, wanted: Vec<PartRequest>, look: &Arc<Look>) {
        let mut missing = tiles.missing(wanted);
        missing.retain(|request| !self.failed.contains(&request.key()));
        if missing != self.last_wanted {
            self.last_wanted.clone_from(&missing);
            _ = self.orders.send(Order::Load(missing, look.clone()));
        }
    }

    pub fn has_failed(&self, key: PartKey) -> bool {
        self.failed.contains(&key)
    }
}

/// Loads one part at a time, and reads its orders in between, so that it never works on an old wish for long.
fn serve(map: &Map, inbox: &Receiver<Order>, deliver: impl Fn(PartKey, Result<MapPart>)) {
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
                    deliver(request.key(), request.load(map, &look));
                }
            }
            Err(TryRecvError::Disconnected) => return,
        }
    }
}
