//! Parsing a script, one statement at a time.

use super::diagnose::Position;
use super::error::Parsed;
use super::lines::{LogicalLine, LogicalLines, joined};
use super::rewrite::Rewriter;
use super::source::SourceText;
use super::{Name, Script, SourceId, Statement, StatementKind, SyntaxError, Token, TokenKind};
use super::{ambiguity, build, diagnose, limits};
use pest::Parser;

const MAX_ERRORS: usize = 50;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/wohler.pest"]
struct Grammar;

/// What could be made of a text that may hold errors.
#[derive(Clone, Debug, Default)]
pub struct Recovered {
    /// The statements that parse.
    pub script: Script,
    pub errors: Vec<SyntaxError>,
    /// The names that the other statements were defining.
    pub broken_names: Vec<Name>,
}

/// Stops at the first error.
pub fn parse(text: &str, source: SourceId) -> Result<Script, SyntaxError> {
    let mut recovered = parse_until(1, SourceText { text, id: source });
    recovered.errors.pop().map_or(Ok(recovered.script), Err)
}

/// Goes on after a bad statement, up to the fiftieth.
pub fn parse_recovering(text: &str, source: SourceId) -> Recovered {
    parse_until(MAX_ERRORS, SourceText { text, id: source })
}

fn parse_until(max_errors: usize, source: SourceText) -> Recovered {
    let tokens = match limits::bounded_tokens(source) {
        Ok(tokens) => tokens,
        Err(error) => return Recovered { errors: vec![error], ..Recovered::default() },
    };
    let last_code = tokens.iter().rfind(|token| token.is_code());
    let mut recovered = Recovered::default();
    for line in LogicalLines::new(source.text, &tokens) {
        match line {
            LogicalLine::Prose(token) => recovered.script.statements.push(prose(source, token)),
            LogicalLine::Code(code) => {
                let position = if code.last() == last_code { Position::Last } else { Position::BeforeMoreCode };
                match statement(source, &code, position) {
                    Ok(statement) => recovered.script.statements.push(statement),
                    Err(error) => {
                        recovered.errors.push(error);
                        recovered.broken_names.extend(defined_names(source, &code));
                    }
                }
            }
        }
        if recovered.errors.len() == max_errors {
            break;
        }
    }
    recovered
}

fn prose(source: SourceText, token: Token) -> Statement {
    let line = &source.word(&token)["##".len()..];
    let line = line.strip_prefix(char::is_whitespace).unwrap_or(line).trim_end();
    Statement { kind: StatementKind::Prose(line.into()), span: source.span(token.range) }
}

fn statement(source: SourceText, code: &[Token], position: Position) -> Parsed<Statement> {
    let nesting = limits::nesting(source, code)?;
    let joined = joined(source.text, code);
    match limits::with_stack(nesting, || Grammar::parse(Rule::statement, &joined)) {
        Ok(mut pairs) => {
            let code = Rewriter { source, tokens: code };
            ambiguity::check(code)?;
            build::statement(code, pairs.next().expect("a statement is one pair"))
        }
        Err(failure) => Err(diagnose::explain(source, code, &failure, position)),
    }
}

/// The name that a bad statement defines, and those of the `let` lines that an unclosed function has swallowed.
fn defined_names(source: SourceText, code: &[Token]) -> Vec<Name> {
    let defines = |(index, pair): (usize, &[Token])| {
        let (first, second) = (&pair[0], &pair[1]);
        let defined = match source.word(first) {
            "let" if source.is_at_margin(first.range.start) => second,
            _ if index > 0 => return None,
            _ if source.word(second) == "=" => first,
            "let" | "param" | "fn" => second,
            _ if first.kind == TokenKind::Name => second,
            _ => return None,
        };
        (defined.kind == TokenKind::Name).then(|| source.name(defined.range.clone()))
    };
    code.windows(2).enumerate().filter_map(defines).collect()
}
