//! Saved bindings: a script whose first line gives its format.

use std::sync::Arc;

use super::error::{Error, Fault, Result};
use super::source::Source;
use super::syntax::ast::Name;
use super::text;
use super::value::Value;
use crate::Budget;

const HEADER: &str = "# lac workspace, format ";
const FORMAT: u32 = 1;

/// A script that makes `bindings` again. Each value is in backquotes, so that it means the same
/// whatever is bound when it is read.
pub(super) fn script<'a>(
    bindings: impl IntoIterator<Item = (&'a Name, &'a Value)>,
    budget: &Budget,
) -> Result<String> {
    let mut script = format!("{HEADER}{FORMAT}\n");
    for (name, value) in bindings {
        let (start, code, end) = match value {
            Value::Function(function)
                if function.definition.own_name.is_none()
                    && function.captured.names().is_empty() =>
            {
                (String::new(), text::definition(function, name), "\n")
            }
            _ => (format!("{name} = `"), text::code(value, budget)?, "`\n"),
        };
        [&start, &code, end].iter().try_for_each(|part| text::append(&mut script, part, budget))?;
    }
    Ok(script)
}

/// Refuses a workspace in a format that a later version wrote.
pub(super) fn admit_format(source: &Arc<Source>) -> Result<()> {
    let Some(rest) = source.text.strip_prefix(HEADER) else { return Ok(()) };
    let found = rest.split_whitespace().next().unwrap_or_default();
    if found.parse::<u32>().is_ok_and(|found| found <= FORMAT) {
        return Ok(());
    }
    let fault = Fault::NewerFormat { kind: "workspace", found: found.to_owned(), known: FORMAT };
    let error =
        Error::from(fault).help("it needs a newer version of lac, or its first line is damaged");
    Err(error.at(0..HEADER.len() + found.len()).within(source))
}
