//! How our own cost grows, and the roots that FLINT has no way to take.

use lacunary::Budget;

use crate::measure::{Measure, figure, measure, resident, time_text};
use crate::rows::{Draw, Work, pow};
use crate::{Outcome, Report, mean};

/// Squares of roots with these many terms have 500,500 terms, and ten times that.
const ROOT_TERMS: [usize; 2] = [1000, 3163];

fn one_thread() -> Budget {
    Budget::default().with_threads(1)
}

fn cost(works: &[Work]) -> Outcome<Measure> {
    let each = works.iter().map(|work| Ok(measure(|| work.run(&one_thread()))?.1));
    Ok(mean(&each.collect::<Outcome<Vec<_>>>()?))
}

/// Roots of higher order, against our own time to compute the power.
pub fn higher_roots(seed: u64, report: &mut Report) -> Outcome<()> {
    println!("\n| r | terms of h | terms of h^r | exponent bits | root | power | root / power |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for (r, terms) in [(2, 500), (3, 100), (5, 25), (7, 14)] {
        for bits in [60, 256, 4096] {
            let h = Draw::new(seed).sparse(terms, 1, bits)?;
            let f = pow(&h, r)?;
            let work = Work::Root(f.clone(), r);
            let (found, root) = measure(|| work.run(&one_thread()))?;
            if found
                .is_none_or(|found| found != h && found.neg(&one_thread()).ok() != Some(h.clone()))
            {
                return Err("a wrong root".into());
            }
            let power = cost(&[Work::Pow(h, r)])?;
            let ratio = root.seconds / power.seconds;
            let verdict = report.judge("root / power", ratio <= 1.5);
            let (root, power) = (time_text(root.seconds), time_text(power.seconds));
            println!(
                "| {r} | {terms} | {} | {bits} | {root} | {power} | {}{verdict} |",
                f.sparsity(),
                figure(ratio)
            );
        }
    }
    Ok(())
}

pub fn limits(seed: u64, report: &mut Report) -> Outcome<()> {
    println!("\n| growth | measured | limit |\n| --- | --- | --- |");
    let mut line = |name: &str, measured: f64, limit: f64| {
        println!(
            "| {name} | {}{} | {limit} |",
            figure(measured),
            report.judge(name, measured <= limit)
        );
    };
    let square = |terms, bits| pow(&Draw::new(seed).sparse(terms, 1, bits)?, 2);
    // The square, its root, and its balanced near misses; memory includes the input.
    let costs = |terms, bits| -> Outcome<[Measure; 3]> {
        let before = resident();
        let f = square(terms, bits)?;
        let input = resident().saturating_sub(before);
        let with_input = |cost: Measure| Measure { peak: cost.peak + input, ..cost };
        let (power, root) = (
            cost(&[Work::Pow(Draw::new(seed).sparse(terms, 1, bits)?, 2)])?,
            cost(&[Work::Root(f.clone(), 2)])?,
        );
        Ok([
            power,
            with_input(root),
            with_input(cost(&Draw::new(seed).near_misses(&f, &[2, -2])?)?),
        ])
    };
    let names = ["squaring", "root", "refutation"];
    let (small, large, narrow) =
        (costs(ROOT_TERMS[0], 60)?, costs(ROOT_TERMS[1], 60)?, costs(ROOT_TERMS[0], 30)?);
    for (index, name) in names.into_iter().enumerate().skip(1) {
        line(
            &format!("ten times the terms: time of {name}"),
            large[index].seconds / small[index].seconds,
            14.0,
        );
        line(
            &format!("ten times the terms: memory of {name}"),
            large[index].peak as f64 / small[index].peak as f64,
            11.0,
        );
    }
    for (index, name) in names.into_iter().enumerate() {
        line(
            &format!("30 to 60 bits: time of {name}"),
            small[index].seconds / narrow[index].seconds,
            1.5,
        );
    }
    let before = resident();
    let f = square(ROOT_TERMS[1], 60)?;
    line("bytes in a term", resident().saturating_sub(before) as f64 / f.sparsity() as f64, 24.0);
    Ok(())
}
