//! The stated limits of the language. The engine's are in [`crate::Limit`].

use super::error::{Fault, Result};

/// The stack that a script gets. Only the pages that deep nesting touches are backed by memory.
pub(crate) const STACK: usize = 256 << 20;
/// Stack that the deepest builtin may still need.
const STACK_RESERVE: usize = 1 << 20;

/// A bound on scripts and on the values that only the language has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    Nesting,
    Recursion,
    ValueNesting,
    Items,
    FileBytes,
}

impl Bound {
    pub(crate) const ALL: [Self; 5] =
        [Self::Nesting, Self::Recursion, Self::ValueNesting, Self::Items, Self::FileBytes];

    pub(crate) const fn value(self) -> usize {
        match self {
            Self::Nesting | Self::Recursion => 10_000,
            Self::ValueNesting => 200,
            Self::Items => 1 << 26,
            Self::FileBytes => 1 << 30,
        }
    }

    pub(crate) const fn unit(self) -> &'static str {
        match self {
            Self::Nesting => "levels of nesting",
            Self::Recursion => "levels of recursion",
            Self::ValueNesting => "levels of nesting in a value",
            Self::Items => "items in a list",
            Self::FileBytes => "bytes in a file or a string",
        }
    }

    pub(crate) fn admit(self, size: usize) -> Result<()> {
        if size > self.value() {
            return Err(Fault::Bound(self).into());
        }
        Ok(())
    }
}

/// Nesting and recursion multiply, so the stack can run out inside both bounds.
pub(crate) fn admit_stack() -> Result<()> {
    if stacker::remaining_stack().is_some_and(|left| left < STACK_RESERVE) {
        return Err(Fault::Stack.into());
    }
    Ok(())
}
