//! From XML to the starts and ends of traces, and the events between them.

use std::borrow::Cow;

use anyhow::{Error, Result, anyhow, bail, ensure};
use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesStart, Event};

use super::entities::Entities;
use super::input::XmlBytes;
use crate::bytes::source::Stream;

pub const NAME: &str = "concept:name";

const DEEPEST: usize = 1000;

/// The keys that an error lists.
const MOST_KEYS: usize = 50;

pub enum Step {
    TraceStart,
    /// Its attributes are in [`Position::values`].
    Event,
    TraceEnd,
    /// An event that belongs to no trace.
    LooseEvent,
    End,
}

/// The innermost of the elements that matter.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Nothing,
    Log,
    Trace,
    Event,
}

/// An event's attribute that was asked for.
#[derive(Default)]
pub struct Wanted {
    pub key: String,
    /// Empty if the last event lacks it.
    pub text: String,
    pub is_typed: bool,
    /// Whether any event has had it.
    pub was_seen: bool,
}

/// The text of the log, if it is kept.
#[derive(Default)]
pub struct Texts {
    /// What has been read outside traces.
    pub outside: String,
    /// The trace without its events.
    pub trace: String,
    pub event: String,
}

pub struct Traces {
    reader: Reader<XmlBytes>,
    buffer: Vec<u8>,
    pub state: Position,
}

/// What is known after the last step.
pub struct Position {
    within: Within,
    /// How many elements that do not matter are open inside it.
    depth: usize,
    /// Whether the trace that has just started has ended too.
    trace_is_empty: bool,
    /// The prefix of the root, with its colon, once that has been met.
    pub prefix: Option<String>,
    /// Prefixes that stand for other vocabularies than XES.
    foreign: Vec<String>,
    entities: Entities,
    pub trace_name: String,
    pub values: Vec<Wanted>,
    /// Some of the keys that events have, while one that was asked for is missing.
    pub keys: Vec<String>,
    pub lacks_a_key: bool,
    pub texts: Texts,
}

impl Traces {
    pub fn new(stream: Stream, keys: impl Iterator<Item = String>, keeps_text: bool) -> Self {
        let mut reader = Reader::from_reader(XmlBytes::new(stream, keeps_text));
        reader.config_mut().trim_text_start = true;
        let state = Position {
            within: Within::Nothing,
            depth: 0,
            trace_is_empty: false,
            prefix: None,
            foreign: Vec::new(),
            entities: Entities::default(),
            trace_name: String::new(),
            values: keys.map(|key| Wanted { key, ..Wanted::default() }).collect(),
            keys: Vec::new(),
            lacks_a_key: true,
            texts: Texts::default(),
        };
        Self { reader, buffer: Vec::new(), state }
    }

    pub fn line(&mut self) -> usize {
        self.reader.get_mut().line()
    }

    pub fn step(&mut self) -> Result<Step> {
        let Self { reader, buffer, state } = self;
        if std::mem::take(&mut state.trace_is_empty) {
            return Ok(Step::TraceEnd);
        }
        loop {
            buffer.clear();
            reader.get_mut().pending = 0;
            let step = match reader.read_event_into(buffer).map_err(explained)? {
                Event::Start(tag) => state.open(&tag, reader.get_mut())?,
                Event::Empty(tag) => state.open_and_close(&tag, reader.get_mut())?,
                Event::End(_) => state.close(reader.get_mut()),
                Event::DocType(doctype) => {
                    state.entities.declare(&doctype);
                    None
                }
                Event::GeneralRef(entity)
                    if !entity.is_char_ref() && resolve_xml_entity(&entity).is_none() =>
                {
                    bail!(
                        "the entity &{}; may hide events, and entities are read only in values",
                        &*entity
                    )
                }
                Event::Eof if state.within != Within::Nothing => {
                    bail!("the file is cut short: the log is not closed")
                }
                Event::Eof if state.prefix.is_none() => {
                    bail!("there is no <log> element, so this is not XES")
                }
                Event::Eof => Some(Step::End),
                _ => None,
            };
            if let Some(step) = step {
                return Ok(step);
            }
        }
    }
}

impl Position {
    #[inline]
    fn open(&mut self, tag: &BytesStart<'_>, input: &mut XmlBytes) -> Result<Option<Step>> {
        let mut step = None;
        match (self.within, self.depth, self.element(tag)) {
            (Within::Nothing, ..) => {
                self.texts.outside = input.take_text();
                return self.open_log(tag).map(|()| None);
            }
            (Within::Log, 0, Some(Within::Trace)) => {
                self.within = Within::Trace;
                self.trace_name.clear();
                self.texts.trace = input.take_text();
                return Ok(Some(Step::TraceStart));
            }
            (Within::Trace, 0, Some(Within::Event)) => {
                self.within = Within::Event;
                self.values.iter_mut().for_each(|value| value.text.clear());
                return Ok(None);
            }
            (Within::Log, 0, Some(Within::Event)) => step = Some(Step::LooseEvent),
            (.., Some(_)) => bail!(
                "<{}> is out of place: in XES a <log> holds each <trace>, and that each <event>",
                tag.name().as_ref()
            ),
            (Within::Trace | Within::Event, 0, None) => self.attribute(tag)?,
            _ => {}
        }
        self.depth += 1;
        ensure!(self.depth <= DEEPEST, "attributes may be nested {DEEPEST} deep at most");
        Ok(step)
    }

