//! Pajek's colours: names, shades of grey, and RGB or CMYK values.

use crate::graph::Rgb;

/// The names that CSS lacks. The others are taken as CSS has them, which is near enough.
const NAMED: [(&str, u32); 36] = [
    ("dandelion", 0xffb529),
    ("apricot", 0xffad7a),
    ("peach", 0xff804d),
    ("melon", 0xff8a80),
    ("yelloworange", 0xff9400),
    ("burntorange", 0xff7d00),
    ("bittersweet", 0xc23000),
    ("redorange", 0xff3b21),
    ("mahogany", 0xa61916),
    ("brickred", 0xb8140b),
    ("rubinered", 0xff00de),
    ("wildstrawberry", 0xff0a9c),
    ("carnationpink", 0xff5eff),
    ("violetred", 0xff30ff),
    ("rhodamine", 0xff2eff),
    ("mulberry", 0xa519fa),
    ("redviolet", 0x9d11a8),
    ("royalpurple", 0x4019ff),
    ("periwinkle", 0x6e73ff),
    ("navyblue", 0x0f75ff),
    ("cerulean", 0x0fe3ff),
    ("processblue", 0x0affff),
    ("tealblue", 0x23faa5),
    ("bluegreen", 0x26ffab),
    ("emerald", 0x00ff80),
    ("junglegreen", 0x03ff7a),
    ("pinegreen", 0x0fbf4e),
    ("olivegreen", 0x379908),
    ("rawsienna", 0x8c2700),
    ("sepia", 0x4d0d00),
    ("canary", 0xffff80),
    ("lfadedgreen", 0xe6ffcc),
    ("lskyblue", 0xd9f2ff),
    ("lightmagenta", 0xff99ff),
    ("lightpurple", 0xccccff),
    ("lightorange", 0xffccb2),
];

pub fn parse(text: &str) -> Option<Rgb> {
    let text = text.to_ascii_lowercase();
    let color = |shares: [f64; 3]| Rgb(shares.map(|share| (share * 255.0).round() as u8));
    if let Some(values) = text.strip_prefix("rgb") {
        return Some(color(shares(values)?));
    }
    if let Some(values) = text.strip_prefix("cmyk") {
        let [cyan, magenta, yellow, black] = shares(values)?;
        return Some(color([cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black))));
    }
    // The number is the share of black.
    if let Some(percent) = text.strip_prefix("gray").and_then(|number| number.parse::<u8>().ok()) {
        return Some(color([1.0 - f64::from(percent) / 100.0; 3]));
    }
    NAMED.iter().find(|(name, _)| *name == text).map(|&(_, hex)| Rgb::hex(hex)).or_else(|| Rgb::from_css_name(&text))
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
