//! A thread that loads and drops the parts of a map, so that no frame waits for the disk.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use rustc_hash::FxHashSet;

use crate::scene::coloring::Palette;
use crate::scene::tiles::{Key, Part, Request, Tiles};
use crate::{Map, Result};

enum Order {
    /// Replaces all earlier wishes. The most urgent come first.
    Load(Vec<Request>, Arc<Palette>),
    /// Parts to free, and parts that have arrived and may be loaded again.
    Forget(Vec<Part>, Vec<Key>),
}

/// The thread ends when this is dropped.
pub struct Loader {
    orders: Sender<Order>,
    loaded: Receiver<(Key, Result<Part>)>,
    last_wanted: Vec<Request>,
    failed: FxHashSet<Key>,
}

impl Loader {
    /// `wake` is called whenever a part is ready.
    pub fn new(map: Arc<Map>, wake: impl Fn() + Send + 'static) -> Self {
        let ((orders, inbox), (outbox, loaded)) = (channel(), channel());
        std::thread::spawn(move || serve(&map, &inbox, |key, part| _ = outbox.send((key, part)).map(|()| wake())));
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
                Err(error) => outcome = self.failed.insert(key).then_some(error).map_or(outcome, Err),
            }
        }
        if !arrived.is_empty() {
            _ = self.orders.send(Order::Forget(dropped, arrived));
        }
        outcome
    }

    /// Asks for those of `wanted` that `tiles` lacks.
    pub fn request(&mut self, tiles: &mut Tiles, wanted: Vec<Request>, palette: &Arc<Palette>) {
        let mut missing = tiles.missing(wanted);
        missing.retain(|request| !self.failed.contains(&request.key()));
        if missing != self.last_wanted {
            self.last_wanted.clone_from(&missing);
            _ = self.orders.send(Order::Load(missing, palette.clone()));
        }
    }

    pub fn has_failed(&self, key: Key) -> bool {
        self.failed.contains(&key)
    }
}

fn serve(map: &Map, inbox: &Receiver<Order>, deliver: impl Fn(Key, Result<Part>)) {
    let mut queue: Option<(std::vec::IntoIter<Request>, Arc<Palette>)> = None;
    let mut on_their_way = FxHashSet::default();
    loop {
        let order = match (inbox.try_recv(), &mut queue) {
            (Ok(order), _) => order,
            (Err(std::sync::mpsc::TryRecvError::Empty), Some((requests, palette))) => {
                match requests.find(|request| on_their_way.insert(request.key())) {
                    Some(request) => deliver(request.key(), request.load(map, palette)),
                    None => queue = None,
                }
                continue;
            }
            _ => match inbox.recv() {
                Ok(order) => order,
                Err(_) => return,
            },
        };
        match order {
            Order::Load(requests, palette) => queue = Some((requests.into_iter(), palette)),
            Order::Forget(parts, keys) => {
                drop(parts);
                // Wishes made before these arrived are out of date.
                queue = queue.map(|(requests, palette)| {
                    (requests.filter(|r| !keys.contains(&r.key())).collect::<Vec<_>>().into_iter(), palette)
                });
                keys.iter().for_each(|key| _ = on_their_way.remove(key));
            }
        }
    }
}
