//! The grammar of DOT: from tokens to nodes and edges.
//!
//! It is not left to a crate, because those with a fitting licence refuse names outside ASCII and
//! edges from `{a b}`, and none says in which line an edge stands.

use anyhow::{Context, Result, bail, ensure};
use kuniv::Numbering;

use super::tokens::{Token, Tokens};
use crate::escape;
use crate::models::machine::check_edges;

const DEEPEST: usize = 64;

#[derive(Default)]
pub struct Graph {
    pub names: Numbering<String>,
    /// The look of each node, by its number.
    pub nodes: Vec<Look>,
    pub edges: Vec<Edge>,
}

pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub look: Look,
    pub line: usize,
}

/// The attributes that say something about a machine.
#[derive(Clone, Default)]
pub struct Look {
    pub label: String,
    /// A label that stands beside the edge, or at one of its ends.
    pub side_label: String,
    pub shape: String,
    pub direction: String,
    pub is_invisible: bool,
    pub has_two_outlines: bool,
}

/// The looks that `node […]` and `edge […]` give to those that follow.
#[derive(Clone, Default)]
struct Defaults {
    node: Look,
    edge: Look,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    graph: Graph,
}

/// `name` is that of the file.
pub fn parse(text: &str, name: &str) -> Result<Graph> {
    let mut parser = Parser { tokens: Tokens::new(text), graph: Graph::default() };
    parser.file().with_context(|| format!("{name}, line {}", parser.tokens.line))?;
    Ok(parser.graph)
}

impl Look {
    fn set(&mut self, attributes: &[(String, String)]) {
        for (name, value) in attributes {
            match name.as_str() {
                "label" => self.label = value.clone(),
                "xlabel" | "headlabel" | "taillabel" => self.side_label = value.clone(),
                "shape" => self.shape = value.to_ascii_lowercase(),
                "dir" => self.direction = value.to_ascii_lowercase(),
                "style" => self.is_invisible = value.contains("invis"),
                "peripheries" => self.has_two_outlines = value == "2",
                _ => {}
            }
        }
    }
}

impl Parser<'_> {
    fn file(&mut self) -> Result<()> {
        ensure!(self.heading()?, "this graph has no directions; a machine is a \"digraph\"");
        self.block(Defaults::default(), 0)?;
        self.mark(';')?;
        ensure!(
            self.tokens.current == Token::End,
            "the graph has ended before this; a file holds one machine"
        );
        Ok(())
    }

    /// Reads up to the first brace, and tells whether the graph has directions.
    fn heading(&mut self) -> Result<bool> {
        self.tokens.advance()?;
        self.keyword("strict")?;
        let is_directed = self.keyword("digraph")?;
        if !is_directed && !self.keyword("graph")? {
            return self.expected("\"digraph\"");
        }
        self.optional_name()?;
        Ok(is_directed)
    }

    /// The statements between braces. It returns the nodes that they name.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Result<Vec<u32>> {
        ensure!(depth < DEEPEST, "subgraphs may be nested {DEEPEST} deep at most");
        self.expect('{')?;
        let mut members = Vec::new();
        while !self.mark('}')? {
            if self.keyword("node")? {
                defaults.node.set(&self.attributes()?);
            } else if self.keyword("edge")? {
                defaults.edge.set(&self.attributes()?);
            } else if self.keyword("graph")? {
                self.attributes()?;
            } else if self.tokens.current == Token::End {
                return self.expected("\"}\"");
            } else if !self.mark(';')? {
                members.extend(self.statement(&defaults, depth)?);
            }
        }
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    /// Nodes, a subgraph, or a chain of edges between such. It returns the nodes that it names.
    fn statement(&mut self, defaults: &Defaults, depth: usize) -> Result<Vec<u32>> {
        let line = self.tokens.line;
        let mut chain = vec![self.ends(defaults, depth)?];
        while self.tokens.current == Token::Arrow {
            self.tokens.advance()?;
            chain.push(self.ends(defaults, depth)?);
        }
        let (attributes, mut look) = (self.attributes()?, defaults.edge.clone());
        if let [nodes] = &chain[..] {
            nodes.iter().for_each(|&node| self.graph.nodes[node as usize].set(&attributes));
        }
        look.set(&attributes);
        for link in chain.windows(2) {
            check_edges(self.graph.edges.len() + link[0].len() * link[1].len())?;
            for &from in &link[0] {
                self.graph.edges.extend(link[1].iter().map(|&to| Edge {
                    from,
                    to,
                    look: look.clone(),
                    line,
                }));
            }
        }
        Ok(chain.concat())
    }

    /// The nodes at one end of an edge. A setting of the graph, such as `rankdir=LR`, has none.
    fn ends(&mut self, defaults: &Defaults, depth: usize) -> Result<Vec<u32>> {
        if self.keyword("subgraph")? || self.tokens.current == Token::Mark('{') {
            self.optional_name()?;
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            let name = self.name()?;
            if self.mark('=')? {
                return self.name().map(|_| nodes);
            }
            // A port only says where the edge meets the node.
            while self.mark(':')? {
                self.name()?;
            }
            nodes.push(self.graph.names.number(name));
            self.graph
                .nodes
                .resize_with(self.graph.names.letters().len(), || defaults.node.clone());
            if !self.mark(',')? {
                return Ok(nodes);
            }
        }
    }

    fn attributes(&mut self) -> Result<Vec<(String, String)>> {
        let mut attributes = Vec::new();
        while self.mark('[')? {
            while !self.mark(']')? {
                let name = self.name()?;
                self.expect('=')?;
                attributes.push((name.to_ascii_lowercase(), self.name()?));
                _ = self.mark(',')? || self.mark(';')?;
            }
        }
        Ok(attributes)
    }

    fn optional_name(&mut self) -> Result<()> {
        if self.tokens.current == Token::Mark('{') { Ok(()) } else { self.name().map(drop) }
    }

    /// A name or a value. `+` joins texts.
    fn name(&mut self) -> Result<String> {
        let mut name = String::new();
        loop {
            let (Token::Bare(part) | Token::Text(part)) = &self.tokens.current else {
                return self.expected("a name or a quoted text");
            };
            name += part;
            if !matches!(self.tokens.advance()?, Token::Text(_)) || !self.mark('+')? {
                return Ok(name);
            }
        }
    }

    /// Passes this keyword, if it comes next.
    fn keyword(&mut self, keyword: &str) -> Result<bool> {
        let is_next =
            matches!(&self.tokens.current, Token::Bare(word) if word.eq_ignore_ascii_case(keyword));
        Ok(is_next && self.tokens.advance().map(|_| true)?)
    }

    /// Passes this mark, if it comes next.
    fn mark(&mut self, mark: char) -> Result<bool> {
        Ok(self.tokens.current == Token::Mark(mark) && self.tokens.advance().map(|_| true)?)
    }

    fn expect(&mut self, mark: char) -> Result<()> {
        if self.mark(mark)? { Ok(()) } else { self.expected(&format!("\"{mark}\"")) }
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        let found = match &self.tokens.current {
            Token::Bare(text) | Token::Text(text) => escape::listed([text], 1),
            Token::Arrow => "\"->\"".into(),
            Token::Mark(mark) => format!("\"{mark}\""),
            Token::End => "the end of the file".into(),
        };
        bail!("DOT has {what} here, not {found}")
    }
}
