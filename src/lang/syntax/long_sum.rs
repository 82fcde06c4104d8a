//! Runs of many plain terms, such as `- 3/2*x^(2^70 + 5)*y`, kept as text instead of as a tree.
//!
//! A tree costs about a kilobyte a term. A run is cut out before the grammar sees it, and its
//! terms go straight into a polynomial when it is evaluated.

use std::collections::HashMap;
use std::ops::Range;

use rug::{Integer, Rational};
use unicode_ident::{is_xid_continue, is_xid_start};

use super::ast::{Name, Operator};
use super::layout::KEYWORDS;
use super::literal;
use super::rewrite::Rewritten;
use crate::Budget;
use crate::lang::convert::{convert, mismatch};
use crate::lang::error::{Fault, Result};
use crate::lang::operators;
use crate::lang::source::Span;

/// Shorter runs are left to the grammar, whose errors point more closely.
const LEAST_TERMS: usize = 32;
/// Levels of brackets in a coefficient or an exponent.
const DEEPEST: usize = 3;

pub(crate) struct LongSum {
    /// Terms, each with its sign, and the sign that follows the last.
    text: String,
    /// Each name with the place of its first use.
    pub(crate) names: Vec<(Name, Span)>,
}

/// A coefficient, and the powers of names given by their index.
pub(crate) type PlainTerm = (Rational, Vec<(usize, Integer)>);

