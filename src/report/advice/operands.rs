//! An operator or a method that was given the wrong sort of value.

use super::scene::Scene;
use super::values::{conversion_of, is_number, show};
use crate::analysis::{Edit, Sort};
use crate::runtime::prelude::*;
use crate::syntax::ast::{AssignOp, CallForm, Kind, Node, Span};

pub const HASH_PAIR: &str = "a hash gives its key and value as one pair; take them apart with `|key, value|`, or `|(key, value), index|` beside an index";

pub const HASH_MADE_ARRAY: &str =
    "mapping or sorting a hash gives an array; `.to_h` turns an array of pairs back into a hash";

/// One side of an operator.
pub struct Operand<'a> {
    pub span: Span,
    /// There is none for the left side of `+=`.
    pub node: Option<&'a Node>,
    pub value: Option<Value>,
    /// The name of its class, or `nil`.
    pub class: String,
}

impl Operand<'_> {
    fn is_text(&self) -> bool {
        self.class == "String"
    }

    pub fn is_number(&self) -> bool {
        matches!(self.class.as_str(), "Integer" | "Float" | "Rational")
    }

    /// Whether it is text that is known to spell no number.
    fn is_wording(&self) -> bool {
        let is_interpolated = self.node.is_some_and(|node| matches!(node.kind, Kind::Str(_)));
        self.is_text() && self.value.as_ref().map_or(is_interpolated, |value| conversion_of(value).is_none())
    }
}

/// The class that a message says was given, and the one that it says was wanted or was on the left.
fn classes_in(message: &str) -> Option<(&str, &str)> {
    let between = |start: &str, middle: &str| message.strip_prefix(start)?.split_once(middle);
    let (given, wanted) = between("", " can't be coerced into ")
        .or_else(|| between("no implicit conversion of ", " into "))
        .or_else(|| between("can't convert ", " into "))
        .or_else(|| between("no implicit conversion from ", " to "))
        .or_else(|| {
            between("comparison of ", " with ").map(|(left, right)| (right.trim_end_matches(" failed"), left))
        })?;
    Some(match given.trim_start_matches('-') {
        digits if digits.starts_with(|first: char| first.is_ascii_digit()) => {
            (if digits.contains('.') { "Float" } else { "Integer" }, wanted)
        }
        _ if given.starts_with(':') => ("Symbol", wanted),
        _ => (given, wanted),
    })
}

impl<'a> Scene<'a> {
    pub fn about_operands(&mut self) {
        let Some((given, wanted)) = classes_in(self.message) else { return self.about_message() };
        if given == "nil" && self.blame_trap() {
            return;
        }
        let sides = self.sides(wanted, given).filter(|(_, _, right)| right.class == given);
        if let Some((operator, left, right)) = sides {
            self.about_operator(operator, &left, &right);
        } else if self.about_elements(given).is_none() {
            self.about_argument(given, wanted);
        }
    }

