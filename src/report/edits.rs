//! Shows an edit as the lines that go and the lines that come.

use super::snippet::printable_text;
use crate::analysis::{Edit, apply_edits};
use crate::runtime::source::Source;

/// An edit that would take more lines or longer ones than this is left to its words.
const MAX_LINES: usize = 14;
const MAX_WIDTH: usize = 160;

/// Lines such as `3 - puts a + 1` and `3 + puts a.to_i + 1`. Every number is that of a line before the edit.
pub fn draw(source: &Source, edits: &[Edit], colour: bool) -> String {
    let mut edits = edits.to_vec();
    edits.sort_by_key(|edit| edit.span.start);
    let share_a_line =
        |one: &Edit, next: &Edit| source.line_number(one.span.end) >= source.line_number(next.span.start);
    let mut rows: Vec<(i64, char, String)> = Vec::new();
    for group in edits.chunk_by(share_a_line) {
        let (start, end) = (group[0].span.start, group[group.len() - 1].span.end);
        let range = source.line_range(start).start..source.line_range(end).end;
        let (old, number) = (&source.text[range.clone()], source.line_number(start));
        let new = apply_edits(old, range.start, group);
        let (Ok(old), Ok(new)) = (str::from_utf8(old), str::from_utf8(&new)) else { return String::new() };
        let (old, new): (Vec<&str>, Vec<&str>) = (old.lines().collect(), new.lines().collect());
        let kept = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let lines = |all: Vec<&str>, sign: char| -> Vec<(i64, char, String)> {
            let shown = |line: &str| printable_text(line.trim_start_matches('\u{feff}').trim_end_matches('\r'));
            (number..).zip(all).skip(kept).map(|(number, line)| (number, sign, shown(line))).collect()
        };
        rows.extend(lines(old, '-').into_iter().chain(lines(new, '+')));
    }
    if rows.len() > MAX_LINES || rows.iter().any(|(.., line)| line.len() > MAX_WIDTH) {
        return String::new();
    }
    let row = |(number, sign, line): (i64, char, String)| match (colour, sign) {
        (false, _) => format!("{number:>5} {sign} {line}\n"),
        (true, '-') => format!("{number:>5} \x1b[31m- {line}\x1b[m\n"),
        (true, _) => format!("{number:>5} \x1b[32m+ {line}\x1b[m\n"),
    };
    rows.into_iter().map(row).collect()
}
