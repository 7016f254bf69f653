//! Choosing what to leave out of titles that are too wide, so that each still tells its node from all others.
//!
//! First go the words that its region's name says, then those at its ends that many titles share, and then its folders.
//! What is still too wide is cut between words. Titles that then read the same are shown from where they differ.

use std::hash::BuildHasher;
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::sharing::{LEAST_SHARING, MOST_WORDS, Piece, Sharing};
use crate::map::label::{ELLIPSIS, Face};
use graphmaps_graph::graph::word_spans;

/// Prose reads badly without its start, so there a start or an end must be in this share of all titles.
const LEAST_SHARE_IN_PROSE: f64 = 0.1;
/// Titles that read the same are worded anew so many times, and then numbered.
const ROUNDS: usize = 5;
/// From the second round on, the start of a title keeps this share of the room.
const SHARE_FOR_THE_START: f64 = 0.3;
/// What comes before the difference, in its own word, may take this share of the room.
const SHARE_BEFORE_A_DIFFERENCE: f64 = 0.35;

/// A title, and what its text must fit.
pub struct Wording<'a> {
    pub title: &'a str,
    pub face: Face,
    /// In pixels.
    pub max_width: f64,
    /// The words of the names of its regions.
    pub region_words: &'a [&'a str],
}

/// A text for each of `wordings`, which are among `all_titles`. Different titles get different texts.
pub fn shorten(wordings: &[Wording<'_>], all_titles: usize) -> Vec<String> {
    let too_wide = wordings.par_iter().filter(|wording| !wording.fits(wording.title));
    let sharing = Sharing::count(too_wide.map(|wording| wording.title), all_titles);
    let mut texts: Vec<String> = wordings.par_iter().map(|wording| wording.without_shared(&sharing)).collect();
    let mut last_differences = vec![None; wordings.len()];
    for round in 0..ROUNDS {
        let told_apart = |group: &Vec<usize>| {
            let difference = first_difference(group.iter().map(|&index| wordings[index].title));
            let reworded = |&index: &usize| {
                let wording = &wordings[index];
                // The last round is for titles that the others have not told apart.
                let earlier = last_differences[index].filter(|_| round + 1 < ROUNDS);
                let with_both = earlier.and_then(|earlier| wording.showing_both([earlier, difference]));
                (index, difference, with_both.unwrap_or_else(|| wording.showing(difference, round > 0)))
            };
            group.iter().filter(|&&index| !wordings[index].fits(wordings[index].title)).map(reworded).collect()
        };
        let reworded: Vec<Vec<_>> = same_reading(wordings, &texts).par_iter().map(told_apart).collect();
        if reworded.is_empty() {
            return texts;
        }
        for (index, difference, text) in reworded.into_iter().flatten() {
            last_differences[index] = Some(difference);
            texts[index] = text;
        }
    }
    number_the_rest(wordings, &mut texts);
    texts
}

impl Wording<'_> {
    fn fits(&self, text: &str) -> bool {
        self.face.fits(text, self.max_width)
    }

    /// That `part` of the title, with an ellipsis for what is left out on either side.
    fn excerpt(&self, part: Range<usize>) -> String {
        let mark = |is_cut: bool| if is_cut { ELLIPSIS } else { "" };
        [mark(part.start > 0), &self.title[part.clone()], mark(part.end < self.title.len())].concat()
    }

    fn without_shared(&self, sharing: &Sharing) -> String {
        let title = self.title;
        if self.fits(title) {
            return title.to_owned();
        }
        let is_prose = self.title.contains(' ');
        let least_in_prose = (LEAST_SHARE_IN_PROSE * sharing.all_titles as f64) as usize;
        let least = LEAST_SHARING.max(if is_prose { least_in_prose } else { 0 });
        let words = word_spans(title);
        // The higher it is, the sooner a word goes. At zero it stays.
        let staleness = |word: &Range<usize>, piece: Piece<'_>| {
            let before = words.partition_point(|other| other.start < word.start);
            let further_out = if matches!(piece, Piece::Start(_)) { before } else { words.len() - 1 - before };
            match sharing.titles_with(piece) {
                _ if further_out >= MOST_WORDS => 0,
                _ if self.is_in_region_name(&title[word.clone()]) => usize::MAX,
                count if count >= least => count,
                _ => 0,
            }
        };
        if let Some(text) = self.without_region_name(&words) {
            return text;
        }
        let file_name = title.rfind(['/', '\\']).filter(|_| !is_prose).unwrap_or(0);
        let mut part = 0..title.len();
        let mut kept = &words[..];
        if !is_prose && let Some(last) = last_before_version(title, &words, sharing) {
            (part.end, kept) = (words[last].end, &words[..=last]);
        }
        while let [first, .., last] = kept
            && !self.fits(&self.excerpt(part.clone()))
        {
            let of_start = staleness(first, Piece::Start(&title[..first.end])).max(usize::from(first.end <= file_name));
            let is_all_of_the_name = file_name > 0 && kept[kept.len() - 2].end <= file_name;
            match if is_all_of_the_name { 0 } else { staleness(last, Piece::End(&title[last.start..])) } {
                0 if of_start == 0 => break,
                of_end if of_start >= of_end => (part.start, kept) = (kept[1].start, &kept[1..]),
                _ => (part.end, kept) = (kept[kept.len() - 2].end, &kept[..kept.len() - 1]),
            }
        }
        // A folder goes whole, or what is left of it would read as a part of the name.
        if part.start > 0 && part.start < file_name && !title[..part.start].ends_with(['/', '\\']) {
            part.start = kept
                .iter()
                .find(|word| title[..word.start].ends_with(['/', '\\']))
                .map_or(part.start, |word| word.start);
        }
        // A short end, such as an extension, may have gone for nothing.
        let tries = [0..part.end, part.start..title.len(), part.clone()].map(|part| self.excerpt(part));
        if let Some(text) = tries.into_iter().find(|text| self.fits(text)) {
            return text;
        }
        let text = self.excerpt(part.clone());
        match (part.start > 0 && !is_prose, file_name > 0) {
            (true, true) => self.face.cut_at_end(&text, self.max_width),
            (true, false) => self.face.cut_at_start(&text, self.max_width),
            _ => self.face.cut(&text, self.max_width),
        }
    }

    /// The title without the first run of its `words` that the region's name says, if that is enough.
    fn without_region_name(&self, words: &[Range<usize>]) -> Option<String> {
        let is_said = |word: &Range<usize>| self.is_in_region_name(&self.title[word.clone()]);
        let first = words.iter().take(MOST_WORDS).position(is_said)?;
        let after = words[first..].iter().find(|word| !is_said(word)).map_or("", |word| &self.title[word.start..]);
        let before = first.checked_sub(1).map_or("", |last| &self.title[..words[last].end]);
        // A folder alone does not say which node this is.
        let says_enough =
            !after.is_empty() || (!before.is_empty() && !self.title[before.len()..].contains(['/', '\\']));
        Some([before, ELLIPSIS, after].concat()).filter(|text| says_enough && self.fits(text))
    }

    fn is_in_region_name(&self, word: &str) -> bool {
        self.region_words.iter().any(|said| said.eq_ignore_ascii_case(word))
    }

    /// A text of whole words that has those with the bytes at both `differences`, if there is room for it.
    fn showing_both(&self, differences: [usize; 2]) -> Option<String> {
        let words = word_spans(self.title);
        let [a, b] = differences.map(|at| words.iter().position(|word| word.end > at));
        let (first, last) = (a?.min(b?), a?.max(b?));
        let text = |head: Range<usize>, tail: Range<usize>| {
            let end = if tail.end == words.len() { self.title.len() } else { words[tail.end - 1].end };
            let start = if head.start == 0 { 0 } else { words[head.start].start };
            if head.end >= tail.start {
                return self.excerpt(start..end);
            }
            let tail = self.excerpt(words[tail.start].start..end);
            self.excerpt(start..words[head.end - 1].end) + tail.trim_start_matches(ELLIPSIS)
        };
        // It takes the words after the last difference, then those before the first, and then those between.
        let longer_tails = (last + 1..=words.len().min(last + MOST_WORDS)).map(|end| last..end);
        let tail = longer_tails.take_while(|tail| self.fits(&text(first..first + 1, tail.clone()))).last()?;
        let longer_heads = (0..=first).rev().map(|start| start..first + 1).chain((first + 2..=last).map(|end| 0..end));
        longer_heads.take(MOST_WORDS).map(|head| text(head, tail.clone())).take_while(|text| self.fits(text)).last()
    }

    /// A text in which the byte at `difference` shows, and if it `keeps_start`, the first letters too.
    fn showing(&self, difference: usize, keeps_start: bool) -> String {
        let Self { title, face, max_width, .. } = *self;
        let head = if keeps_start {
            face.first_words_within(&title[..difference], SHARE_FOR_THE_START * max_width)
        } else {
            ""
        };
        let from = |start: usize| {
            if start <= head.len() { title.to_owned() } else { [head, ELLIPSIS, &title[start..]].concat() }
        };
        let word_starts: Vec<usize> =
            word_spans(title).iter().map(|word| word.start).filter(|&start| start <= difference).collect();
        // If the rest is short, there is room for some words before it.
        let whole =
            word_starts.iter().rev().take(MOST_WORDS).map(|&start| from(start)).take_while(|text| self.fits(text));
        whole.last().unwrap_or_else(|| {
            let word_start = word_starts.last().copied().unwrap_or(0);
            let between_words = face.cut_at_end(&from(word_start), max_width);
            let hidden = from(word_start).len().saturating_sub(between_words.trim_end_matches(ELLIPSIS).len());
            if title.len().saturating_sub(hidden) > difference {
                return between_words;
            }
            // The difference lies deep in a long word.
            let start = difference
                - face.end_within(&title[word_start..difference], SHARE_BEFORE_A_DIFFERENCE * max_width).len();
            let text = from(start);
            let room = max_width - face.advance_of(ELLIPSIS);
            if self.fits(&text) { text } else { [face.start_within(&text, room), ELLIPSIS].concat() }
        })
    }
}

