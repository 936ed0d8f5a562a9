//! Finding a table's header and its delimiter.

use super::assign::{Found, assign, choices, listed, numbered};
use super::cells::{self, Cells, DELIMITERS, is_comment, is_rule, without_comment_mark};
use super::ecsv::{self, Ecsv};
use super::header::{Form, Header, Line, lined_up, splittings};
use super::number;
use super::role::{Holds, Role};
use super::title::{Title, is_unit, unit_of, words};
use crate::files::error::{Result, ensure};
use crate::files::message::quoted;
use crate::files::options::ReadOptions;
use crate::files::text::MAX_TITLE_LINES;
use crate::files::wkt;

/// No header is longer, so a longer line need not be looked into.
const MAX_HEADER_BYTES: usize = 1 << 16;

/// The search for the header of one table.
pub struct Search<'a> {
    text: &'a str,
    /// Those that are not blank, up to a number that are not comments.
    pub lines: Vec<Line<'a>>,
    roles: &'a [Role<'a>],
    options: &'a ReadOptions,
}

impl<'a> Search<'a> {
    pub fn new(text: &'a str, roles: &'a [Role<'a>], options: &'a ReadOptions) -> Search<'a> {
        let (mut start, mut written) = (0, 0);
        let lines = text.split_inclusive('\n').zip(1..).map(|(line, number)| {
            start += line.len();
            Line { text: line.trim_end(), number, start: start - line.len() }
        });
        let lines = lines.filter(|line| !line.text.is_empty()).take_while(|line| {
            written += usize::from(!line.is_comment());
            written <= MAX_TITLE_LINES && line.text.len() <= MAX_HEADER_BYTES
        });
        Search { text, lines: lines.take(100 * MAX_TITLE_LINES).collect(), roles, options }
    }

    /// A header that has every role that is needed. One in a comment counts if numbers follow it, as
    /// NumPy writes.
    pub fn titled(&self) -> Result<Option<Header>> {
        if let Some(ecsv) = ecsv::read(self.text)? {
            return Ok(Some(self.of_ecsv(ecsv)?).filter(|header| self.is_complete(header)));
        }
        let lines = self.written().filter(|line| self.may_be_complete(line.text));
        let mut headers = lines.flat_map(|line| self.readings(line));
        let header = headers.find(|header| self.is_complete(header) && self.is_header(header));
        Ok(header.or_else(|| self.in_comment()))
    }

    /// Also the header that a table has if it lacks a role, for `assign::check` to refuse.
    pub fn any(&self) -> Result<Header> {
        let header = match (self.titled()?, ecsv::read(self.text)?) {
            (_, Some(ecsv)) => return self.of_ecsv(ecsv),
            (Some(header), _) => header,
            (None, None) => self.untitled()?,
        };
        for line in self.written().take_while(|line| line.start < header.start) {
            let cells = cells::of(line.text, header.delimiter);
            if cells.len() == header.titles.len()
                && numbers(&cells) > usize::from(header.form != Form::Bare)
            {
                return Err(line.fault(format!(
                    "{} is ambiguous: it may be a title or a row. Correct it, or start it with \"# \"",
                    quoted(line.text)
                )));
            }
        }
        Ok(header)
    }

