//! The tags of XML, one at a time.
//!
//! Nearly all of a log is in three shapes: `<event>`, `</event>` and `<string key="…" value="…"/>`.
//! Those are matched here, which takes a third of the time. `quick-xml` reads everything else.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail};
use memchr::memchr2;
use quick_xml::Reader;
use quick_xml::errors::{Error, IllFormedError, SyntaxError};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesStart, Event};

use super::entities::Entities;
use crate::bytes::short::{Eight, first};

pub enum Markup<'a> {
    Start(Tag<'a>),
    End(&'a str),
    DocType(&'a str),
    /// Text, a comment or the like.
    Other,
}

pub struct Tag<'a> {
    pub name: &'a str,
    /// Whether it ends its element too.
    pub is_empty: bool,
    attributes: Attributes<'a>,
}

enum Attributes<'a> {
    None,
    /// Just these two, which need no decoding.
    Usual {
        key: &'a str,
        value: &'a str,
    },
    /// All that stands between the brackets.
    Any(&'a str),
}

/// The markup that a text starts with, after any white space, and where it ends. There is none if
/// it may go on past the text.
#[inline]
pub fn next(text: &str, is_all: bool) -> Result<Option<(Markup<'_>, usize)>> {
    let rest = text.trim_ascii_start();
    let found = match usual(rest) {
        None if rest.is_empty() => (!text.is_empty()).then_some((Markup::Other, 0)),
        None => any(rest, is_all)?,
        usual => usual,
    };
    Ok(found.map(|(markup, len)| (markup, text.len() - rest.len() + len)))
}

#[inline]
fn usual(text: &str) -> Option<(Markup<'_>, usize)> {
    let rest = text.strip_prefix('<')?;
    let (is_end, rest) = rest.strip_prefix('/').map_or((false, rest), |rest| (true, rest));
    let (name, rest) = rest
        .split_at(rest.bytes().position(|byte| !byte.is_ascii_lowercase()).filter(|&len| len > 0)?);
    let start = |is_empty, attributes| Markup::Start(Tag { name, is_empty, attributes });
    let (markup, rest) = match rest.strip_prefix('>') {
        Some(rest) if is_end => (Markup::End(name), rest),
        Some(rest) => (start(false, Attributes::None), rest),
        None if is_end => return None,
        None => {
            let (key, rest) = plain_value(rest.strip_prefix(" key=\"")?)?;
            let (value, rest) = plain_value(rest.strip_prefix("\" value=\"")?)?;
            let rest = rest.strip_prefix("\"/>").or_else(|| rest.strip_prefix("\" />"))?;
            (start(true, Attributes::Usual { key, value }), rest)
        }
    };
    Some((markup, text.len() - rest.len()))
}

/// A text up to the first character that may end a value or need decoding, and the rest.
#[inline(always)]
fn plain_value(text: &str) -> Option<(&str, &str)> {
    let mut at = 0;
    loop {
        let eight = Eight::at(text.as_bytes(), at)?;
        match eight.equal(b'"') | eight.equal(b'&') | eight.below(b' ') {
            0 => at += 8,
            marks => return text.split_at_checked(at + first(marks)),
        }
    }
}

fn any(text: &str, is_all: bool) -> Result<Option<(Markup<'_>, usize)>> {
    if let len @ 1.. = memchr2(b'<', b'&', text.as_bytes()).unwrap_or(text.len()) {
        return Ok(Some((Markup::Other, len)));
    }
    let mut reader = Reader::from_str(text);
    reader.config_mut().allow_unmatched_ends = true;
    let event = reader.read_event();
    let len = reader.buffer_position() as usize;
    let start = |tag: BytesStart<'_>, is_empty| {
        let content = &text[1..][..tag.len()];
        let name = &content[..tag.name().as_ref().len()];
        Markup::Start(Tag { name, is_empty, attributes: Attributes::Any(content) })
    };
    let markup = match event {
        Ok(Event::Start(tag)) => start(tag, false),
        Ok(Event::Empty(tag)) => start(tag, true),
        Ok(Event::End(_)) => Markup::End(text[2..len - 1].trim_ascii_end()),
        Ok(Event::DocType(_)) => Markup::DocType(&text[..len]),
        Ok(Event::GeneralRef(entity))
            if !entity.is_char_ref() && resolve_xml_entity(&entity).is_none() =>
        {
            bail!("the entity &{}; may hide events, and entities are read only in values", &*entity)
        }
        Ok(_) => Markup::Other,
        Err(error) if !is_all && may_go_on(&error, text) => return Ok(None),
        Err(Error::Syntax(error)) => {
            bail!("the file is cut short, or is not well-formed XML: {error}")
        }
        Err(error) => bail!("this is not well-formed XML: {error}"),
    };
    Ok(Some((markup, len)))
}

/// Whether more text could mend the error.
fn may_go_on(error: &Error, text: &str) -> bool {
    match error {
        Error::Syntax(SyntaxError::InvalidBangMarkup) => text.len() < "<![CDATA[".len(),
        Error::Syntax(_) => true,
        Error::IllFormed(IllFormedError::UnclosedReference) => !text[1..].contains(['<', '&']),
        _ => false,
    }
}

impl<'a> Tag<'a> {
    /// The prefix without its colon, and the name after it.
    #[inline]
    pub fn split_name(&self) -> (&'a str, &'a str) {
        match self.attributes {
            Attributes::Any(_) => self.name.split_once(':').unwrap_or(("", self.name)),
            _ => ("", self.name),
        }
    }

    #[inline]
    pub fn key(&self, entities: &Entities) -> Result<Option<Cow<'a, str>>> {
        match self.attributes {
            Attributes::Usual { key, .. } => Ok(Some(key.into())),
            _ => self.decoded("key", entities),
        }
    }

    #[inline]
    pub fn value(&self, entities: &Entities) -> Result<Cow<'a, str>> {
        match self.attributes {
            Attributes::Usual { value, .. } => Ok(value.into()),
            _ => Ok(self.decoded("value", entities)?.unwrap_or_default()),
        }
    }

    /// The prefixes that it declares, each with its namespace. The default one has an empty prefix.
    #[inline(always)]
    pub fn namespaces(&self) -> Vec<(String, String)> {
        let Some(tag) = self.whole().filter(|tag| tag.contains("xmlns")) else { return Vec::new() };
        let declared = |attribute: Attribute<'_>| {
            let rest = attribute.key.into_inner().strip_prefix("xmlns")?;
            let prefix = if rest.is_empty() { rest } else { rest.strip_prefix(':')? };
            Some((prefix.into(), attribute.value.into()))
        };
        tag.attributes().with_checks(false).map_while(Result::ok).filter_map(declared).collect()
    }

    fn decoded(&self, name: &str, entities: &Entities) -> Result<Option<Cow<'a, str>>> {
        let Some(tag) = self.whole() else { return Ok(None) };
        find(&tag, name)?.map(|found| Ok(entities.value(&found)?.into_owned().into())).transpose()
    }

    #[inline]
    fn whole(&self) -> Option<BytesStart<'a>> {
        let Attributes::Any(content) = self.attributes else { return None };
        Some(BytesStart::from_content(content, self.name.len()))
    }
}

/// One of a tag's own XML attributes.
pub fn find<'a>(tag: &'a BytesStart<'_>, name: &str) -> Result<Option<Attribute<'a>>> {
    tag.try_get_attribute(name).map_err(|error| anyhow!("this is not well-formed XML: {error}"))
}
