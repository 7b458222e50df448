//! `kuniv coverage` and `kuniv suite`.

mod common;

use common::{Folder, pipe};
use serde_json::json;

const TESTS: &[u8] = b"open,read,close\nopen,write,close\nopen,read,close\n";

fn folder() -> Folder {
    Folder::with(&[("tests.csv", TESTS)])
}

#[test]
fn coverage_has_a_row_for_each_k() {
    let run = pipe("coverage", "abc\ncab\n");
    assert!(run.out.starts_with("words\talphabet_size\tk\tpossible\tcovered\tshare\n"));
    assert_eq!(run.rows()[0], "2 3 1 3 3 1.0");
    assert!(run.rows()[1].starts_with("2 3 2 9 5 0.555") && run.rows().len() == 3);
    assert_eq!(
        folder()
            .run("coverage tests.csv --wide -k 2 --forbid close --forbid open,open --json")
            .json(),
        [
            json!({"words": 3, "alphabet_size": 4, "k": 2, "possible": 8, "covered": 2, "share": 0.25})
        ]
    );
    assert_eq!(
        pipe("coverage -k 1 --alphabet dna", ">a\nacn\n>b\nCG\n").rows(),
        ["2 4 1 4 3 0.75"]
    );
    assert_eq!(pipe("coverage -k 2", "").rows(), ["0 0 2 0 0 0.0"]);
}

#[test]
fn a_k_that_nobody_asked_for_may_be_left_out() {
    let run = pipe("coverage --distinct", "ab\nba\n");
    assert_eq!(run.rows(), ["2 2 1 2 2 1.0", "2 2 2 2 2 1.0"]);
    assert!(run.err.contains("the report stops at k = 2"));
}

#[test]
fn a_person_sees_the_share_and_what_is_missing() {
    let run = folder().run("coverage tests.csv --wide -k 2 --distinct --output-format table");
    assert!(run.out.contains("41.7%\n\nMissing at k = 2:\n  close → open\n"), "{run:?}");
}

#[test]
fn missing_orderings_follow_the_alphabet() {
    assert_eq!(pipe("coverage -k 2 --missing 3", "cab\n").rows(), ["2 aa", "2 ac", "2 ba"]);
    assert_eq!(pipe("coverage -k 2 --missing 2 --alphabet cba", "cab\n").rows(), ["2 cc", "2 bc"]);
    let folder = folder();
    folder.run("coverage tests.csv --wide -k 2 --missing 99 --output-format words -o lacks.csv");
    assert_eq!(folder.run("coverage tests.csv lacks.csv --wide -k 2").rows(), ["14 4 2 16 16 1.0"]);
}

#[test]
fn each_word_has_its_contribution() {
    let run = pipe("coverage -k 2 --each", "abc\ncab\nb\n");
    assert!(run.out.starts_with("id\tlength\talphabet_size\tindex\tk\tcovered\tgain\tonly\n"));
    assert_eq!(run.rows(), ["1 3 3 1 2 3 3 2", "2 3 3 1 2 3 2 2", "3 1 3 0 2 0 0 0"]);
}

#[test]
fn one_word_alone_takes_any_k() {
    let word = "ab".repeat(100);
    let row = &pipe("coverage -k 100", &word).rows()[0];
    assert_eq!(*row, format!("1 2 100 {0} {0} 1.0", 1u128 << 100));
    pipe("coverage -k 100", format!("{word}\n{word}a\n")).fails_with("k = 36 would fit");
}

#[test]
fn the_plot_keeps_names_as_text() {
    let folder = Folder::with(&[("log.csv", b"<b>&,x\nx,\x07y\n")]);
    assert_eq!(folder.run("coverage log.csv --wide --each --plot map.svg").status, 0);
    let svg = folder.text("map.svg");
    assert!(svg.contains("&lt;b&gt;&amp;") && !svg.contains('\x07'));
    assert!(svg.contains("k = 2: 2 of 9 (22.2%)") && svg.contains("never occurs: 7"));
}

