//! What the interpreter needs of whoever runs it, and what lasts from statement to statement.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use rand::SeedableRng;

use super::error::Result;
use super::plot::Figure;
use super::source::Location;
use super::syntax::ast::Name;
use super::value::Value;
use crate::Budget;
use crate::ring::Rng;

/// A remark that does not stop the statement.
pub(crate) struct Note {
    pub(crate) warning: bool,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    pub(crate) location: Location,
}

/// The budgets and the output of a run.
pub(crate) trait Host {
    /// Starts a piece of work, and gives its budget. `location` is its statement.
    fn begin(&self, location: Option<Location>) -> Budget;
    /// Says that the work in hand has something to return even if it is stopped, or no longer.
    fn wait_for_partial(&self, _wait: bool) {}
    /// Calls `commit`, unless the run has been given up.
    fn unless_abandoned(&self, commit: &mut dyn FnMut()) -> Result<()> {
        commit();
        Ok(())
    }

    /// Whether a person is reading: results are then numbered and shortened.
    fn is_interactive(&self) -> bool {
        false
    }
    /// Fails if scripts may not name files.
    fn admit_files(&self) -> Result<()> {
        Ok(())
    }
    /// The columns that output may take.
    fn width(&self) -> usize {
        usize::MAX
    }
    /// Shows a result, under `label` if it has one.
    fn show(&self, label: Option<&str>, value: &Value, budget: &Budget) -> Result<()>;
    /// Draws a figure in characters.
    fn draw(&self, figure: &Figure, budget: &Budget) -> Result<()>;
    /// Writes `text` and a line break.
    fn print(&self, text: &str) -> Result<()>;
    fn note(&self, note: Note);
    /// Shows where the time of a statement went.
    fn timings(&self, stages: &[(String, Duration)], total: Duration) -> Result<()>;
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Settings {
    pub(crate) timing: bool,
    pub(crate) vi: bool,
}

/// The state beside the bindings. A statement works on a copy.
#[derive(Clone)]
pub(super) struct Extras {
    pub(super) settings: Settings,
    pub(super) rng: Rng,
    /// How many results have been numbered.
    pub(super) results: usize,
}

pub(super) struct Committed {
    pub(super) bindings: HashMap<Name, Value>,
    pub(super) extras: Extras,
}

/// What the finished statements have left. Clones share it.
#[derive(Clone)]
pub(crate) struct Session {
    state: Arc<Mutex<Committed>>,
    /// The value of `args` while it is not bound.
    pub(super) arguments: Value,
}

impl Session {
    pub(crate) fn new(seed: u64, settings: Settings, arguments: Value) -> Self {
        let extras = Extras { settings, rng: Rng::seed_from_u64(seed), results: 0 };
        let state = Committed { bindings: HashMap::new(), extras };
        Self { state: Arc::new(Mutex::new(state)), arguments }
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Committed> {
        crate::budget::lock(&self.state)
    }

    pub(crate) fn settings(&self) -> Settings {
        self.lock().extras.settings
    }

    pub(crate) fn set_timing(&self, timing: bool) {
        self.lock().extras.settings.timing = timing;
    }

    pub(crate) fn names(&self) -> Vec<Name> {
        self.lock().bindings.keys().cloned().collect()
    }

    pub(crate) fn get(&self, name: &str) -> Option<Value> {
        self.lock().bindings.get(name).cloned()
    }
}
