//! The syntax of Yarn 1's lock file. It looks like YAML, but a value follows its key without a colon.

use crate::Result;
use crate::read::json::Value;
use crate::read::text::Text;

/// The entries, in the shape that later versions of Yarn give them.
pub fn parse(text: &Text<'_>) -> Result<Value> {
    let mut entries = Vec::new();
    // That of the fields of the entry that is being read.
    let mut field_indent = None;
    for line in text.marked().lines().map(str::trim_end) {
        let content = line.trim_start();
        if content.is_empty() || content.starts_with('#') {
            continue;
        }
        let indent = line.len() - content.len();
        if indent == 0 {
            let descriptors =
                content.strip_suffix(':').ok_or_else(|| text.error_in(line, "expected a package's name and `:`"))?;
            entries.push((descriptors.replace('"', ""), Value::Object(Vec::new())));
            field_indent = None;
            continue;
        }
        let mut holder = last_object(&mut entries);
        if indent > *field_indent.get_or_insert(indent) {
            holder = holder.and_then(|fields| last_object(fields));
        }
        let holder = holder.ok_or_else(|| text.error_in(content, "this line belongs to no package or list"))?;
        holder.push(field(content).ok_or_else(|| text.error_in(content, "expected a key and its value"))?);
    }
    Ok(Value::Object(entries))
}

fn last_object(fields: &mut [(String, Value)]) -> Option<&mut Vec<(String, Value)>> {
    if let Some((_, Value::Object(inner))) = fields.last_mut() { Some(inner) } else { None }
}

/// `key value`, or `key:` for a list that follows. Either may be in quotes.
fn field(line: &str) -> Option<(String, Value)> {
    let unquoted = |word: &str| word.trim().trim_matches('"').to_owned();
    match line.split_once([' ', '\t']) {
        Some((key, value)) => Some((unquoted(key), Value::Text(unquoted(value)))),
        None => Some((unquoted(line.strip_suffix(':')?), Value::Object(Vec::new()))),
    }
}
