//! Where a line that is too long may break.

use super::statement::{StatementWords, Word};
use crate::syntax::TokenKind;
use std::ops::Range;

/// The places where a line may break, the most preferred first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Break {
    Definition,
    Comma,
    Label,
    /// Before the `for` and the `if` of a computed list.
    Clause,
    Arrow,
    /// The line breaks before the `else`.
    Else,
    Then,
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

impl Break {
    fn at(word: &Word) -> Option<Self> {
        Some(match word.text {
            _ if word.kind == TokenKind::Name => return None,
            "=" => Self::Definition,
            "," => Self::Comma,
            ":" => Self::Label,
            "for" | "if" if word.follows_value => Self::Clause,
            "=>" => Self::Arrow,
            "else" => Self::Else,
            "then" => Self::Then,
            "or" => Self::Or,
            "and" => Self::And,
            "==" | "!=" | "<" | "<=" | ">" | ">=" => Self::Comparison,
            "+" | "-" if word.follows_value => Self::Sum,
            "*" | "/" => Self::Product,
            _ => return None,
        })
    }

    /// Whether its word starts the new line. Such breaks are taken all together.
    pub fn leads(self) -> bool {
        matches!(self, Self::Clause | Self::Else)
    }
}

impl StatementWords<'_> {
    /// The breaks outside the brackets of `words`, each with the index of the word that would start a line.
    fn breaks(&self, words: Range<usize>) -> impl Iterator<Item = (Break, usize)> {
        let mut open_choices = 0_usize;
        let mut has_choice = false;
        self.outermost(words.clone()).filter_map(move |index| {
            let word = &self[index];
            let kind = Break::at(word);
            if kind.is_none() && word.text == "if" && word.kind == TokenKind::Keyword {
                open_choices += 1;
                has_choice = true;
            }
            let is_outermost = match kind? {
                Break::Else => {
                    open_choices = open_choices.saturating_sub(1);
                    open_choices == 0
                }
                Break::Then => open_choices <= 1,
                Break::Arrow => !has_choice,
                _ => true,
            };
            let start = index + usize::from(!kind?.leads());
            (is_outermost && words.start < start && start < words.end).then_some((kind?, start))
        })
    }

    pub fn best_break(&self, words: Range<usize>) -> Option<Break> {
        self.breaks(words).map(|(kind, _)| kind).min()
    }

    /// `words`, cut at each break of one kind.
    pub fn pieces(&self, words: Range<usize>, kind: Break) -> Vec<Range<usize>> {
        let cuts = self.breaks(words.clone()).filter(|&(found, _)| found == kind).map(|(_, start)| start);
        let mut start = words.start;
        cuts.chain([words.end]).map(|end| std::mem::replace(&mut start, end)..end).collect()
    }

    /// Whether the word opens a bracket that is worth breaking: not that of `xs[-1]`, `xs[2:5]` or `read("…")`.
    pub fn is_breakable(&self, opener: usize) -> bool {
        let closer = self[opener].last;
        if closer == opener {
            return false;
        }
        let inside = opener + 1..closer;
        let is_short_slice = inside.len() <= 5 && self.outermost(inside.clone()).any(|at| self[at].is_slice_colon);
        let is_short = is_short_slice || inside.len() <= 1 + usize::from(self[opener + 1].text == "-");
        self.must_break(opener..closer + 1) || !is_short
    }

    /// The end of the start of `words` that no break can shorten.
    pub fn unbreakable_end(&self, words: Range<usize>) -> usize {
        let end = self.breaks(words.clone()).next().map_or(words.end, |(_, start)| start);
        self.outermost(words.start..end).find(|&index| self.is_breakable(index)).map_or(end, |opener| opener + 1)
    }
}
