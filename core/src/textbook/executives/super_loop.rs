//! The super loop: call every task in turn, for ever.
//!
//! It needs no timer, no table of counters and no interrupt, so it is where most programs begin.
//! Its weakness is timing. A task runs again when all the others have finished, so its period is
//! the sum of their run times, and changes whenever one of those does. The processor also never
//! sleeps. The [co-operative scheduler](super::cooperative) fixes both.
//!
//! ```
//! use std::sync::Mutex;
//! use ticklab_core::textbook::executives::super_loop::super_loop;
//!
//! static LOG: Mutex<String> = Mutex::new(String::new());
//!
//! fn read_sensor() {
//!     LOG.lock().unwrap().push('r');
//! }
//!
//! fn update_display() {
//!     let mut log = LOG.lock().unwrap();
//!     log.push('d');
//!     // The loop never ends, so this example leaves the program after three rounds.
//!     if log.len() >= 6 {
//!         assert_eq!(*log, "rdrdrd");
//!         std::process::exit(0);
//!     }
//! }
//!
//! super_loop(&[read_sensor, update_display]);
//! ```

/// Runs the tasks in order, and then starts again from the first.
pub fn super_loop(tasks: &[fn()]) -> ! {
    loop {
        for task in tasks {
            task();
        }
    }
}
