//! Graphviz's colours: hex, HSV, X11 and SVG names, and Brewer schemes.

use super::Rgb;

/// The first colour of a colour list. `scheme` is the node's `colorscheme`.
pub fn parse(list: &str, scheme: &str) -> Option<Rgb> {
    let text = list.split([':', ';']).next()?.trim().to_ascii_lowercase();
    if text.starts_with('#') {
        return Rgb::from_css(&text.replace(' ', ""));
    }
    let numbers: Option<Vec<f32>> = text.split([',', ' ']).filter(|n| !n.is_empty()).map(|n| n.parse().ok()).collect();
    if let Some([hue, saturation, value, ..]) = numbers.as_deref() {
        let [red, green, blue, _] = csscolorparser::Color::from_hsva(hue * 360.0, *saturation, *value, 1.0).to_rgba8();
        return Some(Rgb([red, green, blue]));
    }
    let (scheme, name) = match text.strip_prefix('/').and_then(|path| path.split_once('/')) {
        Some((own, name)) if !own.is_empty() => (own.to_owned(), name),
        Some((_, name)) => (scheme.to_ascii_lowercase(), name),
        None => (scheme.to_ascii_lowercase(), text.trim_start_matches('/')),
    };
    match name.parse() {
        Ok(index) => brewer(&scheme, index),
        Err(_) if scheme == "svg" => Rgb::from_css_name(name),
        Err(_) => x11(&name.replace(' ', "")),
    }
}

/// X11's names are those of CSS but for a few, plus numbered shades.
fn x11(name: &str) -> Option<Rgb> {
    let base_name = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let base = match base_name {
        "gray" | "grey" => Rgb::hex(0xc0c0c0),
        "green" => Rgb::hex(0x00ff00),
        "maroon" => Rgb::hex(0xb03060),
        "purple" => Rgb::hex(0xa020f0),
        "lightgoldenrod" => Rgb::hex(0xeedd82),
        "lightslateblue" => Rgb::hex(0x8470ff),
        "navyblue" => Rgb::hex(0x000080),
        "violetred" => Rgb::hex(0xd02090),
        _ => Rgb::from_css_name(base_name)?,
    };
    match (base_name, name[base_name.len()..].parse::<u8>()) {
        (_, Err(_)) => Some(base),
        ("gray" | "grey", Ok(percent)) => Some(Rgb([(f32::from(percent) * 2.55).round() as u8; 3])),
        (_, Ok(shade)) => {
            // Shade 1 is the hue at full brightness, and the others dim it.
            let brightness = [255.0, 238.0, 205.0, 139.0].get(usize::from(shade).checked_sub(1)?)?;
            let brightest = f32::from(base.0.into_iter().max()?.max(1));
            Some(Rgb(base.0.map(|channel| (f32::from(channel) / brightest * brightness).round() as u8)))
        }
    }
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
