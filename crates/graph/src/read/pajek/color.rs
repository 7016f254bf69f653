//! Pajek's colours: names, shades of grey, and RGB or CMYK values.

use crate::graph::Rgb;

/// Those of dvips and a few pale ones, in percent of cyan, magenta, yellow and black. Any other name is taken as CSS
/// has it, which is right for black, white and the pure hues.
const NAMED: [(&str, [u8; 4]); 71] = [
    ("apricot", [0, 32, 52, 0]),
    ("aquamarine", [82, 0, 30, 0]),
    ("bittersweet", [0, 75, 100, 24]),
    ("bluegreen", [85, 0, 33, 0]),
    ("blueviolet", [86, 91, 0, 4]),
    ("brickred", [0, 89, 94, 28]),
    ("brown", [0, 81, 100, 60]),
    ("burntorange", [0, 51, 100, 0]),
    ("cadetblue", [62, 57, 23, 0]),
    ("canary", [0, 0, 50, 0]),
    ("carnationpink", [0, 63, 0, 0]),
    ("cerulean", [94, 11, 0, 0]),
    ("cornflowerblue", [65, 13, 0, 0]),
    ("dandelion", [0, 29, 84, 0]),
    ("darkorchid", [40, 80, 20, 0]),
    ("emerald", [100, 0, 50, 0]),
    ("forestgreen", [91, 0, 88, 12]),
    ("fuchsia", [47, 91, 0, 8]),
    ("goldenrod", [0, 10, 84, 0]),
    ("gray", [0, 0, 0, 50]),
    ("green", [100, 0, 100, 0]),
    ("greenyellow", [15, 0, 69, 0]),
    ("junglegreen", [99, 0, 52, 0]),
    ("lavender", [0, 48, 0, 0]),
    ("lfadedgreen", [10, 0, 20, 0]),
    ("lightcyan", [20, 0, 0, 0]),
    ("lightgreen", [20, 0, 30, 0]),
    ("lightmagenta", [0, 20, 0, 0]),
    ("lightorange", [0, 20, 30, 0]),
    ("lightpurple", [20, 20, 0, 0]),
    ("lightyellow", [0, 0, 40, 0]),
    ("limegreen", [50, 0, 100, 0]),
    ("lskyblue", [15, 5, 0, 0]),
    ("mahogany", [0, 85, 87, 35]),
    ("maroon", [0, 87, 68, 32]),
    ("melon", [0, 46, 50, 0]),
    ("midnightblue", [98, 13, 0, 43]),
    ("mulberry", [34, 90, 0, 2]),
    ("navyblue", [94, 54, 0, 0]),
    ("olivegreen", [64, 0, 95, 40]),
    ("orange", [0, 61, 87, 0]),
    ("orangered", [0, 100, 50, 0]),
    ("orchid", [32, 64, 0, 0]),
    ("peach", [0, 50, 70, 0]),
    ("periwinkle", [57, 55, 0, 0]),
    ("pinegreen", [92, 0, 59, 25]),
    ("pink", [0, 15, 5, 0]),
    ("plum", [50, 100, 0, 0]),
    ("processblue", [96, 0, 0, 0]),
    ("purple", [45, 86, 0, 0]),
    ("rawsienna", [0, 72, 100, 45]),
    ("redorange", [0, 77, 87, 0]),
    ("redviolet", [7, 90, 0, 34]),
    ("rhodamine", [0, 82, 0, 0]),
    ("royalblue", [100, 50, 0, 0]),
    ("royalpurple", [75, 90, 0, 0]),
    ("rubinered", [0, 100, 13, 0]),
    ("salmon", [0, 53, 38, 0]),
    ("seagreen", [69, 0, 50, 0]),
    ("sepia", [0, 83, 100, 70]),
    ("skyblue", [62, 0, 12, 0]),
    ("springgreen", [26, 0, 76, 0]),
    ("tan", [14, 42, 56, 0]),
    ("tealblue", [86, 0, 34, 2]),
    ("thistle", [12, 59, 0, 0]),
    ("turquoise", [85, 0, 20, 0]),
    ("violet", [79, 88, 0, 0]),
    ("violetred", [0, 81, 0, 0]),
    ("wildstrawberry", [0, 96, 39, 0]),
    ("yellowgreen", [44, 0, 74, 0]),
    ("yelloworange", [0, 42, 100, 0]),
];

pub fn parse(text: &str) -> Option<Rgb> {
    let text = text.to_ascii_lowercase();
    // Pajek rounds a half down.
    let color = |shares: [f64; 3]| Rgb(shares.map(|share| (share * 255.0 + 0.499) as u8));
    let printed = |[cyan, magenta, yellow, black]: [f64; 4]| {
        color([cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black)))
    };
    if let Some(values) = text.strip_prefix("rgb") {
        return Some(Rgb(shares(values)?.map(|share| (share * 255.0).round() as u8)));
    }
    if let Some(values) = text.strip_prefix("cmyk") {
        return Some(printed(shares(values)?));
    }
    // The number is the share of black.
    if let Some(percent) = text.strip_prefix("gray").and_then(|number| number.parse::<u8>().ok()) {
        return Some(color([1.0 - f64::from(percent) / 100.0; 3]));
    }
    let named = NAMED.iter().find(|(name, _)| *name == text);
    named.map(|(_, inks)| printed(inks.map(|percent| f64::from(percent) / 100.0))).or_else(|| Rgb::from_css_name(&text))
}

/// Numbers from 0 to 1, written as in `(1,0,0.5)`, `(255,0,128)` or `FF0080`.
fn shares<const N: usize>(text: &str) -> Option<[f64; N]> {
    let (numbers, full): (Vec<f64>, f64) = match text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(list) => {
            let numbers: Vec<f64> = list.split(',').map(|number| number.trim().parse().ok()).collect::<Option<_>>()?;
            let full = if numbers.iter().any(|&number| number > 1.0) { 255.0 } else { 1.0 };
            (numbers, full)
        }
        None => {
            let byte = |at: usize| u8::from_str_radix(text.get(at..at + 2)?, 16).ok().map(f64::from);
            ((0..text.len()).step_by(2).map(byte).collect::<Option<_>>()?, 255.0)
        }
    };
    Some(<[f64; N]>::try_from(numbers).ok()?.map(|number| number / full))
}