    /// The operator that failed, and its operands. The classes stand in for values that cannot be read.
    pub fn sides(&self, left_class: &str, right_class: &str) -> Option<(Sym, Operand<'a>, Operand<'a>)> {
        let operand = |span: Span, node: Option<&'a Node>, value: Option<Value>, class: &str| {
            let class = value.as_ref().map_or_else(|| class.to_owned(), Value::type_description);
            Operand { span, node, value, class }
        };
        let of = |node: &'a Node, class: &str| operand(node.span, Some(node), self.peek(node), class);
        match &self.site?.kind {
            Kind::OpAssign(target, AssignOp::Method(name), value) => {
                let left = operand(target.span, None, self.peek_target(target), left_class);
                Some((*name, left, of(value, right_class)))
            }
            Kind::Call(call) if call.form == CallForm::Operator => {
                // `"ab" * "c"` names the class that it wanted, which is not that of its left side.
                let is_repeat = call.name == "*" && self.message.starts_with("no implicit");
                let left = of(call.receiver.as_deref()?, if is_repeat { "String" } else { left_class });
                Some((call.name, left, of(call.only_argument()?, right_class)))
            }
            _ => None,
        }
    }

    /// "`a` is "25", which is text", or less where the code itself shows the value.
    pub fn portray(&self, operand: &Operand<'a>) -> String {
        let is_literal = operand
            .node
            .is_some_and(|node| matches!(node.kind, Kind::Str(_) | Kind::Number(_) | Kind::Symbol(_) | Kind::Array(_)));
        let subject = if is_literal { "this".to_owned() } else { self.tree.quote(operand.span) };
        let is_typed = operand.node.is_some_and(|node| self.tree.typed_input(node).is_some());
        let origin = if is_typed { ", from `gets`" } else { "" };
        match operand.value.as_ref().filter(|_| !is_literal) {
            Some(value) if operand.is_text() => format!("{subject} is the text {}{origin}", show(value)),
            Some(value) => format!("{subject} is {}", show(value)),
            None if operand.is_text() => format!("{subject} is text{origin}"),
            None if operand.class == "Symbol" => format!("{subject} is a symbol"),
            None if operand.class == "Array" => format!("{subject} is an array"),
            None if operand.is_number() => format!("{subject} is a number"),
            None if matches!(operand.class.as_str(), "nil" | "true" | "false") => {
                format!("{subject} is {}", operand.class)
            }
            None => format!("{subject} is an instance of {}", operand.class),
        }
    }

    fn compare(&mut self, at_fault: &Operand<'a>, other: &Operand<'a>) {
        self.blame(at_fault.span, self.portray(at_fault));
        self.mark(other.span, self.portray(other));
    }

    pub fn about_operator(&mut self, operator: Sym, left: &Operand<'a>, right: &Operand<'a>) {
        let is_sum = operator == "+";
        let (text, other) = if left.is_text() { (left, right) } else { (right, left) };
        let is_typed = text.node.is_some_and(|node| self.tree.typed_input(node).is_some());
        if right.class == "nil" {
            self.compare(right, left);
            right.node.into_iter().for_each(|node| self.explain_nil(node));
        } else if left.class == "Array" && matches!(operator.bytes(), b"+" | b"-") {
            self.compare(right, left);
            self.about_array_operand(operator, left, right);
        } else if left.is_text() && operator == "<<" {
            self.compare(right, left);
            let edits = right.node.filter(|_| right.is_number()).map(|node| self.tree.append(node, ".to_s"));
            self.fix("only text can be added to text; convert the value with `.to_s`", edits.unwrap_or_default());
        } else if !text.is_text() || (!other.is_number() && !other.is_text()) {
            self.compare(right, left);
            match right.class.as_str() {
                class if class == left.class && self.message.starts_with("comparison") => {
                    self.help(format!("`{operator}` goes by `<=>`, which {class} must define, and which gave no order"))
                }
                _ if !is_sum || !left.is_text() => {}
                "Array" => {
                    self.help("to put an array into text, pick one element, or join them all with `.join(\", \")`")
                }
                "Hash" => self.help("to put a hash into text, pick one of its values by its key"),
                _ => self.interpolate(left, right),
            }
        } else if is_sum && text.is_wording() {
            self.compare(other, text);
            if is_typed {
                self.help(
                    "what was typed is not a number, and `.to_i` would make it 0; to join the two as text, use `#{}`",
                );
            } else {
                self.interpolate(left, right);
            }
        } else if operator == "*" && text.is_wording() && !other.is_wording() && !is_typed {
            self.about_repeat(left, right);
        } else if let Some(wording) = [left, right].into_iter().find(|side| side.is_wording()) {
            self.compare(wording, if wording.span == left.span { right } else { left });
            self.help(match operator.bytes() {
                b"<" | b"<=" | b">" | b">=" => {
                    "text and numbers have no order, and this text is not a number; for its length, use `.length`"
                        .to_owned()
                }
                b"-" if other.is_text() => "text has no `-`; to take a part out, use `sub` or `delete`".to_owned(),
                _ => {
                    format!("`{operator}` needs numbers here, and this text is not one; for its length, use `.length`")
                }
            });
        } else if is_sum && text.value.is_none() && !is_typed {
            self.compare(text, other);
            self.help(
                "to add them as numbers, convert the text with `.to_i` or `.to_f`; to join them as text, use `#{}`",
            );
        } else {
            self.compare(text, other);
            self.convert(operator, left, right);
        }
    }

    fn about_array_operand(&mut self, operator: Sym, left: &Operand<'a>, right: &Operand<'a>) {
        let assigned = self.site.and_then(|site| self.tree.parent(site)?.assignment());
        let is_update = left.node.is_none()
            || assigned.is_some_and(|(target, _)| self.tree.text(target.span) == self.tree.text(left.span));
        if left.node.is_some_and(|node| self.is_hash_pair(node)) {
            self.help(HASH_PAIR);
        } else if is_update {
            let advice = format!("`{operator}` takes another array; put one element in brackets");
            self.fix(advice, [Edit::before(right.span, "["), Edit::after(right.span, "]")]);
        } else {
            self.help(format!("on an array, `{operator}` takes another array; to calculate, pick one element, or use `map` for them all"));
        }
    }

    fn about_repeat(&mut self, left: &Operand<'a>, right: &Operand<'a>) {
        self.compare(right, left);
        match right.node {
            Some(count) if right.is_text() => self.fix("the count must be a number", self.tree.append(count, ".to_i")),
            _ => {
                let swap =
                    [(left, right), (right, left)].map(|(to, from)| Edit::replace(to.span, self.tree.text(from.span)));
                let is_simple = [left, right].iter().all(|side| side.node.is_some_and(Node::is_primary));
                self.fix("to repeat text, put the text first", swap.into_iter().filter(|_| is_simple));
            }
        }
    }

    /// Advises turning each side that is text into a number.
    fn convert(&mut self, operator: Sym, left: &Operand<'a>, right: &Operand<'a>) {
        let (mut edits, mut methods) = (Vec::new(), Vec::new());
        for side in [left, right].into_iter().filter(|side| side.is_text()) {
            let wants_fraction = left.class == "Float" || right.class == "Float";
            let method = side.value.as_ref().and_then(conversion_of).filter(|_| !wants_fraction);
            let method = method.unwrap_or(if wants_fraction { ".to_f" } else { ".to_i" });
            methods.push(method);
            match side.node {
                Some(node) => edits.extend(self.tree.append(node, method)),
                None => {
                    let start = format!(" = {}{method} {operator} ", self.tree.text(left.span));
                    let is_grouped = right.node.is_some_and(Node::is_primary);
                    edits
                        .push(Edit::replace(left.span.until(right.span), if is_grouped { start } else { start + "(" }));
                    edits.extend((!is_grouped).then(|| Edit::after(right.span, ")")));
                }
            }
        }
        let purpose = if operator.is_any(&["<", "<=", ">", ">="]) { "compare" } else { "calculate with" };
        let other = if methods.contains(&".to_f") { "" } else { " (`.to_f` keeps a fraction)" };
        self.fix(format!("to {purpose} it, turn the text into a number with `{}`{other}", methods[0]), edits);
        if left.node.is_none() && left.is_text() && operator == "+" {
            self.help("to add digits to the text instead, interpolate the number with `#{}`");
        }
    }

    /// Advises one string in place of a whole run of `+`.
    fn interpolate(&mut self, left: &Operand<'a>, right: &Operand<'a>) {
        const ADVICE: &str = "to put a value into text, interpolate it with `#{}`";
        let (Some(site), Some(_)) = (self.site, left.node) else {
            let code = self.tree.text(right.span);
            return match left.is_text() {
                true => self.fix(ADVICE, [Edit::replace(right.span, format!("\"#{{{code}}}\""))]),
                false => self.help(format!(
                    "{} holds a number; to build text in it, start it as \"\"",
                    self.tree.quote(left.span)
                )),
            };
        };
        let extends = |inner: &&'a Node| self.tree.parent(inner).filter(|outer| outer.operands(&["+"]).is_some());
        let whole = std::iter::successors(Some(site), extends).last().unwrap_or(site);
        // What was added up before it met the text stays one part.
        let (mut parts, mut rest) = (Vec::new(), whole);
        while let Some((earlier, last)) = rest.operands(&["+"]).filter(|_| left.is_text() || rest.span != left.span) {
            parts.insert(0, last);
            rest = earlier;
        }
        parts.insert(0, rest);
        let is_amount = |part: &'a Node| {
            self.peek(part).map_or_else(|| self.tree.sort(part).is_some_and(Sort::is_number), |value| is_number(&value))
        };
        if parts.windows(2).any(|pair| is_amount(pair[0]) && is_amount(pair[1])) {
            return self.help(format!("{ADVICE}; to show a sum, put all of it in one, as in `#{{a + b}}`"));
        }
        let piece = |part: &&Node| {
            let inner = if let Kind::Parentheses(inner) = &part.kind { inner } else { *part };
            let code = self.tree.text(inner.span);
            let is_quoted = code.starts_with('"') || (code.starts_with('\'') && !code.contains(['"', '#', '\\']));
            match code.get(1..code.len().saturating_sub(1)) {
                Some(inside) if is_quoted && matches!(inner.kind, Kind::Str(_)) => inside.to_owned(),
                _ => format!("#{{{}}}", code.strip_suffix(".to_s").unwrap_or(&code)),
            }
        };
        self.fix(ADVICE, [Edit::replace(whole.span, format!("\"{}\"", parts.iter().map(piece).collect::<String>()))]);
    }
}
