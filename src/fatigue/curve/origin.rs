//! Where a curve comes from.

use super::Fit;
use crate::fatigue::working::Step;
use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

/// The constants of a study or a fit from which a curve follows. Its steps are worded only when they are shown.
pub trait Derivation: Any + Debug + Send + Sync {
    fn steps(&self) -> Vec<Step>;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TitleForm {
    /// It cannot stand alone, as "fit to 12 failures".
    #[default]
    Phrase,
    Name,
    /// A name that ends with the curve's stress ratio.
    NameWithRatio,
}

#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub title: String,
    pub title_form: TitleForm,
    /// With the edition, and how far the constants are confirmed.
    pub source: Option<String>,
    pub derivation: Option<Arc<dyn Derivation>>,
    /// What was done to the curve after its derivation, and what its user should know.
    pub steps: Vec<Step>,
    pub fit: Option<Arc<Fit>>,
    /// Whether `design_curve` has moved it below the mean.
    pub is_lowered: bool,
}

impl Origin {
    pub fn described_as(phrase: impl Into<String>) -> Self {
        Self { title: phrase.into(), ..Self::default() }
    }

    pub fn from_source(name: impl Into<String>, source: impl Into<String>) -> Self {
        Self { title: name.into(), title_form: TitleForm::Name, source: Some(source.into()), ..Self::default() }
    }

    /// The derivation, if it is a `T`.
    pub fn derived_from<T: Derivation>(&self) -> Option<&T> {
        (self.derivation.as_deref()? as &dyn Any).downcast_ref()
    }
}