/// The last of the `words` that says something before a version, as `name` does in `name:jar:1.2:test`.
/// Versions differ, so they do not count as shared, but they tell less than a name.
fn last_before_version(title: &str, words: &[Range<usize>], sharing: &Sharing) -> Option<usize> {
    let is_number = |word: &Range<usize>| !title[word.clone()].contains(char::is_alphabetic);
    let is_version = |pair: &[Range<usize>]| pair.iter().all(is_number) && &title[pair[0].end..pair[1].start] == ".";
    let version = words.windows(2).position(is_version).filter(|&at| !title[words[at].end..].contains('/'))?;
    words[..version].iter().rposition(|word| !is_number(word) && !sharing.is_common(&title[word.clone()]))
}

/// The groups of indices that have one text, and more than one title.
fn same_reading(wordings: &[Wording<'_>], texts: &[String]) -> Vec<Vec<usize>> {
    // Few have the same hash, so the sort seldom reads a text.
    let mut order: Vec<(u64, &str, usize)> =
        texts.par_iter().enumerate().map(|(index, text)| (FxBuildHasher.hash_one(text), &**text, index)).collect();
    order.par_sort_unstable();
    let groups = order.par_chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|same| same.len() > 1);
    let has_other_titles =
        |group: &Vec<usize>| group.iter().any(|&index| wordings[index].title != wordings[group[0]].title);
    groups.map(|same| same.iter().map(|&(.., index)| index).collect()).filter(has_other_titles).collect()
}

