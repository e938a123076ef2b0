//! `plot`: what is drawn, read back from the SVG and the terminal.

use crate::support::{Folder, Ran, root};
use std::f64::consts::PI;

const BLUE: &str = "#0065a4";
const ORANGE: &str = "#d55e00";

fn run(script: &str) -> (Folder, Ran) {
    let folder = Folder::new().with("s.fat", script);
    let ran = folder.wohler(&["run", "s.fat"]);
    (folder, ran)
}

/// Of a script that ends in a `plot`.
fn svg(script: &str) -> String {
    let (folder, ran) = run(&format!("{script}, file: \"f.svg\""));
    assert!(ran.status < 2, "{script}\n{}", ran.transcript());
    let svg = folder.read("f.svg");
    let mut reader = quick_xml::Reader::from_str(&svg);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    for text in [&svg, &ran.stdout] {
        assert!(!text.contains("NaN") && !text.contains("\"inf") && !text.contains(" inf "), "{script}\n{text}");
    }
    svg
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

/// A chart read back as a reader would: by the labels of its axes.
struct Figure {
    svg: String,
    is_log: [bool; 2],
}

impl Figure {
    fn of(script: &str, is_log: [bool; 2]) -> Self {
        Self { svg: svg(script), is_log }
    }

    fn value(&self, axis: usize, pixel: f64) -> f64 {
        let (anchor, name, offset) = [("text-anchor=\"middle\">", "x", 0.0), ("text-anchor=\"end\">", "y", 4.0)][axis];
        let tick = |line: &str| {
            let label = line.split_once(anchor)?.1.replace("</tspan>", "").replace("</text>", "").replace('−', "-");
            let power = "10<tspan dy=\"-5\" font-size=\"9\">";
            let value: f64 = label.replace(&format!("×{power}"), "e").replace(power, "1e").parse().ok()?;
            Some((
                attribute(line, name).parse::<f64>().ok()? - offset,
                if self.is_log[axis] { value.ln() } else { value },
            ))
        };
        let ticks: Vec<(f64, f64)> = self.svg.lines().filter_map(tick).collect();
        let (first, last) = (ticks[0], ticks[ticks.len() - 1]);
        let value = first.1 + (pixel - first.0) / (last.0 - first.0) * (last.1 - first.1);
        if self.is_log[axis] { value.exp() } else { value }
    }

    /// The points of the first path that has this paint.
    fn points(&self, paint: &str) -> Vec<[f64; 2]> {
        let path = self.svg.lines().find(|line| line.starts_with("<path") && line.contains(paint)).expect(paint);
        let numbers =
            attribute(path, "d").split('M').flat_map(|piece| piece.split('m').next().unwrap().split_whitespace());
        let numbers: Vec<f64> = numbers.map(|number| number.parse().unwrap()).collect();
        numbers.chunks(2).map(|pair| [self.value(0, pair[0]), self.value(1, pair[1])]).collect()
    }

    fn line(&self, colour: &str) -> Vec<[f64; 2]> {
        self.points(&format!("fill=\"none\" stroke=\"{colour}\""))
    }

    fn focus(&self) -> [f64; 2] {
        self.points("stroke=\"#000\"")[0]
    }
}

#[track_caller]
fn assert_has(points: &[[f64; 2]], wanted: [f64; 2]) {
    let is_near = |point: &[f64; 2]| (0..2).all(|axis| (point[axis] / wanted[axis] - 1.0).abs() < 0.006);
    assert!(points.iter().any(is_near), "no {wanted:?} in {points:?}");
}

// By hand: each range × γ 1.35 × Kt 1.5 / (25/50)^0.2, at its running count × 3652.5 passes.
#[test]
fn a_verdict_draws_the_load_that_it_used() {
    let figure = Figure::of(
        "let j = joint(curve: en1993(80, thickness_exponent: 0.2), thickness: 50 mm, kt: 1.5)
         let day = spectrum(amplitude: [30, 10] MPa, count: [10, 990], duration: 1 day)
         plot assess(joint: j, load: day, service: 10 year, gamma_m: 1.35), kind: \"sn\"",
        [true; 2],
    );
    let factor = 1.35 * 1.5 * 2f64.powf(0.2);
    assert_has(&figure.line(ORANGE), [36_525.0, 60.0 * factor]);
    assert_has(&figure.line(ORANGE), [3_652_500.0, 20.0 * factor]);
    assert_has(&figure.line(BLUE), [5e6, 80.0 * 0.4f64.cbrt()]);
}

// Goodman by hand: 100 MPa about a local mean of 200 + 100 MPa is 100 / (1 − 300/600) = 200 MPa, a range of 400.
#[test]
fn a_mean_stress_rule_moves_the_load_and_the_haigh_diagram_shows_it_unmoved() {
    let verdict = "let c = sn_curve(amplitude: 250 MPa, at: 1e6, m: 8, R: -1, mean_stress: goodman(600 MPa))
        let j = joint(curve: c, residual: residual(stress: 100 MPa))
        plot assess(joint: j, load: cycle(amplitude: 100 MPa, mean: 200 MPa), repeats: 1e6)";
    assert_has(&Figure::of(&format!("{verdict}, kind: \"sn\""), [true; 2]).line(ORANGE), [1e6, 400.0]);
    let haigh = Figure::of(&format!("{verdict}, kind: \"haigh\""), [false; 2]);
    assert_has(&[haigh.focus()], [300.0, 100.0]);
    for [mean, amplitude] in haigh.line(BLUE) {
        assert!((amplitude - 250.0 * (1.0 - mean.max(0.0) / 600.0)).abs() < 0.5, "{mean} {amplitude}");
    }
}

// A Weibull load of shape 1 is the straight line range = 200 MPa × (1 − log n / 8).
#[test]
fn a_weibull_load_is_drawn_on_its_closed_form() {
    let load = "plot spectrum(weibull: { shape: 1, range: 200 MPa, once_in: 1e8 }, count: 1e8)";
    let points = Figure::of(load, [true, false]).line(BLUE);
    assert!(points.len() > 100);
    for [cycles, range] in points {
        assert!((range - 200.0 * (1.0 - cycles.log10() / 8.0)).abs() < 1.5, "{cycles} {range}");
    }
}

const CRACKED: &str = "material m {
      yield: 1200 MPa, ultimate: 1400 MPa, hardness: 400 HV, threshold: 6 MPa√m
      smooth_limit: cycle(amplitude: 400 MPa, R: 0), growth: paris(rate: 1e-11 m, at: 1 MPa√m, m: 3)
    }
    joint j { material: m, flaw: flaw(shape: \"through\", half_length: 1 mm) }
    joint pore { material: m, flaw: flaw(sqrt_area: 64 um) }
    let load = cycle(range: 200 MPa, R: 0)\n";

// ΔK = Δσ √(π a) for a through crack, Murakami's 1.43 (HV + 120) / √area^(1/6), and the integral of Paris's law.
#[test]
fn the_figures_of_flaws_agree_with_their_closed_forms() {
    let of = |arguments: &str, is_log| Figure::of(&format!("{CRACKED}plot assess({arguments})"), is_log);
    let drive = 200.0 * (PI * 1e-3).sqrt();
    assert_has(&of("joint: j, load: load, method: crack_arrest()", [true, false]).line(ORANGE), [1.0, drive]);
    assert_has(&[of("joint: j, load: load, method: flad()", [false; 2]).focus()], [0.25, drive / 6.0]);
    let life = 2.0 * (1e-3f64.powf(-0.5) - 1e-2f64.powf(-0.5)) / (1e-11 * (200.0 * PI.sqrt()).powi(3));
    let growth = of("joint: j, load: load, repeats: 1e4, method: crack_growth(until: 10 mm)", [false; 2]);
    assert_has(&growth.line("#009268"), [life, 10.0]);
    let defect = of("joint: pore, load: cycle(range: 200 MPa, R: -1), method: murakami()", [true; 2]);
    assert_has(&[defect.focus()], [64.0, 100.0]);
    assert_has(&defect.line(BLUE), [1000.0, 1.43 * 520.0 / 10f64.sqrt()]);
}

// The damage by hand: 1e3 / 37 926 + 1e4 / 128 000.
#[test]
fn each_kind_of_thing_has_its_figure() {
    let fit =
        "fit_sn(range: [200, 150, 120, 100] MPa, cycles: [1e5, 6e5, 2e6, 1e7], runout: [false, false, false, true])";
    let steps = "spectrum(range: [300, 200] MPa, count: [1e3, 1e4])";
    for (things, words) in [
        (&*format!("design_curve({fit})"), &["broken specimens", "run-outs", "Stress range [MPa]"][..]),
        ("en1993(80), iiw(90), labels: [\"ours\", \"theirs\"]", &[">ours<", ">theirs<"]),
        ("en1993(80), labels: \"ours\"", &[">ours<"]),
        ("sn_curve(amplitude: 20 ksi, at: 1e6, m: 5)", &["Stress range [ksi]"]),
        ("a6n01(\"fsw\")", &["R = -1", "R = 0.5"]),
        ("R => sn_curve(range: 100 MPa * (1 - R), at: 1e6, m: 5), R: 0.25", &["R = 0.25"]),
        ("spectrum(range: [9, 5] kN, count: [1, 10])", &["Exceedance", "Range [kN]"]),
        (&format!("{steps}, en1993(80), kind: \"damage\""), &["Damage by range", "is 0.104 in all"]),
        ("rainflow([0, 5, 1, 4, -3, 2] kN)", &["Rainflow matrix", "Mean [kN]"]),
        ("[0, 5, 1, 4] MPa, kind: \"matrix\"", &["Rainflow matrix"]),
        ("spectrum(history: [0, 5, 1, 4] MPa), kind: \"history\"", &["Sample"]),
        ("[1, 2] s, [3, 4] MPa, [1, 2] ksi", &["[s]", "[MPa]"]),
        ("table([{ t: x * 1 s, force: x * 2 kN, gap: x * 1 mm } for x in [1, 2]])", &["force [kN]", "gap [mm]"]),
        ("goodman(600 MPa), swt(), load", &["Haigh diagram", "Smith-Watson-Topper", "no strength"]),
        ("gumbel([583, 480, 720] um), return_period: 10", &["Gumbel plot", "[µm]", "return period of 10"]),
        ("residual(depth: [0, 0.2] mm, stress: [-500, 50] MPa)", &["Residual stress", "Depth [mm]"]),
        ("joint(curve: en1993(80), kt: 2)", &["× 0.5 for Kt and thickness"]),
        ("j", &["Threshold against crack size"]),
        ("pore", &["against √area"]),
        ("assess(joint: pore, load: load, method: four_parameter())", &["the least of the three"]),
        ("assess(joint: joint(curve: en1993(80)), load: load, method: endurance())", &["range of the worst cycle"]),
        (
            &format!(
                "assess(joint: joint(curve: en1993(80)), load: {steps}, \
        method: two_step(slope: d => 3, limit_range: d => 40 MPa))"
            ),
            &["remains for the second step"],
        ),
        ("[assess(joint: joint(curve: en1993(80)), load: load, repeats: n) for n in [1, 1e9]]", &["PASS", "FAIL"]),
        ("assess(joint: joint(curve: en1993(80), thickness: 60 mm), load: load)", &["The verdict is INCONCLUSIVE"]),
    ] {
        let svg = svg(&format!("{CRACKED}plot {things}"));
        words.iter().for_each(|word| assert!(svg.contains(word), "{things} has no {word}:\n{svg}"));
    }
}

#[test]
fn a_long_history_keeps_its_peaks_and_a_closer_look_shows_every_sample() {
    let history = "let t = linspace(0, 999999, 1e6)\n\
        let h = (sin(t) + 9 * exp(-(t - 654321)^2) - 5 * exp(-(t - 200000)^2)) * 1 MPa\n";
    for lists in ["h", "t, h"] {
        let figure = Figure::of(&format!("{history}plot {lists}"), [false; 2]);
        assert!(figure.svg.len() < 60_000);
        assert_has(&figure.line(BLUE), [654_321.0, 9.0 + 654_321f64.sin()]);
        assert_has(&figure.line(BLUE), [200_000.0, -5.0 + 200_000f64.sin()]);
        let close = Figure::of(&format!("{history}plot {lists}, x_limits: [1000, 1100]"), [false; 2]);
        assert_eq!(close.line(BLUE).len(), 101);
    }
}

#[test]
fn awkward_data_is_drawn_or_said_to_be_left_out() {
    for (things, word) in [
        ("[]", "nothing to draw"),
        ("[5, 5, 5] MPa", "[MPa]"),
        ("[1, inf, 3, -inf]", "Not drawn: 2 points"),
        ("[inf, inf], [1, 2]", "Not drawn: 2 points"),
        ("[-1.7e308, 1.7e308], [1e-320, 0]", "308"),
        ("[0, 1, 2], [-1, 0, 5], log: \"both\"", "Not drawn: 2 points"),
        ("[1, 2], [1, 2], style: \"points\", y_limits: [5, 6]", "Outside the axes: 2 points"),
        ("rainflow([1, 1] MPa)", "nothing to draw"),
        ("spectrum(history: [1, 1] MPa), en1993(80)", "no cycle"),
        ("spectrum(range: [1e20, 1e-20] MPa, count: [1e-20, 1e20]), en1993(80)", "Cycles"),
        ("sn_curve(range: 100 MPa, at: 1e20, m: 0.01)", "Cycles"),
        ("goodman(600 MPa), cycle(amplitude: 1 MPa, mean: 700 MPa)", "Haigh"),
    ] {
        assert!(svg(&format!("plot {things}")).contains(word), "{things}");
    }
}

#[test]
fn a_users_text_stays_text() {
    let hostile = "'</text><script>&\u{1b}[31m\u{ffff}'";
    let script = format!("plot [[1, 2], [2, 1]], title: {hostile}, x_label: {hostile}, labels: [{hostile}, 'b']");
    let svg = svg(&script);
    assert!(svg.contains("&lt;script&gt;&amp;") && !svg.contains(['\u{1b}', '\u{ffff}']));
    assert!(!run(&script).1.stdout.contains('\u{1b}'));
}

#[test]
fn a_piped_plot_is_80_columns_wide_and_readable_without_colour() {
    let (_, ran) = run("plot spectrum(range: [120, 80, 40] MPa, count: [1e4, 2e5, 5e6]), en1993(80), \
        labels: [\"lorries\", \"detail 80\"]");
    assert!(ran.stdout.lines().all(|line| line.chars().count() <= 80));
    insta::assert_snapshot!(ran.stdout);
}

#[test]
fn mistakes_are_explained() {
    let mistakes = [
        "plot 5 MPa",
        "plot [1, 2], [1, 2, 3]",
        "plot [1, 2], [1, 2] MPa, [1, 2] mm",
        "plot [1, 2] MPa, en1993(80)",
        "plot spectrum(range: [1] kN), en1993(80)",
        "plot en1993(80), kind: \"gumbel\"",
        "plot en1993(80), labels: [\"a\", \"b\"]",
        "plot en1993(80), y_limits: [1, 2] mm",
        "plot en1993(80), x_limits: [0, 1e6]",
        "plot en1993(80), file: \"sn.png\"",
        "plot en1993(80), file: \"../sn.svg\"",
        "plot joint(kt: 2)",
    ];
    insta::assert_snapshot!(mistakes.map(|script| run(script).1.transcript()).join("\n"));
}

#[test]
fn only_a_run_of_the_script_itself_draws_and_json_stays_json() {
    let folder = Folder::new().with("s.fat", "plot [1, 2], file: \"f.svg\"").with("main.fat", "import \"s.fat\"");
    assert_eq!(folder.wohler(&["run", "main.fat"]).transcript(), "exit status 0\n");
    assert_eq!(folder.wohler(&["check", "s.fat"]).status, 0);
    assert!(!folder.path("f.svg").exists());
    assert_eq!(folder.wohler(&["run", "s.fat", "--format", "json", "--out", "out"]).json()["schema"], 1);
    assert!(folder.read("out/f.svg").starts_with("<svg xmlns"));
}

#[test]
fn the_figure_in_docs_is_not_stale() {
    let folder = Folder::new();
    Ran::of(folder.command().arg("run").arg(root().join("examples/figures.fat")));
    for name in ["girder.svg", "hysteresis.svg"] {
        let stored = std::fs::read_to_string(root().join("docs/figures").join(name)).unwrap().replace("\r\n", "\n");
        assert!(stored == folder.read(name), "run `cargo run -- run examples/figures.fat --out docs/figures`");
    }
}
