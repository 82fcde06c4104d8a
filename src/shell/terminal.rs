//! The two output streams, and what each of them can show.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::Duration;

use clap::ColorChoice;

use super::diagnostic;
use super::progress::Progress;
use super::render::{Look, Renderer};
use crate::Budget;
use crate::lang::plot::Figure;
use crate::lang::{Error, Fault, Note, Result, Value, files, json};

/// The width of output that goes to no terminal.
const DEFAULT_WIDTH: usize = 80;
const LEAST_WIDTH: usize = 20;
/// Long output is written in pieces, so that Ctrl-C can end it.
const CHUNK: usize = 1 << 12;

pub(super) struct Terminal {
    pub(super) progress: Progress,
    pub(super) color: bool,
    error_color: bool,
    ascii: bool,
    json: bool,
    is_terminal: bool,
}

fn variable(name: &str) -> Option<String> {
    std::env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(|value| value.to_string_lossy().into())
}

impl Terminal {
    pub(super) fn new(choice: ColorChoice, json: bool) -> Self {
        let dumb = variable("TERM").is_some_and(|term| term == "dumb");
        let colors = |is_terminal: bool| match choice {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => is_terminal && !dumb && variable("NO_COLOR").is_none(),
        };
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
        let legacy = locale.is_some_and(|locale| !locale.to_lowercase().contains("utf"));
        let is_terminal = io::stdout().is_terminal();
        Self {
            progress: Progress::new(dumb),
            color: colors(is_terminal),
            error_color: colors(io::stderr().is_terminal()),
            ascii: dumb || legacy,
            json,
            is_terminal,
        }
    }

    pub(super) fn width(&self) -> usize {
        let width = self.is_terminal.then(|| comfy_table::Table::new().width()).flatten();
        width.filter(|&width| width > 0).map_or(DEFAULT_WIDTH, usize::from).max(LEAST_WIDTH)
    }

    fn look(&self, color: bool) -> Look {
        Look { width: self.width(), color, ascii: self.ascii }
    }

    pub(super) fn result(
        &self,
        label: Option<&str>,
        value: &Value,
        shorten: bool,
        budget: &Budget,
    ) -> Result<String> {
        if self.json {
            return json::json(value, budget);
        }
        Renderer { look: self.look(self.color), shorten, budget }.result(label, value)
    }

    pub(super) fn figure(&self, figure: &Figure, budget: &Budget) -> Result<String> {
        super::plot::draw(figure, self.look(self.color && !self.json), budget)
    }

    /// Printed text as it goes out: with `--json`, every line of the output is JSON.
    pub(super) fn printed<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.json { json::string(text).into() } else { text.into() }
    }

    /// Writes `text` and a line break to standard output, for as long as `go_on` allows.
    pub(super) fn write(&self, text: &str, go_on: impl Fn() -> Result<()>) -> Result<()> {
        let failure = |error: io::Error| match error.kind() {
            io::ErrorKind::BrokenPipe => Fault::ClosedOutput.into(),
            _ => files::failure("write", Path::new("the output"))(error),
        };
        self.progress.suspend(|| {
            for chunk in text.as_bytes().chunks(CHUNK).chain([&b"\n"[..]]) {
                go_on()?;
                io::stdout().write_all(chunk).map_err(failure)?;
            }
            Ok(())
        })
    }

    /// Writes to standard error. If that fails there is nowhere left to say so.
    fn complain(&self, text: &str) {
        let _ = io::stderr().write_all(text.as_bytes());
    }

    pub(super) fn timings(&self, stages: &[(String, Duration)], total: Duration) -> Result<()> {
        if self.json {
            let table = self.look(self.error_color).timings(stages, total) + "\n";
            self.progress.suspend(|| self.complain(&table));
            return Ok(());
        }
        self.write(&self.look(self.color).timings(stages, total), || Ok(()))
    }

    pub(super) fn note(&self, note: &Note) {
        let text = diagnostic::note(note, self.look(self.error_color));
        self.progress.suspend(|| self.complain(&text));
    }

    pub(super) fn error(&self, error: &Error) {
        // The terminal has echoed ^C, and left the cursor after it.
        if error.is_interrupt() && io::stderr().is_terminal() {
            self.complain("\n");
        }
        self.complain(&diagnostic::error(error, self.look(self.error_color)));
    }

    pub(super) fn warn(&self, message: &str) {
        self.complain(&format!("warning: {message}\n"));
    }
}
