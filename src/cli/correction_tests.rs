//! Applies each suggested correction, runs the script, and compares its value with the intended one.
//!
//! The intended values are written by hand, as literals or with brackets that leave no doubt. These tests are here
//! and not in `syntax`, because that layer cannot run a script.

use crate::session::{Options, eval};
use crate::syntax::CorrectionKind::{self, *};
use crate::syntax::{Correction, ExprKind, SourceId, StatementKind, parse, power_corrections};

const DEFINITIONS: &str = "
let x = 6
let y = 2
let n = 3
let t = 4 mm
let h = 5
let xs = [3, 8]
let r = { a: 7 }
fn f(p, a: 0, b: 0) = p + 10 * a + 100 * b
";

/// What each correction of a mistake must mean.
type Intended = &'static [(CorrectionKind, &'static str)];

/// Places for an operand, which stands at the `@`. A correction must keep its meaning in each of them.
const CONTEXTS: [&str; 8] = ["@", "-@", "3 * @", "12 / @", "12 / -@", "@ / 4", "1 / (@)", "abs(@) * 2"];

/// Mistakes that stand for one operand.
const OPERANDS: &[(&str, Intended)] = &[
    ("1150 in^3", &[(Inch, "1150 * (1 inch)^3")]),
    ("1150 in ^ 3", &[(Inch, "1150 * (1 inch)^3")]),
    ("1150in³", &[(Inch, "1150 * (1 inch)^3")]),
    ("4 in^-2", &[(Inch, "4 / (1 inch)^2")]),
    ("4 in^(1/2)", &[(Inch, "4 * sqrt(1 inch)")]),
    ("5 in/s", &[(Inch, "5 inch / 1 s")]),
    ("5 in*lbf", &[(Inch, "5 inch * 1 lbf")]),
    ("[2, -3] in^2", &[(Inch, "[2, -3] * (1 inch)^2")]),
    ("(50.8 mm -> in)", &[(Inch, "2 inch")]),
    ("20 ksi√in", &[(UnitName, "20 ksi * sqrt(1 inch)")]),
    ("20 lbf/in^2", &[(UnitName, "20 psi")]),
    ("20 lbf/in2", &[(UnitName, "20 psi")]),
    ("20 N/mm2", &[(UnitName, "20 MPa")]),
    ("20 N*MNm", &[(UnitName, "20 N * 1 MN * 1 m")]),
    ("20 MPa/MNm", &[(UnitName, "20 MPa / (1 MN * 1 m)")]),
    ("20 MPa/kNmm^2", &[(UnitName, "20 MPa / (1 kN * (1 mm)^2)")]),
    ("(0.003 -> microstrian)", &[(MisspeltUnit, "3000 microstrain")]),
    ("(5 GPa -> Mpa)", &[(UnitName, "5000 MPa")]),
    ("1/2 mm", &[(UnitOfWhole, "0.5 mm")]),
    ("1/-4 mm^2", &[(UnitOfWhole, "-0.25 mm^2")]),
    ("10^-3 m", &[(UnitOfWhole, "1 mm")]),
    ("3/10^2 mm", &[(UnitOfWhole, "0.03 mm")]),
    ("5 mm^n", &[(PowerOfQuantity, "125 mm^3"), (UnitFactorToPower, "5 mm^3")]),
    ("[2, 3] mm^-y", &[(PowerOfQuantity, "1 / [4, 9] mm^2"), (UnitFactorToPower, "[2, 3] mm^-2")]),
    ("5 N/mm^y", &[(PowerOfQuantity, "25 N^2/mm^2")]),
    ("5 mm^ 2", &[(PowerOfUnit, "5 * (1 mm)^2"), (PowerOfQuantity, "25 mm^2")]),
    ("6 MPa*m^1/2", &[(RootOfUnit, "6 MPa * sqrt(1 m)")]),
    ("5 mm**2", &[(OperatorSpelling, "5 * (1 mm)^2")]),
    ("5 s ** -1", &[(OperatorSpelling, "5 Hz")]),
    ("x ** 2", &[(OperatorSpelling, "36")]),
    ("5 mm ²", &[(PlainCharacters, "5 * (1 mm)^2")]),
    ("10¹²", &[(PlainCharacters, "1e12")]),
    ("y⁻¹⁰", &[(PlainCharacters, "1 / 1024")]),
    ("30°", &[(PlainCharacters, "30 deg")]),
    ("30°/s", &[(PlainCharacters, "30 deg / 1 s")]),
    ("2″", &[(PlainCharacters, "50.8 mm")]),
    ("2′", &[(PlainCharacters, "24 inch")]),
    ("(5 mm×h)", &[(PlainCharacters, "25 mm")]),
    ("(−5 MPa)", &[(PlainCharacters, "-5 MPa")]),
    ("２０ mm", &[(PlainCharacters, "20 mm")]),
    ("x mm", &[(GiveUnit, "6 mm")]),
    ("x mm^2", &[(GiveUnit, "6 mm^2")]),
    ("x^y kN/m", &[(GiveUnit, "36 kN/m")]),
    ("(x + y) mm", &[(GiveUnit, "8 mm")]),
    ("xs[1] s^-1", &[(GiveUnit, "8 Hz")]),
    ("r.a N/mm²", &[(GiveUnit, "7 MPa")]),
    ("10 kN m^2", &[(JoinedUnit, "10 kN * (1 m)^2")]),
    ("10 N/mm s", &[(JoinedUnit, "10 N * 1 s / 1 mm"), (UnitInDenominator, "10 N / (1 mm * 1 s)")]),
    ("(10\n mm^2)", &[(UnitOnSameLine, "10 * (1 mm)^2")]),
    (".5 mm", &[(MissingZero, "0.5 mm")]),
    ("5. mm^2", &[(MissingZero, "5 mm^2")]),
    ("5.e-3", &[(MissingZero, "0.005")]),
    ("(5.)", &[(MissingZero, "5")]),
    ("(2 000 000.5)", &[(GroupedDigits, "2000000.5")]),
    ("(1,5 mm)", &[(DecimalPoint, "1.5 mm")]),
    ("(0,500)", &[(DecimalPoint, "0.5")]),
    ("(1,500)", &[(DecimalPoint, "1.5"), (GroupedDigits, "1500")]),
    ("(1,250,000.5)", &[(GroupedDigits, "1250000.5")]),
];

