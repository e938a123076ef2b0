//! The S-N curves of the design codes. No standard was read directly: each table was compared with
//! public implementations and notes, and says how many agreed.

pub mod aashto;
pub mod bs7608;
pub mod dnv;
pub mod en1993;
pub mod iiw;
pub mod jssc;
#[cfg(test)]
mod tests;

use super::curve::{CurveClass, Origin, Validity};
use super::{Error, Result};
use crate::spelling::listed;
use crate::units::nearly_equal;

/// How many independent public sources give the constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Confirmed {
    Twice,
    Once,
    Never,
}

fn origin(title: String, edition: &str, confirmed: Confirmed) -> Origin {
    let status = match confirmed {
        Confirmed::Twice => "two public sources agree on these constants",
        Confirmed::Once => "some of these constants were found in one public source only",
        Confirmed::Never => "some of these constants are UNCONFIRMED by any source",
    };
    Origin::from_source(
        title,
        format!("{edition}. The standard was not read directly; {status}. Check the edition that your contract names."),
    )
}

fn of_a_code() -> Validity {
    Validity { class: CurveClass::CodeDetail, ..Validity::default() }
}

/// The edition of the year `stated`, or an error that lists those that there are.
fn edition_of<Edition: Copy>(stated: Option<f64>, editions: &[(u16, Edition)], code: &str) -> Result<Option<Edition>> {
    let find = |year: f64| {
        editions.iter().find(|(known, _)| f64::from(*known) == year).map(|(_, edition)| *edition).ok_or_else(|| {
            Error::input("edition", format!("Wohler has no edition {year} of {code}"))
                .help(format!("it has those of {}", listed(editions.iter().map(|(year, _)| year), "and")))
        })
    };
    stated.map(find).transpose()
}

/// For a code that leaves the thickness exponent to the detail.
fn needing_thickness_exponent() -> Validity {
    Validity { needs_thickness_exponent: true, ..of_a_code() }
}

/// `class` if it is one of `classes`, which fall; otherwise an error that names its neighbours.
fn numbered_class(class: f64, classes: &[f64], input: &'static str, what: &str) -> Result<f64> {
    classes.iter().copied().find(|&known| nearly_equal(known, class)).ok_or_else(|| {
        let below = classes.iter().find(|&&known| known < class);
        let above = classes.iter().rev().find(|&&known| known > class);
        let help = format!(
            "the nearest: {}. All: {}. Any other curve can be made with `sn_curve`",
            listed(below.into_iter().chain(above), "and"),
            listed(classes, "and")
        );
        Error::input(input, format!("there is no {what} {class}")).help(help)
    })
}

/// The row called `name`, in any letter case.
fn named_class<'a, Row>(
    name: &str,
    rows: &'a [Row],
    name_of: impl Fn(&Row) -> &str,
    input: &'static str,
    what: &str,
) -> Result<&'a Row> {
    let plain = name.trim().replace(['′', '’'], "'");
    rows.iter().find(|row| name_of(row).eq_ignore_ascii_case(&plain)).ok_or_else(|| {
        Error::input(input, format!("there is no {what} \"{name}\""))
            .help(format!("there are {}", listed(rows.iter().map(name_of), "and")))
    })
}
