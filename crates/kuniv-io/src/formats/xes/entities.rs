//! The values of XML attributes. An entity that lies outside the file is never looked at.

use std::borrow::Cow;

use anyhow::{Result, bail};
use foldhash::HashMap;
use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::Attribute;

/// Entities that hold entities can make a few bytes into billions.
const MOST_EXPANDED: usize = 1 << 16;
const DEEPEST: usize = 16;

/// Those that the file's own DOCTYPE spells out.
#[derive(Default)]
pub struct Entities(HashMap<String, String>);

impl Entities {
    pub fn declare(&mut self, doctype: &str) {
        let uncommented = doctype.split("<!--").enumerate().map(|(at, part)| match at {
            0 => part,
            _ => part.split_once("-->").map_or("", |(_, after)| after),
        });
        for (name, text) in
            uncommented.flat_map(|part| part.split("<!ENTITY").skip(1)).filter_map(internal)
        {
            self.0.entry(name.into()).or_insert_with(|| text.into());
        }
    }

    #[inline]
    pub fn value<'a>(&self, attribute: &Attribute<'a>) -> Result<Cow<'a, str>> {
        let (mut expanded, mut unknown) = (0, None);
        let resolve = |name: &str| {
            if let Some(text) = resolve_xml_entity(name) {
                return Some(text);
            }
            let text = self.0.get(name).map(String::as_str);
            unknown = text.is_none().then(|| name.to_owned());
            expanded += text?.len() + 1;
            text.filter(|_| expanded <= MOST_EXPANDED)
        };
        match (attribute.normalized_value_with(XmlVersion::Implicit1_0, DEEPEST, resolve), unknown)
        {
            (Ok(value), _) => Ok(value),
            (_, Some(name)) => bail!(
                "the file does not spell out the entity &{name}; and external ones are never read"
            ),
            _ if expanded > MOST_EXPANDED => {
                bail!("the entities of a value may come to {MOST_EXPANDED} bytes at most")
            }
            (Err(error), _) => bail!("{error}"),
        }
    }
}

/// The name and the text of a declaration such as ` co "Company">`. An external one has a keyword
/// before its quotation mark.
fn internal(declaration: &str) -> Option<(&str, &str)> {
    let (name, rest) = declaration.trim_start().split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    let quote = rest.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    Some((name, rest[1..].split_once(quote)?.0))
}
