//! A formula that is written once and shown twice: in symbols, and with its numbers put in.

use super::DIGITS;
use crate::units::Quantity;

/// Linear notation: `N = N_C · (Δσ_C / Δσ)^m`.
///
/// A symbol is a run of letters and digits, with `_` before a subscript. The operators are `+ − · / ^`, and
/// `√( )`, `Σ( )`, `∫( )` and names such as `ln( )` and `max( , )` are functions. Numbers may have units.
#[derive(Clone, Debug)]
pub struct Formula {
    text: String,
    values: Vec<Bound>,
}

#[derive(Clone, Debug)]
struct Bound {
    symbol: &'static str,
    value: Quantity,
}

fn is_in_symbol(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Formula {
    pub(super) fn new(text: &str) -> Self {
        Self { text: text.to_owned(), values: Vec::new() }
    }

    pub(super) fn bind(&mut self, symbol: &'static str, value: Quantity) {
        self.values.push(Bound { symbol, value });
    }

    pub fn symbols(&self) -> &str {
        &self.text
    }

    /// The right-hand side with the numbers put in, if any symbol was given one.
    pub fn numbers(&self) -> Option<String> {
        if self.values.is_empty() {
            return None;
        }
        let right = self.text.split_once(" = ").map_or(self.text.as_str(), |(_, right)| right).replace(" · ", " × ");
        let (mut numbers, mut rest) = (String::new(), right.as_str());
        while let Some(first) = rest.chars().next() {
            let end = if is_in_symbol(first) {
                rest.find(|next| !is_in_symbol(next)).unwrap_or(rest.len())
            } else {
                first.len_utf8()
            };
            let (word, after) = rest.split_at(end);
            match self.values.iter().find(|bound| bound.symbol == word) {
                Some(bound) => numbers += &operand(&bound.value, numbers.trim_end(), after),
                None => numbers += word,
            }
            rest = after;
        }
        Some(numbers)
    }
}

/// In brackets where a sign or a unit would otherwise bind to a neighbour.
fn operand(value: &Quantity, before: &str, after: &str) -> String {
    let text = value.rounded(DIGITS);
    let is_base = after.starts_with('^');
    let follows_operator = !(before.is_empty() || before.ends_with(['(', ',']));
    let is_negative = text.starts_with('-');
    let is_compound = is_negative || !value.unit.is_plain() || text.contains('e');
    if (is_base && is_compound) || (is_negative && follows_operator) { format!("({text})") } else { text }
}

#[cfg(test)]
mod tests {
    use crate::fatigue::working::Step;
    use crate::fatigue::{Stress, StressRange};

    #[test]
    fn numbers_replace_whole_symbols_only() {
        let step = Step::calculation("Life", "N = N_C · Δσ_C^m / (Δσ + σ)")
            .with("N_C", 2e6)
            .with("Δσ_C", StressRange(71.0))
            .with("Δσ", StressRange(100.0))
            .with("σ", Stress(-5.0))
            .with("m", 3.0);
        assert_eq!(step.formula.unwrap().numbers().unwrap(), "2e6 × (71 MPa)^3 / (100 MPa + (-5 MPa))");
    }
}
