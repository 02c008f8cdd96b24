//! The ideas that the course teaches, each as code that a product could use.
//!
//! | Module | The question that it answers |
//! |---|---|
//! | [`executives`] | Which task runs next? |
//! | [`protocols`] | How do several processors work together? |
//! | [`drivers`] | How does a task use a device without waiting for it? |
//! | [`control`] | What should the output be, given the input? |
//!
//! Nothing here knows of Ticklab's lessons or its simulator. Where a part needs something from
//! the rest of the program, it names a small trait, and you implement that.
//!
//! # If you know only C
//!
//! | Rust | Read it as |
//! |---|---|
//! | `&mut self`, `self.delay` | A pointer to the struct, and `self->delay` |
//! | `Option<T>`: `Some(x)` or `None` | A value that may be missing, as a pointer may be `NULL` |
//! | `Result<T, Error>`, and `?` after a call | A value or an error code, and "return now if it failed" |
//! | `let Some(x) = f() else { return };` | `x = f(); if (x == NULL) return;` |
//! | `match` | `switch`, with no fall-through, and every case must be covered |
//! | `trait`, `&mut impl Clock` | A struct of function pointers, and "anything that has those functions" |
//! | A last line with no semicolon | `return` |

#[cfg(feature = "node")]
pub(crate) mod checksum;
pub mod control;
pub mod drivers;
pub mod error;
pub mod executives;
pub mod platform;
pub mod protocols;
pub mod storage;
pub mod work;
