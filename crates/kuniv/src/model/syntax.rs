//! Declare rules as they are written: `Template[a, b]`, perhaps with empty conditions after it.

use super::declare::{COUNTED, LARGEST_COUNT, TEMPLATES, Template};

pub(super) struct Parsed<'a> {
    /// The text without its empty conditions.
    pub(super) name: &'a str,
    pub(super) template: Template,
    pub(super) letters: Vec<&'a str>,
}

/// Reads a rule, or gives the cause why not. Names that are `declared` may hold commas.
pub(super) fn parse(text: &str, declared: impl Fn(&str) -> bool) -> Result<Parsed<'_>, String> {
    let text = text.trim();
    let ends_letters = |&(at, _): &(usize, _)| {
        let rest = text[at + 1..].trim_start();
        rest.is_empty() || rest.starts_with('|')
    };
    let brackets = text.find('[').zip(text.match_indices(']').find(ends_letters));
    let Some((open, (close, _))) = brackets.filter(|&(open, (close, _))| open < close) else {
        return Err(format!("'{text}' is not a Declare rule, such as Precedence[open, read]"));
    };
    let (name, conditions) = text.split_at(close + 1);
    let template_name = text[..open].trim();
    let template = template(template_name)?;
    if let Some(condition) = conditions.split('|').map(str::trim).find(|part| !part.is_empty()) {
        return Err(format!(
            "{name} has the data or time condition '{condition}', and kuniv knows only the order \
             of events; remove the condition or the rule"
        ));
    }
    let letters = letters(&text[open + 1..close], template.arity(), declared).ok_or_else(|| {
        let wanted = if template.arity() == 1 { "one name" } else { "two names and a comma" };
        format!(
            "{name}: {template_name} takes {wanted}; put a name that holds a comma in \"quotes\""
        )
    })?;
    Ok(Parsed { name, template, letters })
}

/// A name without what does not matter in it.
fn plain(name: &str) -> String {
    let matters = |c: &char| !c.is_whitespace() && !matches!(c, '-' | '_');
    name.chars().filter(matters).collect::<String>().to_lowercase()
}

fn template(name: &str) -> Result<Template, String> {
    let whole = plain(name);
    if let Some(&(_, template)) = TEMPLATES.iter().find(|(known, _)| plain(known) == whole) {
        return Ok(template);
    }
    let stem = whole.trim_end_matches(|c: char| c.is_ascii_digit());
    let Some((_, counted)) = COUNTED.iter().find(|(known, _)| plain(known) == stem) else {
        let hint = nearest_name(&whole).map(|known| format!("; did you mean {known}?"));
        return Err(format!("'{name}' is not a Declare template{}", hint.unwrap_or_default()));
    };
    let digits = &whole[stem.len()..];
    let count = if digits.is_empty() { Some(1) } else { digits.parse().ok() };
    let count = count.filter(|&count| count <= LARGEST_COUNT);
    count.map(counted).ok_or_else(|| format!("the count in '{name}' is above {LARGEST_COUNT}"))
}

/// The known name that shares the most of a misspelt one, if that is more than half of both.
fn nearest_name(misspelt: &str) -> Option<&'static str> {
    let misspelt = Vec::from_iter(misspelt.chars().take(64));
    let edits = |known: &&str| {
        // One row of the table of the longest common subsequence.
        let mut shared = vec![0; misspelt.len() + 1];
        let known = plain(known);
        for letter in known.chars() {
            let before = shared.clone();
            for (at, &own) in misspelt.iter().enumerate() {
                let matched = before[at] + usize::from(own == letter);
                shared[at + 1] = matched.max(shared[at]).max(before[at + 1]);
            }
        }
        known.len() + misspelt.len() - 2 * shared[misspelt.len()]
    };
    let names = TEMPLATES.iter().map(|known| known.0).chain(COUNTED.iter().map(|known| known.0));
    names.min_by_key(edits).filter(|known| 2 * edits(known) <= misspelt.len() + 1)
}

/// The names between the brackets, if there is just one way to read `arity` of them.
fn letters(list: &str, arity: usize, declared: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    fn name<'a>(text: &'a str, declared: &impl Fn(&str) -> bool) -> Option<&'a str> {
        let text = text.trim();
        let quoted = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        match quoted.filter(|name| !name.contains('"')) {
            _ if declared(text) => Some(text),
            Some(name) => Some(name),
            None => Some(text).filter(|name| !name.contains(',')),
        }
        .filter(|name| !name.is_empty())
    }
    if arity == 1 {
        return Some(vec![name(list, &declared)?]);
    }
    let mut readings = list.match_indices(',').filter_map(|(at, _)| {
        Some(vec![name(&list[..at], &declared)?, name(&list[at + 1..], &declared)?])
    });
    readings.next().filter(|_| readings.next().is_none())
}
