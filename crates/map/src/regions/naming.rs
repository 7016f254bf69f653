//! A name for each region: the one that its file gives, what its nodes' titles share, or else its top node's title.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{self, Term, TermKind};
use crate::map::Place;
use graphmaps_graph::Graph;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::graph::{Groups, on_one_line, title};

/// So many of a region's titles are read, which tells shares well enough.
const SAMPLE: usize = 800;
/// A term names a region if so many nodes have it, and this share of them.
const LEAST_COUNT: f64 = 4.0;
const LEAST_COVERAGE: f64 = 0.06;
/// And if the region holds this share of the nodes that have it, among its siblings'.
const LEAST_PRECISION: f64 = 0.45;
/// A start or an extension can be shared by chance, and says less than a word. Its score counts for this much.
const WORTH_OF_A_START: f64 = 0.6;
const WORTH_OF_AN_EXTENSION: f64 = 0.4;
/// Coverage times precision times worth must reach this.
const LEAST_SCORE: f64 = 0.04;
/// A longer term that holds the best one replaces it if it has this share of its count. So a phrase stays whole.
const LEAST_SHARE_FOR_LONGER: f64 = 0.7;
/// A second term joins a first that covers less than this, if it has this share of its score.
const MOST_COVERAGE_FOR_TWO: f64 = 0.3;
const LEAST_SHARE_FOR_SECOND: f64 = 0.6;
/// A word that starts this share of its titles, and ends none, names nothing by itself.
const MOST_SHARE_AS_LEAD: f64 = 0.8;
/// In characters. No name is longer.
const LONGEST: usize = 200;

/// By group. Siblings get different names.
pub fn names(groups: &Groups, members: &Csr<u32>, graph: &Graph, places: &[Place]) -> Vec<String> {
    let title_of = |node: u32| graph.title(node);
    let count = |group: u32| {
        if groups.names[group as usize].is_empty() { Counts::of(&members[group], title_of) } else { Counts::default() }
    };
    let mut names = vec![String::new(); groups.names.len()];
    let parts = groups.nesting.parts();
    for parent in parts.indices() {
        let counts: Vec<Counts<'_>> = parts[parent].par_iter().map(|&part| count(part)).collect();
        let mut totals: FxHashMap<Term<'_>, f64> = FxHashMap::default();
        for (&term, count) in counts.iter().flat_map(|counts| &counts.terms) {
            *totals.entry(term).or_default() += count;
        }
        let outer_names: Vec<String> =
            groups.nesting.lineage(parent).map(|outer| names[outer as usize].clone()).collect();
        let mut taken = FxHashSet::default();
        for (&part, counts) in parts[parent].iter().zip(&counts) {
            let top_node = members[part].iter().copied().min_by_key(|&node| places[node as usize].rank);
            let top_title = top_node.map_or("", title_of);
            let given = Some(title(&groups.names[part as usize]).to_owned()).filter(|name| !name.is_empty());
            let name =
                given.or_else(|| counts.shared_name(&totals, &outer_names)).unwrap_or_else(|| top_title.to_owned());
            names[part as usize] = unlike(&mut taken, &name, top_title);
        }
    }
    names
}

/// `text` on one line, and no longer than a name may be.
pub fn tidy_name(text: &str) -> String {
    on_one_line(text).chars().take(LONGEST).collect()
}

/// `name`, or if a sibling has `taken` that, `name` with its top node's title or with a number.
fn unlike(taken: &mut FxHashSet<String>, name: &str, top_title: &str) -> String {
    let [name, top_title] = [name, top_title].map(tidy_name);
    let name = if name.is_empty() { "Unnamed".to_owned() } else { name };
    let with_top = Some(format!("{name} ({top_title})")).filter(|_| name != top_title && !top_title.is_empty());
    let numbered = (taken.len() + 1..).map(|number| format!("{name} ({number})"));
    let mut tries = [name.clone()].into_iter().chain(with_top).chain(numbered);
    tries.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}

