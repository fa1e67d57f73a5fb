//! What this process has used so far. Only Linux tells; elsewhere each figure is not a number.

/// User and system time on all cores.
pub(super) fn cpu_seconds() -> f64 {
    // The 14th and 15th fields, in hundredths of a second.
    let stat = std::fs::read_to_string("/proc/self/stat").unwrap_or_default();
    let ticks = |field: usize| stat.split(' ').nth(field).and_then(|ticks| ticks.parse().ok()).unwrap_or(f64::NAN);
    (ticks(13) + ticks(14)) / 100.0
}

pub(super) fn peak_megabytes() -> f64 {
    megabytes("VmHWM:")
}

pub(super) fn resident_megabytes() -> f64 {
    megabytes("VmRSS:")
}

fn megabytes(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status.lines().find_map(|line| line.strip_prefix(field)?.split_whitespace().next()?.parse().ok());
    kilobytes.unwrap_or(f64::NAN) * 1024e-6
}
