//! Graphviz's records: fields side by side, whose own fields lie the other way.

use std::iter::Peekable;
use std::str::Chars;

use super::block::{Block, MarkList};
use super::dot_attributes::{DotAttributes, LabelSource};
use super::paragraph::Style;
use super::{Mark, Pen};
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::Rgb;

/// Braces that nest deeper than this are text.
const DEEPEST: usize = 32;

pub struct RecordField {
    inside: Inside,
    /// The least that it needs.
    pub size: Point,
}

enum Inside {
    Text { block: Block, port: String, margin: Point },
    Fields { parts: Vec<RecordField>, is_row: bool },
}

/// What all fields of a record share.
#[derive(Clone, Copy)]
pub struct FieldSetting<'a> {
    pub attributes: DotAttributes<'a>,
    pub style: Style,
    /// Round the text of each field.
    pub margin: Point,
}

/// The outermost fields lie in a row if `is_row`, and else in a column.
pub fn parse(wording: LabelSource<'_>, setting: FieldSetting<'_>, is_row: bool) -> RecordField {
    let (text, is_html) = match wording {
        LabelSource::Plain(_) => return setting.field(wording, String::new()),
        LabelSource::Escaped(text) => (text.to_owned(), false),
        LabelSource::Html(markup) => (markup.to_owned(), true),
    };
    FieldReader { characters: text.chars().peekable(), is_html, setting }.fields(is_row, 0)
}

impl FieldSetting<'_> {
    fn field(self, wording: LabelSource<'_>, port: String) -> RecordField {
        let block = Block::new(wording, self.attributes, self.style);
        let size = Point::new(block.size().x, block.size().y.max(self.style.size)) + self.margin * 2.0;
        RecordField { inside: Inside::Text { block, port, margin: self.margin }, size }
    }
}

struct FieldReader<'a> {
    characters: Peekable<Chars<'a>>,
    /// Then angle brackets are tags, and there are no ports or escapes.
    is_html: bool,
    setting: FieldSetting<'a>,
}

impl FieldReader<'_> {
    /// Up to the end of the label or, inside braces, the closing one.
    fn fields(&mut self, is_row: bool, depth: usize) -> RecordField {
        let mut parts = Vec::new();
        loop {
            self.field(is_row, depth, &mut parts);
            if self.characters.next() != Some('|') {
                break;
            }
        }
        let (along, across) = (axis(is_row), axis(!is_row));
        let length: f64 = parts.iter().map(|part| part.size.dot(along)).sum();
        let thickness = parts.iter().map(|part| part.size.dot(across)).fold(0.0, f64::max);
        RecordField { inside: Inside::Fields { parts, is_row }, size: along * length + across * thickness }
    }

    /// Graphviz refuses text beside braces. Here it becomes a field of its own.
    fn field(&mut self, is_row: bool, depth: usize, parts: &mut Vec<RecordField>) {
        let mut text = String::new();
        let mut port = String::new();
        let known = parts.len();
        while let Some(character) = self.characters.next_if(|&next| next != '|' && (next != '}' || depth == 0)) {
            match character {
                '{' if depth < DEEPEST => parts.push(self.fields(!is_row, depth + 1)),
                _ if self.is_html => text.push(character),
                '<' => port = self.characters.by_ref().take_while(|&next| next != '>').collect(),
                '\\' => text.extend(['\\'].into_iter().chain(self.characters.next())),
                // Only escaped spaces indent, or add up.
                ' ' if text.is_empty() || text.ends_with(' ') => {}
                '\n' | '\t' | '\r' => {}
                _ => text.push(character),
            }
        }
        if parts.len() == known || !text.trim().is_empty() {
            let wording = if self.is_html { LabelSource::Html(&text) } else { LabelSource::Escaped(&text) };
            parts.push(self.setting.field(wording, port.trim().to_owned()));
        }
    }
}

fn axis(is_row: bool) -> Point {
    if is_row { Point::new(1.0, 0.0) } else { Point::new(0.0, 1.0) }
}

impl RecordField {
    /// Fills `bounds`, with lines between the fields and none round them.
    pub fn draw(&self, bounds: Rect, pen: Pen, backdrop: Option<Rgb>, drawn: &mut MarkList) {
        match &self.inside {
            Inside::Text { block, port, margin } => {
                block.draw(Rect::centered(bounds.center(), bounds.size() - *margin * 2.0), backdrop, drawn);
                drawn.ports.push((port.clone(), bounds));
            }
            Inside::Fields { parts, is_row } => {
                let (along, across) = (axis(*is_row), axis(!*is_row).stretched(bounds.size()));
                let spare = (bounds.size() - self.size).dot(along) / parts.len() as f64;
                let mut corner = bounds.min;
                for (index, part) in parts.iter().enumerate() {
                    if index > 0 {
                        drawn.marks.push(Mark::Line(Curve::line(&[corner, corner + across]), pen));
                    }
                    let next = corner + along * (part.size.dot(along) + spare);
                    part.draw(Rect::new(corner, next + across), pen, backdrop, drawn);
                    corner = next;
                }
            }
        }
    }
}
