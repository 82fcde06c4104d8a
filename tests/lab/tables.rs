//! Tables as CSV, JSON and plots.

use serde_json::{Value, json};

use crate::support::{Home, assert_fails, feed, script};

/// Python's own parsers are the readers.
fn python(home: &Home, code: &str) -> Value {
    let program =
        format!("import csv, json, xml.etree.ElementTree as X\nprint(json.dumps({code}))");
    serde_json::from_str(&feed(&mut home.command("python3"), program.as_bytes()).success()).unwrap()
}

#[test]
fn other_programs_read_the_sheets() {
    let home = Home::new();
    let code = r#"t = table([{n: 10^30, s: "a,\"b\"\nc", f: 1 - x}, {n: -1/2, s: "=1+1", f: none}])
                  write("t.csv", t); write("t.json", t)"#;
    home.script(code).success();
    let big = format!("1{}", "0".repeat(30));
    assert_eq!(
        python(&home, "list(csv.reader(open('t.csv', newline='')))"),
        json!([["n", "s", "f"], [big, "a,\"b\"\nc", "(-x + 1)"], ["-1/2", "'=1+1", ""]])
    );
    assert_eq!(
        python(&home, "[[w['n'] == 10**30, w['s']] for w in json.load(open('t.json'))]"),
        json!([[true, "a,\"b\"\nc"], [false, "=1+1"]])
    );
}

#[test]
fn an_svg_keeps_text_as_text_and_spaces_a_log_axis_evenly() {
    let home = Home::new();
    let code = "t = table([{k: k, up: 10^(200k), down: 10^(1000 - 200k)} for k in 1..4])
                plot(t, log='y', title='<script>&', file='t.svg')";
    home.script(code).success();
    let texts = python(&home, "[e.text for e in X.parse('t.svg').iter() if e.text]");
    for text in ["<script>&", "up", "down"] {
        assert!(texts.as_array().unwrap().contains(&json!(text)), "{texts}");
    }
    let marks = "[float(e.get('d').split('m')[0].split()[1]) for e in X.parse('t.svg').iter() \
                 if e.get('fill') == '#0072b2'][:4]";
    let heights: Vec<f64> = serde_json::from_value(python(&home, marks)).unwrap();
    let steps: Vec<f64> = heights.windows(2).map(|pair| pair[0] - pair[1]).collect();
    assert!(steps.iter().all(|step| *step > 50.0 && (step - steps[0]).abs() < 0.3), "{steps:?}");
}

#[test]
fn a_terminal_plot_has_a_mark_for_each_point() {
    let code = "plot(table([{k: k, u: k, w: 20 - k} for k in 1..5]), style='points')";
    let picture = script(code).success();
    // One more of each is in the key.
    assert_eq!(['o', 'x'].map(|mark| picture.matches(mark).count()), [6, 6], "{picture}");
    assert!(picture.lines().all(|line| line.chars().count() <= 100));
}

#[test]
fn what_cannot_be_drawn_is_said() {
    assert!(script("plot([0, 1, 2], log='y')").err.contains("left out: 1"));
    assert_fails(&[
        ("plot([])", &["at least 1"]),
        ("plot([1, 10^400])", &["log axis"]),
        ("plot([1, 2], y='valeu')", &["did you mean `value`"]),
        ("plot([1, 2], file='t.png')", &[".svg"]),
    ]);
}
