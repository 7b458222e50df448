//! From a piece of XML to the traces that end in it.

use std::mem::take;
use std::sync::{Arc, OnceLock};

use anyhow::{Error, Result, bail, ensure};

use super::entities::Entities;
use super::markup::{self, Markup, Tag};
use super::trace::{NAME, Trace, names_own};
use crate::bytes::lines::{LONGEST_ROW, too_long};
use crate::bytes::pieces::{Parsed, Parser, Piece, count_lines};
use crate::bytes::short::same;
use crate::records::record::Origin;
use crate::strings::{Strings, trimmed};

const DEEPEST: usize = 1000;

/// The keys that an error lists.
pub const MOST_KEYS: usize = 50;

pub struct Xes {
    pub origin: Arc<Origin>,
    /// Those whose values are wanted. The first `needed` must occur.
    pub keys: Vec<String>,
    pub needed: usize,
    pub root: Arc<OnceLock<Root>>,
}

/// What every piece must know of the start of the log.
pub struct Root {
    name: String,
    /// With its colon.
    pub prefix: String,
    entities: Entities,
    namespaces: Vec<(String, String)>,
}

/// What a piece holds.
#[derive(Default)]
pub struct Stretch {
    pub traces: Vec<Trace>,
    /// The text outside traces that no trace has taken, if it is kept.
    pub outside: String,
    /// The line of the first event that belongs to no trace.
    pub loose_event: Option<usize>,
    /// Some of the keys that events have, while one that is needed is missing.
    pub other_keys: Vec<String>,
    pub fault: Option<Error>,
}

/// The innermost of the elements that matter.
#[derive(Clone, Copy, Default, PartialEq)]
enum Within {
    #[default]
    Prolog,
    Log,
    Trace,
    Event,
    Epilog,
}

/// Where the parser is. The default is the start of the file.
#[derive(Default)]
pub struct Position {
    within: Within,
    /// How many elements that do not matter are open inside it.
    depth: usize,
    /// The names of all open elements below the root.
    open: Strings,
    /// The namespaces that those declare: how many were open then, the prefix and the name.
    namespaces: Vec<(usize, String, String)>,
    /// Until the root takes them.
    entities: Entities,
    trace: Trace,
    /// Text that is kept, and belongs to what comes next.
    pending: String,
}

/// The parsing of one piece.
struct Pass<'a> {
    xes: &'a Xes,
    text: &'a str,
    /// How far the text has been read, kept, and had its lines counted.
    read: usize,
    kept: usize,
    counted: usize,
    line: usize,
    /// The needed keys that no event here has had.
    unseen: Vec<usize>,
    at: Position,
    found: Stretch,
}

impl Parser for Xes {
    type Output = Stretch;
    type State = Position;

    fn guess_start(&self, bytes: &[u8]) -> Option<usize> {
        let end_tag = format!("</{}trace>", self.root.get().map_or("", |root| &root.prefix));
        Some(memchr::memmem::rfind(bytes, end_tag.as_bytes())? + end_tag.len())
    }

    fn parse(&self, piece: &Piece, state: Option<Position>) -> Parsed<Self> {
        let (text, fault) = piece.text();
        let mut pass = Pass {
            xes: self,
            text,
            read: 0,
            kept: 0,
            counted: 0,
            line: piece.line,
            unseen: (0..self.needed).collect(),
            at: state.unwrap_or(Position { within: Within::Log, ..Position::default() }),
            found: Stretch::default(),
        };
        let fault = match (pass.run(piece.is_last && fault.is_none()), fault) {
            (Err(error), _) => Some(error.context(self.origin.at(pass.line()))),
            (_, fault) => {
                fault.map(|fault| fault.context(self.origin.at(piece.line_at(text.len()))))
            }
        };
        pass.at.pending = pass.take_text();
        let Pass { at, found, read, .. } = pass;
        let is_between_traces = at.within == Within::Log && at.depth == 0 && at.pending.is_empty();
        Parsed {
            output: Stretch { fault, ..found },
            used: read,
            state: (!is_between_traces).then_some(at),
        }
    }
}

