//! The default limit on memory.

use std::fs;
use std::path::{Path, PathBuf};
use sysinfo::System;

/// Half of the machine or of the control group, since a growing table briefly needs twice its
/// room; less on a machine that is already busy.
pub fn default_limit() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory();
    let membership = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let groups = limit_files(&membership).filter_map(|file| fs::read_to_string(file).ok()?.trim().parse::<u64>().ok());
    let halves = groups.chain([system.total_memory()]).map(|bytes| bytes / 2);
    halves.chain([system.available_memory() / 4 * 3]).filter(|&bytes| bytes > 0).min()
}

/// The files that may limit a process with this `/proc/self/cgroup`: its groups' and their ancestors'.
fn limit_files(membership: &str) -> impl Iterator<Item = PathBuf> {
    let groups = membership.lines().filter_map(|line| match line.split_once(':')?.1.split_once(":/")? {
        ("", group) => Some(("/sys/fs/cgroup", group, "memory.max")),
        ("memory", group) => Some(("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes")),
        _ => None,
    });
    groups.flat_map(|(mount, group, file)| {
        Path::new(group).ancestors().map(move |group| Path::new(mount).join(group).join(file))
    })
}

/// The most that this process has held, where the system tells.
pub fn peak() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB"))?;
    kibibytes.parse::<u64>().ok().map(|kibibytes| kibibytes << 10)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_versions_of_control_groups_are_followed_to_their_roots() {
        let expected = [
            "/sys/fs/cgroup/memory/job/memory.limit_in_bytes",
            "/sys/fs/cgroup/memory/memory.limit_in_bytes",
            "/sys/fs/cgroup/a/b/memory.max",
            "/sys/fs/cgroup/a/memory.max",
            "/sys/fs/cgroup/memory.max",
        ];
        assert_eq!(limit_files("5:cpu:/x\n4:memory:/job\n0::/a/b\n").collect::<Vec<_>>(), expected.map(PathBuf::from));
    }
}
