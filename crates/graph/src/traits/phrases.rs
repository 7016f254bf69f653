//! How the titles of some nodes spell a word, and the phrase that most of them have it in.

use std::borrow::Cow;
use std::ops::Range;

use super::words::{self, TermKind};
use super::{Describer, Subset, Trait};
use crate::Graph;
use crate::graph::word_spans;

/// So many titles are compared.
const TITLES: usize = 16;
/// A longer phrase replaces a word if this share of the titles with the word have it.
const LEAST_SHARE: f64 = 0.7;
/// A word that starts this share of its titles, and ends none, is like a given name.
const LEAST_SHARE_AS_LEAD: f64 = 0.8;

pub struct Phrase {
    pub text: String,
    pub words: usize,
}

/// A title, and the place of a term in it.
struct Occurrence<'a> {
    title: Cow<'a, str>,
    place: Range<usize>,
}

impl Describer {
    /// The `word` within the longest phrase of up to `most_words` that most of its titles in `subset` share: `React
    /// Native` for `Native`. Nothing if it only leads up to other words, as a given name does.
    pub fn phrase(&self, graph: &Graph, subset: &Subset<'_>, word: &Trait, most_words: usize) -> Option<Phrase> {
        let kind = self.nodes.terms[word.features.start as usize].kind;
        let found = self.occurrences(graph, subset, word, TITLES);
        let longer: Vec<Vec<(&str, usize)>> = found.iter().map(|own| own.longer_forms(kind, most_words)).collect();
        let titles_with = |text: &str| {
            longer.iter().filter(|forms| forms.iter().any(|(other, _)| other.eq_ignore_ascii_case(text))).count()
        };
        // What most titles have is in one of the first few.
        let tried = longer.iter().take(4).flatten();
        let shared = tried.filter(|(text, _)| titles_with(text) as f64 >= LEAST_SHARE * found.len() as f64);
        match shared.max_by_key(|(text, _)| text.len()) {
            Some(&(text, words)) if !text.eq_ignore_ascii_case(&word.value) => {
                Some(Phrase { text: kind.written(text), words })
            }
            _ if is_only_a_lead(&found) => None,
            _ => Some(Phrase { text: word.value.clone(), words: 1 }),
        }
    }

    /// The most common spelling of `word` in so many `titles`.
    pub(super) fn spelling(&self, graph: &Graph, subset: &Subset<'_>, word: &Trait, titles: usize) -> String {
        let found = self.occurrences(graph, subset, word, titles);
        let spellings = || found.iter().map(|own| &own.title[own.place.clone()]);
        let usual = spellings().max_by_key(|&own| (spellings().filter(|&other| other == own).count(), own));
        self.nodes.terms[word.features.start as usize].kind.written(usual.unwrap_or_default())
    }

    fn occurrences<'a>(&self, graph: &'a Graph, subset: &Subset<'_>, word: &Trait, most: usize) -> Vec<Occurrence<'a>> {
        let wanted = self.nodes.terms[word.features.start as usize];
        let occurrence = |node: u32| {
            let title = words::readable(graph.title(node));
            let mut first = None;
            words::for_each_term(&title, |term, place| {
                if term == wanted {
                    first.get_or_insert(place);
                }
            });
            Some(Occurrence { title, place: first? })
        };
        self.holders(subset, word, most).into_iter().filter_map(occurrence).collect()
    }
}

impl Occurrence<'_> {
    /// The pieces of the title that hold the term, each with its number of words.
    fn longer_forms(&self, kind: TermKind, most_words: usize) -> Vec<(&str, usize)> {
        let title = &*self.title;
        let words = word_spans(title);
        let Some(own) = words.iter().position(|word| word.contains(&self.place.start)) else { return Vec::new() };
        match kind {
            TermKind::Extension => Vec::new(),
            TermKind::Start => {
                (self.place.end..=words[own].end).filter_map(|end| Some((title.get(..end)?, 1))).collect()
            }
            TermKind::Word => {
                let can_end = |&at: &usize| words.get(at).is_some_and(|word| words::is_telling(&title[word.clone()]));
                let firsts = (own.saturating_sub(most_words - 1)..=own).filter(can_end);
                let spans =
                    firsts.flat_map(|first| (own..first + most_words).filter(can_end).map(move |last| (first, last)));
                let forms = spans.map(|(first, last)| (&title[words[first].start..words[last].end], last - first + 1));
                // A phrase stays within one part of a path or of a signature.
                forms.filter(|(text, _)| !text.contains(['/', '\\', ':', '(', '<', '|', ','])).collect()
            }
        }
    }
}

fn is_only_a_lead(found: &[Occurrence<'_>]) -> bool {
    let leads = |own: &&Occurrence<'_>| {
        let is_capitalised =
            own.title.starts_with(char::is_uppercase) && own.title[own.place.clone()].contains(char::is_lowercase);
        own.place.start == 0
            && is_capitalised
            && own.title[own.place.end..].starts_with(' ')
            && words::is_prose(&own.title)
    };
    let ends = |own: &Occurrence<'_>| own.place.end == own.title.len();
    found.iter().filter(leads).count() as f64 >= LEAST_SHARE_AS_LEAD * found.len() as f64 && !found.iter().any(ends)
}