/// About how many of a region's nodes have each term.
#[derive(Default)]
struct Counts<'a> {
    terms: FxHashMap<Term<'a>, f64>,
    nodes: f64,
    /// How many titles of several words start with each word, and the words that titles end in.
    first_words: FxHashMap<&'a str, f64>,
    last_words: FxHashSet<&'a str>,
}

#[derive(Clone, Copy)]
struct Candidate<'a> {
    term: Term<'a>,
    count: f64,
    score: f64,
}

impl<'a> Counts<'a> {
    fn of(members: &[u32], title_of: impl Fn(u32) -> &'a str) -> Self {
        let mut counts = Self { nodes: members.len() as f64, ..Self::default() };
        let stride = members.len().div_ceil(SAMPLE).max(1);
        for title in members.iter().step_by(stride).map(|&node| title_of(node)) {
            for term in terms::of(title) {
                *counts.terms.entry(term).or_default() += stride as f64;
            }
            if let Some((first, _)) = title.split_once(' ') {
                *counts.first_words.entry(first).or_default() += stride as f64;
            }
            counts.last_words.extend(title.rsplit(' ').next());
        }
        counts
    }

    /// Whether `word`, which so many titles have, only ever leads up to another, as a given name does.
    fn is_only_a_lead(&self, word: &str, count: f64) -> bool {
        self.first_words.get(word).is_some_and(|&first| first >= MOST_SHARE_AS_LEAD * count)
            && !self.last_words.contains(word)
    }

    /// `totals` are the counts of all siblings. What the `outer_names` say is not said again.
    fn shared_name(&self, totals: &FxHashMap<Term<'a>, f64>, outer_names: &[String]) -> Option<String> {
        let mut candidates = Vec::new();
        for (&term, &count) in &self.terms {
            let coverage = count / self.nodes;
            let precision = count / totals[&term];
            let worth = match term.kind {
                TermKind::Start => WORTH_OF_A_START,
                TermKind::Extension => WORTH_OF_AN_EXTENSION,
                TermKind::Phrase => 1.0,
            };
            let is_telling = count >= LEAST_COUNT && coverage >= LEAST_COVERAGE && precision >= LEAST_PRECISION;
            if is_telling
                && !self.is_only_a_lead(term.text, count)
                && !outer_names.iter().any(|name| name.contains(term.text))
            {
                candidates.push(Candidate { term, count, score: coverage * precision * worth });
            }
        }
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score).then(b.term.cmp(&a.term)));
        let best = *candidates.first().filter(|best| best.score >= LEAST_SCORE)?;
        let first = fullest(best, &candidates);

        let is_apart = |other: &&Candidate<'_>| !overlap(first.term.text, other.term.text);
        let second = candidates.iter().find(is_apart).filter(|second| {
            best.count < MOST_COVERAGE_FOR_TWO * self.nodes
                && second.score >= LEAST_SCORE.max(LEAST_SHARE_FOR_SECOND * best.score)
        });
        Some(match second.map(|&second| fullest(second, &candidates)).filter(|second| is_apart(&second)) {
            Some(second) => format!("{} · {}", first.term.name(), second.term.name()),
            None => first.term.name(),
        })
    }
}

/// The longest candidate that holds `short`, and that most of the nodes with it have too.
fn fullest<'a>(short: Candidate<'a>, candidates: &[Candidate<'a>]) -> Candidate<'a> {
    let is_fuller = |other: &&Candidate<'a>| {
        // Half a word is no fuller than a whole one.
        let keeps_its_kind = other.term.kind >= short.term.kind;
        keeps_its_kind
            && other.term.text.contains(short.term.text)
            && other.count >= LEAST_SHARE_FOR_LONGER * short.count
    };
    *candidates.iter().filter(is_fuller).max_by_key(|other| (other.term.text.len(), other.term)).unwrap_or(&short)
}

/// Whether a word of one is in the other.
fn overlap(a: &str, b: &str) -> bool {
    let (a, b) = (a.to_lowercase(), b.to_lowercase());
    let has_word_in = |words: &str, text: &str| {
        words.split(|c: char| !c.is_alphanumeric()).any(|word| word.len() > 2 && text.contains(word))
    };
    has_word_in(&a, &b) || has_word_in(&b, &a)
}
