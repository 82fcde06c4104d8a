//! The language: its syntax, values, interpreter and builtins. Nothing here touches the terminal.

pub(crate) mod builtins;
mod call;
mod convert;
mod error;
mod export;
pub(crate) mod files;
mod from_text;
mod host;
mod interpreter;
pub(crate) mod json;
mod limits;
mod manual;
mod operators;
pub(crate) mod plot;
mod sheet;
mod source;
pub(crate) mod syntax;
pub(crate) mod text;
mod value;
mod workspace;

pub(crate) use error::{Error, Fault, Result};
pub use from_text::ParseError;
pub(crate) use host::{Host, Note, Session, Settings};
pub(crate) use interpreter::Interpreter;
pub(crate) use limits::STACK;
pub(crate) use manual::reference;
pub(crate) use source::{Location, Source};
pub(crate) use value::{Record, Table, Value};
