//! Files of models, and the commands that take them.

mod common;

use common::*;
use serde_json::json;

const LOG: &str = "case,act\nA,open\nA,read\nA,close\nB,read\nB,close\nC,open\nD,read\nD,close\n";
const BY_CASE: &str = "log.csv --column act --group case";
const RULES: &str =
    "activity open\nactivity read\nPrecedence[open, read] | | |\nResponse[open, close] | | |\n";

/// `a`, then any number of `b a`.
const DOT: &str = "digraph { s [shape=point]; q [shape=doublecircle]; s -> p; p -> q [label=a]; q -> p [label=b] }";

fn folder() -> Folder {
    Folder::with(&[
        ("log.csv", LOG.as_bytes()),
        ("rules.decl", RULES.as_bytes()),
        ("m.dot", DOT.as_bytes()),
    ])
}

/// Runs `distance` on the words of up to three letters `a` and `b`.
fn short_words(name: &str, model: impl AsRef<[u8]>) -> Run {
    let words = b"\na\nb\naa\nab\nba\nbb\naaa\naab\naba\nabb\nbaa\nbab\nbba\nbbb\n";
    Folder::with(&[(name, model.as_ref()), ("words", words)])
        .run(&format!("nearest words --json --model {name}"))
}

/// Those of them that a model allows, and its notes.
#[track_caller]
fn language(name: &str, model: impl AsRef<[u8]>) -> (String, String) {
    let run = short_words(name, model);
    assert_eq!(run.status, 0, "{run:?}");
    let valid = run.json().into_iter().filter(|row| row["distance"] == 0);
    (
        Vec::from_iter(valid.map(|row| format!("({})", row["word"].as_str().unwrap()))).concat(),
        run.err,
    )
}

#[test]
fn check_has_a_row_for_each_rule() {
    let run = folder().run(&format!(
        "check {BY_CASE} --model rules.decl --rule End[close] --forbid read,open --require open"
    ));
    let rows = "rule\twords\tfirst\nPrecedence[open, read]\t2\tB\nResponse[open, close]\t1\tC\n\
                End[close]\t1\tC\nrequire open\t2\tB\nforbid read → open\t0\t\n";
    assert_eq!((run.status, &*run.out), (1, rows));
    assert!(run.err.contains("invalid: 3 of 4 traces; broken: 4 of 5 rules"), "{run:?}");
    assert_eq!(folder().run("check --word aba --model m.dot").rows(), ["m.dot 0"]);
    folder().run("check --word a").fails_with("nothing to check");
}

#[test]
fn only_the_traces_at_fault_are_shown_with_their_rules_and_repairs() {
    let flags = format!("{BY_CASE} --model rules.decl --ops indel --changed");
    let rows = folder().run(&format!("nearest {flags} --json")).json();
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["id"])), ["B", "C", "D"]);
    assert_eq!(
        (&rows[1]["broken"], &rows[1]["distance"]),
        (&json!(["Response[open, close]"]), &json!(1))
    );
    assert_eq!(rows[0]["edits"], rows[2]["edits"]);
    assert_eq!(
        folder().run(&format!("distance {flags}")).rows()[0],
        r#"B 2 3 0  1 ["Precedence[open, read]"]"#
    );
    let picture = folder().run(&format!("nearest {flags} --output-format table")).out;
    assert!(
        picture.starts_with(
            "trace B: 2 events; distance 1 to the rules\n  breaks   Precedence[open, read]\n  input"
        ),
        "{picture}"
    );

    let folder = folder();
    folder.run(&format!("nearest {BY_CASE} --model rules.decl --ops insert -o mended.csv"));
    let mended = "mended.csv --column act --group case --model rules.decl";
    assert_eq!(folder.run(&format!("check {mended}")).status, 0);
    // A clean log must not leave the faults of an earlier run in place.
    folder.run(&format!("nearest {mended} --changed -o log.csv"));
    assert_eq!(folder.text("log.csv"), "case,act\n");
}

#[test]
fn a_word_out_of_reach_still_names_its_rules() {
    for command in ["distance", "nearest"] {
        let run = folder()
            .run(&format!("{command} --word b --model m.dot --ops delete --changed --json"));
        let row = &run.json()[0];
        assert_eq!(
            (run.status, &row["distance"], &row["broken"]),
            (1, &json!(null), &json!(["m.dot"]))
        );
    }
}

#[test]
fn indel_has_no_substitutions_and_changed_suits_any_target() {
    let distance = |ops| {
        folder().run(&format!("distance --word b --model m.dot --json --ops {ops}")).json()[0]["distance"].clone()
    };
    assert_eq!([distance("indel"), distance("edit")], [2, 1]);
    assert_eq!(pipe("distance -k 1 --ops indel --changed", "ab\nabab\n").rows(), ["2 4 2 2 1 1"]);
}

