//! No output loses or garbles what a user has.

mod common;

use common::*;

#[test]
fn with_no_result_the_file_is_left_alone() {
    let folder = Folder::with(&[
        ("old", b"old"),
        ("empty", b""),
        ("log", b"e\na\nb\n"),
        ("two", b"ab\nabab\n"),
    ]);
    for input in ["--word ab", "log --column e", "empty"] {
        let run = folder.run(&format!("nearest {input} -k 5 --ops delete -q -o old"));
        assert!(run.err.contains("old is not written"), "{run:?}");
        assert_eq!(folder.text("old"), "old");
    }
    assert_eq!(folder.run("nearest --word ab -k 5 --ops delete -o new").status, 1);
    assert!(!folder.path("new").exists());
    assert_eq!(folder.run("nearest empty -k 5 -o new").status, 0);
    assert_eq!(folder.text("new"), "");
    assert_eq!(folder.run("nearest two -k 2 --ops delete -o old").status, 1);
    assert_eq!(folder.text("old"), "abab\n");
}

#[test]
fn listed_words_never_run_together() {
    let list =
        |flags: &str, input| pipe(&format!("absent --list 3 --output-format words {flags}"), input);
    for flags in [
        "--column e",
        "--column e --group c",
        "--letters lines",
        "--per file",
        "--letters bytes --per file",
    ] {
        list(flags, "c,e\n1,a\n1,b\n").fails_with("would merge");
    }
    assert_eq!(list("", "ab\n").out, "aa\nba\nbb\n");
    assert_eq!(list("--letters lines", "a\n").out, "a\na\n");
}

