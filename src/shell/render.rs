//! Results as they are shown: records, tables and timings in frames, the rest as text.

use std::time::Duration;

use comfy_table::{Attribute, Cell, CellAlignment, Color, ContentArrangement, presets};
use owo_colors::{OwoColorize, Style};

use super::shorten;
use crate::Budget;
use crate::lang::{Record, Result, Table, Value, text};

/// Lines that a shortened result may fill.
const LINES: usize = 6;
/// Rows kept at each end of a shortened table.
const ROWS_KEPT: usize = 20;
/// Lines that one cell may wrap over.
const CELL_LINES: usize = 3;
/// Columns that the frame of a table takes for each of its own, and once more.
const FRAME: usize = 3;

/// What the output can show.
#[derive(Clone, Copy)]
pub(super) struct Look {
    pub(super) width: usize,
    pub(super) color: bool,
    pub(super) ascii: bool,
}

impl Look {
    pub(super) fn paint(self, text: &str, style: Style) -> String {
        if self.color { text.style(style).to_string() } else { text.to_owned() }
    }

    fn frame(self, header: &[&str], rows: Vec<Vec<Cell>>) -> String {
        let mut table = comfy_table::Table::new();
        table.load_style(if self.ascii {
            presets::ASCII_FULL_CONDENSED
        } else {
            presets::UTF8_FULL_CONDENSED
        });
        table.force_no_tty().set_content_arrangement(ContentArrangement::Dynamic);
        table.set_width(u16::try_from(self.width).unwrap_or(u16::MAX));
        if self.color {
            table.enforce_styling();
        }
        if !header.is_empty() {
            table.set_header(
                header.iter().map(|name| Cell::new(name).add_attribute(Attribute::Bold)),
            );
        }
        table.add_rows(rows).trim_fmt().replace('┆', "│")
    }

    pub(super) fn timings(self, stages: &[(String, Duration)], total: Duration) -> String {
        if stages.is_empty() {
            return self.paint(&format!("({})", duration(total)), Style::new().dimmed());
        }
        let rest = total.saturating_sub(stages.iter().map(|(_, time)| *time).sum());
        let others = [("everything else", rest), ("total", total)];
        let row = |(name, time): (&str, Duration)| {
            let share =
                format!("{:.0}%", 100.0 * time.as_secs_f64() / total.as_secs_f64().max(1e-9));
            vec![Cell::new(name), numeric(duration(time)), numeric(share)]
        };
        let rows = stages.iter().map(|(name, time)| (name.as_str(), *time)).chain(others).map(row);
        self.frame(&["stage", "time", "share"], rows.collect())
    }
}

fn numeric(text: String) -> Cell {
    Cell::new(text).set_alignment(CellAlignment::Right)
}

fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds if seconds < 1.0 => format!("{:.3} ms", seconds * 1e3),
        seconds => format!("{seconds:.3} s"),
    }
}

pub(super) struct Renderer<'a> {
    pub(super) look: Look,
    /// Whether long values lose their middle. If not, one too long for its cell follows the table.
    pub(super) shorten: bool,
    pub(super) budget: &'a Budget,
}

