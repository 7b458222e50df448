//! JSON Lines, read and written.

mod common;

use common::*;

const LOG: &str = r#"{"case": 7, "event": {"name": "pay", "note": [1]}, "t": 1700000000000000002}

{"t": 1700000000000000001, "case": 7.0, "event": {"name": "log\u0020in"}}
{"case": "8", "event.name": "quit", "t": 1.234}
{"case": 8, "event": null, "t": 5}
{"case": 8, "event": {"name": 12}, "t": 0}
"#;

const FLAGS: &str = "--column event.name --group case --sort-by t";

#[test]
fn keys_are_columns() {
    assert_eq!(words(FLAGS, LOG), "[['log in','pay'],['12','quit']]");
    assert!(pipe(&format!("index {FLAGS}"), LOG).err.contains("line 5: rows with an empty"));
    assert_eq!(
        words("--column t --split ,", "{\"t\":[\"a,b\",2]}\n{\"t\":\"a,b\"}\n"),
        "[['a,b','2'],['a','b']]"
    );
    assert_eq!(words("--wide", "[\"a\",\"b\"]\n[]\n"), "[['a','b'],[]]");
}

#[test]
fn faults_name_their_line_and_cause() {
    let cases = [
        ("{\"a\":1}\n{\"a\":", "line 2: a row of JSON must be one whole object"),
        ("{\"a\":1\n{\"a\":2}\n", "line 1: a row of JSON must be one whole object"),
        ("[{\"a\":1}]]\n", "closes no array"),
        ("{\"a\":1,\"a\":2}\n", "line 1: the key \"a\" comes twice"),
        ("{\"a\":[1]}\n", "--split"),
        ("{\"a\":{\"b\":1}}\n", "outer.inner"),
        ("{\"A\":1,\"b\":2}\n", "no row has the key \"a\"; the first has \"A\", \"b\""),
    ];
    cases.iter().for_each(|(input, message)| pipe("index --column a", input).fails_with(message));
    Folder::with(&[("a.jsonl", LOG.as_bytes())])
        .run("index a.jsonl")
        .fails_with("the columns are \"case\", \"event\", \"t\"");
    let deep = format!("{{\"a\":1,\"b\":{}{}}}", "[".repeat(100_000), "]".repeat(100_000));
    assert_eq!(words("--column a", deep), "[['1']]");
}

#[test]
fn edited_words_read_back() {
    for goal in ["-k 2", "-k 1 --ops substitute --alphabet pay,quit"] {
        let written = pipe(&format!("nearest {goal} {FLAGS} --output-format words"), LOG).out;
        assert!(written.contains(r#""note": [1]"#), "{written}");
        let wanted = Vec::from_iter(
            pipe(&format!("nearest {goal} {FLAGS} --json"), LOG)
                .json()
                .iter()
                .map(|row| row["word"].clone()),
        );
        assert_eq!(words(FLAGS, written), serde_json::json!(wanted).to_string().replace('"', "'"));
    }
    let lists = pipe(
        "nearest -k 1 --alphabet a,b --column t --split , --output-format words",
        "{\"t\":[\"a\"],\"u\":1}\n",
    );
    assert_eq!(lists.out, "{\"t\":[\"a\",\"b\"],\"u\":1}\n");
}

#[test]
fn a_log_written_to_its_own_extension_is_a_log_and_to_another_a_report() {
    let xes = include_bytes!("../../../examples/orders.xes");
    let folder = Folder::with(&[("a.jsonl", LOG.as_bytes()), ("a.xes", xes)]);
    for name in ["b.jsonl", "b.json", "b.csv"] {
        assert_eq!(folder.run(&format!("nearest a.jsonl -k 2 {FLAGS} -o {name}")).status, 0);
    }
    assert!(folder.run(&format!("index b.jsonl {FLAGS}")).rows()[0].ends_with(" 2"));
    assert!(folder.text("b.json").contains("cigar") && folder.text("b.csv").contains("cigar"));
    folder.run("nearest a.xes -k 2 --column concept:name -o c.csv");
    assert!(folder.text("c.csv").starts_with("id,length,"));
}
