//! Compiled patterns, and choosing the engine that runs them.
//!
//! The engines read bytes or UTF-8, and a pattern is compiled for each the first time that it is needed. Text in any
//! other encoding is converted to UTF-8 for the search, and the offsets are converted back.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::conversion::Conversion;
use super::direct::Direct;
use super::groups::Groups;
use super::quick::{Budget, Direction, FOLDS_ONLY_ASCII, Names, OverBudget, Quick, with_stack_for};
use super::source::{Parsed, original_name, translate};
use super::steps::Code;
use super::thorough;
use super::tree::{self, Node};
use super::{FIXED_ENCODING, NO_ENCODING};
use crate::object::Validity;
use crate::runtime::limits;
use crate::runtime::prelude::*;
use crate::runtime::state::is_attention_due;
use crate::scheduler;

const CACHED_PROGRAMS: usize = 512;
/// Preparing the direct engine costs about as much as this many searches, or as one through this many bytes.
const SEARCHES_BEFORE_DIRECT: u8 = 50;
const WORTH_PREPARING: usize = 256 << 10;
/// Timing a search slows it, so only one through more text than this is timed, and only if it has a back-reference or
/// would hold up other threads.
const LONG_TEXT: usize = 16 << 10;
const LONGEST_TURN: Duration = Duration::from_millis(100);
/// The steps for a pattern that only the quick engine can run.
const LAST_RESORT_STEPS: u64 = 100_000_000;

type Key = (Vec<u8>, Encoding, i32);

thread_local! {
    static PROGRAMS: RefCell<HashMap<Key, Rc<Program>, foldhash::fast::FixedState>> = RefCell::default();
}

/// A search. The text is taken to begin at `base`, so that anchors and look-behind see nothing before it.
#[derive(Clone, Copy)]
pub struct Query {
    pub base: usize,
    pub from: usize,
    pub direction: Direction,
}

pub struct Program {
    pattern: Vec<u8>,
    pub options: i32,
    pub encoding: Encoding,
    pub names: Names,
    pub has_keep: bool,
    has_backreference: bool,
    has_search_start: bool,
    folds_only_ascii: bool,
    needs_unicode: bool,
    /// Whether it can be matched against ASCII, and against any other UTF-8, with no error and no warning.
    takes_ascii: bool,
    takes_utf8: bool,
    searches: Cell<u8>,
    /// Each is for bytes, and then for UTF-8.
    direct: [OnceCell<Direct>; 2],
    quick: [Cell<Option<Quick>>; 2],
    thorough: [OnceCell<Option<Code>>; 2],
}

impl Program {
    /// The program for a Regexp's source, from the cache if it has been used lately.
    pub fn get(source: &Str, options: i32) -> Parsed<Rc<Program>> {
        let key = (source.to_vec(), source.encoding(), options);
        if let Some(program) = PROGRAMS.with_borrow(|programs| programs.get(&key).cloned()) {
            return Ok(program);
        }
        let attempt = |wraps_assertions: bool| Program::new(&key.0, key.1, options, wraps_assertions);
        let program = Rc::new(attempt(false).or_else(|message| attempt(true).map_err(|_| message))?);
        PROGRAMS.with_borrow_mut(|programs| {
            if programs.len() >= CACHED_PROGRAMS {
                programs.clear();
            }
            programs.insert(key, program.clone());
        });
        Ok(program)
    }

