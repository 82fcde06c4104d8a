//! Values as text, in full. What is written reads back as an equal value.

use std::fmt::Write;

use rug::{Integer, Rational};

use super::error::Result;
use super::limits::Bound;
use super::syntax::ast::Name;
use super::syntax::{is_name, quote};
use super::value::{Function, Value};
use crate::Budget;

/// Bytes of text and of GMP's scratch space for each bit of a number that is printed.
const PRINTING_BYTES_PER_BIT: u64 = 2;

/// As `print` writes it: a string is its own text.
pub(crate) fn plain(value: &Value, budget: &Budget) -> Result<String> {
    match value {
        Value::Text(text) => Ok(text.to_string()),
        _ => Writer::new(false, budget).finish(value),
    }
}

/// Code for `value`, exact down to the kind of each number when no name is bound.
pub(crate) fn code(value: &Value, budget: &Budget) -> Result<String> {
    Writer::new(true, budget).finish(value)
}

pub(crate) fn number(number: &Rational, budget: &Budget) -> Result<String> {
    let bits = number.numer().significant_bits() + number.denom().significant_bits();
    budget.reserve(u64::from(bits) * PRINTING_BYTES_PER_BIT)?;
    Ok(number.to_string())
}

/// The shortest digits that give `value` back, always with a point or an exponent.
pub(crate) fn decimal(value: f64) -> String {
    if value != 0.0 && !(1e-9..1e16).contains(&value.abs()) {
        return format!("{value:e}");
    }
    if value.fract() == 0.0 { format!("{value:.1}") } else { value.to_string() }
}

/// A small chance, rounded up to a power of two such as `2^-69`. `None` if it is above 1/16.
pub(crate) fn chance(chance: &Rational) -> Option<String> {
    let odds = chance.clone().max((1, Integer::from(1) << 65_536u32).into()).recip().floor();
    let bits = odds.numer().significant_bits().saturating_sub(1);
    (bits >= 4).then(|| format!("2^-{bits}"))
}

/// `fn name(parameters) { body }`, with the body as it was written if that can stand alone.
pub(crate) fn definition(function: &Function, name: &str) -> String {
    let definition = &function.definition;
    let gap = if name.is_empty() { "" } else { " " };
    format!("fn{gap}{name}({}) {}", definition.parameters.join(", "), definition.text.block)
}

/// A field's name as a record literal has it.
pub(crate) fn key(name: &str) -> String {
    if is_name(name) { name.to_owned() } else { quote(name) }
}

/// Appends `more` to `text`, within the limits on strings and memory.
pub(crate) fn append(text: &mut String, more: &str, budget: &Budget) -> Result<()> {
    if text.capacity() - text.len() < more.len() {
        Bound::FileBytes.admit(text.len() + more.len())?;
        budget.reserve(2 * (text.len() + more.len()) as u64)?;
    }
    text.push_str(more);
    Ok(())
}

struct Writer<'a> {
    text: String,
    exact: bool,
    budget: &'a Budget,
}

impl<'a> Writer<'a> {
    fn new(exact: bool, budget: &'a Budget) -> Self {
        Self { text: String::new(), exact, budget }
    }

    fn finish(mut self, value: &Value) -> Result<String> {
        if let Value::Poly(poly) = value {
            return Ok(poly.to_text(self.budget)?);
        }
        self.value(value)?;
        Ok(self.text)
    }

    fn push(&mut self, more: &str) -> Result<()> {
        append(&mut self.text, more, self.budget)
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        self.budget.check()?;
        match value {
            Value::None => self.push("none"),
            Value::Bool(truth) => self.push(&truth.to_string()),
            Value::Number(value) => self.push(&number(value, self.budget)?),
            Value::Decimal(value) if self.exact => self.push(&format!("decimal({value:e})")),
            Value::Decimal(value) => self.push(&decimal(*value)),
            Value::Poly(poly) => self.push(&poly.to_text(self.budget)?),
            Value::Text(text) => self.push(&quote(text)),
            Value::Range(ends) => self.push(&format!("{}..{}", ends[0], ends[1])),
            Value::List(list) => self.sequence("[", list.iter(), "]", Self::value),
            Value::Record(record) => self.sequence("{", record.fields(), "}", Self::field),
            Value::Table(table) => {
                self.sequence("table([", table.rows().iter(), "], columns=", |this, row| {
                    this.sequence("[", row.iter(), "]", Self::value)
                })?;
                self.sequence("[", table.columns().iter(), "])", |this, name| {
                    this.push(&quote(name))
                })
            }
            Value::Builtin(builtin) => self.push(builtin.name()),
            Value::Function(function) => self.function(function),
        }
    }

    fn field(&mut self, (name, value): (&Name, &Value)) -> Result<()> {
        let _ = write!(self.text, "{}: ", key(name));
        self.value(value)
    }

    /// Captured values are bound again by a comprehension of one item.
    fn function(&mut self, function: &Function) -> Result<()> {
        let text = definition(function, function.definition.own_name.as_deref().unwrap_or(""));
        if function.captured.names().is_empty() {
            return self.push(&text);
        }
        self.push(&format!("[{text}"))?;
        for (name, value) in function.captured.fields() {
            self.push(&format!(" for {name} in [`"))?;
            self.value(value)?;
            self.push("`]")?;
        }
        self.push("][1]")
    }

    fn sequence<T>(
        &mut self,
        open: &str,
        items: impl Iterator<Item = T>,
        close: &str,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.push(open)?;
        for (index, item) in items.enumerate() {
            self.push(if index > 0 { ", " } else { "" })?;
            write(self, item)?;
        }
        self.push(close)
    }
}
