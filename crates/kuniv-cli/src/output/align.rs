//! Even columns for a table that arrives in parts.

use unicode_width::UnicodeWidthStr;

/// Columns only ever widen, so nothing has to be held back.
#[derive(Default)]
pub struct Aligner {
    widths: Vec<usize>,
}

impl Aligner {
    /// Pads whole lines of tab-separated cells.
    pub fn align(&mut self, lines: &str) -> String {
        for (column, cell) in lines.lines().flat_map(|line| line.split('\t').enumerate()) {
            self.widths.resize(self.widths.len().max(column + 1), 0);
            self.widths[column] = self.widths[column].max(cell.width());
        }
        let mut table = String::new();
        for line in lines.lines() {
            let mut gap = 0;
            for (cell, width) in line.trim_end_matches('\t').split('\t').zip(&self.widths) {
                table.extend(std::iter::repeat_n(' ', gap));
                table.push_str(cell);
                gap = width + 2 - cell.width();
            }
            table.push('\n');
        }
        table
    }
}
