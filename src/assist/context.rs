//! What surrounds the cursor. It is read from tokens, as text that is being written seldom parses.

use super::members::member;
use crate::builtins;
use crate::eval::builtin::Form;
use crate::eval::value::Function;
use crate::eval::{Runtime, Value};
use crate::syntax::{self, DECLARATION_KINDS, STATEMENT_WORDS, Token, TokenKind};

/// How many fields and indices are followed back to a name.
const LONGEST_PATH: usize = 32;

/// The last statement of a text, as far as it goes.
pub(super) struct Context<'a> {
    pub text: &'a str,
    /// The statement's tokens, without comments and without the line ends that separate nothing.
    pub tokens: Vec<Token>,
    pub runtime: &'a Runtime,
}

/// What a list of arguments or fields belongs to.
pub(super) enum Owner {
    /// A call, or a `plot` statement.
    Call(Value),
    Declaration(Value),
    /// `value with { … }`
    Copy(Value),
    /// `value[ … ]`
    Index(Value),
    Other,
}

/// A bracket that is open at the cursor, and what stands in it so far.
pub(super) struct OpenBracket<'a> {
    pub owner: Owner,
    /// How many arguments without a name come before the current one.
    pub position: usize,
    pub given: Vec<&'a str>,
    /// The name of the current argument, once its `:` is there.
    pub current: Option<&'a str>,
    /// The index of the first token of the current argument's value.
    pub value_start: usize,
}

impl OpenBracket<'_> {
    fn new(owner: Owner, value_start: usize) -> Self {
        Self { owner, position: 0, given: Vec::new(), current: None, value_start }
    }
}

