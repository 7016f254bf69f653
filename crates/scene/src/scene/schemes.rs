//! The colours of a style's classes. But for the theme's own, the palettes are those of d3, by way of `colorous`.

use super::legend::Legend;
use super::theme::Theme;
use graphmaps_graph::graph::Rgb;
use graphmaps_map::map::styled::{Classes, Meaning, NO_CLASS, Scheme, TOP_CLASS};

/// So many colours stand for a scale in a legend.
const RAMP_STEPS: u8 = 48;
/// Palettes that start at white do so this far in, or the least values would vanish on a light map.
const PALEST: f64 = 0.25;
/// What is left of the other colours while one category is in the spotlight.
const BESIDE_THE_SPOTLIGHT: f32 = 0.16;

/// The colour of a `share` from 0 to 1.
pub fn on_scale(scheme: Scheme, share: f64, theme: Theme) -> Rgb {
    let (gradient, share) = match scheme {
        Scheme::Viridis => (colorous::VIRIDIS, share),
        Scheme::Cividis => (colorous::CIVIDIS, share),
        Scheme::Magma => (colorous::MAGMA, share * (1.0 - PALEST / 2.0)),
        Scheme::Blues => (colorous::BLUES, PALEST + share * (1.0 - PALEST)),
        Scheme::Oranges => (colorous::ORANGES, PALEST + share * (1.0 - PALEST)),
        Scheme::BlueRed => (colorous::RED_BLUE, 1.0 - share),
        Scheme::PurpleOrange => (colorous::PURPLE_ORANGE, share),
        Scheme::BrownGreen => (colorous::BROWN_GREEN, share),
        Scheme::Auto | Scheme::Tableau | Scheme::Dark | Scheme::Paired | Scheme::Identity => return theme.scale(share),
    };
    within_sight(Rgb(gradient.eval_continuous(share).into_array()), theme)
}

/// Darkens a light theme's palettes a little throughout, and lightens a dark one's. Their order of lightness stays.
fn within_sight(color: Rgb, theme: Theme) -> Rgb {
    if theme == Theme::Light { color.mix(Rgb::hex(0), 0.12) } else { color.mix(Rgb::hex(0xffffff), 0.2) }
}

pub fn of_category(scheme: Scheme, index: usize, theme: Theme) -> Option<Rgb> {
    let colors: &[colorous::Color] = match scheme {
        Scheme::Tableau => &colorous::TABLEAU10,
        Scheme::Dark => &colorous::DARK2,
        Scheme::Paired => &colorous::PAIRED,
        _ => return theme.category(index),
    };
    colors.get(index).map(|color| theme.legible(Rgb(color.into_array())))
}

/// By class.
#[derive(Clone, Debug, PartialEq)]
pub struct ClassColors(Vec<Rgb>);

impl ClassColors {
    pub fn new(classes: &Classes, theme: Theme) -> Self {
        let color = |class: u8| match classes.meaning {
            _ if class == NO_CLASS => None,
            Meaning::Categories(..) => of_category(classes.scheme, class.into(), theme),
            Meaning::Scale { .. } => {
                let share = f64::from(class) / f64::from(TOP_CLASS);
                Some(on_scale(classes.scheme, if classes.is_reversed { 1.0 - share } else { share }, theme))
            }
        };
        Self((0..=u8::MAX).map(|class| color(class).unwrap_or(theme.neutral())).collect())
    }

    /// With all but the `spotlit` class faded toward the `ground`.
    pub fn with_spotlight(mut self, spotlit: Option<u8>, ground: Rgb) -> Self {
        for (color, _) in
            self.0.iter_mut().zip(0..=u8::MAX).filter(|&(_, class)| spotlit.is_some_and(|lit| lit != class))
        {
            *color = ground.mix(*color, BESIDE_THE_SPOTLIGHT);
        }
        self
    }

    pub fn of(&self, class: u8) -> Rgb {
        self.0[usize::from(class)]
    }

    /// The entry of each category has the place of its class, and that of the others comes last.
    pub fn legend(&self, classes: &Classes) -> Legend {
        match &classes.meaning {
            Meaning::Categories(categories, others) => {
                let named = categories.iter().zip(&self.0).map(|((name, count), &color)| (color, name.clone(), *count));
                let rest = (*others > 0).then(|| (self.of(NO_CLASS), "other or none".to_owned(), *others));
                Legend::Categories(named.chain(rest).collect())
            }
            Meaning::Scale { end_texts, is_logarithmic, lacks_values, .. } => {
                let class = |step: u8| (u32::from(step) * u32::from(TOP_CLASS) / u32::from(RAMP_STEPS - 1)) as u8;
                Legend::Ramp {
                    colors: (0..RAMP_STEPS).map(|step| self.of(class(step))).collect(),
                    end_texts: end_texts.clone(),
                    is_logarithmic: *is_logarithmic,
                    of_missing: lacks_values.then(|| self.of(NO_CLASS)),
                }
            }
        }
    }
}

/// The class of the category with this `name`.
pub fn class_named(classes: &Classes, name: Option<&str>) -> Option<u8> {
    let Meaning::Categories(categories, _) = &classes.meaning else { return None };
    categories.iter().position(|(own, _)| Some(own.as_str()) == name).map(|class| class as u8)
}
