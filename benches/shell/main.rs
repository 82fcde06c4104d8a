//! The shell's own costs: starting, reading, printing and stopping. Fails if one passes its limit.

mod stopping;
mod text;

use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

const LAC: &str = env!("CARGO_BIN_EXE_lac");

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// Counts the figures that pass their limits.
#[derive(Default)]
struct Report {
    misses: usize,
}

impl Report {
    fn judge(&mut self, measured: f64, limit: f64) -> String {
        self.misses += usize::from(measured > limit);
        format!("{measured:.1}{}", if measured > limit { " MISSED" } else { "" })
    }
}

fn starting(report: &mut Report) -> Outcome<()> {
    let mut times = Vec::new();
    for _ in 0..101 {
        let start = Instant::now();
        let status = Command::new(LAC).args(["-e", "x + 1"]).stdout(Stdio::null()).status()?;
        times.push(start.elapsed().as_secs_f64() * 1e3);
        status.success().then_some(()).ok_or("lac failed")?;
    }
    times.sort_by(f64::total_cmp);
    println!("\n`lac -e 'x + 1'`, best of 101: {} ms", report.judge(times[0], 10.0));
    Ok(())
}

fn main() -> Outcome<ExitCode> {
    type Part = fn(&mut Report) -> Outcome<()>;
    let parts: [(&str, Part); 3] =
        [("start", starting), ("text", text::growth), ("stop", stopping::latency)];
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let mut report = Report::default();
    for (name, part) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            part(&mut report)?;
        }
    }
    Ok(if report.misses == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
