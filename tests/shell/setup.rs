//! `scripts/setup`, on a machine made of stand-ins.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{Home, Outcome, feed, in_project};

/// Runs `scripts/setup build` as the user `id`, where only `m4` is missing.
fn set_up(home: &Home, id: u32) -> Outcome {
    let (user, log) = (format!("echo {id}"), "echo \"$@\" >> \"$HOME/apt.log\"");
    let present = ["cargo", "cc", "make", "cmp"].map(|name| (name, ""));
    let acting = [("id", &*user), ("apt-get", log), ("rustc", "echo rustc 1.999.0")];
    for (name, body) in present.into_iter().chain(acting) {
        let name = format!("bin/{name}");
        home.write(&name, format!("#!/bin/sh\n{body}\n"));
        std::fs::set_permissions(home.path(&name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    for name in ["sh", "sed", "tr", "env", "dirname"] {
        let real = feed(home.command("sh").args(["-c", &format!("command -v {name}")]), b"");
        symlink(real.success(), home.path("bin").join(name)).unwrap();
    }
    let mut command = home.command("/bin/sh");
    feed(command.arg(in_project("scripts/setup")).arg("build").env("PATH", home.path("bin")), b"")
}

#[test]
fn a_missing_prerequisite_is_installed() {
    let home = Home::new();
    set_up(&home, 0).success();
    assert_eq!(home.read("apt.log"), "update -q\ninstall -qy --no-install-recommends m4\n");
}

#[test]
fn without_permission_the_command_is_named() {
    let home = Home::new();
    set_up(&home, 1000).failure(&["Run this", "sudo", "apt-get install", " m4"]);
    assert!(!home.path("apt.log").exists());
}
