//! Users' text as text in HTML, SVG and MathML.

use super::printable;

/// Makes text safe between tags and in a quoted attribute.
pub fn escaped(text: &str) -> String {
    quick_xml::escape::escape(legal(text)).into_owned()
}

/// XML has no way at all to write most control characters, or these two.
pub fn legal(text: &str) -> String {
    printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
