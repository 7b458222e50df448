//! However a text is cut, and on however many threads, it gives the same words, notes and first error.

use std::io::Cursor;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use kuniv_io::{Listener, Need, Notes, Options, Reader, Source, write};

#[derive(Clone, Default)]
struct Heard(Arc<Mutex<Vec<String>>>);

impl Listener for Heard {
    fn note(&self, note: &str) {
        self.0.lock().unwrap().push(note.into());
    }

    fn bytes_read(&self, _: usize) -> std::io::Result<()> {
        Ok(())
    }
}

#[derive(Debug, Default, PartialEq)]
struct Outcome {
    words: Vec<String>,
    written: String,
    notes: Vec<String>,
    error: Option<String>,
}

fn read(bytes: &[u8], options: &Options, need: Need) -> Outcome {
    let (heard, mut outcome, mut written) = (Heard::default(), Outcome::default(), Vec::new());
    let reader = Reader::new(options.clone(), Notes::new(heard.clone(), false)).unwrap();
    let (source, mut ending) =
        (Source::from_stream("in".into(), Cursor::new(bytes.to_vec())), None);
    let read = reader.records(&[source], need).try_for_each(|record| {
        let record = record?;
        let letters = Vec::from_iter(record.tokens().map(|token| token.text));
        outcome.words.push(format!("{} {letters:?}", record.place()));
        if need == Need::Original {
            if ending.replace(write::Ending::new(&record)).is_none() {
                write::start(&mut written, &record, options, None)?;
            }
            write::word(&mut written, &record, record.tokens())?;
        }
        anyhow::Ok(())
    });
    outcome.error = read.err().map(|error| format!("{error:#}"));
    written.extend(ending.iter().flat_map(|ending| ending.bytes()));
    outcome.written = String::from_utf8(written).unwrap();
    // A note on a piece may come before the words of that piece, and so before their error.
    if outcome.error.is_none() {
        outcome.notes = heard.0.lock().unwrap().clone();
        outcome.notes.sort();
    }
    outcome
}

/// Tries texts that `make` gives, a third of them damaged, under each set of flags.
fn check(flag_sets: &[&str], make: impl Fn(&mut Rng) -> String) {
    let (mut rng, mut words, mut errors) = (Rng::with_seed(22), 0, 0);
    for round in 0..150 {
        let mut bytes = make(&mut rng).into_bytes();
        let at = rng.usize(..bytes.len());
        match rng.usize(..9) {
            0 => bytes.truncate(at),
            1 => bytes[at] = *rng.choice(b"\"<>{}[],&\n\xff@+").unwrap(),
            2 => _ = bytes.remove(at),
            _ => {}
        }
        let mut options = options(flag_sets[round % flag_sets.len()]);
        let need = if rng.bool() { Need::Original } else { Need::Letters };
        let whole = read(&bytes, &options, need);
        for (size, threads) in [(1, 1), (rng.usize(2..20), 3), (rng.usize(20..400), 2)] {
            (options.piece_size, options.threads) = (Some(size), threads);
            let text = String::from_utf8_lossy(&bytes);
            assert_eq!(read(&bytes, &options, need), whole, "pieces of {size} of\n{text}");
        }
        words += whole.words.len();
        errors += usize::from(whole.error.is_some());
    }
    assert!(words > 200 && (10..100).contains(&errors), "{words} words and {errors} errors");
}

