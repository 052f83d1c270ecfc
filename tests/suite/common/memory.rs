//! The peak memory of a test that has a process to itself.

/// The most memory that the process has held, in bytes.
pub fn peak() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    1024 * kilobytes.trim().trim_end_matches(" kB").parse::<usize>().unwrap()
}
