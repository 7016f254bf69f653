//! The attributes of one statement, such that Graphviz draws what was meant.
//!
//! In a graph from another format, `width` may be a screen's and `image` a product's. Graphviz would obey them,
//! so they are *hidden*: their names get a prefix, which our reader takes off again.

use super::strings::{as_written, id, label};
use graphmaps_graph::graph::{Attributes, DotSource, Rgb, dot_color, parse_number};

/// They describe the drawing that a DOT file came from, or the file itself.
const OUTDATED: [&str; 10] = ["pos", "bb", "lp", "xlp", "head_lp", "tail_lp", "rects", "charset", "layout", "root"];

const OF_ALL: &str = "colorscheme fontname fontsize gradientangle labelloc layer margin nojustify ordering penwidth";
const OF_GRAPHS: &str = "center concentrate dim dimen dpi landscape layers layerselect mode model nodesep normalize \
    orientation overlap pack pad page quantum rank ranksep ratio resolution rotate rotation scale sep size splines \
    start stylesheet viewport";
const OF_NODES: &str = "distortion fixedsize height image imagepos imagescale label orientation peripheries pin \
    regular shapefile sides skew width z";
const OF_EDGES: &str = "arrowhead arrowsize arrowtail constraint decorate dir headclip labelangle labeldistance \
    labelfontsize lhead ltail minlen samehead sametail tailclip headport tailport";

const SHAPES: &str = "box box3d circle component cylinder diamond doublecircle egg ellipse folder hexagon house \
    invhouse invtriangle none note octagon oval parallelogram pentagon plain plaintext point polygon rect rectangle \
    septagon square star tab trapezium triangle";
const LINE_STYLES: &str = "bold dashed dotted solid";
const NODE_STYLES: &str = "diagonals filled rounded";

#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Graph,
    Node,
    Edge,
}

/// Names, with their values as DOT spells them.
pub struct Settings(Vec<(String, String)>);

impl Settings {
    /// Those of `row`. `source` is what a DOT file wrote, and none for a graph from any other.
    pub fn of(owner: Owner, attributes: &Attributes, source: Option<&Attributes>, row: u32) -> Self {
        let mut settings = Self(Vec::new());
        for (name, value) in attributes.row(row) {
            let spelled = match source {
                None => for_graphviz(owner, name, value),
                // Only `--label` leaves a node with an attribute of this name.
                Some(_) if owner == Owner::Node && name == "label" => None,
                Some(source) if is_outdated(name) || source.get(row, &hidden(name)).is_some() => continue,
                // A node table may have brought a colour of CSS.
                Some(_) if name.ends_with("color") && value.contains('(') => for_graphviz(owner, name, value),
                Some(_) => Some(plain(name, value)),
            };
            settings.0.push(spelled.map_or_else(|| (hidden(name), id(value)), |spelled| (name.to_owned(), spelled)));
        }
        for (name, column) in source.iter().flat_map(|source| &source.columns).filter(|(name, _)| !is_outdated(name)) {
            if let Some((value, kind)) = column.get_with_kind(row) {
                settings.set(name, as_written(value, kind));
            }
        }
        settings
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    pub fn set(&mut self, name: &str, value: String) {
        self.remove(name);
        self.0.push((name.to_owned(), value));
    }

    pub fn remove(&mut self, name: &str) -> Option<String> {
        let at = self.0.iter().position(|(known, _)| known == name)?;
        Some(self.0.remove(at).1)
    }

    pub fn hide(&mut self, name: &str) {
        if let Some(value) = self.remove(name) {
            self.set(&hidden(name), value);
        }
    }

    pub fn swap(&mut self, [a, b]: [&str; 2]) {
        for (name, _) in self.0.iter_mut().filter(|(name, _)| name == a || name == b) {
            *name = if name == a { b } else { a }.to_owned();
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(name, value)| format!("{}={value}", name_in_dot(name)))
    }

    /// In brackets behind a space, or nothing if there are none.
    pub fn list(&self) -> String {
        if self.0.is_empty() { String::new() } else { format!(" [{}]", self.pairs().collect::<Vec<_>>().join(", ")) }
    }
}

/// Scripts look for `pos="`, so that name has no quotes.
fn name_in_dot(name: &str) -> String {
    if name == "pos" { name.to_owned() } else { id(name) }
}

fn hidden(name: &str) -> String {
    format!("{}{name}", DotSource::DATA_PREFIX)
}

fn is_outdated(name: &str) -> bool {
    OUTDATED.contains(&name) || name.ends_with("draw_")
}

fn plain(name: &str, value: &str) -> String {
    if name.ends_with("label") { label(value) } else { id(value) }
}

/// A value from another format, or none if Graphviz would misread it.
fn for_graphviz(owner: Owner, name: &str, value: &str) -> Option<String> {
    let lists = |words: &str, word: &str| words.split(' ').any(|known| known == word);
    let own_names = match owner {
        Owner::Graph => OF_GRAPHS,
        Owner::Node => OF_NODES,
        Owner::Edge => OF_EDGES,
    };
    let is_style = |word: &str| lists(LINE_STYLES, word) || (owner == Owner::Node && lists(NODE_STYLES, word));
    let is_sound = match name {
        "color" | "fillcolor" | "fontcolor" | "bgcolor" | "pencolor" | "labelfontcolor" => {
            return Rgb::from_css_name(value)
                .or_else(|| dot_color::parse(value, ""))
                .map(|color| id(&color.to_string()));
        }
        "shape" => owner != Owner::Node || lists(SHAPES, value),
        "style" => value.split(',').all(|word| is_style(word.trim())),
        "weight" | "len" if owner == Owner::Edge => parse_number(value).is_some_and(|number| number >= 0.0),
        _ => {
            !(is_outdated(name)
                || lists(OF_ALL, name)
                || lists(own_names, name)
                || name.starts_with(DotSource::DATA_PREFIX))
        }
    };
    is_sound.then(|| plain(name, value))
}
