//! The chunks of rails.

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::chunk::hundredths;
use super::columns::{Integers, Palette, Points};
use super::publisher::{Color, Publisher, color_of};
use crate::scene::edge_style::{EdgeStyle, Strand};
use crate::scene::rails::width_and_color;
use graphmaps_graph::geometry::Point;
use graphmaps_map::map::Rail;
use graphmaps_map::style::EdgeMixes;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Rails {
    /// For each end of each rail: 0 for the next of the `points`, or else how many of those ago it came.
    ends: Integers,
    points: Points,
    styles: Palette<Value>,
    /// For each end of each rail, the layer until which it has an arrowhead.
    arrows_until: Integers,
}

#[derive(PartialEq, Eq, Hash)]
struct Style {
    traffic: u32,
    /// From one side to the other, each with the bits of its width. Without a style of edges, there is one.
    strands: Vec<(u64, Color)>,
}

impl Rails {
    pub fn new(publisher: &Publisher<'_>, rails: &[Rail], mixes: &EdgeMixes) -> Self {
        let mut ends = Integers::default();
        let mut points = publisher.points();
        let mut places = FxHashMap::default();
        let mut last = Point::ZERO;
        for end in rails.iter().flat_map(|rail| [rail.segment.from, rail.segment.to]) {
            let count = places.len() as u32;
            let place = *places.entry(crate::scene::bends::key(end)).or_insert(count);
            ends.push(count - place);
            if place == count {
                points.push(end, last);
            }
            last = end;
        }
        let edge_styles = publisher.frames.each_ref().map(|frame| EdgeStyle::of(publisher.styled, frame.look));
        let styles = rails.iter().map(|rail| Style::of(rail, publisher, &edge_styles, mixes));
        Self {
            ends,
            points,
            styles: Palette::of(styles, |style| style.for_page(publisher)),
            arrows_until: rails.iter().flat_map(|rail| rail.arrow_until).collect(),
        }
    }
}

impl Style {
    fn of(rail: &Rail, publisher: &Publisher<'_>, styles: &[Option<EdgeStyle<'_>>; 2], mixes: &EdgeMixes) -> Self {
        let mix = mixes.get(&[rail.segment.from.bits(), rail.segment.to.bits()]);
        let [light, dark] = [0, 1].map(|theme| {
            let (width, color) = width_and_color(rail, &publisher.frames[theme]);
            match styles[theme].as_ref().zip(mix) {
                Some((style, mix)) => style.strands(mix, width, color),
                None => vec![Strand { offset: 0.0, width, color, is_spotlit: false }],
            }
        });
        let strand = |(light, dark): (&Strand, &Strand)| {
            (hundredths(light.width).to_bits(), color_of([light.color, dark.color]))
        };
        Self { traffic: rail.traffic, strands: light.iter().zip(&dark).map(strand).collect() }
    }

    fn for_page(&self, publisher: &Publisher<'_>) -> Value {
        let width = hundredths(self.strands.iter().map(|&(bits, _)| f64::from_bits(bits)).sum());
        let strands: Vec<Value> = self
            .strands
            .iter()
            .map(|&(bits, color)| json!({ "width": f64::from_bits(bits), "color": color }))
            .collect();
        // As in the window, the wider lie on top under a style, and else the busier.
        let turn = if publisher.styled.changes_edges() { width } else { self.traffic.into() };
        json!({ "traffic": self.traffic, "turn": turn, "width": width, "strands": strands })
    }
}
