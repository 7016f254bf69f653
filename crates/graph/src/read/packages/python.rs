//! Requirements as a `pyproject.toml` and Poetry write them, and which locked versions they mean.

use rustc_hash::FxHashMap;

use super::{Need, Package};
use crate::graph::package::{DEV_GROUP, compare_versions, normalized};
use crate::read::json::Value;
use crate::read::limits;

#[derive(Clone, Default)]
pub struct Declared {
    pub name: String,
    pub constraint: String,
    /// The extras that it asks for.
    pub extras: Vec<String>,
    /// The extra that needs it.
    pub of_extra: Option<String>,
    pub need: Need,
    pub fact: Option<(&'static str, String)>,
    /// It is needed only on some systems, or by an extra.
    pub is_conditional: bool,
}

impl Declared {
    /// From a line such as `fetch[proxy] (>=2) ; python_version < "3.12"`.
    pub fn parse(line: &str) -> Self {
        let (line, marker) = line.split_once(';').map_or((line, None), |(line, marker)| (line, Some(marker.trim())));
        let line = line.trim();
        let (name, rest) =
            line.split_at(line.find(|c: char| !c.is_alphanumeric() && !"-_.".contains(c)).unwrap_or(line.len()));
        let bracketed = rest.trim_start().strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let (extras, constraint) = bracketed.unwrap_or(("", rest));
        Self {
            name: name.to_owned(),
            constraint: constraint.trim_matches([' ', '(', ')']).to_owned(),
            extras: extras.split(',').map(str::trim).filter(|extra| !extra.is_empty()).map(str::to_owned).collect(),
            fact: marker.map(|marker| ("marker", marker.to_owned())),
            is_conditional: marker.is_some(),
            ..Self::default()
        }
    }

    fn in_group(self, group: &str) -> Self {
        Self { need: Need::Dev, fact: Some((DEV_GROUP, group.to_owned())), ..self }
    }
}

/// From Poetry's table of dependencies. Each is a constraint, a table, or a list of tables for different systems.
/// An optional one counts once for each of the `extras_that_need` it.
pub fn declared_in_table(
    table: &[(String, Value)],
    extras_that_need: &FxHashMap<String, Vec<&String>>,
) -> Vec<Declared> {
    let mut all = Vec::new();
    for (name, value) in table.iter().filter(|(name, _)| name != "python") {
        for own in if let Value::List(choices) = value { choices } else { std::slice::from_ref(value) } {
            let declared = Declared {
                name: name.clone(),
                constraint: own.as_text().or(own.text_of("version")).unwrap_or_default().to_owned(),
                extras: own.items_of("extras").iter().filter_map(Value::as_text).map(str::to_owned).collect(),
                fact: own.text_of("markers").map(|markers| ("marker", markers.to_owned())),
                is_conditional: ["markers", "python", "platform", "optional"].iter().any(|key| own.get(key).is_some()),
                ..Declared::default()
            };
            match extras_that_need.get(&*normalized("pypi", name)).filter(|_| own.is_true("optional")) {
                Some(extras) => all
                    .extend(extras.iter().map(|&extra| Declared { of_extra: Some(extra.clone()), ..declared.clone() })),
                None if own.is_true("optional") => all.push(Declared { need: Need::Optional, ..declared }),
                None => all.push(declared),
            }
        }
    }
    all
}

/// For each package that a table of `extras` names, the extras that need it.
pub fn extras_by_package(extras: &[(String, Value)]) -> FxHashMap<String, Vec<&String>> {
    let mut by_package = FxHashMap::<String, Vec<&String>>::default();
    for (extra, list) in extras {
        for declared in parse_all(list.items()) {
            by_package.entry(normalized("pypi", &declared.name).into_owned()).or_default().push(extra);
        }
    }
    by_package
}

fn parse_all(lines: &[Value]) -> impl Iterator<Item = Declared> {
    lines.iter().filter_map(Value::as_text).map(Declared::parse)
}

/// What a `pyproject.toml` needs, by the standard tables and by Poetry's own.
pub fn declared_by_project(manifest: &Value) -> Vec<Declared> {
    let project = manifest.get("project").unwrap_or(&Value::Null);
    let poetry = manifest.get("tool").and_then(|tools| tools.get("poetry")).unwrap_or(&Value::Null);
    let mut all: Vec<Declared> = parse_all(project.items_of("dependencies")).collect();
    // Beside the standard list, Poetry's table only adds details such as sources.
    if project.get("dependencies").is_none() {
        all.extend(declared_in_table(poetry.fields_of("dependencies"), &extras_by_package(poetry.fields_of("extras"))));
    }
    for (extra, list) in project.fields_of("optional-dependencies") {
        all.extend(parse_all(list.items()).map(|declared| Declared { of_extra: Some(extra.clone()), ..declared }));
    }
    for (group, list) in manifest.fields_of("dependency-groups") {
        all.extend(parse_all(list.items()).map(|declared| declared.in_group(group)));
    }
    let groups = poetry.fields_of("group").iter().map(|(group, own)| (group.as_str(), own.fields_of("dependencies")));
    for (group, table) in groups.chain([("dev", poetry.fields_of("dev-dependencies"))]) {
        let declared = declared_in_table(table, &FxHashMap::default()).into_iter();
        all.extend(declared.map(|declared| if group == "main" { declared } else { declared.in_group(group) }));
    }
    all
}

/// The locked versions of each name. A name has several if different systems need different ones.
pub struct LockedVersions {
    by_name: FxHashMap<String, Vec<(String, usize)>>,
    comparisons: usize,
}

impl LockedVersions {
    pub fn of(packages: &[Package]) -> Self {
        let mut by_name = FxHashMap::<String, Vec<(String, usize)>>::default();
        for (index, package) in packages.iter().enumerate() {
            let version = package.version.clone().unwrap_or_default();
            by_name.entry(normalized("pypi", &package.name).into_owned()).or_default().push((version, index));
        }
        for versions in by_name.values_mut() {
            versions.sort_by(|a, b| compare_versions(&a.0, &b.0));
        }
        Self { by_name, comparisons: 0 }
    }

