//! Folding a diagram's nodes into at most [`MOST_BOXES`] boxes.
//!
//! Each open [list](ListId) has room for some of its items, and one more box holds the rest. Where that is too much in
//! all, the list that was opened last gives way first, so that what is there stays.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::MOST_BOXES;
use super::regions::Regions;
use super::request::{ListId, SectionId, Step};
use super::scope::{Scope, Section};
use graphmaps_graph::graph::{Nesting, WHOLE};

/// A click on the rest of a list shows so many more of its items.
const PAGE: usize = 16;
/// An earlier list is shortened to this, and is folded if that is not enough.
const SHORTEST_LIST: usize = 6;
/// The latest list keeps this much room even if pinned nodes have to go for it.
const LAST_ROOM: usize = 2;
/// Nodes outside all regions start out folded if they are more than these, but under one in so many of their section.
const FEW_STRAYS: usize = 3;
const STRAYS_AMONG: usize = 20;

/// What a box or a frame stands for. It stays the same while other things are opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Node(u32),
    Region(ListId),
    /// What a list has no room for.
    Rest(ListId),
}

pub struct FoldedBox {
    pub key: Key,
    /// The most important first.
    pub nodes: Vec<u32>,
    pub frame: u32,
    /// Its place among the sections of the scope.
    pub(super) section: usize,
    /// Its leaf in [`Folded::lists`].
    pub(super) leaf: u32,
    /// For the rest of a list: the items to show after a click. Nothing to start from the top again.
    pub(super) next_page: Option<Range<usize>>,
}

/// The outline round what has been unfolded.
pub struct FoldedFrame {
    pub key: Key,
    /// The innermost region that holds all its nodes.
    pub region: u32,
    pub node_count: usize,
}

#[derive(Default)]
pub struct Folded {
    pub boxes: Vec<FoldedBox>,
    pub nesting: Nesting,
    /// By frame. That for [`WHOLE`] is only a placeholder.
    pub frames: Vec<FoldedFrame>,
    /// Sections, the open regions in those, and the boxes in all. Unlike frames, these are real groups.
    pub(super) lists: Nesting,
}

enum Item {
    Node(u32),
    Region(Box<Part>),
}

struct Part {
    region: u32,
    nodes: Vec<u32>,
    list: Option<usize>,
}

impl Item {
    fn nodes(&self) -> &[u32] {
        match self {
            Self::Node(node) => std::slice::from_ref(node),
            Self::Region(part) => &part.nodes,
        }
    }

    fn list(&self) -> Option<usize> {
        if let Self::Region(part) = self { part.list } else { None }
    }
}

struct List {
    id: ListId,
    /// The innermost region that holds all its nodes.
    inner: u32,
    items: Vec<Item>,
    /// The places of the items that are pinned or opened.
    kept: Vec<usize>,
    room: usize,
    /// What the user has asked to see of its rest.
    page: Option<Range<usize>>,
    /// The number of the step that last concerned it, from 1.
    turn: usize,
}

struct Folder<'a> {
    scope: &'a Scope,
    steps: &'a [Step],
    regions: &'a Regions<'a>,
    lists: Vec<List>,
}

/// `framed` is the region that the first section is, if it is one.
pub fn fold(scope: &Scope, steps: &[Step], regions: &Regions<'_>, framed: Option<u32>) -> Folded {
    let mut folder = Folder { scope, steps, regions, lists: Vec::new() };
    let roots: Vec<usize> = scope.sections.iter().map(|section| folder.open_section(section)).collect();
    folder.make_room(&roots);

    let mut folded = Folded::default();
    let everything = ListId { section: SectionId::Layer(0), region: WHOLE };
    folded.frames.push(FoldedFrame { key: Key::Region(everything), region: WHOLE, node_count: 0 });
    for (section, &root) in roots.iter().enumerate() {
        let frame = match framed.filter(|_| section == 0) {
            Some(region) => folded.add_frame(WHOLE, Key::Region(everything), region, scope.sections[0].nodes.len()),
            None => WHOLE,
        };
        folder.emit(root, Place { section, frame, list: WHOLE }, &mut folded);
    }
    folded
}

/// Where the boxes of a list go.
#[derive(Clone, Copy)]
struct Place {
    section: usize,
    frame: u32,
    list: u32,
}

