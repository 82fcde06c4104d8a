//! Runs each input on a worker thread, and watches it.
//!
//! The worker polls its budget, but one call into GMP can last seconds. When the budget has run
//! out and the worker does not return, it is abandoned: it can no longer print or bind, and it
//! ends at its next poll.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::cli::Cli;
use super::progress::Report;
use super::terminal::Terminal;
use crate::budget::lock;
use crate::lang::plot::Figure;
use crate::lang::{
    Error, Fault, Host, Interpreter, Location, Note, Result, STACK, Session, Settings, Source,
    Value, files,
};
use crate::{Budget, Interrupt};

const POLL: Duration = Duration::from_millis(5);
/// How long a worker whose budget has run out gets to say so itself.
const PATIENCE: Duration = Duration::from_millis(30);
/// The same, for a builtin that is gathering a partial result.
const PATIENCE_FOR_PARTIAL: Duration = Duration::from_secs(5);

static CTRL_C: AtomicBool = AtomicBool::new(false);

pub(super) enum Input {
    Text(Arc<Source>),
    File(PathBuf),
    Stdin,
}

impl Input {
    pub(super) fn text(name: &str, code: &str) -> Self {
        Self::Text(Source::new(name, code.to_owned()))
    }
}

pub(super) struct Runner {
    pub(super) session: Session,
    pub(super) terminal: Arc<Terminal>,
    pub(super) interactive: bool,
    /// Threads and memory; each statement adds its own interrupt and deadline.
    budget: Budget,
    timeout: Option<Duration>,
    stack: usize,
}

/// What the worker and its watcher share.
struct Job {
    terminal: Arc<Terminal>,
    interactive: bool,
    budget: Budget,
    timeout: Option<Duration>,
    work: Mutex<Work>,
}

/// The piece of work in hand.
struct Work {
    budget: Budget,
    location: Option<Location>,
    /// `None` while the script is awaited.
    start: Option<Instant>,
    has_partial: bool,
    abandoned: bool,
}

impl Runner {
    pub(super) fn new(cli: &Cli) -> Self {
        let stack = fit_address_space();
        // Without a handler, Ctrl-C still ends the process.
        let _ = ctrlc::set_handler(|| CTRL_C.store(true, Ordering::Relaxed));
        let mut budget = Budget::default();
        if let Some(threads) = cli.threads {
            budget = budget.with_threads(threads);
        }
        if let Some(bytes) = cli.max_memory {
            budget = budget.with_max_memory(bytes);
        }
        let arguments = Value::list(cli.args.iter().map(String::as_str)).unwrap_or(Value::None);
        let settings = Settings { timing: cli.time, vi: cli.vi };
        let session = Session::new(cli.seed.unwrap_or_else(rand::random), settings, arguments);
        let terminal = Arc::new(Terminal::new(cli.color, cli.json));
        Self { session, terminal, interactive: false, budget, timeout: cli.timeout, stack }
    }

    pub(super) fn run(&self, input: Input) -> Result<()> {
        if self.interactive {
            CTRL_C.store(false, Ordering::Relaxed);
        }
        let interrupt = Interrupt::default();
        let report = Arc::new(Mutex::new(None));
        let latest = Arc::clone(&report);
        let budget = (self.budget.clone().with_interrupt(interrupt.clone()))
            .with_progress(move |progress| *lock(&latest) = Some(Report::from(progress)));
        let work = Work {
            budget: budget.clone(),
            location: None,
            start: None,
            has_partial: false,
            abandoned: false,
        };
        let job = Arc::new(Job {
            terminal: Arc::clone(&self.terminal),
            interactive: self.interactive,
            budget,
            timeout: self.timeout,
            work: Mutex::new(work),
        });

        let (sender, receiver) = mpsc::channel();
        let (host, session) = (Arc::clone(&job), self.session.clone());
        let worker = move || {
            // Waiting for the script is not a statement, so it has no deadline.
            let source = match input {
                Input::Text(source) => Ok(source),
                Input::File(path) => files::read(&path, &host.budget),
                Input::Stdin => {
                    files::read_from(std::io::stdin(), Path::new("<stdin>"), &host.budget)
                }
            };
            let _ =
                sender.send(source.and_then(|source| Interpreter::run(&*host, &session, &source)));
        };
        let spawned = std::thread::Builder::new().stack_size(self.stack).spawn(worker);
        spawned.map_err(|_| Error::from(Fault::Stack).help("the system refused a thread"))?;
        let outcome = job.watch(&receiver, &interrupt, &report);
        self.terminal.progress.clear();
        outcome
    }

