use graphmaps_scene::publish::{self, Destination, Start};

use crate::{
    Coloring, Direction, EdgeColoring, Map, NodeId, Output, Point, Progress, Question, RenderOptions, Result, Style,
    Theme,
};

/// How to publish a map. Start from the default and set what should differ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PublishOptions {
    /// The page's title.
    pub title: String,
    /// By default the file's own colours if it has any, or else regions, or else communities.
    pub color: Option<Coloring>,
    /// The theme that the page opens in. By default that is the reader's own.
    pub theme: Option<Theme>,
    /// Whether the page holds attributes, links and tooltips, which it does by default.
    pub attributes: bool,
    /// By default edges have no colours.
    pub edge_color: Option<EdgeColoring>,
    /// Sizes or labels take another build, in which no node moves.
    pub style: Style,
    /// The zoom that the page opens at. This and the rest are as in [`RenderOptions`].
    pub zoom: Option<f64>,
    /// The middle of the view that it opens on.
    pub center: Option<Point>,
    /// A node to open on.
    pub focus: Option<NodeId>,
    /// The nodes that are selected at first. Without a view of its own, the page opens on them.
    pub select: Vec<NodeId>,
    /// Whether they stand out without their neighbours.
    pub group: bool,
    /// How many edges away from those to highlight. The default is 1.
    pub depth: u32,
    /// Which of their edges to follow.
    pub direction: Direction,
    /// Highlights the answer to this question about the selection, in place of its edges.
    pub ask: Option<Question>,
}

impl Default for PublishOptions {
    fn default() -> Self {
        Self {
            title: "Map".to_owned(),
            color: None,
            theme: None,
            attributes: true,
            edge_color: None,
            style: Style::default(),
            zoom: None,
            center: None,
            focus: None,
            select: Vec::new(),
            group: false,
            depth: 1,
            direction: Direction::Both,
            ask: None,
        }
    }
}

impl PublishOptions {
    pub(super) fn inner(&self, map: &graphmaps_map::Map) -> Result<publish::Options> {
        Ok(publish::Options {
            title: self.title.clone(),
            coloring: self.color.clone().map(|color| color.0),
            theme: self.theme.map(Theme::inner),
            has_attributes: self.attributes,
            color_scale: self.style.color_scale(),
            style: self.style.inner(self.edge_color.as_ref().map(|color| &color.0), map.graph()?)?,
            start: self.start(map)?,
            rename: None,
        })
    }

    fn start(&self, map: &graphmaps_map::Map) -> Result<Start> {
        let Self { zoom, center, focus, select, group, depth, direction, ask, .. } = self.clone();
        let view =
            RenderOptions { zoom, center, focus, select, group, depth, direction, ask, ..RenderOptions::default() };
        view.validate(map.summary().nodes)?;
        let has_view = zoom.is_some() || center.is_some() || focus.is_some();
        Start::new(map, has_view.then(|| view.camera(map, Default::default())).transpose()?, &view.selection())
    }
}

/// # Publishing
impl Map {
    /// Writes the map as a web page: one file for the format `html` or for standard output, and else the folder of a
    /// static site. On an error, what was there before stays.
    ///
    /// # Errors
    /// [`Error::TooLarge`](crate::Error::TooLarge) if one file would pass 25 MB. Also if the output cannot be written,
    /// or is a folder that holds anything but a site, and as [`Map::render`] for the options that both have.
    pub fn publish(&self, options: &PublishOptions, output: impl Into<Output>, progress: &Progress) -> Result<()> {
        let options = options.inner(&self.inner)?;
        publish::write(&self.inner, &options, &Destination::new(output.into().0, &[])?, &progress.0)
    }
}
