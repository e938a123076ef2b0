//! Users' text as text in HTML, SVG and MathML.

use super::printable;

/// Safe between tags and in a quoted attribute.
pub fn escaped(text: &str) -> String {
    quick_xml::escape::escape(printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")).into_owned()
}