    fn new(source: &[u8], given: Encoding, mut options: i32, wraps_assertions: bool) -> Parsed<Program> {
        if given.is_dummy() {
            return Err("can't make regexp with dummy encoding".to_owned());
        } else if options & NO_ENCODING != 0 && given != Encoding::BINARY && !source.is_ascii() {
            return Err("/.../n has a non escaped non ASCII character in non ASCII-8BIT script".to_owned());
        }
        let is_binary = options & NO_ENCODING != 0 || given == Encoding::US_ASCII && source.is_ascii();
        let is_wide = !given.is_ascii_compatible();
        let translated = match is_wide {
            true => translate(&Conversion::new(source, given).text, Encoding::UTF_8, options, wraps_assertions)?,
            false => translate(source, if is_binary { Encoding::BINARY } else { given }, options, wraps_assertions)?,
        };
        let is_fixed = options & FIXED_ENCODING != 0 || is_wide;
        let encoding = match translated.encoding {
            Some(own) if is_fixed && !is_wide && own != given => {
                return Err("incompatible character encoding".to_owned());
            }
            Some(own) if !is_wide => Some(own),
            _ => (is_fixed || translated.has_property && !is_binary).then_some(given),
        };
        if encoding.is_some() {
            options |= FIXED_ENCODING;
        }
        let encoding = encoding.unwrap_or(Encoding::US_ASCII);
        let is_foreign = !is_wide && !matches!(encoding, Encoding::UTF_8 | Encoding::US_ASCII | Encoding::BINARY);
        let mut program = Program {
            needs_unicode: encoding != Encoding::BINARY && (translated.has_property || translated.encoding.is_some()),
            pattern: if is_foreign { Conversion::new(&translated.pattern, encoding).text } else { translated.pattern },
            options,
            encoding,
            names: Names::new(),
            has_backreference: translated.has_backreference,
            has_keep: translated.has_keep,
            has_search_start: translated.has_search_start,
            folds_only_ascii: translated.has_listed_word && translated.encoding.is_none(),
            takes_ascii: encoding.is_ascii_compatible(),
            takes_utf8: encoding == Encoding::UTF_8 || options & (FIXED_ENCODING | NO_ENCODING) == 0,
            searches: Cell::new(0),
            direct: Default::default(),
            quick: Default::default(),
            thorough: Default::default(),
        };
        let (quick, names) = Quick::compile(&program.pattern, program.engine_options(), program.needs_unicode)?;
        program.quick[usize::from(program.needs_unicode)] = Some(quick).into();
        program.names = names.into_iter().map(|(name, groups)| (original_name(&name), groups)).collect();
        if translated.needs_checking && program.with_tree(true, |tree, _| Ok(tree.has_invalid_look_behind()))? {
            return Err("invalid pattern in look-behind".to_owned());
        }
        Ok(program)
    }

    fn engine_options(&self) -> i32 {
        self.options | if self.folds_only_ascii { FOLDS_ONLY_ASCII } else { 0 }
    }

    fn with_tree<T>(&self, is_utf8: bool, action: impl FnOnce(&Node, usize) -> Parsed<T>) -> Parsed<T> {
        with_stack_for(&self.pattern, || {
            let is_utf8 = is_utf8 && self.encoding != Encoding::BINARY;
            let (tree, groups) = tree::parse(&self.pattern, self.engine_options(), is_utf8, &self.names)?;
            action(&tree, groups)
        })
    }

    pub fn is_linear(&self) -> bool {
        self.with_tree(true, |tree, _| Ok(tree.is_linear())) == Ok(true)
    }

    #[inline]
    fn check_subject(&self, subject: &Str) -> Result<()> {
        let (ours, theirs) = (self.encoding, subject.encoding());
        if subject.is_broken() {
            return Err(subject.invalid_bytes_error());
        }
        let is_open = self.options & FIXED_ENCODING == 0;
        if ours == theirs || subject.is_ascii() && ours.is_ascii_compatible() {
            return Ok(());
        } else if !is_open || !theirs.is_ascii_compatible() {
            let (ours, theirs) = (ours.display_name(), theirs.display_name());
            raise!(
                EncodingCompatibilityError,
                "incompatible encoding regexp match ({ours} regexp with {theirs} string)"
            );
        } else if self.options & NO_ENCODING != 0 && theirs != Encoding::BINARY {
            crate::runtime::warning::warn(format!(
                "historical binary regexp match /.../n against {} string",
                theirs.name()
            ))?;
        }
        Ok(())
    }

    /// The direct engine, if the pattern has had enough use, and can read the subject as it is and without complaint.
    #[inline(always)]
    fn direct_for(&self, subject: &Str) -> Option<&Direct> {
        let is_utf8 = match subject.validity() {
            Validity::Ascii if self.takes_ascii => self.needs_unicode,
            Validity::Valid if self.takes_utf8 && subject.encoding() == Encoding::UTF_8 => true,
            _ => return None,
        };
        self.direct_reading(is_utf8)
    }

