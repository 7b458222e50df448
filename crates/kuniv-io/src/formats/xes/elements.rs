//! The elements that we write ourselves: in a log that is written back, and in a new one.

use std::io::Write;

use anyhow::{Result, ensure};

use super::trace::NAME;
use crate::escape;

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// What stands around the traces of a new log, after the declaration.
pub const LOG_START: &str = "<log xes.version=\"1.0\">\n";
pub const LOG_END: &str = "</log>\n";

/// A trace of a new log.
pub fn trace(out: &mut impl Write, id: &str, letters: &[&str]) -> Result<()> {
    writeln!(out, "  <trace>\n    {}", attribute("string", NAME, id)?)?;
    for letter in letters {
        writeln!(out, "    <event>{}</event>", attribute("string", NAME, letter)?)?;
    }
    Ok(writeln!(out, "  </trace>")?)
}

pub fn attribute(element: &str, key: &str, value: &str) -> Result<String> {
    let is_allowed = |c: char| {
        c >= ' ' && !matches!(c, '\u{fffe}' | '\u{ffff}') || matches!(c, '\t' | '\n' | '\r')
    };
    ensure!(
        value.chars().all(is_allowed),
        "XES cannot hold the control character in {}",
        escape::listed([value], 1)
    );
    // A reader would turn bare tabs and line ends into spaces.
    let [key, value] = [key, value].map(|text| {
        quick_xml::escape::escape(text)
            .replace('\t', "&#9;")
            .replace('\n', "&#10;")
            .replace('\r', "&#13;")
    });
    Ok(format!(r#"<{element} key="{key}" value="{value}"/>"#))
}
