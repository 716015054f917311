//! `super`.

use std::cell::Cell;
use std::ptr::NonNull;

use super::arguments::{AnyBlock, Values, restore_keywords};
use super::operand::{Operand, node};
use super::resolver::Resolver;
use super::slots::Slots;
use crate::runtime::dispatch::{Missing, find_super_in_scope, is_refined};
use crate::runtime::frame::Frame;
use crate::runtime::method::{Body, Method};
use crate::runtime::prelude::*;
use crate::syntax::ast::{BlockArg, Expr, Span};

/// The version of the receiver's class, the method that asked, and the one that it found. The class keeps both methods
/// for as long as it has that version.
type Lookup = (u64, *const Method, NonNull<Method>);

/// The last few lookups, newest first. A method that calls `super` often serves several subclasses.
#[derive(Default)]
struct SuperCache([Cell<Option<Lookup>>; 4]);

impl SuperCache {
    #[inline]
    fn find(&self, this: &Value, frame: &Frame, method: &Method) -> Result<Option<Gc<Method>>> {
        let applies = |&(version, asker, _): &Lookup| version == this.class_version() && std::ptr::eq(asker, method);
        if let Some((.., found)) = self.0.iter().map_while(Cell::get).find(applies) {
            // SAFETY: the class still has the version at which it gave out this method.
            return Ok(Some(unsafe { found.as_ref().handle() }));
        } else if method.defined_in.is_class() && !this.is_a(&method.defined_in) {
            let (actual, expected) = (this.class().label(), method.defined_in.label());
            raise!(TypeError, "self has wrong type to call super in this context: {actual} (expected {expected})");
        }
        let found =
            frame.method_handle().and_then(|method| find_super_in_scope(&this.dispatch_class(), &method, frame));
        if let Some(found) = found.as_deref().filter(|_| !is_refined(method.original_name)) {
            let newest = Some((this.class_version(), &raw const *method, NonNull::from(found)));
            self.0.iter().fold(newest, |newer, entry| entry.replace(newer));
        }
        Ok(found)
    }
}

impl Resolver {
    pub fn super_call(&mut self, args: Option<&[Expr]>, block: Option<&BlockArg>, mut span: Span) -> Result<Operand> {
        self.extensible_home().0.uses_block = true;
        let args = args.map(|args| self.list(args)).transpose()?;
        if let Some(BlockArg::Literal(block)) = block {
            span.end = block.span.start + 1;
        }
        let block = if block.is_some() { self.block_argument(block)? } else { AnyBlock::Inherited };
        let cache = SuperCache::default();
        Ok(node(move |frame| {
            frame.site.set(span);
            let Some(method) = frame.method() else { raise!(RuntimeError, "super called outside of method") };
            let mut values = Values::new();
            let has_keywords = match &args {
                Some(args) => args.evaluate_into(&mut values, frame, true)?,
                None if matches!(method.body, Body::Ruby(..)) => own_arguments(&mut values, frame.home())?,
                None => raise!(
                    RuntimeError,
                    "implicit argument passing of super from method defined by define_method() is not supported. \
                     Specify all arguments explicitly."
                ),
            };
            block.lend(frame, &mut |block| {
                frame.site.set(span);
                let (this, args) = (frame.this(), Args { values: &values, has_keywords, block });
                match cache.find(this, frame, method)? {
                    Some(inherited) => inherited.call(this, &args),
                    None => this.method_missing(method.original_name, &args, Missing::Super),
                }
            })
        }))
    }
}

/// Adds what a bare `super` passes, which is the method's parameters as they are now, and says whether any are keywords.
fn own_arguments(values: &mut Values, frame: &Frame) -> Result<bool> {
    let signature = &frame.code().signature;
    let (rest_slot, first_keyword) = (signature.required + signature.optional.len(), signature.first_keyword_slot());
    for slot in 0..first_keyword {
        match frame.local(slot as u32) {
            rest if signature.rest && slot == rest_slot => values.extend(rest.to_splat()?.iter()),
            value => values.push(value),
        }
    }
    if !signature.takes_keywords() {
        return Ok(signature.rest && restore_keywords(values));
    }
    let keywords = Hash::new();
    if signature.keyword_rest {
        super::arguments::splat_pairs(&keywords, &frame.local((first_keyword + signature.keywords.len()) as u32))?;
    }
    for (&(name, _), slot) in signature.keywords.iter().zip(first_keyword as u32..) {
        keywords.insert(name, frame.local(slot))?;
    }
    let has_keywords = !keywords.is_empty();
    values.extend(has_keywords.then(|| keywords.into()));
    Ok(has_keywords)
}
