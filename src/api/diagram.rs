use graphmaps_map::map::Details;
use graphmaps_scene::focus::paint::View;
use graphmaps_scene::focus::{Focus, FocusDiagram, Key, Regions};
use graphmaps_scene::scene::look::Look;

use super::graph::{EdgeId, NodeId};
use super::regions::region_id;
use crate::{Map, Picture, Rect, RenderOptions, Result};

/// Below this scale, the text of a diagram is hard to read.
const LEGIBLE_SCALE: f64 = 0.6;

/// A box of a [focus diagram](RenderOptions::diagram).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DiagramBox {
    /// Several if it is folded. No node is in two boxes.
    pub nodes: Vec<NodeId>,
    /// The name that it shows.
    pub text: String,
    /// Its place in the picture.
    pub bounds: Rect,
    /// The id of the region that is folded into it, if it is one of the map's.
    pub region: Option<usize>,
    /// The number of edges that have both ends in it.
    pub inner_edges: usize,
    /// For a single node, the number of its edges that the diagram does not show.
    pub hidden_edges: usize,
}

/// An arrow of a [focus diagram](RenderOptions::diagram).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DiagramArrow {
    /// Where it starts, as a place in [`Picture::boxes`].
    pub from: usize,
    /// Where it ends.
    pub to: usize,
    /// If not, it stands for the undirected edges between the two boxes.
    pub directed: bool,
    /// All edges from the one box to the other.
    pub edges: Vec<EdgeId>,
    /// Whether it points against the layers. Without these arrows, no cycle is left among regions and single nodes.
    pub closes_cycle: bool,
    /// Whether it is one of the weaker ones, which are drawn faintly if there are many.
    pub faint: bool,
}

impl Map {
    /// `map` is this one as the filter leaves it.
    pub(super) fn render_diagram(
        &self,
        map: &graphmaps_map::Map,
        options: &RenderOptions,
        progress: &graphmaps_graph::Progress,
    ) -> Result<Picture> {
        let details = map.details()?;
        let mut focus = Focus { has_all_edges: options.all_edges, ..Focus::of(options.selection()) };
        let regions = Regions::of(details, None);
        let unfolded = options.unfold.iter().map(|name| regions.find(name)).collect::<Result<Vec<u32>>>()?;
        unfolded.iter().for_each(|&region| focus.unfold_everywhere(region));
        let diagram = FocusDiagram::new(focus, details, None, None, progress)?;
        for (name, &region) in options.unfold.iter().zip(&unfolded) {
            let mut nodes = diagram.boxes().iter().flat_map(|own| &own.nodes);
            if !nodes.any(|&node| regions.nesting.holds(region, regions.of_node(node))) {
                progress.note(format!("the diagram has no node of `{name}` to unfold"));
            }
        }

        let look = Look::new(options.look(map)?, map, progress)?;
        let margins = options.caption().diagram_margins(map, &look, options.size());
        let size = if options.full { diagram.natural_size() } else { options.room_inside(margins.size())? };
        let (mut scene, mut view) = diagram.picture(size, details, &look.palette);
        margins.surround(&mut scene);
        view.offset.y += margins.size().y;
        if view.scale < LEGIBLE_SCALE {
            let [width, height] = diagram.natural_size().array();
            progress.note(format!("the diagram's text is small at this size; --full draws it at {width}x{height}"));
        }
        let mut picture = self.describe(scene, options, 0)?;
        picture.boxes = boxes(&diagram, view, details);
        picture.arrows = arrows(&diagram);
        picture.dot = Some(diagram.to_dot(&details.graph));
        Ok(picture)
    }
}

fn boxes(diagram: &FocusDiagram, view: View, details: &Details) -> Vec<DiagramBox> {
    let describe = |(number, own): (usize, &graphmaps_scene::focus::FoldedBox)| DiagramBox {
        nodes: own.nodes.iter().copied().map(NodeId).collect(),
        text: diagram.text(number).to_owned(),
        bounds: Rect::wrap(view.rect_to_screen(diagram.rect(number))),
        region: match own.key {
            Key::Region(list) if details.geography.is_some() => region_id(list.region),
            _ => None,
        },
        inner_edges: diagram.counts[number].inner_edges,
        hidden_edges: diagram.counts[number].hidden_edges.iter().sum(),
    };
    diagram.boxes().iter().enumerate().map(describe).collect()
}

fn arrows(diagram: &FocusDiagram) -> Vec<DiagramArrow> {
    let describe = |arrow: &graphmaps_scene::focus::Arrow| DiagramArrow {
        from: arrow.from,
        to: arrow.to,
        directed: arrow.is_directed,
        edges: arrow.edges.iter().copied().map(EdgeId).collect(),
        closes_cycle: arrow.closes_cycle,
        faint: arrow.is_faint,
    };
    diagram.arrows.iter().map(describe).collect()
}
