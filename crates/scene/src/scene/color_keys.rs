//! What a file's own colours stand for: the attribute whose values go with them, if there is one.

use rustc_hash::FxHashMap;

use super::theme::Theme;
use graphmaps_graph::Graph;
use graphmaps_graph::graph::{Attributes, Column, Rgb};
use graphmaps_map::figure::DotAttributes;

/// More colours than these are a scale or mere decoration. Of fewer, the commonest are listed.
const MOST_COLORS: usize = 40;
const LISTED: usize = 10;
/// Colours that differ by less in every channel are shades on a scale, which no list could tell apart.
const LEAST_DIFFERENCE: u8 = 12;
/// A colour may stand for so many values, on average.
const VALUES_PER_COLOR: usize = 2;
/// This share of the coloured rows must have the colour that is usual for their value.
const LEAST_AGREEMENT: f64 = 0.95;
/// Attributes that only say how to draw. So do those whose names end in `color`.
const OF_DRAWING: &str = "colour fill r g b style shape size width height penwidth fontsize fontname arrowhead \
    arrowtail arrowsize constraint minlen headport tailport lhead ltail key id";

#[derive(Clone, Debug, PartialEq)]
pub struct ColorKey {
    pub attribute: String,
    pub is_of_edges: bool,
    /// Each colour with its values and the number of its rows, the commonest first.
    pub entries: Vec<(Rgb, String, usize)>,
}

pub fn of_nodes(graph: &Graph, theme: Theme) -> Option<ColorKey> {
    let colors: Vec<_> = graph.styles.iter().map(|style| style.color.map(|color| theme.legible(color))).collect();
    key(&colors, &graph.node_attributes, false)
}

pub fn of_edges(graph: &Graph, theme: Theme) -> Option<ColorKey> {
    let column = graph.edge_attributes.column("color")?;
    let mut colors = vec![None; graph.edge_count()];
    let mut parsed = FxHashMap::default();
    for &(edge, value) in &column.cells {
        let parse = || {
            DotAttributes::of_edge(graph, edge)
                .color("color")
                .map(|color| theme.stroke(Some(color), theme.background()))
        };
        colors[edge as usize] = *parsed.entry(value).or_insert_with(parse);
    }
    key(&colors, &graph.edge_attributes, true)
}

/// Of the attributes that explain `colors`, the one with the fewest values.
fn key(colors: &[Option<Rgb>], attributes: &Attributes, is_of_edges: bool) -> Option<ColorKey> {
    let mut counts: FxHashMap<Rgb, usize> = FxHashMap::default();
    for &color in colors.iter().flatten() {
        *counts.entry(color).or_default() += 1;
    }
    if counts.len() > MOST_COLORS || counts.len() + usize::from(colors.contains(&None)) < 2 {
        return None;
    }
    let tells = |name: &str| {
        !name.ends_with("color")
            && !name.ends_with("draw_")
            && !OF_DRAWING.split_whitespace().any(|known| known == name)
    };
    let columns = attributes.columns.iter().filter(|(name, _)| tells(&name.to_lowercase()));
    let explaining =
        columns.filter_map(|(name, column)| Some((name, column, usual_colors(colors, column, counts.len())?)));
    let (name, column, usual) = explaining.min_by_key(|(.., usual)| usual.len())?;
    let entry = |(color, count): (Rgb, usize)| {
        let values: Vec<&str> =
            usual.iter().filter(|found| found.1 == color).map(|found| column.values.get(found.0)).collect();
        (!values.is_empty()).then(|| (color, values.join(", "), count))
    };
    let mut entries: Vec<_> = counts.into_iter().filter_map(entry).collect();
    entries.sort_by(|a, b| b.2.cmp(&a.2).then_with(|| a.1.cmp(&b.1)));
    entries.truncate(LISTED);
    let look_alike = |a: Rgb, b: Rgb| a.0.iter().zip(b.0).all(|(a, b)| a.abs_diff(b) < LEAST_DIFFERENCE);
    let is_shaded =
        (0..entries.len()).any(|turn| entries[..turn].iter().any(|other| look_alike(other.0, entries[turn].0)));
    (!is_shaded).then(|| ColorKey { attribute: name.clone(), is_of_edges, entries })
}

/// The values of `column` that have a usual colour, each with that. Nothing unless they explain the colours.
fn usual_colors(colors: &[Option<Rgb>], column: &Column, color_count: usize) -> Option<Vec<(u32, Rgb)>> {
    // Where each row has a value of its own, any colours would agree with them.
    if column.values.len() > VALUES_PER_COLOR * (color_count + 1) || column.values.len() == column.cells.len() {
        return None;
    }
    let mut tallies = vec![FxHashMap::<Option<Rgb>, usize>::default(); column.values.len()];
    for &(row, value) in &column.cells {
        *tallies[value as usize].entry(colors[row as usize]).or_default() += 1;
    }
    let mut usual = Vec::new();
    let mut agreeing = 0;
    for (tally, value) in tallies.into_iter().zip(0..) {
        let all: usize = tally.values().sum();
        if let Some((Some(color), count)) =
            tally.into_iter().find(|&(_, count)| count as f64 >= LEAST_AGREEMENT * all as f64)
        {
            usual.push((value, color));
            agreeing += count;
        }
    }
    (agreeing as f64 >= LEAST_AGREEMENT * colors.iter().flatten().count() as f64 && !usual.is_empty()).then_some(usual)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Graph {
        Graph::read_from(text.as_bytes(), "g.dot", &Default::default(), &Default::default()).unwrap()
    }

    fn told(key: Option<ColorKey>) -> Option<String> {
        let key = key?;
        let entries: Vec<_> =
            key.entries.iter().map(|(color, values, count)| format!("{color} {values} {count}")).collect();
        Some(format!("{}: {}", key.attribute, entries.join("; ")))
    }

    #[test]
    fn the_attribute_that_goes_with_the_colours_explains_them() {
        let graph = read(
            "digraph { node [color=red, kind=app, shape=box]; a [os=x]; b [os=y]; node [color=blue, kind=lib, shape=oval];
             c [os=x]; d [os=y]; e [os=y]; a -> {c d} [color=red, label=calls]; b -> {c d e} [label=reads] }",
        );
        assert_eq!(told(of_nodes(&graph, Theme::Light)).as_deref(), Some("kind: #0000ff lib 3; #ff0000 app 2"));
        assert_eq!(told(of_edges(&graph, Theme::Light)).as_deref(), Some("label: #ff0000 calls 2"));
    }

    #[test]
    fn colours_that_no_attribute_goes_with_get_no_key() {
        let graph = read("graph { a [color=red, os=x, n=1]; b [color=red, os=y, n=2]; c [color=blue, os=x, n=3] }");
        assert_eq!(of_nodes(&graph, Theme::Light), None);
        let shades =
            read(r##"graph { a -- b -- c [color="#b2b0a9", label=1]; c -- d -- e [color="#b2b1ad", label=2] }"##);
        assert_eq!(of_edges(&shades, Theme::Light), None);
    }
}