impl<'a> Pass<'a> {
    fn run(&mut self, is_all: bool) -> Result<()> {
        loop {
            let rest = &self.text[self.read..];
            // What is too long is refused for that, whether or not the file ends in it.
            let may_end = is_all && rest.len() <= LONGEST_ROW;
            let next = markup::next(rest, may_end).inspect_err(|_| self.pass_white_space())?;
            if next.as_ref().map_or(rest.len(), |(_, len)| *len) > LONGEST_ROW {
                return Err(too_long("a tag or a text"));
            }
            let Some((markup, len)) = next else { break };
            self.read += len;
            match markup {
                Markup::Start(tag) => self.start(&tag)?,
                Markup::End(name) => self.end(name)?,
                Markup::DocType(doctype) => self.at.entities.declare(doctype),
                Markup::Other => {}
            }
        }
        match self.at.within {
            Within::Prolog if is_all => bail!("there is no <log> element, so this is not XES"),
            Within::Log | Within::Trace | Within::Event if is_all => {
                bail!("the file is cut short: the log is not closed")
            }
            _ => Ok(()),
        }
    }

    fn pass_white_space(&mut self) {
        self.read = self.text.len() - self.text[self.read..].trim_ascii_start().len();
    }

    #[inline]
    fn start(&mut self, tag: &Tag<'_>) -> Result<()> {
        let Some(root) = self.xes.root.get() else { return self.open_log(tag) };
        let level = self.at.open.len();
        let known = self.at.namespaces.len();
        for (prefix, namespace) in tag.namespaces() {
            self.at.namespaces.push((level, prefix, namespace));
        }
        let (prefix, name) = tag.split_name();
        let name = if self.is_foreign(prefix, root) { "" } else { name };
        self.open(name, tag, root)?;
        if !tag.is_empty {
            self.at.open.push(tag.name);
            return Ok(());
        }
        self.at.namespaces.truncate(known);
        if (self.at.within, self.at.depth) == (Within::Trace, 0)
            && let Some(start) = self.at.trace.frame.strip_suffix("/>")
        {
            // It may get events when it is written back, so it needs an end tag.
            self.at.trace.frame = format!("{start}></{}>", tag.name);
        }
        self.close();
        Ok(())
    }

    /// `name` is the tag's among those of XES; empty if it is of another vocabulary.
    #[inline]
    fn open(&mut self, name: &str, tag: &Tag<'_>, root: &Root) -> Result<()> {
        match (self.at.within, self.at.depth, name) {
            (Within::Epilog, ..) => {
                bail!("<{}> follows the end of the log; give the files one by one", tag.name)
            }
            (Within::Log, 0, "trace") => {
                self.at.within = Within::Trace;
                self.at.trace = Trace::new(self.line(), self.found.traces.last());
                self.at.trace.before = take(&mut self.found.outside);
                self.at.trace.frame = self.take_text();
                return Ok(());
            }
            (Within::Trace, 0, "event") => {
                self.at.within = Within::Event;
                self.at.trace.open_event(self.xes.keys.len());
                return Ok(());
            }
            (Within::Log, 0, "event") => {
                self.found.loose_event = self.found.loose_event.or(Some(self.line()))
            }
            (Within::Log, 0, "events" | "objects" | "object-types" | "event-types") => bail!(
                "this is an object-centric log (OCEL), which has no traces; flatten it to XES for one type of object, as with pm4py's ocel_flattening"
            ),
            (.., "trace" | "event") => bail!(
                "<{}> is out of place: in XES a <log> holds each <trace>, and that each <event>",
                tag.name
            ),
            (_, _, "") => {}
            (Within::Trace, 0, _) => self.own_attribute(tag, root)?,
            (Within::Event, 0, kind) => self.attribute(kind, tag, root)?,
            _ => {}
        }
        self.at.depth += 1;
        ensure!(self.at.depth <= DEEPEST, "attributes may be nested {DEEPEST} deep at most");
        Ok(())
    }

    #[inline]
    fn end(&mut self, name: &str) -> Result<()> {
        let root = self.xes.root.get().filter(|_| self.at.within != Within::Epilog);
        match self.at.open.iter().next_back().or(root.map(|root| &*root.name)) {
            Some(open) if same(open.as_bytes(), name.as_bytes()) => {}
            Some(open) => {
                bail!("this is not well-formed XML: </{name}> comes where </{open}> must")
            }
            None => bail!("this is not well-formed XML: </{name}> closes nothing"),
        }
        self.at.open.pop();
        let level = self.at.open.len();
        self.at.namespaces.retain(|(declared, ..)| *declared < level);
        self.close();
        Ok(())
    }

