//! Coverage as an SVG picture: how it grows, and a map of the pairs.

use anyhow::Result;
use kuniv::Coverage;
use plotters::prelude::*;

use crate::page::{Area, count, font, page, percent, px, whole};
use crate::pair_map::PairMap;
use crate::subject::Subject;

const WIDTH: u32 = 800;
const GROWTH_HEIGHT: u32 = 380;
/// A map that leaves the chart this much of a wide page stands beside it, and a larger one below.
const NARROW_GROWTH: u32 = 460;
const WIDE_PAGE: u32 = 1000;

/// Colours that people with any colour vision can tell apart.
const COLOURS: [RGBColor; 3] =
    [RGBColor(0, 114, 178), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];

pub fn coverage_svg(subject: &Subject<'_>) -> Result<String> {
    let (results, map) = (subject.results, PairMap::new(subject));
    let (map_width, map_height) = map.size();
    let growth_height = GROWTH_HEIGHT + 22 * results.len() as u32;
    let is_beside = NARROW_GROWTH + map_width <= WIDE_PAGE;
    let (width, height) = match is_beside {
        true => (NARROW_GROWTH + map_width, growth_height.max(map_height)),
        false => (WIDTH.max(map_width), growth_height + map_height),
    };
    page(width, height, |page| {
        let (first, second) = match is_beside {
            true => page.split_horizontally(px(NARROW_GROWTH)),
            false => page.split_vertically(px(growth_height)),
        };
        draw_growth(&first, subject)?;
        map.draw(&second)
    })
}

fn draw_growth(area: &Area<'_>, subject: &Subject<'_>) -> Result<()> {
    let (results, word) = (subject.results, subject.terms.word());
    let at = |x, y| (px(x) as i32, px(y) as i32);
    area.draw(&Text::new(format!("Orderings covered, {word} by {word}"), at(24, 18), font(22)))?;
    // The key stands above the chart, where no curve can run into it.
    for ((result, colour), y) in results.iter().zip(COLOURS.iter().cycle()).zip((56..).step_by(22))
    {
        let (covered, possible) = (count(result.covered()), count(result.possible()));
        let label =
            format!("k = {}: {covered} of {possible} ({})", result.k(), percent(result.share()));
        area.draw(&PathElement::new([at(24, y), at(46, y)], colour.stroke_width(px(3))))?;
        area.draw(&Text::new(label, at(54, y - 5), font(17)))?;
    }

    let words = results.iter().map(Coverage::words).fold(1, usize::max) as f64;
    let top = axis_top(results);
    let decimals = (1.0 - top.log10()).ceil().max(0.0) as usize;
    let mut chart = ChartBuilder::on(area)
        .margin(px(16))
        .margin_top(px(62 + 22 * results.len() as u32))
        .margin_right(px(40))
        .x_label_area_size(px(48))
        .y_label_area_size(px(68 + 8 * decimals as u32))
        .build_cartesian_2d(0.0..words, 0.0..top)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(RGBColor(228, 228, 228).stroke_width(px(1)))
        .axis_style(BLACK.stroke_width(px(1)))
        .set_all_tick_mark_size(px(5))
        .x_labels((words as usize).clamp(1, if words < 1e4 { 7 } else { 4 }) + 1)
        .y_labels(6)
        .x_label_formatter(&whole)
        .y_label_formatter(&|percent| format!("{percent:.decimals$}%"))
        .x_desc(format!("{word}s read"))
        .y_desc(if subject.is_against_log() {
            "share of the log's"
        } else {
            "share of the possible"
        })
        .label_style(font(16))
        .draw()?;
    for (result, colour) in results.iter().zip(COLOURS.iter().cycle()) {
        let dots = if words <= 40.0 { px(3) } else { 0 };
        let style = colour.stroke_width(px(2)).filled();
        chart.draw_series(LineSeries::new(curve(result, top), style).point_size(dots))?;
    }
    Ok(())
}

/// The highest percent on the axis. A small share would lie flat on one that goes up to all.
pub fn axis_top<T>(results: &[Coverage<T>]) -> f64 {
    let highest = 100.0 * results.iter().map(Coverage::share).fold(0.0, f64::max);
    if (1e-9..50.0).contains(&highest) { highest * 1.2 } else { 100.0 }
}

/// The corners of the curve in percent, without those that are too close to tell apart.
pub fn curve<T>(result: &Coverage<T>, top: f64) -> Vec<(f64, f64)> {
    let point = |(words, covered): (usize, kuniv::Natural)| {
        // Counts past a machine word come from one word alone, and so are nothing or all.
        let part = match (covered.to_usize(), result.covered().to_usize()) {
            (Some(covered), Some(all)) => covered as f64 / all.max(1) as f64,
            _ => f64::from(covered != 0),
        };
        (words as f64, 100.0 * part * result.share())
    };
    let mut points = Vec::from_iter(result.growth().into_iter().map(point));
    let last = points.pop();
    let (wide, high) = (result.words() as f64 / 2000.0, top / 1000.0);
    points.dedup_by(|next, kept| next.0 - kept.0 < wide && next.1 - kept.1 < high);
    points.extend(last);
    points
}
