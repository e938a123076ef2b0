//! The Option 1 failure assessment diagram of BS 7910.

use crate::fatigue::numeric::Bracket;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Stress, sources};

const LARGEST_MU: f64 = 0.6;
/// Only steels have a yield plateau.
const STEEL_MODULUS: Stress = Stress(210e3);
/// Between these Lr the plasticity correction fades, so a larger load could come back inside the line.
const FADING: [f64; 6] = [0.8, 0.85, 0.9, 0.95, 0.999_999, 1.025];

/// Whether the stress-strain curve has a yield plateau.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plateau {
    Present,
    Absent,
}

#[derive(Clone, Copy, Debug)]
pub struct DiagramLine {
    pub plateau: Plateau,
    pub yield_stress: Stress,
    pub ultimate: Stress,
    pub modulus: Option<Stress>,
}

#[derive(Clone, Copy, Debug)]
pub struct DiagramPoint {
    pub lr: f64,
    pub kr: f64,
}

/// The path of one tip across the diagram as its load is multiplied. Both K are shares of the toughness.
#[derive(Clone, Copy, Debug)]
pub struct LoadRay {
    pub lr: f64,
    pub primary: f64,
    /// Of the residual stress, which does not grow with the load.
    pub secondary: f64,
}

impl LoadRay {
    /// χ, which does not depend on the size of the load.
    pub fn interaction(self) -> f64 {
        if self.primary > 0.0 { (self.secondary * self.lr / self.primary).clamp(0.0, 4.0) } else { 0.0 }
    }

    /// ρ, for the plasticity that the two stresses cause together.
    pub fn correction(self, factor: f64) -> f64 {
        let chi = self.interaction();
        let full = 0.1 * chi.powf(0.714) - 0.007 * chi * chi + 3e-5 * chi.powi(5);
        full * (4.0 * (1.05 - factor * self.lr)).clamp(0.0, 1.0)
    }

    pub fn at(self, factor: f64) -> DiagramPoint {
        let kr = (factor * self.primary + self.secondary).max(0.0) + self.correction(factor);
        DiagramPoint { lr: factor * self.lr, kr }
    }
}

impl DiagramLine {
    /// The Lr of plastic collapse.
    pub fn cut_off(self) -> f64 {
        (self.yield_stress.0 + self.ultimate.0) / (2.0 * self.yield_stress.0)
    }

    fn mu(self) -> f64 {
        self.modulus.map_or(LARGEST_MU, |modulus| (0.001 * modulus.0 / self.yield_stress.0).min(LARGEST_MU))
    }

    /// The strain at the end of the plateau over that at its start.
    fn lambda(self) -> f64 {
        let plateau_strain = 0.0375 * (1.0 - self.yield_stress.0 / 1000.0).max(0.0);
        1.0 + plateau_strain * self.modulus.unwrap_or(STEEL_MODULUS).0 / self.yield_stress.0
    }

    fn hardening(self) -> f64 {
        0.3 * (1.0 - self.yield_stress.0 / self.ultimate.0)
    }

    fn before_yield(self, lr: f64) -> f64 {
        let elastic = (1.0 + lr * lr / 2.0).sqrt().recip();
        match self.plateau {
            Plateau::Present => elastic,
            Plateau::Absent => elastic * (0.3 + 0.7 * (-self.mu() * lr.powi(6)).exp()),
        }
    }

    fn at_yield(self) -> f64 {
        match self.plateau {
            Plateau::Present => (self.lambda() + 0.5 / self.lambda()).sqrt().recip(),
            Plateau::Absent => self.before_yield(1.0),
        }
    }

    /// The Kr on the line.
    pub fn limit(self, lr: f64) -> f64 {
        if lr >= self.cut_off() {
            0.0
        } else if lr < 1.0 {
            self.before_yield(lr)
        } else {
            self.at_yield() * lr.powf((self.hardening() - 1.0) / (2.0 * self.hardening()))
        }
    }

