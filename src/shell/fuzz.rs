//! The entry point of the fuzzer and of its seeded twin in the tests.

use std::time::Duration;

use super::diagnostic;
use super::render::{Look, Renderer};
use crate::Budget;
use crate::lang::plot::{Figure, svg};
use crate::lang::syntax::is_incomplete;
use crate::lang::{
    Fault, Host, Interpreter, Location, Note, Result, Session, Settings, Source, Value, json, text,
};

const LOOK: Look = Look { width: 40, color: true, ascii: false };

/// Renders everything in every way, and shows nothing.
struct Sandbox(Budget);

impl Host for Sandbox {
    fn begin(&self, _: Option<Location>) -> Budget {
        self.0.clone()
    }

    fn is_interactive(&self) -> bool {
        true
    }

    fn admit_files(&self) -> Result<()> {
        Err(Fault::CodeInData.into())
    }

    fn width(&self) -> usize {
        LOOK.width
    }

    fn show(&self, label: Option<&str>, value: &Value, budget: &Budget) -> Result<()> {
        for shorten in [true, false] {
            Renderer { look: LOOK, shorten, budget }.result(label, value)?;
        }
        json::json(value, budget)?;
        let code = text::code(value, budget)?;
        if let Some(again) = read_back(&code, budget) {
            assert_eq!(again, code, "a saved value reads back as another");
        }
        Ok(())
    }

    fn draw(&self, figure: &Figure, budget: &Budget) -> Result<()> {
        super::plot::draw(figure, LOOK, budget).and(svg(figure, budget)).map(drop)
    }

    fn print(&self, _: &str) -> Result<()> {
        Ok(())
    }

    fn note(&self, note: Note) {
        diagnostic::note(&note, LOOK);
    }

    fn timings(&self, stages: &[(String, Duration)], total: Duration) -> Result<()> {
        LOOK.timings(stages, total);
        Ok(())
    }
}

fn new_session() -> Session {
    Session::new(0, Settings { timing: true, vi: false }, Value::None)
}

/// The code of the value that `code` stands for; `None` if the budget or a limit is in the way.
fn read_back(code: &str, budget: &Budget) -> Option<String> {
    let (session, source) = (new_session(), Source::new("saved", format!("value = `{code}`;")));
    match Interpreter::run(&Sandbox(budget.clone()), &session, &source) {
        Ok(()) => text::code(&session.get("value")?, budget).ok(),
        Err(error) if matches!(error.fault, Fault::Engine(_) | Fault::Bound(_) | Fault::Stack) => {
            None
        }
        Err(error) => panic!("{code} does not read back: {}", error.fault),
    }
}

/// Runs `bytes` as a script for a moment, without files or output. Panics only on a fault of ours.
pub fn fuzz_script(bytes: &[u8]) {
    let source = Source::decode("fuzz", bytes.to_vec());
    is_incomplete(&source.text);
    let budget = Budget::default().with_threads(1).with_max_memory(1 << 30);
    let host = Sandbox(budget.with_timeout(Duration::from_millis(20)));
    if let Err(error) = Interpreter::run(&host, &new_session(), &source) {
        assert!(!matches!(error.fault, Fault::Internal), "{error:?}");
        diagnostic::error(&error, LOOK);
    }
}
