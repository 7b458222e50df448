//! Parquet files and workbooks, made here by their crates' writers.

#![cfg(all(feature = "parquet", feature = "xlsx"))]

use std::io::{Cursor, Write};
use std::sync::{Arc, Mutex};

use kuniv_io::{Listener, Need, Notes, Options, Reader, Source, write};
use parquet::column::writer::ColumnWriter;
use parquet::data_type::{Int32Type, Int96};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Table, TableColumn, Workbook};

#[derive(Clone, Default)]
struct Heard(Arc<Mutex<String>>);

impl Listener for Heard {
    fn note(&self, note: &str) {
        self.0.lock().unwrap().push_str(&format!(" ({note})"));
    }

    fn bytes_read(&self, _: usize) -> std::io::Result<()> {
        Ok(())
    }
}

/// Options from words such as `column=a`.
fn options(words: &str) -> Options {
    let value = |name| {
        words.split(' ').find_map(|word| Some(word.strip_prefix(name)?.strip_prefix('=')?.into()))
    };
    let mut options = Options::default();
    options.column.extend(value("column"));
    options.group.extend(value("group"));
    options.sort_by.extend(value("sort"));
    options.sheet = value("sheet");
    options.time_format = value("format");
    options.split = value("split");
    options.threads = value("threads").map_or(1, |count: String| count.parse().unwrap());
    options.wide = words == "wide";
    options
}

/// Each word as `id: letters`, and then the notes; or the error.
fn read(bytes: &[u8], words: &str) -> String {
    let heard = Heard::default();
    let reader = Reader::new(options(words), Notes::new(heard.clone(), false)).unwrap();
    let source = Source::from_stream("in".into(), Cursor::new(bytes.to_vec()));
    let shown = reader.records(&[source], Need::Letters).map(|record| {
        record.map(|record| {
            format!(
                "{}: {}",
                record.id(),
                Vec::from_iter(record.tokens().map(|token| token.text)).join(" ")
            )
        })
    });
    match shown.collect::<Result<Vec<_>, _>>() {
        Ok(words) => words.join("; ") + &heard.0.lock().unwrap(),
        Err(error) => format!("{error:#}"),
    }
}

fn written_back(bytes: &[u8], words: &str) -> String {
    let reader = Reader::new(options(words), Notes::new(Heard::default(), true)).unwrap();
    let source = Source::from_stream("in".into(), Cursor::new(bytes.to_vec()));
    let (record, mut out) =
        (reader.records(&[source], Need::Original).next().unwrap().unwrap(), Vec::new());
    write::start(&mut out, &record, &options(words), None).unwrap();
    write::word(&mut out, &record, record.tokens()).unwrap();
    String::from_utf8(out).unwrap()
}

