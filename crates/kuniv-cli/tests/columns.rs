//! Several columns for one purpose.

mod common;

use common::{pipe, words};

#[test]
fn cells_are_joined_into_letters_and_ids() {
    let log = "shop,order,act,step\nx,1,pay,start\ny,1,pay,\nx,1,pay,end\n";
    let flags = "--column act --column step --group shop --group order";
    assert_eq!(words(flags, log), "[['pay+start','pay+end'],['pay+']]");
    assert_eq!(pipe(&format!("index {flags}"), log).rows(), ["x+1 2 2 1", "y+1 1 1 1"]);
}

#[test]
fn cases_whose_ids_join_alike_stay_apart() {
    let log = "one,two,act\n1+2,3,a\n1,2+3,b\n";
    assert_eq!(words("--column act --group one --group two", log), "[['a'],['b']]");
}

#[test]
fn a_further_sort_column_breaks_ties() {
    let log = "act,date,time\nc,2024-03-02,08:00\nb,2024-03-01,10:00\na,2024-03-01,09:00\n";
    assert_eq!(words("--column act --sort-by date --sort-by time", log), "[['a','b','c']]");
}

#[test]
fn joined_letters_are_written_back_cell_by_cell() {
    let event = |step| {
        format!(r#"<event><string key="act" value="a"/><int key="step" value="{step}"/></event>"#)
    };
    let logs = [
        "act,step\na,1\na,1\n".to_owned(),
        "{\"act\":\"a\",\"step\":1}\n".repeat(2),
        format!("<log><trace>{}</trace></log>", event(1).repeat(2)),
    ];
    let flags = "--column act --column step";
    for (log, ops) in logs.iter().flat_map(|log| [(log, "insert"), (log, "substitute")]) {
        let job = format!("nearest -k 1 --ops {ops} {flags} --output-format words --alphabet");
        let written = pipe(&format!("{job} a+1,b+2"), log).out;
        assert!(words(flags, &written).contains("'b+2'"), "{written}");
        assert!(!written.contains("string key=\"step\""), "{written}");
        pipe(&format!("{job} a+1,b"), log).fails_with("is not 2 cells");
    }
}
