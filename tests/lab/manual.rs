//! The example script and the best finds of the lab's page.

use crate::support::{Home, in_project};

#[test]
fn the_example_reaches_a_counterexample_and_draws_the_ratio() {
    let home = Home::new();
    let output = home.lac(&[in_project("examples/conjecture.lac").to_str().unwrap()]).success();
    assert!(output.contains("VIOLATED") && output.contains("counts [28561, 20735]"), "{output}");
    assert_eq!(home.read("ratio.csv").lines().count(), 25);
    let shown = std::fs::read_to_string(in_project("docs/figures/ratio.svg")).unwrap();
    assert!(home.read("ratio.svg") == shown, "copy the example's ratio.svg to docs/figures");
}

/// The searches to degree 100 take minutes, so only the first violations are run again.
#[test]
fn the_first_violations_on_the_page_are_what_their_command_finds() {
    let page = std::fs::read_to_string(in_project("docs/lab.md")).unwrap();
    for r in 2..=8 {
        let row = page.lines().find(|line| line.starts_with(&format!("| {r} |"))).unwrap();
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        let (degree, counts) = (cells[2], cells[3]);
        let code = format!(
            "fn up_to(d) {{ search(r={r}, degree=d, strategy='structured', trials=0) }}
             c = conjecture(up_to({degree}).best[1], {r})
             print(up_to({degree} - 1).violations, c.holds, c.counts)"
        );
        assert_eq!(Home::new().script(code).success(), format!("0 false [{counts}]"));
    }
}
