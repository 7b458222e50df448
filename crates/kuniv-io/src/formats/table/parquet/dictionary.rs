//! A column whose cells are all places in a dictionary, so that each value is worked on once.
//!
//! The crate gives only the values. So it is handed the column's pages with another dictionary,
//! which holds 0, 1, 2 and so on, and the real one is read as a column of its own.

use parquet::basic::{Encoding, Type as Physical};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor, Type};

/// The pages of a column, and what they hold.
pub type Paged = (ColumnDescPtr, Box<dyn PageReader>);

pub struct Coded {
    pub values: Paged,
    pub places: Paged,
}

/// Writers give up a dictionary that grows too large, and go on with plain values.
pub fn codes_all(chunk: &ColumnChunkMetaData) -> bool {
    let mut used = chunk.page_encoding_stats_mask().unwrap_or(chunk.encodings_mask()).encodings();
    let is_for_levels = |encoding| encoding == Encoding::RLE;
    chunk.column_descr().max_rep_level() == 0
        && chunk.column_type() != Physical::BOOLEAN
        && used.all(|encoding| is_place(encoding) || is_for_levels(encoding))
}

fn is_place(encoding: Encoding) -> bool {
    matches!(encoding, Encoding::RLE_DICTIONARY | Encoding::PLAIN_DICTIONARY)
}

/// None if the column does not start with a dictionary.
pub fn split((column, mut pages): Paged) -> Result<Option<Coded>> {
    let Some(Page::DictionaryPage { buf, num_values, .. }) = pages.get_next_page()? else {
        return Ok(None);
    };
    if num_values as usize > buf.len() {
        return Err(ParquetError::EOF("a dictionary is cut short".into()));
    }
    let numbers = Vec::from_iter((0..num_values).flat_map(u32::to_le_bytes)).into();
    let places = Page::DictionaryPage {
        buf: numbers,
        num_values,
        encoding: Encoding::PLAIN,
        is_sorted: false,
    };
    let values = Page::DataPage {
        buf,
        num_values,
        encoding: Encoding::PLAIN,
        def_level_encoding: Encoding::RLE,
        rep_level_encoding: Encoding::RLE,
        statistics: None,
    };
    let described =
        |kind, depth| ColumnDescriptor::new(kind, depth, 0, column.path().clone()).into();
    let number = Type::primitive_type_builder(column.name(), Physical::INT32).build()?;
    Ok(Some(Coded {
        values: (
            described(column.self_type_ptr(), 0),
            Box::new(Pages { first: Some(values), rest: None }),
        ),
        places: (
            described(number.into(), column.max_def_level()),
            Box::new(Pages { first: Some(places), rest: Some(pages) }),
        ),
    }))
}

struct Pages {
    first: Option<Page>,
    rest: Option<Box<dyn PageReader>>,
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let (None, Some(rest)) = (&self.first, &mut self.rest) else {
            return Ok(self.first.take());
        };
        match rest.get_next_page()? {
            Some(page) if !page.is_data_page() || !is_place(page.encoding()) => {
                Err(ParquetError::General("a page is not encoded as its column states".into()))
            }
            page => Ok(page),
        }
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.rest.as_mut().map_or(Ok(None), |rest| rest.peek_next_page())
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.get_next_page().map(drop)
    }
}

impl Iterator for Pages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
