//! What `kuniv coverage` says beyond the totals.

mod common;

use common::{Folder, pipe};
use serde_json::json;

/// The traces abc, abc, acb and db.
const LOG: &[u8] = b"case,event,state\n1,a,ok\n1,b,ok\n1,c,ok\n2,a,ok\n2,b,ok\n2,c,ok\n\
    3,a,ok\n3,c,ok\n3,b,ok\n4,d,no\n4,b,ok\n";
const COLUMNS: &str = "--column event --group case";

fn folder() -> Folder {
    let event = |name| format!(r#"<event><string key="concept:name" value="{name}"/></event>"#);
    let trace = |(word, id): (&str, usize)| {
        let events = String::from_iter(word.chars().map(event));
        format!(r#"<trace><string key="concept:name" value="{id}"/>{events}</trace>"#)
    };
    let traces = String::from_iter(["abc", "abc", "acb", "db"].into_iter().zip(1..).map(trace));
    Folder::with(&[
        ("log.csv", LOG),
        ("log.xes", format!("<log>{traces}</log>").as_bytes()),
        ("wide.csv", b"c,a,b\n"),
        ("long.csv", b"case,event\nt,c\nt,a\nt,b\n"),
    ])
}

#[test]
fn minimal_orderings_repeat_no_shorter_gap() {
    let rows = pipe("coverage --distinct --missing 9 --minimal", "abc\ncab\n").rows();
    assert_eq!(rows, ["2 ba", "3 acb"]);
    assert_eq!(
        pipe("coverage -k 3 --distinct --missing 9 --minimal", "abc\ncab\n").rows(),
        ["3 acb"]
    );
    let run = pipe("coverage -k 3 --distinct --missing 9 --minimal", "abc\n");
    assert!(run.rows().is_empty() && run.err.contains("holds a shorter one"));
    pipe("coverage --minimal", "ab\n").fails_with("--missing");
    pipe("coverage -k 40 --missing 1 --minimal", "ab\n").fails_with("past the limit");
}

#[test]
fn minimal_orderings_are_rules_for_another_log() {
    let folder = folder();
    let words = "--output-format words";
    for (file, flags) in [
        ("n.txt", ""),
        ("n.tsv", ""),
        ("n.csv", ""),
        ("n.jsonl", ""),
        ("w.txt", words),
        ("w.csv", words),
        ("w.xes", words),
    ] {
        folder.run(&format!("coverage log.xes --missing 99 --minimal -o {file} {flags}"));
        let check =
            |input| folder.run(&format!("coverage {input} --forbid-file {file} --fail-under 0"));
        let own = check("log.xes");
        assert!(own.rows().iter().all(|row| row.ends_with(" 1.0")), "{file}: {own:?}");
        let other = check("wide.csv --wide");
        assert!(other.status == 1 && other.err.contains("1 test is invalid"), "{file}: {other:?}");
    }
}

#[test]
fn the_rarest_come_with_their_first_case() {
    let run = folder().run("coverage log.xes -k 2 --rarest 3 --json");
    let row = |pair: [&str; 2], words, first| json!({"k": 2, "ordering": pair, "words": words, "first": first});
    assert_eq!(
        run.json(),
        [row(["c", "b"], 1, "3"), row(["d", "b"], 1, "4"), row(["b", "c"], 2, "1")]
    );
    assert_eq!(
        pipe("coverage --rarest 1", "abc\nab\n").rows(),
        ["1 c 1 1", "2 ac 1 1", "3 abc 1 1"]
    );
}

#[test]
fn tests_and_their_log_may_be_of_different_kinds() {
    let folder = folder();
    for inputs in [
        "wide.csv --wide --against log.xes".into(),
        format!("wide.csv --wide --against log.csv {COLUMNS}"),
        format!("long.csv --against log.xes {COLUMNS}"),
        format!("long.csv --against log.csv {COLUMNS}"),
    ] {
        let run = folder.run(&format!("coverage {inputs} -k 2"));
        assert_eq!(run.rows(), ["1 4 2 5 2 0.4"]);
        assert!(run.err.contains("4 of the log's 4 traces (100%)"), "{run:?}");
        let run = folder.run(&format!("coverage {inputs} -k 2 --missing 9"));
        assert_eq!(run.rows(), [r#"2 ["a","c"] 3 1"#, r#"2 ["b","c"] 2 1"#, r#"2 ["d","b"] 1 4"#]);
    }
    let run = folder.run(&format!("coverage log.xes --against log.csv {COLUMNS} -k 2"));
    assert_eq!(run.rows(), ["4 4 2 5 5 1.0"]);
    let run = folder.run(&format!(
        "coverage wide.csv --wide --against log.csv {COLUMNS} --where state=ok -k 1"
    ));
    assert_eq!(run.rows(), ["1 3 1 3 3 1.0"]);
    folder.run("coverage wide.csv --wide --against log.xes -o log.xes").fails_with("log.xes");
}

#[test]
fn against_a_log_a_person_sees_its_commonest_gaps() {
    let run = folder().run("coverage wide.csv --wide --against log.xes --output-format table");
    assert!(run.out.contains("Missing at k = 1:\n  d  (1 trace, first 4)\n"), "{run:?}");
    assert!(
        run.out.contains("occur:\n  a → c  (3 traces, first 1)\n  b → c  (2 traces, first 1)\n")
    );
}

#[test]
fn an_event_that_only_the_log_has_is_no_slip() {
    let notes = |rule| {
        folder().run(&format!("coverage wide.csv --wide --against log.xes --forbid {rule}")).err
    };
    assert!(!notes("b,d").contains("rules name") && notes("b,x").contains("rules name"));
}

#[test]
fn each_test_is_credited_only_with_what_the_log_does() {
    let run = folder().run("coverage wide.csv --wide --against log.xes -k 2 --each");
    assert_eq!(run.rows(), ["1 3 4 0 2 2 2 2"]);
}

#[test]
fn a_share_at_the_threshold_passes() {
    let alphabet = Vec::from_iter((0..100).map(|letter| letter.to_string()));
    let status = |percent: &str| {
        let flags =
            format!("--split , -k 1 --alphabet {} --fail-under {percent}", alphabet.join(","));
        pipe(&format!("coverage {flags}"), alphabet[..57].join(",")).status
    };
    assert_eq!(["57", "57.0%", "57.000000000000000001", "0", "100"].map(status), [0, 0, 1, 0, 1]);
    assert_eq!(["101", "-1", "nan", "+5", "."].map(status), [2; 5]);
}

#[test]
fn a_failure_says_why_and_still_writes_its_files() {
    let folder = folder();
    let run = folder.run("coverage log.xes -k 2 --fail-under 50 -q -o out.tsv --report page.html");
    assert_eq!(run.err, "kuniv: --fail-under 50: at k = 2 the share is 31.2% (5 of 16)\n");
    assert!(
        run.status == 1 && folder.path("out.tsv").exists() && folder.path("page.html").exists()
    );
    assert_eq!(pipe("coverage --fail-under 1", "").status, 1);
    // The log has no ordering of length 4, so none is missing.
    assert_eq!(folder.run("coverage log.xes --against log.xes -k 4 --fail-under 100").status, 0);
}

#[test]
fn a_page_is_whole_or_absent() {
    let folder = folder();
    folder.run("coverage log.xes --report page.txt").fails_with(".html");
    folder.run("coverage log.xes -k 40 --report page.html").fails_with("past the limit");
    assert_eq!(folder.names().len(), 4);
}

#[test]
fn the_map_follows_the_counts() {
    let log = ["x,y\n".repeat(50), "y,x\ny,p\ny,q\n".into()].concat();
    let folder = Folder::with(&[("log.csv", log.as_bytes())]);
    folder.run("coverage log.csv --wide -k 3 --plot map.svg");
    let svg = folder.text("map.svg");
    assert!(["x", "y", "p"].map(|name| svg.find(&format!("\n{name}\n")).unwrap()).is_sorted());
    assert!(svg.contains("how many tests hold them") && svg.contains("40–50"));
}
