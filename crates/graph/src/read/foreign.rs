//! Formats that we know and do not read. Left to the table reader, their keywords would become nodes.

/// A format's name, and what to do about it.
type Foreign = (&'static str, &'static str);

const CONVERT: &str = "export the graph as GraphML, DOT or CSV";
const LIST_EDGES: &str = "write its edges as DOT, or as lines such as `a -> b`";

const MERMAID: Foreign = ("Mermaid", LIST_EDGES);
const D2: Foreign = ("D2", LIST_EDGES);
const PLANT_UML: Foreign = ("PlantUML", LIST_EDGES);
const XGMML: Foreign = ("XGMML", "export it from Cytoscape as GraphML or JSON");
const SPREADSHEET: Foreign = ("a spreadsheet in plain XML", "save it as .xlsx or .ods");
const RDF: Foreign = ("RDF", "write its triples as a table with the columns subject, predicate and object");
const DIMACS: Foreign = ("the DIMACS format", "keep just the two numbers of each edge");
const UCINET: Foreign = ("UCINET's DL format", "export it as Pajek or GraphML");
const YAML: Foreign = ("YAML", "convert it to node-link JSON");

/// The refusal for a file with this `extension`, whose content does not show a format that is read.
pub fn by_extension(extension: &str) -> Option<String> {
    Some(refusal(match extension {
        "mmd" | "mermaid" => MERMAID,
        "d2" => D2,
        "puml" | "plantuml" => PLANT_UML,
        "xgmml" => XGMML,
        "ttl" | "nt" | "nq" | "n3" => RDF,
        "yaml" | "yml" => YAML,
        "cypher" | "cql" => ("Cypher", CONVERT),
        "metis" => ("the METIS format", CONVERT),
        "g6" | "s6" => ("graph6 or sparse6", CONVERT),
        "nwk" | "newick" => ("a Newick tree", CONVERT),
        _ => return None,
    }))
}

/// The refusal for a file that starts with these bytes, if they are no text.
pub fn by_magic(head: &[u8], extension: &str) -> Option<String> {
    const KINDS: [(&[u8], &str); 10] = [
        (b"BZh91AY", "packed with bzip2; unpack it first"),
        (b"\xfd7zXZ", "packed with xz; unpack it first"),
        (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"),
        (b"\x89PNG", "a picture, not a graph"),
        (b"%PDF-", "a PDF document, not a graph"),
        (b"\x89GMAP", "a finished map, where a graph file is needed"),
        (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
        (b"SQLite format 3\0", "an SQLite database; export its edges as CSV"),
        (b"PAR1\x15", "a Parquet table inside gzip; unpack it first"),
        (
            b"\xd0\xcf\x11\xe0",
            "an old or locked Excel workbook, or another Office document; save it as .xlsx, without a password",
        ),
    ];
    if !head.starts_with(b"PK\x03\x04") {
        return KINDS.iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, kind)| format!("this is {kind}"));
    }
    let holds = |name: &str| memchr::memmem::find(head, name.as_bytes()).is_some();
    Some(match extension {
        "gephi" => refusal(("a Gephi project", "export the graph as GEXF")),
        "cys" => refusal(("a Cytoscape session", "export the network as GraphML or JSON")),
        _ if holds("xl/workbook.bin") || extension == "xlsb" => {
            refusal(("a binary Excel workbook", "save it as .xlsx"))
        }
        _ => "this is a zip archive, or a workbook inside gzip; unpack it first".to_owned(),
    })
}

/// The refusal for `content`, which is in lower case and starts behind any comments.
pub fn by_content(content: &str) -> Option<String> {
    let lines = first_lines(content);
    let first = *lines.first()?;
    let words: Vec<&str> = first.split_whitespace().collect();
    let any_starts = |starts: &[&str]| lines.iter().any(|line| starts.iter().any(|start| line.starts_with(start)));
    let is_dimacs_problem = |line: &&str| {
        matches!(line.split_whitespace().collect::<Vec<_>>()[..], ["p", kind, a, b]
            if kind.parse::<f64>().is_err() && a.parse::<u64>().is_ok() && b.parse::<u64>().is_ok())
    };
    let is_triple = |line: &&str| (line.starts_with('<') || line.starts_with("_:")) && line.ends_with(" .");
    Some(refusal(match words[..] {
        _ if is_mermaid(content) => MERMAID,
        _ if first.starts_with("@start") && any_starts(&["@end"]) => PLANT_UML,
        ["@prefix" | "@base", ..] => RDF,
        _ if lines.iter().all(is_triple) || (words[0] == "prefix" && first.ends_with('>')) => RDF,
        _ if first.starts_with('<') && is_xml(content) => return Some(xml_refusal(content)),
        ["dl", next, ..] | ["dl,", next, ..] if next == "n" || next.starts_with("n=") || next.starts_with("nr") => {
            UCINET
        }
        ["dl"] if lines.len() > 1 && lines[1].contains('=') => UCINET,
        ["*node" | "*tie", "data" | "properties"] => ("NetDraw's VNA format", "export it as Pajek"),
        ["(tlp", ..] => ("Tulip's TLP format", CONVERT),
        ["leda.graph"] => ("LEDA's graph format", CONVERT),
        _ if lines.iter().find(|line| **line != "c" && !line.starts_with("c ")).is_some_and(is_dimacs_problem) => {
            DIMACS
        }
        ["create" | "merge" | "match", next, ..] if next.starts_with('(') && content.contains("-[") => {
            ("Cypher", CONVERT)
        }
        _ if is_yaml(&lines) => YAML,
        _ if any_starts(&["├─", "└─", "|-- ", "+--- ", "[info] +- "]) => {
            ("a tree drawn in text", "have the tool write DOT or JSON instead")
        }
        _ => return arrow_language(&lines).map(refusal),
    }))
}