    #[inline]
    fn open_and_close(
        &mut self,
        tag: &BytesStart<'_>,
        input: &mut XmlBytes,
    ) -> Result<Option<Step>> {
        let (opened, closed) = (self.open(tag, input)?, self.close(input));
        if matches!(opened, Some(Step::TraceStart)) {
            // It may get events when it is written back, so it needs an end tag.
            if let Some(start) = self.texts.trace.strip_suffix("/>") {
                self.texts.trace = format!("{start}></{}>", tag.name().as_ref());
            }
            self.trace_is_empty = true;
        }
        Ok(opened.or(closed))
    }

    #[inline]
    fn close(&mut self, input: &mut XmlBytes) -> Option<Step> {
        let closes_child = self.depth > 0;
        self.depth = self.depth.saturating_sub(1);
        let text = match self.within {
            _ if self.depth > 0 => return None,
            Within::Event if closes_child => return None,
            Within::Event => {
                self.within = Within::Trace;
                self.texts.event = input.take_text();
                return Some(Step::Event);
            }
            Within::Trace => &mut self.texts.trace,
            _ => &mut self.texts.outside,
        };
        text.push_str(&input.take_text());
        if closes_child {
            return None;
        }
        let closes_trace = self.within == Within::Trace;
        self.within = if closes_trace { Within::Log } else { Within::Nothing };
        closes_trace.then_some(Step::TraceEnd)
    }

    fn open_log(&mut self, tag: &BytesStart<'_>) -> Result<()> {
        let name = tag.name().into_inner();
        ensure!(
            self.prefix.is_none(),
            "<{name}> follows the end of the log; give the files one by one"
        );
        ensure!(
            tag.local_name().as_ref() == "log",
            "the root is <{name}>, and that of XES is <log>"
        );
        let prefix = name.strip_suffix("log").unwrap_or_default();
        self.foreign = foreign_prefixes(tag).filter(|other| other != prefix).collect();
        self.prefix = Some(prefix.into());
        self.within = Within::Log;
        Ok(())
    }

    /// Which of XES's traces and events a tag is, if either.
    #[inline]
    fn element(&self, tag: &BytesStart<'_>) -> Option<Within> {
        let name = tag.name().into_inner();
        let (prefix, element) = match (name.strip_suffix("event"), name.strip_suffix("trace")) {
            (Some(prefix), _) => (prefix, Within::Event),
            (_, prefix) => (prefix?, Within::Trace),
        };
        let is_foreign = || {
            self.foreign.iter().any(|other| other == prefix)
                || foreign_prefixes(tag).any(|other| other == prefix)
        };
        (prefix.is_empty() || (prefix.ends_with(':') && !is_foreign())).then_some(element)
    }

    /// Reads an attribute of the trace or the event in hand, if it is one that matters.
    #[inline]
    fn attribute(&mut self, tag: &BytesStart<'_>) -> Result<()> {
        let key: Cow<'_, str> = match plain_key(tag) {
            Some(key) => key.into(),
            None => match find(tag, "key")? {
                Some(key) => self.entities.value(&key)?.into_owned().into(),
                None => return Ok(()),
            },
        };
        let text =
            || find(tag, "value")?.map_or(Ok("".into()), |value| self.entities.value(&value));
        if self.within == Within::Trace {
            if key == NAME {
                self.trace_name = text()?.trim().into();
            }
            return Ok(());
        }
        for value in self.values.iter_mut().filter(|value| value.key == key) {
            text()?.trim().clone_into(&mut value.text);
            value.is_typed = matches!(tag.local_name().as_ref(), "date" | "int" | "float");
            value.was_seen = true;
        }
        if self.lacks_a_key
            && self.keys.len() < MOST_KEYS
            && !self.keys.iter().any(|known| *known == key)
        {
            self.keys.push(key.into());
        }
        Ok(())
    }
}

/// The key of a tag that starts as nearly all do, if it needs no decoding. Most attributes are not
/// wanted, and parsing them in full would take a third of the time.
#[inline]
fn plain_key<'a>(tag: &'a BytesStart<'_>) -> Option<&'a str> {
    let rest = tag.attributes_raw().strip_prefix(" key=\"")?;
    let len = rest.bytes().position(|byte| matches!(byte, b'"' | b'&' | ..b' '))?;
    (rest.as_bytes()[len] == b'"').then(|| &rest[..len])
}

/// One of a tag's own XML attributes.
#[inline]
pub fn find<'a>(tag: &'a BytesStart<'_>, name: &str) -> Result<Option<Attribute<'a>>> {
    tag.try_get_attribute(name).map_err(|error| anyhow!("this is not well-formed XML: {error}"))
}

/// The prefixes, with their colons, that a tag gives to other vocabularies than XES.
fn foreign_prefixes<'a>(tag: &'a BytesStart<'_>) -> impl Iterator<Item = String> + 'a {
    let mut attributes = tag.attributes();
    attributes.with_checks(false);
    let foreign = attributes
        .map_while(Result::ok)
        .filter(|attribute| !attribute.value.to_ascii_lowercase().contains("xes"));
    foreign.filter_map(|attribute| {
        Some(attribute.key.into_inner().strip_prefix("xmlns:")?.to_owned() + ":")
    })
}

fn explained(error: quick_xml::Error) -> Error {
    use quick_xml::Error::{Encoding, Io, Syntax};
    match error {
        Io(error) => std::io::Error::new(error.kind(), error.to_string()).into(),
        Encoding(_) => {
            anyhow!("this is not UTF-8; name the encoding, as in --encoding windows-1252")
        }
        Syntax(error) => anyhow!("the file is cut short, or is not well-formed XML: {error}"),
        error => anyhow!("this is not well-formed XML: {error}"),
    }
}
