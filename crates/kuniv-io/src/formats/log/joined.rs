//! Several cells as one letter or one id, as XES classifiers join them.

use std::borrow::Cow;

use anyhow::{Result, ensure};

use crate::escape;

const JOINT: &str = "+";

/// Stands for the joint while cases are told apart, since a cell may have a "+" of its own.
const HIDDEN_JOINT: &str = "\0";

/// Empty if all the cells are.
#[inline(always)]
pub fn letter<'a>(cells: impl ExactSizeIterator<Item = &'a str>) -> Cow<'a, str> {
    join(cells, JOINT)
}

/// What tells a case from all others. Empty if all the cells are.
#[inline(always)]
pub fn case<'a>(cells: impl ExactSizeIterator<Item = &'a str>) -> Cow<'a, str> {
    join(cells, HIDDEN_JOINT)
}

/// A [`case`] as it is shown.
pub fn id(case: &str) -> Cow<'_, str> {
    if case.contains(HIDDEN_JOINT) { case.replace(HIDDEN_JOINT, JOINT).into() } else { case.into() }
}

/// That many cells which join into `letter`.
pub fn cells(letter: &str, count: usize) -> Result<Vec<&str>> {
    let mut cells = Vec::from_iter(letter.rsplitn(count, JOINT));
    ensure!(
        cells.len() == count && cells.iter().all(|cell| count == 1 || cell.trim() == *cell),
        "the letter {} is not {count} cells with \"{JOINT}\" between them, so it cannot be written",
        escape::listed([letter], 1)
    );
    cells.reverse();
    Ok(cells)
}

#[inline(always)]
fn join<'a>(mut cells: impl ExactSizeIterator<Item = &'a str>, joint: &str) -> Cow<'a, str> {
    if cells.len() < 2 {
        return cells.next().unwrap_or_default().into();
    }
    join_several(&Vec::from_iter(cells), joint)
}

#[inline(never)]
fn join_several(cells: &[&str], joint: &str) -> Cow<'static, str> {
    if cells.iter().all(|cell| cell.is_empty()) { "".into() } else { cells.join(joint).into() }
}
