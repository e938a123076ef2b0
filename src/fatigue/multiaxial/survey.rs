//! Examines every node, on every core. Each node is worked out alone, so the number of threads changes no result.

use super::bound::DamageBound;
use super::examiner::{Examiner, Rule, Worker};
use super::rater::Score;
use crate::control::{Progress, RunControl};
use crate::fatigue::curve::Curve;
use crate::fatigue::tensor::Symmetric;
use crate::fatigue::{Context, Result};
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// However large the model, a survey costs no more steps, so that size alone never exhausts the budget.
const MOST_STEPS: u64 = 2_000_000;
/// The samples of the nodes that a thread takes at a time.
const BATCH_SAMPLES: usize = 50_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coverage {
    EveryNode,
    /// A node that a bound shows to pass is left with a score of zero.
    NodesThatCouldFail,
}

/// Takes the progress bar down however the survey ends.
struct Bar<'a> {
    control: &'a RunControl,
    done: AtomicU64,
    total: u64,
}

impl Bar<'_> {
    fn advance(&self, rows: usize) -> Result<()> {
        let done = self.done.fetch_add(rows as u64, Relaxed) + rows as u64;
        self.control.report(Some(Progress { done, total: self.total }));
        Ok(self.control.check()?)
    }
}

impl Drop for Bar<'_> {
    fn drop(&mut self) {
        self.control.report(None);
    }
}

impl Examiner<'_> {
    pub fn survey(&self, context: Context, coverage: Coverage) -> Result<Vec<Score>> {
        let (rows, samples) = (self.tensors.rows(), self.tensors.samples());
        context.control.charge((rows as u64).saturating_mul(2000 + samples as u64).min(MOST_STEPS))?;
        let bound = match (coverage, self.rule, &self.direct) {
            (Coverage::NodesThatCouldFail, Rule::Planes { ratio, .. }, Some(direct)) => {
                DamageBound::new(direct, &self.tensors.tensors[0], ratio)
            }
            _ => None,
        };
        let could_fail = |row: usize| match (&bound, &self.criterion) {
            (Some(bound), _) => bound.could_fail(&self.tensors.tensors[0].path(row)),
            (_, Some(criterion)) if coverage == Coverage::NodesThatCouldFail => {
                self.tensors.paths(row).iter().any(|path| criterion.could_fail(path.bound(Symmetric::norm)))
            }
            _ => true,
        };
        let bar = Bar { control: context.control, done: AtomicU64::new(0), total: rows as u64 };
        let batch = (BATCH_SAMPLES / (samples + 200)).max(1);
        let examine = |worker: &mut Worker, (index, scores): (usize, &mut [Score])| {
            for (row, score) in (index * batch..).zip(scores.iter_mut()).filter(|(row, _)| could_fail(*row)) {
                *score = self.examine(row, worker)?.score;
            }
            bar.advance(scores.len())
        };
        let mut scores = vec![Score::default(); rows];
        // A curve that depends on R may be one of the script's functions, which only the script's thread can call.
        let may_call_script = self.criterion.is_none() && matches!(self.joint.curve, Some(Curve::ByRatio(_)));
        if rows > batch && !(may_call_script && self.examine(0, &mut Worker::new(None)).is_err()) {
            let in_parallel = scores.par_chunks_mut(batch).enumerate().with_max_len(16);
            // Any error is met again below, at the first node that has one.
            if in_parallel.try_for_each_init(|| Worker::new(None), examine).is_ok() {
                return Ok(scores);
            }
            context.control.check()?;
            bar.done.store(0, Relaxed);
        }
        let mut worker = Worker::new(context.functions);
        scores.chunks_mut(batch).enumerate().try_for_each(|batch| examine(&mut worker, batch))?;
        Ok(scores)
    }
}

/// The rows of the `count` highest keys, the highest first. Of two that are equal, the earlier comes first.
pub(super) fn highest<Key: PartialOrd>(rows: usize, count: usize, key: impl Fn(usize) -> Key) -> Vec<usize> {
    let order =
        |a: &usize, b: &usize| key(*b).partial_cmp(&key(*a)).unwrap_or(std::cmp::Ordering::Equal).then(a.cmp(b));
    let mut all: Vec<usize> = (0..rows).collect();
    if count < rows {
        all.select_nth_unstable_by(count, order);
        all.truncate(count);
    }
    all.sort_unstable_by(order);
    all
}