#[test]
fn tsv_has_no_quotation_mark_that_opens_a_cell() {
    let rows = pipe("index", ">\"a\nA\n>\"b\"\nA\n>5\"\nA\n>x\"y\"\nA\n").rows();
    let ids = Vec::from_iter(rows.iter().map(|row| row.trim_end_matches(" 1")));
    assert_eq!(ids, [r"\u{22}a", r"\u{22}b\u{22}", r"5\u{22}", r#"x"y""#]);
}

#[test]
fn zstd_has_a_checksum_and_bgz_is_bgzf() {
    let folder = Folder::with(&[("in", format!(">a\n{}\n", dna(200_000)).as_bytes())]);
    let written = |name: &str| {
        folder.run(&format!("nearest in -k 0 --at-least -o {name}"));
        assert_eq!(folder.run(&format!("index {name}")).rows(), folder.run("index in").rows());
        std::fs::read(folder.path(name)).unwrap()
    };
    assert_eq!(written("out.zst")[4] & 4, 4);
    let blocks = written("out.fa.bgz");
    assert_eq!(&blocks[12..14], b"BC");
    assert_eq!(&blocks[blocks.len() - 16..][..6], b"BC\x02\0\x1b\0");
}

#[test]
fn a_plot_and_a_report_never_share_a_file() {
    let folder = Folder::with(&[]);
    folder.run("profile --word ab --plot p.svg -o ./p.svg").fails_with("the same file");
    assert!(folder.names().is_empty());
}

/// These need `sh`, and Linux's `/proc`.
#[cfg(target_os = "linux")]
mod on_linux {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::{Command, Stdio};

    use super::*;

    const REPORT: &str = "id\tlength\talphabet_size\tindex\n1\t2\t2\t1\n";

    #[test]
    fn a_link_to_a_descriptor_is_written_through() {
        for number in [1, 2, 7] {
            let folder = Folder::with(&[("log", b"old\n")]);
            symlink(format!("/proc/self/fd/{number}"), folder.path("link")).unwrap();
            folder.shell(&format!(r#""$0" index --word ab -o link {number}>> log"#));
            assert_eq!(folder.text("log"), format!("old\n{REPORT}"));
            folder.shell(&format!(r#"(echo a >&{number}; "$0" index --word ab -o link; echo z >&{number}) {number}> log"#));
            assert_eq!(folder.text("log"), format!("a\n{REPORT}z\n"));
            assert!(folder.path("link").is_symlink());
        }
    }

    #[test]
    fn links_stay_links() {
        let folder = Folder::with(&[("first", b"old")]);
        symlink("made", folder.path("dangling")).unwrap();
        symlink("circle", folder.path("circle")).unwrap();
        fs::hard_link(folder.path("first"), folder.path("second")).unwrap();
        folder.run("index --word ab -o dangling");
        folder.run("index --word ab -o first");
        assert_eq!([folder.text("made"), folder.text("second")], [REPORT; 2]);
        folder.run("index --word ab -o circle").fails_with("cannot write circle");
        folder.run("index --word ab -o absent/").fails_with("cannot write absent/");
        assert!(folder.path("dangling").is_symlink() && folder.path("circle").is_symlink());
    }

    #[test]
    fn a_plot_is_compared_with_the_output_as_a_file() {
        let folder = Folder::with(&[]);
        symlink("p.svg", folder.path("link")).unwrap();
        for output in ["-o link", "> p.svg"] {
            folder
                .shell(&format!(r#""$0" profile --word ab --plot p.svg {output}"#))
                .fails_with("the same file");
        }
    }

    #[test]
    fn the_permissions_of_the_file_decide_and_not_those_of_its_folder() {
        let folder = Folder::with(&[("closed", b"old"), ("open", b"old")]);
        let allow = |name, mode| {
            fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap()
        };
        // The superuser may write anything, so the program then runs as nobody, from a copy.
        let is_superuser = fs::metadata(folder.path("open")).unwrap().uid() == 0;
        folder.shell(r#"cp "$0" kuniv"#);
        let write = |name| {
            let mut command = Command::new(folder.path("kuniv"));
            if is_superuser {
                command.uid(65534).gid(65534);
            }
            command
                .args(["index", "--word", "ab", "-o"])
                .arg(folder.path(name))
                .output()
                .unwrap()
                .status
                .code()
        };
        allow("closed", 0o444);
        allow("open", 0o666);
        allow("", 0o777);
        assert_eq!((write("closed"), folder.text("closed")), (Some(2), "old".into()));
        allow("", 0o555);
        assert_eq!((write("open"), folder.text("open")), (Some(0), REPORT.into()));
        allow("", 0o700);
    }

    #[test]
    fn every_fatal_signal_cleans_up_and_an_ignored_one_is_ignored() {
        for (setting, signal, ended_by) in [
            (":", "ABRT", Some(6)),
            (":", "XCPU", Some(24)),
            ("trap '' INT", "INT", None),
            ("trap '' TERM", "TERM", None),
        ] {
            let (folder, mut command) = (Folder::with(&[]), Command::new("sh"));
            command.args([
                "-c",
                &format!(r#"ulimit -c 0; {setting}; exec "$0" index -q -o out"#),
                KUNIV,
            ]);
            let mut child =
                command.current_dir(folder.path("")).stdin(Stdio::piped()).spawn().unwrap();
            let _open_pipe = ended_by.and_then(|_| child.stdin.take());
            while folder.names().is_empty() {
                assert!(child.try_wait().unwrap().is_none());
                std::thread::yield_now();
            }
            folder.shell(&format!("kill -{signal} {}", child.id()));
            assert_eq!(child.wait().unwrap().signal(), ended_by);
            assert_eq!(folder.names().len(), usize::from(ended_by.is_none()));
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_keeps_its_access_control_list() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    const ACL: &str = "system.posix_acl_access";
    // Version 2, then a tag, rights and an id for: the owner, user 7, the group, the mask, others.
    let entries: [[u16; 4]; 5] =
        [[1, 6, !0, !0], [2, 6, 7, 0], [4, 0, !0, !0], [16, 6, !0, !0], [32, 0, !0, !0]];
    let list = [2, 0].iter().chain(entries.as_flattened()).flat_map(|it| it.to_le_bytes());
    let (list, folder) = (Vec::from_iter(list), Folder::with(&[("out", b"old")]));
    if setxattr(folder.path("out"), ACL, &list, XattrFlags::empty()).is_err() {
        return eprintln!("skipped: this file system has no access control lists");
    }
    folder.run("nearest --word ab -k 1 -o out");
    let mut kept = vec![0; list.len()];
    getxattr(folder.path("out"), ACL, &mut kept[..]).unwrap();
    assert_eq!((folder.text("out"), kept), ("ab\n".into(), list));
}
