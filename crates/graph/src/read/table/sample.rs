//! The first rows of a table, from which its delimiter is worked out.

use rustc_hash::FxHashSet;

use super::row::{self, BLANKS};
use crate::graph::Strings;
use crate::read::text::Text;

pub const SAMPLE_BYTES: usize = 1 << 18;
const SAMPLE_ROWS: usize = 600;

pub struct Row {
    /// The number of lines before it.
    pub line: usize,
    pub is_comment: bool,
    pub cells: Strings,
}

pub struct Sample {
    pub delimiter: char,
    /// Without empty ones.
    pub rows: Vec<Row>,
    /// The commonest number of cells.
    pub width: usize,
    /// The sample holds the whole file.
    pub is_whole: bool,
    pub lines: usize,
}

impl Sample {
    /// Splits the start of `text` by whichever of `delimiters` fits best; on a tie, by the earliest.
    pub fn take(text: &mut Text<'_>, delimiters: &[char]) -> Self {
        let head = text.ahead(SAMPLE_BYTES);
        let is_whole = head.len() < SAMPLE_BYTES;
        let end = if is_whole { head.len() } else { memchr::memrchr(b'\n', head).unwrap_or(head.len()) };
        let head = String::from_utf8_lossy(&head[..end]);
        // Excel's way to name the delimiter.
        let stated = head.strip_prefix("sep=").and_then(|rest| rest.chars().next());
        let delimiters = stated.as_ref().map_or(delimiters, std::slice::from_ref);
        let has_data = head.lines().any(|line| row::comment(line).is_none() && !line.trim().is_empty());
        let samples = delimiters
            .iter()
            .rev()
            .take(if has_data { usize::MAX } else { 1 })
            .map(|&delimiter| Self::split(&head, delimiter, is_whole));
        let best = samples.max_by_key(Self::fit);
        best.unwrap_or_else(|| Self::split(&head, BLANKS, is_whole))
    }

    pub fn data(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(|row| !row.is_comment)
    }

    /// The rows of data from `line` on.
    pub fn body(&self, line: usize) -> Body<'_> {
        Body(self.data().filter(|row| row.line >= line).map(|row| &row.cells).collect())
    }

    fn split(head: &str, delimiter: char, mut is_whole: bool) -> Self {
        let mut rows = Vec::new();
        let mut lines = head.lines().enumerate().skip(usize::from(head.starts_with("sep=")));
        while let Some((line, text)) = lines.next() {
            let comment = row::comment(text);
            let mut joined = comment.unwrap_or(text).to_owned();
            let mut cells = Strings::default();
            for _ in 0..100 {
                if row::split(&joined, delimiter, &mut cells) || comment.is_some() {
                    break;
                }
                joined.extend(lines.next().into_iter().flat_map(|(_, more)| ["\n", more]));
            }
            if cells.iter().any(|cell| !cell.is_empty()) {
                rows.push(Row { line, is_comment: comment.is_some(), cells });
            }
            if rows.len() >= SAMPLE_ROWS && comment.is_none() {
                is_whole = false;
                break;
            }
        }
        let mut widths: Vec<usize> = rows.iter().filter(|row| !row.is_comment).map(|row| row.cells.len()).collect();
        let last = widths.last().copied();
        widths.sort_unstable();
        let commonest = widths.chunk_by(|a, b| a == b).max_by_key(|run| (run.len(), run[0] > 1, Some(run[0]) == last));
        Self { delimiter, width: commonest.map_or(0, |run| run[0]), rows, is_whole, lines: head.lines().count() }
    }

    /// How well the delimiter explains the rows: greater is better.
    fn fit(&self) -> u8 {
        let rows = self.data().count();
        let split = self.data().filter(|row| row.cells.len() >= 2).count();
        // In `a b 1,5` the comma is a decimal one, and in `a b {'x': 1, 'y': 2}` it is inside the third cell.
        let inside_a_cell = |row: &Row| {
            let words: Vec<&str> = row.cells.at(0).split_whitespace().collect();
            let digits = |text: &str| text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
            words.len() >= 3 && (words[2].starts_with('{') || (digits(words[2]) && digits(row.cells.at(1))))
        };
        let spurious = self.delimiter == ',' && self.data().filter(|row| row.cells.len() >= 2).all(inside_a_cell);
        let cuts_brackets = |row: &&Row| (0..2).any(|column| row::is_cut_in_brackets(&row.cells, column));
        match split * 2 >= rows && split > 0 && !spurious {
            false => 0,
            true if self.delimiter == BLANKS => 2,
            true if self.data().filter(cuts_brackets).count() * 2 > split => 1,
            // Up to a few rows may be titles.
            true if rows - split <= 3 + rows / 20 => 4,
            true => 3,
        }
    }
}

/// The rows of a sample below any title and header.
pub struct Body<'a>(pub Vec<&'a Strings>);

impl<'a> Body<'a> {
    /// The cells of a column that are not empty.
    pub fn column(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.0.iter().map(move |row| row.at(column)).filter(|cell| !cell.is_empty())
    }

    pub fn distinct(&self, column: usize) -> FxHashSet<&'a str> {
        self.column(column).collect()
    }

    /// The number of values that two columns share.
    pub fn shared(&self, a: usize, b: usize) -> usize {
        self.distinct(a).intersection(&self.distinct(b)).count()
    }

    pub fn holds_numbers(&self, column: usize) -> bool {
        self.column(column).next().is_some() && self.column(column).all(row::is_number)
    }

    pub fn is_cut_in_brackets(&self) -> bool {
        self.0.iter().any(|row| (0..2).any(|column| row::is_cut_in_brackets(row, column)))
    }

    /// Whether the first column counts the rows, from 0 or 1.
    pub fn is_numbered(&self) -> bool {
        [0, 1]
            .into_iter()
            .any(|first: usize| self.0.iter().zip(first..).all(|(row, number)| row.at(0).parse() == Ok(number)))
    }

    /// Whether the second column says how the first and the third are linked, as in `a activates b`.
    pub fn has_relation_between_ends(&self) -> bool {
        /// Cytoscape's usual kinds of interaction.
        const OF_SIF: [&str; 8] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"];
        let [sources, relations, targets] = [0, 1, 2].map(|column| self.distinct(column));
        let is_full = self.0.iter().all(|row| row.len() != 2) && !self.is_cut_in_brackets();
        if targets.is_empty() || !is_full || !relations.is_disjoint(&sources) || !relations.is_disjoint(&targets) {
            return false;
        }
        // In `user item 5`, a rating may equal a user's number by chance.
        let is_plain = match self.holds_numbers(2) {
            true => !self.holds_numbers(1) && relations.len() * 2 <= targets.len(),
            false => relations.len() <= targets.len(),
        };
        relations.iter().all(|relation| OF_SIF.contains(relation)) || (is_plain && !sources.is_disjoint(&targets))
    }
}
