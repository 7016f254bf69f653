//! Lines of text, each aligned by itself.

use html_escape::decode_html_entities;

use super::block::MarkList;
use super::colors::Ink;
use super::{Align, Mark, Pen, Run};
use crate::font::Typeface;
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::Rgb;

/// In ems: the height of a line, and how far below its top the baseline lies.
const LINE_HEIGHT: f64 = 1.26;
const BASELINE: f64 = 0.97;
const TAB: &str = "    ";
/// In ems. A line of code is narrower than the first. A wider line is wrapped, at no less than the second.
const WRAPPED_FROM: f64 = 64.0;
const LEAST_WRAPPED_WIDTH: f64 = 24.0;
/// A very long text is wrapped into a block that is about so many times as wide as high.
const WRAPPED_SHAPE: f64 = 3.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Style {
    pub typeface: Typeface,
    pub size: f64,
    pub ink: Ink,
    /// In ems above the baseline: the text, and a line under, through or over it.
    pub raise: f64,
    pub rule: Option<f64>,
    /// Whether a very long line is wrapped.
    pub wraps: bool,
}

#[derive(Default)]
struct Line {
    spans: Vec<(String, Style)>,
    align: Align,
    /// That of its largest text.
    size: f64,
}

impl Line {
    fn width(&self) -> f64 {
        self.spans.iter().map(|(text, style)| width(text, *style)).sum()
    }

    /// Itself or, if it is very long, its words on several lines.
    fn wrapped(self) -> Vec<Self> {
        let whole = self.width();
        if whole <= WRAPPED_FROM * self.size || !self.spans.iter().all(|(_, style)| style.wraps) {
            return vec![self];
        }
        let widest = (whole * LINE_HEIGHT * self.size * WRAPPED_SHAPE).sqrt().max(LEAST_WRAPPED_WIDTH * self.size);
        let empty = || Self { spans: Vec::new(), ..self };
        let mut lines = Vec::new();
        let mut line = empty();
        let mut used = 0.0;
        for (text, style) in &self.spans {
            for word in unbroken_pieces(text, *style, widest) {
                if used > 0.0 && used + width(word.trim_end(), *style) > widest {
                    lines.push(std::mem::replace(&mut line, empty()).trimmed());
                    used = 0.0;
                }
                line.push(word, *style);
                used += width(word, *style);
            }
        }
        lines.push(line);
        lines
    }

    fn push(&mut self, text: &str, style: Style) {
        self.size = self.size.max(style.size);
        match self.spans.last_mut().filter(|(_, last)| *last == style) {
            Some((before, _)) => before.push_str(text),
            None => self.spans.push((text.to_owned(), style)),
        }
    }

    fn trimmed(mut self) -> Self {
        if let Some((last, _)) = self.spans.last_mut() {
            last.truncate(last.trim_end().len());
        }
        self
    }
}

/// The words of `text`, each with what follows it. One that is wider than a line falls into its letters.
fn unbroken_pieces(text: &str, style: Style, widest: f64) -> impl Iterator<Item = &str> {
    text.split_inclusive([' ', '/', ',', ';']).flat_map(move |word| {
        let is_too_wide = width(word, style) > widest;
        word.split_inclusive(move |_| is_too_wide)
    })
}

fn width(text: &str, style: Style) -> f64 {
    text.chars().map(|character| style.typeface.advance(character)).sum::<f64>() * style.size
}

#[derive(Default)]
pub struct Paragraph {
    lines: Vec<Line>,
    /// The line that has not ended yet.
    open: Line,
}

impl Paragraph {
    pub fn plain(text: &str, style: Style) -> Self {
        let mut paragraph = Self::default();
        for line in text.lines() {
            paragraph.push(line, style);
            paragraph.end_line(Align::Middle, style);
        }
        paragraph
    }

