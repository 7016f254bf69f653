//! Almost any text splits into rows, and many JSON objects hold lists. So where nothing says that a file is a table or
//! a dependency map, the graph that comes of it must look like one.

use super::conventions::brief;
use super::text::Text;
use super::{Format, brackets};
use crate::names::Named;
use crate::{Error, Graph, Result};

/// Fewer rows than this say little by sharing no id.
const LEAST_ROWS_TO_DOUBT: usize = 4;
/// A real table has an odd id here and there. With one in so many rows, it is code, settings or prose.
const ROWS_PER_ODD_ID: usize = 5;

/// What is to be checked of a table whose header does not name the ends of its edges.
pub fn check_table(graph: &Graph, text: &Text<'_>) -> Result<()> {
    let refuse = |sign: String| {
        let advice = "if it is a table of edges, name its ends with --columns, or use --format edgelist";
        Err(Error::input(&text.name, format!("this is in no format that is read, and {sign}; {advice}")))
    };
    let mut degrees = vec![[0usize; 2]; graph.node_count()];
    for edge in &graph.edges {
        degrees[edge.source as usize][0] += 1;
        degrees[edge.target as usize][1] += 1;
    }
    let lone = degrees.iter().filter(|&&own| own == [0, 0]).count();
    let rows = graph.edge_count() + lone;
    let is_odd: Vec<bool> = graph.ids.iter().map(is_syntax).collect();
    let odd_edges = graph.edges.iter().filter(|edge| is_odd[edge.source as usize] || is_odd[edge.target as usize]);
    let odd_rows = odd_edges.count() + degrees.iter().zip(&is_odd).filter(|&(&own, &odd)| odd && own == [0, 0]).count();
    // In a real graph, many nodes are both a source and a target, whatever they are called.
    let passed_through = degrees.iter().filter(|[out, into]| *out > 0 && *into > 0).count();
    let recurring = degrees.iter().filter(|[out, into]| out + into > 1).count();
    if passed_through * ROWS_PER_ODD_ID >= graph.node_count() {
        return Ok(());
    }
    if let Some(example) = graph.ids.iter().find(|id| is_syntax(id)).filter(|_| odd_rows * ROWS_PER_ODD_ID >= rows) {
        return refuse(format!("as a table it would have ids such as `{}`", brief(example)));
    }
    if lone > graph.edge_count() && passed_through == 0 && rows >= LEAST_ROWS_TO_DOUBT {
        return refuse("most of its lines hold no edge".to_owned());
    }
    let (Some(first), true) = (graph.edges.first(), rows >= LEAST_ROWS_TO_DOUBT) else { return Ok(()) };
    let sign = match (recurring, passed_through) {
        (0, _) => "no id comes twice",
        (_, 0) if !is_named_as_table(&text.name) => "no target is also a source",
        _ => return Ok(()),
    };
    let [source, target] = [first.source, first.target].map(|end| brief(graph.ids.get(end)));
    text.note(format_args!(
        "it was read as a table of edges, such as from `{source}` to `{target}`, but {sign}; it may be no graph"
    ));
    Ok(())
}

fn is_named_as_table(name: &str) -> bool {
    let extension = super::format::extension(name);
    extension != "txt" && Format::from_name(&extension).is_some()
}

/// Whether `id` is a piece of a statement or a sentence.
fn is_syntax(id: &str) -> bool {
    let is_punctuation = id.bytes().all(|byte| byte.is_ascii_punctuation());
    let is_assignment = id.contains('=') && !id.contains(['/', '?']) && !id.ends_with('=');
    is_punctuation || is_assignment || id.ends_with([':', ';', ',']) || id.contains(": ") || brackets::surplus(id) != 0
}

pub fn note_if_no_edges(graph: &Graph, format: Format, text: &Text<'_>) {
    if graph.edge_count() == 0 && graph.node_count() > 0 {
        text.note(format_args!(
            "it was read as `{}`, and has no edges; --format chooses another reader",
            format.name()
        ));
    }
}
