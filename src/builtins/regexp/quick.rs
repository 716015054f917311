//! The ferroni engine, which runs nearly every match. It cannot be interrupted, so it is only given a small budget.

use std::cell::Cell;
use std::sync::Once;
use std::time::Duration;

use corosensei::stack::DefaultStack;
use ferroni::encodings::{ONIG_ENCODING_ASCII, ONIG_ENCODING_UTF8};
use ferroni::oniguruma::{self, OnigOptionType, OnigRegion};
use ferroni::regexec::OnigMatchParam;
use ferroni::{regcomp, regexec, regparse, regsyntax};

use super::groups::Groups;
use super::source::Parsed;
use super::{EXTENDED, IGNORE_CASE, MULTILINE};

/// An option of our own: ignoring case relates only ASCII letters.
pub const FOLDS_ONLY_ASCII: i32 = 1 << 16;
/// Ruby's limit. The engine counts two for each group.
const MOST_NESTING: usize = 4095;

thread_local! {
    static SPARE_REGION: Cell<Option<OnigRegion>> = const { Cell::new(None) };
}

/// Each group name, in order of first use, with the numbers of its groups.
pub type Names = Vec<(Vec<u8>, Vec<usize>)>;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    /// Forward, but only to learn where the attempt that matches starts.
    Test,
    Backward,
    /// A match that starts exactly at the position.
    Anchored,
}

#[derive(Clone, Copy)]
pub struct Budget {
    /// How often an attempt at one position may backtrack.
    pub steps: u64,
    pub time: Option<Duration>,
}

impl Budget {
    /// For a single attempt this means the engine's own 10 million steps, with which it is much quicker to start.
    pub const USUAL: Budget = Budget { steps: 20_000, time: None };

    fn limits(self) -> OnigMatchParam {
        OnigMatchParam {
            match_stack_limit: 0,
            retry_limit_in_match: self.steps,
            retry_limit_in_search: 0,
            time_limit: self.time.map_or(0, |time| time.as_millis() as u64 + 1),
            progress_callout: None,
            retraction_callout: None,
            callout_user_data: std::ptr::null_mut(),
        }
    }
}

/// The engine gave up, for lack of steps, time or stack.
pub struct OverBudget;

type Run = dyn Fn(&[u8], usize, Direction, Option<OnigRegion>, Budget) -> (i32, Option<OnigRegion>);

pub struct Quick(Box<Run>);

/// Runs `work`, which recurses over the parts of `pattern`, on a stack that is large enough for that.
pub fn with_stack_for<T>(pattern: &[u8], work: impl FnOnce() -> Parsed<T>) -> Parsed<T> {
    const BYTES_PER_LEVEL: usize = 16 << 10;
    const BYTES_PER_BYTE: usize = 256;
    let levels = pattern.iter().filter(|byte| b"([?*+{".contains(byte)).count().min(2 * MOST_NESTING);
    let size = levels * BYTES_PER_LEVEL + pattern.len() * BYTES_PER_BYTE;
    if size < crate::runtime::stack::LEAST_RESERVE {
        return work();
    }
    let stack = DefaultStack::new(size + (1 << 20)).map_err(|_| "pattern too large for the memory that is left")?;
    corosensei::on_stack(stack, work)
}

/// The engine's own limits refuse large patterns, and make a deep recursion fail to match.
fn lift_limits() {
    regparse::onig_set_parse_depth_limit(2 * MOST_NESTING as u32);
    regparse::onig_set_ast_node_limit(u32::MAX);
    regexec::onig_set_subexp_call_max_nest_level(i32::MAX);
}

impl Quick {
    pub fn compile(pattern: &[u8], options: i32, is_utf8: bool) -> Parsed<(Quick, Names)> {
        static LIMITS: Once = Once::new();
        LIMITS.call_once(lift_limits);
        let flags = [
            (IGNORE_CASE, OnigOptionType::IGNORECASE),
            (EXTENDED, OnigOptionType::EXTEND),
            (MULTILINE, OnigOptionType::MULTILINE),
            (FOLDS_ONLY_ASCII, OnigOptionType::IGNORECASE_IS_ASCII),
        ];
        let options = flags.into_iter().filter(|(bit, _)| options & bit != 0).map(|(_, flag)| flag).collect();
        let encoding: ferroni::regenc::OnigEncoding = if is_utf8 { &ONIG_ENCODING_UTF8 } else { &ONIG_ENCODING_ASCII };
        let pattern = &*if is_utf8 { pattern.into() } else { super::properties::for_bytes(pattern) };
        let regex = with_stack_for(pattern, || {
            regcomp::onig_new(pattern, options, encoding, &regsyntax::OnigSyntaxRuby).map_err(|error| match error {
                ferroni::RegexError::Syntax { message, .. } | ferroni::RegexError::Encoding { message, .. } => message,
                other => other.to_string(),
            })
        })?;
        let mut names = Names::new();
        regexec::onig_foreach_name(&regex, |name, numbers| {
            names.push((name.to_vec(), numbers.iter().map(|&number| number as usize).collect()));
            0
        });
        names.sort_by_key(|(_, numbers)| numbers.first().copied());
        // The engine does not export the type of a compiled pattern, so a closure holds it.
        let run = move |text: &[u8], from: usize, direction: Direction, region: Option<OnigRegion>, budget: Budget| {
            let (end, options) = (text.len(), OnigOptionType::NONE);
            let last = if direction == Direction::Backward { 0 } else { end };
            if direction != Direction::Anchored {
                regexec::onig_search_with_param(&regex, text, end, from, last, region, options, &budget.limits())
            } else if budget.time.is_none() && budget.steps == Budget::USUAL.steps {
                regexec::onig_match(&regex, text, end, from, region, options)
            } else {
                regexec::onig_match_with_param(&regex, text, end, from, region, options, &budget.limits())
            }
        };
        Ok((Quick(Box::new(run)), names))
    }

    #[inline]
    pub fn search(
        &self,
        text: &[u8],
        from: usize,
        direction: Direction,
        budget: Budget,
    ) -> Result<Option<Groups>, OverBudget> {
        let region = (direction != Direction::Test).then(|| SPARE_REGION.take().unwrap_or_default());
        let (status, region) = self.0(text, from, direction, region, budget);
        let groups = usize::try_from(status).ok().map(|start| match &region {
            Some(region) => {
                let offset = |offset: &i32| usize::try_from(*offset).ok();
                let spans = region.beg.iter().zip(&region.end).take(region.num_regs as usize);
                spans.map(|(start, end)| offset(start).zip(offset(end))).collect()
            }
            None => Groups::only(start..start),
        });
        if region.is_some() {
            SPARE_REGION.set(region);
        }
        if status >= oniguruma::ONIG_MISMATCH { Ok(groups) } else { Err(OverBudget) }
    }

    /// The length of the match at `at`, for a pattern too simple to run over budget.
    pub fn length_at(&self, text: &[u8], at: usize) -> Option<usize> {
        self.0(text, at, Direction::Anchored, None, Budget::USUAL).0.try_into().ok()
    }
}
