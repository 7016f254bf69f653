//! DOT's grammar. It yields nodes and edges with their attributes as written.

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token};
use super::subgraphs::{Defaults, ROOT, Subgraphs, set_default};
use crate::Result;
use crate::graph::{GraphBuilder, Interner, Kind, NodeId, Setting};
use crate::read::limits;

/// One graph of a file, before its attributes are given their meaning.
pub struct Parsed {
    pub graph: GraphBuilder,
    pub subgraphs: Subgraphs,
}

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Graph,
    Node,
    Edge,
}

pub struct Parser<'l, 't, 'a> {
    lexer: &'l mut Lexer<'t, 'a>,
    graph: GraphBuilder,
    subgraphs: Subgraphs,
    strict: bool,
    scope: u32,
    depth: usize,
    defaults: Defaults,
    /// Edges that a later statement can name again: all in a strict graph, else those with a key.
    named_edges: FxHashMap<(u32, u32, u32), u32>,
    keys: Interner,
    /// The nodes at the ends of the statements being read, and where each end stops. Nested statements stack.
    end_nodes: Vec<u32>,
    end_stops: Vec<usize>,
    /// The places in `end_nodes` that have a port, with that as the attribute of a tail and of a head.
    ports: Vec<(usize, [Setting; 2])>,
    /// The last attribute list, with its `key`.
    settings: Vec<Setting>,
    key: Option<u32>,
    name: String,
    value: String,
    expansion: usize,
}

impl<'l, 't, 'a> Parser<'l, 't, 'a> {
    pub fn parse(lexer: &'l mut Lexer<'t, 'a>) -> Result<Parsed> {
        let strict = lexer.accept(Token::Strict)?;
        let directed = lexer.accept(Token::Digraph)?;
        if !directed && !lexer.accept(Token::Graph)? {
            return Err(lexer.unexpected("`graph` or `digraph`"));
        }
        let mut subgraphs = Subgraphs::new();
        if lexer.at_id() {
            lexer.take_id(&mut subgraphs.all[ROOT as usize].name, "a name")?;
        }
        let mut parser = Self {
            lexer,
            graph: GraphBuilder::new(directed),
            subgraphs,
            strict,
            scope: ROOT,
            depth: 0,
            defaults: Defaults::default(),
            named_edges: FxHashMap::default(),
            keys: Interner::default(),
            end_nodes: Vec::new(),
            end_stops: Vec::new(),
            ports: Vec::new(),
            settings: Vec::new(),
            key: None,
            name: String::new(),
            value: String::new(),
            expansion: 0,
        };
        parser.body()?;
        Ok(Parsed { graph: parser.graph, subgraphs: parser.subgraphs })
    }

    fn body(&mut self) -> Result<()> {
        self.lexer.expect(b'{')?;
        while !self.lexer.accept(Token::Sign(b'}'))? {
            self.lexer.text.prefetch_ids(&self.graph, |byte| byte <= b' ' || matches!(byte, b';' | b'['));
            match self.lexer.token {
                Token::Sign(b';') => self.lexer.advance()?,
                Token::Graph => self.default_statement(Owner::Graph)?,
                Token::Node => self.default_statement(Owner::Node)?,
                Token::Edge => self.default_statement(Owner::Edge)?,
                Token::Id | Token::Html | Token::Subgraph | Token::Sign(b'{') => self.statement()?,
                _ => return Err(self.lexer.unexpected("a statement or `}`")),
            }
            self.lexer.text.check_limits(&self.graph)?;
        }
        Ok(())
    }

    fn default_statement(&mut self, owner: Owner) -> Result<()> {
        self.lexer.advance()?;
        if self.lexer.token != Token::Sign(b'[') {
            return Err(self.lexer.unexpected("`[`"));
        }
        self.attribute_lists(owner)?;
        let own = self.subgraphs.all[self.scope as usize].own_defaults.get_or_insert_default();
        for defaults in [own, &mut self.defaults] {
            let list = if owner == Owner::Node { &mut defaults.node } else { &mut defaults.edge };
            for &setting in &self.settings {
                set_default(list, setting);
            }
        }
        Ok(())
    }

