//! The colours of regions. They are mixed in OKLCH, where equal lightness looks equal whatever the hue.

use super::theme::Theme;
use graphmaps_graph::graph::Rgb;
use graphmaps_map::map::Geography;
use graphmaps_map::map::geography::{HUES, SHADES};

/// In degrees: rose, apricot, straw, leaf, mint, periwinkle, lilac and orchid. The blues are left to the sea.
const HUE_ANGLES: [f32; HUES as usize] = [18.0, 62.0, 98.0, 132.0, 172.0, 278.0, 308.0, 345.0];
/// A part's shade moves its region's hue by up to so many degrees, and its lightness by up to so much.
const HUE_SWING: f32 = 15.0;
const LIGHTNESS_SWING: f32 = 0.024;
/// Shades add up from level to level, but no further than this many swings.
const MOST_SWINGS: f32 = 1.6;

/// A lightness and a chroma.
#[derive(Clone, Copy)]
pub struct Tone(f32, f32);

impl Tone {
    pub fn of_land(theme: Theme) -> Self {
        if theme == Theme::Light { Self(0.93, 0.043) } else { Self(0.325, 0.036) }
    }

    pub fn of_hints(theme: Theme) -> Self {
        if theme == Theme::Light { Self(0.62, 0.095) } else { Self(0.62, 0.08) }
    }

    pub fn of_names(theme: Theme) -> Self {
        if theme == Theme::Light { Self(0.45, 0.105) } else { Self(0.84, 0.1) }
    }

    /// Nothing for a region without a hue.
    pub fn color(self, geography: &Geography, region: u32) -> Option<Rgb> {
        let mut hue = None;
        let mut toward_hue = 0.0;
        let mut toward_light = 0.0;
        for region in geography.nesting.lineage(region) {
            let tint = geography.region(region).tint;
            if geography.has_own_hue(region) {
                hue = HUE_ANGLES.get(usize::from(tint));
                break;
            }
            let (sine, cosine) = (f32::from(tint) / f32::from(SHADES) * std::f32::consts::TAU + 0.5).sin_cos();
            (toward_hue, toward_light) = (toward_hue + cosine, toward_light + sine);
        }
        let swing = |swings: f32| swings.clamp(-MOST_SWINGS, MOST_SWINGS);
        let lightness = self.0 + LIGHTNESS_SWING * swing(toward_light);
        let angle = hue? + HUE_SWING * swing(toward_hue);
        let [red, green, blue, _] =
            csscolorparser::Color::from_oklcha(lightness, self.1, angle.to_radians(), 1.0).clamp().to_rgba8();
        Some(Rgb([red, green, blue]))
    }
}
