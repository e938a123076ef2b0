//! A checker must be able to redo each step of a working from the numbers that it shows.

use crate::support::{run_script, scripts_in};
use serde_json::Value;

/// The shown numbers as an expression of the language.
fn as_expression(numbers: &str) -> String {
    numbers.replace('×', "*").replace('−', "-").replace("√(", "sqrt(").replace('π', "pi")
}

fn as_quantity(result: &Value) -> String {
    let number = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
    result.get("unit").map_or(number(result), |unit| format!("{} {}", number(&result["value"]), unit.as_str().unwrap()))
}

#[test]
fn the_numbers_of_every_step_give_its_result() {
    let mut redone = 0;
    for script in [scripts_in("examples"), scripts_in("tests/scripts")].concat() {
        let json = run_script(&script, &["--format", "json"]).json();
        let steps = json["assessments"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|assessment| assessment["working"].as_array().unwrap());
        for step in steps.filter(|step| step["numbers"].is_string()) {
            // Five digits, raised to a slope of ten or so, or after a subtraction.
            let check = format!(
                "assert {} == {} within 0.2 %",
                as_expression(step["numbers"].as_str().unwrap()),
                as_quantity(&step["result"])
            );
            let outcome = wohler::eval(&check, &wohler::Options::default());
            assert_eq!(outcome.exit_status(), 0, "{}: {step:#}\n{check}\n{:?}", script.display(), outcome.messages());
            redone += 1;
        }
    }
    assert!(redone > 50, "only {redone} steps were redone");
}
