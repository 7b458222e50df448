//! Files as people have them.

mod common;

use std::io::{Read, Write};

use common::*;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn fasta_reads_the_same_however_it_was_saved() {
    let clean = ">a\nACGT\ntgca\n";
    let texts = [
        clean.into(),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        format!("\u{feff}{clean}"),
        format!("\n{clean}"),
        format!("; note\n{}", clean.replace("GT\n", " GT \n\n# note\n")),
        clean.trim_end().into(),
    ];
    for text in texts {
        for bytes in
            [text.clone().into(), utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]
        {
            assert_eq!(pipe("index", bytes).rows(), ["a 8 4 2"], "{text:?}");
        }
    }
    assert_eq!(pipe("index", ">a\u{a0}note\nAC\n").rows(), ["a 2 2 1"]);
    assert_eq!(pipe("index --keep-case", clean).rows(), ["a 8 8 1"]);
    assert_eq!(pipe("index", ">a\nAC\n>\n\n>b\nGT").rows(), ["a 2 2 1", " 0 0 0", "b 2 2 1"]);
    assert_eq!(pipe("index", "\u{feff}>a\nAC\n\u{feff}>b\n").rows(), ["a 2 2 1", "b 0 0 0"]);
}

#[test]
fn faults_in_sequence_files_name_their_line_and_cause() {
    let cases = [
        (">a\nAC\nAC\nAC\nA1\n", "line 5: \"1\" cannot be in a sequence"),
        (">a\nAC>b\nGT\n", "line 2: \">\" must start its line"),
        (">a\nAC\0GT\n", "line 2: byte 0x00"),
        ("@a\nAC\n+\nII\n@b\nAC\n+\nI\n", "line 8: the file is cut short"),
        ("@a\nAC\n+\nIII\n", "line 4: the record has 3 qualities for 2 letters"),
        ("@a\nAC\n+b\nII\n", "line 3: the \"+\" line does not repeat"),
        ("@a\nAC\n+\nII\nII\n", "line 5: expected a FASTQ header"),
        ("@a\nACG\n+\nI I\n", "line 4: a quality is outside"),
        ("@home is where\nthe heart is\n", "use --format text"),
        ("LOCUS       X 5 bp\n", "GenBank"),
        ("id\tlength\talphabet_size\tindex\n", "--output-format words"),
        ("PK\x03\x04", "ZIP"),
    ];
    cases.iter().for_each(|(input, message)| pipe("index", input).fails_with(message));
    Folder::with(&[("a.fa", b"ACGT\n")])
        .run("index a.fa")
        .fails_with("a.fa, line 1: expected a FASTA header");
    Folder::with(&[]).run("index gone.fa").fails_with("gone.fa: ");
    pipe("index --letters words", ">a b\n").fails_with("--format text");
}

#[test]
fn fastq_may_wrap_and_be_empty() {
    assert_eq!(words("", "@a\nAC\nGT\n+a\n@+\n+@\n\n@b\n\n+\n\n@c\nT\n+\nI"), "['ACGT','','T']");
}

#[test]
fn odd_letters_get_one_note() {
    let run = pipe("index", ">a\nACGT\n>b\nACGTN\n>c\nACGT-\n");
    assert_eq!(run.err.lines().count(), 1);
    assert!(run.err.contains("line 3 (b)") && run.err.contains("--alphabet dna"), "{run:?}");
    assert!(pipe("index", ">p\nMELIX*\n").err.contains("--alphabet protein"));
    assert!(pipe("index", "ab \n").err.contains("--letters words"));
    assert!(pipe("index", "a,b\n1,2\n3,4\n").err.contains("--column"));
    assert!(
        pipe("index --alphabet dna", ">a\nACGU\n")
            .err
            .contains("blanks, which complete no arch (\"U\")")
    );
    assert!(pipe("index --alphabet a,b", "ab\n").err.contains("each character of the declared"));
    assert!(pipe("index --alphabet proteins", ">p\nMK\n").err.contains("the named ones"));
    assert!(pipe("index", "ACGT\n>a\nACGT\n").err.contains("looks like FASTA"));
    for pair in ["Pay\npay", "pay\npay.", "ｐａｙ\npay", "log in\nlog\u{a0}in"] {
        assert!(pipe("index --column e", format!("e\n{pair}\n")).err.contains("look alike"));
    }
    assert!(pipe("index --column e", "e\npay\0\n").err.contains("control character"));
    assert_eq!(pipe("index --column e --fold-case", "e\nPay\npay\n-1\n1\n").err, "");
    assert_eq!(pipe("index -q", ">b\nACGTN\n").err, "");
    assert_eq!(pipe("index", ">p\nMELIK\n>r\nACGU\n").err, "");
}