    fn written(&self) -> impl DoubleEndedIterator<Item = Line<'a>> + Clone {
        self.lines.iter().copied().filter(|line| !line.is_comment())
    }

    fn header(
        &self,
        titles: &[impl AsRef<str>],
        delimiter: char,
        [start, end]: [usize; 2],
    ) -> Header {
        let mut titles = Vec::from_iter(titles.iter().map(|title| Title::new(title.as_ref())));
        let found = assign(&mut titles, self.roles, self.options);
        Header { titles, found, units: Vec::new(), delimiter, start, end, form: Form::Line }
    }

    fn of_ecsv(&self, Ecsv { delimiter, columns, end }: Ecsv) -> Result<Header> {
        let mut titles = Vec::new();
        let length = cells::split(&self.text[end..], delimiter, &mut titles).unwrap_or_default();
        let names = columns.iter().map(|column| column.0.trim());
        ensure!(
            titles.iter().eq(names),
            "the ECSV header and the line of titles name different columns"
        );
        let units = columns.iter().map(|column| unit_of(&column.1)).collect();
        Ok(Header { units, form: Form::Ecsv, ..self.header(&titles, delimiter, [0, end + length]) })
    }

    /// The headers that a line could be. A quoted title may go on into the next lines.
    fn readings(&self, line: Line<'a>) -> impl Iterator<Item = Header> {
        let text = &self.text[line.start..];
        let is_cut = |&at: &usize| text.is_char_boundary(at);
        let text = &text[..(0..=text.len().min(MAX_HEADER_BYTES + 2)).rfind(is_cut).unwrap_or(0)];
        let may_be_alone = !self.options.columns.is_empty();
        splittings(text).filter(move |(titles, ..)| titles.len() > 1 || may_be_alone).map(
            move |(titles, delimiter, length)| {
                self.with_units_row(
                    self.header(&titles, delimiter, [line.start, line.start + length]),
                    line,
                )
            },
        )
    }

    /// A quick look for the names that are needed, which spares most lines the splitting.
    fn may_be_complete(&self, line: &str) -> bool {
        let lower = line.to_lowercase();
        let is_there =
            |name: &&str| !name.is_ascii() || words(name).iter().all(|word| lower.contains(word));
        let is_met =
            |role: &Role| Found::Nothing.satisfies(role) || role.names.iter().any(is_there);
        let goes_on = line.matches('"').count() % 2 == 1;
        goes_on || !self.options.columns.is_empty() || self.roles.iter().all(is_met)
    }

    fn is_complete(&self, header: &Header) -> bool {
        header.found.iter().zip(self.roles).all(|(found, role)| found.satisfies(role))
    }

    /// Words are more often a title than a header, unless they are known or a row bears them out.
    fn is_header(&self, header: &Header) -> bool {
        let is_by_title = |found: &&Found| match **found {
            Found::Chosen(column) => !self.is_numbered(header, column),
            other => other.column().is_some(),
        };
        let (known, width) = (header.found.iter().filter(is_by_title).count(), header.titles.len());
        let is_sure = header.found.iter().all(|found| !matches!(found, Found::Paired(_)));
        let is_prose = header.delimiter == ' ' && 3 * known < 2 * width;
        let is_alone = width == 1 && !matches!(header.found[..], [Found::Chosen(_), ..]);
        let has_geometry = self.roles.iter().any(|role| role.holds == Holds::Geometry);
        let is_plain = is_sure && !is_prose && !(has_geometry && header.delimiter == ' ');
        known > 0 && !is_alone && (is_plain || self.is_borne_out(header))
    }

    fn is_numbered(&self, header: &Header, column: usize) -> bool {
        let mut chosen = self.roles.iter().flat_map(|role| choices(role, self.options));
        chosen.any(|title| numbered(&header.titles, title) == Some(column))
    }

    /// Whether one of the first rows has numbers, or a geometry, where the header says.
    fn is_borne_out(&self, header: &Header) -> bool {
        let fits = |line: &str| {
            let mut cells = cells::of(line, header.delimiter);
            cells::tidy(&mut cells, header.delimiter, header.titles.len());
            let holds = |(found, role): (&Found, &Role)| {
                let cell = found.column().map(|column| cells.get(column).map_or("", |cell| cell));
                match (cell, role.holds) {
                    (None, _) | (_, Holds::Text) => true,
                    (Some(cell), Holds::Geometry) => wkt::first_geometry(cell).is_some(),
                    (Some(cell), _) => number::value(cell).is_some(),
                }
            };
            (header.delimiter != ' ' || cells.len() == header.titles.len())
                && header.found.iter().zip(self.roles).all(holds)
        };
        let is_row = |line: &&str| {
            !(line.trim().is_empty() || is_comment(line.trim_start()) || is_rule(line))
        };
        self.text[header.end..].lines().find(is_row).is_some_and(fits)
    }

    /// Takes in a second line of header that holds the units.
    fn with_units_row(&self, mut header: Header, titles: Line) -> Header {
        let Some(line) = self.written().find(|line| line.start >= header.end) else {
            return header;
        };
        let mut units =
            Vec::from_iter(cells::of(line.text, header.delimiter).iter().map(|cell| unit_of(cell)));
        if header.delimiter == ' ' && units.len() != header.titles.len() {
            units = lined_up(titles.text, line.text)
                .filter(|units| units.len() == header.titles.len())
                .unwrap_or_default();
        }
        let measured =
            header.found.iter().zip(self.roles).filter(|(_, role)| role.holds.is_numeric());
        let own = Vec::from_iter(measured.filter_map(|(found, _)| units.get(found.column()?)));
        let are_dashes =
            own.len() > 1 && own.iter().all(|unit| unit.is_empty()) && line.text.contains('-');
        if own.iter().all(|unit| number::value(unit).is_none())
            && (own.iter().any(|unit| is_unit(unit))
                || are_dashes && !line.text.contains(char::is_numeric))
        {
            header.end = self.text.len().min(line.start + line.text.len());
            header.units = units;
        }
        header
    }

    /// The first line that is numbers, but for one cell, with its delimiter and its width.
    fn first_numbers(&self) -> Option<(Line<'a>, char, usize)> {
        let is_numbered =
            self.options.columns.iter().any(|choice| choice.1.parse::<usize>().is_ok());
        self.written().find_map(|line| {
            DELIMITERS.into_iter().find_map(|delimiter| {
                let cells = cells::of(line.text, delimiter);
                let is_row =
                    numbers(&cells) >= 2 && (is_numbered || numbers(&cells) + 1 >= cells.len());
                is_row.then_some((line, delimiter, cells.len()))
            })
        })
    }

    fn in_comment(&self) -> Option<Header> {
        let first = self.first_numbers().map(|row| row.0).or(self.written().next())?;
        let above = self.lines.iter().filter(|line| line.start < first.start && line.is_comment());
        let above = above.rev().take(MAX_TITLE_LINES);
        above.filter(|line| self.may_be_complete(line.text)).find_map(|line| {
            splittings(without_comment_mark(line.text)).find_map(|(titles, ..)| {
                let has_width =
                    |&delimiter: &char| cells::of(first.text, delimiter).len() == titles.len();
                let mut headers = DELIMITERS
                    .into_iter()
                    .filter(has_width)
                    .map(|delimiter| self.header(&titles, delimiter, [first.start; 2]));
                headers.find(|header| self.is_complete(header) && self.is_header(header))
            })
        })
    }

    /// For a table whose titles are not understood, or that has none.
    fn untitled(&self) -> Result<Header> {
        let is_numeric = |line: &Line, header: &Header| {
            let cells = cells::of(line.text, header.delimiter);
            cells.len() == header.titles.len() && numbers(&cells) >= 2
        };
        let first = self.first_numbers();
        let above =
            self.written().take_while(|line| first.is_none_or(|row| line.start < row.0.start));
        let mut headers = above.flat_map(|line| self.readings(line)).filter(|header| {
            let next = self.written().find(|line| line.start >= header.end);
            let known = header.found.iter().filter(|found| found.column().is_some()).count();
            let are_words = header.titles.iter().all(|title| number::value(&title.text).is_none());
            are_words
                && (next.is_some_and(|line| is_numeric(&line, header))
                    || known >= 2 && header.delimiter != ' ')
        });
        if let Some(header) = headers.next() {
            return Ok(header);
        }
        let Some((line, delimiter, width)) = first else {
            let start = self.written().next().unwrap_or(Line { text: "", number: 1, start: 0 });
            let names = self.roles.iter().filter(|role| !Found::Nothing.satisfies(role));
            let titles = Vec::from_iter(names.map(|role| Title::new(role.name())));
            return Err(start.fault(format!(
                "{} does not start WKT, GeoJSON, DXF, a scene, or a table with the columns {}. If \
                 it has other titles, give them with --column",
                quoted(start.text),
                listed(titles.iter())
            )));
        };
        let mut bare = self.header(&vec![""; width], delimiter, [line.start; 2]);
        if width == 2 && !self.is_complete(&bare) {
            bare = self.header(&["x", "y"], delimiter, [line.start; 2]);
        }
        if !self.is_complete(&bare) {
            return Err(line.fault(format!(
                "with no header above them, {width} columns are ambiguous. Give them titles, or \
                 their roles by number, as in --column x=2"
            )));
        }
        Ok(Header { form: Form::Bare, ..bare })
    }
}

fn numbers(cells: &Cells) -> usize {
    cells.iter().filter(|cell| number::value(cell).is_some()).count()
}
