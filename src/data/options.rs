//! The options of `read`, as written and as checked.

use super::error::{DataError, DataErrorKind::BadOption, shown};
use crate::units::Quantity;
use encoding_rs::Encoding;
use std::fmt;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReadOptions {
    pub sheet: Option<Pick>,
    pub table: Option<Pick>,
    pub step: Option<Pick>,
    pub separator: Option<String>,
    pub decimal: Option<String>,
    pub encoding: Option<String>,
    pub skip: Option<usize>,
    pub header: Option<bool>,
    pub names_line: Option<usize>,
    pub units_line: Option<usize>,
    pub transpose: Option<bool>,
    /// What the file writes for a missing value.
    pub missing: Vec<String>,
    pub dates: Option<String>,
    pub units: Vec<ColumnUnit>,
    pub drop_missing: Vec<String>,
}

/// One of the sheets or tables of a file.
#[derive(Clone, Debug, PartialEq)]
pub enum Pick {
    Named(String),
    /// This counts from 1.
    Numbered(usize),
}

/// What a 1 in the column stands for.
#[derive(Clone, Debug, PartialEq)]
pub struct ColumnUnit {
    pub column: String,
    pub unit: Quantity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    /// Runs of spaces and tabs.
    Spaces,
    /// The file has one column.
    None,
}

impl Separator {
    pub const COMMA: Self = Self::Byte(b',');

    pub fn named(name: &str) -> Option<Self> {
        match name.as_bytes() {
            b"tab" | b"\\t" | b"\t" => Some(Self::Byte(b'\t')),
            b"space" | b"spaces" | b" " => Some(Self::Spaces),
            b"comma" => Some(Self::COMMA),
            b"semicolon" => Some(Self::Byte(b';')),
            b"none" => Some(Self::None),
            &[byte] if byte.is_ascii_punctuation() && !b"\"'#+-.".contains(&byte) => Some(Self::Byte(byte)),
            _ => None,
        }
    }

    pub fn describe(self) -> String {
        match self {
            Self::Byte(b'\t') => "separated by tabs".to_owned(),
            Self::Byte(byte) => format!("separated by `{}`", char::from(byte)),
            Self::Spaces => "separated by spaces".to_owned(),
            Self::None => "one column".to_owned(),
        }
    }
}

/// The decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "." | "point" | "dot" => Some(Self::Point),
            "," | "comma" => Some(Self::Comma),
            _ => None,
        }
    }

    pub fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub fn noun(self) -> &'static str {
        if self == Self::Point { "decimal point" } else { "decimal comma" }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayMonthYear,
    MonthDayYear,
    YearMonthDay,
}

impl DateOrder {
    pub const ALL: [Self; 3] = [Self::DayMonthYear, Self::MonthDayYear, Self::YearMonthDay];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|order| order.name() == name)
    }

    pub fn name(self) -> &'static str {
        ["dmy", "mdy", "ymd"][self as usize]
    }
}

/// The checked options that the reader of one file needs.
#[derive(Clone, Debug)]
pub(super) struct Settings {
    pub sheet: Option<Pick>,
    pub table: Option<Pick>,
    pub separator: Option<Separator>,
    pub decimal: Option<DecimalMark>,
    pub encoding: Option<&'static Encoding>,
    pub skip: Option<usize>,
    pub header: Option<bool>,
    pub names_line: Option<usize>,
    pub units_line: Option<usize>,
    pub transpose: Option<bool>,
    /// What the file writes for a missing value.
    pub missing: Vec<String>,
    pub dates: Option<DateOrder>,
    pub step: Option<Pick>,
    /// A result file takes its units for stresses and lengths, and not by column.
    pub units: Vec<ColumnUnit>,
    pub drops_missing: bool,
}

/// An option that only some formats accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ReaderOption {
    Sheet,
    Table,
    Separator,
    Decimal,
    Encoding,
    Skip,
    Header,
    NamesLine,
    UnitsLine,
    Transpose,
    Missing,
    Dates,
    Step,
}

impl fmt::Display for ReaderOption {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Sheet => "sheet",
            Self::Table => "table",
            Self::Separator => "separator",
            Self::Decimal => "decimal",
            Self::Encoding => "encoding",
            Self::Skip => "skip",
            Self::Header => "header",
            Self::NamesLine => "names_line",
            Self::UnitsLine => "units_line",
            Self::Transpose => "transpose",
            Self::Missing => "missing",
            Self::Dates => "dates",
            Self::Step => "step",
        })
    }
}

