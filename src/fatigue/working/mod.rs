//! The record of a calculation, which the terminal, JSON and HTML all render.

mod formula;

pub use formula::Formula;

use crate::units::{Quantity, Unit};

/// Significant digits of the numbers in a working.
pub const DIGITS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A value or fact that the calculation starts from.
    Input,
    Calculation,
    /// Something that the script left unsaid, and what was taken for it.
    Default,
    /// A guard, whether it held, failed or had to be left out.
    Check,
    Note,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub role: Role,
    pub title: String,
    pub formula: Option<Formula>,
    pub result: Option<Quantity>,
    /// What the result is judged against. Rounding must not carry the result across it.
    pub limit: Option<f64>,
    pub remark: Option<String>,
    pub table: Vec<Column>,
    pub source: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub name: &'static str,
    pub unit: Unit,
    pub values: Vec<f64>,
}

impl Column {
    pub fn heading(&self) -> String {
        if self.unit.is_plain() { self.name.to_owned() } else { format!("{} [{}]", self.name, self.unit) }
    }

    /// The values are put in the unit that the first is shown in.
    pub fn new<Q: Into<Quantity>>(name: &'static str, values: impl IntoIterator<Item = Q>) -> Self {
        let quantities: Vec<Quantity> = values.into_iter().map(Into::into).collect();
        let unit = quantities.first().map(|first| first.unit.clone()).unwrap_or_default();
        Self { name, values: quantities.into_iter().map(|quantity| quantity.shown_in(&unit).value).collect(), unit }
    }
}

impl Step {
    pub fn new(role: Role, title: impl Into<String>) -> Self {
        let title = title.into();
        Self { role, title, formula: None, result: None, limit: None, remark: None, table: Vec::new(), source: None }
    }

    pub fn input(title: impl Into<String>) -> Self {
        Self::new(Role::Input, title)
    }

    /// `formula` is in the notation of [`Formula`].
    pub fn calculation(title: impl Into<String>, formula: &str) -> Self {
        Self::new(Role::Calculation, title).formula(formula)
    }

    pub fn default(title: impl Into<String>, remark: impl Into<String>) -> Self {
        Self::new(Role::Default, title).remark(remark)
    }

    pub fn check(title: impl Into<String>) -> Self {
        Self::new(Role::Check, title)
    }

    pub fn note(title: impl Into<String>, remark: impl Into<String>) -> Self {
        Self::new(Role::Note, title).remark(remark)
    }

    pub fn formula(mut self, formula: &str) -> Self {
        self.formula = Some(Formula::new(formula));
        self
    }

    /// Gives a symbol of the formula its value.
    pub fn with(mut self, symbol: &'static str, value: impl Into<Quantity>) -> Self {
        if let Some(formula) = &mut self.formula {
            formula.bind(symbol, value.into());
        }
        self
    }

    pub fn gives(self, result: impl Into<Quantity>) -> Self {
        Self { result: Some(result.into()), ..self }
    }

    pub fn against(self, limit: f64) -> Self {
        Self { limit: Some(limit), ..self }
    }

    pub fn remark(self, remark: impl Into<String>) -> Self {
        Self { remark: Some(remark.into()), ..self }
    }

    /// With the name of the part of the calculation that it belongs to.
    pub fn within(self, part: &str) -> Self {
        let mut letters = self.title.chars();
        let first = letters.next().unwrap_or_default();
        // The capital of a word goes, and that of a name such as "S-N" stays.
        let is_word = letters.as_str().starts_with(char::is_lowercase);
        let title = format!("{part}: {}{}", if is_word { first.to_ascii_lowercase() } else { first }, letters.as_str());
        Self { title, ..self }
    }

    pub fn table(self, table: Vec<Column>) -> Self {
        Self { table, ..self }
    }

    pub fn source(self, source: impl Into<String>) -> Self {
        Self { source: Some(source.into()), ..self }
    }

    /// The result as every renderer shows it.
    pub fn shown_result(&self) -> Option<String> {
        let result = self.result.as_ref()?;
        Some(match self.limit {
            Some(limit) => result.unit.after(crate::units::show_against(result.value, limit, DIGITS)),
            None => result.rounded(DIGITS),
        })
    }
}

/// Collects steps, or, in a search that runs a method many times, does not even build them.
#[derive(Clone, Debug)]
pub struct Working(Option<Vec<Step>>);

impl Working {
    pub fn recording() -> Self {
        Self(Some(Vec::new()))
    }

    pub fn silent() -> Self {
        Self(None)
    }

    pub fn is_recording(&self) -> bool {
        self.0.is_some()
    }

    pub fn add(&mut self, step: impl FnOnce() -> Step) {
        if let Some(steps) = &mut self.0 {
            steps.push(step());
        }
    }

    pub fn add_all<Steps: IntoIterator<Item = Step>>(&mut self, more: impl FnOnce() -> Steps) {
        if let Some(steps) = &mut self.0 {
            steps.extend(more());
        }
    }

    pub fn into_steps(self) -> Vec<Step> {
        self.0.unwrap_or_default()
    }
}

/// A plain number as a working shows it.
pub fn figure(value: f64) -> String {
    crate::units::show_rounded(value, DIGITS)
}
