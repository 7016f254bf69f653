//! A name for each region: the one that its file gives, its strongest traits, or else "around" its top node.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::describing::Contents;
use crate::map::Place;
use graphmaps_graph::Graph;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::graph::package::purl_as_path;
use graphmaps_graph::graph::{Groups, WHOLE, on_one_line, title};
use graphmaps_graph::traits::{Describer, Phrase, Subset, Trait, TraitKind};

/// Between the terms of a name.
pub const JOINT: &str = " · ";
pub const AROUND: &str = "around ";
const MOST_WORDS: usize = 3;
/// In characters. No term is added to a name that it would make longer.
const COMFORTABLE_LENGTH: usize = 34;
/// In characters. No name is longer.
const LONGEST: usize = 200;
/// A trait stands for a region if this share of its nodes have it.
const AMPLE_SHARE: f64 = 0.08;
/// So does a word that this share and number have, since titles on one subject use many different words.
const LEAST_SHARE_OF_A_WORD: f64 = 0.01;
const LEAST_COUNT: usize = 10;
/// Or a value that this share and number have, if few others do.
const LEAST_SHARE_OF_A_VALUE: f64 = 0.03;
/// A further term has at least this share of the first one's strength.
const LEAST_STRENGTH: f64 = 0.25;
/// A term is left out if an earlier one already stands for more than this share of its nodes.
const MOST_OVERLAP: f64 = 0.5;
/// A trait is a region's own if the region holds this share of the nodes that have it.
const OWN_PRECISION: f64 = 0.5;

/// Whether any group lacks a name of its own.
pub fn needs_traits(groups: &Groups) -> bool {
    groups.nesting.proper().any(|group| given_name(groups, group).is_empty())
}

fn given_name(groups: &Groups, group: u32) -> String {
    tidy_name(title(&groups.names[group as usize]))
}

/// By group. Siblings get different names, and no part gets its parent's. There must be a `describer` if the groups
/// [need traits](needs_traits).
pub fn names(
    groups: &Groups,
    members: &Csr<u32>,
    describer: Option<Describer>,
    graph: &Graph,
    places: &[Place],
) -> Vec<String> {
    let nesting = &groups.nesting;
    let mut names: Vec<String> = members.indices().map(|group| given_name(groups, group)).collect();
    let contents =
        describer.as_ref().map(|describer| Contents::new(describer, graph, nesting, &groups.of_node, |_| true));
    let described = match (&describer, &contents) {
        (Some(describer), Some(contents)) => contents.describe(describer, graph, nesting),
        _ => Vec::new(),
    };

    let parts = nesting.parts();
    // Level by level, since a name depends on those round it.
    let mut parents = vec![WHOLE];
    while !parents.is_empty() {
        let name_parts = |&parent: &u32| {
            let outer_names: Vec<&str> = nesting.lineage(parent).map(|outer| names[outer as usize].as_str()).collect();
            let mut taken = FxHashSet::from_iter(outer_names.first().map(|name| name.to_lowercase()));
            let name_part = |&part: &u32| {
                let around = || around(&members[part], graph, places, &outer_names);
                let name = match (&describer, names[part as usize].as_str()) {
                    (Some(describer), "") => {
                        let (subset, traits) = &described[part as usize];
                        let guess = Namer { describer, graph, subset, outer_names: &outer_names }.name(traits, around);
                        unlike_its_parts(guess, parts[part].iter().map(|&inner| names[inner as usize].as_str()))
                    }
                    (_, given) => given.to_owned(),
                };
                (part, unlike(&mut taken, name, around))
            };
            parts[parent].iter().map(name_part).collect::<Vec<_>>()
        };
        let named: Vec<(u32, String)> = parents.par_iter().with_max_len(1).flat_map_iter(name_parts).collect();
        parents = named.iter().map(|&(part, _)| part).collect();
        for (part, name) in named {
            names[part as usize] = name;
        }
    }
    names
}

/// `text` on one line, and no longer than a name may be.
pub fn tidy_name(text: &str) -> String {
    on_one_line(text).chars().take(LONGEST).collect()
}

/// What `name` says of all nodes of its region.
pub fn without_top_node(name: &str) -> &str {
    let is_a_term = |&at: &usize| at == 0 || name[..at].ends_with(JOINT);
    name.match_indices(AROUND).map(|(at, _)| at).find(is_a_term).map_or(name, |at| name[..at].trim_end_matches(JOINT))
}

/// Such as `around Bach`.
pub fn around_node(graph: &Graph, node: u32) -> String {
    tidy_name(&format!("{AROUND}{}", purl_as_path(graph.title(node))))
}

/// The words [around](around_node) the best-ranked of `members` that no outer region is named after.
fn around(members: &[u32], graph: &Graph, places: &[Place], outer_names: &[&str]) -> String {
    let name = |node: u32| around_node(graph, node);
    let mut best = members.to_vec();
    let rank = |&node: &u32| places[node as usize].rank;
    // Each outer region can have taken one.
    if best.len() > outer_names.len() + 1 {
        best.select_nth_unstable_by_key(outer_names.len(), rank);
        best.truncate(outer_names.len() + 1);
    }
    best.sort_unstable_by_key(rank);
    let with_titles = best.into_iter().filter(|&node| !graph.title(node).is_empty());
    with_titles
        .map(name)
        .find(|name| !outer_names.iter().any(|outer| outer.ends_with(name)))
        .unwrap_or_else(|| "Unnamed".to_owned())
}

