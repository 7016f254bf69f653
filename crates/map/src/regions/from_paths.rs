//! Groups by the folders or packages in the nodes' names.

use rustc_hash::FxHashMap;

use graphmaps_graph::graph::{Groups, WHOLE, name_parts, title};
use graphmaps_graph::thresholds::FOLDER_REGION_MIN_NODES;
use graphmaps_graph::{Graph, NodeId};

/// Parts beyond these are not looked at.
const MOST_PARTS: usize = 24;
/// An outermost folder with more than this share of the nodes, such as `src`, gives way to those inside it.
const MOST_IN_ONE: f64 = 0.6;

/// By the labels, or by the ids if those tell more nodes apart. Nothing if neither tells any apart.
pub fn folders(graph: &Graph) -> Option<Groups> {
    let by_label = from_names(graph, |node| title(graph.label(node)));
    let by_id = (!graph.labels.cells.is_empty()).then(|| from_names(graph, |node| graph.id(node)));
    let grouped = |groups: &Groups| groups.of_node.iter().filter(|&&group| group != WHOLE).count();
    by_id.into_iter().chain([by_label]).max_by_key(grouped).filter(|groups| grouped(groups) > 0)
}

fn from_names<'a>(graph: &'a Graph, name_of: impl Fn(NodeId) -> &'a str) -> Groups {
    let mut groups = Groups::new(graph.node_count());
    // For each group, the name of one of its members.
    let mut samples = vec![""];
    let mut known: FxHashMap<(u32, &str), u32> = FxHashMap::default();
    for node in graph.nodes() {
        let name = name_of(node);
        let mut group = WHOLE;
        for span in folder_spans(name) {
            group = *known.entry((group, &name[span])).or_insert_with(|| {
                samples.push(name);
                groups.add(group, String::new())
            });
        }
        groups.of_node[node.index()] = group;
    }
    let is_kept = worth_keeping(&groups);
    name_from_the_last_kept(&mut groups, &samples, &is_kept);
    groups.retain(|group| is_kept[group as usize]);
    groups
}

/// Where in `name` its folders are. Prose and numbers have none.
fn folder_spans(name: &str) -> Vec<std::ops::Range<usize>> {
    let mut spans = Vec::new();
    let mut end = 0;
    for part in name_parts(name).take(MOST_PARTS) {
        let start = end + name[end..].find(part).unwrap_or(0);
        end = start + part.len();
        if part.starts_with(' ') || part.ends_with(' ') {
            return Vec::new();
        }
        spans.push(start..end);
    }
    spans.pop();
    // What follows a version, as in `name:1.2.3:test`, is no folder either.
    let is_number = |span: &std::ops::Range<usize>| !name[span.clone()].contains(char::is_alphabetic);
    if !name.contains(['/', '\\'])
        && let Some(first_number) = spans.iter().position(is_number)
    {
        spans.truncate(first_number);
    }
    spans
}

fn worth_keeping(groups: &Groups) -> Vec<bool> {
    let sizes = groups.sizes();
    let parts = groups.nesting.parts();
    let mut is_kept = vec![false; sizes.len()];
    let mut is_outermost = vec![true; sizes.len()];
    for group in groups.nesting.proper() {
        let size = sizes[group as usize];
        let parent = groups.nesting.parent(group) as usize;
        is_outermost[group as usize] = is_outermost[parent] && !is_kept[parent];
        let part_sizes =
            parts[group].iter().map(|&part| sizes[part as usize]).filter(|&size| size >= FOLDER_REGION_MIN_NODES);
        let is_only_a_way_in = part_sizes.clone().any(|part| part == size);
        let is_too_large = is_outermost[group as usize]
            && size as f64 > MOST_IN_ONE * sizes[0] as f64
            && part_sizes.sum::<usize>() as f64 > MOST_IN_ONE * size as f64;
        is_kept[group as usize] =
            size >= FOLDER_REGION_MIN_NODES && size < sizes[0] && !is_only_a_way_in && !is_too_large;
    }
    is_kept
}

/// Names each kept group by its path from the kept one round it, without what all nodes share.
fn name_from_the_last_kept(groups: &mut Groups, samples: &[&str], is_kept: &[bool]) {
    let sizes = groups.sizes();
    for group in groups.nesting.proper().filter(|&group| is_kept[group as usize]) {
        let is_unsaid = |&outer: &u32| !is_kept[outer as usize] && sizes[outer as usize] < sizes[0];
        let unsaid = groups.nesting.lineage(group).skip(1).take_while(is_unsaid).count();
        let sample = samples[group as usize];
        let last = groups.nesting.depth(group) as usize - 1;
        let spans = folder_spans(sample);
        groups.names[group as usize] = sample[spans[last - unsaid].start..spans[last].end].to_owned();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use graphmaps_graph::GraphBuilder;

    /// The regions of each of `starts`, outermost first, if four nodes start with each.
    fn paths(starts: &[&str]) -> Vec<String> {
        let mut builder = GraphBuilder::new(true);
        for (file, start) in
            ["a", "b", "c", "d"].into_iter().flat_map(|file| starts.iter().map(move |start| (file, start)))
        {
            builder.node(&format!("{start}{file}"));
        }
        let Some(groups) = folders(&builder.finish()) else { return Vec::new() };
        let path = |&group: &u32| {
            let mut names: Vec<&str> =
                groups.nesting.lineage(group).map(|group| &*groups.names[group as usize]).collect();
            names.reverse();
            names.join(" > ")
        };
        groups.of_node[..starts.len()].iter().map(path).collect()
    }

    #[test]
    fn what_all_share_is_left_out_and_a_chain_is_one_folder() {
        assert_eq!(paths(&["/r/ui/", "/r/ui/menu/", "/r/lib/main/io/", "/r/"]), ["ui", "ui > menu", "lib/main/io", ""]);
        assert_eq!(paths(&["org.shop.cart.", "org.shop.pay."]), ["cart", "pay"]);
        assert_eq!(paths(&["std::io::", "core::fmt::"]), ["std::io", "core::fmt"]);
    }

    #[test]
    fn a_folder_that_holds_nearly_all_gives_way() {
        assert_eq!(paths(&["src/a/", "src/b/", "src/c/", "test/"]), ["src/a", "src/b", "src/c", "test"]);
    }

    #[test]
    fn prose_and_numbers_have_no_folders() {
        assert!(paths(&["Dr. ", "St. "]).is_empty() && paths(&["10.0.", "10.1."]).is_empty());
    }
}
