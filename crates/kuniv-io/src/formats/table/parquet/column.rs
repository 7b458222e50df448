//! One column of one group of rows, a cell at a time.

use anyhow::{Context, Result, bail};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::DataType;
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor};

use super::dictionary::{Coded, Paged};
use super::values::{Meaning, Value};
use crate::formats::log::stamps::Stored;
use crate::formats::table::packed::guarded;
use crate::formats::table::rows::Row;

/// Few enough that a table of thousands of columns stays small.
const BATCH: usize = 512;

pub struct Column {
    reader: ColumnReader,
    descriptor: ColumnDescPtr,
    meaning: Meaning,
    batch: std::vec::IntoIter<Value>,
    cells: Cells,
}

/// What becomes of its values.
pub enum Cells {
    Texts,
    /// They only order the rows, and so need no text.
    Keys,
    /// They are places among these cells.
    Entries(Row),
}

impl Column {
    pub fn new((descriptor, pages): Paged, cells: Cells) -> Self {
        Self {
            reader: get_column_reader(descriptor.clone(), pages),
            meaning: Meaning::of(&descriptor),
            descriptor,
            batch: Vec::new().into_iter(),
            cells,
        }
    }

    pub fn coded(Coded { values, places }: Coded) -> Result<Self> {
        let (mut values, mut entries) = (Self::new(values, Cells::Texts), Row::default());
        while let batch @ [_, ..] = &values.read()?[..] {
            batch.iter().try_for_each(|value| values.push_text(value, &mut entries))?;
        }
        Ok(Self::new(places, Cells::Entries(entries)))
    }

    #[inline]
    pub fn push_next(&mut self, row: &mut Row) -> Result<()> {
        if self.batch.len() == 0 {
            self.batch = self.read()?.into_iter();
        }
        let Some(value) = self.batch.next() else {
            bail!("column \"{}\": it has too few rows", self.descriptor.name());
        };
        match (&self.cells, &value) {
            (Cells::Entries(entries), &Value::Whole(place, _)) => {
                let (at, place) = (place as usize, place as u32);
                let is_typed = entries.stored(at) == Stored::Typed;
                row.push(entries.cells.get(at), Stored::Entry { place, is_typed });
            }
            (Cells::Keys, _) => match self.meaning.key(&value) {
                Some(key) => row.push("", key),
                None => self.push_text(&value, row)?,
            },
            _ => self.push_text(&value, row)?,
        }
        Ok(())
    }

    fn push_text(&self, value: &Value, row: &mut Row) -> Result<()> {
        let name = || format!("column \"{}\"", self.descriptor.name());
        let (text, stored) = self.meaning.text(value).with_context(name)?;
        row.push(&text, stored);
        Ok(())
    }

    fn read(&mut self) -> Result<Vec<Value>> {
        let column = &*self.descriptor;
        match &mut self.reader {
            ColumnReader::BoolColumnReader(reader) => batch(reader, column, Value::Truth),
            ColumnReader::Int32ColumnReader(reader) => {
                batch(reader, column, |value| Value::Whole(value.into(), 32))
            }
            ColumnReader::Int64ColumnReader(reader) => {
                batch(reader, column, |value| Value::Whole(value.into(), 64))
            }
            ColumnReader::Int96ColumnReader(reader) => batch(reader, column, Value::of_old_time),
            ColumnReader::FloatColumnReader(reader) => batch(reader, column, Value::Single),
            ColumnReader::DoubleColumnReader(reader) => batch(reader, column, Value::Double),
            ColumnReader::ByteArrayColumnReader(reader) => batch(reader, column, Value::Bytes),
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                batch(reader, column, |bytes| Value::Bytes(bytes.into()))
            }
        }
    }
}

/// An entry has a value if its level is the column's depth, and a column of depth 0 has no levels.
/// In a column of lists, an entry that repeats nothing starts a row.
fn batch<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    column: &ColumnDescriptor,
    value: impl Fn(T::T) -> Value,
) -> Result<Vec<Value>> {
    let (mut levels, mut repeats, mut values) = (Vec::new(), Vec::new(), Vec::new());
    guarded("Parquet", || {
        reader.read_records(BATCH, Some(&mut levels), Some(&mut repeats), &mut values)
    })?;
    let (mut values, depth) = (values.into_iter().map(value), column.max_def_level());
    if depth == 0 {
        return Ok(values.collect());
    }
    let mut entries = levels
        .into_iter()
        .map_while(|level| if level == depth { values.next() } else { Some(Value::Null) });
    if column.max_rep_level() == 0 {
        return Ok(entries.collect());
    }
    let rows = repeats.chunk_by(|_, &repeat| repeat > 0);
    Ok(rows.map(|row| Value::List(entries.by_ref().take(row.len()).collect())).collect())
}
