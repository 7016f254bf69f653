//! The labels of a map.
//!
//! 1. Before layer 0, [`measure`] gives each a box.
//! 2. Each layer [places](place) the boxes that it has room for.
//! 3. Once the regions have names, [`word`] shortens the titles that are too wide for their boxes.
//! 4. After the last layer, [`find_growth`] finds the scale from which each *grows* back to the whole title.

mod growth;
mod sharing;
mod shortening;
mod sides;

use rayon::prelude::*;
use typed_index_collections::TiVec;

pub use growth::find_growth;
use shortening::Wording;
pub use sides::place;

use super::handles::RankId;
use crate::map::Geography;
use crate::map::label::{self, BOLD_LABELS, ELLIPSIS, Face, Label, USUAL_WIDTH};
use crate::regions::{PlacedRegions, without_top_node};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::tile::WINDOW;
use graphmaps_graph::graph::on_one_line;
use graphmaps_graph::thresholds::LABEL_FIRST_MAX_NODES;

const NARROW_WIDTH: u16 = 110;
/// Labels that cover more of the window than this cannot all be placed.
const SHARE_OF_WINDOW: f64 = 0.29;

/// The labels by rank. A small graph shows all at once, so there they share the window.
pub fn measure(graph: &Graph, order: &[u32]) -> TiVec<RankId, Label> {
    let fair_width = WINDOW.x * WINDOW.y * SHARE_OF_WINDOW / Face::Regular.height() / order.len() as f64;
    let measure = |(rank, &node): (usize, &u32)| {
        let (face, widest) = match rank {
            _ if order.len() <= LABEL_FIRST_MAX_NODES => (Face::Regular, fair_width.min(label::WIDEST)),
            ..BOLD_LABELS => (Face::Bold, label::WIDEST),
            _ => (Face::Regular, USUAL_WIDTH),
        };
        let title = on_one_line(graph.title(node));
        if face.fits(&title, widest.floor()) {
            return Label::new(title, face);
        }
        unworded(widest as u16, face)
    };
    order.par_iter().enumerate().map(measure).collect::<Vec<_>>().into()
}

/// `label` in a box that is easier to find room for.
pub fn narrowed(label: &Label) -> Label {
    if label.width > NARROW_WIDTH { unworded(NARROW_WIDTH, label.face) } else { label.clone() }
}

/// It is worded later, and may then use all of its box.
fn unworded(width: u16, face: Face) -> Label {
    Label { width, ..Label::new(ELLIPSIS.to_owned(), face) }
}

/// Each of `labels` comes with its node.
pub fn word(labels: Vec<(u32, &mut Label)>, graph: &Graph, regions: Option<&PlacedRegions>) {
    // A title that has an ellipsis of its own is among these, so that no other comes to read the same.
    let needs_words =
        |(node, label): &(u32, &mut Label)| label.text.contains(ELLIPSIS) && !graph.styles[*node as usize].invisible;
    let mut labels: Vec<_> = labels.into_par_iter().filter(needs_words).collect();
    labels.par_sort_unstable_by_key(|&(node, _)| node);
    let titles: Vec<String> = labels.par_iter().map(|&(node, _)| on_one_line(graph.title(node))).collect();
    let words_by_region = regions.map(|regions| words_of_names(&regions.geography)).unwrap_or_default();
    let region_words =
        |node: u32| regions.map_or(&[][..], |regions| &words_by_region[regions.region_of[node as usize] as usize]);
    let texts_within = |max_width: fn(&Label) -> f64| {
        let wordings = labels.par_iter().zip(&titles).map(|((node, label), title)| Wording {
            title,
            face: label.face,
            max_width: max_width(label),
            region_words: region_words(*node),
        });
        shortening::shorten(&wordings.collect::<Vec<_>>(), graph.node_count())
    };
    let (short, long) =
        rayon::join(|| texts_within(|label| label.width.into()), || texts_within(|_| label::WIDEST_GROWN));

    (labels, short, long).into_par_iter().for_each(|((_, label), short, long)| {
        let grown = (long != short).then(|| Box::new(Label::new(long, label.face)));
        *label = Label { side: label.side, from_scale: label.from_scale, grown, ..Label::new(short, label.face) };
    });
}

/// For each region, the words of its name and of the names of those round it.
fn words_of_names(geography: &Geography) -> Vec<Vec<&str>> {
    let words_of = |region: u32| {
        let names = geography.nesting.lineage(region).map(|region| without_top_node(&geography.region(region).name));
        names.flat_map(|name| name.split(|c: char| !c.is_alphanumeric())).filter(|word| !word.is_empty()).collect()
    };
    (0..geography.nesting.len() as u32).map(words_of).collect()
}
