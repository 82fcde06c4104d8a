//! Help while typing: colours, signatures, completion, and knowing when input is complete.

use std::borrow::Cow;
use std::ops::Range;

use owo_colors::{OwoColorize, Style};
use rustyline::Context;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use unicode_ident::is_xid_continue;

use crate::lang::builtins::{self, Builtin};
use crate::lang::syntax::{KEYWORDS, is_incomplete};
use crate::lang::{Session, Value};

/// A longer line is pasted data, which colours and hints would only slow down.
const LONGEST_ASSISTED: usize = 4096;

pub(super) struct Assistant {
    session: Session,
    paths: FilenameCompleter,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    Word,
    Number,
    /// A string, and whether it is closed.
    Text(bool),
    Comment,
    Sign(char),
}

/// Cuts unfinished input into pieces. Unlike the parser, it accepts anything.
fn pieces(line: &str) -> impl Iterator<Item = (Piece, Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = &line[at..];
        let until = |stop: fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
        let (piece, length) = match rest.chars().next()? {
            '#' => (Piece::Comment, until(|next| next == '\n')),
            '0'..='9' => (Piece::Number, until(|next| !next.is_ascii_digit() && next != '_')),
            quote @ ('"' | '\'') => {
                let mut escaped = false;
                let end = rest[1..].find(|next| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = next == '\\';
                        next == quote
                    }
                });
                (Piece::Text(end.is_some()), end.map_or(rest.len(), |end| end + 2))
            }
            first if is_xid_continue(first) => (Piece::Word, until(|next| !is_xid_continue(next))),
            sign => (Piece::Sign(sign), sign.len_utf8()),
        };
        at += length;
        Some((piece, at - length..at))
    })
}

/// The name of the innermost call that is open at the end of `line`.
fn open_call(line: &str) -> Option<&str> {
    let (mut open, mut word) = (Vec::new(), None);
    for (piece, range) in pieces(line) {
        match piece {
            Piece::Sign('(') => open.push(word),
            Piece::Sign(')') => drop(open.pop()),
            _ => {}
        }
        word = (piece == Piece::Word).then(|| &line[range]);
    }
    open.into_iter().flatten().next_back()
}

fn candidates<S: AsRef<str>>(words: impl IntoIterator<Item = S>, start: &str) -> Vec<Pair> {
    let mut words: Vec<String> = (words.into_iter())
        .filter(|word| word.as_ref().starts_with(start))
        .map(|word| word.as_ref().to_owned())
        .collect();
    words.sort();
    words.dedup();
    let pair =
        |word: String| Pair { display: word.trim_end_matches('(').to_owned(), replacement: word };
    words.into_iter().map(pair).collect()
}

/// The strings that the help of `builtin` names, such as its methods.
fn choices(builtin: &Builtin) -> impl Iterator<Item = String> {
    let texts = [builtin.signature, builtin.summary, builtin.details];
    texts
        .into_iter()
        .flat_map(|text| text.split('"').skip(1).step_by(2))
        .map(|word| format!("{word}\""))
}

impl Assistant {
    pub(super) fn new(session: Session) -> Self {
        Self { session, paths: FilenameCompleter::new() }
    }

    /// The fields of the record or table that `name` is bound to.
    fn fields(&self, name: &str) -> Vec<String> {
        match self.session.get(name) {
            Some(Value::Record(record)) => record.names().iter().map(ToString::to_string).collect(),
            Some(Value::Table(table)) => table.columns().iter().map(ToString::to_string).collect(),
            _ => Vec::new(),
        }
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let builtin = open_call(&line[..end]).and_then(builtins::find);
        let start = match pieces(&line[..end]).last() {
            Some((Piece::Text(false), range)) => {
                let (before, start) = (line[..range.start].trim_end(), range.start + 1);
                let takes_path = |builtin: &Builtin| {
                    let first = builtin.signature.contains("(path") && before.ends_with('(');
                    first
                        || ["path=", "file=", "checkpoint="]
                            .iter()
                            .any(|name| before.ends_with(name))
                };
                let words =
                    builtin.filter(|builtin| !takes_path(builtin)).into_iter().flat_map(choices);
                return match candidates(words, &line[start..end]) {
                    words if words.is_empty() => self.paths.complete_path(line, end),
                    words => Ok((start, words)),
                };
            }
            Some((Piece::Word, range)) => range.start,
            _ => end,
        };
        let (before, typed) = (&line[..start], &line[start..end]);
        if let Some(owner) = before.strip_suffix('.').filter(|owner| !owner.ends_with('.')) {
            let name = pieces(owner).last().map_or("", |(_, range)| &owner[range]);
            return Ok((start, candidates(self.fields(name), typed)));
        }
        let starts_argument = before.trim_end().ends_with(['(', ',']);
        let named = builtin.filter(|_| starts_argument).into_iter().flat_map(|builtin| {
            let names = builtin.parameters().iter().filter_map(|parameter| parameter.name());
            names.map(|name| format!("{name}=")).filter(|name| builtin.signature.contains(name))
        });
        let asks_help = before.starts_with('?') || before.starts_with("help");
        let calls = builtins::all().map(Builtin::name).map(|name| {
            format!(
                "{name}{}",
                if asks_help || builtins::COMMANDS.contains(&name) { "" } else { "(" }
            )
        });
        let bound = self.session.names().into_iter().map(|name| name.to_string());
        let others = calls.chain(bound).chain(KEYWORDS.map(String::from));
        let words: Vec<String> = named.collect();
        let only_named = typed.is_empty() && !words.is_empty();
        Ok((start, candidates(words.into_iter().chain(others.filter(|_| !only_named)), typed)))
    }
}

/// A signature after the cursor. It is only shown, never inserted.
pub(super) struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    fn hint(&self, line: &str, cursor: usize, _: &Context<'_>) -> Option<Signature> {
        let name =
            open_call(Some(line).filter(|_| cursor == line.len() && cursor < LONGEST_ASSISTED)?)?;
        let signature = match self.session.get(name) {
            Some(Value::Function(f)) => format!("{name}({})", f.definition.parameters.join(", ")),
            _ => builtins::find(name)?.signature.to_owned(),
        };
        Some(Signature(format!("   # {signature}")))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_ASSISTED {
            return line.into();
        }
        let paint = |(piece, range): (Piece, Range<usize>)| {
            let text = &line[range];
            let style = match piece {
                Piece::Word if KEYWORDS.contains(&text) => Style::new().magenta(),
                Piece::Word if self.session.get(text).is_some() => Style::new().bold(),
                Piece::Word if builtins::find(text).is_some() => Style::new().blue(),
                Piece::Number => Style::new().cyan(),
                Piece::Text(_) => Style::new().green(),
                Piece::Comment => Style::new().dimmed(),
                Piece::Word | Piece::Sign(_) => Style::new(),
            };
            text.style(style).to_string()
        };
        pieces(line).map(paint).collect::<String>().into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        prompt.green().bold().to_string().into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        hint.dimmed().to_string().into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor && line.len() <= LONGEST_ASSISTED
    }
}

impl Validator for Assistant {
    /// Two empty lines hand over even incomplete input, to learn what is wrong with it.
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let input = context.input();
        let waits = !input.ends_with("\n\n") && is_incomplete(input);
        Ok(if waits { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::Helper for Assistant {}