fn options(flags: &str) -> Options {
    let mut options = Options::default();
    for flag in flags.split_whitespace() {
        let (name, value) = flag.split_once('=').unwrap_or((flag, ""));
        match name {
            "column" => options.column.push(value.into()),
            "group" => options.group.push(value.into()),
            "sort" => options.sort_by.push(value.into()),
            "where" => options.conditions.push((value.into(), "complete".into())),
            "split" => options.split = Some(value.into()),
            _ => options.wide = true,
        }
    }
    options
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn some(rng: &mut Rng, most: usize, make: impl Fn(&mut Rng) -> String) -> Vec<String> {
    (0..rng.usize(1..=most)).map(|_| make(rng)).collect()
}

fn time(rng: &mut Rng) -> String {
    match rng.usize(..100) {
        0 => "2024-01-01T10:00:00Z".into(),
        1 => "13/01/2024".into(),
        2 => "01/13/2024".into(),
        3 => "01/02/2024".into(),
        4 | 5 => String::new(),
        _ => format!("2024-01-0{} 10:00:00", rng.u8(1..9)),
    }
}

const TABLE_FLAGS: [&str; 5] = [
    "column=act group=case",
    "column=act group=case sort=time",
    "column=act column=lifecycle where=lifecycle",
    "column=act split=; group=case",
    "column=act group=case sort=time sort=case",
];

#[test]
fn csv() {
    let letters = ["a", "b;a", "ü😀", "\"x,\ny\"", "\"q\"\"\r\n\"\"\"", "", "'=1+1", " \"s\""];
    check(&[&TABLE_FLAGS[..], &["wide"]].concat(), |rng| {
        let header = "case,act,lifecycle,time";
        let rows = some(rng, 30, |rng| match rng.usize(..20) {
            0 => format!("\u{feff}{header}"),
            1 => String::new(),
            _ => {
                let [letter, step] = [&letters[..], &["start", "complete"]].map(|it| pick(rng, it));
                format!("{},{letter},{step},{}", rng.u8(..5), time(rng))
            }
        });
        [header.into()]
            .into_iter()
            .chain(rows)
            .collect::<Vec<_>>()
            .join(pick(rng, &["\n", "\r\n", "\r"]))
    });
}

#[test]
fn json() {
    let letters = [r#""a""#, r#""ü😀""#, r#""},\n{\"\\""#, "null", "7", "NaN"];
    check(&TABLE_FLAGS, |rng| {
        let rows = some(rng, 20, |rng| {
            let [letter, gap] = [&letters[..], &["", " ", "\r\n"]].map(|it| pick(rng, it));
            let (case, time) = (rng.u8(..5), time(rng));
            format!(
                r#"{{{gap}"x":[{{}},{gap}{{}}],"case":{case},"act":{letter},"lifecycle":"complete","time":"{time}"}}"#
            )
        });
        if rng.bool() {
            rows.join("\n")
        } else {
            format!("[{}]", rows.join(pick(rng, &[",", ",\n "])))
        }
    });
    check(&["wide"], |rng| {
        let rows = some(rng, 20, |rng| format!("[\"a\",{}]", pick(rng, &letters)));
        if rng.bool() { rows.join("\n") } else { format!("[{}]", rows.join(",")) }
    });
}

#[test]
fn xes() {
    let between = [
        "",
        "\n",
        "\n\t",
        "<!-- </trace><trace> ü -->",
        "<![CDATA[</trace><event/>]]>",
        "<?a </trace>?>",
        "text &amp; 😀",
        "<string key='x' value='</trace>'><int key='concept:name' value='1'/></string>",
        "<f:event xmlns:f='urn:other'/>",
    ];
    check(&["", "sort=time:timestamp", "where=lifecycle:transition", "where=case:state"], |rng| {
        let traces = some(rng, 8, |rng| {
            let events = some(rng, 4, |rng| {
                let [letter, step, gap] =
                    [&["a", "ü😀", "&co;", "x &lt; y"][..], &["start", "complete"], &between]
                        .map(|it| pick(rng, it));
                format!(
                    r#"<event><string key="concept:name" value="{letter}"/>{gap}<string key="lifecycle:transition" value="{step}"/><date key="time:timestamp" value="{}"/></event>"#,
                    time(rng)
                )
            });
            let state = pick(rng, &["", r#"<string key="state" value="complete"/>"#]);
            let [inner, outer] = [(); 2].map(|()| pick(rng, &between));
            format!("<trace>{state}{}</trace>{outer}", events.join(inner))
        });
        let start = "<?xml version=\"1.0\"?>\n<!DOCTYPE log [<!ENTITY co \"a > b\">]>\n<log>";
        format!("{start}{}<trace/></log>\n<!-- </trace> -->", traces.concat())
    });
}
