//! The text that Graphviz would show for a label.

use html_escape::decode_html_entities;

/// What the escapes of a label stand for, other than `\N`.
#[derive(Clone, Copy, Default)]
pub struct EscapeNames<'a> {
    pub graph: &'a str,
    /// The tail, the operator and the head.
    pub edge: Option<[&'a str; 3]>,
    /// As it is written.
    pub label: Option<&'a str>,
}

/// Whether `label` may have an escape that [`with_names`] resolves.
pub fn names_others(label: &str) -> bool {
    label.split('\\').skip(1).any(|after| after.starts_with(['G', 'T', 'H', 'E', 'L']))
}

/// `label` with the `names` for their escapes. All else stays as it is written. Gives up past `most` bytes.
pub fn with_names(label: &str, names: EscapeNames<'_>, is_html: bool, most: usize) -> Option<String> {
    let mut text = String::new();
    let mut rest = label;
    while let Some((before, after)) = rest.split_once('\\') {
        let mut characters = after.chars();
        text.push_str(before);
        let name = match (characters.next(), names.edge, names.label) {
            (Some('G'), ..) => names.graph.to_owned(),
            (Some('T'), Some([tail, ..]), _) => tail.to_owned(),
            (Some('H'), Some([.., head]), _) => head.to_owned(),
            (Some('E'), edge, _) => edge.unwrap_or_default().concat(),
            (Some('L'), _, Some(label)) => label.to_owned(),
            (other, ..) => {
                text.extend(['\\'].into_iter().chain(other));
                String::new()
            }
        };
        if is_html {
            text.push_str(&html_escape::encode_text(&name));
        } else {
            // No name parts the fields of a record.
            text.extend(name.chars().flat_map(|c| "{}|<>".contains(c).then_some('\\').into_iter().chain([c])));
        }
        rest = characters.as_str();
        if text.len() > most {
            return None;
        }
    }
    Some(text + rest)
}

/// Resolves the other escapes, and entities. `\N` is the id of the `node`. A `record`'s fields become lines. Gives up
/// past `most` bytes.
pub fn plain_text(label: &str, node: Option<&str>, record: bool, most: usize) -> Option<String> {
    let mut text = String::with_capacity(label.len());
    let mut characters = label.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next() {
                Some('n' | 'l' | 'r') => text.push('\n'),
                // Graphviz puts the name in first, so escapes in the name count too.
                Some('N') if let Some(id) = node => text.push_str(&plain_text(id, None, record, most)?),
                other => text.extend(other),
            },
            '{' | '}' | '|' if record => text.push('\n'),
            '<' if record => _ = characters.find(|&c| c == '>'),
            _ => text.push(character),
        }
        if text.len() > most {
            return None;
        }
    }
    Some(tidy(&decode_html_entities(&text)))
}

/// A plain label that shows the text of the HTML label `markup`.
pub fn from_html(markup: &str) -> String {
    let mut text = String::new();
    let mut rest = markup;
    loop {
        let (words, after) = rest.split_once('<').unwrap_or((rest, ""));
        text.extend(words.chars().map(|c| if c.is_ascii_whitespace() { ' ' } else { c }));
        let Some((tag, after)) = after.split_once(if after.starts_with("!--") { "-->" } else { ">" }) else { break };
        let name = tag.trim_start_matches('/').split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        match name.to_ascii_lowercase().as_str() {
            "br" | "tr" | "hr" => text.push('\n'),
            "td" => text.push(' '),
            _ => {}
        }
        rest = after;
    }
    let lines: Vec<String> = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let mut label = String::new();
    let mut characters = lines.iter().flat_map(|line| line.chars().chain(['\n'])).peekable();
    while let Some(character) = characters.next() {
        // Two backslashes are one here too.
        let is_doubled = character == '\\' && characters.next_if_eq(&'\\').is_some();
        let names_node = character == '\\' && !is_doubled && characters.peek() == Some(&'N');
        if "\\{}|<>".contains(character) && !names_node {
            label.push('\\');
        }
        label.push(character);
    }
    label.trim().to_owned()
}

/// As [`from_html`], for a record. There, bars and braces still part the fields.
pub fn from_html_record(markup: &str) -> String {
    from_html(&markup.replace(['{', '|', '}'], "<br/>"))
}

/// Without empty lines, or space round a line.
fn tidy(text: &str) -> String {
    text.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(label: &str, record: bool) -> String {
        let label = with_names(label, EscapeNames { graph: "G", ..EscapeNames::default() }, false, 1000).unwrap();
        plain_text(&label, Some("n1"), record, 1000).unwrap()
    }

    #[test]
    fn escapes_and_entities_resolve() {
        assert_eq!(shown(r"\N of \G\lC:\\tmp &alpha;&#66;", false), "n1 of G\nC:\\tmp αB");
    }

    #[test]
    fn record_fields_become_lines() {
        assert_eq!(shown(r"{<f0> left|{a\|b | <p>\{c\}}}", true), "left\na|b\n{c}");
        assert_eq!(shown("a|b", false), "a|b");
    }

    #[test]
    fn html_keeps_only_its_text() {
        let markup =
            "<table><!-- <x> --><tr><td><b>a</b>\n &lt;T&gt;</td><td>b|c</td></tr><tr><td>x<br/>\\y</td></tr></table>";
        assert_eq!(shown(&from_html(markup), true), "a <T> b|c\nx\n\\y");
    }
}
