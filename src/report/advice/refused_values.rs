//! A built-in method that took the class of its arguments, and refused their values.

use super::scene::Scene;
use super::values::{conversion_of, is_number};
use crate::analysis::Edit;
use crate::syntax::ast::{Call, CallForm, Kind, Node};

impl<'a> Scene<'a> {
    pub fn about_refused_value(&mut self) -> Option<()> {
        if let Kind::Range { first: Some(first), last: Some(last), .. } = &self.site?.kind {
            return self.about_range_ends(first, last);
        }
        let call = self.call()?;
        if let Some((_, value)) = self.site?.assignment() {
            self.blame(call.args.first()?.span.to(value.span), "this index and this value cannot be stored here");
            return Some(());
        }
        let whole = call.args.first()?.span.to(call.args.last()?.span);
        if call.receiver.is_none() && call.name.is_any(&["raise", "fail"]) || !self.locations[0].is_native {
            return None;
        }
        let is_negative =
            |argument: &&Node| self.peek(argument).and_then(|value| value.as_int()).is_some_and(|n| n < 0);
        match call.args.iter().map(|argument| &**argument).find(is_negative) {
            Some(argument) if self.message.contains("negative") => self.blame(argument.span, "this must be 0 or more"),
            _ if call.args.len() == 1 => self.blame(whole, format!("`{}` cannot use this", call.name)),
            _ => self.blame(whole, format!("`{}` cannot use these arguments", call.name)),
        }
        match call.name.bytes() {
            b"format" | b"sprintf" | b"printf" | b"%" => self.about_format(),
            b"Integer" | b"Float" if self.message.starts_with("invalid value") => {
                self.label("this text is not a number of that kind");
                self.help(format!("to get nil for such text, write `{}(text, exception: false)`", call.name));
            }
            b"throw" => self.help("an error is signalled with `raise`; `throw` jumps to a `catch` with the same tag"),
            b"new" if self.message == "struct size differs" => self.label("the Struct has fewer members than this"),
            b"sqrt" | b"log" | b"log2" | b"log10" if self.message.contains("out of domain") => {
                self.label("this is negative, so the result is not a real number")
            }
            b"fetch" if self.message.contains("outside of array bounds") => {
                self.label("the array has no element at this index");
                self.help("indexes start at 0, so the last one is `length - 1`");
            }
            b"split" if self.message.contains("expected Regexp") => {
                self.help("`split` takes the text or the regexp that separates the parts")
            }
            _ => {}
        }
        Some(())
    }

    fn about_format(&mut self) {
        if self.message.starts_with("invalid value for") {
            self.help("`%d` and `%f` are for numbers; text goes with `%s`");
        } else if self.message == "too few arguments" {
            let is_list = |call: &Call| call.only_argument().is_some_and(|list| matches!(list.kind, Kind::Array(_)));
            let has_one = self.call().is_some_and(|call| call.form == CallForm::Operator && !is_list(call));
            let several = if has_one { ", and several go in an array" } else { "" };
            self.help(format!("each `%` code needs a value{several}; a percent sign itself is written `%%`"));
        } else if self.message.starts_with("malformed format") || self.message.starts_with("incomplete format") {
            self.help("`%` starts a code such as `%s`; a percent sign itself is written `%%`");
        }
    }

    fn about_range_ends(&mut self, first: &'a Node, last: &'a Node) -> Option<()> {
        self.label("these two ends cannot be compared");
        let is_amount = |end: &Node| self.peek(end).is_some_and(|value| is_number(&value));
        let is_digits = |end: &'a Node| {
            self.tree.typed_input(end).is_some() || self.peek(end).is_some_and(|value| conversion_of(&value).is_some())
        };
        let (text, _) = [(first, last), (last, first)].into_iter().find(|(a, b)| is_digits(a) && is_amount(b))?;
        self.blame(text.span, format!("{} is text, and the other end is a number", self.tree.quote(text.span)));
        self.fix("turn the text into a number with `.to_i`", self.tree.append(text, ".to_i"));
        Some(())
    }

    /// A native method that was given too many arguments, of which the likely purpose is known.
    pub fn about_extra_arguments(&mut self) -> Option<()> {
        const WITH_BLOCKS: &[&str] = &["map", "each", "select", "reject", "sort_by", "group_by", "min_by", "max_by"];
        let call = self.call()?;
        match &call.args[..] {
            [name] if call.name.is_any(WITH_BLOCKS) && matches!(name.kind, Kind::Symbol(_)) => {
                let advice = "to call a method on each element, put `&` before its name";
                self.fix(advice, [Edit::before(name.span, "&")]);
            }
            [_, _] if call.name == "replace" => {
                self.help("`replace` swaps the whole text; `gsub(old, new)` gives a copy with a part replaced")
            }
            _ => return None,
        }
        Some(())
    }
}
