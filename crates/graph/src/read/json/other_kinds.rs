//! JSON without lists of nodes and edges: a lock file, an SBOM, or a *dependency map*, which has for each
//! id a list of those that it points to.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::element::END_NAMES;
use super::value::{Fields, Value};
use crate::read::conventions::brief;
use crate::read::packages::{composer, cyclonedx, npm, npm_ls, refusals, spdx};
use crate::read::text::Text;
use crate::{Error, Graph, GraphBuilder, Result};

const LACK: &str = "this JSON has no list called `nodes`, `edges` or `links`";
/// The names under which node-link JSON has its lists.
const NODE_LINK_NAMES: [&str; 6] = ["nodes", "vertices", "edges", "links", "elements", "adjacency"];

/// Whether a file with these members, and no others, is a dependency map. A module may well be called `nodes`, so
/// such a name speaks for node-link JSON only if there are no other names, or no list names a member.
pub fn is_dependency_map(members: &Fields) -> bool {
    if !members.iter().all(|(_, value)| is_id_list(value)) || members.iter().all(|(_, value)| *value == Value::Null) {
        return false;
    }
    let is_reserved = |name: &str| NODE_LINK_NAMES.iter().any(|reserved| name.eq_ignore_ascii_case(reserved));
    if !members.iter().any(|(name, _)| is_reserved(name)) {
        return true;
    }
    let names: FxHashSet<&str> = members.iter().map(|(name, _)| name.as_str()).collect();
    let mut targets = members.iter().flat_map(|(_, list)| list.items()).filter_map(Value::as_text);
    !names.iter().all(|name| is_reserved(name)) && targets.any(|target| names.contains(target))
}

/// Null counts as an empty one.
fn is_id_list(value: &Value) -> bool {
    match value {
        Value::List(items) => items.iter().all(|item| matches!(item, Value::Text(_) | Value::Number(_))),
        other => *other == Value::Null,
    }
}

/// A lock file or an SBOM.
pub fn read(members: Fields, text: &Text<'_>, manifest: Option<&Path>) -> Result<Graph> {
    let whole = Value::Object(members);
    // GitHub's interface wraps its SBOMs.
    let document = whole.get("sbom").unwrap_or(&whole);
    let has = |name: &str| document.get(name).is_some();
    let is_spdx_3 =
        has("@graph") && document.get("@context").is_some_and(|context| context.to_string().contains("spdx"));
    if has("lockfileVersion") && !refusals::is_from_bun(document) {
        npm::read(document, text)
    } else if has("bomFormat") || (has("specVersion") && has("components")) {
        cyclonedx::read(document, text)
    } else if has("spdxVersion") || is_spdx_3 {
        spdx::read(document, text)
    } else if has("packages") && (has("content-hash") || has("packages-dev")) {
        composer::read(document, text, manifest)
    } else if npm_ls::is_tree(document) {
        npm_ls::read(document, text)
    } else {
        Err(Error::input(&text.name, refusals::by_json(document).unwrap_or_else(|| refusal(document))))
    }
}

/// Settings and columns of data are lists of words or numbers too. What shows a dependency map is that its lists name
/// its own keys. If they only share ids, it may be a map from one kind of thing to another.
pub fn check_dependency_map(members: &Fields, text: &Text<'_>) -> Result<()> {
    let keys: FxHashSet<&str> = members.iter().map(|(name, _)| name.as_str()).collect();
    let targets = || members.iter().flat_map(|(name, list)| list.items().iter().map(move |target| (name, target)));
    if targets().next().is_none() || targets().any(|(_, target)| keys.contains(target.to_id().as_str())) {
        return Ok(());
    }
    let refuse = |cause: &str| Err(Error::input(&text.name, cause));
    if END_NAMES.iter().any(|ends| ends.iter().all(|end| keys.contains(end))) {
        return refuse("this JSON has the ends of its edges in two columns; write an object for each edge, or CSV");
    }
    let mut first_holders = FxHashMap::default();
    let mut words = targets().filter_map(|(name, target)| Some((name, target.as_text()?)));
    if !words.any(|(name, word)| *first_holders.entry(word).or_insert(name) != name) {
        let advice = "if each key does point to the ids in its list, use --format json";
        return refuse(&format!("{LACK}, and its lists name none of its keys; {advice}"));
    }
    text.note("it was read as a map from ids to the ids that they point to, but its lists name none of its keys");
    Ok(())
}

pub fn dependency_map(members: &Fields, text: &Text<'_>) -> Result<Graph> {
    let mut builder = GraphBuilder::new(true);
    for (id, _) in members {
        builder.node(id);
    }
    for (id, targets) in members {
        let source = builder.node(id);
        for target in targets.items() {
            let target = builder.node(&target.to_id());
            builder.edge(source, target);
        }
        text.check_limits(&builder)?;
    }
    Ok(builder.finish())
}

fn refusal(document: &Value) -> String {
    let Value::Object(members) = document else { return LACK.to_owned() };
    let lists = members.iter().filter(|(_, value)| is_id_list(value)).count();
    match members.iter().find(|(_, value)| !is_id_list(value)) {
        Some((name, _)) if 2 * lists >= members.len() => {
            format!("{LACK}, and is no map from ids to lists of ids, as `{}` has something else", brief(name))
        }
        _ => LACK.to_owned(),
    }
}