fn builtin(name: &str) -> Option<Value> {
    builtins::named(name).map(|builtin| Value::Function(Function::Builtin(builtin)))
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str, runtime: &'a Runtime) -> Self {
        let mut tokens: Vec<Token> = Vec::new();
        let mut open: Vec<&str> = Vec::new();
        for token in syntax::tokens(text).into_iter().filter(|token| !token.is_comment()) {
            let word = token.text(text);
            let is_local = word == "let" && open == ["{"] && tokens[0].text(text) == "fn";
            if token.kind == TokenKind::Keyword && STATEMENT_WORDS.contains(&word) && !is_local {
                // A bracket that an earlier statement left open does not reach this one.
                tokens.clear();
                open.clear();
            }
            match token.kind {
                TokenKind::Newline if tokens.last().is_none_or(|last| last.continues_line(text)) => continue,
                TokenKind::Newline if open.is_empty() => {
                    tokens.clear();
                    continue;
                }
                TokenKind::Newline if open.last() != Some(&"{") => continue,
                _ if token.opens(text) => open.push(word),
                _ if token.closes(text) => drop(open.pop()),
                _ => {}
            }
            tokens.push(token);
        }
        Self { text, tokens, runtime }
    }

    /// The token that stands `back` places before the index `end`; empty if there is none.
    pub fn word_before(&self, end: usize, back: usize) -> &'a str {
        end.checked_sub(back).and_then(|index| self.tokens.get(index)).map_or("", |token| token.text(self.text))
    }

    /// The brackets that are open at the cursor, the outermost first.
    pub fn open_brackets(&self) -> Vec<OpenBracket<'a>> {
        let plot = if self.word_before(1, 1) == "plot" { builtin("plot") } else { None };
        let mut open_brackets = vec![(None, OpenBracket::new(plot.map_or(Owner::Other, Owner::Call), 1))];
        for (index, token) in self.tokens.iter().enumerate() {
            let depth = open_brackets.len();
            let word = token.text(self.text);
            let is_square = open_brackets[depth - 1].0.is_some_and(|opener| self.word_before(opener, 0) == "[");
            let bracket = &mut open_brackets[depth - 1].1;
            if token.opens(self.text) {
                open_brackets.push((Some(index), OpenBracket::new(Owner::Other, index + 1)));
            } else if token.closes(self.text) {
                open_brackets.truncate((depth - 1).max(1));
            } else if word == "," || token.kind == TokenKind::Newline {
                match bracket.current.take() {
                    Some(name) => bracket.given.push(name),
                    None => bracket.position += 1,
                }
                bracket.value_start = index + 1;
            } else if word == ":" && index == bracket.value_start + 1 && !is_square {
                bracket.current = Some(self.word_before(index, 1));
                bracket.value_start = index + 1;
            }
        }
        let innermost = open_brackets.split_off(open_brackets.len().saturating_sub(LONGEST_PATH));
        let with_owner = |(opener, bracket): (Option<usize>, OpenBracket<'a>)| match opener {
            Some(opener) => OpenBracket { owner: self.owner(opener).unwrap_or(Owner::Other), ..bracket },
            None => bracket,
        };
        innermost.into_iter().map(with_owner).collect()
    }

    fn owner(&self, opener: usize) -> Option<Owner> {
        match (self.word_before(opener, 2), self.word_before(opener, 1), self.word_before(opener, 0)) {
            ("fn", ..) => None,
            (_, _, "(") => self.callee(opener, 0).map(Owner::Call),
            (_, _, "[") => self.value_before(opener).map(Owner::Index),
            (_, "with", "{") => self.value_before(opener - 1).map(Owner::Copy),
            (kind, _, "{") if opener == 2 && DECLARATION_KINDS.contains(&kind) => builtin(kind).map(Owner::Declaration),
            _ => None,
        }
    }

    /// The value that ends just before the token `end`, as far as it is known without evaluating anything.
    pub fn value_before(&self, end: usize) -> Option<Value> {
        self.value(end, 0)
    }

    /// Whether the text ends in a plain `a.b.c`. After a bracket, `value_before` gives only a value of the same shape.
    pub fn is_exact(&self) -> bool {
        let mut path = (1..=self.tokens.len()).rev().step_by(2);
        let first = path.find(|&end| self.word_before(end, 2) != ".");
        first.is_some_and(|end| self.tokens[end - 1].kind == TokenKind::Name)
    }

    fn value(&self, end: usize, depth: usize) -> Option<Value> {
        if depth >= LONGEST_PATH {
            return None;
        }
        let last = self.tokens.get(end.checked_sub(1)?)?;
        let word = last.text(self.text);
        match last.kind {
            TokenKind::Name if self.word_before(end, 2) == "." => member(&self.value(end - 2, depth + 1)?, word),
            TokenKind::Name if self.locals().contains(&word) => None,
            TokenKind::Name => self.runtime.global(word).map(|global| global.value.clone()).or_else(|| builtin(word)),
            TokenKind::Bracket if last.closes(self.text) => self.bracketed(end, depth + 1),
            _ => None,
        }
    }

    fn bracketed(&self, end: usize, depth: usize) -> Option<Value> {
        let mut level = 0;
        let opener = self.tokens[..end].iter().rposition(|token| {
            level += i32::from(token.closes(self.text)) - i32::from(token.opens(self.text));
            level == 0
        })?;
        let follows_value = opener > 0 && self.tokens[opener - 1].ends_value(self.text);
        match self.word_before(opener, 0) {
            "(" if !follows_value => self.value(end - 1, depth).filter(|value| value.unit().is_none()),
            "(" => match self.callee(opener, depth)? {
                Value::Function(Function::Builtin(builtin)) => Some(builtin.returns.unknown()),
                _ => None,
            },
            "[" => match self.value(opener, depth)? {
                list @ Value::List(_) if (opener..end).any(|index| self.word_before(index, 0) == ":") => Some(list),
                Value::List(list) => list.items.first().cloned(),
                table @ Value::Table(_) if self.tokens[opener + 1].kind != TokenKind::Text => Some(table),
                _ => None,
            },
            _ if self.word_before(opener, 1) == "with" => self.value(opener - 1, depth),
            _ => None,
        }
    }

    /// As in a run, a name that is not a function is skipped.
    fn callee(&self, end: usize, depth: usize) -> Option<Value> {
        let by_name = builtins::named(self.word_before(end, 1))
            .filter(|builtin| builtin.form != Form::Constant && self.word_before(end, 2) != ".");
        self.value(end, depth).filter(Value::is_callable).or_else(|| builtin(by_name?.name))
    }

    /// The parameters, `let` names and `for` variables of the statement so far.
    pub fn locals(&self) -> Vec<&'a str> {
        let word = |index: usize| self.word_before(index, 0);
        let is_function = word(0) == "fn";
        let head_end = (0..self.tokens.len()).find(|&index| word(index) == ")").unwrap_or(0);
        let is_in_lambda_head = |index: usize| {
            let mut after = (index..self.tokens.len()).step_by(2).take(LONGEST_PATH);
            after
                .find(|&next| word(next + 1) != ",")
                .is_some_and(|last| word(last + 1) == ")" && word(last + 2) == "=>")
        };
        let is_local = |&index: &usize| match self.word_before(index, 1) {
            _ if self.tokens[index].kind != TokenKind::Name => false,
            _ if word(index + 1) == "=>" => true,
            "for" => true,
            "let" => index > 1,
            "(" | "," => (is_function && index < head_end) || is_in_lambda_head(index),
            _ => false,
        };
        (0..self.tokens.len()).filter(is_local).map(word).collect()
    }
}