    /// Positive if the tip is outside the line under its load times `factor`, or under any smaller load.
    pub fn excess(self, ray: LoadRay, factor: f64) -> f64 {
        let at = |factor: f64| {
            let DiagramPoint { lr, kr } = ray.at(factor);
            (kr - self.limit(lr)).max(lr - self.cut_off())
        };
        let passed = FADING.iter().take_while(|lr| **lr < factor * ray.lr);
        passed.map(|lr| at(lr / ray.lr)).fold(at(factor), f64::max)
    }

    /// The least factor on the load that takes the tip to the line.
    pub fn load_factor(self, ray: LoadRay) -> f64 {
        if ray.primary <= 0.0 {
            return if self.excess(ray, 1.0) > 0.0 { 0.0 } else { f64::INFINITY };
        }
        if self.excess(ray, 0.0) >= 0.0 {
            return 0.0;
        }
        Bracket::root_of_rising(0.0, 0.25, |log| self.excess(ray, log.exp())).map_or(f64::INFINITY, f64::exp)
    }

    /// The hand calculation of `limit`.
    pub fn steps(self, lr: f64) -> Vec<Step> {
        let cut_off = Step::calculation("Limit of plastic collapse", "L_max = (σ_y + σ_u) / (2 · σ_y)")
            .with("σ_y", self.yield_stress)
            .with("σ_u", self.ultimate)
            .gives(self.cut_off());
        let title = "Limit of K_r on the line";
        let material = match (self.plateau, self.modulus) {
            (Plateau::Absent, Some(_)) => {
                format!("With no plateau, μ = min(0.001 E / σ_y, 0.6) = {}.", figure(self.mu()))
            }
            (Plateau::Absent, None) => "With no plateau and no `modulus`, μ = 0.6, which gives the lowest line.".into(),
            (Plateau::Present, modulus) => format!(
                "At the yield plateau the line drops to (λ + 1 / 2λ)^−½, with λ = {}{}.",
                figure(self.lambda()),
                if modulus.is_none() { " for a modulus of 210 GPa, as none is stated" } else { "" }
            ),
        };
        let limit = if lr >= self.cut_off() {
            Step::note(title, "The section collapses, whatever its toughness.")
        } else if lr >= 1.0 {
            Step::calculation(title, "f = f_1 · L_r^((N − 1) / (2 · N))")
                .with("f_1", self.at_yield())
                .with("N", self.hardening())
                .remark(format!("f_1 is the line at L_r = 1, and N = 0.3 (1 − σ_y / σ_u). {material}"))
        } else if self.plateau == Plateau::Present {
            Step::calculation(title, "f = 1 / √(1 + L_r^2 / 2)").remark(material)
        } else {
            Step::calculation(title, "f = (0.3 + 0.7 · exp(−μ · L_r^6)) / √(1 + L_r^2 / 2)")
                .with("μ", self.mu())
                .remark(material)
        };
        vec![cut_off, limit.with("L_r", lr).gives(self.limit(lr)).source(sources::BS7910_DIAGRAM)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    fn line(plateau: Plateau) -> DiagramLine {
        DiagramLine { plateau, yield_stress: Stress(400.0), ultimate: Stress(600.0), modulus: None }
    }

    #[test]
    fn the_line_joins_brittle_fracture_to_collapse_at_the_flow_stress() {
        for line in [Plateau::Present, Plateau::Absent].map(line) {
            assert_close(line.load_factor(LoadRay { lr: 1e-6, primary: 0.25, secondary: 0.0 }), 4.0, 1e-9);
            assert_close(line.load_factor(LoadRay { lr: 0.5, primary: 1e-9, secondary: 0.0 }), 2.5, 1e-9);
        }
    }

    #[test]
    fn a_tip_that_has_left_the_diagram_never_comes_back_under_more_load() {
        let line = line(Plateau::Present);
        let ray = LoadRay { lr: 1.0, primary: 0.15, secondary: 0.6 };
        let just_before_yield = ray.at(0.99);
        assert!(just_before_yield.kr < line.limit(just_before_yield.lr));
        assert!(line.excess(ray, 0.99) > 0.0 && line.load_factor(ray) < 0.8);
    }
}
