//! Large input gives a result or a refusal, never an abort. These need `sh`, and Linux's limits.

#![cfg(target_os = "linux")]

mod common;

use common::*;

fn capped(megabytes: usize, job: &str, input: impl AsRef<[u8]>) -> Run {
    let script = format!(
        r#"ulimit -d {megabytes}000; "$0" {job} in -q -j 1 > out; status=$?; tail -n 3 out; exit $status"#
    );
    Folder::with(&[("in", input.as_ref())]).shell(&script)
}

/// Each command gets more and more room, by each kind of limit, until it has enough.
#[test]
fn every_command_ends_cleanly_under_any_cap() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut trace = |_| String::from_iter((0..20).map(|_| format!("e{} ", rng.u8(..200)))) + "\n";
    let traces = String::from_iter((0..300).map(&mut trace));
    let numbers = String::from_iter((0..50_000).map(|number| format!("{number}\n")));
    let genes = format!(">a\n{}\n>b\n{}\n", dna(600_000), dna(500_000));
    let letters = String::from_iter((0..20).map(|number| format!("{number}\n")));
    let files =
        [("letters", letters), ("traces", traces), ("numbers", numbers), ("genes.fa", genes)];
    let folder = Folder::with(&files.each_ref().map(|(name, text)| (*name, text.as_bytes())));
    let inputs = folder.names();
    let jobs = [
        "index numbers --letters words --per file",
        "arches genes.fa",
        "distance genes.fa -k 100000 --ops substitute",
        "distance genes.fa -k 1000",
        "nearest genes.fa -k 100000 --ops substitute",
        "nearest genes.fa --forbid ACGT",
        "profile genes.fa --ops insert --points 10",
        "reach genes.fa --budget 100",
        "absent genes.fa",
        "normal-form genes.fa -k 100000",
        "compare numbers numbers --letters words --per file",
        "coverage numbers --letters words -k 1",
        "coverage traces --letters words -k 4 --each",
        "check traces --letters words --rule Absence9[e1]",
        "nearest traces --letters words --rule Init[e1] --ops indel",
        "suite --alphabet-file letters -k 3 --rule Init[0] --length 50 --effort 2",
        "suite traces --letters words -k 3 --select --effort 10",
        "suite traces --letters words -k 2 --distinct --effort 10",
    ];
    for limit in ["-d", "-v"] {
        let capped = |kilobytes: usize, job: &str| {
            folder.shell(&format!(r#"ulimit {limit} {kilobytes}; "$0" {job}; exit $?"#))
        };
        let least = (1..).map(|n| n << 10).find(|&cap| capped(cap, "--version").status == 0);
        let mut refused = 0;
        for job in jobs {
            let mut room = 500;
            while let run = capped(least.unwrap() + room, &format!("{job} -q -j 3 -o out"))
                && run.status != 0
            {
                assert!(run.err.lines().count() == 1, "{job}, {limit} {room}: {run:?}");
                run.fails_with("not enough memory");
                assert_eq!(folder.names(), inputs);
                room += room / 2;
            }
            refused += usize::from(room > 500);
            std::fs::remove_file(folder.path("out")).unwrap();
        }
        assert!(refused > jobs.len() / 2, "only {refused} jobs were ever refused");
    }
}

#[test]
fn under_a_memory_cap_a_job_streams_or_says_why_not() {
    let capped = |command: &str| {
        let record = format!("(echo '>a'; yes {} | head -n 100000)", "ACGT".repeat(200));
        Folder::with(&[]).shell(&format!(r#"{record} | (ulimit -d 40000; "$0" {command} -j 1)"#))
    };
    assert_eq!(capped("index").rows(), ["a 80000000 4 20000000"]);
    capped("absent").fails_with("not enough memory");
    capped("nearest --word ab -k 900000000").fails_with("not enough memory");
}

#[test]
fn blank_lines_take_no_memory() {
    let blanks = "\n".repeat(1_000_000);
    assert_eq!(capped(16, "index", format!("ab\n{blanks}")).rows(), ["1 2 2 1"]);
    assert_eq!(capped(16, "index --letters bytes", format!("ab\n{blanks}")).rows(), ["1 2 2 1"]);
    assert_eq!(pipe("index", "a\na\n\n\n \n\nb\n").rows().last().unwrap(), "7 1 1 1");
}

#[test]
fn a_long_line_is_refused() {
    let long = "a".repeat(70 << 20);
    for (start, flags) in
        [(">", ""), ("@", ""), ("", "--column a"), ("{\"a\":\"", "--column a"), ("<log><", "")]
    {
        capped(20, &format!("index {flags}"), format!("{start}{long}\n"))
            .fails_with("not enough memory");
        capped(900, &format!("index {flags}"), format!("{start}{long}\n"))
            .fails_with("64 MB at most");
    }
}

#[test]
fn many_distinct_letters_are_refused_and_many_equal_ones_are_not() {
    let text =
        |distinct: usize| String::from_iter((0..400_000).map(|n| format!("w{} ", n % distinct)));
    assert_eq!(capped(30, "index --letters words", text(400)).rows(), ["1 400000 400 1000"]);
    for flags in ["", "--shared-alphabet"] {
        capped(30, &format!("index --letters words {flags}"), text(400_000))
            .fails_with("not enough memory");
    }
}

#[test]
fn a_log_takes_less_memory_than_its_file() {
    let note = "x".repeat(60);
    let rows = String::from_iter((0..300_000).map(|n| format!("{},e{},{note}\n", n % 2, n % 3)));
    let run = capped(18, "index --column e --group c", format!("c,e,note\n{rows}"));
    assert_eq!(run.rows(), ["0 150000 3 50000", "1 150000 3 50000"]);
}

#[test]
fn short_rows_and_traces_stream() {
    let rows = "a,b\n".repeat(300_000);
    assert_eq!(capped(18, "coverage -k 1 --wide", rows).rows(), ["300000 2 1 2 2 1.0"]);
    let trace = r#"<trace><event><id key="concept:name" value="a"/></event></trace>"#;
    let log = format!("<log>{}</log>", trace.repeat(30_000));
    assert_eq!(capped(18, "coverage -k 1", log).rows(), ["30000 1 1 1 1 1.0"]);
}

#[test]
fn a_header_of_many_columns_may_come_again() {
    let header = String::from_iter((0..60_000).map(|n| format!("c{n},"))) + "\n";
    assert_eq!(words("--column c1", format!("{header}x,a\n").repeat(2)), "[['a','a']]");
}

#[test]
fn a_plot_draws_no_more_points_than_show() {
    let folder = Folder::with(&[]);
    folder
        .run("profile --word ab --to 99999999999 --points 99999999999 --plot p.svg")
        .fails_with("at most");
    folder.run("profile --word ab --to 100000 --points 100000 --plot p.svg");
    assert!(folder.text("p.svg").len() < 100_000);
}
