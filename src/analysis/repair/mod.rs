//! Explains syntax errors by mending them.
//!
//! Where the parser gives up is often not where the mistake is. So each likely mistake proposes an edit, the text is
//! parsed again with it, and the one that takes the parser furthest is the diagnosis. The mended text then shows the
//! next error, so that independent errors are found together and none is an echo of another.

mod brackets;
mod ends;
mod foreign;
mod lines;
mod messages;
mod quotes;
mod slips;

use self::lines::Lines;
use super::{Edit, Finding, apply_edits};
use crate::syntax::ast::Span;
use crate::syntax::{self, SyntaxError};

const MAX_ERRORS: usize = 10;
const MAX_TRIALS: usize = 30;
/// How many bytes may be parsed in all, which keeps the report on a huge file quick.
const BUDGET: usize = 20 << 20;

/// A possible mistake, and the edits that put it to the test.
struct Repair {
    finding: Finding,
    edits: Vec<Edit>,
}

impl Finding {
    /// A repair whose edits are right if they parse, and so are shown.
    fn mended(self, advice: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Repair {
        let edits: Vec<Edit> = edits.into_iter().collect();
        Repair { finding: self.fix(advice, edits.clone()), edits }
    }

    /// A repair whose edits are one of several that would parse, and so are not shown.
    fn guessed(self, advice: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Repair {
        Repair { finding: self.advise(advice), edits: edits.into_iter().collect() }
    }
}

/// How far the parser gets. More is better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Reach {
    offset: u32,
    left_open: std::cmp::Reverse<usize>,
    first_refusal: u32,
}

/// The state of some text after a repair.
struct Trial {
    text: Vec<u8>,
    error: Option<Box<SyntaxError>>,
    reach: Reach,
}

struct Mender {
    budget: usize,
}

/// What is wrong with `source`, of which `known` is the first error.
pub fn diagnose(source: &[u8], known: &SyntaxError) -> Vec<Finding> {
    let mut mender = Mender { budget: BUDGET };
    let mut state = mender.attempt(source, &[]);
    // The error may be one that only shows later, such as a bad regexp, or may depend on the encoding.
    if state.error.as_ref().is_none_or(|error| error.span != known.span) {
        return vec![messages::explain(known, &Lines::new(source))];
    }
    let (mut findings, mut rounds, mut is_sure) = (Vec::new(), Vec::<Vec<Edit>>::new(), true);
    while let Some(error) = state.error.as_ref().filter(|_| findings.len() < MAX_ERRORS) {
        let lines = Lines::new(&state.text);
        let (finding, next) = match mender.best_repair(error, &lines, state.reach) {
            Some((repair, trial)) => (repair.finding, Some((repair.edits, trial))),
            None => {
                let edits = vec![Edit::delete(lines.at(error.span.start).span)];
                let trial = mender.attempt(&state.text, &edits);
                let is_further = trial.reach > state.reach && !error.unfinished;
                (messages::explain(error, &lines), is_further.then_some((edits, trial)))
            }
        };
        // A line that was dropped may have opened or closed something.
        let is_about_nesting =
            error.unfinished || matches!(lines.text(error.span), "end" | "else" | "elsif" | "when" | "}" | ")" | "]");
        if !is_sure && is_about_nesting {
            break;
        }
        findings.push(rounds.iter().rev().fold(finding, |finding, edits| move_back(finding, edits)));
        let Some((edits, trial)) = next else { break };
        is_sure &= edits.iter().all(|edit| edit.span != lines.at(edit.span.start).span || !edit.text.is_empty());
        rounds.push(edits);
        state = trial;
    }
    findings.sort_by_key(|finding| finding.span.start);
    findings
}

impl Trial {
    /// Whether it leaves open something that was closed by the time of `earlier`.
    fn reopens(&self, earlier: &SyntaxError) -> bool {
        let Some(stop) = earlier.progress.stopped_at else { return false };
        let was_open = |start: u32| earlier.progress.open.iter().any(|(opener, _)| opener.start == start);
        let mut brackets =
            self.error.iter().flat_map(|error| &error.progress.open).filter(|(_, closer)| *closer != "end");
        brackets.any(|(opener, _)| opener.start < stop && !was_open(opener.start))
    }
}

impl Mender {
    fn attempt(&mut self, text: &[u8], edits: &[Edit]) -> Trial {
        let text = apply_edits(text, 0, edits);
        self.budget = self.budget.saturating_sub(text.len());
        let error = syntax::parse(&text, Vec::new()).err();
        let mut reach = Reach { offset: u32::MAX, left_open: std::cmp::Reverse(0), first_refusal: u32::MAX };
        if let Some(error) = &error {
            match error.progress.stopped_at {
                Some(offset) => reach.offset = original_offset(offset, edits),
                None => reach.left_open.0 = error.progress.open.len() + usize::from(error.progress.is_cut_short),
            }
            if error.is_refusal {
                reach.first_refusal = original_offset(error.span.start, edits);
            }
        }
        Trial { text, error, reach }
    }

    /// The repair that takes the parser furthest. Of equals, the more particular comes first and wins.
    fn best_repair(&mut self, error: &SyntaxError, lines: &Lines, mut reach: Reach) -> Option<(Repair, Trial)> {
        let own_line = lines.at(error.span.start);
        let last = if error.progress.stopped_at.is_none() && !error.progress.open.is_empty() {
            lines.len() - 1
        } else {
            lines.at(error.span.end.max(error.span.start + 1) - 1).index
        };
        let suspects = (0..=last).rev().map(|index| lines.get(index));
        let of_lines = suspects.flat_map(|line| {
            let found = [quotes::repairs(line, lines), foreign::repairs(line, lines), slips::repairs(line, lines)];
            found.into_iter().flatten()
        });
        let particular = of_lines.take(MAX_TRIALS).map(|repair| (repair, true));
        let general = brackets::repairs(error, lines).into_iter().chain(ends::repairs(error, lines));
        let mut best = None;
        for (repair, is_particular) in particular.chain(general.map(|repair| (repair, false))) {
            if self.budget == 0 {
                break;
            }
            let trial = self.attempt(lines.source, &repair.edits);
            // Almost any edit moves the error along its line, so a general one must clear the line, and break nothing.
            let is_clean = || trial.reach.offset > own_line.span.end && !trial.reopens(error);
            if trial.reach > reach && (is_particular || is_clean()) {
                reach = trial.reach;
                let is_whole = trial.error.is_none();
                best = Some((repair, trial));
                if is_whole {
                    break;
                }
            }
        }
        best
    }
}

/// Where an offset of the edited text was before the edits.
fn original_offset(offset: u32, edits: &[Edit]) -> u32 {
    let mut edits: Vec<&Edit> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span.start);
    let mut offset = offset;
    for edit in edits {
        let length = edit.text.len() as u32;
        if offset <= edit.span.start {
            break;
        } else if offset < edit.span.start + length {
            return edit.span.end;
        }
        offset = offset - length + (edit.span.end - edit.span.start);
    }
    offset
}

/// Makes a finding in edited text point into the text as it was.
fn move_back(mut finding: Finding, edits: &[Edit]) -> Finding {
    let fixes = finding.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
    for span in finding.notes.iter_mut().map(|(span, _)| span).chain(fixes).chain([&mut finding.span]) {
        *span = Span { start: original_offset(span.start, edits), end: original_offset(span.end, edits) };
    }
    finding
}
