//! Users' text in HTML and XML.

/// Safe between tags and in a quoted attribute.
pub fn escape(text: &str) -> String {
    let entities = [
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
        ('\'', "&#39;"),
    ];
    let printable = text.replace(
        |own: char| own.is_control() && own != '\n' || matches!(own, '\u{FFFE}' | '\u{FFFF}'),
        "\u{FFFD}",
    );
    entities
        .into_iter()
        .fold(printable, |text, (character, entity)| {
            text.replace(character, entity)
        })
}
