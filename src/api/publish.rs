use graphmaps_scene::publish::{self, Destination};

use crate::{Coloring, EdgeColoring, Map, Output, Progress, Result, Style, Theme};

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
    /// Sizes or labels take another build, in which no node moves. On a page, a dot is at most 12 pixels wide.
    pub style: Style,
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
        }
    }
}

/// # Publishing
impl Map {
    /// Writes the map as a web page: one file for the format `html` or for standard output, and else the folder of a
    /// static site. On an error, what was there before stays.
    ///
    /// # Errors
    /// [`Error::TooLarge`](crate::Error::TooLarge) if one file would pass 25 MB. Also if the output cannot be written,
    /// or is a folder that holds anything but a site.
    pub fn publish(&self, options: &PublishOptions, output: impl Into<Output>, progress: &Progress) -> Result<()> {
        let options = publish::Options {
            title: options.title.clone(),
            coloring: options.color.clone().map(|color| color.0),
            theme: options.theme.map(Theme::inner),
            has_attributes: options.attributes,
            color_scale: options.style.color_scale(),
            style: options.style.inner(options.edge_color.as_ref().map(|color| &color.0), self.inner.graph()?)?,
            rename: None,
        };
        publish::write(&self.inner, &options, &Destination::new(output.into().0, &[])?, &progress.0)
    }
}
