//! The first rows of a table, from which its delimiter is worked out.

use super::row::{self, BLANKS};
use crate::graph::Strings;
use crate::read::text::Text;

const SAMPLE_BYTES: usize = 1 << 18;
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

    fn split(head: &str, delimiter: char, mut is_whole: bool) -> Self {
        let mut rows = Vec::new();
        let mut lines = head.lines().enumerate().skip(usize::from(head.starts_with("sep=")));
        while let Some((line, text)) = lines.next() {
            let comment = row::comment(text);
            let (mut joined, mut cells) = (comment.unwrap_or(text).to_owned(), Strings::default());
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
        let (rows, split) = (self.data().count(), self.data().filter(|row| row.cells.len() >= 2).count());
        // In `a b 1,5` the comma is a decimal one, and in `a b {'x': 1, 'y': 2}` it is inside the third cell.
        let inside_a_cell = |row: &Row| {
            let words: Vec<&str> = row.cells.at(0).split_whitespace().collect();
            let digits = |text: &str| text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
            words.len() >= 3 && (words[2].starts_with('{') || (digits(words[2]) && digits(row.cells.at(1))))
        };
        let spurious = self.delimiter == ',' && self.data().filter(|row| row.cells.len() >= 2).all(inside_a_cell);
        match split * 2 >= rows && split > 0 && !spurious {
            false => 0,
            true if self.delimiter == BLANKS => 1,
            // Up to a few rows may be titles.
            true if rows - split <= 3 + rows / 20 => 3,
            true => 2,
        }
    }
}
