use graphmaps_graph::change::Change;
use graphmaps_graph::graph::Rgb;

/// The colours of a map.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Theme {
    #[default]
    Light,
    Dark,
}

impl Theme {
    fn pick(self, light: u32, dark: u32) -> Rgb {
        Rgb::hex(if self == Self::Light { light } else { dark })
    }

    pub fn background(self) -> Rgb {
        self.pick(0xf9f8f5, 0x14181f)
    }

    /// The background of a map that has regions.
    pub fn sea(self) -> Rgb {
        self.pick(0xdbe9f2, 0x0d141d)
    }

    pub fn coast(self) -> Rgb {
        self.pick(0xa9c0d1, 0x3a4a5e)
    }

    /// Land without a tint.
    pub fn plain_land(self) -> Rgb {
        self.pick(0xf6f4ef, 0x232932)
    }

    /// Between tints, and on plain land.
    pub fn border(self, has_tints: bool) -> Rgb {
        if has_tints { self.pick(0xffffff, 0x11171f) } else { self.pick(0xddd6c8, 0x11171f) }
    }

    /// Dots, where the land has the colours.
    pub fn ink(self) -> Rgb {
        self.pick(0x2f3a48, 0xd5dde8)
    }

    pub fn text(self) -> Rgb {
        self.pick(0x1d232b, 0xe9edf2)
    }

    /// A rail's colour, from a lane at 0 to the busiest highway at 1.
    pub fn rail(self, importance: f64) -> Rgb {
        self.pick(0xcfd3d8, 0x333c49).mix(self.pick(0x5d6b7e, 0x9aa9bd), importance as f32)
    }

    pub fn trunk_road(self) -> Rgb {
        self.pick(0xfff0b3, 0x8f7c45)
    }

    pub fn trunk_road_casing(self) -> Rgb {
        self.pick(0xbfa060, 0x1a1f27)
    }

    /// For nodes that the colouring has nothing to say about.
    pub fn neutral(self) -> Rgb {
        self.pick(0x8b95a1, 0x7f8a98)
    }

    /// Edges that lead to the selection. These three stay apart with any kind of colour blindness.
    pub fn incoming(self) -> Rgb {
        self.pick(0x0b6fc2, 0x56b4f5)
    }

    pub fn outgoing(self) -> Rgb {
        self.pick(0xe0620d, 0xffa040)
    }

    /// Edges that are both, or have no direction.
    pub fn linked(self) -> Rgb {
        self.pick(0x55206e, 0xf0d9ff)
    }

    /// The edges of a hovered node, while something else is selected.
    pub fn hovered(self) -> Rgb {
        self.pick(0x1d232b, 0xffffff)
    }

    /// Search hits and marked nodes.
    pub fn mark(self) -> Rgb {
        self.pick(0xd81b60, 0xff5c93)
    }

    pub fn change(self, change: Change) -> Rgb {
        match change {
            Change::Added => self.pick(0x0a8550, 0x45d492),
            Change::Removed => self.pick(0xcf2a2a, 0xff6b6b),
            Change::Changed => self.pick(0xb06f00, 0xf2c14e),
        }
    }

    /// The colour of category `index`. The first seven are the hues of Okabe and Ito, and the rest
    /// differ from them in lightness, so all stay apart for colour-blind users.
    pub fn category(self, index: usize) -> Option<Rgb> {
        const LIGHT: [u32; 12] = [
            0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xb8ae1c, 0x43308f, 0x882255, 0x6fcbb4,
            0x6b4a12, 0x155c40,
        ];
        const DARK: [u32; 12] = [
            0x3d92d6, 0xe69f00, 0x14b586, 0xd98ab6, 0x8fd3fa, 0xe8692a, 0xf0e442, 0x8a78e8, 0xb8467c, 0xa6ecd9,
            0xa67c3d, 0x4d8a5e,
        ];
        Some(self.pick(*LIGHT.get(index)?, DARK[index]))
    }

    /// A scale from 0 to 1 that runs in lightness as well as hue, with its strong end standing out most.
    pub fn scale(self, share: f64) -> Rgb {
        const LIGHT: [u32; 5] = [0xd9c84a, 0x5cb87a, 0x1f918d, 0x38588c, 0x440a5c];
        const DARK: [u32; 5] = [0x584a9c, 0x33709e, 0x21a08f, 0x74d055, 0xfde725];
        let at = share.clamp(0.0, 1.0) * 4.0;
        let low = (at as usize).min(3);
        self.pick(LIGHT[low], DARK[low]).mix(self.pick(LIGHT[low + 1], DARK[low + 1]), (at - low as f64) as f32)
    }

    /// A file's colour, moved just far enough from the background to be seen as a small dot.
    pub fn legible(self, color: Rgb) -> Rgb {
        let [red, green, blue] = color.0.map(f32::from);
        let lightness = (0.3 * red + 0.59 * green + 0.11 * blue) / 255.0;
        match self {
            Self::Light if lightness > 0.68 => {
                // Pastels are deepened, not greyed.
                let top = red.max(green).max(blue);
                let deep = [red, green, blue].map(|channel| (top - (top - channel) * 1.8).max(0.0));
                let scale = (0.68 * 255.0 / (0.3 * deep[0] + 0.59 * deep[1] + 0.11 * deep[2])).min(1.0);
                Rgb(deep.map(|channel| (channel * scale) as u8))
            }
            Self::Dark if lightness < 0.42 => color.mix(Rgb::hex(0xffffff), (0.42 - lightness) / (1.0 - lightness)),
            _ => color,
        }
    }
}
