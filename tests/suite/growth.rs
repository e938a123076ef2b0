//! The working of a crack's growth says how it ended.

use crate::support::{root, run_script};

#[test]
fn each_end_of_growth_is_named_in_the_working() {
    let json = run_script(&root().join("tests/scripts/cracks/growth_ends.fat"), &["--format", "json"]).json();
    let ends = [
        ("at_size", "reaching `until`"),
        ("broken", "fracture"),
        ("leaking", "break-through, at 0.8 of the thickness"),
        ("severed", "break-through across the width"),
        ("stopped", "arrest"),
    ];
    for (name, end) in ends {
        let assessment = json["assessments"].as_array().unwrap().iter().find(|found| found["name"] == name).unwrap();
        let working = assessment["working"].to_string();
        assert!(working.contains(&format!("The growth ends by {end}")), "{name}: {working}");
    }
}
