//! Our speed against FLINT's, on the same inputs in the same run. Prints Markdown tables.
//!
//! Arguments: `--seed N`, then words that select rows by part of their name, or the groups
//! `targets`, `shapes`, `roots` and `growth`. Fails if the results differ or a target is missed.

mod growth;
mod measure;
mod peer;
mod rows;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use lacunary::Budget;

use crate::measure::{Measure, ROUNDS, figure, first, round, side_by_side, time_text};
use crate::peer::Peer;
use crate::rows::{Draw, ROWS, Row};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// Rows that take us longer than this must gain this much from a second thread.
const LONG: f64 = 20e-3;
const GAIN: f64 = 1.6;
/// A second thread may seem to slow a row by this much, which is within the noise.
const NOISE: f64 = 0.9;

/// On a shared machine, two cores may seldom be undisturbed at once. So for the gain of a long row,
/// one thread, two threads and two separate copies take turns for this much longer.
const WATCH: Duration = Duration::from_secs(45);

/// After three runs, FLINT takes no more turns once they add up to this many seconds.
const PATIENCE: f64 = 10.0;

/// The targets that were missed.
#[derive(Default)]
struct Report(Vec<String>);

impl Report {
    /// The mark for a figure in a table.
    fn judge(&mut self, target: &str, met: bool) -> &'static str {
        if met {
            return "";
        }
        self.0.push(target.into());
        " MISSED"
    }
}

fn mean(measures: &[Measure]) -> Measure {
    let seconds = measures.iter().map(|each| each.seconds).sum::<f64>() / measures.len() as f64;
    Measure { seconds, peak: measures.iter().map(|each| each.peak).max().unwrap_or(0) }
}

fn compare(row: &Row, seed: u64, peer: &mut Peer, report: &mut Report) -> Outcome<()> {
    let mut sides: [Vec<Measure>; 4] = Default::default();
    let mut copies = f64::INFINITY;
    for work in (row.inputs)(&mut Draw::new(seed))? {
        let on = |threads| work.run(&Budget::default().with_threads(threads));
        let ((result, mut one), (again, mut two)) = (first(|| on(1))?, first(|| on(2))?);
        if again != result {
            return Err("two threads give another result".into());
        }
        let mut flint = peer.first(&work, row.is_dense(), result.as_ref())?;
        drop((result, again));
        for index in 0..ROUNDS {
            (one, two) = (one.improved(round(|| on(1))?), two.improved(round(|| on(2))?));
            if index < 2 || index as f64 * flint.seconds < PATIENCE {
                flint = flint.improved(peer.round()?);
            }
        }
        // Only the rounds that FLINT shared count for the ratio to it.
        let (shared, start) = (one, Instant::now());
        while row.targets.is_some() && one.seconds > LONG && start.elapsed() < WATCH {
            (one, two) = (one.improved(round(|| on(1))?), two.improved(round(|| on(2))?));
            copies = copies.min(side_by_side(&work)?);
        }
        sides.iter_mut().zip([flint, shared, one, two]).for_each(|(side, each)| side.push(each));
    }
    let [flint, shared, one, two] = sides.map(|side| mean(&side));
    let (ratio, gain) = (flint.seconds / shared.seconds, one.seconds / two.seconds);
    let (targets, fast, parallel) = row.targets.map_or((String::new(), "", ""), |(must, aim)| {
        let wanted = if one.seconds > LONG { GAIN } else { NOISE };
        let parallel = report.judge(&format!("{} on two threads", row.name), gain >= wanted);
        (format!("{must} / {aim}"), report.judge(row.name, ratio >= must), parallel)
    });
    let copies =
        if copies.is_finite() { figure(one.seconds / copies) + "x" } else { String::new() };
    println!(
        "| {} | {} | {} | {}{fast} | {targets} | {} ({}x){parallel} | {copies} | {:.1} / {:.1} |",
        row.name,
        time_text(flint.seconds),
        time_text(shared.seconds),
        figure(ratio),
        figure(ratio * gain),
        figure(gain),
        flint.peak as f64 / 1e6,
        one.peak as f64 / 1e6,
    );
    Ok(())
}

fn main() -> Outcome<ExitCode> {
    let (mut seed, mut words) = (1, Vec::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--seed" => seed = arguments.next().ok_or("--seed takes a number")?.parse()?,
            "--bench" => {}
            _ => words.push(argument),
        }
    }
    let chosen =
        |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word.as_str()));

    let mut report = Report::default();
    let mut peer = Peer::start()?;
    println!(
        "FLINT {}, seed {seed}. A ratio is FLINT's time on one thread over ours.\n",
        peer.version
    );
    println!(
        "| row | FLINT | lac | ratio | must / aim | ratio, two threads | two copies \
         | peak MB, FLINT / lac |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    for row in ROWS {
        if chosen(row.name) || chosen(if row.targets.is_some() { "targets" } else { "shapes" }) {
            compare(row, seed, &mut peer, &mut report)
                .map_err(|error| format!("{}: {error}", row.name))?;
        }
    }
    if chosen("roots") {
        growth::higher_roots(seed, &mut report)?;
    }
    if chosen("growth") {
        growth::limits(seed, &mut report)?;
    }
    if report.0.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    eprintln!("\nmissed: {}", report.0.join("; "));
    Ok(ExitCode::FAILURE)
}
