//! Writing a log back. What is not edited keeps its text.

use std::io::Write;
use std::ops::Range;
use std::sync::OnceLock;

use anyhow::{Result, ensure};
use quick_xml::Reader;
use quick_xml::events::Event;

use super::elements::{DECLARATION, attribute};
use super::markup::find;
use super::start::declaration;
use super::trace::{LIFECYCLE, TIMESTAMP};
use crate::formats::log::joined;
use crate::records::events::{Layout, Original};
use crate::records::letters::Token;

pub struct XesLayout {
    letter: Vec<String>,
    sort: Vec<String>,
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
        letter: Vec<String>,
        sort: Vec<String>,
        conditions: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Self {
        let conditions = conditions.map(|(key, value)| (key.into(), value.into())).collect();
        Self { letter, sort, conditions, start: OnceLock::new(), end: OnceLock::new() }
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

    /// An attribute of the type that `like` has, or else that the log declares, if the value fits it.
    fn attribute(&self, key: &str, value: &str, like: &str) -> Result<String> {
        let own = children(like)?.into_iter().find(|child| child.key == key);
        let declared = self.head().globals.iter().find(|(known, _)| known == key);
        let model = own.map(|child| &like[child.span]).or(declared.map(|(_, element)| &**element));
        let name = model.and_then(|element| element[1..].split(char::is_whitespace).next());
        let kind = name.and_then(|name| name.rsplit(':').next()).filter(|kind| fits(kind, value));
        attribute(&format!("{}{}", self.head().prefix, kind.unwrap_or("string")), key, value)
    }

    /// The keys and the elements that give an event this letter.
    fn letter_attributes(&self, letter: &str, like: &str) -> Result<Vec<(String, String)>> {
        let values = joined::cells(letter, self.letter.len())?;
        let pairs = self.letter.iter().zip(values);
        pairs.map(|(key, value)| Ok((key.clone(), self.attribute(key, value, like)?))).collect()
    }

    fn head(&self) -> &Start {
        self.start.get_or_init(Start::default)
    }

    fn substituted(&self, event: &str, letter: &str) -> Result<String> {
        let mut edited = event.to_owned();
        for (key, element) in self.letter_attributes(letter, event)? {
            let mut spans = Vec::from_iter(
                children(&edited)?
                    .into_iter()
                    .filter(|child| child.key == key)
                    .map(|child| child.span),
            );
            if spans.is_empty() {
                spans.extend(edited.rfind('<').map(|end_tag| end_tag..end_tag));
            }
            spans.into_iter().rev().for_each(|span| edited.replace_range(span, &element));
        }
        Ok(edited)
    }

    /// A new event has its neighbour's time and what else lets it count, and the log's defaults.
    fn inserted(&self, neighbour: &str, letter: &str) -> Result<String> {
        let is_carried = |key: &String| {
            [TIMESTAMP, LIFECYCLE].contains(&&**key)
                || self.sort.contains(key)
                || self.conditions.iter().any(|(name, _)| name == key)
        };
        let mut attributes = self.letter_attributes(letter, neighbour)?;
        let carried = children(neighbour)?.into_iter().filter(|child| is_carried(&child.key));
        let mut others =
            Vec::from_iter(carried.map(|child| (child.key, neighbour[child.span].to_owned())));
        // An event that counts without a key has it from its trace.
        for (key, value) in self.conditions.iter().filter(|_| neighbour.is_empty()) {
            others.push((key.clone(), self.attribute(key, value, neighbour)?));
        }
        for (key, element) in others.into_iter().chain(self.head().globals.iter().cloned()) {
            if attributes.iter().all(|(known, _)| *known != key) {
                attributes.push((key, element));
            }
        }
        ensure!(
            self.sort.iter().all(|sort| attributes.iter().any(|(key, _)| key == sort)),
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
        self.sort
            .iter()
            .any(|key| self.letter.contains(key))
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

/// Whether an attribute of this type can hold a value.
fn fits(kind: &str, value: &str) -> bool {
    match kind {
        "int" => value.parse::<i64>().is_ok(),
        "float" => value.parse::<f64>().is_ok(),
        "boolean" => matches!(value, "true" | "false" | "0" | "1"),
        "date" => jiff::fmt::temporal::Pieces::parse(value).is_ok(),
        _ => kind == "id",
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
