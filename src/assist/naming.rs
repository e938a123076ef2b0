//! What the word at the cursor stands for.

use super::context::Context;
use super::members::{member, members};
use super::signature::ParameterInfo;
use super::{MentionRole, mentions, signature_at};
use crate::builtins;
use crate::eval::builtin::Builtin;
use crate::eval::{Global, Runtime, Value};
use crate::syntax::{self, DECLARATION_KINDS, Name, Script, StatementKind, Token, TokenKind};
use std::ops::Range;
use std::rc::Rc;

pub enum Named {
    /// A parameter or a local name, where it is defined.
    Local(Name),
    Global(Rc<Global>),
    Builtin(&'static Builtin),
    Argument(ParameterInfo),
    Field {
        doc: &'static str,
        value: Option<Value>,
    },
    Unit,
    /// The path of an import.
    Import(Rc<str>),
}

/// The word at `cursor` or just before it, and its meaning. `runtime` has checked `text`, and `script` holds
/// the statements of it that parse.
pub fn named_at(text: &str, script: &Script, cursor: usize, runtime: &Runtime) -> Option<(Range<usize>, Named)> {
    let tokens = syntax::tokens(text);
    let is_word =
        |token: &Token| matches!(token.kind, TokenKind::Name | TokenKind::Unit | TokenKind::Keyword | TokenKind::Text);
    let index =
        tokens.iter().rposition(|token| is_word(token) && (token.range.start..=token.range.end).contains(&cursor))?;
    let token = &tokens[index];
    let word = tokens[index].text(text);
    let statement = script.statements.iter().find(|statement| statement.span.range().contains(&token.range.start));
    let previous = index.checked_sub(1).map(|index| &tokens[index]);
    let next = tokens.get(index + 1);
    let named = match (token.kind, statement.map(|statement| &statement.kind)) {
        (_, Some(StatementKind::Import { path, .. })) => Named::Import(path.clone()),
        (TokenKind::Text, _) => return None,
        (TokenKind::Unit, _) => Named::Unit,
        (TokenKind::Keyword, _) => Named::Builtin(builtins::named(word)?),
        _ if let Some(dot) = previous.filter(|dot| dot.text(text) == ".") => {
            field(&text[..dot.range.start], word, runtime)?
        }
        _ if let Some(colon) = next.filter(|colon| colon.text(text) == ":") => {
            let parameters = signature_at(&text[..colon.range.end], runtime)?.parameters;
            Named::Argument(parameters.into_iter().find(|parameter| parameter.name == word)?)
        }
        _ if DECLARATION_KINDS.contains(&word) && next.is_some_and(|next| next.kind == TokenKind::Name) => {
            Named::Builtin(builtins::named(word)?)
        }
        _ => match statement {
            Some(statement) => in_statement(statement, token.range.start, runtime)?,
            None => runtime.global(word).map(Named::Global).or_else(|| builtins::named(word).map(Named::Builtin))?,
        },
    };
    Some((token.range.clone(), named))
}

fn field(before_dot: &str, name: &str, runtime: &Runtime) -> Option<Named> {
    let context = Context::new(before_dot, runtime);
    let owner = context.value_before(context.tokens.len())?;
    let doc = members(&owner).into_iter().find(|member| member.name == name)?.doc;
    if !context.is_exact() {
        return Some(Named::Field { doc, value: None });
    }
    let worked_out = if let Value::Object(object) = &owner { object.field(name).ok().flatten() } else { None };
    Some(Named::Field { doc, value: worked_out.or_else(|| member(&owner, name)) })
}

fn in_statement(statement: &syntax::Statement, start: usize, runtime: &Runtime) -> Option<Named> {
    let is_here = |name: &Name| name.span.start as usize == start;
    if let Some(name) = statement.kind.name().filter(|name| is_here(name)) {
        return runtime.global(&name.text).map(Named::Global);
    }
    let all = mentions(statement);
    if let Some(local) =
        all.iter().find_map(|mention| mention.local.filter(|local| is_here(local) || is_here(mention.name)))
    {
        return Some(Named::Local(local.clone()));
    }
    let mention = all.iter().find(|mention| is_here(mention.name))?;
    let builtin = builtins::named(&mention.name.text);
    let hides_builtin = |global: &Rc<Global>| {
        let comes_later =
            global.statement.source == statement.span.source && global.statement.start >= statement.span.start;
        (mention.is_in_function || !comes_later)
            && (matches!(mention.role, MentionRole::Value) || global.value.is_callable())
    };
    let global = runtime.global(&mention.name.text).filter(|global| builtin.is_none() || hides_builtin(global));
    global.map(Named::Global).or(builtin.map(Named::Builtin))
}