    #[inline(always)]
    fn direct_reading(&self, is_utf8: bool) -> Option<&Direct> {
        self.direct[usize::from(is_utf8)].get().or_else(|| self.prepare_direct(is_utf8))
    }

    #[cold]
    fn prepare_direct(&self, is_utf8: bool) -> Option<&Direct> {
        self.searches.update(|searches| searches.saturating_add(1));
        if self.searches.get() <= SEARCHES_BEFORE_DIRECT {
            return None;
        }
        let direct = self.with_tree(is_utf8, |tree, groups| Ok(Direct::new(tree, groups, is_utf8)));
        let direct = self.direct[usize::from(is_utf8)].get_or_init(|| direct.unwrap_or(Direct::UNKNOWN));
        if direct.can_search() {
            // It is compiled again if it is ever needed.
            self.quick[usize::from(is_utf8)].take();
        }
        Some(direct)
    }

    /// Whether the byte at `at` alone shows that no match starts there. A scanner tries one pattern after another at one
    /// place, and this refuses most of them.
    #[inline(always)]
    pub fn cannot_start(&self, subject: &Str, at: usize) -> bool {
        self.direct_for(subject).is_some_and(|direct| !direct.first_bytes.admits(&subject.bytes(), at))
    }

    /// Finds a match. A long search is a safe point, so hold no borrow of the subject around this.
    #[inline]
    pub fn search(&self, subject: &Str, query: Query, timeout: Option<f64>) -> Result<Option<Groups>> {
        let Query { base, from, direction } = query;
        if subject.len() > WORTH_PREPARING && direction != Direction::Anchored {
            self.searches.set(SEARCHES_BEFORE_DIRECT);
        }
        if let Some(direct) = self.direct_for(subject)
            && from <= subject.len()
            && may_go_untimed(subject.len(), timeout)
            && let Ok(found) = direct.search(&subject.bytes()[base..], from - base, direction, base)
        {
            return Ok(found);
        }
        self.search_quickly(subject, query, timeout)
    }

    #[inline(never)]
    fn search_quickly(&self, subject: &Str, query: Query, timeout: Option<f64>) -> Result<Option<Groups>> {
        self.check_subject(subject)?;
        if query.from > subject.len() {
            return Ok(None);
        }
        let deadline = timeout.and_then(scheduler::deadline_after);
        let is_long = subject.len() - query.base > LONG_TEXT && query.direction != Direction::Anchored;
        let turn = (is_long && (self.has_backreference || !scheduler::is_alone())).then_some(LONGEST_TURN);
        let time = timeout.map(|seconds| Duration::from_secs_f64(seconds.min(LONGEST_TURN.as_secs_f64()))).or(turn);
        let budget = Budget { time, ..Budget::USUAL };
        let found = search_as_read(subject, query, self.needs_unicode, |text, is_utf8, from| {
            let is_converted = !subject.is_ascii() && subject.encoding() != Encoding::UTF_8;
            if is_converted
                && may_go_untimed(text.len(), timeout)
                && let Some(direct) = self.direct_reading(is_utf8)
                && let Ok(found) = direct.search(text, from, query.direction, 0)
            {
                return Ok(Ok(found));
            }
            self.run_quickly(text, is_utf8, from, query.direction, budget)
        })?;
        found.or_else(|OverBudget| self.search_thoroughly(subject, query, deadline))
    }

    #[cold]
    fn search_thoroughly(&self, subject: &Str, query: Query, deadline: Option<Instant>) -> Result<Option<Groups>> {
        let snapshot = subject.copy();
        let found = search_as_read(&snapshot, query, self.needs_unicode, |text, is_utf8, from| {
            let compile =
                || self.with_tree(is_utf8, |tree, groups| Code::new(tree, groups, is_utf8, thorough::MOST_STEPS)).ok();
            match self.thorough[usize::from(is_utf8)].get_or_init(compile) {
                Some(code) => thorough::search(code, text, from, query.direction, deadline).map(Ok),
                None => {
                    let earliest = deadline.into_iter().chain(limits::deadline()).min();
                    let time = earliest.map(|deadline| deadline.saturating_duration_since(Instant::now()));
                    self.run_quickly(text, is_utf8, from, query.direction, Budget { steps: LAST_RESORT_STEPS, time })
                }
            }
        })?;
        limits::stop_if_late()?;
        if !subject.same_text(&snapshot) {
            raise!(RuntimeError, "string modified");
        }
        found.map_err(|OverBudget| match scheduler::has_passed(deadline) {
            true => error!(RegexpTimeoutError, "regexp match timeout"),
            false => error!(RegexpTimeoutError, "regexp match backtracks too much"),
        })
    }

