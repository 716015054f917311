//! Matches arguments to the parameters of Ruby code.

use std::cell::Cell;

use super::args::keyword_error;
use super::code::{Node, Sealed};
use super::error::describe_arity;
use super::frame::Frame;
use super::prelude::*;

/// The parameters, which have the first slots in the order of these fields.
#[derive(Default)]
pub struct Signature {
    pub required: usize,
    pub optional: Box<[Sealed]>,
    /// How many of the last optional parameters have `nil` for their default.
    pub nil_defaults: usize,
    pub rest: bool,
    pub post: usize,
    pub keywords: Box<[(Sym, Option<Sealed>)]>,
    pub keyword_rest: bool,
    /// Whether that is a bare `**` or part of `...`, which can only be passed on.
    pub is_keyword_rest_unnamed: bool,
    /// A method's block parameter is left empty until the frame is captured, so that passing it on makes no Proc.
    pub block_slot: Option<u32>,
    pub refuses_keywords: bool,
    /// Whether a block takes a lone array argument apart.
    pub spreads: bool,
    pub ruby2_keywords: Cell<bool>,
}

impl Signature {
    pub fn min(&self) -> usize {
        self.required + self.post
    }

    pub fn max(&self) -> Option<usize> {
        (!self.rest).then_some(self.min() + self.optional.len())
    }

    pub fn takes_keywords(&self) -> bool {
        self.keyword_rest || !self.keywords.is_empty()
    }

    /// What the `**` parameter holds when it gets no keywords.
    #[inline]
    pub fn no_keywords(&self) -> Value {
        if self.is_keyword_rest_unnamed { NIL } else { Hash::new().into() }
    }

    pub fn first_keyword_slot(&self) -> usize {
        self.min() + self.optional.len() + usize::from(self.rest)
    }

    #[inline]
    pub fn keyword_index(&self, name: Sym) -> Option<usize> {
        self.keywords.iter().position(|&(known, _)| known == name)
    }

    /// If a call with this many positional arguments and these keywords can put each straight into a slot, a bit for
    /// each keyword parameter that it gives.
    #[inline]
    pub fn match_keywords(&self, positional: usize, names: &[Sym]) -> Option<u64> {
        let is_simple = !self.rest && !self.keyword_rest && self.post == 0 && self.keywords.len() <= 64;
        if !is_simple || positional < self.required || positional > self.required + self.optional.len() {
            return None;
        }
        let given = names.iter().try_fold(0, |given, &name| Some(given | 1 << self.keyword_index(name)?))?;
        let is_covered =
            |(index, (_, default)): (usize, &(Sym, Option<Sealed>))| default.is_some() || given >> index & 1 == 1;
        self.keywords.iter().enumerate().all(is_covered).then_some(given)
    }

    /// A bit for each number of positional arguments that fits a method and needs no rearranging but for a last splat.
    pub fn direct_counts(&self) -> u8 {
        let is_simple = self.post == 0 && self.required_keywords().next().is_none();
        let fits = |count: &usize| is_simple && *count >= self.required && self.max().is_none_or(|max| *count <= max);
        (0..u8::BITS as usize).filter(fits).fold(0, |counts, count| counts | 1 << count)
    }

    /// Those of the `direct_counts` that leave nothing to fill in but nil.
    pub fn with_nil_defaults(&self, direct_counts: u8) -> u32 {
        let fewest = self.required + self.optional.len() - self.nil_defaults;
        let is_possible = !self.rest && !self.takes_keywords() && fewest < u8::BITS as usize;
        if is_possible { u32::from(direct_counts) >> fewest << fewest } else { 0 }
    }

    fn required_keywords(&self) -> impl Iterator<Item = Sym> {
        self.keywords.iter().filter(|(_, default)| default.is_none()).map(|&(name, _)| name)
    }

    /// What `arity` reports. Optional parameters count only for `strict` code: methods and lambdas.
    pub fn arity(&self, strict: bool) -> i64 {
        let needs_keywords = self.required_keywords().next().is_some();
        let is_variable = self.rest || (strict && !self.optional.is_empty());
        match (is_variable, needs_keywords) {
            (true, _) => -(self.min() as i64 + i64::from(needs_keywords) + 1),
            (false, false) if strict && self.takes_keywords() => -(self.min() as i64 + 1),
            (false, _) => self.min() as i64 + i64::from(needs_keywords),
        }
    }

    #[cold]
    fn arity_error(&self, given: usize, keywords: Keywords) -> Unwind {
        let needed: Vec<String> = self.required_keywords().map(|name| name.to_string()).collect();
        let note = match needed.len() {
            _ if keywords.0.is_some() => String::new(),
            0 => String::new(),
            count => format!("; required keyword{}: {}", if count == 1 { "" } else { "s" }, needed.join(", ")),
        };
        let expected = describe_arity(self.min(), self.max());
        error!(ArgumentError, "wrong number of arguments (given {given}, expected {expected}{note})")
    }
}

#[inline(always)]
fn set(frame: &Frame, slot: u32, value: Value) {
    // SAFETY: each caller takes the slot from the signature of the frame's own code.
    unsafe { frame.set_local_unchecked(slot, value) }
}

/// How arguments are matched to parameters.
#[derive(Clone, Copy, PartialEq)]
pub enum Binding {
    /// As for a block, which takes any number.
    Lenient,
    /// As for a method or a lambda.
    Strict,
    /// The same, when the hash of keywords was made for this call alone, so that `**rest` needs no copy of it.
    KeepingKeywords,
}

