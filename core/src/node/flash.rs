//! What a board reads from flash to know which node it is.
//!
//! One firmware holds all task code, so a new scenario needs new data and no compiler.
//!
//! | Bytes | Content |
//! |---|---|
//! | 4 | `TKLB` |
//! | 2 | [`VERSION`], low byte first |
//! | 2 | The length of the next part, low byte first |
//! | | A [`Program`], in postcard, and from version 2 on its [`Config::plan`] and its [`Peripherals`] |
//! | 4 | The CRC-32 of all the above |

use core::fmt;

use serde::{Deserialize, Serialize};

use crate::node::config::Config;
use crate::node::peripherals::Peripherals;
use crate::textbook::checksum;
use crate::textbook::executives::frames::Primitive;
use crate::textbook::storage::Storage;
use crate::{Nanos, SignalId, TaskId};

/// Goes up whenever the bytes of a [`Program`] change their meaning.
pub const VERSION: u16 = 2;

const MAGIC: [u8; 4] = *b"TKLB";
const HEADER_SIZE: usize = 8;

/// A node, and what a board must know besides.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "")]
#[non_exhaustive]
pub struct Program<S: Storage> {
    /// The node itself.
    pub config: Config<S>,
    /// The pin of each of the node's signals. A variable has none.
    pub gpios: S::List<Option<u8>>,
    /// What the board does to itself after power-on, in order of time.
    pub script: S::List<(Nanos, Cue)>,
    /// The peripherals that the node uses.
    // Flash has it after the rest, so that a page of version 1 can still be read.
    #[serde(skip)]
    pub fittings: Peripherals<S>,
}

/// An input or a fault that no wire could bring to a board.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Cue {
    /// See [`crate::node::Node::hang`].
    Hang(TaskId),
    /// See [`crate::node::Node::set_variable`].
    Set(SignalId, i32),
    /// As [`Cue::Hang`], and again after every watchdog reset.
    HangForGood(TaskId),
    /// See [`crate::node::Node::call`].
    Call(Primitive),
}

/// Why flash holds no program that this firmware can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unusable {
    /// None was ever written there.
    Missing,
    /// It is not as it was written.
    Damaged,
    /// It is in another version of the format.
    OtherVersion(u16),
    /// It is whole, but has longer lists than `S` holds, or a step that this firmware lacks.
    Unsupported,
}

impl fmt::Display for Unusable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Unusable::Missing => "flash holds no program",
            Unusable::Damaged => "the program in flash is damaged",
            Unusable::OtherVersion(_) => "the program in flash is in another version of the format",
            Unusable::Unsupported => "the program in flash needs more than this firmware has",
        })
    }
}

impl core::error::Error for Unusable {}

impl<S: Storage> Program<S> {
    /// Joins the parts.
    pub fn new(
        config: Config<S>,
        gpios: S::List<Option<u8>>,
        script: S::List<(Nanos, Cue)>,
    ) -> Self {
        Program {
            config,
            gpios,
            script,
            fittings: Peripherals::default(),
        }
    }

    /// Writes the program at the start of `page`. Gives the bytes used, or `None` if it
    /// does not fit.
    pub fn write(&self, page: &mut [u8]) -> Option<usize> {
        let (header, rest) = page.split_at_mut_checked(HEADER_SIZE)?;
        let length = postcard::to_slice(&(self, &self.config.plan, &self.fittings), rest)
            .ok()?
            .len();
        header[..4].copy_from_slice(&MAGIC);
        header[4..6].copy_from_slice(&VERSION.to_le_bytes());
        header[6..].copy_from_slice(&u16::try_from(length).ok()?.to_le_bytes());
        let (content, rest) = page.split_at_mut(HEADER_SIZE + length);
        *rest.first_chunk_mut()? = checksum::of(content);
        Some(content.len() + checksum::SIZE)
    }

    /// Reads the program at the start of `page`.
    pub fn read(page: &[u8]) -> Result<Self, Unusable> {
        if page.len() < HEADER_SIZE || !page.starts_with(&MAGIC) {
            return Err(Unusable::Missing);
        }
        let version = u16::from_le_bytes([page[4], page[5]]);
        let length = usize::from(u16::from_le_bytes([page[6], page[7]]));
        let content = page
            .get(..HEADER_SIZE + length + checksum::SIZE)
            .and_then(checksum::strip)
            .ok_or(Unusable::Damaged)?;
        if !(1..=VERSION).contains(&version) {
            return Err(Unusable::OtherVersion(version));
        }
        let (mut program, rest): (Self, _) = postcard::take_from_bytes(&content[HEADER_SIZE..])
            .map_err(|_| Unusable::Unsupported)?;
        if version > 1 {
            (program.config.plan, program.fittings) =
                postcard::from_bytes(rest).map_err(|_| Unusable::Unsupported)?;
        }
        Ok(program)
    }
}
