//! The calculation report: one page that stands alone.

use super::markup::escaped;
use super::{Run, Style, text};

pub fn page(run: &Run) -> String {
    let section = |reported| {
        format!("{}\n\n{}", text::working(reported, Style::default()), text::verdict(reported, Style::default()))
    };
    let body: String = run.verdicts().map(|reported| format!("<pre>{}</pre>\n", escaped(&section(reported)))).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>Fatigue calculation</title>\n{body}</html>\n"
    )
}
