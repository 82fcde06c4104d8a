//! The named methods: against each other, brute force and PARI/GP, and on the paper's pitfalls.

mod agreement;
mod brute_force;
mod certificates;
mod error_rate;
mod support;
