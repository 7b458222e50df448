//! Seeded properties of the readers: what was written reads back, and nothing causes a panic.

mod common;

use common::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

fn read_back(flags: &str, input: impl AsRef<[u8]>) -> Vec<(Value, Value)> {
    let run = pipe(&format!("nearest -k 0 --at-least --json {flags}"), input);
    assert_eq!(run.status, 0, "{run:?}");
    run.json().iter().map(|row| (row["id"].clone(), row["word"].clone())).collect()
}

fn wrapped(text: &str, width: usize) -> String {
    text.as_bytes()
        .chunks(width)
        .map(|line| format!("{}\n", str::from_utf8(line).unwrap()))
        .collect()
}

fn line_ends() -> impl Strategy<Value = &'static str> {
    select(&["\n", "\r\n", "\r"][..])
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// The repeats carry lines, and line ends, across the reader's buffers.
    #[test]
    fn sequences(records in vec(("[a-z|>@]{1,6}", "[A-Za-z*.-]{0,40}", 0..2000usize), 1..6), width in 1..90usize, end in line_ends()) {
        let (mut fasta, mut fastq, mut expected) = (String::new(), String::new(), Vec::new());
        for (id, letters, repeats) in records {
            let letters = letters.repeat(repeats);
            let (lines, qualities) = (wrapped(&letters, width), wrapped(&"@".repeat(letters.len()), width));
            fasta += &format!(">{id} x\n{lines}");
            fastq += &format!("@{id} x\n{lines}+\n{qualities}");
            expected.push((json!(id), json!(letters)));
        }
        prop_assert!(read_back("", fasta.replace('\n', end)) == expected);
        prop_assert!(read_back("", gzip(fastq.replace('\n', end).as_bytes())) == expected);
    }

    #[test]
    fn text(lines in vec("[a-cé語🙂]{1,9}", 1..9), end in line_ends()) {
        let expected: Vec<_> = lines.iter().zip(1..).map(|(line, n)| (json!(n.to_string()), json!(line))).collect();
        let text = lines.join(end);
        let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
        prop_assert_eq!(&read_back("", text), &expected);
        prop_assert_eq!(&read_back("", utf16), &expected);
    }

    #[test]
    fn tables(cells in vec("x[a ,;|\t\"\n]{0,4}y", 1..12), separator in select(&b",;\t|"[..])) {
        let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
        writer.write_record(["case", "event"]).unwrap();
        cells.iter().for_each(|cell| writer.write_record(["7", cell]).unwrap());
        let table = writer.into_inner().unwrap();
        prop_assert_eq!(read_back("--column event --group case", table), [(json!("7"), json!(cells))]);
    }

    #[test]
    fn noise(start in select(&["", ">", "@", "a,b\n"][..]), bytes in vec(select(&b"Aab,\"+@>\n\r \0\xff\xc3"[..]), 0..40)) {
        for flags in ["", "--letters words", "--column a --group b"] {
            let run = pipe(&format!("nearest -k 2 {flags}"), [start.as_bytes(), &bytes].concat());
            prop_assert!(run.status < 2 || run.status == 2 && run.err.contains("kuniv: stdin"), "{run:?}");
        }
    }
}
