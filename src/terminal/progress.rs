//! A bar on standard error for work that takes over a second.

use crate::control::{Progress, RunControl};
use indicatif::ProgressStyle;
use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

struct State {
    quiet_since: Instant,
    bar: Option<indicatif::ProgressBar>,
}

/// Polls a run's progress on its own thread until it is dropped. It does nothing unless standard error is a terminal.
pub struct ProgressBar {
    state: Arc<Mutex<State>>,
    poller: Option<(Sender<()>, JoinHandle<()>)>,
}

impl ProgressBar {
    pub fn follow(control: &RunControl) -> Self {
        let state = Arc::new(Mutex::new(State { quiet_since: Instant::now(), bar: None }));
        let start = || {
            let (stop, stopped) = mpsc::channel();
            let shared = state.clone();
            let control = control.clone();
            let follow = move || {
                while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    shared.lock().unwrap_or_else(PoisonError::into_inner).draw(control.progress());
                }
            };
            Some((stop, std::thread::Builder::new().spawn(follow).ok()?))
        };
        let poller = std::io::stderr().is_terminal().then(start).flatten();
        Self { state, poller }
    }

    /// Takes the bar down while `print` writes, and for a second after.
    pub fn aside(&self, print: impl FnOnce()) {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.bar.take().inspect(|bar| bar.finish_and_clear());
        print();
        state.quiet_since = Instant::now();
    }
}

impl State {
    fn draw(&mut self, progress: Option<Progress>) {
        if self.quiet_since.elapsed() < DELAY {
            return;
        }
        let bar = self
            .bar
            .get_or_insert_with(|| indicatif::ProgressBar::no_length().with_elapsed(self.quiet_since.elapsed()));
        let template = if progress.is_some() {
            "counting [{bar:30}] {percent:>3} %  {elapsed}"
        } else {
            "working {spinner} {elapsed}"
        };
        bar.set_style(ProgressStyle::with_template(template).expect("a valid template").progress_chars("=> "));
        if let Some(Progress { done, total }) = progress {
            bar.update(|state| {
                state.set_len(total);
                state.set_pos(done);
            });
        }
        bar.tick();
    }
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.poller.take() {
            drop(stop);
            let _ = thread.join();
        }
        self.aside(|| {});
    }
}
