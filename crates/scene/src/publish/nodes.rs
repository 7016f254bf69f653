//! Nodes as the page draws and lists them: in columns, with all that few of them have beside their texts.

use serde::Serialize;
use serde_json::{Value, json};

use super::chunk::{hundredths, is_default, threshold};
use super::columns::{Integers, Palette, Points};
use super::marks::PageFigure;
use super::publisher::{Color, Publisher};
use graphmaps_map::map::label::Label;

/// A label that is not in a table.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PageLabel {
    text: String,
    width: u16,
    #[serde(skip_serializing_if = "is_default")]
    is_bold: bool,
    #[serde(skip_serializing_if = "is_default")]
    from: f64,
}

impl PageLabel {
    /// The page finds it a place.
    pub fn unplaced(label: Label) -> Self {
        Self { text: label.text, width: label.width, is_bold: label.face.is_bold(), from: 0.0 }
    }
}

pub struct PageNode<'a> {
    pub node: u32,
    pub label: Label,
    pub extras: Extras<'a>,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Extras<'a> {
    /// Its whole title, unless the label says that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<&'a str>,
    /// Unless it is the name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<&'a str>,
    #[serde(skip_serializing_if = "is_default")]
    pub is_bold: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grown: Option<PageLabel>,
    /// Under a style.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub is_invisible: bool,
    /// In the selection that was published.
    #[serde(skip_serializing_if = "is_default")]
    pub is_chosen: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub opens_from: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub figure: Option<PageFigure>,
}

impl PageNode<'_> {
    pub fn new(publisher: &Publisher<'_>, node: u32, mut label: Label) -> Self {
        let grown = |grown: Box<Label>| PageLabel { from: threshold(grown.from_scale), ..PageLabel::unplaced(*grown) };
        let extras = Extras {
            is_bold: label.face.is_bold(),
            grown: label.grown.take().map(grown),
            radius: publisher.styled.sizes.as_ref().map(|_| hundredths(publisher.styled.radius(node))),
            ..Extras::default()
        };
        Self { node, label, extras }
    }
}

#[derive(Serialize)]
pub struct NodeTable {
    points: Points,
    numbers: Integers,
    ranks: Integers,
    layers: Integers,
    colors: Palette<Color>,
    widths: Integers,
    texts: Vec<Value>,
}

impl NodeTable {
    pub fn new(publisher: &Publisher<'_>, rows: &[PageNode<'_>]) -> Self {
        let nodes = || rows.iter().map(|row| row.node);
        let places = || nodes().map(|node| publisher.details.places[node as usize]);
        let mut points = publisher.points();
        points.extend(places().map(|place| place.position));
        Self {
            points,
            numbers: Integers::steps(nodes().map(|node| publisher.number(node))),
            ranks: places().map(|place| place.rank).collect(),
            layers: places().map(|place| place.layer).collect(),
            colors: Palette::of(nodes().map(|node| publisher.node_color(node)), |&color| color),
            widths: Integers::steps(rows.iter().map(|row| row.label.width)),
            texts: rows.iter().map(|row| with_extras(&row.label.text, &row.extras)).collect(),
        }
    }
}

/// `text` alone if `extras` has no field, and else both. Side by side, texts that are alike compress well.
pub fn with_extras(text: &str, extras: &impl Serialize) -> Value {
    match json!(extras) {
        Value::Object(fields) if fields.is_empty() => text.into(),
        extras => json!([text, extras]),
    }
}
