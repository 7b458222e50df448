//! No table is misread.

mod common;

use common::*;

const LOG: &str = "--column act --group case";

fn index(flags: &str, input: impl AsRef<[u8]>) -> Run {
    pipe(&format!("nearest -k 0 --at-least {flags}"), input)
}

fn written(flags: &str, input: &str) -> String {
    let run = pipe(&format!("nearest --output-format words {flags}"), input);
    assert_eq!(run.status, 0, "{run:?}");
    run.out
}

#[test]
fn stray_quotation_marks_swallow_no_rows() {
    let table = "case\tact\tnote\n1\ta\t\"urgent\n1\tb\tok\n2\tc\tok\n1\ta\tpipe 12\"\n1\tb\tok\n";
    for separator in ["\t", ",", ";"] {
        index(LOG, table.replace('\t', separator)).fails_with("line 2: a quotation mark opens");
    }
    index(LOG, "case,act\n1,\"a\n1,b\"\n1,b\n").fails_with("line 2: a quotation mark opens");
    index("--wide", "a,\"b\nc,d\"\n").fails_with("line 1: a quotation mark opens");
    let note = "case,act,note\n1,a,\"Dear Ann,\n\nthanks, and see you soon\"\n1,b,12\" pipe\n";
    assert_eq!((words(LOG, note), index(LOG, note).err), ("[['a','b']]".into(), String::new()));
    let doubtful = "case,act,note\n1,a,\"to\nred, green, blue\"\n";
    assert_eq!(words(LOG, doubtful), "[['a']]");
    assert!(index(LOG, doubtful).err.contains("read as one cell"));
}

#[test]
fn a_second_header_is_never_a_row() {
    let first = "case,act,user\n1,a,x\n1,b,x\n";
    for header in
        ["case,time,act", "Act,Case", "case,act,user,time", "case,activity,user", "time,user,act"]
    {
        index(LOG, format!("{first}{header}\n2,1,a\n"))
            .fails_with("line 4: the header comes again");
    }
    assert!(index(LOG, format!("{first}case,step,who\n")).err.contains("a second header?"));
    assert_eq!(words(LOG, format!("{first}CASE,act,user,\n2,act,user2\n")), "[['a','b'],['act']]");
    assert_eq!(words("--column a --group b", "a,b,c\nb,a,1\n"), "[['b']]");
}

#[test]
fn a_space_may_come_before_a_quoted_cell() {
    assert_eq!(
        words(LOG, "case, act\n1, \"pay, card\" \n1, ship\n1, \"ship\"\n"),
        "[['pay, card','ship','ship']]"
    );
    assert_eq!(words(LOG, "\"case\"; \"act\"; note\n1; a; \"open\n1; b; x\n"), "[['a','b']]");
}

#[test]
fn r_gives_its_row_names_no_header() {
    for separator in ["\t", ",", " "] {
        let table = "\"case\"\t\"act\"\n\"1\"\t\"c1\"\t\"a\"\n\"2\"\t\"c1\"\t\"b\"\n"
            .replace('\t', separator);
        assert_eq!(pipe(&format!("index {LOG}"), &table).rows(), ["c1 2 2 1"]);
        assert_eq!(words(LOG, table.repeat(2)), "[['a','b','a','b']]");
        assert_eq!(
            words(LOG, written(&format!("-k 2 {LOG}"), &table)).len(),
            "[['a','b','a','b']]".len()
        );
    }
    assert_eq!(words(LOG, "case\tact\n1\tc1\ta\n2\tc1\tb\n"), "[['a','b']]");
    index(LOG, "case,act\n1,pay, card\n2,pay, cash\n").fails_with("line 2: this row has 3 cells");
}

#[test]
fn a_lone_carriage_return_ends_rows_only_where_all_end_so() {
    for end in ["\n", "\r\n", "\r\r\n"] {
        let table = "case,act,note\n1,a,x\ry\rz\r2,c\n1,\"b\rb\",\n"
            .replace(",c\n", "\n")
            .replace('\n', end);
        assert_eq!(words(LOG, table), r"[['a','b\rb']]");
    }
    assert_eq!(words(LOG, "case,act\r1,\"a\nx\"\r1,b\r"), r"[['a\nx','b']]");
}

