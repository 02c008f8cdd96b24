//! C files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ticklab_fuzz::check_import("main.c", bytes));
