//! What colours, sizes and widths stand for. The window, a picture's margin and the web page all draw this.

use super::coloring::Coloring;
use super::look::Look;
use super::schemes::ClassColors;
use graphmaps_graph::graph::Rgb;
use graphmaps_map::Regions;
use graphmaps_map::map::Summary;
use graphmaps_map::map::styled::{Sizes, Styled};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Legend {
    #[default]
    None,
    /// Colours with a name and the number of their nodes or edges.
    Categories(Vec<(Rgb, String, usize)>),
    Ramp {
        colors: Vec<Rgb>,
        end_texts: [String; 2],
        is_logarithmic: bool,
        /// The colour of what has no value, if any of that shows.
        of_missing: Option<Rgb>,
    },
    /// Radii of dots, or widths of lines, in pixels.
    Sizes(Vec<(f64, String)>),
    Remark(String),
}

/// What a section explains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Channel {
    NodeColor,
    NodeSize,
    Label,
    EdgeColor,
    EdgeWidth,
    /// The colours that the file itself gives.
    FileNodes,
    FileEdges,
}

impl Channel {
    pub fn is_of_edges(self) -> bool {
        matches!(self, Self::EdgeColor | Self::EdgeWidth | Self::FileEdges)
    }

    /// Such as "Size by", to go before the name of a column.
    pub fn phrase(self) -> &'static str {
        match self {
            Self::NodeColor | Self::FileNodes => "Nodes by",
            Self::NodeSize => "Size by",
            Self::Label => "Labels from",
            Self::EdgeColor | Self::FileEdges => "Edges by",
            Self::EdgeWidth => "Width by",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub channel: Channel,
    pub title: String,
    pub legend: Legend,
}

/// Dots are drawn at `dot_scale` times their full size.
pub fn sections(look: &Look, styled: &Styled, summary: &Summary, dot_scale: f64) -> Vec<Section> {
    let palette = &look.palette;
    let section = |channel: Channel, name: &str, legend: Legend| Section {
        channel,
        title: format!("{} {name}", channel.phrase()),
        legend,
    };
    let samples = |sizes: &Sizes, size: &dyn Fn(f32) -> f64| {
        Legend::Sizes(sizes.samples.iter().map(|(share, text)| (size(*share), text.clone())).collect())
    };
    let mut all = Vec::from_iter(match (&palette.coloring, &summary.regions) {
        (Coloring::Region, _) if palette.has_colored_edges => None,
        (Coloring::Region, Some(regions)) => Some(Section {
            channel: Channel::NodeColor,
            title: "Regions".to_owned(),
            legend: Legend::Remark(made_of(regions)),
        }),
        _ if palette.legend == Legend::None => None,
        (coloring, _) => Some(section(Channel::NodeColor, &coloring.name(), palette.legend.clone())),
    });
    let has_other_edge_colors = look.mode.is_whole() || styled.edge_colors.is_some();
    for key in palette.keys.iter().filter(|key| !(key.is_of_edges && has_other_edge_colors)) {
        let channel = if key.is_of_edges { Channel::FileEdges } else { Channel::FileNodes };
        all.push(section(channel, &key.attribute, Legend::Categories(key.entries.clone())));
    }
    if let Some(sizes) = &styled.sizes {
        all.push(section(Channel::NodeSize, &sizes.name, samples(sizes, &|share| dot_scale * sizes.radius(share))));
    }
    all.extend(styled.labels.as_ref().map(|labels| section(Channel::Label, &labels.name, Legend::None)));
    match (&styled.edge_colors, look.mode.whole()) {
        (Some(classes), _) => {
            all.push(section(
                Channel::EdgeColor,
                &classes.name,
                ClassColors::new(classes, palette.theme).legend(classes),
            ));
        }
        (None, Some(edges)) => all.push(section(Channel::EdgeColor, &edges.name, edges.legend.clone())),
        (None, None) => {}
    }
    if let Some(widths) = styled.edge_widths.as_ref().filter(|_| !look.mode.is_whole()) {
        all.push(section(Channel::EdgeWidth, &widths.name, samples(widths, &|share| widths.width(share))));
    }
    all
}

/// `regions` are as `--regions` names them.
fn made_of(regions: &str) -> String {
    match regions.parse() {
        Ok(Regions::Cluster) => "The file's clusters or groups".to_owned(),
        Ok(Regions::Path) => "Folders or packages".to_owned(),
        Ok(Regions::Attribute(name)) => format!("By {name}"),
        _ => "Closely linked communities".to_owned(),
    }
}
