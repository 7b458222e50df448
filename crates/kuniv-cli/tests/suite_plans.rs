//! `kuniv suite` with a model, and against a log.

mod common;

use common::*;

const SHOP: &str = include_str!("../../../examples/shop.dot");
const LOG: &str = "case,act,cost\n1,a,5\n1,b,6\n2,b,7\n2,a,8\n3,a,9\n3,c,1\n3,b,2\n4,a,3\n4,c,4\n";

fn folder() -> Folder {
    let files = [("shop.dot", SHOP), ("log.csv", LOG), ("tests.csv", "a,b\n")];
    Folder::with(&files.map(|(name, text)| (name, text.as_bytes())))
}

/// The rows, with their words as plain lists.
fn rows(run: &Run) -> Vec<String> {
    run.rows().iter().map(|row| row.replace(['[', '"', ']'], "")).collect()
}

#[test]
fn a_plan_is_valid_and_complete_and_has_the_least_length_or_more() {
    let (folder, question) = (folder(), "--model shop.dot -k 2");
    // For pay and then back: login, add, checkout, pay, add, checkout, back, clear, logout.
    let refusal = folder.run(&format!("suite {question} --length 7"));
    refusal.fails_with(
        "--length 7 is too short for a valid test of some ordering; the least that will do is 9",
    );
    let made = folder.run(&format!("suite {question} --length 9 --effort 50 -o plan.csv"));
    assert!(made.err.contains("valid tests cover every possible ordering"), "{made:?}");
    assert_eq!(
        folder.run(&format!("coverage plan.csv --wide {question} --fail-under 100")).status,
        0
    );
    assert!(folder.run(&format!("suite plan.csv --wide {question}")).err.contains("no new test"));
}

#[test]
fn a_left_out_event_gets_a_note_whose_rule_keeps_it_in() {
    let question = ["suite", "--alphabet", "boot,app,scan", "-k2", "--distinct"];
    let run = |more: &[&str]| folder().run_with(&[&question, more].concat());
    let loose = run(&["--forbid", "app,boot", "--forbid", "scan,app"]);
    assert!(
        loose.err.contains("leaves out app")
            && loose.err.contains("--rule 'Precedence[app, scan]'")
    );
    let strict = run(&["--forbid", "app,boot", "--rule", "Precedence[app, scan]"]);
    assert!(
        !strict.err.contains("leaves out") && rows(&strict) == ["1 3 boot,app,scan 3"],
        "{strict:?}"
    );
}

#[test]
fn a_selection_passes_over_invalid_traces() {
    let run = folder().run("suite log.csv --column act --group case -k 2 --select --rule Init[a]");
    assert_eq!(rows(&run), ["3 3 a,c,b 3"]);
    assert!(run.err.contains("all that the valid traces cover"));
}

#[test]
fn traces_of_a_log_add_what_the_tests_lack() {
    let folder = folder();
    let job = "suite tests.csv --wide -k 2 --against log.csv --column act --group case";
    let run = folder.run(job);
    assert_eq!(rows(&run), ["2 2 b,a 1", "3 3 a,c,b 2"]);
    assert!(run.err.contains("with 2 traces of the log, the input covers all that the log covers"));
    assert_eq!(rows(&folder.run(&format!("{job} --rule Init[a]"))), ["3 3 a,c,b 2"]);

    folder.run(&format!("{job} -o more.csv"));
    assert_eq!(folder.text("more.csv"), "b,a\na,c,b\n");
    let again = folder.run(&job.replace("tests.csv", "tests.csv more.csv"));
    assert!(again.rows().is_empty() && again.err.contains("nothing is picked"));
    let cases = folder.run(&format!("{job} --output-format words")).out;
    assert_eq!(cases, "case,act,cost\n2,b,7\n2,a,8\n3,a,9\n3,c,1\n3,b,2\n");
    folder.run("suite -k 2 --against log.csv").fails_with("--select");
    folder.run(&format!("{job} -o log.csv")).fails_with("input");
}