/// Several folders together are more than the one that they would be named after.
fn unlike_its_parts<'a>(name: String, mut names_of_parts: impl Iterator<Item = &'a str>) -> String {
    let is_repeated = !name.is_empty() && names_of_parts.any(|inner| inner.eq_ignore_ascii_case(&name));
    if is_repeated { name + " and others" } else { name }
}

/// `name` if it is there and not `taken`. Otherwise it gets the words `around` a node, or else a number.
fn unlike(taken: &mut FxHashSet<String>, name: String, around: impl FnOnce() -> String) -> String {
    if !name.is_empty() && taken.insert(name.to_lowercase()) {
        return name;
    }
    let name = if name.is_empty() { around() } else { format!("{name}{JOINT}{}", around()) };
    let numbered = (taken.len()..).map(|number| format!("{name} ({number})"));
    [name.clone()].into_iter().chain(numbered).find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}

/// Turns the traits of one region into its name.
struct Namer<'a> {
    describer: &'a Describer,
    graph: &'a Graph,
    subset: &'a Subset<'a>,
    outer_names: &'a [&'a str],
}

impl Namer<'_> {
    /// Empty if none of the `traits` will do.
    fn name(&self, traits: &[Trait], around: impl FnOnce() -> String) -> String {
        let mut chosen: Vec<(&Trait, String)> = Vec::new();
        let mut words_left = MOST_WORDS;
        for found in traits.iter().filter(|found| can_name(found)) {
            let is_weak = chosen.first().is_some_and(|(first, _)| found.strength < LEAST_STRENGTH * first.strength);
            if is_weak || words_left == 0 {
                break;
            }
            let own: Vec<&Trait> = chosen
                .iter()
                .map(|&(earlier, _)| earlier)
                .filter(|earlier| earlier.precision >= OWN_PRECISION)
                .collect();
            if !own.is_empty() && self.describer.overlap(self.subset, found, &own) > MOST_OVERLAP {
                continue;
            }
            let said = || chosen.iter().map(|(_, text)| text.as_str()).chain(self.outer_names.iter().copied());
            if said().any(|said| says(said, &found.value)) {
                continue;
            }
            let Some(Phrase { mut text, mut words }) = self.term(found, words_left) else { continue };
            // A phrase must not bring back what a word alone would leave out.
            if found.kind == TraitKind::Word && said().flat_map(|said| said.split(JOINT)).any(|term| says(&text, term))
            {
                (text, words) = (found.value.clone(), 1);
            }
            // `country SWE · NOR` names its attribute once.
            if found.kind == TraitKind::Value
                && chosen.last().is_some_and(|(last, _)| last.attribute == found.attribute)
            {
                text.clone_from(&found.value);
            }
            let length: usize = chosen.iter().map(|(_, text)| text.chars().count() + JOINT.chars().count()).sum();
            if chosen.is_empty() || length + text.chars().count() <= COMFORTABLE_LENGTH {
                chosen.push((found, text));
                words_left -= words;
            }
        }
        let around = matches!(chosen[..], [(only, _)] if is_vague(only)).then(around);
        tidy_name(&chosen.into_iter().map(|(_, text)| text).chain(around).collect::<Vec<_>>().join(JOINT))
    }

    fn term(&self, found: &Trait, most_words: usize) -> Option<Phrase> {
        let text = match found.kind {
            TraitKind::Word => return self.describer.phrase(self.graph, self.subset, found, most_words),
            TraitKind::Value if is_code(&found.value) => found.text(),
            _ => found.value.clone(),
        };
        Some(Phrase { text, words: 1 })
    }
}

/// Whether `value` means nothing without the name of its attribute, as `7`, `SWE` and `true` do.
fn is_code(value: &str) -> bool {
    let letters = value.chars().filter(|character| character.is_alphabetic()).count();
    let is_flag = ["true", "false", "yes", "none"].iter().any(|flag| flag.eq_ignore_ascii_case(value));
    is_flag || letters <= if value.contains(char::is_uppercase) { 3 } else { 2 }
}

fn can_name(found: &Trait) -> bool {
    let least_share = match found.kind {
        TraitKind::Word if !is_partial_word(found) => LEAST_SHARE_OF_A_WORD,
        TraitKind::Value if found.precision >= OWN_PRECISION => LEAST_SHARE_OF_A_VALUE,
        _ => AMPLE_SHARE,
    };
    found.strength > 0.0 && (found.inside >= AMPLE_SHARE || (found.inside >= least_share && found.count >= LEAST_COUNT))
}

fn is_partial_word(found: &Trait) -> bool {
    found.kind == TraitKind::Word && found.value.contains('*')
}

/// Whether it is a category that other regions fill too, and so does not say which this one is.
fn is_vague(found: &Trait) -> bool {
    (found.kind == TraitKind::Value || is_partial_word(found)) && found.precision < OWN_PRECISION
}

/// Whether `name` has `term`, or a term that holds it.
fn says(name: &str, term: &str) -> bool {
    /// A shorter word is inside many others by chance.
    const LEAST_INSIDE: usize = 4;
    let name = name.to_lowercase();
    let is_start = term.ends_with('*');
    let term = term.trim_matches(['*', '.']).to_lowercase();
    ((is_start || term.len() >= LEAST_INSIDE) && name.contains(&term))
        || name.split(|character: char| !character.is_alphanumeric()).any(|word| word == term)
}
