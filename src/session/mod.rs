//! The small API that every front end stands on: run this text, and give back values, verdicts and diagnostics.

mod outcome;
mod settings;

pub use outcome::{Message, Outcome, Verdict};

use crate::builtins;
use crate::control::RunControl;
use crate::eval::value::Detail;
use crate::eval::{Answer, Event, Mode, Plotted, Runtime, Setting, Setup, Source, SourceKind, Workings, limits};
use crate::report::Run;
use crate::report::plot::svg;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(crate) use settings::check_settings;

/// About 25 ms of work, and how often that is given anew after a statement has used it up.
const BRIEF_STEPS: u64 = 500_000;
const BRIEF_REFILLS: u32 = 8;

/// How scripts are run.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) settings: Vec<Setting>,
    pub(crate) out_folder: PathBuf,
    pub(crate) max_steps: u64,
    pub(crate) workings: Workings,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            settings: Vec::new(),
            out_folder: PathBuf::new(),
            max_steps: limits::DEFAULT_STEPS,
            workings: Workings::Made,
        }
    }
}

impl Options {
    /// Replaces a `param`, as `--set "name=value"` does.
    pub fn set(mut self, name: &str, value: &str) -> Self {
        self.settings.push(Setting { name: name.trim().to_owned(), text: value.to_owned() });
        self
    }

    /// The folder below which a script may write; by default the current one.
    pub fn out_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { out_folder: folder.into(), ..self }
    }

    /// How many steps a script may take, each about 50 ns of work.
    pub fn max_steps(self, max_steps: u64) -> Self {
        Self { max_steps, ..self }
    }
}

/// Runs a script file.
pub fn run_file(path: impl AsRef<Path>, options: &Options) -> Outcome {
    run_alone(Source::from_file(path.as_ref()), options)
}

/// Runs a text, as `wohler eval` does. Its input paths start from the current folder.
///
/// ```
/// let outcome = wohler::eval("12 kN / 100 mm^2", &wohler::Options::default());
/// assert_eq!(outcome.output(), ["120 MPa"]);
/// ```
pub fn eval(text: &str, options: &Options) -> Outcome {
    run_alone(Ok(Source::from_text("eval", text, SourceKind::Eval)), options)
}

fn run_alone(source: crate::eval::Result<Source>, options: &Options) -> Outcome {
    let checked =
        source.and_then(|source| check_settings(&options.settings, std::slice::from_ref(&source)).map(|()| source));
    Outcome::new(checked.map_or_else(Run::failed, |source| Session::new(options).run(source, &mut |_, _| {})))
}

/// Writes the file of a `plot` that names one.
pub(crate) fn write_figure(event: &Event, runtime: &Runtime) -> crate::eval::Result<()> {
    let Event::Plot(Plotted { charts, file: Some(file) }) = event else { return Ok(()) };
    runtime.write_output(&file.path, svg::document(charts).as_bytes(), file.span)
}

/// The names that a series of texts has defined.
pub(crate) struct Session {
    pub runtime: Rc<Runtime>,
}

impl Session {
    pub fn new(options: &Options) -> Self {
        Self::with_control(options, Mode::Run, RunControl::new(options.max_steps))
    }

    pub fn with_control(options: &Options, mode: Mode, control: RunControl) -> Self {
        let (builtins, out_folder, settings) =
            (builtins::all().collect(), options.out_folder.clone(), options.settings.clone());
        Self {
            runtime: Runtime::new(Setup { mode, builtins, control, workings: options.workings, out_folder, settings }),
        }
    }

    /// `listener` hears each event as it happens. The answer of a text for `eval` is its last event.
    pub fn run(&self, source: Source, listener: &mut dyn FnMut(&Event, &Runtime)) -> Run {
        let prints_answer = source.kind == SourceKind::Eval;
        let mut events = Vec::new();
        let mut hear = |event: Event| {
            write_figure(&event, &self.runtime)?;
            listener(&event, &self.runtime);
            events.push(event);
            Ok(())
        };
        let outcome = self.runtime.run(source, &mut hear).and_then(|answer| match answer {
            Some(Answer { value, span }) if prints_answer => hear(Event::Print(value.show(Detail::Full, span)?)),
            _ => Ok(()),
        });
        // Only the writing of a figure can fail.
        let _ = outcome.or_else(|error| hear(Event::Diagnostic(error)));
        self.record(events)
    }

    /// Finds what is wrong without opening a data file. The session keeps the names, as far as they are known.
    pub fn check(source: Source, options: &Options) -> (Self, Run) {
        Self::check_with(source, options, 0)
    }

    /// As `check`, but quick enough for each keystroke: what takes long is left unknown, and is no error.
    pub fn check_briefly(source: Source) -> (Self, Run) {
        let (session, mut run) = Self::check_with(source, &Options::default().max_steps(BRIEF_STEPS), BRIEF_REFILLS);
        run.events.retain(|event| !matches!(event, Event::Diagnostic(problem) if problem.is_cancellation()));
        (session, run)
    }

    fn check_with(source: Source, options: &Options, refills: u32) -> (Self, Run) {
        let session = Self::with_control(options, Mode::Check, RunControl::new(options.max_steps));
        let events = session.runtime.check(source, refills).into_iter().map(Event::Diagnostic).collect();
        let run = session.record(events);
        (session, run)
    }

    fn record(&self, events: Vec<Event>) -> Run {
        Run { events, sources: self.runtime.sources(), inputs: self.runtime.files.inputs(), lock_changes: None }
    }
}