/// Fills the parameters of a new frame.
#[inline(never)]
pub fn bind(frame: &Frame, args: &Args, binding: Binding) -> Result<()> {
    let signature = &frame.code().signature;
    let (mut values, keywords) = if signature.takes_keywords() { args.split() } else { (args.values, Keywords(None)) };
    if args.has_keywords && signature.refuses_keywords {
        raise!(ArgumentError, "no keywords accepted");
    }
    let spread;
    if binding != Binding::Lenient {
        if values.len() < signature.min() || signature.max().is_some_and(|max| values.len() > max) {
            return Err(signature.arity_error(values.len(), keywords));
        }
    } else if let ([only], true, false) = (values, signature.spreads, args.has_keywords)
        && let Some(array) = only.try_array()?
    {
        spread = array.items().iter().cloned().collect::<smallvec::SmallVec<[Value; 4]>>();
        values = &spread;
    }
    let supplied = bind_positional(frame, values, args.has_keywords && signature.ruby2_keywords.get());
    if let Some(slot) = signature.block_slot.filter(|_| frame.parent().is_some()) {
        set(frame, slot, args.block.map(Block::to_proc).into());
    }
    if !signature.takes_keywords() {
        return fill_defaults(frame, supplied, |_| true);
    }
    if signature.keywords.is_empty() && keywords.0.is_none_or(|given| !given.is_by_identity()) {
        let own = |given: &Hash| if binding == Binding::KeepingKeywords { given.clone() } else { given.copy() };
        set(
            frame,
            signature.first_keyword_slot() as u32,
            keywords.0.map_or_else(|| signature.no_keywords(), |given| own(given).into()),
        );
        return fill_defaults(frame, supplied, |_| true);
    }
    let mut given = Given::new();
    bind_keywords(frame, keywords, &mut given)?;
    fill_defaults(frame, supplied, |index| given[index])
}

/// For each keyword parameter, whether it was given.
type Given = smallvec::SmallVec<[bool; 16]>;

/// Binds every positional parameter that has an argument, and returns how many of the optional ones do.
#[inline]
fn bind_positional(frame: &Frame, values: &[Value], marks_keywords: bool) -> usize {
    let signature = &frame.code().signature;
    let spare = values.len().saturating_sub(signature.min());
    let supplied = spare.min(signature.optional.len());
    let (leading, mut trailing) = values.split_at((signature.required + supplied).min(values.len()));
    leading.iter().zip(0..).for_each(|(value, slot)| set(frame, slot, value.clone()));
    let mut slot = (signature.required + signature.optional.len()) as u32;
    if signature.rest {
        let rest = Array::from(&trailing[..spare - supplied]);
        if marks_keywords && let Some(hash) = rest.at(-1).as_ref().and_then(Value::cast::<Hash>) {
            let marked = hash.copy();
            marked.mark_keywords();
            rest.set(rest.len() - 1, marked.into());
        }
        trailing = &trailing[spare - supplied..];
        set(frame, slot, rest.into());
        slot += 1;
    }
    trailing.iter().take(signature.post).zip(slot..).for_each(|(value, slot)| set(frame, slot, value.clone()));
    supplied
}

#[inline]
fn keyword_position(signature: &Signature, key: &Value) -> Option<usize> {
    match key.as_immediate_symbol() {
        Some(name) => signature.keyword_index(name),
        None => signature.keywords.iter().position(|&(name, _)| key.is(&name.into())),
    }
}

fn bind_keywords(frame: &Frame, keywords: Keywords, given: &mut Given) -> Result<()> {
    let signature = &frame.code().signature;
    let first_slot = signature.first_keyword_slot();
    given.extend(signature.keywords.iter().map(|_| false));
    let others = signature.keyword_rest.then(Hash::new);
    let mut unknown = Vec::new();
    for (key, value) in keywords.0.into_iter().flat_map(Hash::iter) {
        match (keyword_position(signature, &key), &others) {
            (Some(index), _) => {
                given[index] = true;
                set(frame, (first_slot + index) as u32, value);
            }
            (None, Some(others)) => others.insert(key, value)?,
            (None, None) => unknown.push(key),
        }
    }
    let absent =
        signature.keywords.iter().zip(given.iter()).filter(|((_, default), given)| default.is_none() && !**given);
    if !unknown.is_empty() || absent.clone().next().is_some() {
        let missing: Vec<Value> = absent.map(|(&(name, _), _)| name.into()).collect();
        let (problem, keys) = if missing.is_empty() { ("unknown", unknown) } else { ("missing", missing) };
        return Err(keyword_error(problem, &keys, signature.keywords.iter().map(|&(name, _)| name).collect()));
    }
    if let Some(others) = others {
        set(frame, (first_slot + signature.keywords.len()) as u32, others.into());
    }
    Ok(())
}

/// Evaluates the defaults of the optional parameters after the `supplied` ones, and of the keywords not `given`.
#[inline(always)]
pub fn fill_defaults(frame: &Frame, supplied: usize, given: impl Fn(usize) -> bool) -> Result<()> {
    let signature = &frame.code().signature;
    // SAFETY: the defaults are part of the frame's own code.
    let evaluate = |default: &Sealed| unsafe { default.open() }.eval(frame);
    for index in supplied..signature.optional.len() {
        set(frame, (signature.required + index) as u32, evaluate(&signature.optional[index])?);
    }
    for (index, (_, default)) in signature.keywords.iter().enumerate() {
        if let (Some(default), false) = (default, given(index)) {
            set(frame, (signature.first_keyword_slot() + index) as u32, evaluate(default)?);
        }
    }
    Ok(())
}
