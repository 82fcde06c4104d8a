//! Runs of many plain terms, such as `- 3/2*x^(2^70 + 5)*y` or `+ (2*a + 1)*x[1]^9`, kept as text
//! instead of as a tree.
//!
//! A tree costs kilobytes a term. A run is cut out before the grammar sees it, and its terms go
//! straight into a polynomial when it is evaluated.

mod cursor;

use std::collections::HashMap;
use std::ops::Range;

use rug::ops::NegAssign;
use rug::{Integer, Rational};

use self::cursor::{Cursor, Step};
use super::ast::{Expr, Kind, Name, Operator};
use super::literal;
use super::rewrite::Rewritten;
use crate::Budget;
use crate::lang::convert::mismatch;
use crate::lang::error::{Fault, Result};
use crate::lang::operators;
use crate::lang::source::Span;

/// Shorter runs are left to the grammar, whose errors point more closely.
const LEAST_TERMS: usize = 32;

pub(crate) struct LongSum {
    /// Terms, each with its sign, and the sign that follows the last.
    text: String,
    /// Each symbol, such as `x` or `x[2]`, with the place of its first use.
    symbols: Vec<(Name, Span)>,
}

/// A coefficient, and the powers of symbols given by their index.
pub(crate) type PlainTerm = (Rational, Vec<(usize, Integer)>);

impl LongSum {
    /// The names that the run mentions.
    pub(super) fn names(&self) -> impl Iterator<Item = (Name, Span)> {
        self.symbols.iter().map(|(symbol, span)| (split(symbol).0.into(), *span))
    }

    /// The symbols as expressions, in the order of their indices.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = Expr> {
        self.symbols.iter().map(|&(ref symbol, span)| {
            let (name, subscript) = split(symbol);
            let name = Expr { kind: Kind::Name(name.into()), span };
            let Some(subscript) = subscript else { return name };
            let index = Expr { kind: Kind::Literal(subscript.into()), span };
            Expr { kind: Kind::Part(name.into(), super::ast::Step::Index(index).into()), span }
        })
    }

    /// The terms, with their brackets multiplied out.
    pub(crate) fn terms<'a>(
        &'a self,
        budget: &'a Budget,
    ) -> impl Iterator<Item = Result<PlainTerm>> {
        let index = self.symbols.iter().enumerate().map(|(index, (name, _))| (&**name, index));
        let mut stack =
            Stack { terms: Vec::new(), starts: Vec::new(), index: index.collect(), budget };
        let mut cursor = Cursor::new(&self.text, 0);
        std::iter::from_fn(move || {
            if stack.terms.is_empty() && cursor.term() {
                stack.starts.clear();
                if let Err(error) = cursor.steps.iter().try_for_each(|step| stack.run(step)) {
                    return Some(Err(error));
                }
            }
            stack.terms.pop().map(Ok)
        })
    }
}

fn split(symbol: &str) -> (&str, Option<u64>) {
    let (name, rest) = symbol.split_once('[').unwrap_or((symbol, ""));
    (name, rest.trim_end_matches(']').parse().ok())
}

/// The operands of the steps so far. Each is the stretch of `terms` from its start to the next.
struct Stack<'a> {
    terms: Vec<PlainTerm>,
    starts: Vec<usize>,
    index: HashMap<&'a str, usize>,
    budget: &'a Budget,
}

impl Stack<'_> {
    fn push(&mut self, term: PlainTerm) {
        self.starts.push(self.terms.len());
        self.terms.push(term);
    }

    fn top(&mut self) -> &mut [PlainTerm] {
        &mut self.terms[self.starts.last().copied().unwrap_or(0)..]
    }

    /// Takes one of the two operands on top that has a single term: the right one if it can.
    fn single(&mut self) -> Result<PlainTerm> {
        let right = self.starts.pop().ok_or(Fault::Internal)?;
        Ok(self.terms.swap_remove(if right + 1 == self.terms.len() { right } else { right - 1 }))
    }

    fn run(&mut self, step: &Step<'_>) -> Result<()> {
        let budget = self.budget;
        match *step {
            Step::Number(digits) => self.push((literal::number(digits)?, Vec::new())),
            Step::Symbol(name, _) => self.push((1.into(), vec![(self.index[name], 1.into())])),
            Step::Negate => self.top().iter_mut().for_each(|term| term.0.neg_assign()),
            Step::Join => drop(self.starts.pop()),
            Step::Raise => {
                let exponent = self.exponent()?;
                self.top()[0].1[0].1 = exponent;
            }
            Step::Apply(Operator::Power) => {
                let exponent = self.exponent()?;
                let base = &mut self.top()[0].0;
                *base = operators::power(base, &exponent, budget)?;
            }
            Step::Apply(operator) => self.combine(operator)?,
            Step::Divide => self.combine(Operator::Divide)?,
            Step::Multiply => self.combine(Operator::Multiply)?,
        }
        Ok(())
    }

    fn exponent(&mut self) -> Result<Integer> {
        let (exponent, _) = self.single()?;
        if !exponent.is_integer() {
            return Err(mismatch("an exponent", "an integer", &exponent.into()));
        }
        Ok(exponent.into_numer_denom().0)
    }

    fn combine(&mut self, operator: Operator) -> Result<()> {
        let (budget, (number, powers)) = (self.budget, self.single()?);
        let several = self.top().len() > 1;
        for term in self.top() {
            if several {
                budget.check()?;
            }
            if operator != Operator::Multiply || number != 1 {
                term.0 = operators::rational(operator, &term.0, &number, budget)?;
            }
            term.1.extend_from_slice(&powers);
        }
        Ok(())
    }
}

/// The text of `plain` in `range`, with a numbered mark for each long run, and those runs.
pub(super) fn cut_out(
    plain: &Rewritten,
    range: Range<usize>,
    budget: &Budget,
) -> crate::Result<(Rewritten, Vec<Option<LongSum>>)> {
    let text = &plain.text[..range.end];
    let (mut rest, mut sums, mut copied) = (Rewritten::default(), Vec::new(), range.start);
    let mut cursor = Cursor::new(text, range.start);
    let mut ticker = budget.ticker();
    while cursor.seek_sign() {
        let (start, mut count, mut symbols) = (cursor.at, 0, HashMap::new());
        while cursor.term() {
            ticker.tick(16 * cursor.steps.len())?;
            count += 1;
            for step in &cursor.steps {
                match *step {
                    Step::Symbol(name, at) => _ = symbols.entry(name).or_insert(at),
                    Step::Join => count += 1,
                    _ => {}
                }
            }
        }
        if count >= LEAST_TERMS {
            rest.push(&text[copied..start], copied);
            rest.push(&format!("+\u{1}{}", sums.len()), start);
            copied = cursor.at;
            let place = |name: &str, at| Span::from(plain.origins(at..at + name.len()));
            let mut symbols: Vec<_> =
                symbols.into_iter().map(|(name, at)| (Name::from(name), place(name, at))).collect();
            symbols.sort_by_key(|(_, span)| span.start);
            budget.reserve((copied - start) as u64)?;
            sums.push(Some(LongSum { text: text[start..=copied].to_owned(), symbols }));
        }
        ticker.tick(16 * (1 + cursor.steps.len()))?;
        cursor.at += 1;
    }
    rest.push(&text[copied..], copied);
    Ok((rest, sums))
}
