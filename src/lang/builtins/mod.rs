//! The builtins, a file for each topic. One record holds all that is known of each.

mod checks;
mod fields;
mod files;
mod lab;
mod lists;
mod numbers;
mod plots;
mod polynomials;
mod powers;
mod search;
mod session;

use std::collections::HashMap;
use std::sync::LazyLock;

use super::call::{Call, Parameter};
use super::error::{Result, closest};
use super::value::Value;

/// Each topic's title and builtins, in the order of the manual.
pub(crate) static TOPICS: &[(&str, &[Builtin])] = &[
    ("Powers and roots", powers::BUILTINS),
    ("Checking answers", checks::BUILTINS),
    ("Polynomials", polynomials::BUILTINS),
    ("Finite fields", fields::BUILTINS),
    ("Numbers", numbers::BUILTINS),
    ("Lists and strings", lists::BUILTINS),
    ("The sparsity of powers", lab::BUILTINS),
    ("Searches", search::BUILTINS),
    ("Plots and sheets", plots::BUILTINS),
    ("Files and other systems", files::BUILTINS),
    ("The session", session::BUILTINS),
];

/// Builtins that a statement may call by their name alone.
pub(crate) const COMMANDS: [&str; 6] = ["help", "bindings", "timing", "reset", "quit", "exit"];

/// Other names under which a builtin can be called.
const ALIASES: [(&str, &str); 2] = [("Mod", "mod"), ("exit", "quit")];

/// What to do instead of calling a function that other systems have and that has no twin here.
const ADVICE: [(&[&str], &str); 5] = [
    (&["O"], "there are no series: `truncate(f, n)` is f mod x^n"),
    (
        &["var", "symbols", "Symbol", "PolynomialRing", "Poly", "Pol", "polygen"],
        "nothing is declared: every unbound name is an indeterminate",
    ),
    (&["range", "Range"], "a range is written `1..n`, and includes both ends"),
    (&["Rational", "Fraction", "Integer", "QQ", "ZZ"], "numbers are exact as written: `1/2`"),
    (
        &["factor", "Factor", "factorize", "sqrfree", "factor_squarefree"],
        "lac does not factor; `perfect_power(f)` finds the largest r with f = h^r",
    ),
];

pub(crate) struct Builtin {
    /// How it is called, such as `root(f, r, method="auto")`. The parameters are read from
    /// this: see [`Parameter`] for their forms. A default is only shown; `run` applies it.
    pub(crate) signature: &'static str,
    /// One sentence.
    pub(crate) summary: &'static str,
    /// The rest of its help, a paragraph to a line. May be empty.
    pub(crate) details: &'static str,
    /// A script, which the tests run in an empty folder with `--seed 1`.
    pub(crate) example: &'static str,
    /// What the example prints.
    pub(crate) gives: &'static str,
    /// Its names in other systems, for "did you mean".
    pub(crate) known_as: &'static [&'static str],
    pub(crate) run: fn(&mut Call<'_, '_>) -> Result<Value>,
}

type Entry = (&'static Builtin, Vec<Parameter<'static>>);

static BY_NAME: LazyLock<HashMap<&str, Entry>> = LazyLock::new(|| {
    all().map(|builtin| (builtin.name(), (builtin, parameters(builtin.signature)))).collect()
});

impl Builtin {
    pub(crate) fn name(&self) -> &'static str {
        self.signature.split_once('(').map_or(self.signature, |(name, _)| name)
    }

    pub(crate) fn parameters(&self) -> &'static [Parameter<'static>] {
        &BY_NAME[self.name()].1
    }
}

fn parameters(signature: &str) -> Vec<Parameter<'_>> {
    let list = signature.split_once('(').map_or("", |(_, list)| &list[..list.len() - 1]);
    let mut depth = 0;
    let separates = |sign| {
        depth += i32::from("([".contains(sign)) - i32::from(")]".contains(sign));
        sign == ',' && depth == 0
    };
    let parameter = |text| match (str::split_once(text, ['=', '?']), text.ends_with("...")) {
        (Some(_), true) => Parameter::Named,
        (None, true) => Parameter::Rest,
        (Some((name, _)), false) => Parameter::Optional(name),
        (None, false) => Parameter::Required(text),
    };
    list.split(separates).map(str::trim).filter(|text| !text.is_empty()).map(parameter).collect()
}

pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|&(_, builtins)| builtins)
}

pub(crate) fn find(name: &str) -> Option<&'static Builtin> {
    let name = ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, name)| name);
    BY_NAME.get(name).map(|&(builtin, _)| builtin)
}

fn names(builtin: &Builtin) -> impl Iterator<Item = &'static str> {
    [builtin.name()].into_iter().chain(builtin.known_as.iter().copied())
}

/// The builtin that has the name `name` here or elsewhere, capitals and underscores aside.
pub(crate) fn meant_by(name: &str) -> Option<&'static Builtin> {
    let letters = |name: &str| name.replace('_', "").to_lowercase();
    let wanted = letters(name);
    let ours = all().find(|builtin| letters(builtin.name()) == wanted);
    ours.or_else(|| all().find(|builtin| names(builtin).any(|other| letters(other) == wanted)))
}

/// What someone who calls the unknown function `name` should be told.
pub(crate) fn advice_for(name: &str) -> Option<String> {
    if let Some((_, advice)) = ADVICE.iter().find(|(names, _)| names.contains(&name)) {
        return Some((*advice).to_owned());
    }
    let builtin = meant_by(name).or_else(|| meant_by(closest(name, all().flat_map(names))?))?;
    Some(format!("did you mean `{}`?", builtin.signature))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_is_declared_twice_or_short_enough_for_an_indeterminate() {
        assert_eq!(BY_NAME.len(), all().count());
        assert!(all().all(|builtin| builtin.name().len() > 2));
    }

    #[test]
    fn every_example_uses_its_builtin() {
        for builtin in all() {
            assert!(builtin.example.contains(builtin.name()), "{}", builtin.signature);
        }
    }
}
