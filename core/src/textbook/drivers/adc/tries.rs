//! A loop time-out, spread over several calls.

use core::task::Poll;

use serde::{Deserialize, Serialize};

use super::Error;

/// How many tries the present sample has had.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tries(u16);

impl Tries {
    /// Counts a try that may have found a code, and says whether to make another.
    pub fn count(&mut self, code: Option<u16>, allowed: u16) -> Poll<Result<u16, Error>> {
        self.0 = self.0.saturating_add(1);
        if code.is_none() && self.0 < allowed {
            return Poll::Pending;
        }
        self.0 = 0;
        Poll::Ready(code.ok_or(Error::TimedOut))
    }
}