impl Renderer<'_> {
    pub(super) fn result(&self, label: Option<&str>, value: &Value) -> Result<String> {
        let (body, separator) = match value {
            Value::Record(record) if shown_fields(record).next().is_some() => {
                (self.record(record, true)?, "\n")
            }
            Value::Table(table) if !table.columns().is_empty() => (self.table(table, false)?, "\n"),
            Value::Text(text) => (text.to_string(), " "),
            _ if !self.shorten => (text::plain(value, self.budget)?, " "),
            _ => {
                let (mut short, is_whole) =
                    shorten::value(value, LINES * self.look.width, self.budget)?;
                if let Some(label) = label.filter(|_| !is_whole) {
                    let hint = format!("\n(shortened; print({label}) shows it all)");
                    short += &self.look.paint(&hint, Style::new().dimmed());
                }
                (self.highlight(value, short), " ")
            }
        };
        Ok(match label {
            Some(label) => {
                self.look.paint(&format!("{label} ="), Style::new().dimmed()) + separator + &body
            }
            None => body,
        })
    }

    fn highlight(&self, value: &Value, text: String) -> String {
        match value {
            Value::Bool(true) => self.look.paint(&text, Style::new().green()),
            Value::Bool(false) => self.look.paint(&text, Style::new().yellow()),
            _ => text,
        }
    }

    /// A cell of about `room` characters. In full output, a longer value goes to `below`.
    fn cell(&self, name: &str, value: &Value, room: usize, below: &mut String) -> Result<Cell> {
        let (text, is_whole) = match value {
            Value::None => (String::new(), true),
            Value::Text(text) => (text.replace(|c: char| c.is_control() && c != '\n', " "), true),
            Value::Decimal(decimal) if self.shorten => (rounded(*decimal), true),
            Value::Number(number) if let Some(power) = small_power_of_two(number) => (power, true),
            _ => shorten::value(value, room, self.budget)?,
        };
        if !is_whole && !self.shorten {
            let whole = format!("\n{name} = {}", text::plain(value, self.budget)?);
            text::append(below, &whole, self.budget)?;
            return Ok(Cell::new("(below)"));
        }
        Ok(match value {
            Value::Bool(truth) => {
                Cell::new(text).fg(if *truth { Color::Green } else { Color::Yellow })
            }
            _ => Cell::new(text),
        })
    }

    /// A long record within the `outermost` one gets a frame of its own.
    fn record(&self, record: &Record, outermost: bool) -> Result<String> {
        let names = record.names().iter().map(|name| name.chars().count()).max().unwrap_or(0);
        let line = self.look.width.saturating_sub(names + 2 * FRAME + 1).max(20);
        // A value in a script's output is never wrapped, so that it can be copied.
        let room = if self.shorten { CELL_LINES * line } else { line };
        let (mut rows, mut below) = (Vec::new(), String::new());
        for (name, value) in shown_fields(record) {
            match value {
                Value::Table(table) => below += &format!("\n{name}:\n{}", self.table(table, true)?),
                Value::Record(inner)
                    if outermost && !shorten::value(value, line, self.budget)?.1 =>
                {
                    let framed = format!("\n{name}:\n{}", self.record(inner, false)?);
                    text::append(&mut below, &framed, self.budget)?;
                }
                Value::Number(error)
                    if name == "error"
                        && is_verdict(record)
                        && let Some(bound) = bound(error) =>
                {
                    rows.push(vec![Cell::new(name).fg(Color::Cyan), Cell::new(bound)]);
                }
                _ => rows.push(vec![
                    Cell::new(name).fg(Color::Cyan),
                    self.cell(name, value, room, &mut below)?,
                ]),
            }
        }
        if rows.is_empty() {
            return Ok(below.trim_start().to_owned());
        }
        Ok(self.look.frame(&[], rows) + &below)
    }

    /// Within a record, a column of nothing but `none` is left out like such a field.
    fn table(&self, table: &Table, in_record: bool) -> Result<String> {
        let count = table.rows().len();
        let is_blank = |column: usize| {
            count > 0 && table.rows().iter().all(|row| matches!(row[column], Value::None))
        };
        let columns: Vec<(usize, &str)> = (table.columns().iter().map(|name| &**name).enumerate())
            .filter(|&(column, _)| !(in_record && is_blank(column)))
            .collect();
        let room = (CELL_LINES * self.look.width / columns.len().max(1)).max(self.look.width / 2);
        let skipped =
            if self.shorten && count > 3 * ROWS_KEPT { ROWS_KEPT..count - ROWS_KEPT } else { 0..0 };
        self.budget.reserve(400 * ((count - skipped.len()) * columns.len()) as u64)?;
        let (mut rows, mut below) = (Vec::new(), String::new());
        for (index, row) in table.rows().iter().enumerate() {
            if skipped.contains(&index) {
                rows.extend(
                    (index == skipped.start).then(|| vec![Cell::new("..."); columns.len()]),
                );
                continue;
            }
            let cells = columns.iter().map(|&(column, name)| {
                let value = &row[column];
                let cell = self.cell(&format!("{name}[{}]", index + 1), value, room, &mut below)?;
                let is_number = matches!(value, Value::Number(_) | Value::Decimal(_));
                Ok(if is_number { cell.set_alignment(CellAlignment::Right) } else { cell })
            });
            rows.push(cells.collect::<Result<_>>()?);
        }
        if !skipped.is_empty() {
            below += &format!("\n({count} rows; print shows them all)");
        }
        let header: Vec<&str> = columns.iter().map(|&(_, name)| name).collect();
        Ok(self.look.frame(&header, rows) + &below)
    }
}

/// Fields that hold `none` or an empty table say nothing, and are left out. So is the root of a
/// verdict with exponent 1, which repeats the input.
fn shown_fields(record: &Record) -> impl Iterator<Item = (&str, &Value)> {
    let says_something = |value: &Value| match value {
        Value::None => false,
        Value::Table(table) => !table.rows().is_empty(),
        _ => true,
    };
    let is_one = |value: &Value| matches!(value, Value::Number(number) if **number == 1);
    let no_power = is_verdict(record)
        && record.fields().any(|(name, value)| &**name == "exponent" && is_one(value));
    record
        .fields()
        .filter(move |(name, value)| says_something(value) && !(no_power && &***name == "root"))
        .map(|(name, value)| (&**name, value))
}

/// Whether `record` has the fields of an answer of `perfect_power` or `verdict`.
fn is_verdict(record: &Record) -> bool {
    let has = |wanted: &&str| record.names().iter().any(|name| &**name == *wanted);
    ["answer", "exponent", "proven", "settled", "evidence"].iter().all(has)
}

/// A small chance of error as the answer words it.
fn bound(error: &rug::Rational) -> Option<String> {
    let power = text::chance(error).filter(|_| error.is_positive())?;
    Some(format!("at most {power}"))
}

/// Six significant digits.
fn rounded(decimal: f64) -> String {
    text::decimal(format!("{decimal:.5e}").parse().unwrap_or(decimal))
}

/// An error bound such as 2^-64, in that form.
fn small_power_of_two(number: &rug::Rational) -> Option<String> {
    let bits = number.denom().significant_bits() - 1;
    (*number.numer() == 1 && number.denom().is_power_of_two() && bits >= 16)
        .then(|| format!("2^-{bits}"))
}
