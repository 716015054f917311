//! Compiled patterns, and running them on the ferroni engine.
//!
//! The engine reads bytes or UTF-8, and a pattern is compiled for each the first time that it is needed. Text in any
//! other encoding is converted to UTF-8 for the search, and the offsets are converted back.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Instant;

use ferroni::encodings::{ONIG_ENCODING_ASCII, ONIG_ENCODING_UTF8};
use ferroni::oniguruma::{self, OnigOptionType, OnigRegion};
use ferroni::regexec::OnigMatchParam;
use ferroni::{regcomp, regexec, regsyntax};
use smallvec::SmallVec;

use super::conversion::Conversion;
use super::source::{Parsed, translate};
use super::{EXTENDED, FIXED_ENCODING, IGNORE_CASE, MULTILINE, NO_ENCODING};
use crate::builtins::range::slice::Span;
use crate::runtime::limits::{deadline, stop_if_breached, stop_if_late};
use crate::runtime::prelude::*;

const CACHED_PROGRAMS: usize = 512;
/// How often one attempt at a match may backtrack, beyond an allowance for each byte of the text.
const BACKTRACKING_LIMIT: u64 = 100_000_000;
const BACKTRACKING_PER_BYTE: u64 = 100;

type Key = (Vec<u8>, Encoding, i32);

thread_local! {
    static PROGRAMS: RefCell<HashMap<Key, Rc<Program>, foldhash::fast::FixedState>> = RefCell::default();
    static SPARE_REGION: Cell<Option<OnigRegion>> = const { Cell::new(None) };
}

/// Where a match and each of its groups are, in bytes.
#[derive(Clone, PartialEq, Hash)]
pub struct Groups(SmallVec<[(usize, usize); 4]>);

const UNMATCHED: usize = usize::MAX;

impl Groups {
    #[inline]
    pub fn only(span: Span) -> Groups {
        Groups(smallvec::smallvec![(span.start, span.end)])
    }

    /// The number of groups, counting the whole match.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn whole(&self) -> Span {
        self.get(0).unwrap_or_default()
    }

    #[inline]
    pub fn get(&self, group: usize) -> Option<Span> {
        self.0.get(group).filter(|span| span.0 != UNMATCHED).map(|&(start, end)| start.min(end)..end)
    }

    /// What a group matched in `subject`.
    #[inline]
    pub fn text(&self, group: usize, subject: &Str) -> Option<Str> {
        self.get(group).filter(|span| span.end <= subject.len()).map(|span| subject.byte_slice(span))
    }

    /// The number of the group with this name. Of several, it is the last that matched.
    pub fn named(&self, regexp: Option<&super::Regexp>, name: &[u8]) -> Result<usize> {
        let names = regexp.map(|regexp| regexp.names()).unwrap_or_default();
        match names.iter().find(|(known, _)| known == name) {
            Some((_, numbers)) => Ok(self.choose(numbers)),
            None => raise!(IndexError, "undefined group name reference: {}", String::from_utf8_lossy(name)),
        }
    }

    pub fn choose(&self, numbers: &[usize]) -> usize {
        numbers.iter().rfind(|&&group| self.get(group).is_some()).or(numbers.last()).copied().unwrap_or(0)
    }

    fn map_offsets(mut self, convert: impl Fn(usize) -> usize) -> Groups {
        for span in self.0.iter_mut().filter(|span| span.0 != UNMATCHED) {
            *span = (convert(span.0), convert(span.1));
        }
        self
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    /// Forward, but only to learn whether there is a match.
    Test,
    Backward,
    /// A match that starts exactly at the position.
    Anchored,
}

/// A search. The text is taken to begin at `base`, so that anchors and look-behind see nothing before it.
#[derive(Clone, Copy)]
pub struct Query {
    pub base: usize,
    pub from: usize,
    pub direction: Direction,
}

type Compiled =
    Box<dyn Fn(&[u8], usize, Direction, Option<OnigRegion>, Option<&OnigMatchParam>) -> (i32, Option<OnigRegion>)>;

pub type Names = Vec<(Vec<u8>, Vec<usize>)>;

