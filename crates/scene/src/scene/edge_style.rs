//! The colours and widths that a style gives to edges, and to the rails that several of them share.

use super::look::Look;
use super::schemes::{ClassColors, class_named};
use graphmaps_graph::graph::Rgb;
use graphmaps_map::map::styled::{EdgeMix, Styled};

/// In pixels. The colour of a thinner strand could not be told.
const LEAST_STRAND_WIDTH: f64 = 1.3;

pub struct EdgeStyle<'a> {
    styled: &'a Styled,
    colors: Option<ClassColors>,
    spotlit: Option<u8>,
}

/// A rail of several colours is drawn as *strands* side by side.
#[derive(Clone, Copy)]
pub struct Strand {
    /// In pixels, from the middle of the rail to its own.
    pub offset: f64,
    pub width: f64,
    pub color: Rgb,
    pub is_spotlit: bool,
}

impl<'a> EdgeStyle<'a> {
    /// Nothing if the style leaves edges as they are.
    pub fn of(styled: &'a Styled, look: &Look) -> Option<Self> {
        let theme = look.palette.theme;
        let classes = styled.edge_colors.as_ref();
        let spotlit = classes.and_then(|classes| class_named(classes, look.spotlight.as_deref()));
        let colors =
            classes.map(|classes| ClassColors::new(classes, theme).with_spotlight(spotlit, theme.plain_land()));
        styled.changes_edges().then_some(Self { styled, colors, spotlit })
    }

    pub fn color_of(&self, edge: u32) -> Option<Rgb> {
        Some(self.colors.as_ref()?.of(self.styled.edge_colors.as_ref()?.of_row[edge as usize]))
    }

    pub fn width_of(&self, edge: u32) -> Option<f64> {
        self.styled.edge_widths.as_ref().map(|widths| widths.width(widths.shares[edge as usize]))
    }

    /// Those of a rail with this `mix` of edges, which without the style has that `width` and `color`.
    pub fn strands(&self, mix: &EdgeMix, width: f64, color: Rgb) -> Vec<Strand> {
        let own_width = self.styled.edge_widths.as_ref().map(|widths| widths.width(mix.widest));
        let Some((classes, colors)) = self.styled.edge_colors.as_ref().zip(self.colors.as_ref()) else {
            return vec![Strand { offset: 0.0, width: own_width.unwrap_or(width), color, is_spotlit: false }];
        };
        let parts = mix.strands(classes, self.spotlit);
        let width = own_width.unwrap_or(width.max(LEAST_STRAND_WIDTH * parts.len() as f64));
        let mut side = -width / 2.0;
        let strand = |(class, share): (u8, f64)| {
            let width = width * share;
            side += width;
            Strand {
                offset: side - width / 2.0,
                width,
                color: colors.of(class),
                is_spotlit: Some(class) == self.spotlit,
            }
        };
        parts.into_iter().map(strand).collect()
    }
}
