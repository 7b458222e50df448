//! The memory limit of a container, which Linux keeps in control groups.

use std::fs;
use std::path::Path;

/// The bytes that this process's container allows, less a share for page tables and the like.
pub(super) fn own_limit() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    limit(&groups, Path::new("/sys/fs/cgroup")).map(|limit| limit - limit / 32)
}

/// The tightest limit on the `groups` of a process, or on any group above them.
fn limit(groups: &str, root: &Path) -> Option<u64> {
    /// The first version of control groups writes "no limit" as a number near 2^63.
    const UNLIMITED: u64 = 1 << 60;
    let of_group = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (folder, file) = match controllers {
            "" => (root.into(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let read = |group: &Path| fs::read_to_string(folder.join(group).join(file)).ok();
        Path::new(group).ancestors().filter_map(|group| read(group)?.trim().parse().ok()).min()
    };
    groups.lines().filter_map(of_group).min().filter(|&limit| limit < UNLIMITED)
}

#[test]
fn the_tightest_limit_above_a_process_counts() {
    let root = tempfile::tempdir().unwrap();
    let files = [
        ("a/memory.max", "500\n"),
        ("a/b/memory.max", "max\n"),
        ("a/b/c/memory.max", "900\n"),
        ("memory/memory.limit_in_bytes", "9223372036854771712\n"),
        ("memory/job/memory.limit_in_bytes", "700\n"),
    ];
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    assert_eq!(limit("0::/a/b/c\n", root.path()), Some(500));
    assert_eq!(limit("5:cpu:/a\n4:memory:/job\n", root.path()), Some(700));
    assert_eq!(limit("4:memory:/\n0::/\n", root.path()), None);
}