#[test]
fn compression_is_told_by_content_and_must_be_whole() {
    fn read(mut encoder: impl Read) -> Vec<u8> {
        let mut bytes = Vec::new();
        encoder.read_to_end(&mut bytes).unwrap();
        bytes
    }
    type Packer = fn(&[u8]) -> Vec<u8>;
    let packers: [(&str, Packer); 4] = [
        ("gzip", gzip),
        ("zstd", |bytes| zstd::encode_all(bytes, 0).unwrap()),
        ("bzip2", |bytes| read(bzip2::read::BzEncoder::new(bytes, Default::default()))),
        ("xz", |bytes| read(liblzma::read::XzEncoder::new(bytes, 1))),
    ];
    for (name, pack) in packers {
        let joined = [pack(b">a\nAC\n"), pack(b">b\nGT\n")].concat();
        assert_eq!(words("", &joined), "['AC','GT']");
        assert_eq!(words("", gzip(&joined)), "['AC','GT']");
        let first = pack(b">a\nAC\n").len();
        for len in [8, first - 1, first + 1, first + 8, joined.len() - 1] {
            pipe("index", &joined[..len]).fails_with(&format!("the {name} data is cut short"));
        }
    }
    assert_eq!(words("", "BZh9 is text"), "['BZh9 is text']");
}

