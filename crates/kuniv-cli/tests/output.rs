//! What is written, and that it is written whole or not at all.

mod common;

use common::*;

fn nearest(flags: &str, input: &str) -> String {
    pipe(&format!("nearest --output-format words {flags}"), input).out
}

#[test]
fn nearest_keeps_the_format_and_the_spelling() {
    assert_eq!(nearest("-k 2", ">a note\naaC\nc\n"), ">a note\naCa\nCc\n");
    assert_eq!(nearest("-k 1", "@a\nacAC\n+\nIIII\n"), ">a\ncAC\n");
    assert_eq!(nearest("-k 2", "e\u{301}éxx\n"), "e\u{301}xéxx\n");
    assert_eq!(
        nearest("-k 2 --letters words --per file --fold-case", "To to\nbe BE\n"),
        "To be to\nbe BE\n"
    );
    assert_eq!(nearest("-k 2 --letters lines", "a a\na a\nb\nb\n"), "a a\nb\na a\nb\nb\n");
    let log = "Title\nc;e;t;who\n1;b;3;x\n1;a;1;\"y;\"\n1;a;2;z\n1;b;4;x\n";
    let flags = "-k 2 --column e --group c --sort-by t";
    assert_eq!(nearest(flags, log), "c;e;t;who\n1;a;1;\"y;\"\n1;b;1;\n1;a;2;z\n1;b;3;x\n1;b;4;x\n");
    assert_eq!(
        nearest(&format!("{flags} --ops substitute"), log),
        "c;e;t;who\n1;a;1;\"y;\"\n1;b;2;z\n1;b;3;x\n1;a;4;x\n"
    );
}

#[test]
fn words_that_would_not_read_back_are_refused() {
    pipe("nearest -k 0 --output-format words", "🇫a🇫\n").fails_with("would merge");
    let folder = Folder::with(&[("a", b">a\nAC\n"), ("b", b"AC\n")]);
    folder.run("nearest a b -k 1 -o out").fails_with("format differs");
    folder.run("nearest b b --per file -k 1 -o out").fails_with("several would merge");
    folder.run("nearest b b --column AC -k 1 -o out").fails_with("tables would merge");
    folder.run("nearest b --column AC --sort-by AC -k 1 -o out").fails_with("groups or sorts");
    folder.run("nearest b --letters lines --per line -k 1 -o out").fails_with("take a line");
    assert!(pipe("nearest -k 1 --output-format words", "a>>a>").err.contains("--format text"));
    folder.run("index a -o out.fa").fails_with("only nearest");
    assert_eq!(folder.names(), ["a", "b"]);
}

#[test]
fn the_extension_chooses_the_format_and_the_compression() {
    let folder = Folder::with(&[
        ("in.fa", format!(">a\n{}\n", dna(500)).as_bytes()),
        ("log.csv", b"e\nx\ny\n"),
    ]);
    for name in ["out.fa", "out.fa.gz", "out.zst", "out.fa.bz2", "out.fa.xz"] {
        assert_eq!(folder.run(&format!("nearest in.fa -k 20 --ops substitute -o {name}")).out, "");
        assert_eq!(folder.run(&format!("index {name}")).rows(), ["a 500 4 20"]);
        assert_eq!(std::fs::read(folder.path(name)).unwrap()[0] == b'>', name == "out.fa");
    }
    let starts = [
        ("index in.fa", "a.csv", "id,"),
        ("index in.fa", "a.txt", "id\t"),
        ("nearest in.fa -k 1", "a.tsv", "id\t"),
        ("nearest in.fa -k 1", "a.json", "{"),
        ("nearest log.csv --column e -k 1", "b.csv", "e\nx\ny\n"),
    ];
    for (command, name, start) in starts {
        folder.run(&format!("{command} -o {name}"));
        assert!(folder.text(name).starts_with(start), "{name}");
    }
}

