//! The targets of `distance` and `nearest` other than a plain index.

mod common;

use common::*;
use serde_json::json;

const LOG: &str = "case,step\nA,Order\nA,Pay\nA,Ship\nB,Order\nB,Ship\nB,Pay\nC,Order\n";

#[test]
fn rules_have_a_distance_and_no_k() {
    let run =
        pipe("distance --ops delete --require 2017 --forbid 2016 --json", "20166766\n0166766\n");
    let rows = run.json();
    assert_eq!((run.status, &rows[0]["k"], &rows[0]["distance"]), (1, &json!(null), &json!(4)));
    assert_eq!(rows[1]["distance"], json!(null));
    assert_eq!(rows[1]["reason"], "not by deletion: no subsequence of this word obeys the rules");
    assert_eq!(
        pipe("distance --require aa --require ab --exactly", "ababab").rows(),
        ["1 6 2 3  2"]
    );
    assert_eq!(pipe("distance --like aabb -k 2", "aaababbb").rows(), ["1 8 2 2 2 1"]);
}

#[test]
fn the_alphabet_takes_in_the_letters_of_the_flags() {
    assert_eq!(pipe("distance --require abc --ops insert", "ab").rows(), ["1 2 3 0  1"]);
    // Only a letter from elsewhere can overwrite these.
    assert_eq!(pipe("distance --forbid a --ops substitute", "aa").status, 1);
    assert_eq!(
        pipe("distance --forbid a --ops substitute --alphabet ab", "aa").rows(),
        ["1 2 2 0  2"]
    );
    pipe("distance --forbid ax --alphabet ab", "aa")
        .fails_with(r#"--forbid "ax": "x" is not in the declared alphabet"#);
}

#[test]
fn a_word_in_a_flag_is_split_and_folded_like_the_input() {
    let distances = |run: Run| Vec::from_iter(run.json().iter().map(|row| row["distance"].clone()));
    let table = "distance --json --format csv --column step --group case";
    let run = pipe(&format!("{table} --fold-case --require ORDER,pay --forbid ship,pay"), LOG);
    assert_eq!(distances(run), [0, 1, 1]);
    assert_eq!(distances(pipe("distance --json --forbid ac", ">x\naCgT\n")), [1]);
    assert_eq!(distances(pipe("distance --json --forbid ac --keep-case", ">x\naCgT\n")), [0]);
    pipe("distance --require A1", ">x\nACGT\n").fails_with(r#"--require "A1": "1" cannot be"#);

    // Each input has its own idea of a letter.
    let folder = Folder::with(&[("a.fa", b">x\nAC\n"), ("b.txt", b"AC\n")]);
    assert_eq!(distances(folder.run("distance --json --forbid ac a.fa b.txt")), [1, 0]);
}

#[test]
fn a_letter_that_no_word_has_is_noted() {
    let table = "--format csv --column step --group case";
    for (flags, input, unseen) in [
        (format!("{table} --forbid Ship,Pai"), LOG, r#"("Pai")"#),
        (format!("{table} --require Order,Pai"), LOG, r#"("Pai")"#),
        ("--forbid a,b".into(), "ab\n", r#"(",")"#),
        ("--like ACGU -k 2".into(), ">x\nACGT\n", r#"("U")"#),
    ] {
        let run = pipe(&format!("distance {flags}"), input);
        assert!(run.err.contains(&format!(" of the input has {unseen}")), "{run:?}");
    }
    assert_eq!(pipe("distance --require ab", "a\nb\n").err, "");
}

#[test]
fn files_have_a_word_on_each_line() {
    let folder = Folder::with(&[("yes", b"\xef\xbb\xbfab\r\n\r\nba\r\n"), ("no", &gzip(b"aa\n"))]);
    let flags = "--require-file yes --forbid-file no";
    assert_eq!(folder.run(&format!("nearest --word a {flags} --output-format words")).out, "bab\n");
    folder.run(&format!("nearest --word a {flags} -o yes")).fails_with("yes");
    assert!(folder.text("yes").ends_with("ba\r\n"));
    folder.run("distance --word a --require-file gone").fails_with("gone");
    folder.run("distance --word a --require-file yes --alphabet a").fails_with("yes, line 1");
    assert_eq!(pipe("distance --word ab --forbid-file -", "ab\n").rows(), ["1 2 2 1  1"]);
    pipe("distance --forbid-file -", "ab\n").fails_with("standard input can be read only once");
}

#[test]
fn a_mixed_script_is_the_same_in_every_format() {
    let nearest = |flags: &str, input| pipe(&format!("nearest --like TCAG -k 9 {flags}"), input);
    let row = &nearest("--json", ">x\ncaGNN\n").json()[0];
    assert_eq!((&row["word"], &row["cigar"]), (&json!("TcaG"), &json!("1I3=2D")));
    let edit = |op, at, letter| json!({"op": op, "at": at, "letter": letter});
    let edits = json!([edit("insert", 0, "T"), edit("delete", 3, "N"), edit("delete", 4, "N")]);
    assert_eq!(row["edits"], edits);
    assert_eq!(nearest("--output-format words", ">x\ncaGNN\n").out, ">x\nTcaG\n");
    let picture = nearest("--output-format table", "CAT").out;
    let lines = ["  input    -CAT", "  nearest  TCAG", "           I  X"];
    assert_eq!(Vec::from_iter(picture.lines().skip(1)), lines);

    let flags = "--format csv --column step --group case --output-format words";
    let repaired = pipe(&format!("nearest {flags} --like Order,Pay,Ship -k 3"), LOG).out;
    let all = "['Order','Pay','Ship']";
    assert_eq!(
        words("--format csv --column step --group case", repaired),
        format!("[{all},{all},{all}]")
    );
}

#[test]
fn a_free_alphabet_says_what_it_keeps() {
    assert_eq!(pipe("distance --free-alphabet -k 3", "bananan").rows(), ["1 7 3 1 3 1 an"]);
    assert_eq!(
        pipe("distance --free-alphabet -k 2 --at-least --ops insert", "aab").rows(),
        ["1 3 2 1 2 1 ab"]
    );
    let row = &pipe("nearest --free-alphabet -k 2 --letters words --json", "go up go").json()[0];
    assert_eq!(row["word"].as_array().unwrap().len(), 2 * row["kept"].as_array().unwrap().len());
    let picture = pipe("nearest --free-alphabet -k 3 --output-format table", "bananan").out;
    assert!(picture.contains(r#"distance 1 to k = 3 over its own letters, keeping "a", "n""#));
    for command in ["distance", "nearest"] {
        let run = pipe(&format!("{command} --free-alphabet -k 4 --ops delete --json"), "bananan");
        let row = &run.json()[0];
        assert_eq!((run.status, &row["kept"]), (1, &json!(null)));
        assert_eq!(row["reason"], "at most 3 by deletion: no letter occurs more often");
    }
}

#[test]
fn flags_that_do_not_go_together_are_named() {
    for (flags, message) in [
        ("--require a -k 1", "cannot be used with"),
        ("--forbid a --at-least", "cannot be used with"),
        ("--like a -k 1 --at-most", "cannot be used with"),
        ("--like a --require a", "cannot be used with"),
        ("--like a -k 1 --free-alphabet", "cannot be used with"),
        ("--require a --forbid b --exactly", "cannot be used with"),
        ("--like a", "--like needs -k"),
        ("--free-alphabet", "--free-alphabet needs -k"),
        ("--exactly", "--exactly needs the subsequences"),
        ("--exactly --require a --require ab", r#"--require "a" has 1 and --require "ab" has 2"#),
        ("--forbid a --algorithm paper", "--forbid cannot be used with --algorithm paper"),
    ] {
        for command in ["distance", "nearest"] {
            let run = pipe(&format!("{command} {flags}"), "ab");
            run.fails_with(message);
            assert_eq!(run.out, "");
        }
    }
}

#[test]
fn without_a_target_the_index_is_given_with_what_to_ask() {
    for command in ["distance", "nearest", "distance --ops insert --at-least"] {
        let (run, empty) = (pipe(command, "bananaban\nab\n"), pipe(command, ""));
        run.fails_with("its index is 2, and no target is given. Ask for the next index with -k 3");
        empty.fails_with("no target is given");
        assert_eq!(run.out + &empty.out, "");
    }
    assert!(pipe("distance --help", "").out.starts_with("Examples:\n  kuniv distance"));
}

#[test]
fn a_question_past_the_limit_is_refused_with_its_cause() {
    let letters: String = ('\u{100}'..'\u{200}').collect();
    pipe("distance --free-alphabet -k 2", letters).fails_with("at most 128 letters, not 256");
}
