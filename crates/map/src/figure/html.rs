//! Reading Graphviz's HTML labels. Markup that Graphviz would refuse still shows its text.

use html_escape::decode_html_entities;

use super::block::Block;
use super::dot_attributes::{self, DotAttributes, LONGEST_LENGTH};
use super::paragraph::{Paragraph, Style};
use super::table::{Panel, Table, TableCell};
use super::{Align, Pen};
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::parse_number;

/// Tables that nest deeper than this run on as text.
const DEEPEST: usize = 24;
const WIDEST_SPAN: f64 = 256.0;
/// Graphviz's defaults, in points.
const BORDER: f64 = 1.0;
const SPACING: f64 = 2.0;
const PADDING: f64 = 2.0;
/// Of a subscript or a superscript, as a share of the size round it.
const SCRIPT_SIZE: f64 = 0.75;

pub fn parse(markup: &str, attributes: DotAttributes<'_>, style: Style) -> Block {
    HtmlReader { rest: markup, attributes, styles: vec![style] }.block(Align::Middle, 0)
}

struct Tag<'a> {
    /// In lower case, with a `/` before it if it closes.
    name: String,
    attributes: &'a str,
}

impl Tag<'_> {
    fn get(&self, wanted: &str) -> Option<&str> {
        let mut rest = self.attributes;
        loop {
            let (name, after) = rest.split_once('=')?;
            let after = after.trim_start();
            let quote = after.chars().next().filter(|quote| ['"', '\''].contains(quote))?;
            let (value, after) = after[1..].split_once(quote)?;
            if name.trim().eq_ignore_ascii_case(wanted) {
                return Some(value.trim());
            }
            rest = after;
        }
    }

    fn length(&self, name: &str) -> Option<f64> {
        parse_number(self.get(name)?).map(|length| length.clamp(0.0, LONGEST_LENGTH))
    }

    fn align(&self, name: &str) -> Option<Align> {
        match self.get(name)?.to_ascii_lowercase().as_str() {
            "left" | "top" => Some(Align::Start),
            "right" | "bottom" => Some(Align::End),
            _ => Some(Align::Middle),
        }
    }
}

struct HtmlReader<'a> {
    rest: &'a str,
    attributes: DotAttributes<'a>,
    /// That of the label, then one for each tag that is open and changes it.
    styles: Vec<Style>,
}

impl<'a> HtmlReader<'a> {
    /// The text up to the next tag, and that tag.
    fn next(&mut self) -> (&'a str, Option<Tag<'a>>) {
        let (text, after) = self.rest.split_once('<').unwrap_or((self.rest, ""));
        let Some((inside, rest)) = after.split_once(if after.starts_with("!--") { "-->" } else { ">" }) else {
            self.rest = "";
            return (text, None);
        };
        self.rest = rest;
        let (name, attributes) = inside.split_once(char::is_whitespace).unwrap_or((inside, ""));
        (text, Some(Tag { name: name.trim_end_matches('/').to_ascii_lowercase(), attributes }))
    }

    fn style(&self) -> Style {
        self.styles.last().copied().unwrap_or_default()
    }

    /// Up to the end of the label or of a cell. Lines are aligned as `usual` unless they say otherwise.
    fn block(&mut self, usual: Align, depth: usize) -> Block {
        let mut paragraph = Paragraph::default();
        let mut tables = Vec::new();
        loop {
            let (text, tag) = self.next();
            // Indentation of the markup is no text.
            if !(text.contains('\n') && text.trim().is_empty()) {
                paragraph.push(&decode_html_entities(&text.replace('\t', "")), self.style());
            }
            let Some(tag) = tag.filter(|tag| tag.name != "/td" || depth == 0) else { break };
            match tag.name.as_str() {
                "br" => paragraph.end_line(tag.align("align").unwrap_or(usual), self.style()),
                "table" if depth < DEEPEST => tables.push(self.table(&tag, depth + 1)),
                _ => self.restyle(&tag),
            }
        }
        let text = Block::Text(paragraph.finish(usual));
        let mut blocks: Vec<Block> = tables.into_iter().map(Block::Table).collect();
        if blocks.is_empty() || !text.is_blank() {
            blocks.insert(0, text);
        }
        <[Block; 1]>::try_from(blocks).map_or_else(|several| self.stacked(several), |[only]| only)
    }

    /// Graphviz has no text beside a table, and one table at most.
    fn stacked(&self, blocks: Vec<Block>) -> Block {
        let panel = self.panel(&Tag { name: String::new(), attributes: "" }, Pen { width: 0.0, ..Pen::PLAIN });
        let cell = |(row, block)| TableCell {
            panel: panel.clone(),
            block,
            span: [0..1, row..row + 1],
            padding: 0.0,
            align: [Align::Middle; 2],
            rules: [false; 2],
        };
        Block::Table(Table::new(panel.clone(), blocks.into_iter().enumerate().map(cell).collect(), SPACING))
    }

