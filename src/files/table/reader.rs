//! The rows of a table, by role.

use super::assign::{self, Found, called, choices, listed, numbered};
use super::cells::{self, Cells, is_comment, is_rule, without_comment_mark};
use super::choice::Choice;
use super::doubts::{Angles, note_unread};
use super::ecsv;
use super::header::{Form, Header};
use super::measure::{Measures, measure};
use super::number::{self, Numbers};
use super::preamble;
use super::role::{Holds, Role};
use super::search::Search;
use crate::files::error::{Context, Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::remarks::note_units;
use crate::files::source::Source;
use crate::files::text::line_number;
use crate::files::unit::AngleUnit;
use crate::interrupt::poll;

/// So many comments among the rows are noted for their units.
const MAX_REMARKS: usize = 5;

pub struct Table<'a> {
    text: &'a str,
    source: Source<'a>,
    roles: &'a [Role<'a>],
    header: Header,
    measures: Measures,
}

/// What stands between a row and the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Break {
    #[default]
    None,
    /// A blank line or a comment.
    Gap,
    /// The header again.
    Header,
}

/// The cells of one row, trimmed.
pub struct Row<'a, 'b> {
    pub after: Break,
    table: &'a Table<'a>,
    cells: &'b Cells<'a>,
    numbers: &'b mut Numbers,
    /// For each role.
    angles: &'b mut [Angles],
}

