//! `run`, `eval`, `lock` and `check`.

use super::arguments::{Evaluation, Format, RunFlags};
use crate::eval::{Diagnostic, Event, Result, Source, SourceKind, Workings};
use crate::report::{Exit, Run, json, junit, printable, text};
use crate::session::{Options, Session, check_settings};
use crate::terminal::{ProgressBar, Terminal};

/// Each script runs on its own, and an error in one does not stop the next.
pub fn run(sources: Vec<Result<Source>>, flags: &RunFlags, terminal: &Terminal) -> Exit {
    let shows_workings = flags.explain || flags.format != Format::Text || flags.report.is_some();
    let workings = if shows_workings { Workings::Made } else { Workings::Skipped };
    let options = Options { workings, ..flags.evaluation.options() };
    let has_several = sources.len() > 1;
    let is_eval = matches!(&sources[..], [Ok(source)] if source.kind == SourceKind::Eval);
    if let Some(Err(error)) = flags.report.as_ref().map(|path| super::report::check_request(path, sources.len())) {
        terminal.complain(&error, &[]);
        return finish(&[Run::failed(error)], flags.format, terminal);
    }
    // The figures of a report may call the script's functions, so its session is kept.
    let mut session = None;
    let mut runs = each(sources, &options, terminal, |source| {
        if has_several && flags.format == Format::Text {
            terminal.say(&terminal.style.bold(&printable(&source.name)));
        }
        let mut run = run_one(source, session.insert(Session::new(&options)), flags, terminal);
        if flags.locked {
            run.lock_changes = follow_up(&mut run, terminal, super::lock::compare);
            if flags.format == Format::Text {
                super::lock::show_changes(run.changes(), terminal);
            }
        }
        run
    });
    if let (Some(path), [run]) = (&flags.report, &mut runs[..])
        && let Err(error) = super::report::write(path, run, session.as_ref().map(|session| &*session.runtime))
    {
        terminal.complain(&error, &[]);
        run.events.push(Event::Diagnostic(error));
    }
    let exit = finish(&runs, flags.format, terminal);
    // After an error, a count of what passed would read as the whole story.
    if flags.format == Format::Text
        && !is_eval
        && let Some(count) = text::count(&runs)
    {
        terminal.say(&if exit == Exit::Error { format!("stopped by an error; until then {count}") } else { count });
    }
    exit
}

pub fn lock(sources: Vec<Result<Source>>, evaluation: &Evaluation, terminal: &Terminal) -> Exit {
    let options = Options { workings: Workings::Skipped, ..evaluation.options() };
    let runs = each(sources, &options, terminal, |source| {
        let mut run =
            run_one(source, &Session::new(&options), &RunFlags { hides_plots: true, ..RunFlags::default() }, terminal);
        follow_up(&mut run, terminal, |run| super::lock::write(run, terminal));
        run
    });
    finish(&runs, Format::Text, terminal)
}

/// Takes a further step with a run that had no error. An error in that step becomes the run's.
fn follow_up<T>(run: &mut Run, terminal: &Terminal, step: impl FnOnce(&Run) -> Result<T>) -> Option<T> {
    if run.exit() == Exit::Error {
        return None;
    }
    step(run)
        .map_err(|error| {
            terminal.complain(&error, &run.sources);
            run.events.push(Event::Diagnostic(error));
        })
        .ok()
}

fn run_one(source: Source, session: &Session, flags: &RunFlags, terminal: &Terminal) -> Run {
    let progress = ProgressBar::follow(&session.runtime.control);
    session.run(source, &mut |event, runtime| match event {
        Event::Defined(_) | Event::Prose(_) => {}
        Event::Plot(_) if flags.hides_plots => {}
        Event::Assert(asserted) if asserted.failure.is_none() => {}
        _ if flags.format == Format::Text || matches!(event, Event::Diagnostic(_)) => {
            progress.aside(|| terminal.show(event, runtime, flags.explain))
        }
        _ => {}
    })
}

pub fn check(sources: Vec<Result<Source>>, format: Format, evaluation: &Evaluation, terminal: &Terminal) -> Exit {
    let options = evaluation.options();
    let runs = each(sources, &options, terminal, |source| {
        let (_, run) = Session::check(source, &options);
        run.diagnostics().for_each(|diagnostic| terminal.complain(diagnostic, &run.sources));
        run
    });
    let exit = finish(&runs, format, terminal);
    if format == Format::Text {
        terminal.say(&text::problem_count(&runs));
    }
    exit
}

/// Gives a run for each script, also for one that cannot be read.
fn each(
    sources: Vec<Result<Source>>,
    options: &Options,
    terminal: &Terminal,
    run: impl FnMut(Source) -> Run,
) -> Vec<Run> {
    let failed = |error: Diagnostic| {
        terminal.complain(&error, &[]);
        Run::failed(error)
    };
    let mut runs = Vec::new();
    let sources: Vec<Source> =
        sources.into_iter().filter_map(|source| source.map_err(|error| runs.push(failed(error))).ok()).collect();
    match check_settings(&options.settings, &sources) {
        Ok(()) => runs.extend(sources.into_iter().map(run)),
        Err(error) if runs.is_empty() => runs.push(failed(error)),
        Err(_) => {}
    }
    runs
}

fn finish(runs: &[Run], format: Format, terminal: &Terminal) -> Exit {
    match format {
        Format::Text => {}
        Format::Json => terminal.say(&json::document(runs)),
        Format::Junit => terminal.say(&junit::document(runs)),
    }
    runs.iter().map(Run::exit).max().unwrap_or(Exit::Passed)
}