    #[inline]
    fn run_quickly(&self, text: &[u8], is_utf8: bool, from: usize, direction: Direction, budget: Budget) -> Outcome {
        let cell = &self.quick[usize::from(is_utf8)];
        let compile = || Quick::compile(&self.pattern, self.engine_options(), is_utf8).map(|(quick, _)| quick);
        let quick = cell.take().map_or_else(compile, Ok).map_err(|message| error!(RegexpError, "{message}"))?;
        let found = self.search_with(&quick, text, is_utf8, from, direction, budget);
        cell.set(Some(quick));
        found
    }

    #[inline]
    fn search_with(
        &self,
        quick: &Quick,
        text: &[u8],
        is_utf8: bool,
        from: usize,
        direction: Direction,
        budget: Budget,
    ) -> Outcome {
        if direction != Direction::Backward || self.has_search_start {
            return Ok(quick.search(text, from, direction, budget));
        }
        // The engine's own backward search misses matches that run on past its starting point.
        let is_start = |&start: &usize| !is_utf8 || text.get(start).is_none_or(|byte| byte & 0xc0 != 0x80);
        let attempt = |start: usize| match budget.steps < LAST_RESORT_STEPS && start < from && is_attention_due() {
            true => Some(Err(OverBudget)),
            false => quick.search(text, start, Direction::Anchored, budget).transpose(),
        };
        Ok((0..=from).rev().filter(is_start).find_map(attempt).transpose())
    }
}

/// Whether the direct engine, which never looks at the clock, may search this many bytes. Its work is bounded for each.
#[inline]
fn may_go_untimed(length: usize, timeout: Option<f64>) -> bool {
    const TAKES_MILLISECONDS: usize = 1 << 20;
    length <= LONG_TEXT
        || timeout.is_none() && (length <= TAKES_MILLISECONDS || scheduler::is_alone() && i32::try_from(length).is_ok())
}

type Outcome = Result<std::result::Result<Option<Groups>, OverBudget>>;

/// Gives `run` the text as an engine reads it, whether that is UTF-8, and where to start. The offsets that it finds are
/// turned into the subject's.
#[inline]
fn search_as_read(
    subject: &Str,
    query: Query,
    needs_unicode: bool,
    run: impl Fn(&[u8], bool, usize) -> Outcome,
) -> Outcome {
    let (bytes, encoding) = (subject.bytes(), subject.encoding());
    let (text, from) = (&bytes[query.base..], query.from - query.base);
    let check_length = |text: &[u8]| match i32::try_from(text.len()) {
        Ok(_) => Ok(()),
        Err(_) => raise!(RangeError, "string too long to match a regexp against (the limit is 2 GiB)"),
    };
    if subject.is_ascii() || matches!(encoding, Encoding::UTF_8 | Encoding::BINARY) {
        check_length(text)?;
        let found = run(text, needs_unicode || encoding == Encoding::UTF_8 && !subject.is_ascii(), from)?;
        let shift = |groups: Groups| groups.map_offsets(|offset| query.base + offset);
        return Ok(if query.base == 0 { found } else { found.map(|groups| groups.map(shift)) });
    }
    let conversion = Conversion::of(subject);
    let base = conversion.offset_in_text(query.base);
    let text = &conversion.text[base..];
    check_length(text)?;
    let found = run(text, true, conversion.offset_in_text(query.from) - base)?;
    let original = |offset: usize| conversion.offset_in_original(base + offset);
    Ok(found.map(|groups| groups.map(|groups| groups.map_offsets(original))))
}
