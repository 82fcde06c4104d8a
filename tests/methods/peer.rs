//! A short differential run against FLINT; `make differential` is the long one.

use std::process::Command;

#[test]
fn flint_agrees_over_every_field() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/differential.py");
    let mut command = Command::new("python3");
    let output = command
        .args([script, "--cases", "200", "--lac", env!("CARGO_BIN_EXE_lac")])
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && report.contains(" 0 disagreements"), "{report}");
}
