//! Time and memory of one call.

use std::time::Instant;

use crate::Outcome;

/// Each call is repeated for about this long: five times at least, or twice if it is slow.
pub const SECONDS: f64 = 0.4;

#[derive(Clone, Copy, Default)]
pub struct Measure {
    /// The best time.
    pub seconds: f64,
    /// The bytes by which the first call raised the resident memory; 0 where Linux does not tell.
    pub peak: u64,
}

/// The first result of `call`, with its cost. Freeing a result is not timed.
pub fn measure<T>(mut call: impl FnMut() -> Outcome<T>) -> Outcome<(T, Measure)> {
    let mut timed = || -> Outcome<_> {
        let start = Instant::now();
        let value = call()?;
        Ok((value, start.elapsed().as_secs_f64()))
    };
    let before = resident();
    let _ = std::fs::write("/proc/self/clear_refs", "5");
    let (result, first) = timed()?;
    let peak = status_bytes("VmHWM").saturating_sub(before);
    let (mut best, mut total, mut runs) = (first, first, 1);
    while runs < 2 || total < SECONDS * if runs < 5 { 4.0 } else { 1.0 } {
        let seconds = timed()?.1;
        (best, total, runs) = (best.min(seconds), total + seconds, runs + 1);
    }
    Ok((result, Measure { seconds: best, peak }))
}

/// The resident memory, once the allocator has given back its free pages.
pub fn resident() -> u64 {
    // SAFETY: `malloc_trim` takes no pointer and touches only free memory.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
    status_bytes("VmRSS")
}

fn status_bytes(field: &str) -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find(|line| line.starts_with(field));
    1024 * line.and_then(|line| line.split_whitespace().nth(1)?.parse().ok()).unwrap_or(0)
}

pub fn time_text(seconds: f64) -> String {
    let (value, unit) = match seconds {
        ..1e-3 => (seconds * 1e6, "us"),
        ..1.0 => (seconds * 1e3, "ms"),
        _ => (seconds, "s"),
    };
    format!("{} {unit}", figure(value))
}

/// Three significant digits, or all of an integer part that has more.
pub fn figure(value: f64) -> String {
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$}")
}