fn first_lines(content: &str) -> Vec<&str> {
    content.lines().map(str::trim).filter(|line| !line.is_empty()).take(200).collect()
}

pub fn refusal((name, advice): (&str, &str)) -> String {
    format!("this is {name}, which is not read; {advice}")
}

/// Whether `content` is Mermaid, whose `graph LR` could pass for the start of DOT.
pub fn is_mermaid(content: &str) -> bool {
    let lines = first_lines(content);
    const DIAGRAMS: [&str; 7] =
        ["flowchart", "sequencediagram", "classdiagram", "statediagram", "statediagram-v2", "erdiagram", "mindmap"];
    // Settings may come first, between two lines of dashes.
    let start = if lines.first() == Some(&"---") {
        lines[1..].iter().position(|line| *line == "---").map_or(0, |end| end + 2)
    } else {
        0
    };
    let Some((heading, rest)) = lines[start..].split_first() else { return false };
    let words: Vec<&str> = heading.split([' ', '\t', ';']).filter(|word| !word.is_empty()).collect();
    let has_link = lines.iter().any(|line| ["--", "==>", "-.-"].iter().any(|link| line.contains(link)));
    match words[..] {
        // DOT's `graph LR {` is a graph of that name.
        ["graph" | "flowchart", "td" | "tb" | "bt" | "lr" | "rl", ref more @ ..] => {
            has_link && !more.first().or(rest.first()).is_some_and(|next| next.starts_with(['{', '/']))
        }
        ["graph"] => rest.first().is_some_and(|next| next.contains("-->") && !next.starts_with('{')),
        [only] if DIAGRAMS.contains(&only) => true,
        _ => lines.iter().any(|line| line.starts_with("```mermaid")),
    }
}

fn is_yaml(lines: &[&str]) -> bool {
    let has_list = lines.windows(2).any(|pair| pair[0].ends_with(':') && pair[1].starts_with("- "));
    has_list && lines.iter().all(|line| line.contains(':') || line.starts_with(['-', '#']))
}

/// The first id of a table may be an address in angle brackets, or hold markup.
fn is_xml(content: &str) -> bool {
    let first_line = content.lines().next().unwrap_or_default();
    let tag = first_line.split(|c: char| c.is_whitespace() || c == '>').next().unwrap_or_default();
    let has_cells =
        first_line.rsplit_once("</").is_some_and(|(_, rest)| rest.contains([',', '\t'])) || first_line.contains(">,");
    let has_end = content.contains("</") || content.contains("/>");
    tag.starts_with("<?") || tag.starts_with("<!") || (has_end && !has_cells && !tag.contains("://"))
}

fn xml_refusal(content: &str) -> String {
    const MARKS: [(&str, Foreign); 7] = [
        ("xgmml", XGMML),
        ("<att ", XGMML),
        ("<workbook", SPREADSHEET),
        ("office:spreadsheet", SPREADSHEET),
        ("<gxl", ("GXL", "convert it with Graphviz's gxl2gv")),
        ("<directedgraph", ("DGML", CONVERT)),
        ("<rdf:rdf", RDF),
    ];
    match MARKS.iter().find(|(mark, _)| content.contains(mark)) {
        Some(&(_, format)) => refusal(format),
        None => "this is XML or HTML, but neither GraphML nor GEXF".to_owned(),
    }
}

/// Lines such as `a -> b` are read as a table. These languages put more round their arrows.
fn arrow_language(lines: &[&str]) -> Option<Foreign> {
    let behind_arrow = |line: &str| {
        [" -> ", " -- ", " <-> ", " <- "].iter().find_map(|arrow| Some(line.split_once(arrow)?.1.to_owned()))
    };
    // In a table with other separators, an arrow is part of a cell.
    let plain =
        lines.iter().filter(|line| !line.split("->").next().is_some_and(|start| start.contains([',', '\t', ';'])));
    let targets: Vec<String> = plain.filter_map(|line| behind_arrow(line)).collect();
    let is_setting = |line: &&str| line.ends_with(": {") || line.starts_with("direction: ") || line.contains("shape: ");
    if targets.is_empty() || targets.len() * 10 < lines.len() {
        None
    } else if targets
        .iter()
        .any(|target| target.ends_with(';') || (target.ends_with(']') && target.contains(" [") && target.contains('=')))
    {
        Some(("DOT without its heading", "put `digraph {` before it and `}` behind it"))
    } else if targets.iter().any(|target| target.contains(": ")) || lines.iter().any(is_setting) {
        Some(D2)
    } else {
        None
    }
}