/// Every column is made from the same numbers; a `None` is null. Each slice is a group of rows.
fn parquet(schema: &str, groups: &[&[Option<i64>]]) -> Vec<u8> {
    let schema = parse_message_type(&format!("message log {{ {schema} }}")).unwrap();
    let mut file =
        SerializedFileWriter::new(Vec::new(), schema.into(), Default::default()).unwrap();
    for cells in groups {
        let levels = Vec::from_iter(cells.iter().map(|cell| i16::from(cell.is_some())));
        let (levels, repeats) = (Some(&levels[..]), vec![0; cells.len()]);
        fn values<T>(cells: &[Option<i64>], value: impl Fn(i64) -> T) -> Vec<T> {
            cells.iter().flatten().map(|&number| value(number)).collect()
        }
        let mut group = file.next_row_group().unwrap();
        while let Some(mut column) = group.next_column().unwrap() {
            match column.untyped() {
                ColumnWriter::Int32ColumnWriter(w) => {
                    w.write_batch(&values(cells, |n| n as i32), levels, Some(&repeats))
                }
                ColumnWriter::Int64ColumnWriter(w) => {
                    w.write_batch(&values(cells, |n| n), levels, None)
                }
                ColumnWriter::DoubleColumnWriter(w) => {
                    w.write_batch(&values(cells, |n| n as f64 / 1000.0), levels, None)
                }
                ColumnWriter::Int96ColumnWriter(w) => w.write_batch(
                    &values(cells, |n| Int96::from(vec![n as u32, 0, 2_440_589])),
                    levels,
                    None,
                ),
                ColumnWriter::ByteArrayColumnWriter(w) => {
                    w.write_batch(&values(cells, |n| format!("e{n}").as_str().into()), levels, None)
                }
                ColumnWriter::FixedLenByteArrayColumnWriter(w) => {
                    let half = |n| Vec::from((n as u16).to_le_bytes()).into();
                    w.write_batch(&values(cells, half), levels, None)
                }
                _ => unimplemented!(),
            }
            .unwrap();
            column.close().unwrap();
        }
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

const TYPES: [(&str, &str); 9] = [
    ("int64 t", "1234"),
    ("double t", "1.234"),
    ("int32 t (DATE)", "1973-05-19"),
    ("int32 t (DECIMAL(9,5))", "0.01234"),
    ("int32 t (TIME(MILLIS,false))", "00:00:01.234"),
    ("int64 t (TIMESTAMP(NANOS,true))", "1970-01-01T00:00:00.000001234Z"),
    ("int64 t (TIMESTAMP(MICROS,false))", "1970-01-01T00:00:00.001234"),
    ("int64 t (TIMESTAMP_MILLIS)", "1970-01-01T00:00:01.234Z"),
    ("int96 t", "1970-01-02T00:00:00.000001234"),
];

#[test]
fn parquet_keeps_the_precision_of_every_type() {
    for (column, shown) in TYPES {
        let schema = format!("optional binary e (STRING); optional {column};");
        assert_eq!(read(&parquet(&schema, &[&[Some(1234)]]), "column=t"), format!("in: {shown}"));
        let file = parquet(&schema, &[&[Some(1234), Some(999_000)], &[], &[Some(1233), Some(0)]]);
        assert_eq!(read(&file, "column=e sort=t"), "in: e0 e1233 e1234 e999000", "{column}");
    }
    let signs =
        parquet("optional int32 u (UINT_32); optional int32 d (DECIMAL(4,2));", &[&[Some(-1)]]);
    assert_eq!(read(&signs, "wide"), "1: 4294967295 -0.01");
}

#[test]
fn parquet_nulls_are_empty_cells_in_any_batch() {
    let cells = Vec::from_iter((0..2000).map(|n| (n % 600 == 599).then_some(n)));
    let file = parquet("optional binary e (STRING); optional int64 c;", &[&cells]);
    let words = read(&file, "column=e group=c");
    assert!(
        words.starts_with("599: e599; 1199: e1199; 1799: e1799 (in, row 1: ")
            && words.contains("1997 in all"),
        "{words}"
    );
    assert_eq!(written_back(&file, "column=e group=c"), "e,c\ne599,599\n");
}

#[test]
fn parquet_names_what_it_cannot_read() {
    let file = parquet("required int64 n; repeated int32 list;", &[&[Some(1)]]);
    assert_eq!(read(&file, "column=n"), "in: 1");
    assert!(read(&file, "column=list").contains("\"list\" holds lists"));
    assert!(read(&file, "").contains("the columns are \"n\", \"list\""));
    assert!(read(&file[..file.len() - 9], "column=n").contains("damaged or cut short"));
}

#[test]
fn parquet_lists_are_words_and_the_row_labels_of_pandas_are_no_letters() {
    let schema =
        "message log { optional group t (LIST) { repeated group list { optional int32 e; } } }";
    let schema = parse_message_type(schema).unwrap().into();
    let mut file = SerializedFileWriter::new(Vec::new(), schema, Default::default()).unwrap();
    let mut group = file.next_row_group().unwrap();
    let mut column = group.next_column().unwrap().unwrap();
    // [1, null, 2], null, [], [3]
    let (levels, repeats) = ([3, 2, 3, 0, 1, 3], [0, 1, 1, 0, 0, 0]);
    column.typed::<Int32Type>().write_batch(&[1, 2, 3], Some(&levels), Some(&repeats)).unwrap();
    column.close().unwrap();
    group.close().unwrap();
    let lists = file.into_inner().unwrap();
    assert_eq!(read(&lists, "column=t split=,"), "1: 1 2; 2: ; 3: ; 4: 3");
    assert!(read(&lists, "wide").contains("\"t\" holds lists"));
    let labelled =
        parquet("optional binary e (STRING); optional int64 __index_level_0__;", &[&[Some(5)]]);
    assert_eq!(read(&labelled, "wide"), "1: e5");
    let halves =
        parquet("optional fixed_len_byte_array(2) h (FLOAT16);", &[&[Some(0x3800), Some(0xc000)]]);
    assert_eq!(read(&halves, "column=h sort=h"), "in: -2 0.5");
}

#[test]
fn a_merged_cell_belongs_to_each_of_its_rows() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet
        .write_row(0, 0, ["case", "act"])
        .unwrap()
        .write_column(1, 1, ["a", "b", "c", "d"])
        .unwrap();
    sheet.merge_range(1, 0, 3, 0, "A", &Format::new()).unwrap().write(4, 0, "B").unwrap();
    assert_eq!(read(&book.save_to_buffer().unwrap(), "column=act group=case"), "A: a b c; B: d");
}

#[test]
fn a_formula_without_a_result_is_no_empty_cell() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_formula_result_default("");
    sheet.write_row(0, 0, ["act", "sum"]).unwrap().write(1, 0, "a").unwrap();
    sheet.write(1, 1, Formula::new("=A2")).unwrap();
    let empty_text = book.save_to_buffer().unwrap();
    assert!(!read(&empty_text, "column=sum").contains("formula"));
    // Without a type, as openpyxl writes it, the cell has no result at all.
    let mut parts = zip::ZipArchive::new(Cursor::new(empty_text)).unwrap();
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for at in 0..parts.len() {
        let part = parts.by_index(at).unwrap();
        archive.start_file(part.name().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
        let xml = std::io::read_to_string(part).unwrap();
        archive.write_all(xml.replace(" t=\"str\"", "").as_bytes()).unwrap();
    }
    let book = archive.finish().unwrap().into_inner();
    assert_eq!(read(&book, "column=act"), "in: a");
    assert!(read(&book, "column=sum").contains("row 2: a formula there has no saved result"));
}

fn workbook() -> Vec<u8> {
    let (mut book, stamp) = (Workbook::new(), Format::new().set_num_format("dd/mm/yyyy hh:mm"));
    let sheet = book.add_worksheet().set_name("Log").unwrap();
    sheet.write(0, 1, "Export").unwrap();
    sheet.write_row(2, 1, ["case", "act", "time", "rank", "check"]).unwrap();
    for (row, act, time, rank) in
        [(3, "b", "2024-02-01 09:00:00.5", 999.0), (4, "a", "2024-01-02 09:00", 1.234)]
    {
        sheet.write(row, 1, 7).unwrap().write(row, 2, act).unwrap().write(row, 4, rank).unwrap();
        sheet
            .write_with_format(row, 3, ExcelDateTime::parse_from_str(time).unwrap(), &stamp)
            .unwrap();
    }
    sheet.write_row(900_000, 1, ["7", "c", "03/01/2024", "5"]).unwrap();
    sheet.write(4, 5, Formula::new("=NA()").set_result("#N/A")).unwrap();
    sheet.write(1_000_000, 16_000, "far off").unwrap();
    let tests = book.add_worksheet().set_name("Tests").unwrap();
    tests.write_row(0, 0, ["x", "y"]).unwrap().write_row(2, 0, ["y"]).unwrap();
    book.save_to_buffer().unwrap()
}

#[test]
fn a_sheet_is_a_table_with_typed_cells() {
    let book = workbook();
    let unsorted = read(&book, "sheet=log column=act group=case");
    assert!(unsorted.starts_with("7: b a c (") && unsorted.contains("--sort-by 'time'"));
    assert_eq!(read(&book, "sheet=Log column=act group=case sort=rank"), "7: a c b");
    let by_time = read(&book, "sheet=Log column=act group=case sort=time format=%d/%m/%Y");
    assert!(by_time.starts_with("7: a c b (in, row 900001: \"03/01/2024\" is text"));
    assert!(
        read(&book, "sheet=Log column=act sort=time")
            .contains("row 900001: cannot sort by \"03/01/2024\"")
    );
    assert!(read(&book, "column=act").contains("--sheet picks one of \"Log\", \"Tests\""));
    assert!(read(&book, "sheet=Data").contains("no sheet is named \"Data\""));
    assert!(read(&book, "column=check").contains("row 5: a formula there has failed with #N/A"));
    let written = written_back(&book, "column=act");
    let mut rows = written.lines().map(|row| row.trim_end_matches(','));
    assert_eq!(rows.next(), Some(",case,act,time,rank,check"));
    assert_eq!(rows.next(), Some(",7,b,2024-02-01 09:00:00.500,999"));
    let mut book = Workbook::new();
    book.add_worksheet().write_row(0, 0, ["x", "y"]).unwrap().write_row(2, 0, ["y"]).unwrap();
    assert_eq!(read(&book.save_to_buffer().unwrap(), "wide"), "1: x y; 3: y");
}

#[test]
fn an_empty_file_is_no_workbook() {
    let reader = Reader::new(options("column=a"), Notes::new(Heard::default(), true)).unwrap();
    let source = Source::from_stream("in.xlsx".into(), Cursor::new([]));
    let first = reader.records(&[source], Need::Letters).next().unwrap();
    assert!(format!("{:#}", first.err().unwrap()).contains("damaged or cut short"));
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&[b' '; 5000]).unwrap();
    let honest = archive.finish().unwrap().into_inner();
    let stating = |size: u32| {
        let (mut bytes, directory) =
            (honest.clone(), memchr::memmem::find(&honest, b"PK\x01\x02").unwrap());
        bytes[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
        read(&bytes, "column=a")
    };
    assert!(stating(1 << 30).contains("it unpacks to 1024 MB"));
    assert!(stating(100).contains("damaged"));
}

#[test]
fn damage_gives_an_error_or_words_and_never_a_panic() {
    let table =
        parquet("optional binary act (STRING); optional int64 time;", &[&[Some(1), None, Some(2)]]);
    let mut rng = fastrand::Rng::with_seed(1);
    for (whole, rounds) in [(table, 1500), (workbook(), 40)] {
        let mut refused = 0;
        for _ in 0..rounds {
            let mut damaged = whole.clone();
            damaged[rng.usize(8..whole.len())] = rng.u8(..);
            let outcome = read(&damaged, "column=act");
            assert!(outcome.starts_with("in"), "{outcome}");
            refused += usize::from(outcome.contains("damaged"));
        }
        assert!(refused > rounds / 10);
    }
}

#[test]
fn groups_of_rows_give_the_same_words_on_any_number_of_threads() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut cell = || (rng.u8(..9) > 0).then(|| rng.i64(..40));
    let groups = [3, 5000, 0, 700, 1, 9].map(|size| Vec::from_iter((0..size).map(|_| cell())));
    let schema = "optional binary e (STRING); optional int64 t;";
    let file = parquet(schema, &groups.each_ref().map(Vec::as_slice));
    let rows = String::from_iter(groups.concat().into_iter().map(|cell| match cell {
        Some(number) => format!("{{\"e\":\"e{number}\",\"t\":{number}}}\n"),
        None => "{}\n".into(),
    }));
    for flags in ["column=e group=t", "column=t group=e", "column=e sort=t", "column=e split=,"] {
        let expected = read(rows.as_bytes(), flags).replace("in, line", "in, row");
        for threads in [1, 3] {
            assert!(read(&file, &format!("{flags} threads={threads}")) == expected, "{flags}");
        }
    }
}

