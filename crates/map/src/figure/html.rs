//! Reading Graphviz's HTML labels. Markup that Graphviz would refuse still shows its text.

use html_escape::decode_html_entities;

use super::block::Block;
use super::colors::Ink;
use super::dot_attributes::{self, DotAttributes, LONGEST_LENGTH};
use super::fill::{Fill, Pattern};
use super::paragraph::{Paragraph, Style};
use super::picture::Picture;
use super::table::{Panel, Table, TableCell};
use super::{Align, Pen};
use graphmaps_graph::geometry::Point;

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
        dot_attributes::leading_number(self.get(name)?).map(|length| length.clamp(0.0, LONGEST_LENGTH))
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
        let mut blocks = Vec::new();
        loop {
            let (text, tag) = self.next();
            // Indentation of the markup starts no line, and within one it is a space.
            if !(text.contains('\n') && text.trim().is_empty()) {
                paragraph.push(&decode_html_entities(&text.replace('\t', "").replace(r"\\", r"\")), self.style());
            } else if text.contains(' ') && !paragraph.is_at_start_of_line() {
                paragraph.push(" ", self.style());
            }
            let Some(tag) = tag.filter(|tag| tag.name != "/td" || depth == 0) else { break };
            match tag.name.as_str() {
                "br" => paragraph.end_line(tag.align("align").unwrap_or(usual), self.style()),
                "table" if depth < DEEPEST => blocks.push(Block::Table(Box::new(self.table(&tag, depth + 1)))),
                "img" => {
                    let name = decode_html_entities(tag.get("src").unwrap_or_default());
                    let scale = tag.get("scale").or(self.attributes.get("imagescale"));
                    blocks.push(Block::Picture(Picture::new(self.attributes, &name, scale, None)));
                }
                _ => self.restyle(&tag),
            }
        }
        let text = Block::Text(paragraph.finish(usual));
        if blocks.is_empty() || !text.is_blank() {
            blocks.insert(0, text);
        }
        <[Block; 1]>::try_from(blocks).map_or_else(|several| self.stacked(several), |[only]| only)
    }

    /// Graphviz has no text beside a table, and one table at most.
    fn stacked(&self, blocks: Vec<Block>) -> Block {
        let panel = self.panel(&Tag { name: String::new(), attributes: "" }, Ink::Usual, 0.0);
        let cell = |(row, block)| TableCell {
            panel: panel.clone(),
            block,
            span: [0..1, row..row + 1],
            padding: 0.0,
            align: [Align::Middle; 2],
            has_wide_lines: false,
            rules: [false; 2],
        };
        Block::Table(Box::new(Table::new(panel.clone(), blocks.into_iter().enumerate().map(cell).collect(), SPACING)))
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
                style.ink = self.ink(tag, "color").or(style.ink);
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
        let of_owner = self.attributes.ink("pencolor").or(self.attributes.ink("color"));
        let panel = self.panel(table, of_owner, BORDER);
        let ink = self.ink(table, "color").or(of_owner);
        let cell_border = table.length("cellborder").unwrap_or(panel.border.width);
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
                        panel: self.panel(&tag, ink, cell_border),
                        block: if is_empty { Block::Text(Paragraph::default()) } else { self.block(usual, depth) },
                        span: grid.take(span("colspan"), span("rowspan")),
                        padding: tag.length("cellpadding").or(table.length("cellpadding")).unwrap_or(PADDING),
                        align: ["align", "valign"].map(|name| tag.align(name).unwrap_or_default()),
                        has_wide_lines: tag.get("align").is_some_and(|align| align.eq_ignore_ascii_case("text")),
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

    fn ink(&self, tag: &Tag<'_>, name: &str) -> Ink {
        tag.get(name).map_or(Ink::Usual, |color| self.attributes.parse_colors(color).first())
    }

    /// Its border has this `ink` and `width` unless it says otherwise.
    fn panel(&self, tag: &Tag<'_>, ink: Ink, width: f64) -> Panel {
        let [style, sides] = ["style", "sides"].map(|name| tag.get(name).unwrap_or_default().to_ascii_lowercase());
        let angle = tag.length("gradientangle").unwrap_or(0.0);
        let pattern = if style.contains("radial") { Pattern::Radial } else { Pattern::Linear(angle) };
        Panel {
            fill: tag.get("bgcolor").map(|colors| Fill { colors: self.attributes.parse_colors(colors), pattern }),
            ink: self.ink(tag, "color").or(ink),
            border: Pen {
                color: None,
                width: tag.length("border").unwrap_or(width),
                dashes: dot_attributes::dashes(&style),
            },
            sides: ['t', 'r', 'b', 'l'].map(|side| sides.is_empty() || sides.contains(side)),
            is_rounded: style.contains("rounded"),
            is_invisible: style.contains("invis"),
            least_size: Point::new(tag.length("width").unwrap_or(0.0), tag.length("height").unwrap_or(0.0)),
            is_fixed: tag.get("fixedsize").is_some_and(|value| value.eq_ignore_ascii_case("true")),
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
