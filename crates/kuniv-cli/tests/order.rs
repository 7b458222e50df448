//! The order of events is right, or a note or an error says why it may not be.

mod common;

use common::{Folder, Run, pipe};

/// Sorts the letters a and b, which the file has the other way round.
fn sorted(a: &str, b: &str, format: Option<&str>) -> Run {
    let log = format!("act,t\nb,\"{b}\"\na,\"{a}\"\n");
    let job = "nearest log.csv -k 0 --at-least --json --column act --sort-by t".split(' ');
    let format = format.into_iter().flat_map(|format| ["--time-format", format]);
    Folder::with(&[("log.csv", log.as_bytes())]).run_with(&Vec::from_iter(job.chain(format)))
}

#[test]
fn times_are_read_whole() {
    for (a, b, format) in [
        ("1700000000 +0100", "1700000100 +0300", Some("%s %z")),
        ("t1700000000.25", "t1700000000.5", Some("t%s.%f")),
        ("Mon 04 Mar 2024", "Tue 05 Mar 2024", Some("%a %d %b %Y")),
        ("2024-W09-7", "2024-W10-1", Some("%G-W%V-%u")),
        ("2024-07-01T10:00[CET]", "2024-07-01T08:30Z", None),
        ("2024-07-01T08:30Z", "2024-07-01T10:00 CET", None),
        ("2024-07-01T10:30:20", "2024-07-01T10:30.5", None),
        ("2024-07-01T10,5", "20240701T1030.1", None),
        ("2020-W53-7T23:00", "2021-004T01:00", None),
        ("2024W053T1000", "2024-02-01", None),
        ("2016-12-31T23:59:59.9999999999Z", "2016-12-31T23:59:60Z", None),
    ] {
        let run = sorted(a, b, format);
        assert!(run.out.contains(r#"["a","b"]"#) && run.err.is_empty(), "{a} {b}: {run:?}");
    }
}

#[test]
fn a_format_with_a_part_that_would_be_lost_is_refused() {
    for (a, b, format) in
        [("2024 05", "2024 06", "%Y %W"), ("Mon 10", "Tue 09", "%a %H"), ("2023", "2024", "%G")]
    {
        sorted(a, b, Some(format)).fails_with("cannot be used without others");
    }
}

#[test]
fn times_that_may_mean_another_order_get_a_note() {
    for (a, b, format, note) in [
        ("Dec 31 23:59:58", "Jan  1 00:00:05", Some("%b %e %H:%M:%S"), "have no year"),
        ("31 23:59", "01 00:01", Some("%d %H:%M"), "have no month"),
        ("23:59:58", "00:00:05", None, "have no date"),
        ("31032024", "01042024", None, "--time-format"),
        ("12312023", "1012024", None, "--time-format"),
        ("5", "5", None, "has 1 tie;"),
    ] {
        let run = sorted(a, b, format);
        assert!(run.status == 0 && run.err.contains(note), "{a} {b}: {run:?}");
    }
    for (a, b, format) in [
        ("Mar 01", "Apr 02", Some("%b %d")),
        ("20240331", "20240401", None),
        ("09:00", "17:00", None),
    ] {
        assert_eq!(sorted(a, b, format).err, "");
    }
}

#[test]
fn times_that_disagree_with_the_file_get_a_note() {
    let event = |name, day| {
        format!(
            r#"<event><string key="concept:name" value="{name}"/><date key="time:timestamp" value="2024-03-0{day}T09:00:00Z"/></event>"#
        )
    };
    let xes = |days: [u8; 2]| {
        format!("<log><trace>{}{}</trace></log>", event("b", days[0]), event("a", days[1]))
    };
    assert!(pipe("coverage", xes([2, 1])).err.contains("give --sort-by 'time:timestamp'"));
    assert!(pipe("coverage", xes([1, 1])).err.contains("1 tie (first in case \"1\")"));
    assert_eq!(pipe("coverage", xes([1, 2])).err, "");
    assert_eq!(pipe("coverage --sort-by time:timestamp", xes([2, 1])).err, "");

    let notes = |log| pipe("coverage --column act --group id", log).err;
    for (log, note) in [
        ("id,act,Timestamp\n1,b,2024-03-02\n1,c,\n1,a,2024-03-01\n", "in 1 case (such as \"1\")"),
        (
            "id,act,time,date\n1,b,10:00,2024-03-01\n1,a,09:00,2024-03-01\n",
            "'date' --sort-by 'time'",
        ),
        (
            "{\"id\":1,\"act\":\"b\",\"ts\":2}\n{\"id\":1,\"act\":\"a\",\"ts\":1}\n",
            "--sort-by 'ts'",
        ),
    ] {
        assert!(notes(log).contains(note), "{log}");
    }
    for clean in [
        "id,act,time\n1,a,2\n2,a,1\n1,b,3\n",
        "id,act,time\n1,a,2\n1,a,1\n",
        "id,act,time\n1,a,soon\n1,b,2\n1,c,1\n",
        "id,act,response_time\n1,a,2\n1,b,1\n",
        "id,act,date\n1,a,01/02/2024\n1,b,02/01/2024\n",
        "id,act,date,time\n1,a,2024-03-01,23:00\n1,b,2024-03-02,01:00\n",
    ] {
        assert_eq!(notes(clean), "", "{clean}");
    }
}

#[test]
fn a_mix_of_lifecycle_transitions_is_named_in_full() {
    let log = "id,act,lifecycle\n1,a,schedule\n1,a,complete\n1,b,start\n";
    let notes = |flags| pipe(&format!("coverage --column act --group id {flags}"), log).err;
    assert!(notes("").contains(r#"("schedule", "complete", "start")"#));
    assert!(notes("").contains("--where lifecycle=complete"));
    assert_eq!(notes("--where lifecycle=complete") + &notes("--column lifecycle"), "");
}