    /// Shows `error`, and gives the exit status that it stands for.
    pub(super) fn report(&self, error: &Error) -> u8 {
        if !super::ends_session(error) {
            self.terminal.error(error);
        }
        super::exit_status(error)
    }
}

impl Job {
    fn watch(
        &self,
        outcome: &Receiver<Result<()>>,
        interrupt: &Interrupt,
        report: &Mutex<Option<Report>>,
    ) -> Result<()> {
        let (mut overdue, mut watched) = (None, None);
        loop {
            match outcome.recv_timeout(POLL) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Disconnected) => return Err(Fault::Internal.into()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let pressed = CTRL_C.swap(false, Ordering::Relaxed);
            let pressed_again = pressed && interrupt.is_raised();
            if pressed {
                interrupt.raise();
            }
            let mut work = lock(&self.work);
            if watched.replace(work.start).is_some_and(|earlier| earlier != work.start) {
                (overdue, *lock(report)) = (None, None);
            }
            let Err(cause) = work.budget.check() else {
                let elapsed = work.start.map(|start| start.elapsed()).unwrap_or_default();
                drop(work);
                overdue = None;
                let latest = lock(report).clone();
                self.terminal.progress.update(elapsed, latest);
                continue;
            };
            let patience = if work.has_partial { PATIENCE_FOR_PARTIAL } else { PATIENCE };
            if pressed_again || overdue.get_or_insert_with(Instant::now).elapsed() > patience {
                work.abandoned = true;
                interrupt.raise();
                let error = Error::from(cause);
                return Err(match &work.location {
                    Some(Location { source, span }) => error.at(*span).within(source),
                    None => error,
                });
            }
        }
    }

    fn admit_output(&self) -> Result<()> {
        self.unless_abandoned(&mut || ())
    }
}

impl Host for Job {
    fn begin(&self, location: Option<Location>) -> Budget {
        let budget = self.budget.clone();
        let budget = self.timeout.into_iter().fold(budget, Budget::with_timeout);
        let mut work = lock(&self.work);
        (work.budget, work.location) = (budget.clone(), location);
        (work.start, work.has_partial) = (Some(Instant::now()), false);
        budget
    }

    fn wait_for_partial(&self, wait: bool) {
        lock(&self.work).has_partial = wait;
    }

    fn unless_abandoned(&self, commit: &mut dyn FnMut()) -> Result<()> {
        let work = lock(&self.work);
        if work.abandoned {
            return Err(crate::Error::Interrupted.into());
        }
        commit();
        Ok(())
    }

    fn is_interactive(&self) -> bool {
        self.interactive
    }

    fn width(&self) -> usize {
        self.terminal.width()
    }

    fn show(&self, label: Option<&str>, value: &Value, budget: &Budget) -> Result<()> {
        let text = self.terminal.result(label, value, self.interactive, budget)?;
        self.terminal.write(&text, || self.admit_output())
    }

    fn draw(&self, figure: &Figure, budget: &Budget) -> Result<()> {
        self.print(&self.terminal.figure(figure, budget)?)
    }

    fn print(&self, text: &str) -> Result<()> {
        self.terminal.write(&self.terminal.printed(text), || self.admit_output())
    }

    fn note(&self, note: Note) {
        if self.admit_output().is_ok() {
            self.terminal.note(&note);
        }
    }

    fn timings(&self, stages: &[(String, Duration)], total: Duration) -> Result<()> {
        self.admit_output()?;
        self.terminal.timings(stages, total)
    }
}

/// The worker's stack size. Under `ulimit -v`, stacks and the allocator's arenas count in full
/// whether they are used or not, so both are cut down.
fn fit_address_space() -> usize {
    #[cfg(unix)]
    {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: `getrlimit` writes one valid `rlimit`.
        unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) };
        if limit.rlim_cur != libc::RLIM_INFINITY {
            // SAFETY: `mallopt` takes no pointer, and no other thread runs yet.
            #[cfg(all(target_os = "linux", target_env = "gnu"))]
            unsafe {
                libc::mallopt(libc::M_ARENA_MAX, 1)
            };
            return usize::try_from(limit.rlim_cur / 12).map_or(STACK, |share| share.min(STACK));
        }
    }
    STACK
}
