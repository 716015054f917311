//! What to say about each kind of exception.
//!
//! Advice that is followed and then gives a wrong answer is worse than none. So it is chosen from the code and the
//! values, an edit is shown only when they leave one sensible choice, and what is merely possible is said to be so.

mod argument_values;
mod arguments;
mod constants;
mod encodings;
mod files;
mod instance_variables;
mod keys;
mod libraries;
mod methods;
mod misplaced_methods;
mod missing_entries;
mod nil_origin;
mod operands;
mod operations;
mod refused_values;
mod scene;
mod values;
mod variables;

use std::rc::Rc;

pub use self::libraries::libraries;
use self::scene::Scene;
use super::snippet::Explanation;
use super::stored_message;
use crate::analysis::Tree;
use crate::runtime::backtrace::Location;
use crate::runtime::frame::{Env, Frame};
use crate::runtime::prelude::*;
use crate::syntax;

/// The errors with which a method refuses the value of an argument.
const REFUSALS: &[Builtin] = &[Builtin::ArgumentError, Builtin::TypeError, Builtin::RangeError, Builtin::IndexError];

/// Adds what can be said about `exception`. `locations` starts at the user's code, which is where it was raised if
/// `is_direct`.
pub fn add(explanation: &mut Explanation, exception: &Value, locations: &[Location], is_direct: bool) {
    let message = stored_message(exception);
    encodings::about_message(&message).into_iter().for_each(|advice| explanation.help(advice));
    let is_about_arguments = exception.is_a(&Builtin::ArgumentError.module()) && arguments::is_mismatch(&message);
    let caller = arguments::caller(locations).filter(|_| is_about_arguments && is_direct);
    let location = caller.unwrap_or(&locations[0]);
    let env = exception.ivar(sym!("env")).and_then(|env| env.downcast::<Gc<Env>>().ok());
    let frame = env.as_deref().map(Env::frame).filter(|frame| std::ptr::eq(frame.code(), &*location.code));
    let source = &location.code.source;
    let outside = frame.into_iter().flat_map(Frame::enclosing).map(Frame::code);
    let inherited =
        outside.filter(|code| !Rc::ptr_eq(&code.source, source)).flat_map(|code| code.locals.iter().copied());
    let Ok(program) = syntax::parse(&source.text, inherited.collect()) else { return };
    let tree = Tree::new(&source.text, source.first_line, &program);
    let site = scene::node_at(&tree, location.span);
    let mut scene = Scene { explanation, tree: &tree, source, site, frame, exception, message: &message, locations };
    if is_about_arguments {
        scene.about_arguments(caller.is_some());
    } else {
        scene.advise(is_direct);
        let is_about_values =
            REFUSALS.iter().any(|class| exception.is_a(&class.module())) || message.contains("out of domain");
        if is_direct && is_about_values && scene.explanation.is_bare() {
            scene.about_refused_value();
        }
    }
}

impl Scene<'_> {
    fn advise(&mut self, is_direct: bool) {
        let is = |class: Builtin| self.exception.is_a(&class.module());
        let name = self.exception.ivar(sym!("name")).and_then(|name| name.as_symbol());
        match name.zip(self.exception.ivar(sym!("receiver"))) {
            Some((name, receiver)) if self.message.starts_with("uninitialized constant") => {
                self.about_constant(name, &receiver)
            }
            Some(_) if self.message.starts_with("uninitialized class variable") => {
                self.label("nothing has assigned this yet");
                self.help("give it a first value in the body of the class, outside any method");
            }
            Some(_) if self.message.starts_with("no member") => _ = self.about_refused_value(),
            Some((name, receiver)) if is(Builtin::NameError) && (is_direct || !receiver.is_nil()) => {
                self.about_missing_method(name, &receiver)
            }
            _ if is(Builtin::KeyError) => self.about_key(),
            _ if is(Builtin::LoadError) => self.about_library(),
            _ if is(Builtin::SystemCallError) => self.about_file(),
            // Inside a library, the operands that were at fault are not the ones in the user's code.
            _ if !is_direct => self.about_message(),
            _ if is(Builtin::TypeError) || self.message.starts_with("comparison of") => self.about_operands(),
            _ if is(Builtin::ZeroDivisionError) => self.about_divisor(),
            _ if is(Builtin::FrozenError) => self.about_frozen(),
            _ if is(Builtin::SystemStackError) => self.about_recursion(),
            _ => self.about_message(),
        }
    }
}