#[test]
fn a_sheet_is_read_as_it_is_shown() {
    let mut book = Workbook::new();
    let [code, stamp] = ["0000", "yyyy-mm-dd hh:mm:ss"].map(|it| Format::new().set_num_format(it));
    book.add_worksheet().set_row_hidden(0).unwrap().write(0, 0, "other").unwrap();
    let sheet = book.add_worksheet().set_name("R&D").unwrap();
    let columns = ["case", "act", "time", "lower"]
        .map(|it| TableColumn::new().set_header(it).set_total_label("3"));
    sheet.add_table(0, 0, 4, 3, &Table::new().set_columns(&columns).set_total_row(true)).unwrap();
    for (row, act, microseconds) in [(1, 10, 400.0), (2, 20, 100.0), (3, 30, 200.0)] {
        let time = 45292.5 + microseconds / 86_400e6;
        sheet.write(row, 0, 1).unwrap().write_with_format(row, 1, act, &code).unwrap();
        sheet.write_with_format(row, 2, time, &stamp).unwrap();
        sheet.write(row, 3, Formula::new("=LOWER(B2)")).unwrap();
    }
    sheet.set_row_hidden(2).unwrap();
    let book = book.save_to_buffer().unwrap();
    let words = read(&book, "sheet=R&D column=act group=case sort=time");
    assert!(words.starts_with("1: 0020 0030 0010 (in, row 3: rows that are hidden"), "{words}");
    assert!(read(&book, "sheet=R&D column=lower").contains("has no saved result"));
}

#[test]
fn dates_beside_text_get_a_note() {
    let (mut book, day) = (Workbook::new(), Format::new().set_num_format("m/d/yy"));
    let sheet = book.add_worksheet();
    sheet.write_column(0, 0, ["act", "a", "b"]).unwrap().write(0, 1, "time").unwrap();
    sheet.write_with_format(1, 1, 45629, &day).unwrap().write(2, 1, "13/03/2024").unwrap();
    assert!(
        read(&book.save_to_buffer().unwrap(), "column=act sort=time")
            .contains("swapped day and month")
    );
}
