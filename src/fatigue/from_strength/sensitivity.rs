//! Neuber's notch sensitivity of steel: how much of a small notch's stress concentration acts in fatigue.

use crate::fatigue::numeric::polynomial;
use crate::fatigue::working::Step;
use crate::fatigue::{Length, Loading, Stress, sources};

const KSI: f64 = 6.894_757_293_168_361;
const INCH: f64 = 0.0254;
/// The fit starts here. A softer steel gets no credit.
const SOFTEST: Stress = Stress(340.0);

#[derive(Clone, Copy, Debug)]
pub struct NotchSensitivity {
    pub ultimate: Stress,
    pub loading: Loading,
    pub radius: Length,
}

impl NotchSensitivity {
    /// Neuber's length a. It is zero where the fit gives none, so that the whole notch acts.
    fn material_length(self) -> Length {
        // These give √a in √inch from the strength in ksi.
        let fit = match self.loading {
            Loading::Tension | Loading::Bending => [0.246, -3.08e-3, 1.51e-5, -2.67e-8],
            Loading::Torsion => [0.190, -2.51e-3, 1.35e-5, -2.67e-8],
        };
        let root = if self.ultimate < SOFTEST { 0.0 } else { polynomial(&fit, self.ultimate.0 / KSI).max(0.0) };
        Length(root * root * INCH)
    }

    fn q(self) -> f64 {
        1.0 / (1.0 + (self.material_length().0 / self.radius.0).sqrt())
    }

    pub fn kf(self, kt: f64) -> f64 {
        1.0 + self.q() * (kt - 1.0)
    }

    pub fn steps(self, kt: f64) -> [Step; 2] {
        let remark = if self.material_length().0 > 0.0 {
            format!("Neuber's length a is that of a steel of {}.", self.ultimate)
        } else {
            format!("Neuber's length a is not known for a steel of {}, so the whole notch acts.", self.ultimate)
        };
        [
            Step::calculation("Notch sensitivity", "q = 1 / (1 + √(a / r))")
                .with("a", self.material_length())
                .with("r", self.radius)
                .gives(self.q())
                .remark(remark)
                .source(sources::SHIGLEY),
            Step::calculation("Fatigue notch factor", "K_f = 1 + q · (K_t − 1)")
                .with("q", self.q())
                .with("K_t", kt)
                .gives(self.kf(kt)),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    fn of(ultimate: f64) -> NotchSensitivity {
        let radius = Length::millimetres(3.0);
        NotchSensitivity { ultimate: Stress(ultimate), loading: Loading::Bending, radius }
    }

    // Budynas and Nisbett, example 6-6.
    #[test]
    fn the_textbook_shoulder_has_a_factor_of_1_55() {
        assert_close(of(690.0).kf(1.65), 1.55, 0.002);
    }

    #[test]
    fn outside_the_fit_the_whole_notch_acts() {
        assert_eq!([300.0, 1800.0].map(|ultimate| of(ultimate).kf(2.0)), [2.0, 2.0]);
    }
}