#[test]
fn the_map_has_early_letters_first_unless_their_order_is_declared() {
    let folder = folder();
    for (flags, order) in
        [("", ["open", "read", "close"]), ("--alphabet read,close,open", ["read", "close", "open"])]
    {
        folder.run(&format!("coverage tests.csv --wide {flags} --plot map.svg"));
        let svg = folder.text("map.svg");
        assert!(order.map(|name| svg.find(&format!("\n{name}\n")).unwrap()).is_sorted());
    }
}

#[test]
fn bad_questions_get_clear_messages() {
    let fails = |arguments: &str, message| folder().run(arguments).fails_with(message);
    fails("coverage --word ab -k 3 --distinct", "needs 3 distinct letters, and the alphabet has 2");
    fails("coverage --word ab -k 2 --forbid a --forbid b", "leaves no ordering of length 2");
    fails("coverage --word ab --forbid=", "a word of one letter or more");
    fails("coverage --word ab -k 0", "1 or more");
    fails("suite --alphabet abc -k 3 --length 2", "--length 2 is below k = 3");
    fails("suite --alphabet a,b -k 2 --forbid a,c", "\"c\" is not in the declared alphabet");
    fails("suite --alphabet protein -k 12 --distinct", "k = 9 would fit");
    fails("suite -k 2", "list the letters with --alphabet");
    fails("suite -k 2 --alphabet ab --select", "name a file");
    fails("suite tests.csv --wide -k 2 -o tests.csv", "input");
}

#[test]
fn a_suite_says_what_is_known_of_its_size() {
    let least = folder().run("suite --alphabet abc -k 3 --distinct");
    assert!(least.out.starts_with("id\tlength\tword\tgain\n") && least.rows().len() == 6);
    assert!(least.err.contains("that is the least"));
    let found = folder().run("suite --alphabet abcde -k 3 --distinct --effort 500");
    assert!(found.err.contains("7 tests") && found.err.contains("lower bound is 6"));
    assert!(found.err.contains("search") && !found.err.contains("least"));
    let first = folder().run("suite --alphabet abcde -k 3 --distinct --effort 0");
    assert!(first.err.contains("did not shrink it") && !first.err.contains("--effort"));
}

#[test]
fn a_damaged_report_of_a_suite_is_refused() {
    let report = "id\tlength\tword\tgain\n1\t2\tab\t1\n2\t2\tb";
    pipe("coverage", report).fails_with("line 3: this is no row of the report");
    assert_eq!(pipe("index --format text", report).rows().len(), 3);
}

#[test]
fn the_usual_slips_get_a_note() {
    let files: [(&str, &[u8]); 3] = [
        ("log.csv", b"case,act,id\n1,a,1\n2,b,2\n"),
        ("other.csv", b"id,act\n1,a\n"),
        ("t.txt", b"ab,cd\n"),
    ];
    for (arguments, note) in [
        ("index log.csv --column act", "--group \"case\" makes one of each case"),
        ("coverage other.csv --column act", "--group names the column of cases"),
        (
            "coverage t.txt --split , --alphabet ab,dc",
            "no test has these events of the alphabet: \"dc\"",
        ),
        ("coverage t.txt", "--split ,"),
        ("coverage --word abc -k 2 --missing 5", "the first 5 of 6 missing"),
        ("suite --alphabet t.txt -k 1", "--alphabet-file"),
        ("index --word ab --json -o out.xlsx", "not xlsx"),
        ("coverage --word ab -o out.parquet", "not parquet"),
        ("suite log.csv --column act --group case -k 1 --select -o few.csv", "one test a row"),
    ] {
        let run = Folder::with(&files).run(arguments);
        assert!(run.status == 0 && run.err.contains(note), "{arguments}: {run:?}");
    }
    assert_eq!(pipe("coverage -k 2 --missing 6 --alphabet abc", "abc").err, "");
}

