//! Text as HTML.

use crate::fatigue::verdict::Status;
use crate::report::markup::escaped;

pub fn code(text: &str) -> String {
    format!("<code>{}</code>", escaped(text))
}

/// A piece of a script, with its lines as they are.
pub fn listing(text: &str) -> String {
    format!("<code class=\"listing\">{}</code>", escaped(&shortened(text.trim(), 4000)))
}

pub fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or(text.to_owned(), |(end, _)| format!("{} …", &text[..end]))
}

/// Marks up a message or a remark, in which backticks hold code and `σ_w` has a subscript.
pub fn sentence(text: &str) -> String {
    with_code(text, |part| part.split_inclusive(' ').map(word).collect())
}

/// What is in backticks is code, and `plain` writes the rest.
fn with_code(text: &str, plain: fn(&str) -> String) -> String {
    if !text.matches('`').count().is_multiple_of(2) {
        return escaped(text);
    }
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 { code(part) } else { plain(part) }
    };
    text.split('`').enumerate().map(part).collect()
}

fn word(word: &str) -> String {
    let core = word.trim_end_matches([' ', ',', '.', ';', ':', ')']);
    let is_letter = |base: &str| base.trim_start_matches(['(', 'Δ']).chars().count() == 1;
    match core
        .split_once('_')
        .filter(|(base, subscript)| is_letter(base) && subscript.chars().all(char::is_alphanumeric))
    {
        Some((base, subscript)) => format!("{}<sub>{subscript}</sub>{}", escaped(base), &word[core.len()..]),
        None => escaped(word),
    }
}

pub fn class_of(status: Status) -> &'static str {
    match status {
        Status::Pass => "pass",
        Status::Fail => "fail",
        Status::Inconclusive => "inconclusive",
    }
}

pub fn badge(status: Status) -> String {
    format!(r#"<span class="badge {}">{}</span>"#, class_of(status), status.name())
}

/// The heading of a column. Figures are aligned to the right, and text to the left.
pub enum Heading<'a> {
    Text(&'a str),
    Figures(&'a str),
}

/// `rows` is markup already.
pub fn table(class: &str, headings: &[Heading], rows: &str) -> String {
    let heading = |heading: &Heading| match heading {
        Heading::Text(text) => format!("<th>{}</th>", escaped(text)),
        Heading::Figures(text) => format!(r#"<th class="figure">{}</th>"#, escaped(text)),
    };
    let headings: String = headings.iter().map(heading).collect();
    format!("<table class=\"{class}\">\n<thead><tr>{headings}</tr></thead>\n{rows}</table>\n")
}

/// `##` lines: an empty one ends a paragraph, and one that starts with `- ` starts a line.
pub fn prose<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let lines: Vec<&str> = lines.collect();
    let paragraph = |lines: &[&str]| {
        let line = |(index, line): (usize, &&str)| {
            let start = if index == 0 {
                ""
            } else if line.trim_start().starts_with("- ") {
                "<br>\n"
            } else {
                "\n"
            };
            format!("{start}{}", with_code(line, escaped))
        };
        format!("<p class=\"prose\">{}</p>\n", lines.iter().enumerate().map(line).collect::<String>())
    };
    lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty()).map(paragraph).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_get_subscripts_but_names_and_files_do_not() {
        assert_eq!(
            sentence("Δσ_w, not a_1.csv, gamma_m or `n_p<`."),
            "Δσ<sub>w</sub>, not a_1.csv, gamma_m or <code>n_p&lt;</code>."
        );
    }
}