impl<'a> Table<'a> {
    /// Finds the columns for `roles`. Angles that state no unit are in `angle_unit`.
    pub fn open(
        text: &'a str,
        source: Source<'a>,
        roles: &'a [Role<'a>],
        angle_unit: AngleUnit,
    ) -> Result<Table<'a>> {
        ensure!(!text.trim().is_empty(), "the table is empty");
        let search = Search::new(text, roles, source.options);
        let header = search.any()?;
        let Header { titles, found, .. } = &header;
        assign::check(titles, roles, found, source.options)?;
        let applies = |title: &&String| {
            title.is_empty()
                || numbered(titles, title).is_some()
                || !called(titles, title).is_empty()
        };
        let chosen = roles.iter().flat_map(|role| choices(role, source.options)).filter(applies);
        source.log.borrow_mut().found_titles.extend(chosen.cloned());
        let paired = found.iter().filter(|found| matches!(found, Found::Paired(_)));
        let paired = listed(paired.filter_map(|found| titles.get(found.column()?)));
        if !paired.is_empty() {
            source.converted(format_args!("columns read as x and y: {paired}"));
        }
        let measures = measure(&header, roles, angle_unit, source)?;
        preamble::account_for(&search.lines, &header, measures.unstated, source)?;
        Ok(Table { text, source, roles, header, measures })
    }

    pub fn has(&self, role: usize) -> bool {
        self.header.found[role].column().is_some()
    }

    /// Whether the options say that no column has this role.
    pub fn is_waived(&self, role: usize) -> bool {
        self.header.found[role] == Found::Waived
    }

    /// What the role's numbers are multiplied by.
    pub fn scale(&self, role: usize) -> f64 {
        self.measures.scales[role]
    }

    /// Whether neither the table nor the options give the role's unit.
    pub fn is_bare(&self, role: usize) -> bool {
        self.measures.are_bare[role]
    }

    pub(super) fn header(&self) -> &Header {
        &self.header
    }

    /// The columns that have no role.
    pub(super) fn others(&self) -> impl Iterator<Item = usize> {
        let has_role =
            |column| self.header.found.iter().any(|found| found.column() == Some(column));
        (0..self.header.titles.len()).filter(move |&column| !has_role(column))
    }

    /// Calls `visit` with each row that is chosen, and is not blank, a comment or the header again.
    /// An error gains the number of its line.
    pub fn for_each_row(&self, mut visit: impl FnMut(&mut Row) -> Result<()>) -> Result<()> {
        let Table { text, source, header, .. } = self;
        let mut choice = Choice::new(&header.titles, *source)?;
        let unread = self.others().filter(|&column| !choice.uses(column));
        note_unread(unread.map(|column| &header.titles[column]), *source);
        let mut numbers = Numbers::new(header.delimiter);
        let mut angles = vec![Angles::default(); self.roles.len()];
        let (mut at, mut cells, mut after) = (header.end, Vec::new(), Break::None);
        let (mut commented_rows, mut remarks) = (0, 0);
        while at < text.len() {
            poll()?;
            let (start, rest) = (at, &text[at..]);
            let line = rest.split_inclusive('\n').next().unwrap_or_default();
            let mut read = || {
                if is_comment(line.trim_start()) || is_rule(line.trim_end()) {
                    at += line.len();
                    if self.is_commented_row(line.trim())? {
                        commented_rows += 1;
                    } else {
                        after = after.max(Break::Gap);
                        remarks += usize::from(
                            remarks < MAX_REMARKS
                                && note_units(line, self.measures.unstated, *source),
                        );
                    }
                    return Ok(());
                }
                at += cells::split(rest, header.delimiter, &mut cells)
                    .context("a quotation mark is not closed")?;
                cells::tidy(&mut cells, header.delimiter, header.titles.len());
                if cells.is_empty() {
                    after = after.max(Break::Gap);
                } else if self.is_header(&cells) {
                    after = Break::Header;
                } else {
                    self.check_width(&cells)?;
                    if choice.admits(&cells) {
                        let after = std::mem::take(&mut after);
                        visit(&mut Row {
                            after,
                            table: self,
                            cells: &cells,
                            numbers: &mut numbers,
                            angles: &mut angles,
                        })?;
                    }
                }
                Ok::<_, crate::FileError>(())
            };
            read().with_context(|| format!("line {}", line_number(text.as_bytes(), start)))?;
        }
        if commented_rows > 0 {
            source.skipped(format_args!(
                "rows skipped because they start as comments: {commented_rows}"
            ));
        }
        choice.finish(*source)?;
        for (role, angles) in angles.iter().enumerate().filter(|(role, _)| self.is_bare(*role)) {
            if let Some(column) = header.found[role].column() {
                angles.doubt(&header.titles[column], self.scale(role), *source);
            }
        }
        numbers.finish()
    }

    /// Whether a comment has the look of this table's data.
    fn is_commented_row(&self, line: &str) -> Result<bool> {
        ensure!(!ecsv::is_mark(line), "a second ECSV table starts here, and may have other units");
        let fits = |line| {
            let mut cells = cells::of(line, self.header.delimiter);
            cells::tidy(&mut cells, self.header.delimiter, self.header.titles.len());
            let is_number =
                |found: &Found| found.column().is_none_or(|c| number::value(&cells[c]).is_some());
            let numeric = self
                .header
                .found
                .iter()
                .zip(self.roles)
                .filter(|(_, role)| role.holds.is_numeric());
            cells.len() == self.header.titles.len()
                && (cells.iter().any(|cell| number::value(cell).is_some()) || line.contains('('))
                && (self.header.delimiter != ' '
                    || numeric.map(|(found, _)| found).skip(1).all(is_number))
        };
        let is_spaced = line.trim_start_matches(['#', '%', '/']).starts_with(['-', ' ']);
        if fits(line) && !is_spaced {
            bail!(
                "the row is ambiguous: {} may be a name or start a comment. Put a name in quotes, \
                 or a space after the comment's mark",
                quoted(&cells::of(line, self.header.delimiter)[0])
            );
        }
        Ok(fits(line) || fits(without_comment_mark(line)))
    }

    fn is_header(&self, cells: &Cells) -> bool {
        // Between spaces, a title may have been put together from several cells.
        let letters =
            |text: &str| Vec::from_iter(text.to_lowercase().chars().filter(|c| !c.is_whitespace()));
        let first = self.header.titles.iter().find(|title| !title.text.is_empty());
        let initial = |text: &str| text.chars().next().map(|c| c.to_ascii_lowercase());
        let start = cells.iter().find(|cell| !cell.is_empty());
        self.header.form != Form::Bare
            && first.map(|title| initial(&title.text)) == start.map(|cell| initial(cell))
            && cells.iter().all(|cell| {
                cell.parse::<f64>().is_err() || first.is_some_and(|title| title.text == *cell)
            })
            && cells.iter().flat_map(|cell| letters(cell)).eq(self
                .header
                .titles
                .iter()
                .flat_map(|title| letters(&title.text)))
    }

    fn check_width(&self, cells: &Cells) -> Result<()> {
        let Header { titles, delimiter, found: roles, .. } = &self.header;
        let (found, expected) = (cells.len(), titles.len());
        ensure!(
            found <= expected || *delimiter != ',',
            "{found} cells under {expected} columns. If the numbers have decimal commas, separate \
             the cells with semicolons"
        );
        ensure!(found <= expected, "{found} cells under {expected} columns");
        // Between spaces an empty cell leaves no trace, and those after it would move up.
        let last = roles.iter().filter_map(|found| found.column()).max().unwrap_or(0);
        ensure!(
            found == expected || *delimiter != ' ' || self.others().all(|column| column > last),
            "{found} cells under {expected} columns, and spaces do not show which is empty"
        );
        Ok(())
    }
}

impl<'b> Row<'_, 'b> {
    /// Empty if the table has no such column.
    pub fn text(&self, role: usize) -> &'b str {
        self.table.header.found[role].column().map_or("", |column| self.cell(column))
    }

    /// Converted as [`Holds`] says. An empty cell is an error.
    pub fn number(&mut self, role: usize) -> Result<f64> {
        let number = self.as_written(role)?;
        if self.table.roles[role].holds == Holds::Angle {
            self.angles[role].add(number);
        }
        Ok(number * self.table.scale(role))
    }

    /// Not converted, and not doubted for its unit.
    pub fn as_written(&mut self, role: usize) -> Result<f64> {
        let header = &self.table.header;
        let column = header.found[role].column().context("a column is missing")?;
        let cell = self.cell(column);
        self.numbers.parse(cell).with_context(|| match header.titles[column].text.as_str() {
            "" => format!("column {}", column + 1),
            title => format!("column {}", quoted(title)),
        })
    }

    pub(super) fn cell(&self, column: usize) -> &'b str {
        self.cells.get(column).map_or("", |cell| cell)
    }
}
