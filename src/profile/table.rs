//! The hottest methods and lines, as text.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use super::{Sample, title};
use crate::runtime::backtrace::Location;

const ROWS: usize = 15;
const MAX_LINE_WIDTH: usize = 70;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Share {
    own: u64,
    total: u64,
}

/// For each name, the samples in which it is the innermost, and those in which it is anywhere.
fn shares(samples: &[Sample], name: fn(&Location) -> Option<String>) -> Vec<(Share, String)> {
    let mut shares = BTreeMap::<String, Share>::new();
    for (stack, ticks) in samples {
        let names: Vec<String> = stack.iter().filter_map(name).collect();
        names.first().inspect(|&name| shares.entry(name.clone()).or_default().own += ticks);
        BTreeSet::from_iter(names).into_iter().for_each(|name| shares.entry(name).or_default().total += ticks);
    }
    let mut rows: Vec<_> = shares.into_iter().map(|(name, share)| (share, name)).collect();
    rows.sort_by_key(|&(share, _)| std::cmp::Reverse(share));
    rows.truncate(ROWS);
    rows
}

/// A line of Ruby. The time in native methods and embedded libraries counts for the line that called them.
fn line(location: &Location) -> Option<String> {
    let source = Some(&location.code.source).filter(|source| !source.is_embedded)?;
    let offset = location.span.start.min(source.text.len() as u32);
    let text = String::from_utf8_lossy(&source.text[source.line_range(offset)]);
    Some(format!("{}  {}", location.position(), text.trim().chars().take(MAX_LINE_WIDTH).collect::<String>()))
}

pub fn report(samples: &[Sample], elapsed: Duration) -> String {
    let count: u64 = samples.iter().map(|(_, ticks)| ticks).sum();
    let mut text = format!("\nProfile: {count} samples in {:.2} s\n", elapsed.as_secs_f64());
    if count == 0 {
        return text + "The program was too quick to measure.\n";
    }
    let percent = |ticks: u64| 100.0 * ticks as f64 / count as f64;
    for (heading, rows) in [("method", shares(samples, |it| Some(title(it)))), ("line", shares(samples, line))] {
        text += &format!("\n  self   total  {heading}\n");
        for (share, name) in rows {
            text += &format!("{:>5.1}%  {:>5.1}%  {name}\n", percent(share.own), percent(share.total));
        }
    }
    text
}
