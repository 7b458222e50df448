//! Whatever lists words reads back as those words, and no cell of it can run in a spreadsheet.

mod common;

use common::Folder;

fn words_in(folder: &Folder, arguments: &str) -> String {
    let run = folder.run(&format!("nearest -k 0 --at-least --json {arguments}"));
    assert_eq!(run.status, 0, "{arguments}: {run:?}");
    run.json().iter().map(|row| row["word"].to_string()).collect()
}

const REPORTS: [(&str, &str); 6] = [
    ("tsv", "out.txt"),
    ("tsv", "out.tsv"),
    ("csv", "out.csv"),
    ("csv", "out.xlsx"),
    ("json", "out.jsonl"),
    ("table", "out.txt"),
];

#[test]
fn every_report_of_words_reads_back() {
    let folder = Folder::with(&[("names.csv", b"=1+1,\"b, \"\"c\"\"\"\n"), ("chars.txt", b"=a\n")]);
    for (input, job, words) in [
        ("names.csv --wide", "coverage -k 2 --distinct --missing 9", r#"["b, \"c\"","=1+1"]"#),
        ("names.csv --wide", "suite -k 2 --distinct --select", r#"["=1+1","b, \"c\""]"#),
        ("names.csv --wide", "normal-form -k 2", r#"["=1+1","b, \"c\""]"#),
        ("chars.txt", "coverage -k 2 --missing 9", r#""==""a=""aa""#),
        ("chars.txt", "absent", r#""==""#),
    ] {
        for (format, name) in REPORTS {
            let written = folder.run(&format!("{job} {input} --output-format {format} -o {name}"));
            assert_eq!(written.status, 0, "{written:?}");
            assert_eq!(words_in(&folder, name), words, "{job} as {format} in {name}");
        }
    }
    for (format, name) in REPORTS {
        folder.run(&format!("index chars.txt --output-format {format} -o {name}"));
        folder.run(&format!("index {name}")).fails_with("lists no words");
    }
}

#[test]
fn formulas_are_guarded_and_read_back_without_the_guard() {
    let names = ["=1+1", "'=x", "-v", "--dry-run", "+1", "@a", "-2+3", "@SUM(A1)", "'tis", "="];
    let folder = Folder::with(&[("in.jsonl", serde_json::to_string(&names).unwrap().as_bytes())]);
    let word = words_in(&folder, "in.jsonl --wide");
    for name in ["plan.csv", "plan.xlsx"] {
        folder.run(&format!("suite in.jsonl --wide -k 1 --select -o {name}"));
        assert_eq!(words_in(&folder, &format!("{name} --wide")), word);
    }
    let guarded = "'=1+1,''=x,-v,--dry-run,+1,@a,'-2+3,'@SUM(A1),'tis,=\n";
    assert_eq!(folder.text("plan.csv"), guarded);
    folder.run("nearest plan.xlsx --wide -k 1 -o again.csv");
    assert_eq!(folder.text("again.csv"), guarded);
}

#[test]
fn a_table_is_written_back_with_guards_or_as_a_workbook() {
    let folder = Folder::with(&[("log.csv", b"case;act;note\n1;=1+1;=A1\n1;0010; a, b\n")]);
    let flags = "--column act --group case";
    for name in ["out.csv", "out.xlsx"] {
        folder.run(&format!("nearest log.csv {flags} -k 1 -o {name}"));
        assert_eq!(words_in(&folder, &format!("{name} {flags}")), r#"["=1+1","0010"]"#);
    }
    assert_eq!(folder.text("out.csv"), "case;act;note\n1;'=1+1;'=A1\n1;0010; a, b\n");
    assert!(std::fs::read(folder.path("out.xlsx")).unwrap().starts_with(b"PK"));
}

#[test]
fn a_report_may_have_been_through_a_spreadsheet() {
    let list = r#""[""a"",""b""]""#;
    for report in [
        "k;missing\n2;L\n;\n",
        "\"k\",\"missing\"\n\"2\",L\n",
        "k\tmissing\n2\tL\n",
        "K, Missing,\n2, L,\n",
    ] {
        let folder = Folder::with(&[("never.csv", report.replace('L', list).as_bytes())]);
        assert_eq!(words_in(&folder, "never.csv"), r#"["a","b"]"#, "{report}");
    }
    common::pipe("index", "k,missing\n2,abc\n")
        .fails_with("line 2: this word does not have the length");
}
