//! No input may cause a panic, and whatever `nearest` writes must read back as needing no edit.

#![no_main]

use std::ffi::OsString;
use std::fs;
use std::path::Path;

/// The first byte of a case picks its flags.
const FLAGS: &[&str] = &[
    "",
    "--format fasta",
    "--format fastq",
    "--format text --fold-case",
    "--format text --per file",
    "--format text --letters words --per file",
    "--format text --letters lines",
    "--format text --letters bytes --per file",
    "--format text --encoding shift_jis --shared-alphabet",
    "--format text --split ,",
    "--wide",
    "--column act",
    "--column act --split ,",
    "--column act --group case",
    "--column act --group case --sort-by time",
    "--column act --group case --sort-by time --time-format %d/%m/%Y",
    "--column act --group case --where case=A",
    "--column act --group case --sort-by time --sheet events",
    "--format xes",
    "--format xes --sort-by time",
    "--format xes --where lifecycle:transition=complete",
];

/// After those come the flags that take the case as their file.
const RULE_FLAGS: &[&str] = &["--model", "--fold-case --model", "--forbid-file"];

libfuzzer_sys::fuzz_target!(|case: &[u8]| {
    let Some((&choice, bytes)) = case.split_first() else { return };
    let folder = std::env::temp_dir().join(format!("kuniv-fuzz-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    let [input, once, twice] = ["input", "once", "twice"].map(|name| folder.join(name));
    fs::write(&input, bytes).unwrap();
    // An input without words leaves an older output alone.
    _ = [&once, &twice].map(fs::remove_file);

    let choice = usize::from(choice) % (FLAGS.len() + RULE_FLAGS.len());
    let Some(flags) = FLAGS.get(choice) else {
        return repair(RULE_FLAGS[choice - FLAGS.len()], &input, &once, &twice);
    };
    let nearest = |from: &Path, to: &Path| {
        let words =
            "kuniv nearest -k 2 --at-least -q -j 1".split(' ').chain(flags.split_whitespace());
        kuniv_cli::run(words.map(OsString::from).chain([from.into(), "-o".into(), to.into()]))
    };
    // Text that was edited may start like another format, or like a byte-order mark. Parquet and
    // xlsx come back as CSV, which has no sheets and no typed times.
    let reads_back = ["fasta", "xes", "--group"].iter().any(|flag| flags.contains(flag))
        && !["--sheet", "--time-format", "--where"].iter().any(|flag| flags.contains(flag));
    if nearest(&input, &once) == 0 && reads_back {
        assert_eq!(nearest(&once, &twice), 0);
        let lines =
            |path| Vec::from_iter(fs::read(path).unwrap().into_iter().filter(|&b| b != b'\n'));
        assert_eq!(lines(&once), lines(&twice));
    }
});

/// A word that is repaired under some rules must obey them.
fn repair(flags: &str, rules: &Path, repaired: &Path, verdicts: &Path) {
    let run = |command: &str, paths: &[&Path]| {
        let words = format!("kuniv {command} --split , -q -j 1 {flags}");
        let paths = paths.iter().map(|path| path.as_os_str().into());
        kuniv_cli::run(words.split(' ').map(OsString::from).chain(paths))
    };
    let output = Path::new("-o");
    if run("nearest --word open,read,a", &[rules, output, repaired]) == 0 {
        assert_ne!(run("check", &[rules, repaired, output, verdicts]), 1);
    }
}
