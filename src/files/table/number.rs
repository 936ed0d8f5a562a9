//! Numbers with a decimal point or a decimal comma, and the cases where one cannot tell which.

use crate::files::error::{Result, bail, ensure};
use crate::files::message::quoted;

/// Reads the numbers of one table, which must agree on their decimal mark.
pub struct Numbers {
    delimiter: char,
    first_with_point: Option<String>,
    first_with_comma: Option<String>,
    /// Whether a comma was seen that cannot separate thousands.
    comma_is_decimal: bool,
}

/// The value of a cell with either decimal mark.
pub fn value(cell: &str) -> Option<f64> {
    cell.parse().ok().or_else(|| bare(cell).replace('−', "-").replace(',', ".").parse().ok())
}

/// Without a closing comment, or the apostrophe with which spreadsheets mark text.
fn bare(cell: &str) -> &str {
    let cell = cell.split_once(" #").map_or(cell, |(number, _)| number);
    cell.trim().trim_matches(['\'', '"'])
}

/// Whether `cell` could be a whole number with one separator of thousands, as 1,234.
fn could_be_thousands(cell: &str) -> bool {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    cell.trim_start_matches(['-', '+', '−']).split_once(',').is_some_and(|(high, low)| {
        let sized = (1..=3).contains(&high.len()) && low.len() == 3;
        sized && digits(high) && digits(low) && !high.starts_with('0')
    })
}

impl Numbers {
    pub fn new(delimiter: char) -> Numbers {
        Numbers {
            delimiter,
            first_with_point: None,
            first_with_comma: None,
            comma_is_decimal: false,
        }
    }

    pub fn parse(&mut self, cell: &str) -> Result<f64> {
        ensure!(!cell.is_empty(), "the cell is empty");
        let Some(number) = value(cell).filter(|number| number.is_finite()) else {
            let digits = cell.replace(['.', ',', '\'', ' ', '\u{A0}', '\u{202F}'], "");
            let grouped = digits.parse::<i64>().is_ok();
            let hint = if grouped { ": write it with no separator of thousands" } else { "" };
            bail!("{} is not a finite number{hint}", quoted(cell));
        };
        let cell = bare(cell);
        if cell.contains('.') {
            self.first_with_point.get_or_insert_with(|| quoted(cell));
        } else if cell.contains(',') {
            self.first_with_comma.get_or_insert_with(|| quoted(cell));
            self.comma_is_decimal |= !could_be_thousands(cell);
        }
        if let (Some(point), Some(comma)) = (&self.first_with_point, &self.first_with_comma) {
            bail!(
                "the decimal mark is ambiguous: {point} has a point and {comma} a comma. \
                 Use one, and no separator of thousands"
            );
        }
        Ok(number)
    }

    /// Semicolons are what spreadsheets write when the comma is the decimal mark.
    pub fn finish(self) -> Result<()> {
        match self.first_with_comma {
            Some(cell) if !self.comma_is_decimal && self.delimiter != ';' => bail!(
                "{cell} is ambiguous: its comma may mark decimals or thousands. \
                 Use decimal points, or semicolons between the cells"
            ),
            _ => Ok(()),
        }
    }
}
