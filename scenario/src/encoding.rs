//! Turns a file's bytes into text, however an editor saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Problem, limits};

/// A file's text, with plain line feeds for line ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The text.
    pub text: String,
    /// What had to be assumed, for the user to see.
    pub assumption: Option<&'static str>,
}

/// Refuses more bytes than a file may have.
pub fn check_size(bytes: usize) -> Result<(), Problem> {
    if bytes > limits::FILE_BYTES {
        let cause = "The file is over the limit of 1 MiB.";
        return Err(Problem::new(
            cause,
            "Check that it is the right file, or shorten it.",
        ));
    }
    Ok(())
}

/// Reads UTF-8, UTF-16 and, failing those, Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, Problem> {
    check_size(bytes.len())?;
    decode_any_size(bytes)
}

/// As [`decode`], for a kind of file that has a size limit of its own.
pub fn decode_any_size(bytes: &[u8]) -> Result<Decoded, Problem> {
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if damaged || text.contains('\0') {
        let fix = "Save it as plain text in UTF-8.";
        return Err(Problem::new("The file is not text, or is damaged.", fix));
    }
    if encoding == WINDOWS_1252 {
        refuse_mixed_encodings(bytes)?;
    }
    Ok(Decoded {
        text: plain_line_ends(&text),
        assumption: (encoding == WINDOWS_1252)
            .then_some("The file is not UTF-8, so it was read as Windows-1252."),
    })
}

/// Windows-1252 would garble all the UTF-8 in a file for the sake of one stray byte.
fn refuse_mixed_encodings(bytes: &[u8]) -> Result<(), Problem> {
    if bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) {
        return Ok(());
    }
    let sound = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let cause = "This line is not UTF-8, though other parts of the file are.";
    let problem = Problem::new(cause, "Retype its special characters, and save as UTF-8.");
    Err(problem.on_line(sound.matches('\n').count() + 1))
}

/// Our files begin with an ASCII character, which in UTF-16 has a zero byte beside it.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// CR CR LF comes from converting a Windows file to Windows line ends once more.
fn plain_line_ends(text: &str) -> String {
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}
