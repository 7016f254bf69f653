//! What can be saved from the window.

use std::path::PathBuf;

use crate::scene::compose::Overlays;
use crate::scene::still::Still;
use crate::viewer::document::Document;
use crate::{Progress, Result, output, render};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Saved {
    Map,
    View,
}

impl Saved {
    pub fn title(self) -> &'static str {
        match self {
            Self::Map => "Save the map",
            Self::View => "Save the view",
        }
    }

    /// The usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Map => &["gmap"],
            Self::View => &["png", "svg"],
        }
    }
}

/// The work of saving `what` as the document is now.
pub fn prepare(
    what: Saved,
    path: PathBuf,
    document: &Document,
    scale: f64,
) -> impl FnOnce(&Progress) -> Result<PathBuf> + use<> {
    let (map, inputs) = (document.map.clone(), document.origin.paths().collect::<Vec<_>>());
    let (camera, palette) = (document.navigator.camera, document.stage.palette().clone());
    let (selection, hits) = (document.selected.highlight(), document.marked_hits());
    move |_| {
        inputs.iter().try_for_each(|input| output::refuse_overwrite(input, &path))?;
        match what {
            Saved::Map => map.save(&path)?,
            Saved::View => {
                let overlays = Overlays {
                    selection: selection.as_ref(),
                    preview: None,
                    marks: hits.as_ref().map(|hits| &hits.marks),
                };
                render::save(&Still { camera, scale, palette: &palette, overlays }.compose(&map)?, scale, &path)?;
            }
        }
        Ok(path)
    }
}