impl Settings {
    pub fn checked(options: &ReadOptions) -> Result<Self, DataError> {
        let table = if let Some(Pick::Numbered(number)) = options.table { Some(number) } else { None };
        let counted_from_one = [
            (ReaderOption::Table, table),
            (ReaderOption::NamesLine, options.names_line),
            (ReaderOption::UnitsLine, options.units_line),
        ];
        if let Some((option, _)) = counted_from_one.iter().find(|(_, number)| *number == Some(0)) {
            return Err(BadOption.error(format!("`{option}` counts from 1, so it cannot be 0")));
        }
        if options.names_line.is_some() && options.header == Some(false) {
            return Err(BadOption.error("`names_line` and `header: false` contradict each other"));
        }
        if options.names_line.is_some() && options.names_line == options.units_line {
            return Err(BadOption.error("`names_line` and `units_line` cannot be the same line"));
        }
        Ok(Self {
            sheet: options.sheet.clone(),
            table: options.table.clone(),
            step: options.step.clone(),
            units: options.units.clone(),
            drops_missing: !options.drop_missing.is_empty(),
            separator: choice(
                ReaderOption::Separator,
                &options.separator,
                Separator::named,
                r#"",", ";", "|", "tab" or "space""#,
            )?,
            decimal: choice(ReaderOption::Decimal, &options.decimal, DecimalMark::named, r#""." or ",""#)?,
            encoding: choice(
                ReaderOption::Encoding,
                &options.encoding,
                encoding,
                r#"a name such as "utf-8" or "windows-1252""#,
            )?,
            skip: options.skip,
            header: options.header,
            names_line: options.names_line,
            units_line: options.units_line,
            transpose: options.transpose,
            missing: options.missing.clone(),
            dates: choice(ReaderOption::Dates, &options.dates, DateOrder::named, r#""dmy", "mdy" or "ymd""#)?,
        })
    }

    /// The settings for the first block of a file whose tables are listed.
    pub fn for_first_block(&self) -> Self {
        Self { table: Some(Pick::Numbered(1)), ..self.clone() }
    }

    /// The options that count lines apply to the first block alone.
    pub fn for_later_block(&self) -> Self {
        Self { skip: None, header: None, names_line: None, units_line: None, ..self.for_first_block() }
    }

    /// The lines to leave out at the top, so that the header that the user has named lies within the head.
    pub fn lines_above_head(&self) -> usize {
        const TITLE_LINES: usize = 100;
        let first = self.names_line.map(|names| names.min(self.units_line.unwrap_or(names)));
        self.skip.unwrap_or(0).max(first.unwrap_or(0).saturating_sub(TITLE_LINES))
    }

    /// Refuses any other option, because the user would believe that it had an effect.
    pub fn allow_only(&self, allowed: &[ReaderOption], file: &str, format: &str) -> Result<(), DataError> {
        let given = [
            (ReaderOption::Sheet, self.sheet.is_some()),
            (ReaderOption::Table, self.table.is_some()),
            (ReaderOption::Separator, self.separator.is_some()),
            (ReaderOption::Decimal, self.decimal.is_some()),
            (ReaderOption::Encoding, self.encoding.is_some()),
            (ReaderOption::Skip, self.skip.is_some()),
            (ReaderOption::Header, self.header.is_some()),
            (ReaderOption::NamesLine, self.names_line.is_some()),
            (ReaderOption::UnitsLine, self.units_line.is_some()),
            (ReaderOption::Transpose, self.transpose.is_some()),
            (ReaderOption::Missing, !self.missing.is_empty()),
            (ReaderOption::Dates, self.dates.is_some()),
            (ReaderOption::Step, self.step.is_some()),
        ];
        match given.iter().find(|(option, is_given)| *is_given && !allowed.contains(option)) {
            Some((option, _)) => Err(BadOption
                .error(format!("{file} is {format}, for which `{option}` has no meaning"))
                .with_help(format!("remove `{option}`"))),
            None => Ok(()),
        }
    }
}

fn choice<T>(
    option: ReaderOption,
    written: &Option<String>,
    named: fn(&str) -> Option<T>,
    choices: &str,
) -> Result<Option<T>, DataError> {
    let refuse = |text| BadOption.error(format!("`{option}` cannot be {}", shown(text)));
    let check = |text| named(&str::to_lowercase(text)).ok_or_else(|| refuse(text).with_help(format!("use {choices}")));
    written.as_deref().map(check).transpose()
}

fn encoding(label: &str) -> Option<&'static Encoding> {
    let label = match label {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" | "ansi" => "latin1",
        "utf16" => "utf-16",
        "utf-16-le" => "utf-16le",
        "utf-16-be" => "utf-16be",
        "utf-8-sig" => "utf-8",
        other => other,
    };
    // In ISO-2022-JP the meaning of a byte depends on all that came before, so it cannot be read in parts.
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|&found| found != encoding_rs::ISO_2022_JP)
}
