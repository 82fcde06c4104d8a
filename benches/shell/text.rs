//! How the cost of reading and printing a sum grows with its terms.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::{LAC, Outcome, Report};

const TERMS: [u64; 2] = [100_000, 1_000_000];
const RUNS: usize = 3;

/// A term with its sign, from a small coefficient and an exponent of 60 bits.
type Spelling = fn(u64, u64) -> String;

const FORMS: [(&str, Spelling); 5] = [
    ("`- 7*x^9`", |c, e| format!(" - {c}*x^{e}")),
    ("`+ 7*x**9*y**2/3`", |c, e| format!(" + {c}*x**{}*y**{}/3", e >> 30, e % (1 << 30))),
    ("`+ \\frac{7}{2} x^{9}`, a line each", |c, e| format!("\n + \\frac{{{c}}}{{2}} x^{{{e}}}")),
    ("`+ x[1]^9*7`", |c, e| format!(" + x[1]^{e}*{c}")),
    ("`+ (7 x^9)/2`", |c, e| format!(" + ({c} x^{e})/2")),
];

/// Processor seconds and peak megabytes of the cheapest of several runs.
fn cost(arguments: &[&str], folder: &Path) -> Outcome<[f64; 2]> {
    let mut best = [f64::INFINITY; 2];
    for _ in 0..RUNS {
        let mut command = Command::new(LAC);
        let child = command.args(arguments).current_dir(folder).stdout(Stdio::null()).spawn()?;
        let mut status = 0;
        // SAFETY: zeros are a valid `rusage`, and `wait4` writes one status and one `rusage`.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::wait4(child.id() as libc::pid_t, &raw mut status, 0, &raw mut usage);
            usage
        };
        if status != 0 {
            return Err(format!("lac {arguments:?} failed").into());
        }
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        let (time, peak) = (seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss);
        best = [best[0].min(time), best[1].min(peak as f64 / 1024.0)];
    }
    Ok(best)
}

fn write_sum(path: &Path, terms: u64, spelling: Spelling) -> Outcome<()> {
    let mut file = BufWriter::new(File::create(path)?);
    write!(file, "f = 1")?;
    for k in 1..terms {
        // An odd multiplier keeps the exponents distinct, and puts them out of order.
        let exponent = k.wrapping_mul(0x9E37_79B9_7F4A_7C15) % (1 << 60);
        file.write_all(spelling(k % 999 + 1, exponent).as_bytes())?;
    }
    Ok(file.flush()?)
}

pub fn growth(report: &mut Report) -> Outcome<()> {
    println!("\n| a million terms | seconds | MB | time / a tenth's | memory / a tenth's |");
    println!("| --- | --- | --- | --- | --- |");
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let mut row = |name: &str, run: &dyn Fn(u64) -> Outcome<[f64; 2]>| -> Outcome<()> {
        let (small, [time, peak]) = (run(TERMS[0])?, run(TERMS[1])?);
        let ratios = [report.judge(time / small[0], 14.0), report.judge(peak / small[1], 11.0)];
        println!("| {name} | {time:.2} | {peak:.0} | {} |", ratios.join(" | "));
        Ok(())
    };
    for (name, spelling) in FORMS {
        row(&format!("read, as {name}"), &|terms| {
            write_sum(&folder.join("f.txt"), terms, spelling)?;
            cost(&["-e", &format!("assert(sparsity(read('f.txt')) == {terms})")], folder)
        })?;
    }
    row("run as a script", &|terms| {
        write_sum(&folder.join("f.lac"), terms, FORMS[0].1)?;
        cost(&["f.lac"], folder)
    })?;
    let drawn = |terms| format!("random_poly(terms={terms}, degree=2^60)");
    row("draw and print", &|terms| cost(&["-e", &drawn(terms)], folder))?;
    row("draw and print as JSON", &|terms| cost(&["--json", "-e", &drawn(terms)], folder))
}
