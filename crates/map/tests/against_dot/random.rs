//! Seeded random DOT, with attributes set in every place and order.

const COLORS: &str = "red tan1 turquoise3 gray40 #12345680 #abcdef transparent /blues9/4 0.3,0.8,0.9 LightSkyBlue";
const COLOR_LISTS: &str = "red:blue yellow;0.3:navy red:green:blue";
const SHAPES: &str = "box ellipse circle egg triangle invtriangle diamond trapezium invtrapezium parallelogram house \
    invhouse pentagon hexagon septagon octagon polygon polygon doublecircle note cylinder plaintext";
const ARROWS: &str = "normal inv vee crow diamond box tee dot curve icurve";
const OLD_ARROWS: &str = "none empty invempty open halfopen ediamond invdot invodot";
const LABELS: [&str; 9] = [
    r#""""#,
    r#""plain &amp; simple""#,
    r#""\N of \G\lleft\rright""#,
    r#""App\\Entity\\Thing \\N""#,
    r#""\T \H \E""#,
    r##"<<b>bold</b> <i>italic <font color="#336699" point-size="20">large</font></i>>"##,
    r"<C:\\Temp \G>",
    r#"<<table bgcolor="wheat"><tr><td color="red" bgcolor="red:blue">a</td><td border="0">\N</td></tr></table>>"#,
    r#"<<table border="0" cellborder="1" color="blue"><tr><td bgcolor="transparent">b</td></tr></table>>"#,
];
const RECORDS: [&str; 4] = [r#""<a> one|{two|\N}""#, r#""{App\\Entity|\G\l}""#, r#""a\|b|\{c\}""#, r#""\N""#];

struct Writer {
    random: fastrand::Rng,
    nodes: usize,
    subgraphs: usize,
}

pub fn file(seed: u64) -> String {
    let mut writer = Writer { random: fastrand::Rng::with_seed(seed), nodes: 0, subgraphs: 0 };
    let body = writer.body(0);
    let edges: String = (0..6).map(|_| writer.edge()).collect();
    format!("digraph G {{\n{body}{edges}}}\n")
}

impl Writer {
    fn word(&mut self, words: &str) -> String {
        self.random.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap().to_owned()
    }

    /// Some of these attributes, each with one of its values.
    fn some(&mut self, choices: &[(&str, &str)]) -> String {
        let mut text = String::new();
        for (name, values) in choices {
            if self.random.u8(..4) == 0 {
                text += &format!("{name}=\"{}\" ", self.word(values));
            }
        }
        text
    }

    fn text(&mut self) -> String {
        let label = self.random.choice(LABELS).filter(|_| self.random.u8(..3) == 0);
        let font = self.some(&[("fontsize", "9 20 30pt"), ("fontcolor", COLORS), ("fontname", "Times-Bold Courier")]);
        label.map(|label| format!("label={label} ")).unwrap_or_default() + &font
    }

    fn body(&mut self, depth: usize) -> String {
        let mut text = self.node();
        for _ in 0..self.random.usize(2..6) {
            text += &match self.random.u8(..4) {
                0 => format!("graph [{}]\n", self.of_cluster()),
                1 if depth < 3 => {
                    self.subgraphs += 1;
                    let name = format!("{}{}", self.word("cluster cluster plain"), self.subgraphs);
                    format!("subgraph {name} {{\n{}}}\n", self.body(depth + 1))
                }
                _ => self.node(),
            };
        }
        text
    }

    fn of_cluster(&mut self) -> String {
        let fills = format!("{COLORS} red:blue");
        let look = self.some(&[
            ("style", "filled filled dashed rounded,filled bold radial"),
            ("color", COLORS),
            ("pencolor", COLORS),
            ("fillcolor", &fills),
            ("penwidth", "0 2.5"),
            ("peripheries", "0 1"),
            ("labelloc", "t b"),
            ("labeljust", "l r c"),
        ]);
        look + &self.text()
    }

    fn node(&mut self) -> String {
        self.nodes += 1;
        let node = self.nodes;
        let fills = format!("{COLORS} {COLOR_LISTS}");
        let look = self.some(&[("color", COLORS), ("fillcolor", &fills), ("penwidth", "0 3"), ("xlabel", "outer")]);
        if self.random.u8(..8) == 0 {
            let label = self.random.choice(RECORDS).unwrap();
            return format!("n{node} [shape=record label={label} {look}{}]\n", self.some(&[("style", "filled")]));
        }
        if self.random.u8(..12) == 0 {
            let (shape, style) = self.random.choice([("box", "striped"), ("ellipse", "wedged")]).unwrap();
            return format!("n{node} [shape={shape} style={style} fillcolor=\"{}\"]\n", self.word(COLOR_LISTS));
        }
        if self.random.u8(..12) == 0 {
            let colors = self.some(&[("color", COLORS), ("fillcolor", COLORS), ("style", "dashed filled")]);
            return format!("n{node} [shape={} {colors}]\n", self.word("point underline"));
        }
        let style = self.word("solid filled filled dashed dotted,filled bold radial invis");
        let form = self.some(&[
            ("orientation", "15 45 90 180 270 -30"),
            ("sides", "3 5 7"),
            ("skew", "-0.4 0.6"),
            ("distortion", "-0.3 0.7"),
            ("peripheries", "0 2"),
        ]);
        format!("n{node} [shape={} style=\"{style}\" {look}{form}{}]\n", self.word(SHAPES), self.text())
    }

    fn arrow(&mut self) -> String {
        if self.random.u8(..5) == 0 {
            return self.word(OLD_ARROWS);
        }
        let parts = self.random.usize(1..3);
        (0..parts).map(|_| self.word("- - - o l r ol").replace('-', "") + &self.word(ARROWS)).collect()
    }

    fn edge(&mut self) -> String {
        let [tail, head] = [(); 2].map(|()| self.random.usize(1..=self.nodes));
        let colors = format!("{COLORS} {COLOR_LISTS}");
        let look = self.some(&[
            ("color", &colors),
            ("fillcolor", COLORS),
            ("style", "dashed dotted bold invis"),
            ("penwidth", "0 2"),
            ("dir", "both both back none"),
            ("arrowsize", "0.5 2"),
            ("headlabel", r"head \H"),
            ("taillabel", r"tail \T"),
            ("labelfontsize", "8"),
            ("labelfontcolor", COLORS),
        ]);
        // Dot takes a list of colours for one unknown colour where a table would inherit it.
        let text = if look.contains(':') { String::new() } else { self.text() };
        format!("n{tail} -> n{head} [arrowhead={} arrowtail={} {look}{text}]\n", self.arrow(), self.arrow())
    }
}
