//! Groups by the folders or packages in the nodes' names.

use std::borrow::Cow;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use graphmaps_graph::Graph;
use graphmaps_graph::graph::package::purl_as_path;
use graphmaps_graph::graph::{Groups, WHOLE, name_parts, title};
use graphmaps_graph::thresholds::FOLDER_REGION_MIN_NODES;

/// Parts beyond these are not looked at.
const MOST_PARTS: usize = 24;
/// An outermost folder with more than this share of the nodes, such as `src`, gives way to those inside it.
const MOST_IN_ONE: f64 = 0.6;

/// By the labels, or by the ids if those tell more nodes apart. Nothing if neither tells any apart.
pub fn folders(graph: &Graph) -> Option<Groups> {
    let nodes = || (0..graph.node_count() as u32).into_par_iter();
    let by_label = from_names(&nodes().map(|node| purl_as_path(graph.title(node))).collect::<Vec<_>>());
    let ids = || nodes().map(|node| purl_as_path(title(graph.ids.get(node)))).collect::<Vec<_>>();
    let by_id = (!graph.labels.cells.is_empty()).then(|| from_names(&ids()));
    let grouped = |groups: &Groups| groups.of_node.iter().filter(|&&group| group != WHOLE).count();
    by_id.into_iter().chain([by_label]).max_by_key(grouped).filter(|groups| grouped(groups) > 0)
}

/// `names` are by node.
fn from_names(names: &[Cow<'_, str>]) -> Groups {
    let mut groups = Groups::new(names.len());
    // For each group, the name of one of its members.
    let mut samples = vec![""];
    let mut known: FxHashMap<(u32, &str), u32> = FxHashMap::default();
    let spans: Vec<_> = names.par_iter().map(|name| folder_spans(name)).collect();
    for (node, (name, spans)) in names.iter().zip(spans).enumerate() {
        let mut folder = WHOLE;
        for span in spans {
            folder = *known.entry((folder, &name[span])).or_insert_with(|| {
                samples.push(name);
                groups.add(folder, String::new())
            });
        }
        groups.of_node[node] = folder;
    }
    // A node that stands for a folder, as the module `pandas.io` does, belongs in it.
    names.par_iter().zip(&mut groups.of_node).filter(|_| !known.is_empty()).for_each(|(name, group)| {
        if let Some(&own) = name_parts(name).last().and_then(|last| known.get(&(*group, last))) {
            *group = own;
        }
    });
    let is_kept = worth_keeping(&groups);
    name_from_the_last_kept(&mut groups, &samples, &is_kept);
    groups.retain(|group| is_kept[group as usize]);
    groups
}

/// Where in `name` its folders are. Prose and numbers have none.
fn folder_spans(name: &str) -> Vec<std::ops::Range<usize>> {
    // Bazel's `@repo//package:target` lies in its package, whatever the path of the target.
    if let Some((package, _)) = name.split_once(':').filter(|_| name.starts_with(['@', '/']))
        && package.contains("//")
    {
        let ends = package.match_indices('/').map(|(at, _)| at).chain([package.len()]);
        let mut start = 0;
        let spans = ends.map(|end| std::mem::replace(&mut start, end + 1)..end);
        return spans.filter(|span| !span.is_empty()).take(MOST_PARTS).collect();
    }
    let mut spans = Vec::new();
    for part in name_parts(name).take(MOST_PARTS) {
        let start = part.as_ptr().addr() - name.as_ptr().addr();
        if part.starts_with(' ') || part.ends_with(' ') {
            return Vec::new();
        }
        spans.push(start..start + part.len());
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
    fn purls_are_decoded_and_bazel_s_targets_lie_in_their_packages() {
        assert_eq!(paths(&["pkg:npm/%40acme/", "pkg:npm/", "pkg:deb/debian/"]), ["@acme", "npm", "debian"]);
        assert_eq!(
            paths(&["@zlib//:", "@zlib//:src/", "//net:", "//net/http:", "//ui:"]),
            ["@zlib", "@zlib", "net", "net > http", "ui"]
        );
    }

    #[test]
    fn a_node_that_stands_for_a_folder_lies_in_it() {
        let names = ["p.io", "p.io.a", "p.io.b", "p.ui.a", "p.ui.b", "p.ui.c", "p.main"].map(Cow::from);
        assert_eq!(from_names(&names).of_node, [1, 1, 1, 2, 2, 2, WHOLE]);
    }

    #[test]
    fn prose_and_numbers_have_no_folders() {
        assert!(paths(&["Dr. ", "St. "]).is_empty() && paths(&["10.0.", "10.1."]).is_empty());
    }
}
