//! The times at which a task falls due, for executives that have no table of Delays.

use serde::{Deserialize, Serialize};

use crate::Nanos;
use crate::textbook::work::Work;

/// A place in a task's sequence of release times. A clone goes on through the same times.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Arrivals {
    next: Nanos,
    later: Later,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Later {
    None,
    Every(Work),
    /// The rest of a stretch of the node's list of release times.
    Listed {
        from: u16,
        to: u16,
    },
}

/// The time of what will not happen.
pub const NEVER: Nanos = Nanos::MAX;

impl Arrivals {
    /// Just once, or with [`NEVER`] not at all.
    pub fn once(at: Nanos) -> Self {
        Arrivals {
            next: at,
            later: Later::None,
        }
    }

    /// At `first`, and then after each of the `gaps`.
    pub fn every(first: Nanos, gaps: Work) -> Self {
        Arrivals {
            next: first,
            later: Later::Every(gaps),
        }
    }

    /// At each time in `list[from..]`, which must be in order.
    pub fn listed(list: &[Nanos], from: u16) -> Self {
        let mut arrivals = Arrivals {
            next: NEVER,
            later: Later::Listed {
                from,
                to: list.len() as u16,
            },
        };
        arrivals.advance(list);
        arrivals
    }

    /// The time of the release at this place.
    pub fn time(&self) -> Nanos {
        self.next
    }

    /// The times from one release to the next, if releases never stop.
    pub fn gaps(&self) -> Option<&Work> {
        match &self.later {
            Later::Every(gaps) => Some(gaps),
            _ => None,
        }
    }

    /// Moves on to the following release.
    #[inline]
    pub fn advance(&mut self, list: &[Nanos]) {
        self.next = match &mut self.later {
            Later::Every(gaps) => self.next.saturating_add(gaps.next_duration()),
            Later::Listed { from, to } if *from < *to => {
                *from += 1;
                list[usize::from(*from - 1)]
            }
            _ => NEVER,
        };
    }
}