#[test]
fn a_machine_may_be_drawn_in_many_ways() {
    for dot in [
        DOT,
        "\u{feff}/* c */ strict DiGraph \"my \\\"g\\\"\" {\r\n# c\r\nrankdir=LR // c\r\nnode [shape=doublecircle] 2\r\nnode [shape=circle]\r\n\"\" [shape=none]\r\n\"\"->-1.5\r\n-1.5->2[label=\" a\\n\"]\r\n2:e->-1.5:w:n[color=red;label=\"\"+\"b\"][x=y]}",
        "digraph{i[style=\"dashed,invis\"] i->π [label=start] subgraph cluster_x{edge[label=<<b>a</b>>] π->{é}} é[peripheries=2] π->é[dir=back xlabel=b]}",
        "digraph{node[shape=plaintext] s->p->o; o,p->q[label=a]; o->r[label=a]; {q r}->p[label=b]; q,r[shape=doublecircle]}",
    ] {
        assert_eq!(language("machine", dot), ("(a)(aba)".into(), String::new()), "{dot}");
    }
    assert_eq!(language("m.dot", DOT.replace("double", "")).0, "()(a)(ab)(aba)");
    assert_eq!(language("m.dot.gz", gzip(DOT.as_bytes())).0, "(a)(aba)");
}

