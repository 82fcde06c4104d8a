//! Packed sparse polynomials: arithmetic, evaluation and Kronecker substitution.
