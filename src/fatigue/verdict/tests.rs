//! The kernel on many threads.

use super::{Assessment, Exposure};
use crate::fatigue::curve::{Curve, LineSpec, Origin, SnCurve};
use crate::fatigue::load::{History, LoadSource, Samples, Spectrum};
use crate::fatigue::{Context, Error, Foreign, FunctionHandle, Joint, StressRange};
use crate::units::Atom;
use rayon::prelude::*;
use std::sync::Arc;

fn history(signal: impl crate::fatigue::load::Signal + 'static) -> Arc<Spectrum> {
    let history = History::new(Arc::new(signal), None, 0.0);
    Arc::new(Spectrum::new(LoadSource::History(Box::new(history)), Atom::Megapascal.into()))
}

fn noise() -> Samples {
    Samples((0..60_000).map(|index| 50.0 * f64::from(index).powi(2).sin()).collect())
}

fn assessment(curve: Curve, kt: f64, spectrum: &Arc<Spectrum>) -> Assessment {
    Assessment {
        shear: None,
        joint: Arc::new(Joint { curve: Some(curve), stated_kt: Some(kt), ..Joint::default() }),
        spectrum: spectrum.clone(),
        stated_method: None,
        model: None,
        exposure: Exposure::Repeats(10.0),
        gamma_f: None,
        gamma_m: None,
        waivers: Vec::new(),
        data_remarks: Vec::new(),
    }
}

fn line() -> SnCurve {
    SnCurve::new(LineSpec::through(StressRange(80.0), 2e6, 3.0), Origin::default()).unwrap()
}

#[test]
fn threads_that_share_a_history_get_what_one_thread_gets() {
    let figures = |case: u32, spectrum: &Arc<Spectrum>| {
        let kt = 1.0 + f64::from(case) / 8.0;
        let verdict = assessment(Curve::Fixed(Arc::new(line())), kt, spectrum).judge(Context::detached()).unwrap();
        [verdict.outcome.utilisation, verdict.safety_factor(Context::detached()).unwrap()]
    };
    let [alone, shared] = [history(noise()), history(noise())];
    let in_turn: Vec<_> = (0..16).map(|case| figures(case, &alone)).collect();
    let at_once: Vec<_> = (0..16).into_par_iter().map(|case| figures(case, &shared)).collect();
    for (one, many) in in_turn.concat().into_iter().zip(at_once.concat()) {
        crate::fatigue::numeric::assert_close(many, one, 1e-12);
    }
}

#[test]
fn a_function_of_the_script_is_an_error_away_from_the_script() {
    let curve = Curve::ByRatio(FunctionHandle::new(0).into_supplied());
    let judged = assessment(curve, 1.0, &history(noise())).judge(Context::detached());
    assert!(matches!(judged, Err(Error::Invalid { .. })));
}

#[test]
fn a_failed_read_during_the_search_is_an_error_and_no_safety_factor() {
    let lost: Foreign = Arc::new(std::io::Error::other("the file is gone"));
    let hints = super::search::SearchHints { steepness: 1.0, is_costly: false, non_monotonic: false };
    let found =
        super::search::find_load_factor(0.5, hints, Context::detached().control, |_| Err(Error::Foreign(lost.clone())));
    assert!(matches!(found, Err(Error::Foreign(_))));
}
