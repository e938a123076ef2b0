//! Corrected script text that a diagnostic suggests.
//!
//! A wrong suggestion can turn an error into a wrong number. So script text gets into a help only as a `Correction`,
//! and a test applies corrections of every kind and checks the values that they give.

use super::Span;
use crate::spelling::cut_short;

const LONGEST_SHOWN: usize = 120;

/// Replacing the text at `span` with `replacement` gives the meaning that `kind` describes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction {
    pub kind: CorrectionKind,
    pub span: Span,
    pub replacement: String,
}

/// Each row has a kind, and the words that follow its corrected text in a help.
macro_rules! correction_kinds {
    ($($kind:ident: $purpose:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum CorrectionKind { $($kind),+ }

        impl CorrectionKind {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$kind),+];

            fn purpose(self) -> &'static str {
                match self { $(Self::$kind => $purpose),+ }
            }
        }
    };
}

correction_kinds! {
    // Numbers
    DecimalPoint: "for a decimal number",
    GroupedDigits: "to group the digits of one number",
    TwoNumbers: "for two numbers",
    MissingZero: "",
    // Units
    UnitOfWhole: "if the unit belongs to the whole",
    UnitOfLastNumber: "if it belongs to the last number",
    PowerOfUnit: "to raise the unit alone",
    PowerOfQuantity: "to raise the whole quantity",
    UnitFactorToPower: "to raise the unit alone",
    RootOfUnit: "for a root",
    DivideByNumber: "to divide",
    Inch: "for inches",
    UnitName: "for the unit",
    MisspeltUnit: "if it is a misspelling",
    JoinedUnit: "for one unit",
    UnitInDenominator: "to divide by that unit too",
    UnitOnSameLine: "",
    GiveUnit: "to give it the unit",
    ConvertToUnit: "to show it in that unit",
    BracketedConversion: "to go on with the result",
    // Operators
    VariableOperand: "with a space on each side of the operator, for a variable or a call",
    Multiply: "to multiply",
    DivideByProduct: "to divide by the product",
    TwoComparisons: "",
    Equality: "",
    AtLeast: "",
    OperatorSpelling: "",
    PlainCharacters: "",
    // Statements and arguments
    Comment: "for a comment",
    Comma: "if a comma is missing",
    CommaForSemicolon: "",
    Colon: "",
    EqualsSign: "",
    Let: "",
    Function: "to define a function",
    Declaration: "",
    StatementWord: "if that is what you meant",
    ChangedCopy: "for a changed copy",
    PositionalFirst: "to move it before the named arguments",
}

impl Correction {
    /// Such as "write `1.500` for a decimal number, or `1_500` to group the digits of one number".
    pub fn help_for(corrections: &[Self]) -> Option<String> {
        let choices: Vec<String> = corrections.iter().map(Self::as_choice).collect();
        (!choices.is_empty()).then(|| format!("write {}", choices.join(", or ")))
    }

    fn as_choice(&self) -> String {
        let shown = match self.replacement.split_once(|c: char| c.is_control() && c != '\t') {
            Some((first_line, _)) => format!("{first_line}…"),
            None => self.replacement.clone(),
        };
        format!("`{}` {}", cut_short(&shown, LONGEST_SHOWN), self.kind.purpose()).trim_end().to_owned()
    }
}