    fn restyle(&mut self, tag: &Tag<'_>) {
        let mut style = self.style();
        match tag.name.as_str() {
            "b" => style.typeface.is_bold = true,
            "i" => style.typeface.is_italic = true,
            "u" => style.rule = Some(-0.12),
            "s" => style.rule = Some(0.3),
            "o" => style.rule = Some(0.85),
            "sub" => (style.size, style.raise) = (style.size * SCRIPT_SIZE, -0.2),
            "sup" => (style.size, style.raise) = (style.size * SCRIPT_SIZE, 0.45),
            "font" => {
                style.color = tag.get("color").and_then(|color| self.attributes.parse_color(color)).or(style.color);
                style.size = tag.length("point-size").map_or(style.size, dot_attributes::font_size);
                if let Some(named) = tag.get("face").map(dot_attributes::typeface) {
                    style.typeface.is_bold |= named.is_bold;
                    style.typeface.is_italic |= named.is_italic;
                    style.typeface.is_fixed_width = named.is_fixed_width;
                }
            }
            "/b" | "/i" | "/u" | "/s" | "/o" | "/sub" | "/sup" | "/font" => {
                return self.styles.truncate((self.styles.len() - 1).max(1));
            }
            _ => return,
        }
        if !tag.attributes.ends_with('/') {
            self.styles.push(style);
        }
    }

    fn table(&mut self, table: &Tag<'_>, depth: usize) -> Table {
        let panel = self.panel(table, Pen { color: self.attributes.color("color"), width: BORDER, ..Pen::PLAIN });
        let border = Pen { color: panel.border.color, ..Pen::PLAIN };
        let border = Pen { width: table.length("cellborder").unwrap_or(panel.border.width), ..border };
        let mut cells = Vec::<TableCell>::new();
        let mut grid = Grid::default();
        while let (_, Some(tag)) = self.next() {
            match tag.name.as_str() {
                "/table" => break,
                "/tr" => (grid.row, grid.column) = (grid.row + 1, 0),
                "td" => {
                    let span = |name| tag.length(name).map_or(1, |span| span.clamp(1.0, WIDEST_SPAN) as usize);
                    let usual = tag.align("balign").unwrap_or_default();
                    let is_empty = tag.attributes.ends_with('/');
                    cells.push(TableCell {
                        panel: self.panel(&tag, border),
                        block: if is_empty { Block::Text(Paragraph::default()) } else { self.block(usual, depth) },
                        span: grid.take(span("colspan"), span("rowspan")),
                        padding: tag.length("cellpadding").or(table.length("cellpadding")).unwrap_or(PADDING),
                        align: ["align", "valign"].map(|name| tag.align(name).unwrap_or_default()),
                        rules: ["columns", "rows"].map(|name| table.get(name) == Some("*")),
                    });
                }
                "vr" if let Some(cell) = cells.last_mut() => cell.rules[0] = true,
                "hr" => {
                    for cell in cells.iter_mut().rev().take_while(|cell| cell.span[1].end >= grid.row) {
                        cell.rules[1] = true;
                    }
                }
                _ => self.restyle(&tag),
            }
        }
        Table::new(panel, cells, table.length("cellspacing").unwrap_or(SPACING))
    }

    /// `usual` is the border that it has unless it says otherwise.
    fn panel(&self, tag: &Tag<'_>, usual: Pen) -> Panel {
        let color = |name: &str| self.attributes.parse_color(tag.get(name)?);
        let [style, sides] = ["style", "sides"].map(|name| tag.get(name).unwrap_or_default().to_ascii_lowercase());
        Panel {
            fill: color("bgcolor"),
            border: Pen {
                color: color("color").or(usual.color),
                width: tag.length("border").unwrap_or(usual.width),
                dashes: dot_attributes::dashes(&style),
            },
            sides: ['t', 'r', 'b', 'l'].map(|side| sides.is_empty() || sides.contains(side)),
            is_rounded: style.contains("rounded"),
            is_invisible: style.contains("invis"),
            least_size: Point::new(tag.length("width").unwrap_or(0.0), tag.length("height").unwrap_or(0.0)),
            port: decode_html_entities(tag.get("port").unwrap_or_default()).into_owned(),
        }
    }
}

/// Where the next cell of a table goes.
#[derive(Default)]
struct Grid {
    row: usize,
    column: usize,
    /// For each column, the first row that no earlier cell spans.
    free_from: Vec<usize>,
}

impl Grid {
    fn take(&mut self, columns: usize, rows: usize) -> [std::ops::Range<usize>; 2] {
        while self.free_from.get(self.column).is_some_and(|&row| row > self.row) {
            self.column += 1;
        }
        let span = [self.column..self.column + columns, self.row..self.row + rows];
        self.column += columns;
        self.free_from.resize(self.free_from.len().max(self.column), 0);
        self.free_from[span[0].clone()].fill(span[1].end);
        span
    }
}
