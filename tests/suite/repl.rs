//! The real REPL: from a pipe for what it works out, and on a pseudo-terminal for how it is typed.
//!
//! Damages are closed forms: n (Δσ / Δσc)³ / 2e6 on the first slope of an EN 1993-1-9 curve.

use crate::support::{Folder, Ran};
use std::fs::File;

const WELD: &str = "\
param range = 80 MPa
let category = 80
joint toe { curve: en1993(category) }
assess weld { joint: toe, load: cycle(range: range), repeats: 1e6 }
print \"loaded and printed\"
";

fn piped(folder: &Folder, arguments: &[&str], lines: &str) -> Ran {
    std::fs::write(folder.path("typed"), lines).unwrap();
    Ran::of(folder.command().arg("repl").args(arguments).stdin(File::open(folder.path("typed")).unwrap()))
}

#[track_caller]
fn output(folder: &Folder, arguments: &[&str], lines: &str) -> String {
    let ran = piped(folder, arguments, lines);
    assert_eq!(ran.stderr, "");
    ran.stdout
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

#[test]
fn a_pipe_is_read_line_by_line_and_nothing_unfinished_is_dropped() {
    let ran = piped(&Folder::new(), &[], "let x = [\n1,\n2] mm\r\nsum(x) +\n1 mm\n(1\nlet y = 5\nans * y\n[7,");
    assert_eq!((&*ran.stdout, ran.status), ("4 mm\n20 mm\n", 2));
    assert_eq!(ran.stderr.matches("syntax::incomplete").count(), 2, "{}", ran.stderr);
}

#[test]
fn from_a_pipe_the_status_is_that_of_the_verdicts_as_they_stand() {
    let folder = Folder::new().with("weld.fat", WELD);
    assert_eq!(piped(&folder, &["weld.fat", "--set", "range=160 MPa"], "").status, 1);
    assert_eq!(piped(&folder, &["weld.fat", "--set", "range=160 MPa"], ":unset range").status, 0);
    assert_eq!(piped(&folder, &["weld.fat", "--set", "rnage=1 MPa"], "").status, 2);
}

#[test]
fn read_alone_says_what_was_found_and_text_stays_text() {
    let folder = Folder::new().with("gauge.csv", "time [s];stress [MPa]\n0;1,5\n1;-2,5\n");
    let shown = output(&folder, &[], "read(\"gauge.csv\")\nans.stress\n'\x1b[2J'\n");
    ["separated by `;`", "2 rows", "stress: numbers in MPa", "[1.5, -2.5] MPa"]
        .iter()
        .for_each(|part| assert_has(&shown, part));
    assert!(!shown.contains('\x1b'));
}

#[test]
fn set_works_out_the_dependants_and_neither_prints_nor_writes_again() {
    let folder = Folder::new().with("weld.fat", WELD);
    let typed = "fn share() = later\nlet later = weld.damage\nlet twice = 2 * share()\n\
        write(table([{ category: category }]), \"out.csv\")\n\
        let path = write(table([{ category: category }]), \"out.csv\")\n\
        :set category = 40\ntwice\n";
    let shown = output(&folder, &["weld.fat"], typed);
    assert_has(&shown, "before  PASS  weld  damage 0.5 of 1");
    assert_has(&shown, "after   FAIL  weld  damage 4 of 1");
    assert!(shown.ends_with("\n8\n"), "{shown}");
    assert_eq!(shown.matches("loaded and printed").count(), 1);
    assert_has(&shown, "are not written again");
    assert_has(&folder.read("out.csv"), "80");
}

#[test]
fn a_set_that_fails_changes_nothing() {
    let typed = "let x = 4\nlet root = sqrt(x)\nfn f() = x\n:set x = -1\n:set x = 1 mm\n:set f = 1\n[x, root, f()]\n";
    let ran = piped(&Folder::new(), &[], typed);
    assert_eq!((&*ran.stdout, ran.stderr.matches("error[").count()), ("[4, 2, 4]\n", 3), "{}", ran.stderr);
}

#[test]
fn a_name_that_is_set_from_itself_or_a_later_one_takes_the_value() {
    let folder = Folder::new();
    output(&folder, &[], "let t = 2 mm\nlet area = t^2\nlet k = 3\n:set t = t * k\n:set t = t * k\n:save a.fat\n");
    assert_eq!(folder.read("a.fat"), "let t = 18 mm\nlet area = t^2\nlet k = 3\n");
}

#[test]
fn a_loaded_file_gives_what_it_gives_alone() {
    let folder = Folder::new().with("a.fat", "fn f() = k * pi\nlet k = 2\nprint f()\n");
    let shown = output(&folder, &[], "let k = 100\nlet pi = 3\n:load a.fat\n:save b.fat\n");
    let alone = folder.wohler(&["a.fat"]).stdout;
    assert!(shown.starts_with(&alone), "{shown}");
    assert_eq!(folder.wohler(&["b.fat"]).stdout, alone);
}

#[test]
fn save_makes_a_clean_script_of_an_untidy_session() {
    let folder = Folder::new();
    let typed = "let x=1\nlet x=2 # kept\nfn f(y)=x*y\nassert x==3\nlet x=3\nnonsense\nf(10)\nans+x\n\
        assess w { joint: joint(curve: en1993(80)), load: cycle(range: 160 MPa), repeats: 1e6 }\n\
        assess w = w with { repeats: 1e5 }\n:save a.fat\n";
    assert_has(&piped(&folder, &[], typed).stdout, "it gives the same results");
    let expected = "let x_1 = 2  # kept\nfn f(y) = x_1 * y\nlet x = 3\nlet ans_1 = f(10)\nprint ans_1\n\
        print ans_1 + x\n\
        let w_1 = assess(joint: joint(curve: en1993(80)), load: cycle(range: 160 MPa), repeats: 1e6)\n\
        assess w = w_1 with { repeats: 1e5 }\n";
    assert_eq!(folder.read("a.fat").replace("\n\n", "\n"), expected);
    let ran = folder.wohler(&["a.fat"]);
    assert!(ran.status == 0 && ran.stdout.starts_with("20\n23\nPASS  w  damage 0.4 of 1"), "{}", ran.transcript());
    assert_eq!(folder.wohler(&["fmt", "--check", "a.fat"]).status, 0);
}

#[test]
fn save_keeps_paths_right_from_another_folder() {
    let folder = Folder::new()
        .with("job/main.fat", "import \"../lib.fat\"\nparam file = \"a.csv\"\nlet total = k * sum(read(file).x)\n")
        .with("job/a.csv", "x\n1\n2\n")
        .with("lib.fat", "param k = 2\nprint \"never\"\n")
        .with("out/deep/b.csv", "x\n10\n");
    output(
        &folder,
        &["job/main.fat"],
        "total + sum(read('out/deep/b.csv').x)\n:save out/deep/a.fat\n:set k = 5\n:save out/b.fat\n",
    );
    assert_has(&folder.read("out/deep/a.fat"), "import \"../../lib.fat\"");
    assert_eq!(folder.wohler(&["out/deep/a.fat"]).stdout, "16\n");
    assert_eq!(folder.wohler(&["out/b.fat"]).stdout, "25\n");
}

#[test]
fn save_leaves_out_what_a_set_has_broken() {
    let folder = Folder::new();
    assert_has(&output(&folder, &[], "let x = 4\nsqrt(x)\nx\n:set x = -1\n:save a.fat\n"), "left out `sqrt(x)`");
    assert_eq!(folder.read("a.fat"), "let x = -1\nprint x\n");
}

#[test]
fn saving_over_the_loaded_file_goes_on_from_it() {
    let folder = Folder::new().with("a.fat", "let x = 1\n");
    let shown = piped(&folder, &["a.fat"], "let x = 2 * x\n:save a.fat\ny\n:reload\nx\n").stdout;
    assert!(shown.ends_with("reloaded a.fat\n2\n"), "{shown}");
}

#[test]
fn a_plot_is_drawn_and_written_below_the_output_folder() {
    let folder = Folder::new();
    assert_has(&output(&folder, &["--out", "figures"], "plot en1993(80), file: \"sn.svg\"\n"), "MPa");
    assert_has(&folder.read("figures/sn.svg"), "<svg");
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::new().with("weld.fat", WELD).with("a.csv", "x\n1\n");
    let ran = piped(
        &folder,
        &["weld.fat"],
        "let t = read(\"a.csv\")\n:report a.csv\n:save ./a.csv\n:report weld.fat\n:report a.html\n",
    );
    assert_eq!(ran.stderr.matches("it is one of the inputs").count(), 3, "{}", ran.stderr);
    assert_eq!([folder.read("a.csv"), folder.read("weld.fat")], ["x\n1\n", WELD]);
    assert_has(&folder.read("a.html"), "weld");
}

#[cfg(unix)]
mod terminal {
    use super::*;
    use rexpect::session::{Options, PtySession, spawn_with_options};

    /// What the editor sends when it starts to read a line. Keys sent before it would meet a cooked terminal.
    const READY: &str = "\x1b[?2004h";
    const UP: &str = "\x1b[A";
    const HISTORY: &str = "home/.state/wohler/history.jsonl";

    struct Repl(PtySession);

    impl Repl {
        fn start(folder: &Folder, arguments: &[&str]) -> Self {
            let mut command = folder.command();
            command.args(arguments).env("HOME", folder.path("home")).env("XDG_STATE_HOME", folder.path("home/.state"));
            command.env_remove("WOHLER_HISTORY").env("TERM", "xterm").env("NO_COLOR", "1");
            let mut repl = Self(spawn_with_options(command, Options::new().timeout_ms(Some(120_000))).unwrap());
            repl.wait_for(READY);
            repl
        }

        fn wait_for(&mut self, text: &str) -> String {
            self.0.exp_string(text).unwrap()
        }

        fn press(&mut self, keys: &str) {
            self.0.send(keys).unwrap();
            self.0.flush().unwrap();
        }

        /// All that is shown after the line is taken, up to the next prompt.
        fn enter(&mut self, keys: &str) -> String {
            self.press(&format!("{keys}\r"));
            self.wait_for("\x1b[?2004l");
            self.wait_for(READY).replace('\r', "").trim().to_owned()
        }
    }

    #[test]
    fn tab_completes_names_arguments_fields_units_choices_and_paths() {
        let folder = Folder::new().with("weld.fat", WELD).with("data/gauge.csv", "Stress range\n7\n");
        let mut repl = Repl::start(&folder, &[]);
        assert_has(&repl.enter(":lo\twe\t"), "PASS  weld");
        assert_eq!(repl.enter("categ\t + sqr\t(4)"), "82");
        assert_eq!(repl.enter("cycle(amp\t5 mp\t).ran\t"), "10 MPa");
        assert_eq!(repl.enter("(weld with { rep\t2e6 }).dam\t"), "1");
        assert_eq!(repl.enter("let t = read(\"da\tg\t\", dates: \"d\t\")"), "");
        assert_eq!(repl.enter("t.St\t"), "[7]");
    }

    #[test]
    fn a_hint_shows_the_signature() {
        let folder = Folder::new();
        let mut repl = Repl::start(&folder, &[]);
        repl.enter("fn area(width, depth: 2 mm) = width * depth");
        repl.press("area(");
        repl.wait_for("area(width, depth: 2 mm)");
        assert_eq!(repl.enter("3 mm)"), "6 mm^2");
    }

    #[test]
    fn an_input_of_several_lines_is_one_and_an_error_takes_all_of_it_back() {
        let folder = Folder::new();
        let mut repl = Repl::start(&folder, &[]);
        assert_eq!(repl.enter("let r = {\ra: \")\" # {\rb: 1 +\r2\r}"), "");
        let error = repl.enter("\x1b[200~let r = 5\n1 mm + 1 s\x1b[201~");
        assert!(error.contains("unit::mismatch") && !error.contains('\x1b'), "{error}");
        assert_eq!(repl.enter("r.b"), "3");
        assert_has(&repl.enter("(1 +\r\r"), "syntax::incomplete");
    }

    #[test]
    fn ctrl_c_stops_a_calculation_or_a_set_and_not_the_repl() {
        let folder = Folder::new();
        let mut repl = Repl::start(&folder, &["repl", "--max-steps", "inf"]);
        repl.enter("fn slow(n) = if n < 1 then 1 else slow(n - 1) + slow(n - 1)");
        repl.enter("let n = 2");
        repl.enter("let leaves = slow(n)");
        for keys in ["let n = slow(99)\r", ":set n = 99\r"] {
            repl.press(keys);
            repl.wait_for("working");
            repl.press("\x03");
            assert_has(&repl.wait_for(READY), "interrupted");
        }
        repl.press("half a line\x03");
        repl.wait_for(READY);
        assert_eq!(repl.enter("[n, leaves]"), "[2, 4]");
    }

    #[test]
    fn reload_reads_the_file_again_and_keeps_what_was_set() {
        let folder = Folder::new().with("weld.fat", WELD.replace("toe {", "toe {{"));
        let mut repl = Repl::start(&folder, &["repl", "weld.fat"]);
        let mut reload = |text: &str| {
            std::fs::write(folder.path("weld.fat"), text).unwrap();
            repl.enter(":reload")
        };
        assert_has(&reload(WELD), "PASS  weld  damage 0.5 of 1");
        repl.enter("let twice = 2 * weld.damage");
        repl.enter("let gone = category");
        assert_has(&repl.enter(":set range = 160 MPa"), "after   FAIL  weld  damage 4 of 1");
        std::fs::write(folder.path("weld.fat"), WELD.replace("category", "class").replace("1e6", "1e5")).unwrap();
        let shown = repl.enter(":reload");
        ["after   PASS  weld  damage 0.4 of 1", "still set: range = 160 MPa", "is dropped"]
            .iter()
            .for_each(|part| assert_has(&shown, part));
        std::fs::write(folder.path("weld.fat"), "let range = (").unwrap();
        assert_has(&repl.enter(":reload"), "error[");
        assert_eq!(repl.enter("twice"), "0.8");
    }

    #[test]
    fn save_asks_before_overwriting() {
        let folder = Folder::new().with("a.fat", "mine");
        let mut repl = Repl::start(&folder, &[]);
        repl.enter("let x = 1");
        for (answer, contents) in [("", "mine"), ("y", "let x = 1\n")] {
            repl.enter(":save a.fat");
            repl.wait_for("Overwrite it?");
            repl.enter(answer);
            assert_eq!(folder.read("a.fat"), contents);
        }
    }

    #[test]
    fn history_outlasts_damage_a_second_repl_and_a_kill() {
        let folder = Folder::new().with(HISTORY, b"\"6 * 7\"\n\xff\xfe\n{\"later\": 1}\n\"torn");
        let (mut first, mut second) = (Repl::start(&folder, &[]), Repl::start(&folder, &[]));
        first.enter("[1,\r2]");
        second.enter("100 + 1");
        first.0.process_mut().kill(rexpect::process::Signal::SIGKILL).unwrap();
        second.press("\x04");
        second.0.exp_eof().unwrap();
        let mut third = Repl::start(&folder, &[]);
        assert_eq!(third.enter(&UP.repeat(2)), "[1, 2]");
        assert_eq!(third.enter("\x126 *"), "42");
        assert_eq!(third.enter("\x12100"), "101");
    }

    #[test]
    fn a_history_that_cannot_be_kept_is_said_once() {
        let folder = Folder::new().with("home/.state", "a file");
        let mut repl = Repl::start(&folder, &[]);
        assert_has(&repl.enter("1"), "the history is not kept");
        assert_eq!(repl.enter("2"), "2");
    }
}
