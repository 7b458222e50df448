//! Even columns for a table that arrives in parts.

use unicode_width::UnicodeWidthStr;

/// Columns only ever widen, so no whole line has to be held back.
#[derive(Default)]
pub struct Aligner {
    widths: Vec<usize>,
    /// The start of a line whose end is still to come.
    pending: Vec<u8>,
}

impl Aligner {
    /// Pads the lines of tab-separated cells that `bytes` completes.
    pub fn align(&mut self, bytes: &[u8]) -> String {
        self.pending.extend(bytes);
        let rest =
            self.pending.split_off(memchr::memrchr(b'\n', &self.pending).map_or(0, |at| at + 1));
        let whole = std::mem::replace(&mut self.pending, rest);
        let lines = String::from_utf8_lossy(&whole);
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