/// Readings that are not one operand, and so are tested only in the contexts of `EXPRESSIONS`.
const NOT_ONE_OPERAND: [CorrectionKind; 5] =
    [UnitOfLastNumber, DivideByNumber, ConvertToUnit, VariableOperand, MisspeltUnit];

/// Mistakes whose meaning depends on what surrounds them. Every correction that is offered must be listed.
const EXPRESSIONS: &[(&str, Intended)] = &[
    ("12 / 1/2 mm", &[(UnitOfWhole, "24 mm^-1"), (UnitOfLastNumber, "6 mm^-1")]),
    ("-3/4 inch", &[(UnitOfWhole, "-0.75 inch"), (UnitOfLastNumber, "-0.75 inch^-1")]),
    ("4^50 %", &[(UnitOfWhole, "2^100 / 100"), (UnitOfLastNumber, "2")]),
    ("6 MPa*m^1/2", &[(RootOfUnit, "6 MPa√m"), (DivideByNumber, "3 MPa*m")]),
    ("1 + x mm / 2 mm", &[(GiveUnit, "4")]),
    ("2 * t m", &[(GiveUnit, "8000 mm^2"), (ConvertToUnit, "8 mm")]),
    ("1 kN / t kN/m", &[(GiveUnit, "250"), (ConvertToUnit, "250 kN/m")]),
    ("100 N/t^2", &[(UnitName, "100 N/tonne^2"), (VariableOperand, "6.25 MPa")]),
    ("10 MPa*sqrt(t)", &[(VariableOperand, "20 MPa*mm^0.5")]),
    ("(2 N/tonne -> N/t)", &[(UnitName, "2 N/tonne")]),
    ("2 x^2", &[(Multiply, "72")]),
    ("-2 x + 1", &[(Multiply, "-11")]),
    ("[1, 2] x", &[(Multiply, "[6, 12]")]),
    ("24 / 2 x", &[(DivideByProduct, "2"), (Multiply, "72")]),
    ("24 / -2 abs(x)^2", &[(DivideByProduct, "-1 / 3"), (Multiply, "-432")]),
    ("2(x + y)^2", &[(Multiply, "128")]),
    ("y^2(x + y)", &[(Multiply, "32")]),
    ("256 / 2(x + y)^2", &[(DivideByProduct, "2"), (Multiply, "8192")]),
    ("(r.a xs[1]^2)", &[(Multiply, "448")]),
    ("(24 / x y)", &[(DivideByProduct, "2"), (Multiply, "8")]),
    ("[abs(x) abs(-y)]", &[(Comma, "[6, 2]")]),
    ("[1; 2]", &[(CommaForSemicolon, "[1, 2]")]),
    ("[1,5; 2,5]", &[]),
    ("[1,000]", &[(DecimalPoint, "[1]"), (GroupedDigits, "[1000]"), (TwoNumbers, "[1, 0]")]),
    ("[1,05]", &[(DecimalPoint, "[1.05]"), (TwoNumbers, "[1, 5]")]),
    ("[1,000,500]", &[(GroupedDigits, "[1000500]"), (TwoNumbers, "[1, 0, 500]")]),
    ("[12,500,000]", &[(GroupedDigits, "[12500000]"), (TwoNumbers, "[12, 500, 0]")]),
    ("(1,2,3)", &[]),
    ("(1.000,5)", &[]),
    ("(1 0.5)", &[]),
    ("(1 1/2)", &[]),
    ("(1 N -> mN)", &[]),
    ("1 /* one */ + 2", &[]),
    ("f(0, a: 1,500)", &[(DecimalPoint, "15"), (GroupedDigits, "15000")]),
    ("f(a: 1, b: 2, 3)", &[(PositionalFirst, "213")]),
    ("f(1, a = 2)", &[(Colon, "21")]),
    ("(r { a: 1 }).a", &[(ChangedCopy, "1")]),
    ("5 MPa -> N / mm^2", &[(JoinedUnit, "5 MPa")]),
    ("5 m^2 -> mm ^ 2", &[(JoinedUnit, "5e6 mm^2")]),
    ("t + 1 m -> mm * 2", &[(BracketedConversion, "2008 mm")]),
    ("(xs * 1 m -> mm[1])", &[(BracketedConversion, "8 m")]),
    ("1 < x <= 3", &[(TwoComparisons, "false")]),
    ("not 7 < x < 9", &[(TwoComparisons, "true")]),
    ("not 1 < x < 3", &[(TwoComparisons, "true")]),
    ("(x = 6)", &[(Equality, "true")]),
    ("r.a => 7", &[(AtLeast, "true")]),
    ("x>1&&y>2", &[(OperatorSpelling, "false")]),
    ("x > 7 || y > 1", &[(OperatorSpelling, "true")]),
    ("!false", &[(OperatorSpelling, "true")]),
    ("x <> 6", &[(OperatorSpelling, "false")]),
    ("x ≤ 6", &[(PlainCharacters, "true")]),
    ("“a  b”", &[(PlainCharacters, "'a  b'")]),
];

