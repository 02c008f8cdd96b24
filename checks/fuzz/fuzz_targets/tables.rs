//! Tables, and whatever else a file with no telling name may be: SimSo's XML, a workbook or a scenario.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ticklab_fuzz::check_import("set.txt", bytes));