pub struct Program {
    pattern: Vec<u8>,
    pub options: i32,
    pub encoding: Encoding,
    /// Each group name, in order of first use, with the numbers of its groups.
    pub names: Names,
    pub has_backreference: bool,
    has_search_start: bool,
    folds_only_ascii: bool,
    needs_unicode: bool,
    for_bytes: OnceCell<Compiled>,
    for_utf8: OnceCell<Compiled>,
}

fn limits(text: &[u8], timeout: Option<f64>) -> OnigMatchParam {
    let mut limits = regexec::onig_new_match_param();
    let backtracking = BACKTRACKING_LIMIT + BACKTRACKING_PER_BYTE * text.len() as u64;
    regexec::onig_set_retry_limit_in_match_of_match_param(&mut limits, backtracking);
    // A millisecond late, so that the script's own limit has been passed by then.
    let left = deadline().map(|deadline| deadline.saturating_duration_since(Instant::now()).as_secs_f64() + 1e-3);
    if let Some(seconds) = timeout.into_iter().chain(left).reduce(f64::min) {
        regexec::onig_set_time_limit_of_match_param(&mut limits, (seconds.min(1e9) * 1e3).ceil() as u64);
    }
    limits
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
        let (is_wide, is_extended) = (!given.is_ascii_compatible(), options & EXTENDED != 0);
        let translated = match is_wide {
            true => translate(&Conversion::new(source, given).text, Encoding::UTF_8, is_extended, wraps_assertions)?,
            false => {
                translate(source, if is_binary { Encoding::BINARY } else { given }, is_extended, wraps_assertions)?
            }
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
            has_search_start: translated.has_search_start,
            folds_only_ascii: translated.has_listed_non_word && translated.encoding.is_none(),
            for_bytes: OnceCell::new(),
            for_utf8: OnceCell::new(),
        };
        let (compiled, names) = program.compile(program.needs_unicode)?;
        *if program.needs_unicode { &mut program.for_utf8 } else { &mut program.for_bytes } = compiled.into();
        program.names = names;
        Ok(program)
    }

    fn engine_options(&self) -> OnigOptionType {
        let flags = [
            (IGNORE_CASE, OnigOptionType::IGNORECASE),
            (EXTENDED, OnigOptionType::EXTEND),
            (MULTILINE, OnigOptionType::MULTILINE),
        ];
        let chosen = flags.into_iter().filter(|(bit, _)| self.options & bit != 0).map(|(_, flag)| flag);
        chosen.chain(self.folds_only_ascii.then_some(OnigOptionType::IGNORECASE_IS_ASCII)).collect()
    }

    fn compile(&self, is_utf8: bool) -> Parsed<(Compiled, Names)> {
        let options = self.engine_options();
        let encoding: ferroni::regenc::OnigEncoding = if is_utf8 { &ONIG_ENCODING_UTF8 } else { &ONIG_ENCODING_ASCII };
        let regex = regcomp::onig_new(&self.pattern, options, encoding, &regsyntax::OnigSyntaxRuby).map_err(
            |error| match error {
                ferroni::RegexError::Syntax { message, .. } | ferroni::RegexError::Encoding { message, .. } => message,
                other => other.to_string(),
            },
        )?;
        let mut names = Names::new();
        regexec::onig_foreach_name(&regex, |name, numbers| {
            names.push((name.to_vec(), numbers.iter().map(|&number| number as usize).collect()));
            0
        });
        names.sort_by_key(|(_, numbers)| numbers.first().copied());
        // The engine does not export the type of a compiled pattern, so a closure holds it.
        let run = move |text: &[u8],
                        from: usize,
                        direction: Direction,
                        region: Option<OnigRegion>,
                        limits: Option<&OnigMatchParam>| {
            let (end, options) = (text.len(), OnigOptionType::NONE);
            let last = if direction == Direction::Backward { 0 } else { end };
            match (direction == Direction::Anchored, limits) {
                (true, None) => regexec::onig_match(&regex, text, end, from, region, options),
                (true, Some(limits)) => {
                    regexec::onig_match_with_param(&regex, text, end, from, region, options, limits)
                }
                (false, None) => regexec::onig_search(&regex, text, end, from, last, region, options),
                (false, Some(limits)) => {
                    regexec::onig_search_with_param(&regex, text, end, from, last, region, options, limits)
                }
            }
        };
        Ok((Box::new(run), names))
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

    pub fn search(&self, subject: &Str, query: Query, timeout: Option<f64>) -> Result<Option<Groups>> {
        self.check_subject(subject)?;
        let (bytes, encoding) = (subject.bytes(), subject.encoding());
        if query.from > bytes.len() {
            return Ok(None);
        }
        let (text, from) = (&bytes[query.base..], query.from - query.base);
        if subject.is_ascii() || matches!(encoding, Encoding::UTF_8 | Encoding::BINARY) {
            let is_utf8 = self.needs_unicode || encoding == Encoding::UTF_8 && !subject.is_ascii();
            return self.run(text, is_utf8, Query { from, ..query }, timeout);
        }
        let conversion = Conversion::of(text, encoding);
        let Conversion { text, offsets, .. } = &*conversion;
        let from = offsets[offsets.partition_point(|pair| pair.0 < from)].1;
        let found = self.run(text, true, Query { from, base: 0, ..query }, timeout)?;
        let original = |offset: usize| query.base + offsets[offsets.partition_point(|pair| pair.1 < offset)].0;
        Ok(found.map(|groups| groups.map_offsets(original)))
    }

    #[inline]
    fn run(&self, text: &[u8], is_utf8: bool, query: Query, timeout: Option<f64>) -> Result<Option<Groups>> {
        if text.len() > i32::MAX as usize {
            raise!(RangeError, "string too long to match a regexp against (the limit is 2 GiB)");
        }
        // The engine's own backward search misses matches that run on past its starting point.
        if query.direction == Direction::Backward && !self.has_search_start {
            let is_start = |&from: &usize| !is_utf8 || text.get(from).is_none_or(|byte| byte & 0xc0 != 0x80);
            let attempt = |from: usize| {
                let query = Query { from, direction: Direction::Anchored, ..query };
                stop_if_breached().and_then(|()| self.run(text, is_utf8, query, timeout)).transpose()
            };
            return (0..=query.from).rev().filter(is_start).find_map(attempt).transpose();
        }
        let cell = if is_utf8 { &self.for_utf8 } else { &self.for_bytes };
        let compiled = match cell.get() {
            Some(compiled) => compiled,
            None => {
                let (compiled, _) = self.compile(is_utf8).map_err(|message| error!(RegexpError, "{message}"))?;
                cell.get_or_init(|| compiled)
            }
        };
        let region = (query.direction != Direction::Test).then(|| SPARE_REGION.take().unwrap_or_default());
        let attempt = |region: Option<OnigRegion>, limits: Option<&OnigMatchParam>| {
            compiled(text, query.from, query.direction, region, limits)
        };
        // The engine is quickest with its own limit on backtracking, so ours is only set up once that has been reached.
        let (status, region) = match timeout {
            Some(_) => attempt(region, Some(&limits(text, timeout))),
            None if self.has_backreference && deadline().is_some() => attempt(region, Some(&limits(text, None))),
            None => match attempt(region, None) {
                (oniguruma::ONIGERR_RETRY_LIMIT_IN_MATCH_OVER, region) => attempt(region, Some(&limits(text, None))),
                finished => finished,
            },
        };
        let offset = |offset: i32| usize::try_from(offset).map_or(UNMATCHED, |offset| query.base + offset);
        let groups = (status >= 0).then(|| match &region {
            Some(region) => {
                let spans = region.beg.iter().zip(&region.end).take(region.num_regs as usize);
                Groups(spans.map(|(&start, &end)| (offset(start), offset(end))).collect())
            }
            None => Groups(SmallVec::new()),
        });
        if region.is_some() {
            SPARE_REGION.set(region);
        }
        match status {
            oniguruma::ONIG_MISMATCH.. => Ok(groups),
            oniguruma::ONIGERR_TIME_LIMIT_OVER => {
                stop_if_late()?;
                raise!(RegexpTimeoutError, "regexp match timeout")
            }
            oniguruma::ONIGERR_RETRY_LIMIT_IN_MATCH_OVER => {
                raise!(RegexpTimeoutError, "regexp match backtracks too much")
            }
            _ => raise!(RegexpError, "{}", ferroni::RegexError::from(status)),
        }
    }
}
