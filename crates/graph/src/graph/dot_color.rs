//! Graphviz's colours: hex, HSV, X11 and SVG names, and Brewer schemes.

use super::{Rgb, x11};

/// The first colour of a colour list. `scheme` is the node's `colorscheme`.
pub fn parse(list: &str, scheme: &str) -> Option<Rgb> {
    let text = list.split([':', ';']).next()?.trim().to_ascii_lowercase();
    if text.starts_with('#') {
        return Rgb::from_css(&text.replace(' ', ""));
    }
    let numbers: Option<Vec<f32>> = text.split([',', ' ']).filter(|n| !n.is_empty()).map(|n| n.parse().ok()).collect();
    if let Some([hue, saturation, value, ..]) = numbers.as_deref() {
        let [red, green, blue, _] = csscolorparser::Color::from_hsva(hue * 360.0, *saturation, *value, 1.0).to_array();
        // Graphviz rounds down.
        return Some(Rgb([red, green, blue].map(|channel| (channel * 255.0 + 1e-3) as u8)));
    }
    let (scheme, name) = match text.strip_prefix('/').and_then(|path| path.split_once('/')) {
        Some((own, name)) if !own.is_empty() => (own.to_owned(), name),
        Some((_, name)) => (scheme.to_ascii_lowercase(), name),
        None => (scheme.to_ascii_lowercase(), text.trim_start_matches('/')),
    };
    match name.parse() {
        Ok(index) => brewer(&scheme, index),
        Err(_) if scheme == "svg" => Rgb::from_css_name(name),
        Err(_) => x11::color(&name.replace(' ', "")),
    }
}

/// Of one colour, from 0 to 1.
pub fn opacity(color: &str) -> f32 {
    let name = color.rsplit('/').next().unwrap_or(color).trim();
    if ["transparent", "none", "invis"].iter().any(|word| name.eq_ignore_ascii_case(word)) {
        return 0.0;
    }
    let of_hex = || Some(f32::from(u8::from_str_radix(name.strip_prefix('#')?.get(6..)?, 16).ok()?) / 255.0);
    let of_hsv = || name.split([',', ' ']).filter(|number| !number.is_empty()).nth(3)?.parse().ok();
    of_hex().or_else(of_hsv).filter(|opacity| (0.0..=1.0).contains(opacity)).unwrap_or(1.0)
}

/// Colour `index`, from 1, of a scheme such as `blues9` or `set312`.
fn brewer(scheme: &str, index: usize) -> Option<Rgb> {
    const PALETTES: &str = "Accent Blues BrBG BuGn BuPu Dark2 GnBu Greens Greys OrRd Oranges PRGn Paired Pastel1 \
        Pastel2 PiYG PuBu PuBuGn PuOr PuRd Purples RdBu RdGy RdPu RdYlBu RdYlGn Reds Set1 Set2 Set3 Spectral YlGn \
        YlGnBu YlOrBr YlOrRd";
    PALETTES.split_whitespace().find_map(|palette| {
        let size = scheme.strip_prefix(&palette.to_ascii_lowercase())?.parse().ok()?;
        let ramp = colorbrewer::get_color_ramp(palette.parse().ok()?, size)?;
        ramp.get(index.checked_sub(1)?).map(|color| Rgb([color.r, color.g, color.b]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notation_gives_the_colour_that_graphviz_draws() {
        for (text, scheme, value) in [
            ("#FF000080", "", 0xff0000),
            ("0.5, 1 1", "", 0x00ffff),
            ("green", "", 0x00ff00),
            ("green", "svg", 0x008000),
            ("SteelBlue1:red", "", 0x63b8ff),
            ("red3;0.3:blue", "", 0xcd0000),
            ("tan1", "", 0xffa54f),
            ("turquoise1", "", 0x00f5ff),
            ("webgreen", "", 0x008000),
            ("x11gray", "", 0xbebebe),
            ("gray20", "", 0x333333),
            ("2", "set312", 0xffffb3),
            ("/blues9/9", "reds3", 0x08306b),
        ] {
            assert_eq!(parse(text, scheme), Some(Rgb::hex(value)), "{text}");
        }
        for unknown in ["transparent", "fade", "red0", "0", ""] {
            assert_eq!(parse(unknown, "blues9"), None, "{unknown}");
        }
    }
}