    /// From a DOT label, in which `\n`, `\l` and `\r` end a line.
    pub fn escaped(label: &str, style: Style) -> Self {
        let mut paragraph = Self::default();
        let mut line = String::new();
        let mut characters = label.chars();
        while let Some(character) = characters.next() {
            let align = match (character, if character == '\\' { characters.next() } else { None }) {
                ('\n', _) | (_, Some('n')) => Align::Middle,
                (_, Some('l')) => Align::Start,
                (_, Some('r')) => Align::End,
                (_, escaped) => {
                    line.push(escaped.unwrap_or(character));
                    continue;
                }
            };
            paragraph.push(&decode_html_entities(&std::mem::take(&mut line)), style);
            paragraph.end_line(align, style);
        }
        paragraph.push(&decode_html_entities(&line), style);
        paragraph.finish(Align::Middle)
    }

    pub fn push(&mut self, text: &str, style: Style) {
        let mut text = text.replace('\t', TAB);
        text.retain(|character| !character.is_control());
        if !text.is_empty() {
            self.open.push(&text, style);
        }
    }

    pub fn is_at_start_of_line(&self) -> bool {
        self.open.spans.is_empty()
    }

    /// An empty line is as high as one in `style`.
    pub fn end_line(&mut self, align: Align, style: Style) {
        let mut line = std::mem::take(&mut self.open);
        if line.spans.is_empty() {
            line.size = style.size;
        }
        self.lines.extend(Line { align, ..line }.trimmed().wrapped());
    }

    /// Ends the last line, if anything is on it.
    pub fn finish(mut self, align: Align) -> Self {
        if !is_blank(&self.open) {
            self.end_line(align, Style::default());
        }
        self
    }

    pub fn is_blank(&self) -> bool {
        self.lines.iter().all(is_blank)
    }

    pub fn size(&self) -> Point {
        let height: f64 = self.lines.iter().map(|line| line.size * LINE_HEIGHT).sum();
        Point::new(self.lines.iter().map(Line::width).fold(0.0, f64::max), height)
    }

    /// Lines are aligned between the sides of `bounds`, and together stand in its middle.
    pub fn draw(&self, bounds: Rect, backdrop: Option<Rgb>, drawn: &mut MarkList) {
        let mut top = bounds.center().y - self.size().y / 2.0;
        for line in &self.lines {
            let mut left = bounds.min.x + (bounds.size().x - line.width()) * line.align.share();
            let align = if line.spans.len() == 1 { line.align } else { Align::Middle };
            for (text, style) in &line.spans {
                let &Style { typeface, size, ink, raise, rule, .. } = style;
                let color = ink.color();
                let start = Point::new(left, top + BASELINE * line.size - raise * size);
                let width = width(text, *style);
                left += width;
                if ink == Ink::Clear {
                    continue;
                }
                if let Some(height) = rule {
                    let ends = [0.0, width].map(|x| start + Point::new(x, -height * size));
                    drawn.marks.push(Mark::Line(Curve::line(&ends), Pen { color, width: size / 16.0, ..Pen::PLAIN }));
                }
                if !text.trim().is_empty() {
                    let text = text.clone();
                    drawn.marks.push(Mark::Text(Run { text, typeface, size, start, width, align, color, backdrop }));
                }
            }
            top += LINE_HEIGHT * line.size;
        }
    }
}

fn is_blank(line: &Line) -> bool {
    line.spans.iter().all(|(text, _)| text.trim().is_empty())
}

/// `label` with the `name` of its owner for each escape with this letter. Other escapes stay.
pub fn with_name(label: &str, name: Option<(char, &str)>) -> String {
    /// A long name in many places would multiply without bound.
    const LONGEST: usize = 1 << 20;
    let Some((letter, name)) = name else { return label.to_owned() };
    let mut text = String::new();
    let mut rest = label;
    while let Some((before, after)) = rest.split_once('\\').filter(|_| text.len() < LONGEST) {
        let mut characters = after.chars();
        text.push_str(before);
        match characters.next() {
            Some(found) if found == letter => text.push_str(&name[..name.floor_char_boundary(LONGEST)]),
            // In a cluster's label, as in any but an edge's, this stands for nothing.
            Some('E') => {}
            other => text.extend(['\\'].into_iter().chain(other)),
        }
        rest = characters.as_str();
    }
    text + rest
}