#[test]
fn bgzf_must_end_with_its_empty_block() {
    let block = |bytes: &[u8], size: u8| {
        let mut encoder = flate2::GzBuilder::new()
            .extra([b'B', b'C', 2, 0, size, 0])
            .write(Vec::new(), Default::default());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let blocks = [block(b">a\nAC", 32), block(b"GT\n", 30), block(b"", 27)];
    assert_eq!(words("", blocks.concat()), "['ACGT']");
    pipe("index", blocks[..2].concat()).fails_with("cut short");
}

#[test]
fn a_character_is_what_a_reader_sees() {
    assert_eq!(pipe("index", "áé\náa\u{301}\n🇫🇷🇩🇪👩‍👩‍👧\n").rows(), ["1 2 2 1", "2 2 1 2", "3 3 3 1"]);
    assert_eq!(pipe("index --fold-case", "ΣςσÉéẞß\n").rows(), ["1 7 3 1"]);
    assert_eq!(pipe("index --fold-case --letters words", "Straße STRASSE\n").rows(), ["1 2 1 2"]);
    assert_eq!(pipe("index --letters bytes", "áé\r\n").rows(), ["1 4 3 1"]);
}

#[test]
fn text_splits_into_letters_and_words() {
    assert_eq!(words("", "ab\n\ncd\u{2028}e\r\n\n \n"), "['ab','','cd','e']");
    for end in ["\u{85}", "\u{2028}", "\u{2029}"] {
        assert_eq!(words("", "a\n\nb\nc\n\n".replace('\n', end)), "['a','','b','c']");
    }
    assert_eq!(words("--per file", "ab\ncd\n"), "['abcd']");
    assert_eq!(words("--letters words", "to  be\tor\nnot\n"), "[['to','be','or'],['not']]");
    assert_eq!(words("--letters lines", "log in \n\nlog out"), "[['log in','log out']]");
    assert_eq!(
        pipe("index --letters bytes --per file", b"\xef\xbb\xbf\r\n\0").rows(),
        ["stdin 6 6 1"]
    );
    let tokens: String = (0..300).map(|n| format!("t{n} ")).collect();
    assert_eq!(pipe("index --letters words", tokens).rows(), ["1 300 300 1"]);
    assert_eq!(
        Folder::with(&[("a", b"x\n"), ("b", b"y\n")]).run("index a b").rows(),
        ["a:1 1 1 1", "b:1 1 1 1"]
    );
}

#[test]
fn encodings_are_never_guessed() {
    pipe("index", b"ok\ncaf\xe9\n").fails_with("line 2: byte 0xE9 is not UTF-8; name the encoding");
    pipe("index --per file", "ok\nstray\x1a").fails_with("line 2: control character U+001A");
    pipe("index", "abc\0defgh\n").fails_with("control character U+0000");
    pipe("index", b"\xff\xfea\0\n\0\0\xd8b\0").fails_with("line 2: not valid UTF-16LE");
    assert_eq!(words("--encoding latin-1", b"caf\xe9\n"), "['café']");
    assert_eq!(
        words("", utf16("один два три\nчетыре\n", u16::to_le_bytes)),
        "['один два три','четыре']"
    );
}

#[test]
fn tables_read_the_same_however_they_were_saved() {
    let clean = "case,act\n1,NA\nNA,x\n1,y\n";
    let texts = [
        clean.into(),
        clean.replace(',', ";"),
        clean.replace(',', "\t"),
        clean.replace(',', " , ").replace('\n', "\r\n"),
        clean.replace("case,act", "\"Case\",\"ACT\"").replace(",y", ",\"y\""),
        clean.replace('\n', ",\n,,\n\n"),
        format!("Export of May, first half\n\n{clean}"),
        format!("\u{feff}sep=,\nact,\n{clean}Case,ACT\n"),
    ];
    for text in texts {
        assert_eq!(words("--column act --group case", &text), "[['NA','y'],['x']]", "{text:?}");
    }
    assert_eq!(words("--column a", "a,b\n\"x,\"\"\ny\",1\n"), r"[['x,\'\ny']]");
    assert_eq!(words("--column act", "act\nx y\n"), "[['x y']]");
    assert_eq!(words("--column a", "a\na\nb\n"), "[['a','b']]");
    assert!(
        pipe("index --column a", "Title\na\nb\n")
            .err
            .contains("line 2: this is taken as the header")
    );
    let run = pipe("index --column b", "a,b\n1,x\n2,\n");
    assert!(run.rows() == ["stdin 1 1 1"] && run.err.contains("line 3: rows with an empty"));
}

#[test]
fn faults_in_tables_name_their_line_and_cause() {
    let cases = [
        ("Title\nx;y\n1;2\n", "line 2: no column is named \"b\"; the columns are \"x\", \"y\""),
        (",x,y\n0,1,a\n1,2,b\n2,3,c\n", "line 1: no column is named \"b\""),
        ("a,b\n1,x\nb,a\nx,1\n", "line 3: the header comes again"),
        ("a,b,b\n1,2,3\n", "several columns"),
        ("a,b\n1,x\n2\n", "line 3: this row has 1 of the header's 2 cells"),
        ("a,b,c\n1,open,3\n2,op", "line 3: this row has 2 of the header's 3 cells"),
        ("a,b\n1,x\n1,x\n2,y,z\n", "line 4: this row has 3 cells"),
        ("a,b\n1,\"x\n2,y\n", "line 2: a quotation mark opens"),
        ("a,b\n1,\"x\n2,\"y\n", "line 2: a quotation mark opens"),
        ("a,b\n1,\"x", "line 2: a quotation mark opens"),
    ];
    cases.iter().for_each(|(input, message)| pipe("index --column b", input).fails_with(message));
    Folder::with(&[("a.csv", b"x,y\n1,2\n")]).run("index a.csv").fails_with("--column");
}

#[test]
fn sorting_is_stable_and_exact() {
    let table = |keys: &[&str]| {
        String::from_iter(
            ["e,t\n".into()]
                .into_iter()
                .chain(keys.iter().zip('a'..).map(|(key, e)| format!("{e},{key}\n"))),
        )
    };
    let order = |keys: &[&str]| {
        words("--column e --sort-by t", table(keys)).replace(|c: char| !c.is_alphabetic(), "")
    };
    assert_eq!(order(&["10", "9", "9.0", "-0.5", "-1.5", "1e0", "9"]), "edfbcga");
    assert_eq!(
        order(&[
            "1700000000000000002",
            "1700000000000000001",
            "1700000000.000000002",
            "1700000000.000000001"
        ]),
        "dcba"
    );
    assert_eq!(
        order(&["2024-01-01T10:00:00Z", "2024-01-01 11:30:00+02:00", "2024-01-01 09:30:00 UTC"]),
        "bca"
    );
    assert_eq!(order(&["2024-01-02", "2024-01-01 23:59"]), "ba");
    let fails = |keys: &[&str], message| {
        pipe("index --column e --sort-by t", table(keys)).fails_with(message)
    };
    fails(&["01/02/2024", "02/01/2024"], "line 2: cannot sort by \"01/02/2024\"");
    fails(&["2024-01-01T10:00Z", "2024-01-01T10:00"], "line 3: cannot sort");
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn alphabets_are_declared_read_or_shared() {
    let folder = Folder::with(&[
        ("log", b"c,e\n1,log in\n2,pay\n2,log in\n"),
        ("all", b"pay\r\nlog in\r\nquit\r\n"),
    ]);
    let index = |flags: &str| {
        folder.shell(&format!("cat log | \"$0\" index --column e --group c {flags}")).rows()
    };
    assert_eq!(folder.run("index log log --column e --group c").rows()[2], "log:1 1 1 1");
    assert_eq!(index(""), ["1 1 1 1", "2 2 2 1"]);
    assert_eq!(index("--shared-alphabet"), ["1 1 2 0", "2 2 2 1"]);
    assert_eq!(index("--alphabet 'log in, pay'"), ["1 1 2 0", "2 2 2 1"]);
    assert_eq!(index("--alphabet-file all"), ["1 1 3 0", "2 2 3 0"]);
    assert_eq!(pipe("index --alphabet acgt", ">a\nACGTNacgt\n").rows(), ["a 9 4 2"]);
    assert_eq!(pipe("index --alphabet rna", "ACGUacgu\n").rows(), ["1 8 4 2"]);
    assert_eq!(pipe("index --alphabet protein", ">p\nMK\n").rows(), ["p 2 20 0"]);
    pipe("index --alphabet A,C", ">a\nAC\n").fails_with("in the declared alphabet");
}
