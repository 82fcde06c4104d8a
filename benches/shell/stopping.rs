//! How soon the REPL answers again after Ctrl-C, in each kind of long work.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::{LAC, Outcome, Report};

const SLOW: &str = include_str!("../../tests/shell/fixtures/slow.lac");
/// How long the work runs before it is stopped.
const RUNNING: Duration = Duration::from_millis(300);

pub fn latency(report: &mut Report) -> Outcome<()> {
    let folder = tempfile::tempdir()?;
    let errors = folder.path().join("errors");
    let mut command = Command::new(LAC);
    command
        .args(["-i", "--no-init", "--seed", "1"])
        .current_dir(&folder)
        .stderr(File::create(&errors)?);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).ok_or("no pipes")?;
    let mut lines = BufReader::new(output).lines().map_while(Result::ok);
    let mut wait_for = |word: &str| lines.find(|line| line.ends_with(word)).ok_or("lac ended");
    let threads =
        || std::fs::read_dir(format!("/proc/{}/task", child.id())).map_or(0, Iterator::count);

    let (setup, calls) = SLOW.split_once("\n\n").ok_or("no calls")?;
    writeln!(input, "{setup}\nprint('ready')")?;
    wait_for("ready")?;
    std::thread::sleep(RUNNING);
    let idle = threads();
    println!("\n| Ctrl-C in | ms to the next answer | ms until the work has ended |");
    println!("| --- | --- | --- |");
    for (earlier, call) in calls.lines().enumerate() {
        writeln!(input, "print('started'); while true {{ {call}; }}\nprint('back')")?;
        wait_for("started")?;
        std::thread::sleep(RUNNING);
        let start = Instant::now();
        // SAFETY: `kill` takes no pointer, and the process is our own child.
        unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) };
        wait_for("back")?;
        let answered = report.judge(start.elapsed().as_secs_f64() * 1e3, 100.0);
        if std::fs::read_to_string(&errors)?.matches("error: interrupted").count() != earlier + 1 {
            return Err(format!("{call} ended in another way").into());
        }
        while threads() > idle {
            std::thread::sleep(Duration::from_millis(1));
        }
        println!("| `{call}` | {answered} | {} |", start.elapsed().as_millis());
    }
    drop(input);
    Ok(child.wait().map(drop)?)
}
