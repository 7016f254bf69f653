//! The style of a saved analysis.

use serde::{Deserialize, Serialize};

use super::{name, named};
use crate::viewer::document::Appearance;
use graphmaps_map::style::{Encoding, ScaleOptions, Style};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedStyle {
    /// That of the analysis's `color`.
    color_scale: SavedScale,
    size: Option<SavedEncoding>,
    label: Option<String>,
    edge_color: Option<SavedEncoding>,
    edge_width: Option<SavedEncoding>,
    pub spotlight: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct SavedEncoding {
    column: String,
    #[serde(flatten)]
    scale: SavedScale,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct SavedScale {
    range: Option<[f64; 2]>,
    palette: Option<String>,
    reversed: bool,
}

impl SavedStyle {
    pub fn of(Appearance { color_scale, style, spotlight, .. }: &Appearance) -> Self {
        let encoding = |own: &Option<Encoding>| {
            own.as_ref().map(|own| SavedEncoding { column: own.field.to_string(), scale: SavedScale::of(&own.scale) })
        };
        Self {
            color_scale: SavedScale::of(color_scale),
            size: encoding(&style.size),
            label: style.label.as_ref().map(ToString::to_string),
            edge_color: encoding(&style.edge_color),
            edge_width: encoding(&style.edge_width),
            spotlight: spotlight.clone(),
        }
    }

    /// The scale of the nodes' colours, and the style.
    pub fn restored(&self) -> Result<(ScaleOptions, Style), String> {
        let restored = |own: &SavedEncoding| {
            Ok::<_, String>(Encoding { field: own.column.parse()?, scale: own.scale.restored()? })
        };
        let style = Style {
            size: self.size.as_ref().map(restored).transpose()?,
            label: self.label.as_deref().map(str::parse).transpose()?,
            edge_color: self.edge_color.as_ref().map(restored).transpose()?,
            edge_width: self.edge_width.as_ref().map(restored).transpose()?,
        };
        Ok((self.color_scale.restored()?, style))
    }
}

impl SavedScale {
    fn of(scale: &ScaleOptions) -> Self {
        Self { range: scale.range, palette: Some(name(&scale.scheme)), reversed: scale.is_reversed }
    }

    fn restored(&self) -> Result<ScaleOptions, String> {
        let scheme = self.palette.as_ref().map(|palette| named("palette", palette)).transpose()?.unwrap_or_default();
        Ok(ScaleOptions { range: self.range, scheme, is_reversed: self.reversed })
    }
}
