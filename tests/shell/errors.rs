//! Errors name their cause and their place.

use crate::support::{Home, assert_fails, script};

#[test]
fn an_error_shows_file_line_column_and_span() {
    let home = Home::new();
    home.write("a.lac", "print(1)\n# é\nf = x² + (x + 1)/(x − 1) + 2\nprint(2)\n");
    let outcome = home.lac(&["a.lac"]);
    let expected = "\
error: the division is not exact
  ┌─ a.lac:3:10
  │
3 │ f = x² + (x + 1)/(x − 1) + 2
  │          ^^^^^^^^^^^^^^^
";
    assert_eq!((outcome.status, &*outcome.out, &*outcome.err), (Some(1), "1\n", expected));
}

#[test]
fn an_error_in_a_function_shows_the_call_too() {
    let home = Home::new();
    home.write("lib.lac", "fn inverse(n) {\n  1/n\n}");
    home.script("load(\"lib.lac\")\n\ninverse(0)").failure(&["lib.lac:2:3", "<stdin>:3:1"]);
}

#[test]
fn an_error_in_a_long_line_shows_only_its_part_of_the_line() {
    let outcome = script(&format!("f = {}@{}", "x + ".repeat(50_000), " + x".repeat(50_000)));
    outcome.failure(&[":1:200005", "@"]);
    assert!(outcome.err.lines().all(|line| line.chars().count() <= 80), "{}", outcome.err);
}

#[test]
fn a_script_with_a_syntax_error_does_not_start() {
    assert_eq!(script("print(1)\n2 +* 3").out, "");
    assert_fails(&[
        ("2 +* 3", &["expected a value, found `*`", ":1:4"]),
        ("f = x +", &["expected a value, found the end"]),
        ("f = (x + 1\ng = 2", &[":2:1"]),
        ("f = (x + 1", &["never closed", ":1:5"]),
        ("[x + 1)", &["does not match"]),
        ("x + 1)", &["closes nothing"]),
        ("\"abc", &["not closed"]),
        ("if x = 1 { 2 }", &["`==`"]),
        ("x + 1 = 2", &["assigned", "`==`"]),
        ("1 < 2 < 3", &["does not chain"]),
        ("break", &["inside a loop"]),
        ("for k in 1..2 { fn f() { break } }", &["inside a loop"]),
        ("return 1", &["inside a function"]),
        ("fn f(a, a) { a }", &["twice"]),
        ("\\sum x", &["LaTeX", "sum"]),
    ]);
}

#[test]
fn habits_from_other_systems_get_the_way_to_write_it_here() {
    assert_fails(&[
        ("x(x+1)", &["`x*(x+1)`", "subs"]),
        ("f = x^2\nf(3)", &["not a function", "subs(f, x, 3)"]),
        ("ispower(x^2)", &["did you mean `is_power"]),
        ("issquare(x^2)", &["did you mean `is_power"]),
        ("(x^3).nth_root(3)", &["did you mean `root"]),
        ("poldegree(x)", &["did you mean `degree"]),
        ("perfect_pwoer(x)", &["did you mean `perfect_power"]),
        ("Expand[(x+1)^2]", &["round brackets"]),
        ("var('x y')", &["nothing is declared"]),
        ("R.<x> = QQ[]", &["no ring is declared"]),
        ("for(i=1, 10, print(i))", &["for i in 1..10"]),
        ("for i in range(3):\n  print(i)", &["for i in 1..10"]),
        ("def f(a): return a", &["fn f(a, b)"]),
        ("(x^2)^(1/2)", &["root(f, r)"]),
        ("[1, 2][0]", &["count from 1"]),
        ("(x + 1) mod 3", &["mod(f, p)"]),
        ("x + 1 \\pmod{3}", &["mod(f, p)"]),
        ("5!", &["factorial(n)"]),
        ("1 + x + O(x^2)", &["truncate"]),
        ("f(x) = x^2\nsqrt(f)", &["its polynomial is `f(x)`"]),
        ("x % 3", &["mod(f, p)"]),
        ("len(x + 1)", &["sparsity"]),
        ("x = 2\ndiff(x^2, x)", &["indeterminate", "`x`"]),
    ]);
}

#[test]
fn wrong_arguments_are_named() {
    assert_fails(&[
        ("root(x)", &["needs the argument `r`"]),
        ("sparsity(x, y)", &["too many arguments", "sparsity(f)"]),
        ("root(x, 2, metod=\"auto\")", &["did you mean `method`"]),
        ("root(x, 2, method=\"newtn\")", &["did you mean `newton`"]),
        ("root(x, 2, method=newton)", &["in quotes"]),
        ("root(x, 2, r=3)", &["twice"]),
        ("root(x, 1/2)", &["`r` must be an integer, not 1/2"]),
        ("is_power(x, 0)", &["positive"]),
        ("is_power(x^2, 2, eps=2)", &["eps"]),
        ("sqrt(x^3 + 1)", &["no root of order 2"]),
        ("perfect_power(x^2).rot", &["did you mean `root`"]),
        ("if done { 1 }", &["the unbound name `done`"]),
        ("assert(1 == 2, \"why\")", &["assertion failed: why"]),
        ("mod(x, 6)", &["6 is not a prime"]),
        ("mod(x, 2, a^2 + 1)", &["reducible"]),
        ("mod(x, 2) + mod(x, 3)", &["cannot mix"]),
        ("read(\"absent.txt\")", &["cannot read absent.txt"]),
        ("n += 1", &["`n` has no value"]),
        ("_", &["no value yet"]),
    ]);
}
