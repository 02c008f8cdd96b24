//! Names from the first release, so that a program written against it still compiles.

/// See [`crate::protocol_events`].
pub mod news {
    pub use crate::protocol_events::is_notable as is_news;
    pub use crate::protocol_events::*;
}
