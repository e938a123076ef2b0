//! From the elastic stress in a notch to the stress and strain that are really there.

use super::Constants;
use super::power_sum::{Power, solve};
use std::cell::Cell;
use std::ops::{Add, Sub};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NotchRule {
    Neuber,
    /// Neuber's rule with the strain of a net section that yields. The ratio is K_p, the load at full plasticity over
    /// that at first yield.
    Extended {
        limit_ratio: f64,
    },
    /// The load is the local strain already, times the modulus.
    KnownStrain,
}

/// A point of the local stress-strain path, or the change between two. Stresses are in MPa.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct State {
    /// The elastic notch stress, L.
    pub load: f64,
    pub stress: f64,
    pub strain: f64,
}

impl Add for State {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { load: self.load + other.load, stress: self.stress + other.stress, strain: self.strain + other.strain }
    }
}

impl Sub for State {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { load: self.load - other.load, stress: self.stress - other.stress, strain: self.strain - other.strain }
    }
}

/// The table has a node wherever these low bits of a load are zero, which makes 256 to the octave.
const NODE_BITS: u32 = 44;
const FIRST_NODE: u64 = 0.0625f64.to_bits() >> NODE_BITS;
const NODES: usize = 18 << 8;

pub struct Response {
    pub constants: Constants,
    pub rule: NotchRule,
    /// In the stress, the two powers whose sum the rule fixes.
    powers: [Power; 2],
    /// Each node is solved when it is first needed. It is empty where every load is solved exactly.
    table: Vec<Cell<Option<State>>>,
}

impl Response {
    pub fn new(constants: Constants, rule: NotchRule) -> Self {
        // Neuber's rules fix the strain times the stress.
        let extra = if rule == NotchRule::KnownStrain { 0.0 } else { 1.0 };
        let exponent = 1.0 / constants.hardening;
        let plastic =
            Power { ln_coefficient: -exponent * constants.cyclic_strength.0.ln(), exponent: exponent + extra };
        Self {
            constants,
            rule,
            powers: [Power::new(1.0 / constants.modulus.0, 1.0 + extra), plastic],
            table: Vec::new(),
        }
    }

    /// Quicker on a long history, and good to about 0.01 % in strain.
    pub fn tabulated(self) -> Self {
        Self { table: vec![Cell::new(None); NODES + 1], ..self }
    }

    pub fn is_tabulated(&self) -> bool {
        !self.table.is_empty()
    }

    /// What the rule fixes at a load that is not negative: σ ε in MPa, or ε if that is known.
    #[inline]
    pub fn target(&self, load: f64) -> f64 {
        match self.rule {
            NotchRule::Neuber => load * load / self.constants.modulus.0,
            NotchRule::Extended { limit_ratio } => load * limit_ratio * self.constants.strain_at(load / limit_ratio),
            NotchRule::KnownStrain => load / self.constants.modulus.0,
        }
    }

    fn solved(&self, load: f64) -> State {
        let target = self.target(load);
        if target == 0.0 {
            return State { load, stress: load, strain: load / self.constants.modulus.0 };
        }
        let stress = solve(self.powers[0], self.powers[1], target);
        State { load, stress, strain: if self.rule == NotchRule::KnownStrain { target } else { target / stress } }
    }

    fn node(&self, index: usize) -> State {
        self.table[index].get().unwrap_or_else(|| {
            let state = self.solved(f64::from_bits((FIRST_NODE + index as u64) << NODE_BITS));
            self.table[index].set(Some(state));
            state
        })
    }

    /// On the cyclic curve, which the material follows from rest.
    #[inline]
    pub fn cyclic(&self, load: f64) -> State {
        let size = load.abs();
        let index = (size.to_bits() >> NODE_BITS).wrapping_sub(FIRST_NODE);
        let State { stress, strain, .. } = if index < self.table.len().saturating_sub(1) as u64 {
            let below = self.node(index as usize);
            let step = self.node(index as usize + 1) - below;
            let share = (size - below.load) / step.load;
            State { load, stress: below.stress + share * step.stress, strain: below.strain + share * step.strain }
        } else {
            self.solved(size)
        };
        State { load, stress: stress.copysign(load), strain: strain.copysign(load) }
    }

    /// On the Masing branch that starts at `from`, which is the cyclic curve at twice the size.
    #[inline]
    pub fn branch(&self, from: State, load: f64) -> State {
        let half = self.cyclic(0.5 * (load - from.load));
        State { load, stress: from.stress + 2.0 * half.stress, strain: from.strain + 2.0 * half.strain }
    }
}
