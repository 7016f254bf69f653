//! Cutting a text to a width, between its words wherever that leaves enough.

use super::label::{ELLIPSIS, Face};

/// Paths and qualified names differ at their ends, which get this share of the room.
const SHARE_FOR_THE_END: f64 = 0.6;
/// A word is cut after all if leaving it out would keep less than this share of what fits.
const LEAST_KEPT: f64 = 0.3;

impl Face {
    /// `text` in a box of at most `max_width` pixels. Prose says the most at its start, and other text loses its
    /// middle.
    pub fn cut(self, text: &str, max_width: f64) -> String {
        if text.contains(' ') || self.fits(text, max_width) {
            return self.cut_at_end(text, max_width);
        }
        let room = max_width - self.advance_of(ELLIPSIS);
        let last_words = |room: f64| whole_words_at_end(text, self.end_within(text, room).len());
        let Some(end) = last_words(SHARE_FOR_THE_END * room).or_else(|| last_words(room)) else {
            return self.cut_at_end(text, max_width);
        };
        match whole_words_at_start(text, self.start_within(text, room - self.advance_of(end)).len()) {
            Some(start) => [start, ELLIPSIS, end].concat(),
            None => self.cut_at_start(text, max_width),
        }
    }

    pub fn cut_at_end(self, text: &str, max_width: f64) -> String {
        if self.fits(text, max_width) {
            return text.to_owned();
        }
        [self.first_words_within(text, max_width - self.advance_of(ELLIPSIS)), ELLIPSIS].concat()
    }

    pub fn cut_at_start(self, text: &str, max_width: f64) -> String {
        if self.fits(text, max_width) {
            return text.to_owned();
        }
        let letters = self.end_within(text, max_width - self.advance_of(ELLIPSIS));
        [ELLIPSIS, whole_words_at_end(text, letters.len()).unwrap_or(letters)].concat()
    }

    /// As [`Face::start_within`], but it ends with a whole word if it can.
    pub fn first_words_within(self, text: &str, max_width: f64) -> &str {
        let letters = self.start_within(text, max_width);
        whole_words_at_start(text, letters.len()).unwrap_or(letters.trim_end())
    }
}

/// The words within the first so many `bytes` of `text`, if they are enough.
fn whole_words_at_start(text: &str, bytes: usize) -> Option<&str> {
    let ends = (0..=bytes).rev().take_while(|&end| end as f64 >= LEAST_KEPT * bytes as f64);
    let end = best_cut(text, ends.filter(|&end| text.get(..end).is_some_and(|kept| kept.ends_with(is_in_word))))?;
    Some(&text[..end])
}

fn whole_words_at_end(text: &str, bytes: usize) -> Option<&str> {
    let starts =
        (text.len() - bytes..text.len()).take_while(|&start| (text.len() - start) as f64 >= LEAST_KEPT * bytes as f64);
    let start =
        best_cut(text, starts.filter(|&start| text.get(start..).is_some_and(|kept| kept.starts_with(is_in_word))))?;
    Some(&text[start..])
}

/// The first of `places` that lies between words. A word in camel case is cut between its humps if it is long.
fn best_cut(text: &str, mut places: impl Iterator<Item = usize> + Clone) -> Option<usize> {
    /// So many letters are given up to keep a word whole.
    const MOST_GIVEN_UP: usize = 10;
    /// From here on, scripts such as Chinese put no spaces between their words.
    const WITHOUT_SPACES: char = '\u{2e80}';
    let around = |at: usize| text[..at].chars().next_back().zip(text[at..].chars().next());
    let parts_words =
        |&at: &usize| around(at).is_none_or(|(a, b)| !is_in_word(a) || !is_in_word(b) || a.max(b) >= WITHOUT_SPACES);
    let parts_humps = |&at: &usize| around(at).is_some_and(|(a, b)| !a.is_uppercase() && b.is_uppercase());
    places
        .clone()
        .take(MOST_GIVEN_UP)
        .find(parts_words)
        .or_else(|| places.find(|at| parts_words(at) || parts_humps(at)))
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '\'' | '’')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_falls_between_words_unless_one_fills_the_room() {
        let cut = |text| Face::Regular.cut(text, 120.0);
        assert_eq!(cut("Canada Border Services Agency"), "Canada Border…");
        assert_eq!(cut("src/very/deep/folder/of/modules/parser.rs"), "src/very…parser.rs");
        assert_eq!(cut("AbstractSingletonProxyFactoryBean"), "Abstract…Bean");
        assert_eq!(cut("A supercalifragilisticexpialidocious day"), "A supercalifragilisti…");
    }
}