    #[inline]
    fn close(&mut self) {
        let closes_child = self.at.depth > 0;
        self.at.depth = self.at.depth.saturating_sub(1);
        if self.at.depth > 0 || (closes_child && self.at.within == Within::Event) {
            return;
        }
        let text = self.take_text();
        match self.at.within {
            Within::Event => {
                let line = self.line();
                self.at.trace.lines.push(line);
                if self.xes.origin.writes_back {
                    self.at.trace.originals.push(&text);
                }
                self.at.within = Within::Trace;
            }
            Within::Trace => {
                self.at.trace.frame.push_str(&text);
                if !closes_child {
                    self.found.traces.push(take(&mut self.at.trace));
                    self.at.within = Within::Log;
                }
            }
            _ => {
                self.found.outside.push_str(&text);
                if !closes_child {
                    self.at.within = Within::Epilog;
                }
            }
        }
    }

    fn open_log(&mut self, tag: &Tag<'_>) -> Result<()> {
        let name = tag.name;
        ensure!(tag.split_name().1 == "log", "the root is <{name}>, and that of XES is <log>");
        self.xes.root.get_or_init(|| Root {
            name: name.into(),
            prefix: name.strip_suffix("log").unwrap_or_default().into(),
            entities: take(&mut self.at.entities),
            namespaces: tag.namespaces(),
        });
        self.found.outside = self.take_text();
        self.at.within = if tag.is_empty { Within::Epilog } else { Within::Log };
        Ok(())
    }

    /// Whether a prefix stands for another vocabulary than the root's, and not for XES.
    #[inline]
    fn is_foreign(&self, prefix: &str, root: &Root) -> bool {
        if prefix.is_empty() && root.prefix.is_empty() && self.at.namespaces.is_empty() {
            return false;
        }
        let own_prefix = root.prefix.trim_end_matches(':');
        let at_root = |prefix| {
            root.namespaces.iter().find(|(known, _)| known == prefix).map(|(_, name)| name)
        };
        let inner = self.at.namespaces.iter().rfind(|(_, known, _)| known == prefix);
        inner.map(|(.., name)| name).or(at_root(prefix)).is_some_and(|name| {
            let mut words = name.split(|c: char| !c.is_alphanumeric());
            let is_xes = name.is_empty() || words.any(|word| word.eq_ignore_ascii_case("xes"));
            !is_xes && Some(name) != at_root(own_prefix)
        })
    }

    fn own_attribute(&mut self, tag: &Tag<'_>, root: &Root) -> Result<()> {
        let Some(key) = tag.key(&root.entities)? else { return Ok(()) };
        let value = || tag.value(&root.entities).map(|value| value.trim().to_owned());
        if key == NAME {
            self.at.trace.name = value()?;
        }
        for at in (0..self.xes.needed).filter(|&at| names_own(&self.xes.keys[at], &key)) {
            self.at.trace.own.push((at, value()?));
        }
        Ok(())
    }

    /// An attribute of the event in hand.
    #[inline]
    fn attribute(&mut self, kind: &str, tag: &Tag<'_>, root: &Root) -> Result<()> {
        let Some(key) = tag.key(&root.entities)? else { return Ok(()) };
        let (keys, others) = (&self.xes.keys, &mut self.found.other_keys);
        if !self.unseen.is_empty()
            && others.len() < MOST_KEYS
            && !others.iter().any(|it| *it == key)
        {
            others.push(key.to_string());
        }
        for at in (0..keys.len()).filter(|&at| same(keys[at].as_bytes(), key.as_bytes())) {
            let value = match tag.value(&root.entities) {
                Err(_) if at >= self.xes.needed => continue,
                value => value?,
            };
            self.at.trace.set(
                at,
                keys.len(),
                trimmed(&value),
                matches!(kind, "date" | "int" | "float"),
            );
            self.unseen.retain(|&unseen| unseen != at);
        }
        Ok(())
    }

    /// The line that it has reached.
    #[inline]
    fn line(&mut self) -> usize {
        self.line += count_lines(&self.text.as_bytes()[self.counted..self.read]);
        self.counted = self.read;
        self.line
    }

    /// The text since the last call; empty unless it is kept.
    #[inline]
    fn take_text(&mut self) -> String {
        if !self.xes.origin.writes_back {
            return String::new();
        }
        let from = std::mem::replace(&mut self.kept, self.read);
        take(&mut self.at.pending) + &self.text[from..self.read]
    }
}
