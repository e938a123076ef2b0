//! Warnings for arithmetic on units that is valid, but probably not what was meant.

use crate::eval::operate::Operand;
use crate::eval::{Code, Diagnostic, Global, How, Runtime};
use crate::syntax::{self, Correction, Expr, Span, TokenKind};
use crate::units::{Atom, Dimension};
use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;

/// What the warning about torque needs to remember.
#[derive(Default)]
pub(in crate::eval) struct TorqueCheck {
    /// The top-level statement that is running.
    pub statement: Cell<Span>,
    /// Each divisor that has been looked at, with the statement that led to it, so that a sweep searches only once.
    searched: RefCell<HashSet<(Span, Span)>>,
}

impl Runtime {
    /// `1150 inch ^3` raises the 1150 too.
    pub(super) fn warn_of_spaced_power(&self, base: &Expr, exponent: &Expr) {
        if base.final_unit().is_none() {
            return;
        }
        let span = base.span.to(exponent.span);
        let corrections = syntax::power_corrections(&self.source(span.source).text, base, exponent);
        let message = "after a space, this `^` raises the number as well as its unit";
        self.warn(Diagnostic::at(Code::SpacedPower, span, message).maybe_help(Correction::help_for(&corrections)));
    }

    /// `rpm` and `Hz` count revolutions, so a power divided by one is 2π times the torque.
    pub(super) fn warn_of_torque_without_pi(&self, dividend: Operand, divisor: Operand) {
        let is_power = dividend.value.unit().is_some_and(|unit| unit.dimension() == Dimension::POWER);
        let Some(unit) = divisor.value.unit() else { return };
        if !is_power || ![Atom::Rpm, Atom::Hertz, Atom::Kilohertz].into_iter().any(|atom| unit.is(atom)) {
            return;
        }
        let running = self.torque_check.statement.get();
        let is_new = self.torque_check.searched.borrow_mut().insert((divisor.span, running));
        if is_new && !self.may_include_pi(divisor.span, running) {
            let message =
                format!("a power divided by a speed in {unit} is the energy of one revolution, not the torque");
            let help = "for the torque, divide by 2π as well, as in `power / (2 * pi * speed)`";
            self.warn(Diagnostic::at(Code::TorqueWithoutPi, dividend.span.to(divisor.span), message).help(help));
        }
    }

    /// Whether `pi` is in the statement that holds the divisor, or in a definition that the divisor depends on.
    fn may_include_pi(&self, divisor: Span, running: Span) -> bool {
        let is_pi = |name: &String| name == "pi";
        if self.names_in(running).iter().any(is_pi) {
            return true;
        }
        let mut waiting = vec![divisor];
        let has_local = self.names_in(divisor).iter().any(|name| self.definitions_of(name).is_empty());
        if has_local || !contains(running, divisor) {
            // The value of a parameter or a loop variable may come from any name in the statement.
            waiting.push(running);
            let modules = self.modules.borrow();
            let statements = modules.iter().flat_map(|module| &module.globals).map(|global| global.statement);
            waiting.extend(statements.filter(|statement| contains(*statement, divisor)));
        }
        let mut seen = HashSet::new();
        while let Some(span) = waiting.pop() {
            for name in self.names_in(span) {
                if is_pi(&name) {
                    return true;
                }
                let definitions = self.definitions_of(&name).into_iter().map(|global| match global.how {
                    How::Param { set_to: Some(setting) } => setting,
                    _ => global.statement,
                });
                waiting.extend(definitions.filter(|definition| seen.insert(*definition)));
            }
        }
        false
    }

    fn names_in(&self, span: Span) -> Vec<String> {
        let source = self.source(span.source);
        let text = source.slice(span);
        let names = syntax::tokens(text).into_iter().filter(|token| token.kind == TokenKind::Name);
        names.map(|token| token.text(text).to_owned()).collect()
    }

    /// The latest definition of a name in each file.
    fn definitions_of(&self, name: &str) -> Vec<Rc<Global>> {
        self.modules.borrow().iter().filter_map(|module| module.latest(name).cloned()).collect()
    }
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.source == inner.source && outer.start <= inner.start && inner.end <= outer.end
}