/// Mistakes in whole statements, which leave their result in `z`.
const STATEMENTS: &[(&str, Intended)] = &[
    ("z = 3 mm", &[(Let, "3 mm")]),
    ("fn g(p) { q: p + 1\n q }\nlet z = g(1)", &[(Let, "2")]),
    ("let z: 3", &[(EqualsSign, "3")]),
    ("let z := 3", &[(OperatorSpelling, "3")]),
    ("ｌｅｔ z = 3", &[(PlainCharacters, "3")]),
    ("var z = 3", &[(StatementWord, "3")]),
    ("let z = 3 // three", &[(Comment, "3")]),
    ("g(p) = p^2\nlet z = g(3)", &[(Function, "9")]),
    ("material q = { yield: 5 MPa }\nlet z = q.yield", &[(Declaration, "5 MPa")]),
    ("material q = material(yield: 5 MPa)\nlet z = q.yield", &[(Let, "5 MPa")]),
    ("assert x => 6\nlet z = 1", &[(AtLeast, "1")]),
];

/// The corrections for the first error in `script`. Its help must show each of them.
fn suggested(script: &str) -> Vec<Correction> {
    let error = parse(script, SourceId(0)).err().unwrap_or_else(|| panic!("{script:?} was accepted"));
    for correction in &error.corrections {
        let shown = correction.replacement.lines().next().unwrap();
        assert!(error.help.as_ref().unwrap().contains(&format!("`{shown}")), "{error:?}");
    }
    error.corrections
}