#[test]
fn columns_are_named_and_never_numbered() {
    for table in ["1,2\n1,3\n", "c,5\nc,2\nd,3\n"] {
        index("--column 2", table).fails_with("columns are named and not numbered");
    }
    index("--column 2", "c,a\nc,b\n").fails_with("no column is named \"2\"");
    for table in ["id,2\n7,a\n", "0,1,2\n0,x,a\n"] {
        assert_eq!(words("--column 2", table), "[['a']]");
        assert!(index("--column 2", table).err.contains("taken as the header"));
    }
}

#[test]
fn rows_may_straddle_any_buffer() {
    let rows =
        String::from_iter((0..30_000).map(|n| format!("{},\"{}\",\"x\r\ny\"\r\n", n % 3, n % 7)));
    let long = format!("case,act,note\r\n0,0,\"{}\"\r\n{rows}", "z\r\n".repeat(300_000));
    assert_eq!(
        pipe(&format!("index {LOG}"), &long).rows(),
        ["0 10001 7 1428", "1 10000 7 1428", "2 10000 7 1428"]
    );
    index(LOG, long + "1,2,3,4\r\n").fails_with("line 360003: this row has 4 cells");
}

#[test]
fn where_keeps_rows_that_meet_every_name() {
    let table = "case,act,life,who\n1,a,start,x\n1,b,done,x\n1,c,done,y\n2,d,stop,x\n";
    assert_eq!(words(&format!("{LOG} --where life=done"), table), "[['b','c']]");
    assert_eq!(
        words(&format!("{LOG} --where life=done --where who=x --where life=stop"), table),
        "[['b'],['d']]"
    );
    assert!(
        index(&format!("{LOG} --where life=DONE"), table)
            .err
            .contains("nothing has life=DONE; other values are: \"start\", \"done\"")
    );
    index(&format!("{LOG} --where live=done"), table).fails_with("no column is named \"live\"");
    index("--where life", table).fails_with("NAME=VALUE");
    let flags = format!("{LOG} --where life=done");
    assert_eq!(words(&flags, written(&format!("-k 2 {flags}"), table)).matches(',').count(), 3);
}

#[test]
fn a_cell_or_a_line_may_be_a_whole_word() {
    let table = "id,trace\nv1,\"a,b, a,b\"\nv2,\nv3,\"[\"\"x,y\"\",7]\"\n";
    assert_eq!(words("--column trace --split ,", table), "[['a','b','a','b'],[],['x,y','7']]");
    assert_eq!(pipe("index --column trace --split , --group id", table).rows()[0], "v1 4 2 2");
    assert_eq!(pipe("index --column trace --split ,", table).rows()[0], "2 4 2 2");
    assert!(index("--column trace", table).err.contains("use --split ','"));
    assert_eq!(words("--split ->", "log in -> pay\n\nquit\n"), "[['log in','pay'],[],['quit']]");
    assert_eq!(
        written("-k 1 --at-most --column t --split ;", "id,t\n1,a;a;b;a\n").lines().next(),
        Some("id,t")
    );
    assert_eq!(written("-k 1 --split ; --alphabet a,b;c", "a\n"), "[\"a\",\"b;c\"]\n");
    index("--split , --letters words", "a\n").fails_with("excludes");
    index("--split ,", ">a\nAC\n").fails_with("--split");
}

#[test]
fn a_row_may_be_a_whole_word() {
    for separator in [",", ";", "\t"] {
        let table = "a,b,\"c|d\"\r\n\r\nb,,\r\nb,a\r\n".replace(',', separator);
        assert_eq!(words("--wide", &table), "[['a','b','c|d'],['b'],['b','a']]");
        assert_eq!(index("--wide", &table).err, "");
        assert_eq!(
            written("-k 0 --at-least --wide", &table),
            "a,b,\"c|d\"\nb\nb,a\n".replace(',', separator)
        );
    }
    assert_eq!(pipe("index --wide", "a,b\n\nb\n").rows(), ["1 2 2 1", "3 1 1 1"]);
    assert_eq!(pipe("index --wide", "sep=;\r\na,b;c\r\n").rows(), ["2 2 2 1"]);
    assert!(index("--wide", "a,,b\n").err.contains("empty cells between events"));
    index("--wide --column a", "a\n").fails_with("excludes");
}

#[test]
fn a_case_that_loses_all_its_rows_gets_a_note() {
    let flags = format!("nearest {LOG} --forbid a --output-format words");
    let run = pipe(&flags, "case,act\n1,a\n2,b\n");
    assert!(run.out == "case,act\n2,b\n" && run.err.contains("has no row"), "{run:?}");
    assert_eq!(pipe(&format!("distance {LOG} --forbid a"), "case,act\n1,a\n2,b\n").err, "");
}
