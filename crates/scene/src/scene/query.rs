//! How well a name matches what was typed. The page's `query.js` grades in the same way.
//!
//! A *word* is a run of letters and digits. All else is punctuation, which only counts toward an exact match.

use smallvec::SmallVec;

use super::fold::folded;
use graphmaps_graph::graph::word_spans;

/// The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    /// Only one who has the name as it is written can tell this from the next.
    Exact,
    /// But for case and accents.
    Whole,
    /// But for punctuation and the order of the words.
    SameWords,
    Start,
    StartOfAWord,
    /// Each word of the query starts a word of the name, in any order.
    AllWords,
    InsideAWord,
}

pub struct Query {
    folded: String,
    /// Without punctuation and spaces.
    letters: String,
    /// Split at spaces, where "U.S." is one term, and at all punctuation. Each has its longest term first.
    readings: Vec<Vec<String>>,
}

pub fn letters_of(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|letter| letter.is_alphanumeric())
}

impl Query {
    pub fn new(text: &str) -> Self {
        let folded = folded(text);
        let terms = |is_gap: fn(char) -> bool| {
            let mut terms: Vec<String> = folded.split(is_gap).map(|term| letters_of(term).collect()).collect();
            terms.retain(|term| !term.is_empty());
            terms.sort_by_key(|term| std::cmp::Reverse(term.chars().count()));
            terms
        };
        let mut readings = vec![terms(|gap| gap == ' '), terms(|gap| !gap.is_alphanumeric())];
        readings.retain(|terms| terms.len() > 1);
        readings.dedup();
        Self { letters: letters_of(&folded).collect(), folded, readings }
    }

    pub fn folded(&self) -> &str {
        &self.folded
    }

    /// The letters of every name that matches contain this. It is empty for a query of punctuation alone.
    pub fn longest_word(&self) -> &str {
        self.readings.last().map_or(&self.letters, |terms| &terms[0])
    }

    /// `name` is folded.
    pub fn grade(&self, name: &str) -> Option<Grade> {
        if name == self.folded {
            return Some(Grade::Whole);
        }
        let words: SmallVec<[&str; 12]> = word_spans(name).into_iter().map(|span| &name[span]).collect();
        let has_letters = !self.letters.is_empty();
        let phrase = (0..words.len()).find(|&first| has_letters && words_spelling(&self.letters, &words[first..]) > 0);
        let has_all_words = || self.readings.iter().any(|terms| each_starts_a_word(terms, &words));
        let is_as_long = words.iter().map(|word| word.len()).sum::<usize>() == self.letters.len();
        match phrase {
            _ if is_as_long && (phrase.is_some() || has_all_words()) => Some(Grade::SameWords),
            Some(0) => Some(Grade::Start),
            Some(_) => Some(Grade::StartOfAWord),
            None if has_all_words() => Some(Grade::AllWords),
            None => name.contains(&self.folded).then_some(Grade::InsideAWord),
        }
    }
}

/// How many of the first `words` it takes to spell `term`, or 0 if they do not.
fn words_spelling(mut term: &str, words: &[&str]) -> usize {
    for (word, count) in words.iter().zip(1..) {
        if word.starts_with(term) {
            return count;
        }
        let Some(rest) = term.strip_prefix(word) else { break };
        term = rest;
    }
    0
}

/// No word serves two terms.
fn each_starts_a_word(terms: &[String], words: &[&str]) -> bool {
    /// Stands for a word that is taken. No term has a space.
    const TAKEN: &str = " ";
    let mut free: SmallVec<[&str; 12]> = words.into();
    terms.iter().all(|term| {
        let mut spans = (0..free.len()).map(|first| first..first + words_spelling(term, &free[first..]));
        spans.find(|span| !span.is_empty()).map(|span| free[span].fill(TAKEN)).is_some()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The page's tests read the same table.
    #[test]
    fn names_get_their_grades() {
        for line in include_str!("../../page/tests/grades.tsv").lines().skip(1) {
            let [text, name, expected] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
            let query = Query::new(text);
            let grade = query.grade(&folded(name));
            assert_eq!(grade.map_or("None".into(), |grade| format!("{grade:?}")), expected, "{line}");
            let letters: String = letters_of(&folded(name)).collect();
            assert!(grade.is_none() || letters.contains(query.longest_word()), "{line}");
        }
    }
}
