//! Unit expressions, looked up in the catalogue.

use super::operand::number_value;
use super::{Builder, Pair, Parsed, Rule};

use crate::syntax::diagnose::{intended_units, to_half_width};
use crate::syntax::scan::SUPERSCRIPT_DIGITS;
use crate::syntax::{Correction, CorrectionKind, Span, SyntaxError, SyntaxErrorKind, UnitExpr, is_name};
use crate::units::{Atom, Exponent, ExponentError, Unit, atoms_named};

impl Builder<'_> {
    /// `value` is the number or list that the unit follows, unless it follows `->`.
    pub(super) fn unit(&self, pair: Pair, value: Option<Span>) -> Parsed<UnitExpr> {
        let span = self.span(&pair);
        let mut factors: Vec<(Atom, f64)> = Vec::new();
        let mut operands = Vec::new();
        let mut next_power = 1.0;
        let mut last_name = span;
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::times => {}
                Rule::per => next_power = -1.0,
                Rule::root => next_power /= 2.0,
                Rule::unit_name => {
                    let name = self.span(&part);
                    let atoms = atoms_named(part.as_str()).ok_or_else(|| self.unknown_unit(name, span, value))?;
                    factors.extend(atoms.iter().map(|&atom| (atom, next_power)));
                    next_power = 1.0;
                    last_name = name;
                    if self.sign_before(name, span).is_some() {
                        operands.push(self.name(&part));
                    }
                }
                _ if matches!(atoms_named(self.code.slice(last_name)), Some([_, _])) => {
                    return Err(self.power_of_joined(last_name.to(self.span(&part))));
                }
                _ => factors.last_mut().expect("a power follows a name").1 *= power_value(&part),
            }
        }
        let unit = product(factors).map_err(|error| self.bad_power(span, error))?;
        Ok(UnitExpr { unit, span, operands })
    }

    /// `kNm^2` is kN·m² in a bending stiffness, but (kN·m)² in a spectral density.
    fn power_of_joined(&self, span: Span) -> SyntaxError {
        let message = format!("`{}` can be read in two ways", self.quote(span));
        SyntaxError::new(SyntaxErrorKind::Ambiguous, span, message)
            .with_help("give each part its own power, as in `kN*m^2` or `kN^2*m^2`")
    }

    /// The `*` or `/` that joins `name` to the rest of `unit`.
    fn sign_before(&self, name: Span, unit: Span) -> Option<char> {
        let before = &self.code.source.text[unit.start as usize..name.start as usize];
        before.chars().next_back().filter(|sign| matches!(sign, '*' | '/'))
    }

    fn bad_power(&self, unit: Span, error: ExponentError) -> SyntaxError {
        let message = format!("`{}` cannot be a unit: {error}", self.quote(unit));
        match error {
            ExponentError::TooLarge => SyntaxError::new(SyntaxErrorKind::Limit, unit, message),
            _ => SyntaxError::malformed(unit, message).with_help("write the exact fraction, as in `m^(1/3)`"),
        }
    }

    fn unknown_unit(&self, name: Span, unit: Span, value: Option<Span>) -> SyntaxError {
        let word = self.quote(name);
        let cause = if word.chars().any(|c| to_half_width(c).is_some()) { ": it has full-width letters" } else { "" };
        let mut error = SyntaxError::new(SyntaxErrorKind::UnknownUnit, name, format!("`{word}` is not a unit{cause}"));
        if word == "sqrt" {
            error = error.with_help("the root of a unit is written `ksi√inch` or `MPa*m^0.5`");
        } else if word.starts_with("month") {
            error =
                error.with_help("months differ in length, so use `day`, `week` or `year`: six months are `0.5 year`");
        }
        let span = value.unwrap_or(unit).to(unit);
        let mut corrections = self.as_known_unit(name, span);
        // After `->` there can be no variable.
        if value.is_some() && is_name(&word) {
            corrections.extend(self.as_variable(name, unit, span));
        }
        error.with_corrections(corrections).or_help("units are written like `MPa`, `mm` and `kN·m`")
    }

    /// Rewrites `span` with each unit that `name` may have been meant for.
    fn as_known_unit(&self, name: Span, span: Span) -> Vec<Correction> {
        let before = self.code.slice(Span { end: name.start, ..span });
        let after = self.code.slice(Span { start: name.end, ..span });
        let (kind, units) = intended_units(&self.quote(name));
        let corrected = |unit: String| {
            // A root cannot cover both parts of `MNm`, and a `/` must.
            if before.ends_with('√') && unit.contains('·') {
                return None;
            }
            let unit = if before.ends_with('/') { unit.replace('·', "/") } else { unit };
            Some(Correction { kind, span, replacement: format!("{before}{unit}{after}") })
        };
        units.into_iter().filter_map(corrected).collect()
    }

    /// Rewrites `span` so that `name` is a variable or a function, and not part of `unit`.
    fn as_variable(&self, name: Span, unit: Span, span: Span) -> Vec<Correction> {
        if name.start == unit.start {
            return self.code.missing_product(*self.code.tokens_in(unit).start());
        }
        let Some(sign) = self.sign_before(name, unit) else { return Vec::new() };
        let before = self.code.slice(Span { end: name.start - 1, ..span });
        let replacement = format!("{before} {sign} {}", self.code.slice(name.to(unit)));
        vec![Correction { kind: CorrectionKind::VariableOperand, span, replacement }]
    }
}

fn product(factors: Vec<(Atom, f64)>) -> Result<Unit, ExponentError> {
    let powers = factors.into_iter().map(|(atom, power)| Ok((atom, Exponent::from_f64(power)?)));
    Unit::from_powers(powers.collect::<Result<Vec<_>, _>>()?)
}

fn power_value(pair: &Pair) -> f64 {
    let text = pair.as_str();
    if pair.as_rule() == Rule::superscript {
        let digits = text.chars().filter_map(|c| SUPERSCRIPT_DIGITS.iter().position(|&digit| digit == c));
        let size = digits.fold(0.0, |size, digit| 10.0 * size + digit as f64);
        return if text.starts_with('⁻') { -size } else { size };
    }
    let fraction = text.trim_matches(['(', ')']);
    fraction
        .split_once('/')
        .map_or_else(|| number_value(fraction), |(above, below)| number_value(above) / number_value(below))
}
