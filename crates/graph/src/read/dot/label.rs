//! The text that Graphviz would show for a label.

use html_escape::decode_html_entities;

/// What the escapes of a label stand for.
#[derive(Clone, Copy, Default)]
pub struct EscapeNames<'a> {
    pub graph: &'a str,
    pub node: &'a str,
    pub tail: &'a str,
    pub head: &'a str,
    pub operator: &'a str,
}

/// Resolves escapes and entities. A `record`'s fields become lines. Gives up past `most` bytes.
pub fn plain_text(label: &str, names: EscapeNames<'_>, record: bool, most: usize) -> Option<String> {
    let mut text = String::with_capacity(label.len());
    let mut characters = label.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next() {
                Some('n' | 'l' | 'r') => text.push('\n'),
                // Graphviz puts the name in first, so escapes in the name count too.
                Some('N') => text.push_str(&plain_text(names.node, EscapeNames::default(), record, most)?),
                Some('G') => text.push_str(names.graph),
                Some('T') => text.push_str(names.tail),
                Some('H') => text.push_str(names.head),
                Some('E') => text.extend([names.tail, names.operator, names.head]),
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
        let names_something = character == '\\' && characters.peek().is_some_and(|c| "NGEHT".contains(*c));
        if "\\{}|<>".contains(character) && !names_something {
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
        plain_text(label, EscapeNames { graph: "G", node: "n1", ..EscapeNames::default() }, record, 1000).unwrap()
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
