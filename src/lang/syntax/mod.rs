//! From text to syntax trees: layout and pasted forms, long sums, then the grammar.

pub(crate) mod ast;
mod body;
mod fault;
mod latex;
mod layout;
mod literal;
mod long_sum;
mod parser;
mod pasted;
mod rewrite;
mod tree;

pub(crate) use fault::SyntaxFault;
pub(crate) use latex::greek_command;
pub(crate) use layout::{KEYWORDS, Mode, is_incomplete};
pub(crate) use literal::{is_name, quote};
pub(crate) use long_sum::LongSum;
pub(crate) use parser::parse;
