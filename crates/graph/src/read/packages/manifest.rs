//! The *manifest* beside a lock file: the `package.json` or the like in which a person wrote what the project needs.
//! Several lock files leave that out, or do not say which of it is only for development.

use std::path::{Path, PathBuf};

use super::whole_text;
use crate::read::conventions::some_of;
use crate::read::json::{Dialect, Value};
use crate::read::text::Text;
use crate::{ReadOptions, Result};

pub const PACKAGE_JSON: &str = "package.json";
pub const PYPROJECT: &str = "pyproject.toml";
pub const COMPOSER_JSON: &str = "composer.json";

/// The manifest that is read with the file at `path`. A lock file under another name may be an old copy, and has none.
pub fn beside(path: &Path, options: &ReadOptions) -> Option<PathBuf> {
    let name = match path.file_name()?.to_str()? {
        "pnpm-lock.yaml" | "yarn.lock" => PACKAGE_JSON,
        "poetry.lock" => PYPROJECT,
        "composer.lock" => COMPOSER_JSON,
        _ => return None,
    };
    Some(path.with_file_name(name)).filter(|manifest| !options.ignore_manifest && manifest.is_file())
}

/// The JSON or TOML file at `path`, if there is one. A faulty one gets a note, and the `lock` file is read without it.
pub fn read(path: &Path, lock: &Text<'_>) -> Option<Value> {
    let opened = path.is_file().then(|| lock.open_other(path))?;
    let parsed = opened.and_then(|mut text| {
        let value = parse(&mut text, path.ends_with(PYPROJECT));
        text.finish(value)
    });
    parsed.inspect_err(|fault| lock.note(format_args!("it was read without this manifest: {fault}"))).ok()
}

fn parse(text: &mut Text<'_>, is_toml: bool) -> Result<Value> {
    if is_toml {
        return whole_text::parse_toml(text).map(from_toml);
    }
    whole_text::load(text)?;
    Value::parse(text.marked(), Dialect::Json).map_err(|(place, cause)| text.error_in(place, cause))
}

pub fn from_toml(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => Value::Text(text),
        toml::Value::Boolean(flag) => Value::Boolean(flag),
        toml::Value::Array(items) => Value::List(items.into_iter().map(from_toml).collect()),
        toml::Value::Table(table) => Value::Object(table.into_iter().map(|(key, own)| (key, from_toml(own))).collect()),
        _ => Value::Null,
    }
}

/// Says what is guessed for want of the manifest called `name`.
pub fn note_guess(name: &str, text: &Text<'_>) {
    text.note(format_args!(
        "without the {name} beside it, what the project itself needs is not known; it gets all that nothing else does"
    ));
}

/// Says which of the manifest's dependencies the lock file lacks.
pub fn note_outdated(lacking: &[String], text: &Text<'_>) {
    if !lacking.is_empty() {
        let names = some_of(lacking.iter().map(String::as_str));
        text.note(format_args!("it may be out of date, as it lacks what the manifest needs: {names}"));
    }
}