    /// A graph attribute, a list of nodes, a subgraph, or a chain of edges.
    fn statement(&mut self) -> Result<()> {
        let first_node = self.end_nodes.len();
        let first_stop = self.end_stops.len();
        if self.lexer.at_id() {
            self.lexer.take_id(&mut self.name, "a node")?;
            if self.lexer.accept(Token::Sign(b'='))? {
                let kind = self.lexer.take_value(&mut self.value)?;
                return self.graph_attribute(kind);
            }
            self.node_list()?;
        } else {
            let subgraph = self.subgraph()?;
            if !matches!(self.lexer.token, Token::Arrow | Token::Dashes) {
                return self.attribute_lists(Owner::Node);
            }
            self.add_members(subgraph)?;
        }
        self.end_stops.push(self.end_nodes.len());
        while self.edge_operator()? {
            if matches!(self.lexer.token, Token::Subgraph | Token::Sign(b'{')) {
                let subgraph = self.subgraph()?;
                self.add_members(subgraph)?;
            } else {
                self.lexer.take_id(&mut self.name, "a node or a subgraph")?;
                self.node_list()?;
            }
            self.end_stops.push(self.end_nodes.len());
        }
        if self.end_stops.len() == first_stop + 1 {
            self.attribute_lists(Owner::Node)?;
            for &node in &self.end_nodes[first_node..] {
                for &setting in &self.settings {
                    self.graph.node_attributes.apply(node, setting);
                }
                self.lexer.text.check_limits(&self.graph)?;
            }
        } else {
            self.attribute_lists(Owner::Edge)?;
            self.connect_ends(first_node, first_stop)?;
        }
        self.end_nodes.truncate(first_node);
        self.ports.truncate(self.ports.partition_point(|port| port.0 < first_node));
        self.end_stops.truncate(first_stop);
        Ok(())
    }

    fn edge_operator(&mut self) -> Result<bool> {
        match (self.lexer.token, self.graph.directed) {
            (Token::Arrow, true) | (Token::Dashes, false) => self.lexer.advance().map(|()| true),
            (Token::Arrow, false) => Err(self.lexer.text.error("`->` in an undirected graph; write `--` or `digraph`")),
            (Token::Dashes, true) => Err(self.lexer.text.error("`--` in a digraph; write `->` or `graph`")),
            _ => Ok(false),
        }
    }

    /// Nodes with commas between them. The first one's id is in `name`.
    fn node_list(&mut self) -> Result<()> {
        loop {
            let known = self.graph.styles.len();
            let node = self.graph.node(&self.name).0;
            if node as usize == known {
                for &setting in self.defaults.node.iter() {
                    self.graph.node_attributes.apply(node, setting);
                }
                self.lexer.text.check_limits(&self.graph)?;
            }
            self.subgraphs.mention(self.scope, node);
            self.port()?;
            self.end_nodes.push(node);
            if !self.lexer.accept(Token::Sign(b','))? {
                return Ok(());
            }
            self.lexer.take_id(&mut self.name, "a node")?;
        }
    }

    fn port(&mut self) -> Result<()> {
        let mut port = String::new();
        while self.lexer.accept(Token::Sign(b':'))? {
            self.lexer.take_id(&mut self.value, "a port")?;
            port.extend([":", &self.value]);
        }
        if let Some(port) = port.strip_prefix(':') {
            let settings =
                ["tailport", "headport"].map(|name| self.graph.edge_attributes.setting(name, port, Kind::Text));
            self.ports.push((self.end_nodes.len(), settings));
        }
        Ok(())
    }

    fn subgraph(&mut self) -> Result<u32> {
        if self.depth == limits::NESTING {
            return Err(self.lexer.text.error(limits::past(limits::NESTING, "nested subgraphs")));
        }
        let mut name = None;
        if self.lexer.accept(Token::Subgraph)? && self.lexer.at_id() {
            self.lexer.take_id(name.insert(String::new()), "a name")?;
        }
        let has_body = name.is_none() || self.lexer.token == Token::Sign(b'{');
        let subgraph = self.subgraphs.open(self.scope, name);
        if has_body {
            let outer = (std::mem::replace(&mut self.scope, subgraph), self.defaults.clone());
            if let Some(own) = &self.subgraphs.all[subgraph as usize].own_defaults {
                for &setting in own.node.iter() {
                    set_default(&mut self.defaults.node, setting);
                }
                for &setting in own.edge.iter() {
                    set_default(&mut self.defaults.edge, setting);
                }
            }
            self.depth += 1;
            self.body()?;
            self.depth -= 1;
            (self.scope, self.defaults) = outer;
        }
        Ok(subgraph)
    }

