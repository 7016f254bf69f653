//! A file's colours in a theme. They were chosen for white paper, so the dark theme darkens pale fills and lightens
//! dark lines, and keeps their hues. In both themes, text is moved until it stands out from what is behind it.

use csscolorparser::Color;

use crate::scene::theme::Theme;
use graphmaps_graph::graph::Rgb;

/// Contrast ratios as WCAG defines them: of text, of a line that is meant to be strong, and of a pale one.
const TEXT_CONTRAST: f32 = 4.5;
const LINE_CONTRAST: f32 = 4.0;
const PALE_CONTRAST: f32 = 1.9;
/// A colour lighter than this is pale.
const PALE: f32 = 0.62;

impl Theme {
    /// What a node is filled with unless the file says.
    pub fn card(self) -> Rgb {
        Rgb::hex(if self == Self::Light { 0xffffff } else { 0x1f252e })
    }

    /// Outlines and edges that have no colour of their own.
    pub fn line(self) -> Rgb {
        Rgb::hex(if self == Self::Light { 0x434e5c } else { 0xa7b3c3 })
    }

    pub fn fill(self, color: Rgb) -> Rgb {
        let [hue, saturation, lightness, _] = hsl(color);
        if self == Self::Light || lightness <= PALE {
            return color;
        }
        let [red, green, blue, _] =
            Color::from_hsla(hue, saturation * 0.5, 0.14 + 0.6 * (1.0 - lightness), 1.0).to_rgba8();
        Rgb([red, green, blue])
    }

    /// A line on `ground`.
    pub fn stroke(self, color: Option<Rgb>, ground: Rgb) -> Rgb {
        match color {
            Some(color) if self == Self::Light => color,
            Some(color) if hsl(color)[2] > PALE && !color.is_vivid() => {
                standing_out(self.fill(color), ground, PALE_CONTRAST)
            }
            Some(color) if hsl(color)[2] > 0.15 => standing_out(color, ground, LINE_CONTRAST),
            _ => standing_out(self.line(), ground, LINE_CONTRAST),
        }
    }
}

/// Text on `ground`. Black on dark, or white on light, turns into its opposite.
pub fn text(color: Option<Rgb>, ground: Rgb) -> Rgb {
    let own = color.filter(|&color| color.is_vivid() || contrast(color, ground) > PALE_CONTRAST);
    let plain = if is_dark(ground) { Theme::Dark.text() } else { Theme::Light.text() };
    standing_out(own.unwrap_or(plain), ground, TEXT_CONTRAST)
}

fn hsl(Rgb([red, green, blue]): Rgb) -> [f32; 4] {
    Color::from_rgba8(red, green, blue, u8::MAX).to_hsla()
}

/// Whether white stands out from it more than black does.
fn is_dark(color: Rgb) -> bool {
    luminance(color) < 0.179
}

/// `color`, moved toward black or white until it has the `least` contrast with `ground`.
fn standing_out(color: Rgb, ground: Rgb, least: f32) -> Rgb {
    const STEPS: u8 = 10;
    let extreme = Rgb::hex(if is_dark(ground) { 0xffffff } else { 0 });
    let mut steps = (0..STEPS).map(|step| color.mix(extreme, f32::from(step) / f32::from(STEPS)));
    steps.find(|&moved| contrast(moved, ground) >= least).unwrap_or(extreme)
}

fn contrast(a: Rgb, b: Rgb) -> f32 {
    let [a, b] = [a, b].map(|color| luminance(color) + 0.05);
    a.max(b) / a.min(b)
}

fn luminance(Rgb([red, green, blue]): Rgb) -> f32 {
    let [red, green, blue, _] = Color::from_rgba8(red, green, blue, u8::MAX).to_linear_rgba();
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_is_legible_on_any_fill_in_both_themes() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut color = || Rgb([(); 3].map(|()| [0, 255, random.u8(..)][random.usize(..3)]));
        for theme in [Theme::Light, Theme::Dark].repeat(1000) {
            let ground = theme.fill(color());
            for wanted in [None, Some(color()), Some(ground)] {
                assert!(contrast(text(wanted, ground), ground) >= 4.5, "{wanted:?} on {ground}");
            }
        }
        assert!((contrast(Rgb::hex(0x767676), Rgb::hex(0xffffff)) - 4.54).abs() < 0.01);
    }

    #[test]
    fn colours_that_can_be_read_stay_as_the_file_has_them() {
        let [navy, cream] = [0x000080, 0xfffdd0].map(Rgb::hex);
        assert_eq!((Theme::Light.fill(cream), text(Some(navy), cream)), (cream, navy));
        assert!(is_dark(Theme::Dark.fill(cream)));
    }
}
