//! The one layout of a script.
//!
//! The formatter moves only spaces, line ends and separating commas, so it works on tokens and needs no tree.

mod breaks;
mod gap;
mod layout;
mod page;
mod statement;

use super::lines::{LogicalLine, LogicalLines};
use super::outline::outline;
use super::{Script, SourceId, Span, SyntaxError, Token, parse, tokens};
use gap::Gaps;
use page::Page;
use statement::StatementWords;

/// Lays `text` out anew. The spans of an error lie in `SourceId::default()`.
pub fn format(text: &str) -> Result<String, SyntaxError> {
    let meaning = parse(text, SourceId::default()).map(|script| outline(&script))?;
    let original = tokens(text);
    let formatted = lay_out(text, &original);
    let means_the_same = |script: Script| outline(&script) == meaning;
    if formatted == text
        || (parse(&formatted, SourceId::default()).is_ok_and(means_the_same)
            && comments(text, &original).eq(comments(&formatted, &tokens(&formatted))))
    {
        return Ok(formatted);
    }
    Err(SyntaxError::malformed(Span::default(), "this script cannot be formatted without changing it")
        .with_help("it is left as it was; unless it is near the size limit, this is a fault in the formatter"))
}

/// A checkout on Windows may have CRLF throughout, and that alone is no difference of layout.
pub fn format_file(text: &str) -> Result<String, SyntaxError> {
    let uses_crlf = text.contains("\r\n") && !text.replace("\r\n", "").contains('\n');
    format(text).map(|formatted| if uses_crlf { formatted.replace('\n', "\r\n") } else { formatted })
}

fn lay_out(text: &str, tokens: &[Token]) -> String {
    let mut gaps = Gaps::new(text, tokens);
    let mut page = Page::default();
    for line in LogicalLines::new(text, tokens) {
        if let LogicalLine::Code(code) = line {
            layout::write(&StatementWords::new(text, &code, &mut gaps), &mut page);
        }
    }
    page.finish(&gaps.before(text.len()))
}

fn comments<'a>(text: &'a str, tokens: &[Token]) -> impl Iterator<Item = &'a str> {
    tokens.iter().filter(|token| token.is_comment()).map(move |token| token.text(text).trim_end())
}