/// The length of the start that all `titles` share.
fn first_difference<'a>(mut titles: impl Iterator<Item = &'a str>) -> usize {
    let first = titles.next().unwrap_or_default();
    let shared = |other: &str| first.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    first.floor_char_boundary(titles.map(shared).min().unwrap_or(0))
}

/// For titles that differ in more places than their room can show.
fn number_the_rest(wordings: &[Wording<'_>], texts: &mut [String]) {
    let groups = same_reading(wordings, texts);
    let mut taken: FxHashSet<String> =
        if groups.is_empty() { FxHashSet::default() } else { texts.iter().cloned().collect() };
    for group in groups {
        let mut text_of_title = FxHashMap::default();
        let mut numbers = 1..;
        for index in group.into_iter().filter(|&index| !wordings[index].fits(wordings[index].title)) {
            let Wording { title, face, max_width, .. } = wordings[index];
            let numbered = |number: usize| {
                let ending = format!("{ELLIPSIS} ({number})");
                [
                    face.first_words_within(&texts[index], max_width - face.advance_of(&ending))
                        .trim_end_matches(ELLIPSIS),
                    &ending,
                ]
                .concat()
            };
            let unused = || numbers.by_ref().map(numbered).find(|text| taken.insert(text.clone())).unwrap_or_default();
            texts[index] = text_of_title.entry(title).or_insert_with(unused).clone();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(titles: &[&str], max_width: f64, region: &str) -> Vec<String> {
        let region_words = &[region];
        let wording = |&title| Wording { title, face: Face::Regular, max_width, region_words };
        shorten(
            &titles.iter().map(wording).collect::<Vec<_>>(),
            if titles[0].contains(' ') { 1000 } else { titles.len() },
        )
    }

    #[test]
    fn what_all_titles_share_goes_first() {
        let titles = ["kernel", "parser", "runner"].map(|name| format!("org.example.testing:{name}:jar:5.9.1:compile"));
        let found = texts(&titles.each_ref().map(String::as_str), 70.0, "");
        assert_eq!(found, ["…kernel…", "…parser…", "…runner…"]);
    }

    #[test]
    fn a_version_goes_before_a_name() {
        assert_eq!(texts(&["org.yaml:snakeyaml:1.27:compile"], 130.0, ""), ["org.yaml:snakeyaml…"]);
    }

    #[test]
    fn what_the_region_says_goes_first() {
        let title = ["Canada Border Services Agency"];
        assert_eq!(texts(&title, 160.0, "Canada"), ["…Border Services Agency"]);
        assert_eq!(texts(&title, 160.0, "Ottawa"), ["Canada Border Services…"]);
        assert_eq!(texts(&["square/android-times-square"], 140.0, "android"), ["square…times-square"]);
    }

    #[test]
    fn a_path_loses_its_folders_whole_and_then_words() {
        let titles = ["some-body-or-other/project-tracking", "somebody/project-tracking-system-backend-app"];
        assert_eq!(texts(&titles, 156.0, ""), ["…project-tracking", "…project-tracking-system…"]);
    }

    #[test]
    fn titles_that_would_read_the_same_show_where_they_differ() {
        let titles = ["Reno", "Boise"].map(|town| format!("US National Weather Service {town}"));
        assert_eq!(texts(&titles.each_ref().map(String::as_str), 110.0, ""), ["…Service Reno", "…Service Boise"]);
    }

    #[test]
    fn titles_that_differ_in_two_places_show_both() {
        let tasks = ["six", "wheel", "jinja"]
            .map(|name| ["patch", "fetch"].map(|task| format!("python3-{name}-native-tools do_{task}")));
        let found = texts(&tasks.as_flattened().iter().map(String::as_str).collect::<Vec<_>>(), 130.0, "");
        assert!(found[0].contains("six") && found[0].ends_with("patch") && !found.concat().contains('('), "{found:?}");
    }

    #[test]
    fn any_titles_get_texts_that_fit_and_differ_as_they_do() {
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let max_width = random.u8(70..230).into();
            let length = random.usize(1..40);
            let mut piece =
                || ["aaaaaaaaaaaa", "aaaaaaaaaaaa", "aaaaaaaaaaaa", "é", "/", "地", "x y", "…"][random.usize(..8)];
            let titles: Vec<String> = (0..300).map(|_| (0..length).map(|_| piece()).collect()).collect();
            let found = texts(&titles.iter().map(String::as_str).collect::<Vec<_>>(), max_width, "x");
            let mut title_of = FxHashMap::default();
            for (text, title) in found.iter().zip(&titles) {
                assert!(Face::Regular.width(text) <= max_width + 1e-9, "{text} {max_width}");
                assert_eq!(*title_of.entry(text).or_insert(title), title, "{text}");
            }
        }
    }
}
