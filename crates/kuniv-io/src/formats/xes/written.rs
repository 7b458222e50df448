//! Writing a log back. What is not edited keeps its text.

use std::io::Write;
use std::ops::Range;
use std::sync::OnceLock;

use anyhow::{Result, ensure};
use quick_xml::Reader;
use quick_xml::events::Event;

use super::elements::{DECLARATION, attribute};
use super::start::declaration;
use super::traces::find;
use crate::records::events::{Layout, Original};
use crate::records::letters::Token;

pub const LIFECYCLE: &str = "lifecycle:transition";

pub struct XesLayout {
    letter: String,
    sort: Option<String>,
    /// The keys of `--where`, each with a value that passes.
    conditions: Vec<(String, String)>,
    start: OnceLock<Start>,
    end: OnceLock<String>,
}

/// What comes before the first trace.
#[derive(Default)]
struct Start {
    text: String,
    prefix: String,
    /// The attributes that every event must have: their keys, and their elements with defaults.
    globals: Vec<(String, String)>,
}

/// An element inside another.
struct Child {
    /// Its `key`; for a `<global>`, its `scope`.
    key: String,
    is_global: bool,
    span: Range<usize>,
}

impl XesLayout {
    pub fn new<'a>(
        letter: &str,
        sort: Option<String>,
        conditions: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Self {
        let conditions = conditions.map(|(key, value)| (key.into(), value.into())).collect();
        Self {
            letter: letter.into(),
            sort,
            conditions,
            start: OnceLock::new(),
            end: OnceLock::new(),
        }
    }

    /// Takes the text before the first trace. At later traces it does nothing.
    pub fn begin(&self, text: &mut String, prefix: Option<&str>) -> Result<()> {
        if self.start.get().is_some() {
            return Ok(());
        }
        let text = std::mem::take(text);
        let text = text.trim_start_matches('\u{feff}').trim_start();
        let text = text[declaration(text.as_bytes()).map_or(0, <[u8]>::len)..].trim_start();
        let mut globals = Vec::new();
        for block in
            children(text)?.into_iter().filter(|child| child.is_global && child.key != "trace")
        {
            let block = &text[block.span];
            globals.extend(
                children(block)?.into_iter().map(|child| (child.key, block[child.span].into())),
            );
        }
        let text = format!("{DECLARATION}{text}");
        self.start.get_or_init(|| Start {
            text,
            prefix: prefix.unwrap_or_default().into(),
            globals,
        });
        Ok(())
    }

    /// Takes the text that lay between the traces and after them.
    pub fn finish(&self, text: String) {
        self.end.get_or_init(|| text + "\n");
    }

    fn attribute(&self, key: &str, value: &str) -> Result<String> {
        attribute(&format!("{}string", self.head().prefix), key, value)
    }

    fn head(&self) -> &Start {
        self.start.get_or_init(Start::default)
    }

    fn substituted(&self, event: &str, letter: &str) -> Result<String> {
        let mut edited = event.to_owned();
        for child in children(event)?.into_iter().rev().filter(|child| child.key == self.letter) {
            edited.replace_range(child.span, &self.attribute(&self.letter, letter)?);
        }
        Ok(edited)
    }

    /// A new event has its neighbour's time and what else lets it count, and the log's defaults.
    fn inserted(&self, neighbour: &str, letter: &str) -> Result<String> {
        let is_carried = |key: &String| {
            ["time:timestamp", LIFECYCLE].contains(&&**key)
                || self.sort.as_ref() == Some(key)
                || self.conditions.iter().any(|(name, _)| name == key)
        };
        let mut attributes = vec![(self.letter.clone(), self.attribute(&self.letter, letter)?)];
        let carried = children(neighbour)?.into_iter().filter(|child| is_carried(&child.key));
        let mut others =
            Vec::from_iter(carried.map(|child| (child.key, neighbour[child.span].to_owned())));
        for (key, value) in &self.conditions {
            others.push((key.clone(), self.attribute(key, value)?));
        }
        for (key, element) in others.into_iter().chain(self.head().globals.iter().cloned()) {
            if attributes.iter().all(|(known, _)| *known != key) {
                attributes.push((key, element));
            }
        }
        ensure!(
            self.sort.as_ref().is_none_or(|sort| attributes.iter().any(|(key, _)| key == sort)),
            "an event that is added to an empty trace has no time to sort by; drop --sort-by"
        );
        let indent = &neighbour[..neighbour.len() - neighbour.trim_start().len()];
        let elements = String::from_iter(attributes.into_iter().map(|(_, element)| element));
        Ok(format!("{indent}<{0}event>{elements}</{0}event>", self.head().prefix))
    }
}

impl Layout for XesLayout {
    fn start(&self) -> &str {
        &self.head().text
    }

    fn end(&self) -> &str {
        self.end.get().map_or("", String::as_str)
    }

    fn obstacle(&self) -> Option<&'static str> {
        (self.sort.as_ref() == Some(&self.letter))
            .then_some("the attribute of letters also sorts the events")
    }

    fn write(
        &self,
        out: &mut dyn Write,
        original: &Original,
        tokens: &mut dyn Iterator<Item = Token<'_>>,
    ) -> Result<()> {
        let frame = &original.frame;
        let (head, end_tag) =
            frame.split_at(frame[..frame.rfind('<').unwrap_or(0)].trim_end().len());
        out.write_all(head.as_bytes())?;
        for (token, event) in original.beside(tokens) {
            let event = match token.place {
                _ if !token.is_new => event,
                Some(_) => &self.substituted(event, token.text)?,
                None => &self.inserted(event, token.text)?,
            };
            out.write_all(event.as_bytes())?;
        }
        Ok(out.write_all(end_tag.as_bytes())?)
    }
}

/// The children of the first element of a text, which need not be closed.
fn children(text: &str) -> Result<Vec<Child>> {
    let mut reader = Reader::from_str(text);
    let (mut children, mut is_inside) = (Vec::new(), false);
    loop {
        let start = reader.buffer_position() as usize;
        let tag = match reader.read_event()? {
            Event::Start(_) if !std::mem::replace(&mut is_inside, true) => continue,
            Event::Start(tag) => reader.read_to_end(tag.name()).map(|_| tag.clone())?,
            Event::Empty(tag) => tag,
            Event::End(_) | Event::Eof => return Ok(children),
            _ => continue,
        };
        let is_global = tag.local_name().as_ref() == "global";
        let key = find(&tag, if is_global { "scope" } else { "key" })?
            .map(|key| key.value)
            .unwrap_or_default();
        let key = quick_xml::escape::unescape(&key).map_or_else(|_| key.to_string(), String::from);
        children.push(Child { key, is_global, span: start..reader.buffer_position() as usize });
    }
}
