//! Rules, alphabets and names of files, as people type them and as kuniv writes them.

mod common;

use common::*;

const LOG: &str = "case,act\nA,=pay\nA,\"ship, fast\"\n";
const BY_CASE: &str = "--column act --group case";

/// The log and its reverse, and the same two in other notations.
fn folder() -> Folder {
    Folder::with(&[
        ("log.csv", LOG.as_bytes()),
        ("reverse.csv", b"case,act\nB,\"ship, fast\"\nB,=pay\n"),
        ("chars", b"ab\n"),
        ("reverse-chars", b"ba\n"),
        ("words", b"pay ship\n"),
        ("reverse-words", b"ship pay\n"),
        ("lists", b"pay;ship, fast\n"),
        ("reverse-lists", b"ship, fast;pay\n"),
    ])
}

#[test]
fn missing_orderings_read_back_as_rules_from_every_form() {
    let outputs = [
        "-o never.txt",
        "-o never.tsv",
        "-o never.csv",
        "-o never.jsonl",
        "-o never.xlsx",
        "-o never.txt --output-format table",
        "-o never.txt --output-format words",
        "-o never.csv --output-format words",
        "-o never.tsv --output-format words",
        "-o never.xes --output-format words",
        "-o never.xlsx --output-format words",
    ];
    for (seen, reverse, flags) in [
        ("log.csv", "reverse.csv", BY_CASE),
        ("chars", "reverse-chars", ""),
        ("words", "reverse-words", "--letters words"),
        ("lists", "reverse-lists", "--split ;"),
    ] {
        for output in
            outputs.into_iter().filter(|it| cfg!(feature = "xlsx") || !it.contains("xlsx"))
        {
            let (folder, file) = (folder(), output.split(' ').nth(1).unwrap());
            folder.run(&format!("coverage {seen} {flags} -k 2 --distinct --missing 9 {output}"));
            let run = folder
                .run(&format!("distance {seen} {reverse} {flags} --forbid-file {file} --json"));
            let distances = Vec::from_iter(run.json().iter().map(|row| row["distance"].clone()));
            assert!(distances == [0, 1] && run.err.is_empty(), "{seen} {output}: {run:?}");
        }
    }
}

#[test]
fn a_word_may_be_typed_as_kuniv_shows_it() {
    for word in [
        "ship, fast → =pay",
        r#"["ship, fast","=pay"]"#,
        r#""ship, fast",'=pay"#,
        "ship, fast\t=pay",
    ] {
        let run = folder().run_with(&[
            "check",
            "reverse.csv",
            "--column=act",
            "--group=case",
            "--forbid",
            word,
        ]);
        assert_eq!(run.out, "rule\twords\tfirst\nforbid ship, fast → =pay\t1\tB\n", "{run:?}");
    }
    let status = |flags: &[&str]| {
        folder().run_with(&[&["check", "--word", "x → y,z"], flags].concat()).status
    };
    assert_eq!(status(&["--split=,", r#"--forbid="x → y",z"#]), 1);
    assert_eq!(status(&["--split=,", "--forbid=x → y,z", "--alphabet=x → y,z"]), 1);
    assert_eq!(status(&["--letters=words", "--forbid=x → y,z"]), 1);
}

#[test]
fn a_row_of_commas_is_blank() {
    for name in ["never.csv", "never.txt"] {
        let folder = Folder::with(&[(name, b"b,a,\n,,\n")]);
        let run = folder.run(&format!("check --word a,b --split , --forbid-file {name}"));
        assert_eq!(run.rows(), ["forbid b → a 0"]);
    }
}

#[test]
fn an_alphabet_that_seems_to_be_a_list_gets_a_note() {
    let folder = Folder::with(&[("line", b"open,read\n"), ("lines", b"open, all\nread\n")]);
    for (flags, note) in [
        ("--alphabet 打开，读取", r#"a letter, "，" too"#),
        ("--alphabet open;read", "put commas"),
        ("--alphabet-file line", "give each a line of its own"),
        ("--alphabet-file line --word open --split ,", r#"one name, with "," in it"#),
        ("--alphabet open;read --word open --split ,", r#"one name, with ";" in it"#),
    ] {
        let run = folder.run(&format!("suite -k 1 {flags}"));
        assert!(run.status == 0 && run.err.contains(note), "{flags}: {run:?}");
    }
    for flags in ["--alphabet abc", "--alphabet a;b,c", "--alphabet-file lines"] {
        assert!(!folder.run(&format!("suite -k 1 {flags}")).err.contains("declared"), "{flags}");
    }
}

#[test]
fn a_pattern_that_no_shell_expanded_names_its_files() {
    let folder = Folder::with(&[("day[1].txt", b"a\n"), ("day[2].txt", b"ab\n"), ("x", b"abc\n")]);
    assert_eq!(folder.run("index day*.txt").rows(), ["day[1].txt:1 1 1 1", "day[2].txt:1 2 2 1"]);
    assert_eq!(folder.run("compare day[?].txt").status, 0);
    folder.run("index night*.txt").fails_with("night*.txt");
    folder.run("index day*.txt -o day[1].txt").fails_with("is an input");
}

#[test]
#[cfg(windows)]
fn output_may_go_to_nul() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("index --word ab -o NUL").status, 0);
    assert!(folder.names().is_empty());
}