/// One step of a term in postfix order. The steps before a `Power` leave its exponent on a stack
/// of numbers; all that is left at the end is the coefficient.
enum Step<'a> {
    Number(&'a str),
    Negate,
    Apply(Operator),
    /// A name and its offset.
    Power(&'a str, usize),
}

impl LongSum {
    pub(crate) fn terms(&self, budget: &Budget) -> impl Iterator<Item = Result<PlainTerm>> {
        let index: HashMap<&str, usize> =
            self.names.iter().enumerate().map(|(index, (name, _))| (&**name, index)).collect();
        let mut cursor = Cursor { text: &self.text, at: 0, steps: Vec::new() };
        let mut stack = Vec::new();
        std::iter::from_fn(move || {
            cursor.term().then(|| value_of(&cursor.steps, &mut stack, &index, budget))
        })
    }
}

fn value_of(
    steps: &[Step<'_>],
    stack: &mut Vec<Rational>,
    index: &HashMap<&str, usize>,
    budget: &Budget,
) -> Result<PlainTerm> {
    let mut powers = Vec::new();
    let pop = |stack: &mut Vec<Rational>| stack.pop().ok_or(Fault::Internal);
    for step in steps {
        let value = match *step {
            Step::Number(digits) => literal::number(digits)?,
            Step::Negate => -pop(stack)?,
            Step::Apply(operator) => {
                let (right, left) = (pop(stack)?.into(), pop(stack)?.into());
                convert(&operators::apply(operator, left, &right, budget)?, "", budget)?
            }
            Step::Power(name, _) => {
                let exponent = pop(stack)?;
                if !exponent.is_integer() {
                    return Err(mismatch("an exponent", "an integer", &exponent.into()));
                }
                powers.push((index[name], exponent.into_numer_denom().0));
                continue;
            }
        };
        stack.push(value);
    }
    Ok((pop(stack)?, powers))
}

/// The text of `plain` in `range`, with a numbered mark for each long run, and those runs.
pub(super) fn cut_out(
    plain: &Rewritten,
    range: Range<usize>,
    budget: &Budget,
) -> crate::Result<(Rewritten, Vec<Option<LongSum>>)> {
    let text = &plain.text[..range.end];
    let (mut rest, mut sums, mut copied) = (Rewritten::default(), Vec::new(), range.start);
    let mut cursor = Cursor { text, at: range.start, steps: Vec::new() };
    let mut ticker = budget.ticker();
    while cursor.seek_sign() {
        let (start, mut count, mut names) = (cursor.at, 0, HashMap::new());
        while cursor.term() {
            ticker.tick(16 * cursor.steps.len())?;
            count += 1;
            for step in &cursor.steps {
                if let Step::Power(name, at) = *step {
                    names.entry(name).or_insert(at);
                }
            }
        }
        if count >= LEAST_TERMS {
            rest.push(&text[copied..start], copied);
            rest.push(&format!("+\u{1}{}", sums.len()), start);
            copied = cursor.at;
            let place = |name: &str, at| Span::from(plain.origins(at..at + name.len()));
            let mut names: Vec<_> =
                names.into_iter().map(|(name, at)| (Name::from(name), place(name, at))).collect();
            names.sort_by_key(|(_, span)| span.start);
            budget.reserve((copied - start) as u64)?;
            sums.push(Some(LongSum { text: text[start..=copied].to_owned(), names }));
        }
        ticker.tick(16)?;
        cursor.at += 1;
    }
    rest.push(&text[copied..], copied);
    Ok((rest, sums))
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
    /// The term last read.
    steps: Vec<Step<'a>>,
}

impl<'a> Cursor<'a> {
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Moves to the next `+` or `-` that separates two terms.
    fn seek_sign(&mut self) -> bool {
        let mut in_string = false;
        while let Some(byte) = self.peek() {
            match byte {
                b'"' => in_string = !in_string,
                b'\\' => self.at += 1,
                b'+' | b'-' if !in_string && ends_operand(&self.text[..self.at]) => return true,
                _ => {}
            }
            self.at += 1;
        }
        false
    }

    fn skip_spaces(&mut self) {
        while self.peek() == Some(b' ') {
            self.at += 1;
        }
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.skip_spaces();
        let found = self.text.as_bytes()[self.at..].starts_with(sign.as_bytes());
        self.at += if found { sign.len() } else { 0 };
        found
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.text[self.at..];
        let length = rest.find(|next| !wanted(next)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// A number, or arithmetic on numbers in brackets.
    fn atom(&mut self, depth: usize) -> Option<()> {
        if self.eat("(") {
            self.chain(&[Operator::Add, Operator::Subtract], depth.checked_sub(1)?)?;
            return self.eat(")").then_some(());
        }
        let digits = self.take(|next| next.is_ascii_digit() || next == '.');
        let whole = !digits.is_empty() && !digits.ends_with('.') && digits.matches('.').count() < 2;
        self.steps.push(Step::Number(digits));
        (whole && !matches!(self.peek(), Some(b'e' | b'E' | b'_'))).then_some(())
    }

    fn raised(&mut self) -> bool {
        self.eat("^") || self.eat("**")
    }

    /// An atom with its sign and its exponent.
    fn constant(&mut self, depth: usize) -> Option<()> {
        let negative = self.eat("-");
        self.atom(depth)?;
        if self.raised() {
            self.atom(depth)?;
            self.steps.push(Step::Apply(Operator::Power));
        }
        self.steps.extend(negative.then_some(Step::Negate));
        Some(())
    }

    /// A sum of products of constants, or with `*` and `/` one such product.
    fn chain(&mut self, operators: &[Operator], depth: usize) -> Option<()> {
        let mut pending = None;
        loop {
            match operators {
                [Operator::Add, ..] => {
                    self.chain(&[Operator::Multiply, Operator::Divide], depth)?
                }
                _ => self.constant(depth)?,
            }
            self.steps.extend(pending.map(Step::Apply));
            pending = operators.iter().copied().find(|operator| self.eat(operator.symbol()));
            if pending.is_none() {
                return Some(());
            }
        }
    }

    fn power(&mut self) -> Option<()> {
        self.skip_spaces();
        let (at, name) = (self.at, self.take(is_xid_continue));
        if !name.starts_with(is_xid_start) || KEYWORDS.contains(&name) {
            return None;
        }
        match self.raised() {
            true => self.atom(DEEPEST)?,
            false => self.steps.push(Step::Number("1")),
        }
        self.steps.push(Step::Power(name, at));
        Some(())
    }

    /// Reads one signed term that another sign follows. Does not move if there is none.
    fn term(&mut self) -> bool {
        let start = self.at;
        self.steps.clear();
        let found = self.try_term().is_some();
        self.at = if found { self.at } else { start };
        found
    }

    fn try_term(&mut self) -> Option<()> {
        let mut negative = self.eat("-");
        if !negative && !self.eat("+") {
            return None;
        }
        negative ^= self.eat("-");
        self.skip_spaces();
        if matches!(self.peek()?, b'0'..=b'9' | b'(') {
            self.constant(DEEPEST)?;
        } else {
            self.steps.push(Step::Number("1"));
            self.power()?;
        }
        self.steps.extend(negative.then_some(Step::Negate));
        loop {
            self.skip_spaces();
            match self.text.as_bytes()[self.at..] {
                [b'+' | b'-', b'=' | b'>', ..] => return None,
                [b'+' | b'-', ..] => return Some(()),
                [b'/', ..] => {
                    self.at += 1;
                    self.constant(DEEPEST)?;
                    self.steps.push(Step::Apply(Operator::Divide));
                }
                _ => {
                    self.eat("*");
                    self.power()?;
                }
            }
        }
    }
}

/// Whether a sign after `text` is a binary one: not that of `x^-1`, nor that of `1e-9`.
fn ends_operand(text: &str) -> bool {
    let is_numeric = |last: char| last.is_ascii_digit() || last == '.';
    let in_number = text.strip_suffix(['e', 'E']).is_some_and(|text| text.ends_with(is_numeric));
    !in_number && text.trim_end_matches(' ').ends_with(|last| last == ')' || is_xid_continue(last))
}
