//! Numbers with a decimal point or a decimal comma.

use super::key::{Key, Readings};

pub fn read(cell: &str) -> Readings {
    if let Ok(whole) = cell.parse() {
        return [Some(Key(whole, 0.0)); 2];
    }
    let is_part = |c: char| c.is_ascii_digit() || "+-.,eE' \u{a0}\u{202f}".contains(c);
    if !cell.chars().all(is_part) {
        return [None; 2];
    }
    [with_marks(cell, '.', ','), with_marks(cell, ',', '.')]
}

fn with_marks(cell: &str, decimal: char, thousands: char) -> Option<Key> {
    let (whole, rest) = cell.split_at(cell.find([decimal, 'e', 'E']).unwrap_or(cell.len()));
    let groups = Vec::from_iter(whole.split([thousands, '\'', ' ', '\u{a0}', '\u{202f}']));
    let first = groups[0].trim_start_matches(['+', '-']);
    let is_grouped = matches!(first.as_bytes(), [b'1'..=b'9', ..] if first.len() <= 3)
        && groups[1..].iter().all(|group| group.len() == 3);
    if (groups.len() > 1 && !is_grouped) || rest.contains(thousands) {
        return None;
    }
    plain(&(groups.concat() + &rest.replace(decimal, ".")))
}

/// A number as programs write it.
pub fn plain(cell: &str) -> Option<Key> {
    if let Ok(whole) = cell.parse() {
        return Some(Key(whole, 0.0));
    }
    let value = cell.parse::<f64>().ok().filter(|value| value.is_finite())?;
    let (whole, digits) = cell.split_once('.').unwrap_or((cell, ""));
    Some(match (whole.parse(), format!("0.{digits}").parse::<f64>()) {
        (Ok(whole), Ok(fraction)) if !digits.contains(['e', 'E']) => {
            Key(whole, fraction.copysign(value))
        }
        _ if value.abs() < 1e38 => Key(value as i128, value.fract()),
        _ => Key(value as i128, value),
    })
}
