//! Detection of perfect powers, their roots and their certificates.

/// Why a polynomial is not a power.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Reason {}
