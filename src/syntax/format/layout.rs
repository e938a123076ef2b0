//! Fitting a statement into lines.
//!
//! Throughout, `tail` is the number of columns that must follow the words on their last line.

use super::breaks::Break;
use super::page::{Page, WIDTH, deeper};
use super::statement::StatementWords;
use crate::syntax::TokenKind;
use crate::syntax::limits::with_stack;
use std::ops::Range;

pub(super) fn write(statement: &StatementWords, page: &mut Page) {
    page.new_line_after(&statement[0].gap, 0);
    Layout { statement, page }.words(0..statement.len(), 0);
}

/// What goes between two words, unless a comment forces a new line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Separator {
    Space,
    NewLine,
}

struct Layout<'a> {
    statement: &'a StatementWords<'a>,
    page: &'a mut Page,
}

impl Layout<'_> {
    fn fits_at(&self, column: usize, words: Range<usize>, tail: usize) -> bool {
        !self.statement.must_break(words.clone()) && column + self.statement.width(words) + tail <= WIDTH
    }

    fn one_line(&mut self, words: Range<usize>) {
        for index in words.clone() {
            if index > words.start {
                self.space_before(index);
            }
            self.page.push(self.statement[index].text);
        }
    }

    fn space_before(&mut self, index: usize) {
        if self.statement[index].follows_space {
            self.page.push(" ");
        }
    }

    /// Writes `words` from the current place; the caller writes the space or line end before them.
    fn words(&mut self, words: Range<usize>, tail: usize) {
        if self.fits_at(self.page.column, words.clone(), tail) {
            return self.one_line(words);
        }
        with_stack(0, || match self.statement.best_break(words.clone()) {
            Some(kind) => self.chain(words, kind, tail),
            None => self.operand(words, tail),
        });
    }

    fn chain(&mut self, words: Range<usize>, kind: Break, tail: usize) {
        let lines_up = kind.leads() && self.page.column == self.page.indent;
        let indent = if lines_up { self.page.indent } else { deeper(self.page.indent) };
        for piece in self.statement.pieces(words.clone(), kind) {
            let tail = if piece.end == words.end { tail } else { 0 };
            if piece.start > words.start {
                let starts_line = kind.leads() || self.is_better_below(piece.clone(), indent, tail);
                self.separate(piece.start, indent, if starts_line { Separator::NewLine } else { Separator::Space });
            }
            self.words(piece, tail);
        }
    }

    /// Writes what goes before the word at `index`.
    fn separate(&mut self, index: usize, indent: usize, separator: Separator) {
        let gap = &self.statement[index].gap;
        if gap.has_comments() {
            self.page.new_line_after(gap, indent);
        } else if separator == Separator::NewLine {
            self.page.new_line(indent);
        } else {
            self.space_before(index);
        }
    }

    /// Whether the piece after an operator should start a new line at `indent`.
    fn is_better_below(&self, piece: Range<usize>, indent: usize, tail: usize) -> bool {
        let here = self.page.column + 1;
        if self.fits_at(here, piece.clone(), tail) {
            return false;
        }
        let head = self.statement.width(piece.start..self.statement.unbreakable_end(piece.clone()));
        self.fits_at(indent, piece.clone(), tail)
            || self.statement.best_break(piece) == Some(Break::Else)
            || (here + head > WIDTH && indent + head <= WIDTH)
    }

    /// Writes words that can break only inside their brackets or after a comment.
    fn operand(&mut self, words: Range<usize>, tail: usize) {
        let statement = self.statement;
        let indent = deeper(self.page.indent);
        for index in statement.outermost(words.clone()) {
            let word = &statement[index];
            if index > words.start {
                self.separate(index, indent, Separator::Space);
            }
            if statement.is_breakable(index) {
                let rest = word.last + 1..words.end;
                let next_break = statement.outermost(rest.clone()).find(|&next| statement.is_breakable(next));
                let (end, tail) = next_break.map_or((rest.end, tail), |opener| (opener + 1, 0));
                self.bracket(index, statement.added_width(rest.start..end) + tail);
            } else {
                self.one_line(index..word.last + 1);
            }
        }
    }

    fn bracket(&mut self, opener: usize, tail: usize) {
        let closer = self.statement[opener].last;
        if self.fits_at(self.page.column, opener..closer + 1, tail) {
            return self.one_line(opener..closer + 1);
        }
        let indent = self.page.indent;
        self.page.push(self.statement[opener].text);
        if self.hugs(opener) {
            self.words(opener + 1..closer, tail + 1);
        } else {
            self.entries(opener, deeper(indent));
            self.page.comments(&self.statement[closer].gap, deeper(indent));
            self.page.new_line(indent);
        }
        self.page.push(self.statement[closer].text);
    }

    /// Whether the bracket holds only another, which can break for both: `table([ … ])`.
    fn hugs(&self, opener: usize) -> bool {
        let statement = self.statement;
        let inner = &statement[opener + 1];
        let closer = statement[opener].last;
        let has_unit = statement[closer - 1].kind == TokenKind::Unit;
        statement[opener].text == "("
            && matches!(inner.text, "[" | "{")
            && inner.last + 1 + usize::from(has_unit) == closer
            && !statement.must_break(opener..opener + 2)
            && !statement[closer].gap.has_comments()
    }

    fn entries(&mut self, opener: usize, indent: usize) {
        let statement = self.statement;
        let inside = opener + 1..statement[opener].last;
        let fills = statement[opener].text == "[" && self.holds_only_numbers(inside.clone());
        let takes_last_comma = self.takes_last_comma(opener);
        for piece in statement.pieces(inside.clone(), Break::Comma).into_iter().filter(|piece| !piece.is_empty()) {
            let is_last = piece.end == inside.end;
            let entry = piece.start..piece.end - usize::from(!is_last);
            let has_comma = if is_last { takes_last_comma } else { statement[opener].text != "{" };
            let comma = if has_comma { "," } else { "" };
            let gap = &statement[entry.start].gap;
            let may_share_line =
                fills && entry.start > inside.start && !gap.has_comments() && !gap.ends_with_blank_line;
            if may_share_line && self.fits_at(self.page.column + 1, entry.clone(), comma.len()) {
                self.page.push(" ");
            } else {
                self.page.new_line_after(gap, indent);
            }
            self.words(entry, comma.len());
            self.page.push(comma);
        }
    }

    fn holds_only_numbers(&self, inside: Range<usize>) -> bool {
        inside.map(|index| &self.statement[index]).all(|word| {
            matches!(word.kind, TokenKind::Number | TokenKind::Unit)
                || matches!(word.text, "," | "inf")
                || (word.text == "-" && !word.follows_value)
        })
    }

    /// Calls and plain lists get a trailing comma. Groups, indices, computed lists and braces do not.
    fn takes_last_comma(&self, opener: usize) -> bool {
        let word = &self.statement[opener];
        match word.text {
            "(" => word.follows_value,
            "[" => !word.follows_value && self.statement.best_break(opener + 1..word.last) != Some(Break::Clause),
            _ => false,
        }
    }
}
