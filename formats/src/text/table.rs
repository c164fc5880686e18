//! Tables as spreadsheets, measuring programs and people write them.

use super::{Notation, split_number};
use crate::{Error, limits};

const COMMENT_MARKS: [&str; 3] = ["#", "*", "//"];
/// These start like a comment, but stand where a number should.
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
/// Stands for any run of spaces and tabs.
const SPACES: char = ' ';

/// One row that is not blank.
#[derive(Debug)]
pub(crate) struct Row<'a> {
    pub line: usize,
    /// Trimmed and unquoted, with no empty ones at the end.
    pub cells: Vec<&'a str>,
    /// Some programs put the column names in a comment, so comments are split into cells too.
    pub is_comment: bool,
}

impl<'a> Row<'a> {
    pub fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or_default()
    }

    /// A cell of the row of units that some programs write under the names. A dash is no unit.
    pub fn unit(&self, column: usize) -> &'a str {
        self.cell(column).trim_matches(['(', ')', '[', ']', '-'])
    }
}

/// The rows of a table, whatever separates its cells.
#[derive(Clone, Debug)]
pub(crate) struct Rows<'a> {
    rest: &'a str,
    line: usize,
    separator: char,
}

impl<'a> Rows<'a> {
    pub fn of(text: &'a str) -> Self {
        let stated = text.strip_prefix("sep=").and_then(|rest| rest.split_once('\n'));
        match stated.and_then(|(mark, rest)| Some((mark.chars().next()?, rest))) {
            Some((separator, rest)) => Self { rest, line: 2, separator },
            None => Self { rest: text, line: 1, separator: separator(text) },
        }
    }

    /// Whether an unquoted decimal comma would have been taken for the end of a cell.
    pub fn splits_at_commas(&self) -> bool {
        self.separator == ','
    }

    fn row(&mut self) -> Result<Row<'a>, Error> {
        let line = self.line;
        let unindented = self.rest.trim_start_matches(' ');
        let comment = COMMENT_MARKS.iter().find_map(|mark| unindented.strip_prefix(mark));
        let comment = comment
            .filter(|_| !SPREADSHEET_ERRORS.iter().any(|error| unindented.starts_with(error)));
        self.rest = comment.unwrap_or(self.rest);
        let mut row = Row { line, cells: Vec::new(), is_comment: comment.is_some() };
        for column in 0.. {
            let cell = self.cell(row.is_comment);
            if !cell.is_empty() && (!row.is_comment || column < limits::MAX_COLUMNS) {
                limits::check(column + 1, limits::MAX_COLUMNS, "columns")
                    .map_err(|error| error.at_line(line))?;
                row.cells.resize(column, "");
                row.cells.push(cell);
            }
            let mut rest = self.rest.chars();
            let end = rest.next();
            self.rest = rest.as_str();
            if matches!(end, None | Some('\n')) {
                break;
            }
        }
        self.line += 1;
        Ok(row)
    }

    /// Takes one cell, and stops at the separator or line end after it.
    fn cell(&mut self, in_comment: bool) -> &'a str {
        let separator = self.separator;
        let ends = |c: char| c == '\n' || c == separator || separator == SPACES && c == '\t';
        let pads = |c: char| c == ' ' || c == '\t' && separator != '\t';
        let text = self.rest.trim_start_matches(pads);
        if let Some((inside, after)) = unquote(text).filter(|_| !in_comment) {
            let padded = if separator == SPACES { after } else { after.trim_start_matches(pads) };
            if padded.is_empty() || padded.starts_with(ends) {
                self.line += inside.matches('\n').count();
                self.rest = padded;
                return inside.trim();
            }
        }
        let mut end = text.find(ends).unwrap_or(text.len());
        while separator == SPACES && end > 0 {
            let next = text[end..].trim_start_matches(pads);
            let word = &next[..next.find(ends).unwrap_or(next.len())];
            if !is_unit(word) || text[..end].ends_with(word) || is_unit(&text[..end]) {
                break;
            }
            end = text.len() - next.len() + word.len();
        }
        self.rest = &text[end..];
        text[..end].trim()
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Row<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            match self.row() {
                Ok(row) if row.cells.is_empty() => {}
                Ok(row) => return Some(Ok(row)),
                Err(error) => {
                    self.rest = "";
                    return Some(Err(error));
                }
            }
        }
        None
    }
}

/// Splits a column's name from a unit in brackets, as in `Time (ms)`.
pub(crate) fn split_heading(heading: &str) -> (&str, &str) {
    let (name, unit) = heading.split_once(['(', '[', '（']).unwrap_or((heading, ""));
    (name.trim(), unit.trim_end_matches([')', ']', '）']).trim())
}

/// What is inside the quotes that start `text`, and what follows them.
fn unquote(text: &str) -> Option<(&str, &str)> {
    const LONGEST: usize = 4096;
    let inside = text.strip_prefix('"')?;
    let mut bytes = inside.bytes().enumerate().take(LONGEST).peekable();
    while let Some((index, byte)) = bytes.next() {
        if byte == b'"' && bytes.next_if(|&(_, next)| next == b'"').is_none() {
            return Some((&inside[..index], &inside[index + 1..]));
        }
    }
    None
}

/// Whether a word belongs to the one before it, where spaces separate cells.
fn is_unit(word: &str) -> bool {
    const UNITS: [&str; 8] = ["hz", "khz", "db", "s", "ms", "°", "deg", "%"];
    word.starts_with(['(', '[']) || UNITS.iter().any(|unit| unit.eq_ignore_ascii_case(word))
}

/// Goes by the lines that start with a number, since titles and comments may hold anything.
fn separator(text: &str) -> char {
    const SAMPLE_LINES: usize = 200;
    let starts_with_number = |line: &&str| {
        !split_number(line.trim_start_matches(['"', ',', ';', '|', '\t', ' '])).0.is_empty()
    };
    let mut lines: Vec<&str> = text.lines().filter(starts_with_number).take(SAMPLE_LINES).collect();
    if lines.is_empty() {
        // Each row may start with a name.
        let has_digit = |line: &&str| line.contains(|c: char| c.is_ascii_digit());
        lines.extend(text.lines().filter(has_digit).take(SAMPLE_LINES));
    }
    if lines.is_empty() {
        lines.extend(text.lines().filter(|line| !line.trim().is_empty()).take(1));
    }
    let mostly = |test: &dyn Fn(&str) -> bool| {
        lines.iter().filter(|line| test(line)).count() * 2 >= lines.len().max(1)
    };
    let separates = |mark: &char| {
        let between_cells = |line: &str| {
            let cells = line.trim().trim_matches(*mark).split_once(*mark);
            cells.is_some_and(|(first, _)| !first.ends_with(','))
        };
        mostly(&|line| line.contains(*mark)) && lines.iter().any(|line| between_cells(line))
    };
    let spaced_numbers = |line: &str| {
        let is_number = |word: &str| {
            word.trim_matches(',') == word && Notation::COMMA.read(word, 0.0..=0.0).is_ok()
        };
        let words = line.split_ascii_whitespace().filter(|word| !is_unit(word));
        words.take(2).filter(|word| is_number(word)).count() == 2
    };
    [';', '\t', '|'].into_iter().find(separates).unwrap_or_else(|| {
        if mostly(&|line| line.contains(',') && !spaced_numbers(line)) { ',' } else { SPACES }
    })
}
