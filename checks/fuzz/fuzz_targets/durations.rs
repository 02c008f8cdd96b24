//! Times and ranges: what is read can be written, and read again the same.

#![no_main]

use ticklab_scenario::duration::Takes;
use ticklab_scenario::limits;

libfuzzer_sys::fuzz_target!(|text: &str| match Takes::parse(text) {
    Ok(takes) => {
        assert!(takes.shortest <= takes.longest && takes.longest <= limits::TIME);
        assert_eq!(Takes::parse(&takes.to_string()), Ok(takes));
    }
    Err(problem) => assert!(!problem.to_string().contains(char::is_control)),
});
