//! The map of pairs, in SVG.

use anyhow::Result;
use kuniv::Pair;
use kuniv_io::question::Terms;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use unicode_width::UnicodeWidthStr;

use crate::page::{Area, count, font, label, px};
use crate::pairs::{MISSING, Pairs, Shade};
use crate::subject::Subject;

const MARGIN: u32 = 24;
/// The room for the title, the key and the line that says how to read the map.
const HEADING: u32 = 126;
const HEADING_WIDTH: u32 = 470;
/// More letters than this get no names, which would be too small to read.
const MOST_NAMED: usize = 100;
const LONGEST_NAME: usize = 44;

/// A cell that is not possible is struck through, where there is room.
const IMPOSSIBLE: RGBColor = RGBColor(232, 232, 232);
const STRIKE: RGBColor = RGBColor(120, 120, 120);

/// Lengths are in pixels.
pub struct PairMap {
    pairs: Option<Pairs>,
    names: Vec<String>,
    terms: Terms,
    is_against_log: bool,
    cell: u32,
    font_size: u32,
    name_room: u32,
}

impl PairMap {
    pub fn new(subject: &Subject<'_>) -> Self {
        let (result, mut pairs, mut names) = (&subject.results[0], Pairs::new(subject), Vec::new());
        let alphabet = result.alphabet();
        if let Some(pairs) = pairs.as_mut().filter(|_| alphabet.len() <= MOST_NAMED) {
            if !result.is_declared() {
                pairs.put_early_letters_first();
            }
            let name = |&letter: &u32| label(&subject.names[letter as usize], LONGEST_NAME);
            names.extend(pairs.letters.iter().map(name));
        }
        let fitting = 560 / alphabet.len().max(1) as u32;
        let cell = if names.is_empty() { (fitting * 4 / 3).max(2) } else { fitting.clamp(13, 32) };
        let font_size = cell.min(17);
        let widest = names.iter().map(|name| name.width()).max().unwrap_or(0) as u32;
        // No font is at hand to measure with, so there is room for a name all in capitals.
        let name_room = 12 + widest * font_size * 11 / 20;
        let (terms, is_against_log) = (subject.terms, subject.is_against_log());
        Self { pairs, names, terms, is_against_log, cell, font_size, name_room }
    }

    /// Names of one or two characters stand upright above their columns.
    fn has_upright_names(&self) -> bool {
        self.name_room <= 12 + self.cell
    }

    pub fn size(&self) -> (u32, u32) {
        let Some(pairs) = &self.pairs else { return (HEADING_WIDTH, 48) };
        let side = self.name_room + self.cell * pairs.letters.len() as u32;
        (side.max(HEADING_WIDTH) + 2 * MARGIN, HEADING + side + MARGIN)
    }

    pub fn draw(&self, area: &Area<'_>) -> Result<()> {
        let Some(pairs) = &self.pairs else {
            let text = "The alphabet is too large for a map of its pairs.";
            return Ok(area.draw(&Text::new(text, at(MARGIN, 18), font(17)))?);
        };
        self.draw_heading(area, pairs)?;
        let (left, top) = (MARGIN + self.name_room, HEADING + self.name_room);
        let corner = |column: usize, row: usize| {
            at(left + self.cell * column as u32, top + self.cell * row as u32)
        };
        let (all, rule) = (pairs.letters.len(), WHITE.stroke_width(px(1)));
        for (row, states) in pairs.states.iter().enumerate() {
            let colour = |(column, state): (usize, &Pair)| match state {
                Pair::Covered => pairs.shades[pairs.shade(row, column)].colour,
                Pair::Missing => MISSING,
                _ => IMPOSSIBLE,
            };
            // A run of equal cells is one shape, which keeps the file of a large map small.
            let mut column = 0;
            for run in Vec::from_iter(states.iter().enumerate().map(colour)).chunk_by(PartialEq::eq)
            {
                let corners = [corner(column, row), corner(column + run.len(), row + 1)];
                area.draw(&Rectangle::new(corners, run[0].filled()))?;
                column += run.len();
            }
            for column in (0..self.names.len()).filter(|&at| states[at] == Pair::Impossible) {
                strike(area, [corner(column, row), corner(column + 1, row + 1)])?;
            }
        }
        let style = TextStyle::from(font(self.font_size));
        for (place, name) in self.names.iter().enumerate() {
            area.draw(&PathElement::new([corner(place, 0), corner(place, all)], rule))?;
            area.draw(&PathElement::new([corner(0, place), corner(all, place)], rule))?;
            let middle = self.cell * place as u32 + self.cell / 2;
            let beside = style.pos(Pos::new(HPos::Right, VPos::Center));
            area.draw(&Text::new(&**name, at(left - 6, top + middle), beside))?;
            let above = match self.has_upright_names() {
                true => style.pos(Pos::new(HPos::Center, VPos::Bottom)),
                false => style
                    .transform(FontTransform::Rotate270)
                    .pos(Pos::new(HPos::Left, VPos::Center)),
            };
            area.draw(&Text::new(&**name, at(left + middle, top - 6), above))?;
        }
        Ok(())
    }

    fn draw_heading(&self, area: &Area<'_>, pairs: &Pairs) -> Result<()> {
        let word = self.terms.word();
        let title = match pairs.has_counts {
            true => format!("Pairs, by how many {word}s hold them"),
            false => "Pairs that never occur".into(),
        };
        area.draw(&Text::new(title, at(MARGIN, 18), font(22)))?;
        let order = if self.names.is_empty() { ", in the alphabet's order" } else { "" };
        let guide = format!("Rows come first and columns at any time later{order}.");
        area.draw(&Text::new(guide, at(MARGIN, 51), font(17)))?;

        let total = |meaning, state| format!("{meaning}: {}", count(&pairs.count(state).into()));
        let shade = |shade: &Shade| match pairs.has_counts {
            true => (shade.colour, shade.label.clone()),
            false => (shade.colour, total("occurs", Pair::Covered)),
        };
        self.draw_key(area, 71, pairs.shades.iter().map(shade))?;
        let (missing, impossible) = match self.is_against_log {
            true => ("only in the log", "not in the log"),
            false => ("never occurs", "not possible"),
        };
        let mut others = vec![(MISSING, total(missing, Pair::Missing))];
        if pairs.count(Pair::Impossible) > 0 {
            others.push((IMPOSSIBLE, total(impossible, Pair::Impossible)));
        }
        self.draw_key(area, 95, others)
    }

    fn draw_key(
        &self,
        area: &Area<'_>,
        y: u32,
        entries: impl IntoIterator<Item = (RGBColor, String)>,
    ) -> Result<()> {
        let mut x = MARGIN;
        for (colour, text) in entries {
            let corners = [at(x, y), at(x + 14, y + 14)];
            area.draw(&Rectangle::new(corners, colour.filled()))?;
            if colour == IMPOSSIBLE && !self.names.is_empty() {
                strike(area, corners)?;
            }
            area.draw(&Text::new(&*text, at(x + 20, y + 2), font(17)))?;
            x += 32 + 8 * text.width() as u32;
        }
        Ok(())
    }
}

fn strike(area: &Area<'_>, corners: [(i32, i32); 2]) -> Result<()> {
    Ok(area.draw(&PathElement::new(corners, STRIKE.stroke_width(px(1))))?)
}

fn at(x: u32, y: u32) -> (i32, i32) {
    (px(x) as i32, px(y) as i32)
}
