//! Each command's fields and exit status.

mod common;

use common::*;
use serde_json::{Value, json};

/// The fields of the only row, beyond those that every row has.
fn fields(arguments: &str) -> Value {
    let mut rows = pipe(&format!("{arguments} --json"), "bananaban\n").json();
    assert_eq!(rows.len(), 1);
    let row = rows[0].as_object_mut().unwrap();
    let common = ["id", "length", "alphabet_size", "index"].map(|name| row.remove(name).unwrap());
    assert_eq!(common, [json!("1"), json!(9), json!(3), json!(2)]);
    rows.remove(0)
}

#[test]
fn json_fields() {
    assert_eq!(fields("index"), json!({}));
    assert_eq!(fields("index --circular"), json!({"circular_index": 2, "rotation": 0}));
    assert_eq!(fields("arches"), json!({"ends": [3, 7]}));
    assert_eq!(fields("distance -k 4"), json!({"k": 4, "distance": 3}));
    assert_eq!(fields("distance -k 4 --algorithm paper"), json!({"k": 4, "distance": 3}));
    assert_eq!(fields("distance -k 4 --at-most"), json!({"k": 4, "distance": 0}));
    assert_eq!(fields("profile --from 5 --to 5"), json!({"k": 5, "distance": 6}));
    assert_eq!(fields("reach --budget 3 --ops substitute"), json!({"lowest": 0, "highest": 3}));
    assert_eq!(fields("absent --count"), json!({"absent": "abb", "count": 3}));
    assert_eq!(fields("absent --alphabet nba"), json!({"absent": "nbb"}));
    assert_eq!(fields("normal-form -k 2"), json!({"k": 2, "word": "abnabn"}));
    let edits =
        json!([{"op": "delete", "at": 0, "letter": "b"}, {"op": "delete", "at": 6, "letter": "b"}]);
    let nearest =
        json!({"k": 0, "distance": 2, "word": "ananaan", "cigar": "1D5=1D2=", "edits": edits});
    assert_eq!(fields("nearest -k 0"), nearest);
}

#[test]
fn a_word_out_of_reach_does_not_stop_the_batch() {
    let reason = "at most 1 by substitution: 3 letters, alphabet of 2";
    for command in ["distance", "nearest"] {
        let run = pipe(&format!("{command} -k 2 --ops substitute --json"), "aab\naabb\n");
        let rows = run.json();
        assert_eq!(
            (run.status, &rows[0]["distance"], &rows[0]["reason"]),
            (1, &json!(null), &json!(reason))
        );
        assert_eq!((&rows[1]["distance"], rows[1].get("reason")), (&json!(2), None));
        let tsv = pipe(&format!("{command} -k 2 --ops substitute"), "aab\naabb\n").out;
        let widths: Vec<_> = tsv.lines().map(|row| row.split('\t').count()).collect();
        assert_eq!(widths, [widths[0]; 3]);
    }
    let run = pipe("nearest -k 2 --ops substitute --output-format words -q", "aab\nabab\n");
    assert_eq!((run.status, run.out.as_str()), (1, "abab\n"));
    assert!(run.err.contains("stdin, line 1: left out"));
}

#[test]
fn k_may_have_any_size_but_a_nearest_word_may_not() {
    let k = format!("1{:030}", 0);
    assert_eq!(
        pipe(&format!("distance -k {k}"), "ab").rows(),
        [format!("1 2 2 1 {k} 1{}8", "9".repeat(29))]
    );
    pipe(&format!("nearest -k {k}"), "ab").fails_with("the limit is 2000000000");
}

#[test]
fn profiles_span_what_is_in_reach() {
    assert_eq!(
        pipe("profile --ops delete", "aaabbbaaa").rows(),
        ["1 9 2 2 0 3", "1 9 2 2 1 2", "1 9 2 2 2 0"]
    );
    assert_eq!(
        pipe("profile --ops insert --to 100 --points 2", "ab").rows(),
        ["1 2 2 1 1 0", "1 2 2 1 100 198"]
    );
    pipe("profile --from 3 --to 2", "ab").fails_with("--from 3 is past --to 2");
}

#[test]
fn absent_subsequences_are_listed_in_order() {
    assert_eq!(pipe("absent --list 2", "abc").rows(), ["1 3 3 1 aa", "1 3 3 1 ba"]);
    assert_eq!(
        pipe("absent --letters words --json", "to be").json()[0]["absent"],
        json!(["be", "be"])
    );
    assert_eq!(pipe("absent --json --per file", "").json()[0]["absent"], json!(null));
}

#[test]
fn compare_pairs_words_in_order() {
    let folder = Folder::with(&[
        ("a", b">x\nABAB\n>y\nAB\n"),
        ("b", b">u\nabba\n>v\nAB\n"),
        ("c", b">w\nA\n"),
    ]);
    assert_eq!(folder.run("compare a b").rows(), ["x 4 2 2 u 2 BBA second", "y 2 2 1 v"]);
    let equal = &folder.run("compare --word ab --word ab --json").json()[0];
    assert_eq!([equal.get("largest_k"), equal.get("witness")], [Some(&json!(null)); 2]);
    folder.run("compare a c").fails_with("a, line 3 (y): c has no word to pair");
    folder.run("compare a").fails_with("two inputs");
}

#[test]
fn threads_keep_the_order_and_stop_at_the_first_fault() {
    let reads: String = (0..6000).map(|n| format!(">{n}\n{}\n", dna(20 + n % 90))).collect();
    for command in ["distance -k 9", "profile --to 60"] {
        let alone = pipe(&format!("{command} -j 1"), &reads).rows();
        assert!(alone.len() >= 6000);
        assert_eq!(pipe(&format!("{command} -j 5"), &reads).rows(), alone);
    }
    let run = pipe("index -j 5", format!("{reads}>bad\nAC1\n{reads}"));
    run.fails_with("stdin, line 12002");
    assert_eq!(run.out.lines().count(), 6001);
}

#[test]
fn a_streamed_record_gives_the_answers_of_a_held_one() {
    let letters = dna(2_200_000).to_lowercase() + "N" + &dna(100_000);
    let fasta = format!(">long\n{letters}\n>short\nACGT\n");
    for alphabet in ["", "--alphabet dna", "--shared-alphabet"] {
        let held = pipe(&format!("distance -k 900000 {alphabet}"), &fasta).rows();
        assert_eq!(
            pipe(&format!("distance -k 900000 --ops insert {alphabet}"), &fasta).rows(),
            held
        );
        assert!(held[0].starts_with(&pipe(&format!("index {alphabet}"), &fasta).rows()[0]));
    }
}

#[test]
fn help_completions_and_the_manual_cover_every_command() {
    let [manual, completions] = ["man", "completions bash"].map(|command| pipe(command, "").out);
    for command in
        "index arches distance nearest profile reach absent normal-form compare completions man"
            .split(' ')
    {
        assert!(
            pipe(&format!("{command} --help"), "")
                .out
                .contains(&format!("Examples:\n  kuniv {command}"))
        );
        assert!(
            manual.contains(&format!(".SS kuniv {command}\n")) && completions.contains(command)
        );
    }
    pipe("distance -k 1 --ops swap", "ab").fails_with("invalid value 'swap'");
    pipe("distance -k -1", "ab").fails_with("expected a whole number");
}
