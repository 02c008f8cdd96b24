//! A whole scenario in the fragment of a URL, which no server sees.
//!
//! After [`START`] come the version, a dot, and zlib data in URL-safe Base64. Unpacked, the data
//! has the cursor's time in nanoseconds on its first line, the name on its second, and then the
//! scenario's text.

use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::{GeneralPurpose, general_purpose};
use miniz_oxide::inflate::TINFLStatus;
use ticklab_core::Nanos;
use ticklab_scenario::{Problem, excerpt, limits};

/// How such a fragment begins.
pub const START: &str = "#/open/";

const VERSION: u32 = 1;

/// This decoder allows trailing bits, so that a link which was cut short is reported as that, and
/// not as bad Base64.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &URL_SAFE,
    general_purpose::NO_PAD.with_decode_allow_trailing_bits(true),
);

/// What a link holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shared {
    /// The scenario's name: one line, of at most 64 characters.
    pub name: String,
    /// The scenario's text, which need not be valid.
    pub text: String,
    /// Where the cursor stands.
    pub cursor: Nanos,
}

impl Shared {
    /// The fragment, with its `#`.
    pub fn to_fragment(&self) -> String {
        let content = format!("{}\n{}\n{}", self.cursor, excerpt(&self.name), self.text);
        format!(
            "{START}{VERSION}.{}",
            BASE64.encode(miniz_oxide::deflate::compress_to_vec_zlib(
                content.as_bytes(),
                9
            ))
        )
    }

    /// Reads a whole URL or its fragment.
    ///
    /// # Errors
    /// If it is cut short, damaged, newer than this reader, or too large.
    pub fn from_link(link: &str) -> Result<Shared, Problem> {
        let ask_again = |cause: &str| {
            Problem::new(
                cause,
                "Copy the whole link again, or ask for the scenario as a file.",
            )
        };
        let (cut, damaged) = (
            || ask_again("This link has been cut short."),
            || ask_again("This link is damaged."),
        );
        let too_large = || {
            Problem::new(
                "This link expands to over the limit of 1 MiB.",
                "Ask for a smaller scenario.",
            )
        };
        let (version, code) = link
            .split_once(START)
            .and_then(|(_, rest)| rest.split_once('.'))
            .ok_or_else(cut)?;
        match version.parse::<u32>() {
            Ok(VERSION) => {}
            Ok(2..) => {
                return Err(Problem::new(
                    "This link is from a newer Ticklab.",
                    "Reload the page, or open it at the site that made it.",
                ));
            }
            _ => return Err(damaged()),
        }
        // Drop the breaks that mail programs put in long links, and the full stop of a sentence
        // that ends with a link.
        let code = ["%20", "%0A", "%0D", " ", "\n", "\r"]
            .iter()
            .fold(code.to_owned(), |code, gap| code.replace(gap, ""));
        let length = code
            .find(|own: char| !own.is_ascii_alphanumeric() && !"-_".contains(own))
            .unwrap_or(code.len());
        let packed = BASE64
            .decode(&code[..length - usize::from(length % 4 == 1)])
            .map_err(|_| damaged())?;
        let content = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(
            &packed,
            limits::FILE_BYTES + 512,
        )
        .map_err(|error| match error.status {
            TINFLStatus::HasMoreOutput => too_large(),
            TINFLStatus::FailedCannotMakeProgress | TINFLStatus::NeedsMoreInput => cut(),
            _ => damaged(),
        })?;
        let content = String::from_utf8(content).map_err(|_| damaged())?;
        let [cursor, name, text] = content.splitn(3, '\n').collect::<Vec<_>>()[..] else {
            return Err(damaged());
        };
        if text.len() > limits::FILE_BYTES {
            return Err(too_large());
        }
        Ok(Shared {
            name: excerpt(name),
            text: text.to_owned(),
            cursor: cursor.parse().map_err(|_| damaged())?,
        })
    }
}
