//! What the user has chosen to see.

use graphmaps_map::Map;
use graphmaps_map::metric::Metric;
use graphmaps_map::style::{ScaleOptions, Style};
use graphmaps_map::table::Field;
use graphmaps_scene::scene::coloring::Coloring;
use graphmaps_scene::scene::legend::Channel;
use graphmaps_scene::scene::look::{LookChoice, Mode};
use graphmaps_scene::scene::margins::Caption;
use graphmaps_scene::scene::opening;
use graphmaps_scene::scene::theme::Theme;

#[derive(Clone, PartialEq)]
pub struct Appearance {
    pub coloring: Coloring,
    pub color_scale: ScaleOptions,
    pub style: Style,
    /// The value whose edges keep their colour while the others fade.
    pub spotlight: Option<String>,
    pub mode: Mode<Metric>,
    /// Only regions and their links.
    pub shows_regions_alone: bool,
    /// What the filter hides, faintly.
    pub shows_ghost: bool,
    /// For a view that is saved.
    pub caption: Caption,
    pub shows_minimap: bool,
    pub shows_counts: bool,
}

impl Appearance {
    pub fn usual(map: &Map) -> Self {
        Self {
            coloring: Coloring::usual(map.summary()),
            color_scale: ScaleOptions::default(),
            style: Style::default(),
            spotlight: None,
            mode: Mode::Map,
            shows_regions_alone: false,
            shows_minimap: opening::has_minimap(map.summary()),
            shows_ghost: false,
            caption: Caption::default(),
            shows_counts: false,
        }
    }

    pub fn look(&self, theme: Theme) -> LookChoice {
        LookChoice {
            coloring: self.coloring.clone(),
            mode: self.mode.clone(),
            theme,
            has_ghost: self.shows_ghost,
            color_scale: self.color_scale,
            spotlight: self.spotlight.clone(),
        }
    }

    /// The column that a style's `channel` shows.
    pub fn field(&self, channel: Channel) -> Option<&Field> {
        match (channel, &self.coloring) {
            (Channel::NodeColor, Coloring::Column(field)) => Some(field),
            (Channel::NodeSize, _) => self.style.size.as_ref().map(|own| &own.field),
            (Channel::Label, _) => self.style.label.as_ref(),
            (Channel::EdgeColor, _) => self.style.edge_color.as_ref().map(|own| &own.field),
            (Channel::EdgeWidth, _) => self.style.edge_width.as_ref().map(|own| &own.field),
            _ => None,
        }
    }

    /// With `channel` showing that column on a scale of its own, or without one as it does in a `map` that has just
    /// been opened.
    pub fn with_field(mut self, channel: Channel, field: Option<Field>, map: &Map) -> Self {
        match channel {
            Channel::NodeColor | Channel::FileNodes => {
                self.color_scale = ScaleOptions::default();
                self.coloring = match field {
                    Some(Field::Region) => Coloring::Region,
                    Some(field) => Coloring::Column(field),
                    None => Coloring::usual(map.summary()),
                };
            }
            Channel::NodeSize => self.style.size = field.map(Into::into),
            Channel::Label => self.style.label = field,
            Channel::EdgeColor | Channel::FileEdges => {
                self.style.edge_color = field.map(Into::into);
                self.spotlight = None;
            }
            Channel::EdgeWidth => self.style.edge_width = field.map(Into::into),
        }
        self
    }

    pub fn scale_mut(&mut self, channel: Channel) -> Option<&mut ScaleOptions> {
        match channel {
            Channel::NodeColor => Some(&mut self.color_scale),
            Channel::NodeSize => self.style.size.as_mut().map(|own| &mut own.scale),
            Channel::EdgeColor => self.style.edge_color.as_mut().map(|own| &mut own.scale),
            Channel::EdgeWidth => self.style.edge_width.as_mut().map(|own| &mut own.scale),
            Channel::Label | Channel::FileNodes | Channel::FileEdges => None,
        }
    }
}
