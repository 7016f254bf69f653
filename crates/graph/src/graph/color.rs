/// An opaque sRGB colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paint {
    pub color: Rgb,
    pub opacity: f32,
}

impl Rgb {
    pub const fn hex(value: u32) -> Self {
        Self([(value >> 16) as u8, (value >> 8) as u8, value as u8])
    }

    /// Any CSS colour but a wholly transparent one.
    pub fn from_css(text: &str) -> Option<Self> {
        let [red, green, blue, alpha] = csscolorparser::parse(text.trim()).ok()?.to_rgba8();
        (alpha > 0).then_some(Self([red, green, blue]))
    }

    /// As [`Rgb::from_css`], but bare digits are a category or a word such as "fade", and no colour.
    pub fn from_css_name(text: &str) -> Option<Self> {
        Self::from_css(text).filter(|_| !text.trim().bytes().all(|byte| byte.is_ascii_hexdigit()))
    }

    pub fn with_opacity(self, opacity: f32) -> Paint {
        Paint { color: self, opacity }
    }

    /// Whether it is clearly not black, white or grey.
    pub fn is_vivid(self) -> bool {
        let [red, green, blue] = self.0;
        red.max(green).max(blue) - red.min(green).min(blue) > 28
    }

    /// A share `t` of the way to `other`.
    pub fn mix(self, other: Self, t: f32) -> Self {
        Self([0, 1, 2].map(|i| (f32::from(self.0[i]) * (1.0 - t) + f32::from(other.0[i]) * t).round() as u8))
    }
}

impl std::fmt::Display for Rgb {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}