#[test]
fn text_stays_text() {
    let log = "c,e\n=1+1,-x\n\"a\tb\n\\\x1b[2J\",\"\"\"\"\n";
    let report =
        |format: &str| pipe(&format!("absent --column e --group c --output-format {format}"), log);
    assert_eq!(report("tsv").rows()[1], r#"a\tb\n\\\u{1b}[2J 1 1 1 ["\\"","\\""]"#);
    assert!(report("csv").out.contains("\n'=1+1,1,1,1,\"[\"\"-x\"\",\"\"-x\"\"]\"\n"));
    assert_eq!(report("json").json()[1]["id"], "a\tb\n\\\x1b[2J");
    assert_eq!(pipe("absent --output-format csv", "-\n").out.lines().last(), Some("1,1,1,1,--"));
    for command in ["index", "arches", "nearest -k 2"] {
        let run = pipe(&format!("{command} --column c --group c --output-format table"), log);
        assert!(run.out.contains(r"\u{1b}[2J") && !run.out.contains(['\x1b', '\t']), "{run:?}");
    }
}

#[test]
fn long_words_are_shortened_in_pictures() {
    let fasta = format!(">a\n{}\n", dna(50_000));
    for command in ["arches", "nearest -k 100", "nearest -k 9000", "absent"] {
        let picture = pipe(&format!("{command} --output-format table"), &fasta).out;
        assert!(picture.contains('…') && picture.lines().count() < 20, "{picture}");
    }
}

#[test]
fn plots_name_their_curves_and_escape_their_titles() {
    let folder = Folder::with(&[("in", b"><b>&\x01\nBANANABAN\n")]);
    assert_eq!(folder.run("profile in --plot p.svg").rows().len(), 6);
    let svg = folder.text("p.svg");
    for text in
        ["&lt;b&gt;&amp;", "insert", "delete", "substitute", "index ι = 2", "target index k"]
    {
        assert!(svg.contains(text) && !svg.contains('\x01'), "{text}");
    }
    folder.run("profile in --plot p.png").fails_with(".svg");
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn an_input_is_never_overwritten() {
    let folder = Folder::with(&[("in.fa", b">a\nACGT\n")]);
    std::fs::hard_link(folder.path("in.fa"), folder.path("link.fa")).unwrap();
    for arguments in [
        "in.fa -o ./in.fa",
        "in.fa -o link.fa",
        "-o in.fa < in.fa",
        "in.fa >> in.fa",
        "--word a --alphabet-file in.fa -o in.fa",
    ] {
        folder.shell(&format!("\"$0\" nearest -k 2 {arguments}")).fails_with("would overwrite");
    }
    assert_eq!(folder.text("in.fa"), ">a\nACGT\n");
}

#[test]
fn a_late_fault_leaves_the_old_file() {
    let reads = format!(">a\n{}\n", dna(100)).repeat(2000) + ">bad\n1\n";
    let folder = Folder::with(&[("in", reads.as_bytes()), ("out", b"old")]);
    folder.run("nearest in -k 5 -o out").fails_with("in, line 4002");
    assert_eq!(
        (folder.names(), folder.text("out")),
        (vec!["in".into(), "out".into()], "old".into())
    );
}

#[cfg(target_os = "linux")]
mod limits {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Stdio;

    use super::*;

    #[test]
    fn a_closed_pipe_ends_quietly() {
        let run = Folder::with(&[])
            .shell(r#"("$0" profile --word ab --to 99999999999; echo $? >&2) | head -1"#);
        assert_eq!((run.out.lines().count(), run.err.as_str()), (1, "0\n"));
    }

    #[test]
    fn a_plot_is_written_though_the_pipe_closes() {
        let folder = Folder::with(&[]);
        folder.shell(r#"yes abab | head -n 20000 | "$0" profile --plot p.svg | head -1"#);
        assert!(folder.text("p.svg").contains("12: length 4"));
    }

    #[test]
    fn a_full_disk_leaves_no_file() {
        let folder = Folder::with(&[]);
        let small_disk = r#"trap "" XFSZ; ulimit -f 8; "$0" profile --word ab --to 99999 -o out"#;
        folder.shell(small_disk).fails_with("cannot write out");
        folder.shell(r#""$0" index --word ab > /dev/full"#).fails_with("cannot write the output");
        assert!(folder.names().is_empty());
    }

    #[test]
    fn an_interrupt_leaves_no_file_and_nohup_holds() {
        for (signal, ended_by, files) in
            [("INT", Some(2), 0), ("TERM", Some(15), 0), ("HUP", None, 1)]
        {
            let (folder, mut command) = (Folder::with(&[]), std::process::Command::new("nohup"));
            command.args([KUNIV, "index", "-q", "-o"]).arg(folder.path("out"));
            let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
            let _open_pipe = ended_by.and_then(|_| child.stdin.take());
            while folder.names().is_empty() {
                assert!(child.try_wait().unwrap().is_none());
                std::thread::yield_now();
            }
            folder.shell(&format!("kill -{signal} {}", child.id()));
            assert_eq!((child.wait().unwrap().signal(), folder.names().len()), (ended_by, files));
        }
    }
}
