//! Draws a diagnostic with miette.

use super::{Style, printable};
use crate::data::Excerpt;
use crate::eval::{Diagnostic, Severity, Source};
use crate::syntax::Span;
use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan,
    SpanContents,
};
use std::fmt::{self, Display};
use std::ops::Range;
use std::rc::Rc;

/// Characters kept on either side of the underlined part of a long line; miette cannot draw a very long one.
const CONTEXT: usize = 70;
const MOST_UNDERLINED: usize = 120;

/// One line of a script or a data file, with one part underlined.
#[derive(Debug)]
struct Snippet {
    name: String,
    line: usize,
    column: usize,
    text: String,
    underlined: Range<usize>,
    label: Option<String>,
}

impl Snippet {
    fn new(name: &str, line: usize, text: &str, underlined: Range<usize>, label: Option<String>) -> Self {
        let start = text.floor_char_boundary(underlined.start);
        let (before, rest) = text.split_at(start);
        let marked: String = rest[..rest.floor_char_boundary(underlined.end.saturating_sub(start))]
            .chars()
            .take(MOST_UNDERLINED)
            .collect();
        let column = before.chars().count();
        let lead = if column > CONTEXT {
            "…".chars().chain(before.chars().skip(column - CONTEXT)).collect()
        } else {
            before.to_owned()
        };
        let mut after = rest[marked.len()..].chars();
        let tail: String =
            after.by_ref().take(CONTEXT).collect::<String>() + if after.next().is_some() { "…" } else { "" };
        let [lead, marked, tail] = [lead, marked, tail].map(|part| printable(&part).replace('\n', " "));
        let underlined = lead.len()..lead.len() + marked.len();
        Self {
            name: printable(name).into_owned(),
            line,
            column,
            text: format!("{lead}{marked}{tail} "),
            underlined,
            label,
        }
    }

    /// A span over several lines is shown by its first.
    fn of_script(span: Span, sources: &[Rc<Source>], label: Option<String>) -> Option<Self> {
        let source = sources.get(span.source.0 as usize)?;
        let line = source.place(span.start as usize).line;
        let start = source.line_starts()[line - 1];
        let text = source.text[start..].split(['\n', '\r']).next().unwrap_or_default();
        Some(Self::new(&source.name, line, text, span.start as usize - start..span.end as usize - start, label))
    }

    fn of_data(excerpt: &Excerpt) -> Self {
        Self::new(&excerpt.file, excerpt.line as usize, &excerpt.text, excerpt.highlight.clone(), None)
    }
}

impl SourceCode for Snippet {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let whole = SourceSpan::from(0..self.text.len());
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            self.text.as_bytes(),
            whole,
            self.line.saturating_sub(1),
            self.column,
            1,
        )))
    }
}

/// What miette draws in one go: a message, a snippet or a help, or several of them.
#[derive(Debug, Default)]
struct Piece {
    message: String,
    code: Option<&'static str>,
    is_warning: bool,
    snippet: Option<Snippet>,
    help: Option<String>,
}

impl Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Piece {}

impl miette::Diagnostic for Piece {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        let severity = if self.is_warning { "warning" } else { "error" };
        self.code.map(|code| Box::new(format!("{severity}[{code}]")) as _)
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(if self.is_warning { miette::Severity::Warning } else { miette::Severity::Error })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.help.as_ref().map(|help| Box::new(help) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.snippet.as_ref().map(|snippet| snippet as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let snippet = self.snippet.as_ref()?;
        let underlined = snippet.underlined.start..snippet.underlined.end.max(snippet.underlined.start + 1);
        Some(Box::new(std::iter::once(LabeledSpan::new_primary_with_span(snippet.label.clone(), underlined))))
    }
}

fn clipped(text: &str) -> String {
    printable(text).chars().take(2000).collect()
}

pub fn render(diagnostic: &Diagnostic, sources: &[Rc<Source>], style: Style) -> String {
    let theme = if style.colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let handler = GraphicalReportHandler::new_themed(theme).with_links(false).with_wrap_lines(false);
    let related = diagnostic
        .related
        .iter()
        .filter_map(|related| Snippet::of_script(related.span, sources, Some(clipped(&related.text))));
    let primary = diagnostic.span.and_then(|span| Snippet::of_script(span, sources, None));
    let mut pieces: Vec<Piece> = primary
        .into_iter()
        .chain(diagnostic.excerpt.as_deref().map(Snippet::of_data))
        .chain(related)
        .map(|snippet| Piece { snippet: Some(snippet), ..Piece::default() })
        .collect();
    if pieces.is_empty() {
        pieces.push(Piece::default());
    }
    let last = pieces.len() - 1;
    pieces[last].help = diagnostic.help.as_deref().map(clipped);
    pieces[0] = Piece {
        message: clipped(&diagnostic.message),
        code: Some(diagnostic.code.name()),
        is_warning: diagnostic.severity == Severity::Warning,
        ..std::mem::take(&mut pieces[0])
    };

    let mut lines = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let mut drawn = String::new();
        if handler.render_report(&mut drawn, piece).is_err() {
            return format!("{}\n", clipped(&diagnostic.message));
        }
        // Only the first has a message; the others start at their frame.
        let wanted = drawn.lines().skip_while(|line| index > 0 && !line.contains('╭')).filter(|line| !line.is_empty());
        lines.extend(wanted.map(|line| line.trim_end().to_owned()));
    }
    lines.join("\n")
}
