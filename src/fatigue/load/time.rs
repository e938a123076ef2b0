//! Whether the times of a load's parts add up to its own.

use super::{LoadSource, Part, Parts, Spectrum, Transitions, Weights};
use crate::fatigue::working::figure;
use crate::fatigue::{Context, Duration, Error, Result, Slip, SlipKind};
use crate::units::exceeds;

impl Parts {
    /// The sum of the weights, if it is so near 1 that they look like shares of time.
    fn sum_like_shares(&self) -> Option<f64> {
        let sum: f64 = self.parts.iter().map(|part| part.weight).sum();
        (self.weights == Weights::Stated && !exceeds(0.9, sum) && !exceeds(sum, 1.01)).then_some(sum)
    }

    /// The time that those parts take which have a duration.
    fn timed_duration(&self) -> Option<Duration> {
        let times = self.parts.iter().filter_map(|part| Some(part.weight * part.spectrum.duration?.0));
        times.reduce(|sum, time| sum + time).map(Duration)
    }

    /// Whether a part rests at a stress that nobody has stated, beside parts whose means are known.
    fn rests_at_unknown_mean(&self) -> bool {
        let rests = |part: &Part| match &part.spectrum.source {
            LoadSource::Blocks { blocks, .. } => blocks.iter().all(|block| block.range == 0.0 && block.mean.is_none()),
            _ => false,
        };
        let has_mean = |part: &Part| match &part.spectrum.source {
            LoadSource::Blocks { blocks, .. } => blocks.iter().any(|block| block.mean.is_some()),
            source => matches!(source, LoadSource::History(_)),
        };
        self.transitions == Transitions::ByDefault && self.parts.iter().any(rests) && self.parts.iter().any(has_mean)
    }

    /// Why the weights would give another load if they were meant as shares of time.
    fn doubt_about_shares(&self, stated: Option<Duration>) -> Option<String> {
        let sum = self.sum_like_shares()?;
        let acting = self.parts.iter().filter(|part| part.weight > 0.0);
        let durations = acting.filter_map(|part| part.spectrum.duration).map(|duration| duration.0);
        let shortest = durations.clone().reduce(f64::min)?;
        let longest = durations.fold(0.0, f64::max);
        let finding = match (stated, self.timed_duration()) {
            (Some(stated), Some(taken)) if exceeds(stated.0, 2.0 * taken.0) => {
                format!("the parts that have a `duration` take only {taken:.3} of the {stated:.3}")
            }
            _ if exceeds(longest, 1.1 * shortest) => {
                format!("the parts last from {:.3} to {:.3}", Duration(shortest), Duration(longest))
            }
            _ => return None,
        };
        Some(format!(
            "the `weights` add up to {} like shares of time, but a weight is how often a part acts, and {finding}; \
             for shares of time, write `shares` in place of `weights`",
            figure(sum)
        ))
    }
}

impl Spectrum {
    /// The first place, at any depth, where weights seem to have been meant as shares of time.
    pub fn doubt_about_shares(&self, context: Context) -> Result<Option<String>> {
        self.find_in_parts(context, &|whole, parts| parts.doubt_about_shares(whole.duration))
    }

    /// The passes in so long a service.
    pub fn repeats_in(&self, service: Duration) -> Result<f64> {
        let duration = self.duration.ok_or_else(|| {
            Error::input(
                "service",
                "`service` is a time, but the load has no `duration` to say how long one pass takes",
            )
            .help(
                "make the load a spectrum with a `duration`, such as `duration: 1 day`, or state `repeats`; \
                 a spectrum of parts has one only if all its parts do",
            )
        })?;
        Ok(service.0 / duration.0)
    }

    /// The share of a pass that one of its parts takes, if both have a duration.
    pub fn share_of_time(&self, part: &Part) -> Option<f64> {
        Some(part.weight * part.spectrum.duration?.0 / self.duration?.0)
    }

    /// The time of a pass in which no part acts.
    pub fn idle_time(&self) -> Option<Duration> {
        let LoadSource::Parts(parts) = &self.source else { return None };
        let (stated, taken) = self.duration.zip(parts.duration())?;
        exceeds(stated.0, taken.0).then_some(Duration(stated.0 - taken.0))
    }

    /// A warning if nearly all of a pass is idle, unless the verdict will say so, or if the stress at rest is unknown.
    pub fn idle_slip(&self) -> Option<Slip> {
        let LoadSource::Parts(parts) = &self.source else { return None };
        if parts.rests_at_unknown_mean() {
            return Some(Slip::new(
                SlipKind::RestOfUnknownMean,
                "a part at rest has no `mean`, so the cycle from rest to the other parts is not counted",
                "state the stress at rest, such as `mean: 0 MPa`, or add `transitions: false`",
            ));
        }
        let (stated, taken) = self.duration.zip(parts.duration())?;
        // Weights that add up to less than 1 may be shares that leave some time over.
        let most_idle = if parts.parts.iter().map(|part| part.weight).sum::<f64>() < 1.0 { 2.0 } else { 10.0 };
        let counted = parts.weights != Weights::FromShares && parts.sum_like_shares().is_none();
        (counted && exceeds(stated.0, most_idle * taken.0)).then(|| {
            Slip::new(
                SlipKind::IdleTime,
                format!("the parts take only {taken:.3} of this `duration` of {stated:.3}, and the rest is idle"),
                "`weights` say how often each part acts in the `duration`, and `shares` what share of it each takes; \
                 if the idle time is meant, add it as a part, such as \
 `spectrum(range: 0 MPa, mean: 0 MPa, duration: 23 h)`",
            )
        })
    }
}
