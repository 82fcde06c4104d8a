//! The scripts that repeat the paper's experiments run to the end, and draw all their series.

use std::process::Command;

fn run(name: &str, last_degree: &str) {
    let folder = tempfile::tempdir().unwrap();
    let script = format!("{}/examples/{name}.lac", env!("CARGO_MANIFEST_DIR"));
    let mut command = Command::new(env!("CARGO_BIN_EXE_lac"));
    let output = command.args(["--seed", "1", &script]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(String::from_utf8(output.stdout).unwrap().contains(last_degree));
    let picture = std::fs::read_to_string(folder.path().join(format!("{name}.svg"))).unwrap();
    for series in ["newton_power", "newton_miss", "test_power", "test_miss"] {
        assert!(picture.contains(series), "{series}");
    }
}

#[test]
fn on_dense_inputs() {
    run("section4_dense", " 24000 ");
}

#[test]
fn on_five_hundred_terms() {
    run("section4_sparse", " 262144 ");
}
