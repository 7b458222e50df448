//! Rows as a workbook. Every cell is text, so none can run as a formula or lose its zeros.

use std::fs::File;
use std::io::{self, Write};

/// `rows` are CSV. As for Excel, a first line such as `sep=;` may name the separator.
#[cfg(feature = "xlsx")]
pub fn write(rows: &[u8], file: &mut File) -> io::Result<()> {
    use rust_xlsxwriter::{Format, Workbook, XlsxError};

    use crate::escape;

    let (separator, rows) = match rows {
        [b's', b'e', b'p', b'=', separator, b'\n', rows @ ..] => (*separator, rows),
        _ => (b',', rows),
    };
    let rows = str::from_utf8(rows).map_err(io::Error::other)?;
    let save = || {
        // The format keeps a cell text when someone edits it.
        let (mut workbook, text) = (Workbook::new(), Format::new().set_num_format("@"));
        let sheet = workbook.add_worksheet();
        for (cells, row) in escape::from_csv(rows, separator).zip(0..) {
            for (cell, column) in cells.iter().zip(0..).filter(|(cell, _)| !cell.is_empty()) {
                sheet.write_string_with_format(row, column, escape::unguarded(cell), &text)?;
            }
        }
        sheet.autofit();
        workbook.save_to_buffer()
    };
    let workbook = save().map_err(|error| match error {
        XlsxError::RowColumnLimitError | XlsxError::MaxStringLengthExceeded => io::Error::other(
            "a sheet holds 1,048,576 rows of 16,384 cells of 32,767 characters at most; write CSV",
        ),
        error => io::Error::other(error),
    })?;
    file.write_all(&workbook)
}

#[cfg(not(feature = "xlsx"))]
pub fn write(_: &[u8], file: &mut File) -> io::Result<()> {
    file.flush()?;
    Err(io::Error::other("this program was built without the cargo feature that writes workbooks"))
}