    fn add_members(&mut self, subgraph: u32) -> Result<()> {
        let work = self.subgraphs.members(subgraph, &mut self.end_nodes);
        self.expand(work)
    }

    /// Counts work that the file did not spell out. Each few bytes of text earn one step more.
    fn expand(&mut self, work: usize) -> Result<()> {
        self.expansion = self.expansion.saturating_add(work);
        if self.expansion as u64 > limits::EXPANDED_EDGES as u64 + self.lexer.text.offset() {
            let cause = limits::past(limits::EXPANDED_EDGES, "edges made by statements between subgraphs");
            return Err(self.lexer.text.error(cause));
        }
        Ok(())
    }

    fn connect_ends(&mut self, mut start: usize, first_stop: usize) -> Result<()> {
        for stop in first_stop..self.end_stops.len() - 1 {
            let middle = self.end_stops[stop];
            let end = self.end_stops[stop + 1];
            self.expand((middle - start).saturating_mul(end - middle))?;
            for tail in start..middle {
                for head in middle..end {
                    self.edge([tail, head]);
                    self.lexer.text.check_limits(&self.graph)?;
                }
            }
            start = middle;
        }
        Ok(())
    }

    /// Joins the nodes at these two places in `end_nodes`.
    fn edge(&mut self, places: [usize; 2]) {
        let [tail, head] = places.map(|place| self.end_nodes[place]);
        let new = self.graph.edges.len() as u32;
        let (a, b) = if self.graph.directed || tail < head { (tail, head) } else { (head, tail) };
        let key = if self.strict { Some(0) } else { self.key };
        let edge = key.map_or(new, |key| *self.named_edges.entry((a, b, key)).or_insert(new));
        if edge == new {
            self.graph.edge(NodeId(tail), NodeId(head));
            for &setting in self.defaults.edge.iter() {
                self.graph.edge_attributes.apply(edge, setting);
            }
        }
        let is_turned = self.graph.edges[edge as usize].source != tail;
        for (end, place) in places.iter().enumerate() {
            if let Ok(port) = self.ports.binary_search_by_key(place, |port| port.0) {
                self.graph.edge_attributes.apply(edge, self.ports[port].1[if is_turned { 1 - end } else { end }]);
            }
        }
        for &setting in &self.settings {
            self.graph.edge_attributes.apply(edge, setting);
        }
    }

    fn attribute_lists(&mut self, owner: Owner) -> Result<()> {
        self.settings.clear();
        self.key = None;
        while self.lexer.accept(Token::Sign(b'['))? {
            while !self.lexer.accept(Token::Sign(b']'))? {
                self.lexer.take_id(&mut self.name, "an attribute or `]`")?;
                self.lexer.expect(b'=')?;
                let kind = self.lexer.take_value(&mut self.value)?;
                match owner {
                    Owner::Graph => self.graph_attribute(kind)?,
                    Owner::Node => {
                        self.settings.push(self.graph.node_attributes.setting(&self.name, &self.value, kind))
                    }
                    Owner::Edge => {
                        self.settings.push(self.graph.edge_attributes.setting(&self.name, &self.value, kind))
                    }
                }
                if owner == Owner::Edge && self.name == "key" {
                    self.key = Some(self.keys.intern(&self.value));
                }
                self.lexer.text.check_limits(&self.graph)?;
                if matches!(self.lexer.token, Token::Sign(b',' | b';')) {
                    self.lexer.advance()?;
                }
            }
        }
        Ok(())
    }

    fn graph_attribute(&mut self, kind: Kind) -> Result<()> {
        self.subgraphs.pass_on(self.scope, &self.name, &self.value, kind);
        if self.scope == ROOT {
            self.graph.attributes.set_with_kind(0, &self.name, &self.value, kind);
            return Ok(());
        }
        self.subgraphs.attributes.set_with_kind(self.scope, &self.name, &self.value, kind);
        if self.subgraphs.attributes.name_count() > limits::ATTRIBUTE_NAMES {
            return Err(self.lexer.text.error(limits::past(limits::ATTRIBUTE_NAMES, "attribute names")));
        }
        if self.name == "cluster" && is_true(&self.value) {
            self.subgraphs.make_cluster(self.scope);
        }
        Ok(())
    }
}

/// As Graphviz reads a boolean.
pub fn is_true(value: &str) -> bool {
    ["true", "yes"].iter().any(|word| value.eq_ignore_ascii_case(word)) || value.parse().is_ok_and(|n: u64| n != 0)
}
