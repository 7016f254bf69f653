//! What a label consists of, before it has a place.

use super::dot_attributes::{DotAttributes, LabelSource};
use super::paragraph::{Paragraph, Style, with_name};
use super::picture::Picture;
use super::table::Table;
use super::{Figure, Mark, html};
use crate::font::Typeface;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::Rgb;

/// The marks and ports of a figure, as they are gathered.
#[derive(Default)]
pub struct MarkList {
    pub marks: Vec<Mark>,
    pub ports: Vec<(String, Rect)>,
}

impl MarkList {
    /// Adds `other`, scaled by `factor` and moved by `offset`.
    pub fn add(&mut self, other: Self, factor: f64, offset: Point) {
        self.marks.extend(other.marks.iter().map(|mark| mark.placed(factor, offset)));
        self.ports.extend(other.ports.into_iter().map(|(name, rect)| (name, rect.scaled(factor).shifted(offset))));
    }
}

pub enum Block {
    Text(Paragraph),
    Table(Box<Table>),
    Picture(Picture),
}

impl Block {
    pub fn new(wording: LabelSource<'_>, attributes: DotAttributes<'_>, style: Style) -> Self {
        match wording {
            LabelSource::Plain(text) => Self::Text(Paragraph::plain(text, style)),
            LabelSource::Escaped(text) => {
                Self::Text(Paragraph::escaped(&with_name(text, attributes.own_name()), style))
            }
            LabelSource::Html(markup) => {
                let name = attributes.own_name().map(|(letter, name)| (letter, html_escape::encode_text(name)));
                let name = name.as_ref().map(|(letter, name)| (*letter, name.as_ref()));
                html::parse(&with_name(markup, name), attributes, style)
            }
        }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Text(paragraph) if paragraph.is_blank())
    }

    pub fn size(&self) -> Point {
        match self {
            Self::Text(paragraph) => paragraph.size(),
            Self::Table(table) => table.size(),
            Self::Picture(picture) => picture.size(),
        }
    }

    /// A table fills `bounds`.
    pub fn draw(&self, bounds: Rect, backdrop: Option<Rgb>, drawn: &mut MarkList) {
        match self {
            Self::Text(paragraph) => paragraph.draw(bounds, backdrop, drawn),
            Self::Table(table) => table.draw(bounds, backdrop, drawn),
            Self::Picture(picture) => drawn.marks.push(picture.mark(bounds)),
        }
    }

    /// As a figure by itself, `scale` times as large. Nothing if it is blank.
    pub fn into_figure(self, scale: f64) -> Option<Figure> {
        let bounds = Rect::centered(Point::ZERO, self.size());
        let mut drawn = MarkList::default();
        self.draw(bounds, None, &mut drawn);
        let bounds = bounds.scaled(scale);
        let marks = drawn.marks.iter().map(|mark| mark.placed(scale, Point::ZERO));
        (!self.is_blank()).then(|| Figure {
            size: bounds.size(),
            bounds,
            outline: Vec::new(),
            marks: marks.collect(),
            ports: Vec::new(),
            shrinkage: 1.0,
        })
    }
}

/// One of our own lines of `text`, as a figure.
pub fn remark(text: &str, size: f64) -> Option<Figure> {
    let style = Style { size, typeface: Typeface { is_italic: true, ..Typeface::default() }, ..Style::default() };
    Block::Text(Paragraph::plain(text, style)).into_figure(1.0)
}
