//! Any bytes, run as a script.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lacunary::fuzz_script(bytes));