    /// The packages called `name` that meet the `constraint`. If none does, all of that name.
    pub fn fitting(&mut self, name: &str, constraint: &str) -> Result<Vec<usize>, String> {
        let all = self.by_name.get(&*normalized("pypi", name)).map_or(&[][..], Vec::as_slice);
        let pinned = constraint.trim_start_matches("==");
        let is_pin = pinned.starts_with(|c: char| c.is_ascii_digit()) && !pinned.contains([',', '|', '*']);
        let candidates = if is_pin && all.len() > 1 {
            let start = all.partition_point(|(version, _)| compare_versions(version, pinned).is_lt());
            let count = all[start..].partition_point(|(version, _)| compare_versions(version, pinned).is_eq());
            if count > 0 { &all[start..start + count] } else { all }
        } else {
            all
        };
        self.comparisons += candidates.len().saturating_sub(1);
        if self.comparisons > limits::VERSION_COMPARISONS {
            return Err(limits::past(limits::VERSION_COMPARISONS, "versions that are compared with ranges"));
        }
        let fitting: Vec<usize> = candidates.iter().filter(|own| meets(&own.0, constraint)).map(|own| own.1).collect();
        Ok(if fitting.is_empty() { candidates.iter().map(|own| own.1).collect() } else { fitting })
    }
}

fn meets(version: &str, constraint: &str) -> bool {
    constraint.split("||").any(|choice| choice.split(',').all(|clause| meets_clause(version, clause.trim())))
}

fn meets_clause(version: &str, clause: &str) -> bool {
    let bound = clause.trim_start_matches(['<', '>', '=', '!', '~', '^']);
    let sign = &clause[..clause.len() - bound.len()];
    let parts: Vec<&str> = bound.trim().split('.').collect();
    // Whether the version starts with so many parts of the bound.
    let shares =
        |count: usize| version.split('.').chain(std::iter::repeat("0")).zip(&parts).take(count).all(|(a, b)| a == *b);
    let order = compare_versions(version.split('+').next().unwrap_or(version), bound.trim());
    let is_equal = if parts.last() == Some(&"*") { shares(parts.len() - 1) } else { order.is_eq() };
    match sign {
        ">=" => order.is_ge(),
        ">" => order.is_gt(),
        "<=" => order.is_le(),
        "<" => order.is_lt(),
        "!=" => !is_equal,
        "~=" => order.is_ge() && shares(parts.len() - 1),
        "~" => order.is_ge() && shares(2),
        "^" => order.is_ge() && shares(parts.iter().take_while(|&&part| part == "0").count() + 1),
        _ => is_equal,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constraints_have_poetrys_meaning() {
        for (constraint, inside, outside) in [
            (">=1.9,<2", "1.10", "2.0"),
            ("<1 || >=3", "3.1", "2"),
            ("==1.2.*", "1.2.7", "1.20"),
            ("!=1.2.*", "1.20", "1.2"),
            ("~=1.4.2", "1.4.9", "1.5"),
            ("~1.4", "1.4.9", "1.5"),
            ("^0.3.1", "0.3.9", "0.4"),
            ("2.1", "2.1.0+cpu", "2.1.1"),
        ] {
            assert!(meets(inside, constraint) && !meets(outside, constraint), "{constraint}");
        }
        assert!(meets("7", "*"));
    }
}
