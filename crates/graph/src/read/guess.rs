//! Almost any text splits into rows, and many JSON objects hold lists. So where nothing says that a file is a table or
//! a dependency map, the graph that comes of it must look like one.

use super::conventions::brief;
use super::text::Text;
use super::{Format, brackets};
use crate::names::Named;
use crate::{Error, Graph, Result};

/// Fewer rows than this say little by sharing no id.
const LEAST_ROWS_TO_DOUBT: usize = 4;
/// A real table has an odd id here and there. With one in so many rows, it is code or settings.
const ROWS_PER_ODD_ID: usize = 5;
/// In prose, at least one word in so many ends a clause.
const WORDS_PER_CLAUSE: usize = 20;
/// If one node in so many is both a source and a target, it is a graph whatever its nodes are called.
const NODES_PER_INNER_NODE: usize = 5;

/// For a table whose header does not name the ends of its edges. A file whose name says that it is a table is never
/// refused.
pub fn check_table(graph: &Graph, text: &Text<'_>) -> Result<()> {
    let degrees = Degrees::of(graph);
    let is_named_as_table = is_named_as_table(&text.name);
    let sign = match sign_of_other_text(graph, &degrees) {
        Some(sign) if !is_named_as_table => {
            let advice = "if it is a table of edges, name its ends with --columns, or use --format edgelist";
            return Err(Error::input(
                &text.name,
                format!("this does not look like a graph: read as a table, {sign}; {advice}"),
            ));
        }
        Some(sign) => sign,
        None if graph.edge_count() < LEAST_ROWS_TO_DOUBT => return Ok(()),
        None if graph.ids.iter().filter(|id| is_fraction(id)).count() * 2 > graph.node_count() => {
            "its ids look like measurements".to_owned()
        }
        None if degrees.count(|[out, into]| out + into > 1) == 0 => "no id comes twice".to_owned(),
        None if degrees.inner() == 0 && !is_named_as_table => "no target is also a source".to_owned(),
        None => return Ok(()),
    };
    text.note(format_args!("it was read as a table of edges, but {sign}; it may not be a graph"));
    Ok(())
}

/// For each node, how many edges leave it and how many enter it.
struct Degrees(Vec<[u32; 2]>);

impl Degrees {
    fn of(graph: &Graph) -> Self {
        let mut degrees = vec![[0; 2]; graph.node_count()];
        for edge in &graph.edges {
            degrees[edge.source as usize][0] += 1;
            degrees[edge.target as usize][1] += 1;
        }
        Self(degrees)
    }

    fn count(&self, counts: impl Fn([u32; 2]) -> bool) -> usize {
        self.0.iter().filter(|&&own| counts(own)).count()
    }

    fn inner(&self) -> usize {
        self.count(|[out, into]| out > 0 && into > 0)
    }
}

/// What shows that `graph` was made of prose, code or settings.
fn sign_of_other_text(graph: &Graph, degrees: &Degrees) -> Option<String> {
    let such_as = |is_odd: fn(&str) -> bool| {
        graph.ids.iter().find(|id| is_odd(id)).map(|id| format!("it has ids such as `{}`", brief(id)))
    };
    let clauses = graph.ids.iter().filter(|id| ends_a_clause(id)).count();
    if clauses > 1 && clauses * WORDS_PER_CLAUSE >= graph.node_count() {
        return such_as(ends_a_clause);
    }
    if degrees.inner() * NODES_PER_INNER_NODE >= graph.node_count() {
        return None;
    }
    let lone = degrees.count(|own| own == [0, 0]);
    let rows = graph.edge_count() + lone;
    let is_odd: Vec<bool> = graph.ids.iter().map(is_syntax).collect();
    let odd_edges = graph.edges.iter().filter(|edge| is_odd[edge.source as usize] || is_odd[edge.target as usize]);
    let odd_lone = degrees.0.iter().zip(&is_odd).filter(|&(&own, &is_odd)| is_odd && own == [0, 0]);
    let odd_rows = odd_edges.count() + odd_lone.count();
    if odd_rows > 1 && odd_rows * ROWS_PER_ODD_ID >= rows {
        return such_as(is_syntax);
    }
    let is_mostly_lone = lone > graph.edge_count() && degrees.inner() == 0 && rows >= LEAST_ROWS_TO_DOUBT;
    is_mostly_lone.then(|| "most of its lines hold no edge".to_owned())
}

fn ends_a_clause(id: &str) -> bool {
    id.strip_suffix(['.', ',', '!', '?']).is_some_and(|word| word.len() > 1 && word.chars().all(char::is_lowercase))
}

fn is_fraction(id: &str) -> bool {
    id.contains('.') && id.parse::<f64>().is_ok_and(|number| number.fract() != 0.0)
}

fn is_named_as_table(name: &str) -> bool {
    let extension = super::format::extension(name);
    extension != "txt" && Format::from_name(&extension).is_some()
}

/// Whether `id` is a piece of a statement.
fn is_syntax(id: &str) -> bool {
    let is_punctuation = id.bytes().all(|byte| byte.is_ascii_punctuation());
    let is_assignment = id.contains('=') && !id.contains(['/', '?']) && !id.ends_with('=');
    is_punctuation || is_assignment || id.ends_with([':', ';', ',']) || brackets::surplus(id) != 0
}

pub fn note_if_no_edges(graph: &Graph, format: Format, text: &Text<'_>) {
    if graph.edge_count() == 0 && graph.node_count() > 0 {
        text.note(format_args!(
            "it was read as `{}`, and has no edges; --format chooses another reader",
            format.name()
        ));
    }
}