/// Describes what is wrong, unless the corrected script runs without a message and `z` has the intended value.
fn fault(script: &str, correction: &Correction, intended: &str) -> Option<String> {
    let mut corrected = script.to_owned();
    corrected.replace_range(correction.span.range(), &correction.replacement);
    let outcome = eval(&format!("{DEFINITIONS}{corrected}\nassert z == ({intended})"), &Options::default());
    let messages: Vec<String> = outcome.messages().into_iter().map(|message| message.text).collect();
    (outcome.exit_status() != 0 || !messages.is_empty())
        .then(|| format!("{script:?} becomes {corrected:?}, which is not {intended}: {messages:?}"))
}

fn faults(script: &str, corrections: &[Correction], intended: &[(CorrectionKind, String)]) -> Vec<String> {
    if !corrections.iter().map(|correction| correction.kind).eq(intended.iter().map(|(kind, _)| *kind)) {
        return vec![format!("{script:?} gets {corrections:?}, but should get {intended:?}")];
    }
    corrections.iter().zip(intended).filter_map(|(correction, (_, value))| fault(script, correction, value)).collect()
}

fn as_written(intended: Intended) -> Vec<(CorrectionKind, String)> {
    intended.iter().map(|(kind, value)| (*kind, (*value).to_owned())).collect()
}

#[test]
fn a_corrected_operand_keeps_its_meaning_in_any_context() {
    let mut found = Vec::new();
    for (mistake, intended) in OPERANDS {
        for context in CONTEXTS {
            for (kind, value) in *intended {
                let script = format!("let z = {}", context.replace('@', mistake));
                let corrections = suggested(&script);
                let is_listed = |kind| NOT_ONE_OPERAND.contains(kind) || intended.iter().any(|row| row.0 == *kind);
                match corrections.iter().find(|correction| correction.kind == *kind) {
                    Some(correction) if corrections.iter().all(|other| is_listed(&other.kind)) => {
                        found.extend(fault(&script, correction, &context.replace('@', &format!("({value})"))));
                    }
                    _ => found.push(format!("{script:?} gets {corrections:?}, but should get {intended:?}")),
                }
            }
        }
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn corrected_expressions_and_statements_mean_what_was_intended() {
    let expressions = EXPRESSIONS.iter().map(|(mistake, intended)| (format!("let z = {mistake}"), intended));
    let statements = STATEMENTS.iter().map(|(mistake, intended)| ((*mistake).to_owned(), intended));
    let found: Vec<String> = expressions
        .chain(statements)
        .flat_map(|(script, intended)| faults(&script, &suggested(&script), &as_written(intended)))
        .collect();
    assert!(found.is_empty(), "{}", found.join("\n"));
}

/// A space before `^` is a warning, so these scripts parse.
#[test]
fn the_corrections_of_a_spaced_power_mean_what_they_say() {
    let cases: [(&str, Intended); 4] = [
        ("10 inch ^3", &[(PowerOfUnit, "10 * (1 inch)^3"), (PowerOfQuantity, "1000 inch^3")]),
        ("[2, -4] N/mm ^ 2", &[(PowerOfUnit, "[2, -4] MPa"), (PowerOfQuantity, "[4, 16] N^2/mm^2")]),
        ("4 mm^2 ^ 0.5", &[(PowerOfQuantity, "2 mm")]),
        ("2 mm ^ n", &[(PowerOfQuantity, "8 mm^3")]),
    ];
    for (power, intended) in cases {
        let script = format!("let z = {power}");
        let statement = parse(&script, SourceId(0)).unwrap().statements.remove(0);
        let StatementKind::Let(binding) = statement.kind else { panic!("{script}") };
        let ExprKind::Binary { left, right, .. } = binding.value.kind else { panic!("{script}") };
        let found = faults(&script, &power_corrections(&script, &left, &right), &as_written(intended));
        assert!(found.is_empty(), "{}", found.join("\n"));
    }
}

#[test]
fn every_kind_of_correction_has_a_case() {
    let cases = [OPERANDS, EXPRESSIONS, STATEMENTS].concat();
    for kind in CorrectionKind::ALL {
        let is_tested = cases.iter().flat_map(|(_, intended)| *intended).any(|(tested, _)| tested == kind);
        assert!(is_tested, "add a case for {kind:?} to the tables in this file");
    }
}
