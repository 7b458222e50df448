//! XES logs, read and written.

mod common;

use common::*;

#[test]
fn a_key_may_be_written_in_any_way() {
    let keys = ["key=\"concept:name\"", "key='concept:name'", " key = \"concept&#58;name\""];
    let events = keys.map(|key| {
        format!("<event><string {key} value='a'/></event><event><string value='b' {key}/></event>")
    });
    let log = format!("<log><trace>{}</trace></log>", events.concat());
    assert_eq!(words("", log), "[['a','b','a','b','a','b']]");
}

fn event(name: &str) -> String {
    format!(r#"<event><string key="concept:name" value="{name}"/></event>"#)
}

fn log(traces: &str) -> String {
    format!("<log>\n{traces}</log>\n")
}

const RICH: &str = r#"<?xml version="1.0" encoding="UTF-8" ?>
<!-- <trace><event/></trace> -->
<!DOCTYPE log [ <!ENTITY co "Smith &amp; Co"> <!ENTITY call 'call &co;'> ]>
<log xmlns="http://www.xes-standard.org/" xmlns:other="urn:other">
  <global scope="event"><string key="concept:name" value="?"/><string key="who" value="nobody"/></global>
  <string key="concept:name" value="the log"/>
  <trace>
    <string key="note" value="x"><string key="concept:name" value="nested"/></string>
    <event>
      <string value='a &lt; b&#33;' key='concept:name'><string key="concept:name" value="nested"/></string>
      <date key="time:timestamp" value="2024-01-01T12:00:00+02:00"/>
      <string key="lifecycle:transition" value="start"/>
    </event>
    <other:event><string key="concept:name" value="foreign"/></other:event>
    <event>
      <list key="items"><values><string key="concept:name" value="listed"/></values></list>
      <string key="concept:name" value="&call;"/>
      <date key="time:timestamp" value="2024-01-01T09:00:00Z"/>
      <string key="lifecycle:transition" value="Complete"/>
    </event>
    <event><string key="concept:name" value="timeless"></string><![CDATA[<event>]]></event>
    <event/>
    <int key="concept:name" value="7"/>
  </trace>
  <trace/>
  <trace><string key="concept:name" value="7"/></trace>
</log>
"#;

#[test]
fn a_trace_is_a_word_of_its_own_events() {
    assert_eq!(words("", RICH), "[['a < b!','call Smith & Co','timeless'],[],[]]");
    let run = pipe("index", gzip(RICH.as_bytes()));
    assert_eq!(run.rows(), ["7 3 3 1", "2 0 0 0", "7 0 0 0"]);
    assert!(run.err.contains("--where lifecycle:transition=Complete keeps"), "{run:?}");
    assert!(run.err.contains("line 22: events without a name are skipped (1 in all)"), "{run:?}");
    let prefixed =
        log(&format!("<trace>{}</trace>", event("a"))).replace('<', "<x:").replace("<x:/", "</x:");
    assert_eq!(words("", prefixed.replace("<x:log", r#"<x:log xmlns:x="urn:any""#)), "[['a']]");
}

#[test]
fn flags_name_the_attributes_of_events() {
    assert_eq!(words("--sort-by time:timestamp", RICH), "[['call Smith & Co','a < b!'],[],[]]");
    assert_eq!(
        words("--column lifecycle:transition --group case:concept:name", RICH),
        "[['start','Complete'],[],[]]"
    );
    assert_eq!(words("--where lifecycle:transition=start", RICH), "[['a < b!'],[],[]]");
    for flag in ["--column who", "--sort-by who", "--where who=x"] {
        let run = pipe(&format!("index {flag}"), RICH);
        run.fails_with("no event has the attribute \"who\"");
        assert!(run.err.contains("\"time:timestamp\"") && run.out.is_empty());
    }
    pipe("index --group who", RICH).fails_with("each trace is a word");
}

#[test]
fn the_declared_encoding_holds() {
    let text = |name: &str| {
        format!(
            "<?xml version='1.0' encoding='{name}'?>{}",
            log(&format!("<trace>{}</trace>", event("café")))
        )
    };
    let latin = |name| Vec::from_iter(text(name).chars().map(|c| c as u8));
    let utf16 = Vec::from_iter(text("UTF-16").encode_utf16().flat_map(u16::to_be_bytes));
    for bytes in [
        latin("ISO-8859-1"),
        utf16,
        text("utf-16").into(),
        format!("\u{feff}{}", text("latin1")).into(),
    ] {
        assert_eq!(words("", &bytes), "[['café']]");
        assert_eq!(words("", pipe("nearest -k 1 --output-format words", &bytes).out), "[['café']]");
    }
    pipe("index", latin("UTF-8")).fails_with("line 2: byte 0xE9 is not UTF-8");
    assert_eq!(words("--encoding latin1", latin("UTF-8")), "[['café']]");
    pipe("index", text("klingon")).fails_with("declares the encoding \"klingon\"");
}

#[test]
fn faults_name_their_line_and_cause() {
    let trace = |inside: &str| log(&format!("<trace>{inside}</trace>\n"));
    let laughs = String::from_iter(
        (1..12).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))),
    );
    let cases = [
        (trace(&event("a")).replace("</log>\n", ""), "line 3: the file is cut short"),
        ("<log>\n<trace><event><string key=\"conc".into(), "line 2: the file is cut short"),
        (trace("<event></trace>"), "line 2: this is not well-formed XML"),
        (trace(&event("a & b")), "line 2: "),
        (log("<list><event/></list>"), "line 2: <event> is out of place"),
        (trace("").repeat(2), "line 4: <log> follows the end of the log"),
        (trace(&"<list key='a'>".repeat(2000)), "nested 1000 deep at most"),
        (
            format!("<!DOCTYPE log [<!ENTITY e0 'ha'>{laughs}]>{}", trace(&event("&e11;"))),
            "65536 bytes at most",
        ),
        (format!("<!DOCTYPE log [<!ENTITY e '&e;'>]>{}", trace(&event("&e;"))), "line 2: "),
        ("<?xml version='1.0'?><WorkflowLog/>".into(), "no XES log"),
    ];
    cases.iter().for_each(|(input, message)| pipe("index", input).fails_with(message));
    pipe("index --format xes", "<html/>").fails_with("the root is <html>");
}

#[test]
fn an_external_entity_is_never_read() {
    for inside in [event("&e;"), "&e;".into()] {
        let text = format!(
            "<!DOCTYPE log [<!ENTITY e SYSTEM 'other'>]>{}",
            log(&format!("<trace>{inside}</trace>"))
        );
        let run = Folder::with(&[("in.xes", text.as_bytes()), ("other", b"private")])
            .run("absent in.xes");
        run.fails_with("&e;");
        assert!(!run.out.contains("private"));
    }
}

#[test]
fn an_unedited_log_is_written_back_as_it_was() {
    let orders = include_str!("../../../examples/orders.xes");
    assert_eq!(pipe("nearest -k 0 --at-least --output-format words", orders).out, orders);
}

#[test]
fn an_edited_log_reads_back() {
    let folder = Folder::with(&[("in.xes", RICH.as_bytes()), ("letters", b"a < b!\n\"&\t\"\n")]);
    for flags in ["", "--where lifecycle:transition=start", "--sort-by time:timestamp"] {
        let flags = format!("{flags} --alphabet-file letters");
        for (goal, index) in [("-k 1 --ops substitute", " 1"), ("-k 2", " 2")] {
            let run = folder.run(&format!("nearest in.xes {goal} {flags} -o out.xes.gz"));
            if flags.contains("sort") && goal == "-k 2" {
                run.fails_with("has no time to sort by");
            } else if !run.err.contains("is not written") {
                let rows = folder.run(&format!("index out.xes.gz {flags}")).rows();
                assert!(
                    rows[0].starts_with("7 ") && rows.iter().all(|row| row.ends_with(index)),
                    "{rows:?}"
                );
            }
        }
    }
    folder.run("nearest in.xes -k 2 --at-least --alphabet-file letters -o out.xes");
    assert!(
        folder
            .text("out.xes")
            .contains(r#"value="start"/><string key="who" value="nobody"/></event>"#)
    );
}
