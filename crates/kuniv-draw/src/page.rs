//! What all pictures share: a page fine enough for true points, and numbers for people.

use anyhow::Result;
use kuniv::Natural;
use kuniv_io::escape;
use plotters::coord::Shift;
use plotters::prelude::*;

/// Plotters rounds every point to a whole unit, which makes a smooth curve wobble. So pages are
/// drawn in units of a fraction of a pixel.
const UNITS_A_PIXEL: u32 = 16;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// A length in the units of a page.
pub const fn px(pixels: u32) -> u32 {
    pixels * UNITS_A_PIXEL
}

pub fn font(pixels: u32) -> (&'static str, u32) {
    ("sans-serif", px(pixels))
}

/// Draws on a white page, which reads on a dark background too. Its size is in pixels.
pub fn page(width: u32, height: u32, draw: impl FnOnce(&Area<'_>) -> Result<()>) -> Result<String> {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (px(width), px(height))).into_drawing_area();
        area.fill(&WHITE)?;
        draw(&area)?;
        area.present()?;
    }
    // The view box keeps the fine units, and scales them to the size given here.
    let size = |width, height| format!(r#"<svg width="{width}" height="{height}""#);
    Ok(svg.replacen(&size(px(width), px(height)), &size(width, height), 1))
}

/// A whole number with commas between its thousands; nothing for a fraction.
pub fn whole(number: &f64) -> String {
    if number.fract() != 0.0 {
        return String::new();
    }
    with_commas(format!("{number:.0}"))
}

/// A count with commas between its thousands. A very long one is cut, and says so.
pub fn count(number: &Natural) -> String {
    match number.to_string() {
        digits if digits.len() <= 15 => with_commas(digits),
        digits => format!("about {}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1),
    }
}

/// A share from 0 to 1. Only all is shown as 100%, and only nothing as 0%.
pub fn percent(share: f64) -> String {
    match 100.0 * share {
        _ if share == 0.0 || share == 1.0 => format!("{}%", 100.0 * share),
        ..0.05 => "<0.1%".into(),
        99.95.. => ">99.9%".into(),
        percent => format!("{percent:.1}%"),
    }
}

/// A letter's name, as visible text of at most so many characters.
pub fn label(letter: &str, longest: usize) -> String {
    match letter {
        " " => "␣".into(),
        _ => escape::visible(&escape::shortened(letter, longest)).into(),
    }
}

fn with_commas(mut digits: String) -> String {
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}
