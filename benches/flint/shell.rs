//! The shell as a process: how fast it starts, and how its reading grows.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use lacunary::Budget;

use crate::Outcome;
use crate::measure::{Measure, measure, status_bytes};
use crate::rows::Draw;

fn lac(script: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lac"));
    command.arg(script).stdout(Stdio::null());
    command
}

/// The cost of running `source`, from the start of the process to its end.
pub fn run(source: &str) -> Outcome<Measure> {
    let script = std::env::temp_dir().join(format!("lac-bench-{}.lac", std::process::id()));
    std::fs::write(&script, source)?;
    let cost = time_and_watch(&script);
    std::fs::remove_file(script)?;
    cost
}

fn time_and_watch(script: &Path) -> Outcome<Measure> {
    let (status, Measure { seconds, .. }) = measure(|| Ok(lac(script).status()?))?;
    if !status.success() {
        return Err("the script failed".into());
    }
    let (mut child, mut peak) = (lac(script).spawn()?, 0);
    while child.try_wait()?.is_none() {
        peak = peak.max(status_bytes(&child.id().to_string(), "VmHWM"));
        std::thread::sleep(Duration::from_micros(200));
    }
    Ok(Measure { seconds, peak })
}

/// The cost of a script that types out a sum of this many terms and prints it.
pub fn reading(terms: usize, seed: u64) -> Outcome<Measure> {
    let sum = Draw::new(seed).sparse(terms, 1, 60)?.to_text(&Budget::default())?;
    run(&format!("f = {sum};\nassert(sparsity(f) == {terms})\nprint(f)\n"))
}