#[test]
fn names_without_commas_get_a_note() {
    let notes = |alphabet| folder().run_with(&["suite", "-k1", "--alphabet", alphabet]).err;
    assert!(notes("open shut").contains("put commas"));
    assert!(!notes("open,shut it").contains("put commas"));
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn a_suite_reads_back_from_every_form() {
    let tokens = r#"--alphabet 'a b,"c,d",e;f,<g>,=h'"#;
    let forms = [
        (tokens, "-o plan.csv", "plan.csv --wide"),
        (tokens, "-o plan.txt", "plan.txt --wide"),
        (tokens, "> plan", "plan"),
        (tokens, "> plan", "plan --wide"),
        (tokens, "> plan", "plan --column act --group case"),
        (r#"--alphabet '">\é@'"#, "> plan", "plan"),
        ("--alphabet 'a b c dd e' --letters words", "> plan", "plan --letters words"),
        (tokens, "-o plan.xes.gz", "plan.xes.gz"),
        (tokens, "-o plan.tsv", "plan.tsv --column word --split ,"),
        (tokens, "--output-format csv -o plan.csv", "plan.csv --column word --split ,"),
        (tokens, "--split ';' -o plan.txt", "plan.txt --split ';'"),
        ("--alphabet abcdé", "-o plan.txt", "plan.txt"),
        ("--alphabet abcde", "-o plan.csv", "plan.csv --wide"),
        ("--alphabet ACGTN", "-o plan.fa", "plan.fa"),
        ("--alphabet 'a b c dd e' --letters words", "-o plan.txt", "plan.txt --letters words"),
    ];
    for (alphabet, output, input) in forms {
        let make = format!("$0 suite -k 3 --distinct --effort 500 {alphabet} {output}");
        let run = folder().shell(&format!("{make} && $0 coverage -k 3 --distinct {input}"));
        assert_eq!(run.rows(), ["7 5 3 60 60 1.0"], "{output}");
    }
}

#[test]
fn new_tests_complete_the_existing_ones() {
    let (folder, flags) = (folder(), "--wide -k 2 --distinct --forbid close,open");
    folder.run(&format!("suite tests.csv {flags} -o more.csv"));
    assert_eq!(
        folder.run(&format!("coverage tests.csv more.csv {flags}")).rows(),
        ["5 4 2 11 11 1.0"]
    );
    let again = folder.run(&format!("suite tests.csv more.csv {flags}"));
    assert!(again.rows().is_empty() && again.err.contains("no new test is needed"));
}

#[test]
fn selected_words_keep_their_ids_and_their_form() {
    let folder =
        Folder::with(&[("reads.fa", b">short\nAC\n>long one\nACg\n>back\nCA\n>again\nCA\n")]);
    assert_eq!(folder.run("suite reads.fa -k 2 --select").rows(), ["long 3 ACG 3", "back 2 CA 1"]);
    folder.run("suite reads.fa -k 2 --select -o few.fa");
    assert_eq!(folder.text("few.fa"), ">long one\nACg\n>back\nCA\n");
}

#[test]
fn a_seed_gives_one_suite_everywhere() {
    for threads in [1, 3] {
        let arguments =
            format!("suite --alphabet abcdef -k 3 --distinct --seed 7 --effort 200 -j {threads}");
        let run = folder().run(&format!("{arguments} --output-format words"));
        assert_eq!(
            run.out.replace('\n', " "),
            "cdbefa fbcade aefcdb bfedac dacfeb cfeabd edbcaf abdfec "
        );
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_the_best_suite_so_far() {
    use std::process::{Command, Stdio};

    let folder = folder();
    let arguments =
        "suite --alphabet abcdefghijkl -k 3 --distinct --effort 999999999999 -o plan.txt";
    let mut command = Command::new(common::KUNIV);
    command.args(arguments.split(' ')).current_dir(folder.path("")).stderr(Stdio::piped());
    let child = command.spawn().unwrap();
    // The search starts just after the output's temporary file appears.
    while folder.names().len() == 1 {
        std::thread::yield_now();
    }
    std::thread::sleep(std::time::Duration::from_millis(500));
    folder.shell(&format!("kill -INT {}", child.id()));
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success() && String::from_utf8_lossy(&ended.stderr).contains("Ctrl-C"));
    assert!(folder.run("coverage plan.txt -k 3 --distinct").rows()[0].ends_with("1320 1320 1.0"));
}
