//! Beyond each limit of docs/limits.md there is an error, never a crash or a hang.

use crate::support::Folder;

/// `first`, and then `count` lines in which `{n}` is this line's number and `{m}` the one before.
fn chain(first: &str, line: &str, count: usize) -> String {
    (1..=count).fold(first.to_owned(), |script, n| {
        script + "\n" + &line.replace("{n}", &n.to_string()).replace("{m}", &(n - 1).to_string())
    })
}

#[test]
fn each_limit_refuses_with_its_code() {
    let cases = [
        (format!("let x = {}1{}", "(".repeat(5000), ")".repeat(5000)), "limit::depth"),
        (format!("let x = 1{}", " + 1".repeat(5000)), "limit::depth"),
        ("fn f(n) = f(n + 1)\nlet x = f(0)".to_owned(), "limit::depth"),
        (format!("fn f(n) = f(n){}\nlet x = f(0)", " + 1".repeat(500)), "limit::depth"),
        ("fn f(x) = solve(f, from: 0, to: 1)\nlet x = f(0)".to_owned(), "limit::depth"),
        (
            "fn c(R) = sn_curve(range: 1 MPa, at: life(c, range: 1 MPa, R: 0), m: 3)\nlet x = c(0)".to_owned(),
            "limit::depth",
        ),
        (chain("let a0 = [true]", "let a{n} = [a{m}]", 500), "limit::depth"),
        (chain("fn wrap(f) = x => f(x)\nlet f0 = sqrt", "let f{n} = wrap(f{m})", 500), "limit::depth"),
        (chain("let c0 = en1993(80)", "let c{n} = scaled(c{m}, 1)", 500), "limit::depth"),
        (chain("let a0 = [true]", "let a{n} = [a{m}, a{m}]", 100), "limit::size"),
        (chain("let s0 = \"ab\"", "let s{n} = \"{s{m}}{s{m}}\"", 100), "limit::size"),
        ("let x = linspace(0, 1, 1e12)".to_owned(), "limit::size"),
        ("let x = (1 mm)^1e9".to_owned(), "unit::power"),
        (chain("let a0 = 1 m", "let a{n} = a{m} * a{m}", 100), "unit::power"),
        ("import \"a.fat\"".to_owned(), "file::import_cycle"),
    ];
    for (script, code) in cases {
        let json = Folder::new().with("a.fat", &script).wohler(&["run", "a.fat", "--format", "json"]).json();
        assert_eq!(json["diagnostics"][0]["code"], code, "{script:.120}");
    }
}

#[test]
fn a_runaway_script_stops_and_a_flag_raises_the_budget() {
    let folder = Folder::new().with("a.fat", "fn f(n) = if n < 2 then n else f(n - 1) + f(n - 2)\nprint f(18)");
    let stopped = folder.wohler(&["run", "a.fat", "--max-steps", "1e4"]);
    assert!(stopped.status == 2 && stopped.stderr.contains("--max-steps"), "{}", stopped.transcript());
    assert_eq!(folder.wohler(&["run", "a.fat", "--max-steps", "1e6"]).stdout, "2584\n");
}

#[test]
fn the_engineering_spends_steps_too() {
    let script =
        chain("let s0 = cycle(range: 1 MPa)", "spectrum s{n} { parts: [s{m}, s{m}] }", 60) + "\nprint s60.count";
    assert!(
        Folder::new()
            .with("a.fat", script)
            .wohler(&["run", "a.fat", "--max-steps", "1e5"])
            .stderr
            .contains("limit::steps")
    );
}

#[test]
fn a_long_chain_of_imports_is_refused() {
    let folder =
        (0..100).fold(Folder::new(), |folder, n| folder.with(&format!("{n}.fat"), format!("import \"{}.fat\"", n + 1)));
    assert!(folder.wohler(&["0.fat"]).stderr.contains("limit::depth"));
}