impl Folded {
    fn add_frame(&mut self, parent: u32, key: Key, region: u32, node_count: usize) -> u32 {
        self.frames.push(FoldedFrame { key, region, node_count });
        self.nesting.add(parent)
    }

    fn add_box(&mut self, key: Key, nodes: Vec<u32>, place: Place, next_page: Option<Range<usize>>) {
        let leaf = self.lists.add(place.list);
        self.boxes.push(FoldedBox { key, nodes, frame: place.frame, section: place.section, leaf, next_page });
    }
}

impl Folder<'_> {
    fn open_section(&mut self, section: &Section) -> usize {
        let brought_it =
            |step: &Step| matches!(*step, Step::Add(node, side) if section.id == SectionId::Added(node, side));
        let turn = self.steps.iter().position(brought_it).map_or(0, |place| place + 1);
        let id = ListId { section: section.id, region: WHOLE };
        self.open(id, &section.nodes, section.folding.featured, section.folding.room, turn)
    }

    /// Adds the list of `nodes`, and those in it that are open. Returns its place.
    fn open(&mut self, id: ListId, nodes: &[u32], featured: usize, room: usize, turn: usize) -> usize {
        let (featured, others) = nodes.split_at(featured.min(nodes.len()));
        let inner = self.regions.round(others);
        let mut parts: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        let mut loose = Vec::new();
        for &node in others {
            match self.regions.part_with(inner, node) {
                Some(part) => parts.entry(part).or_default().push(node),
                None => loose.push(node),
            }
        }
        let mut parts: Vec<(u32, Vec<u32>)> = parts.into_iter().collect();
        parts.sort_unstable_by_key(|(region, nodes)| (Reverse(nodes.len()), *region));

        let mut items: Vec<Item> = featured.iter().copied().map(Item::Node).collect();
        items.extend(parts.into_iter().map(|(region, nodes)| self.item(ListId { region, ..id }, nodes)));
        let are_strays = inner == WHOLE && loose.len() > FEW_STRAYS && loose.len() * STRAYS_AMONG < nodes.len();
        let room = if are_strays { room.min(items.len()) } else { room };
        items.extend(loose.into_iter().map(Item::Node));
        let is_kept = |item: &Item| match item {
            Item::Node(node) => self.scope.pinned.contains(node),
            Item::Region(part) => part.list.is_some(),
        };
        let kept = (0..items.len()).filter(|&place| is_kept(&items[place])).collect();
        let mut list = List { id, inner, items, kept, room, page: None, turn };
        for (step, turn) in self.steps.iter().zip(1..) {
            if let Step::More(own, page) = step
                && *own == id
            {
                list.room = page.end.clamp(room, MOST_BOXES);
                list.page = Some(page.clone());
                list.turn = turn;
            }
        }
        self.lists.push(list);
        self.lists.len() - 1
    }

    fn item(&mut self, id: ListId, nodes: Vec<u32>) -> Item {
        if let [node] = nodes[..] {
            return Item::Node(node);
        }
        let nesting = &self.regions.nesting;
        let opens_it = |step: &Step| {
            let Step::Unfold(own) = step else { return false };
            let has_nodes = || nodes.iter().any(|&node| nesting.holds(own.region, self.regions.of_node(node)));
            own.section == id.section && nesting.holds(id.region, own.region) && has_nodes()
        };
        let list = self.steps.iter().position(opens_it).map(|place| self.open(id, &nodes, 0, MOST_BOXES, place + 1));
        Item::Region(Box::new(Part { region: id.region, nodes, list }))
    }

    /// A list that has lost all its room is folded again, unless it has something to keep.
    fn is_open(&self, list: usize) -> bool {
        self.lists[list].room > 0 || self.kept(list).next().is_some()
    }

    fn kept(&self, list: usize) -> impl Iterator<Item = usize> {
        let List { items, kept, .. } = &self.lists[list];
        kept.iter().copied().filter(|&place| items[place].list().is_none_or(|inner| self.is_open(inner)))
    }

    /// The items that it has room for.
    fn window(&self, list: usize) -> Range<usize> {
        let List { items, room, page, .. } = &self.lists[list];
        let end = page.as_ref().map_or(*room, |page| page.end).min(items.len());
        end.saturating_sub(*room)..end
    }

    /// The places of the items that get a box or a frame.
    fn shown(&self, list: usize) -> Vec<usize> {
        let mut shown: Vec<usize> = self.window(list).chain(self.kept(list)).collect();
        shown.sort_unstable();
        shown.dedup();
        let all = self.lists[list].items.len();
        // A box for the rest would take as much room as the last item.
        if shown.len() + 1 == all { (0..all).collect() } else { shown }
    }

    fn count_boxes(&self, list: usize) -> usize {
        let shown = self.shown(list);
        let items = &self.lists[list].items;
        let open = |place: usize| items[place].list().filter(|&inner| self.is_open(inner));
        let of_items = shown.iter().map(|&place| open(place).map_or(1, |inner| self.count_boxes(inner)));
        of_items.sum::<usize>() + usize::from(shown.len() < items.len())
    }

    fn make_room(&mut self, roots: &[usize]) {
        for list in &mut self.lists {
            list.room = list.room.min(list.items.len());
        }
        let latest = self.lists.iter().map(|list| list.turn).max().filter(|&turn| turn > 0);
        while roots.iter().map(|&root| self.count_boxes(root)).sum::<usize>() > MOST_BOXES {
            if self.shorten_a_list(latest).is_none() {
                break;
            }
        }
    }

    /// Takes the step that disturbs least. `latest` is the turn of the lists that were opened last.
    fn shorten_a_list(&mut self, latest: Option<usize>) -> Option<()> {
        let is_latest = |list: &List| Some(list.turn) == latest;
        for (of_latest, least) in [(true, PAGE), (false, SHORTEST_LIST)] {
            let long = self.lists.iter_mut().filter(|list| is_latest(list) == of_latest && list.room > least);
            if let Some(longest) = long.max_by_key(|list| list.room) {
                longest.room -= 1;
                return Some(());
            }
        }
        // What was unfolded goes before what a section opens with.
        let age = |list: &&mut List| (list.id.region == WHOLE, list.turn);
        if let Some(earliest) = self.lists.iter_mut().filter(|list| list.room > 0 && !is_latest(list)).min_by_key(age) {
            earliest.room = 0;
            return Some(());
        }
        if let Some(longest) = self.lists.iter_mut().filter(|list| list.room > LAST_ROOM).max_by_key(|list| list.room) {
            longest.room -= 1;
            return Some(());
        }
        let earliest = self.lists.iter_mut().filter(|list| list.room > 0 || !list.kept.is_empty()).min_by_key(age)?;
        earliest.room = 0;
        earliest.kept.clear();
        Some(())
    }

    fn emit(&self, list: usize, place: Place, folded: &mut Folded) {
        let List { id, inner, items, page, .. } = &self.lists[list];
        let shown = self.shown(list);
        let mut place = Place { list: folded.lists.add(place.list), ..place };
        let mut first_of_page = page.as_ref().map(|page| page.start);
        for &number in &shown {
            if let Some(first) = first_of_page.take_if(|first| number >= *first) {
                let count = items[first..].iter().map(|item| item.nodes().len()).sum();
                place.frame = folded.add_frame(place.frame, Key::Rest(*id), *inner, count);
            }
            match &items[number] {
                &Item::Node(node) => folded.add_box(Key::Node(node), vec![node], place, None),
                Item::Region(part) => {
                    let key = Key::Region(ListId { region: part.region, ..*id });
                    match part.list.filter(|&inner| self.is_open(inner)) {
                        Some(inner) => {
                            let frame = folded.add_frame(place.frame, key, self.lists[inner].inner, part.nodes.len());
                            self.emit(inner, Place { frame, ..place }, folded);
                        }
                        None => folded.add_box(key, part.nodes.clone(), place, None),
                    }
                }
            }
        }
        if shown.len() < items.len() {
            let rest = items.iter().enumerate().filter(|(number, _)| shown.binary_search(number).is_err());
            let end = self.window(list).end;
            let next_page = (end < items.len()).then(|| page.as_ref().map_or(end, |page| page.start)..end + PAGE);
            folded.add_box(
                Key::Rest(*id),
                rest.flat_map(|(_, item)| item.nodes()).copied().collect(),
                place,
                next_page,
            );
        }
    }
}