#[test]
fn what_may_be_a_slip_in_a_machine_is_noted() {
    for (more, note) in [
        (
            "x -> q [label=a]",
            r#"no path leads from the start, "p", to these states, so no valid word passes them: "x""#,
        ),
        (
            "p -> x [label=b]",
            r#"no path leads from these states to a final one, so no valid word passes them: "x""#,
        ),
        ("q -> p [style=invis]", "line 2: an invisible edge only shapes the picture"),
        ("e [shape=point]; q -> e", r#"the point "e" is a state like any other"#),
        ("q -> P [label=b]", r#""p", "P" look alike but count as two states"#),
        ("q -> q [label=ε]", "a silent edge has no label"),
        ("q -> q [label=z]", r#"the rules name letters that no word of the input has ("z")"#),
    ] {
        let (valid, notes) = language("m.dot", DOT.replace(" }", &format!("\n{more} }}")));
        assert!(valid == "(a)(aba)" && notes.contains(note), "{more}: {valid} {notes}");
    }
    for command in ["check", "distance"] {
        let run = folder().run(&format!("{command} --word abc --model m.dot"));
        assert!(
            run.err.contains(
                r#"no edge for these letters of the input, so no valid word has them: "c""#
            ),
            "{run:?}"
        );
        let run = folder().run(&format!("{command} --word abca --model m.dot --alphabet ab"));
        assert!(run.status == 0 && !run.err.contains("no edge"), "{run:?}");
    }
}

#[test]
fn a_declare_file_has_activities_attributes_and_comments() {
    let rules = "# c\nactivity a\nbind a: grade\ngrade: integer between 1 and 5\norg:group: x, y\n\n  init[a] | |\r\nALTERNATE-Succession[b, a]|||\n";
    assert_eq!(
        language("rules", rules.replace("ALTERNATE-Succession[b, a]", "Chain Response[b, a]")).0,
        "(a)(aa)(aaa)(aba)"
    );
    short_words("rules", rules).fails_with(
        "no word obeys all of init[a] (rules, line 7); ALTERNATE-Succession[b, a] (rules, line 8)",
    );
    let folder = Folder::with(&[
        ("m.decl", b"activity x, y\nactivity z\nResponse[x, y, z]\n"),
        ("t.csv", b"\"X, Y\",Z\n"),
    ]);
    assert_eq!(
        folder.run("check t.csv --wide --fold-case --model m.decl --rule Existence[z]").rows(),
        ["Response[x, y, z] 0", "Existence[z] 0"]
    );
}

#[test]
fn a_model_is_never_weakened_in_silence() {
    let nested = format!("digraph {}", "{".repeat(10_000));
    let wide = format!(
        "digraph {{ {{{0}}} -> {{{0}}} }}",
        String::from_iter((0..1001).map(|n| format!("{n} ")))
    );
    for (name, model, message) in [
        (
            "m.decl",
            "Init[a]\nPrecedes[a, b]",
            "m.decl, line 2: 'Precedes' is not a Declare template",
        ),
        ("m", "Precedes[a, b] | | |", "m, line 1: 'Precedes' is not"),
        (
            "m.decl",
            "Response[a, b] |A.x > 1 | |",
            "line 1: Response[a, b] has the data or time condition",
        ),
        ("m.decl", "Response: a, b", "line 1: 'Response: a, b' is not a Declare rule"),
        ("m.decl", "Response(x:a, b)", "is not a Declare rule"),
        ("m.decl", "# nothing", "there is no rule in it"),
        ("m.decl", "Init[open]", r#"m.decl: "open" cannot be one letter here"#),
        ("m", "", "the model is empty"),
        ("m.dot", "digraph { p -> q [label=a] }", "m.dot: nothing marks the start"),
        (
            "m.dot",
            "digraph { s [shape=point]\ns -> p\ns -> q }",
            r#"line 3: the start is not clear"#,
        ),
        ("m.dot", "digraph { s [shape=point] s -> p -> q }", "no edge has a letter"),
        (
            "m.dot",
            "digraph { s [shape=point] s -> p; p -> p [label=a] q [shape=doublecircle] }",
            "to a final state",
        ),
        ("m.dot", "graph { p -- q }", "has no directions"),
        (
            "m.dot",
            "digraph {\np -> q [label=a/b] }",
            r#"line 2: DOT has a name or a quoted text here, not "/""#,
        ),
        ("m.dot", "digraph {\np -> q [label=\"a] }\n\n", "line 2: a quotation mark opens"),
        ("m.dot", "digraph { p -> q", "not the end of the file"),
        ("m.dot", "digraph { } digraph { }", "a file holds one machine"),
        ("m.dot", &nested, "nested 64 deep at most"),
        ("m.dot", &wide, "1000000 edges at most"),
        (
            "m.json",
            r#"{"models": [{"edges": [{"sourceVertexId": "n0"}]}]}"#,
            "this is a GraphWalker model",
        ),
        ("m.xml", "<?xml version=\"1.0\"?>\n<pnml></pnml>", "this is a Petri net in PNML"),
    ] {
        short_words(name, model).fails_with(message);
    }
    let run = |flags: &str| folder().run(&format!("distance --word a {flags}"));
    run("--rule Init[a] --forbid a").fails_with(
        r#"kuniv: the rules clash: no word obeys all of Init[a] (--rule); --forbid "a""#,
    );
    run("--rule Init[a] --rule Absence[A] --fold-case").fails_with("the rules clash");
    run("--rule Init[z] --alphabet ab")
        .fails_with(r#"--rule: "z" is not in the declared alphabet"#);
    run("--model m.dot -k 1").fails_with("--model or --rule cannot be used with -k");
    run("--model m.dot -o m.dot").fails_with("m.dot");
}

#[test]
fn a_model_does_not_pass_for_words() {
    for flags in [
        "index m.dot",
        "distance --word a --forbid-file rules.decl",
        "coverage rules.decl --letters lines",
    ] {
        folder().run(flags).fails_with("give it to --model");
    }
    for model in [DOT, RULES, "From;Event;To\np;a;q\n"] {
        pipe("index", model).fails_with("give it to --model");
        assert_eq!(pipe("index --format text", model).status, 0);
    }
    assert_eq!(pipe("index", "digraph is a word\nactivity too\nx[1]\n").status, 0);
}

#[test]
fn coverage_counts_what_can_happen_and_notes_what_must_not() {
    let run = folder().run("coverage --word aba --word bb --model m.dot -k 2 --json");
    assert_eq!((&run.json()[0]["possible"], &run.json()[0]["covered"]), (&json!(4), &json!(4)));
    assert!(run.err.contains("1 of 2 words is invalid: word 2 breaks m.dot"), "{run:?}");
    let run = folder()
        .run(&format!("coverage {BY_CASE} -k 2 --forbid read,close --forbid open,shut --json"));
    assert_eq!(
        (&run.json()[0]["alphabet_size"], &run.json()[0]["possible"]),
        (&json!(4), &json!(14))
    );
    assert!(
        run.err.contains(
            "3 of 4 traces are invalid; the first is trace A, which breaks forbid read → close"
        ),
        "{run:?}"
    );
    assert!(run.err.contains(r#"no trace of the input has ("shut")"#), "{run:?}");
}

#[test]
fn a_machine_may_be_a_table_in_any_format() {
    let table = "from,event,to,final\np,a,q,TRUE\nq,,r,\nr,b,p,no\n";
    let objects = r#"{"from": 1, "event": "a", "to": 2, "final": true}
                     {"from": 2, "event": "b", "to": 1}"#;
    for (name, model) in [
        ("m.csv", table),
        ("m", "My machine\n\nTo;Final;Note;Event;From\r\nq;x;;a;p\r\np;;back;b;q\r\n"),
        ("m.csv", "from,event,to,final\n\u{e9},a,q,1\nq,b,e\u{301},0\n"),
        ("m.jsonl", objects),
    ] {
        assert_eq!(language(name, model).0, "(a)(aba)", "{model}");
    }
    assert_eq!(language("m.tsv", "from\tevent\tto\np\ta\tq\n").0, "()(a)");
    for (model, message) in [
        ("from,event,to\np,a,q\nq,b,\n", "m.csv, line 3: a transition needs a state"),
        ("from,event,to,final\np,a,q,maybe\n", r#"line 2: "final" is true, false or empty"#),
        ("from,event,to,guard\np,a,q,x > 1\n", "does not evaluate guards"),
        ("from,event,to\n", "there is no transition in it"),
        ("from,action,to\np,a,q\n", r#"no column is named "event""#),
        ("source,label,target\np,a,q\n", "a table with the columns from, event and to"),
    ] {
        short_words("m.csv", model).fails_with(message);
    }
}
