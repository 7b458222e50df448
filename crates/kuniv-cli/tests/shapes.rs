//! Tables in several files, with rows above them, or with lists inside them.

mod common;

use std::fs;

use common::{Folder, pipe, words};

const FLAGS: &str = "--column act --group case";

fn words_in(folder: &Folder, arguments: &str) -> Vec<String> {
    let run = folder.run(&format!("nearest -k 0 --at-least --json {arguments}"));
    assert_eq!(run.status, 0, "{run:?}");
    run.json().iter().map(|row| format!("{}{}", row["id"], row["word"]).replace('"', "")).collect()
}

#[test]
fn a_case_may_span_files() {
    let folder = Folder::with(&[
        ("one.csv", b"case,act,time\n1,ship,2\n"),
        ("two.jsonl", br#"{"act":"order","time":1,"case":1} {"act":"pay","time":3,"case":2}"#),
        ("three.csv", b"case,act,time\n1,bill,2024-01-01\n"),
    ]);
    let apart = folder.run(&format!("coverage one.csv two.jsonl {FLAGS}"));
    assert!(apart.err.contains("two.jsonl, line 1: case \"1\" is in one.csv too"), "{apart:?}");
    let joined = format!("{FLAGS} --sort-by time --one-table one.csv");
    assert_eq!(words_in(&folder, &format!("{joined} two.jsonl")), ["1[order,ship]", "2[pay]"]);
    folder.run(&format!("index {joined} three.csv")).fails_with("three.csv, line 2: cannot sort");
    let written =
        format!("nearest -k 0 --at-least --output-format words {FLAGS} --one-table one.csv");
    assert_eq!(
        folder.run(&format!("{written} three.csv")).out,
        "case,act,time\n1,ship,2\n1,bill,2024-01-01\n"
    );
    folder.run(&format!("{written} two.jsonl")).fails_with("its columns differ");
}

#[test]
fn a_folder_is_one_table_with_columns_from_its_names() {
    let folder = Folder::with(&[]);
    for (day, act) in [("10", "ship"), ("2", "order"), ("a%2Fb", "pay")] {
        let part = folder.path(&format!("log/day={day}"));
        fs::create_dir_all(&part).unwrap();
        fs::write(part.join("part-0.csv"), format!("case,act\n1,{act}\n")).unwrap();
        fs::write(part.join(".part-0.csv.crc"), b"\0\xff").unwrap();
    }
    fs::write(folder.path("log/_SUCCESS"), "done").unwrap();
    assert_eq!(words_in(&folder, &format!("log {FLAGS}")), ["1[order,ship,pay]"]);
    assert_eq!(words_in(&folder, "log --column day"), ["log[2,10,a/b]"]);
    let chosen = format!("log {FLAGS} --where day=10 --where day=2 --sort-by day");
    assert_eq!(words_in(&folder, &chosen), ["1[order,ship]"]);
    folder.run(&format!("index log {FLAGS} -o log/day=2/part-0.csv")).fails_with("is an input");
}

#[test]
fn a_table_without_rows_has_no_words() {
    for (flags, log) in [("", "case,act\n"), ("--where act=z", "case,act\n1,a\n"), ("", "[]")] {
        let run = pipe(
            &format!(
                "coverage {FLAGS} --format {} {flags}",
                if log == "[]" { "json" } else { "csv" }
            ),
            log,
        );
        assert!(!run.err.contains("tables only") && run.err.contains("no words"), "{run:?}");
    }
}

#[test]
fn rows_above_wide_words_are_noted_and_can_be_skipped() {
    let tests = "open,read,close\nclose,read,open\n";
    for (above, count) in [("step1,step2,step3\n", 1), ("Test plan\n\nfirst,then,last\n", 3)] {
        let flag = format!("--skip-rows {count}");
        assert!(pipe("coverage --wide", above.to_owned() + tests).err.contains(&flag));
        assert_eq!(
            words(&format!("--wide {flag}"), above.to_owned() + tests),
            words("--wide", tests)
        );
    }
    for clean in [tests, "a,b\nc,d\ne,f\n", "e1,e2,e3\ne3,e2,e1\n"] {
        assert_eq!(pipe("coverage --wide", clean).err, "");
    }
    assert!(pipe(&format!("coverage {FLAGS}"), "case,act\n1,a\nTotal,1\n").err.contains("totals"));
}

#[test]
fn json_may_be_an_array_or_spread_over_lines() {
    let [a, b] = [r#"{"case":1,"act":"a","cost":NaN}"#, r#"{"case":1,"act":"b","cost":-Infinity}"#];
    for log in
        [format!("{a}\n{b}"), format!("[{a}, {b}]"), format!("[\n{a},{b}\n]").replace(',', ",\n  ")]
    {
        assert_eq!(words(FLAGS, log), "[['a','b']]");
    }
    pipe(&format!("index {FLAGS}"), format!("[{a},{b}")).fails_with("cut short");
    assert_eq!(words("--wide", "[1,2,3]\n"), "[['1','2','3']]");
    assert_eq!(pipe("index --wide", r#"[["a"],["a","b"]]"#).rows(), ["1 1 1 1", "2 2 2 1"]);
}

#[test]
fn a_row_may_hold_a_list_of_events() {
    let log = r#"{"case":1,"events":[{"act":"b","t":2},{"t":3},{"act":"a","t":1}]}"#;
    assert_eq!(words("--column events.act --group case --sort-by events.t", log), "[['a','b']]");
    assert_eq!(words("--column events.act --split ,", log), "[['b','a']]");
    let uneven = r#"{"case":1,"acts":["a","b"],"times":[1]}"#;
    pipe("index --column acts --group case --sort-by times", uneven).fails_with("differ in length");

    let spans = r#"{"resourceSpans":[{"scopeSpans":[{"spans":[{"traceId":"t","name":"a"}]},{"spans":[{"traceId":"t","name":"b"}]}]}]}"#;
    pipe("index --column name --group traceId", spans).fails_with("OpenTelemetry");
    let flags = "--column S.name --group S.traceId".replace('S', "resourceSpans.scopeSpans.spans");
    assert_eq!(words(&flags, spans), "[['a','b']]");
}

#[test]
fn where_takes_the_attribute_of_a_trace() {
    let trace = |own, name| {
        format!(r#"<trace><event><string key="concept:name" value="{name}"/></event>{own}</trace>"#)
    };
    let [north, south] =
        ["north", "south"].map(|it| format!(r#"<string key="region" value="{it}"/>"#));
    let log = format!("<log>{}{}{}</log>", trace("", "a"), trace(&north, "b"), trace(&south, "c"));
    assert_eq!(words("--where region=north", &log), "[['b']]");
    assert_eq!(words("--where case:region=south", &log), "[['c']]");
}

#[test]
fn other_xml_is_not_taken_for_events() {
    let name = |name| format!(r#"<string key="concept:name" value="{name}"/>"#);
    let [a, x, y] = ["a", "x", "y"].map(name);
    let log = format!(
        r#"<log xmlns:t="urn:taxes"><trace><t:event>{x}</t:event><event xmlns="urn:other">{y}</event><event>{a}</event></trace></log>"#
    );
    assert_eq!(words("", log), "[['a']]");
    pipe("index", "<log><objects/><events><event id='e'/></events></log>").fails_with("OCEL");
}

#[test]
fn bgzf_may_have_further_subfields() {
    let block = |text: &str| {
        let gzip = common::gzip(text.as_bytes());
        let data = if text.is_empty() { &[3, 0, 0, 0, 0, 0, 0, 0, 0, 0] } else { &gzip[10..] };
        let size = [(12 + 11 + data.len() - 1) as u8, 0];
        [&b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x0b\0XY\x01\0zBC\x02\0"[..], &size, data].concat()
    };
    assert_eq!(words("", [block(">a\nAC\n"), block("")].concat()), "['AC']");
    pipe("index", block(">a\nAC\n")).fails_with("cut short");
}

#[test]
fn a_key_inside_one_that_is_watched_is_found() {
    let log = r#"{"time":{"step":"a"},"lifecycle":{"of":1}}"#;
    assert_eq!(words("--column time.step --group lifecycle.of", log), "[['a']]");
}
