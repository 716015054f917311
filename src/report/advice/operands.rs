//! An operator or a method that was given the wrong sort of value.

use super::scene::Scene;
use super::values::{conversion_of, entry_of, is_number, show};
use crate::analysis::{Edit, Sort};
use crate::runtime::prelude::*;
use crate::syntax::ast::{AssignOp, CallForm, Kind, Node, Span};

pub const HASH_PAIR: &str = "a hash gives its key and value as one pair; take them apart with `|key, value|`, or `|(key, value), index|` beside an index";

/// One side of an operator.
pub struct Operand<'a> {
    span: Span,
    /// There is none for the left side of `+=`.
    node: Option<&'a Node>,
    value: Option<Value>,
    /// The name of its class, or `nil`.
    class: String,
}

impl Operand<'_> {
    fn is_text(&self) -> bool {
        self.class == "String"
    }

    fn is_number(&self) -> bool {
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
    fn portray(&self, operand: &Operand<'a>) -> String {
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
                _ if !is_sum || !left.is_text() => {}
                "Array" => self.help("to put an array into text, pick one element, or join them all with `.join(\", \")`"),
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
                b"<" | b"<=" | b">" | b">=" => "text and numbers have no order, and this text is not a number; for its length, use `.length`".to_owned(),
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
        let is_update = left.node.is_none() || assigned.is_some_and(|(target, _)| self.tree.text(target.span) == self.tree.text(left.span));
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

    /// `sum`, `sort` and their kin, on an array with an element that does not go with the rest.
    fn about_elements(&mut self, given: &str) -> Option<()> {
        const WALKERS: &[&str] = &["sum", "sort", "sort!", "min", "max", "minmax", "inject", "reduce"];
        let call = self
            .call()
            .filter(|call| call.name.is_any(WALKERS) || call.name.is_any(&["sort_by", "min_by", "max_by"]))?;
        let receiver = call.receiver.as_deref()?;
        if let Some(block) = call.literal_block() {
            let last = block.scope.body.last_expression();
            self.blame(last.span, format!("`{}` cannot use what this gives: {}", call.name, self.message));
            return Some(());
        }
        let list = self.peek(receiver)?.downcast::<Array>().ok()?;
        let odd = list.iter().position(|item| item.is_nil());
        let odd = odd.or_else(|| list.iter().position(|item| item.cast::<Str>().is_some()));
        let odd = odd.or_else(|| list.iter().position(|item| item.type_description() == given))?;
        let item = list.get(odd)?;
        self.blame(receiver.span, format!("the element at index {odd} is {}", show(&item)));
        let spelt: Option<Vec<&str>> =
            list.iter().filter(|item| !is_number(item)).map(|item| conversion_of(&item)).collect();
        if item.is_nil() {
            let mapped = self.tree.resolve(receiver).call_to(&["map", "collect"]).and_then(|map| map.literal_block());
            match mapped.map(|block| block.scope.body.last_expression()) {
                Some(last) if last.call_to(&["puts", "print"]).is_some() => {
                    self.mark(last.span, "this gives nil, and `map` collects it");
                    self.help("end the block with the value to collect, and print it separately");
                }
                _ => self.help("find out why it is nil; if such elements should be left out, use `compact`"),
            }
        } else if let Some(spelt) = spelt {
            let has_fraction = spelt.contains(&".to_f") || list.iter().any(|item| item.as_float().is_some());
            let method = if has_fraction { ".map(&:to_f)" } else { ".map(&:to_i)" };
            let edits = if call.name == "sort!" { Vec::new() } else { self.tree.append(receiver, method) };
            self.fix("turn the texts into numbers first", edits);
        } else if list.iter().all(|item| item.cast::<Str>().is_some()) {
            self.help("to put texts together, use `join`");
        } else if matches!(item.view(), View::Other | View::Hash(_)) {
            let with_block = if call.name == "sum" {
                "sum".to_owned()
            } else {
                format!("{}_by", call.name.text().trim_end_matches('!'))
            };
            self.explanation.help_if(
                !call.name.is_any(&["inject", "reduce"]),
                &format!("say which part of each element to use, with `{with_block} {{ |item| ... }}`"),
            );
        }
        Some(())
    }

    /// A method or an index that needs another class of argument.
    fn about_argument(&mut self, given: &str, wanted: &str) -> Option<()> {
        let call = self.call()?;
        let may_be_it = |argument: &&'a Node| self.peek(argument).is_none_or(|value| value.type_description() == given);
        let suspects: Vec<&Node> = call.args.iter().map(|argument| &**argument).filter(may_be_it).collect();
        let [node] = suspects[..] else { return None };
        let argument = Operand { span: node.span, node: Some(node), value: self.peek(node), class: given.to_owned() };
        // A method with a block, or a native one that it calls, may have been given something else than its argument.
        if argument.value.is_none()
            && (call.block.is_some() || self.locations.get(1).is_some_and(|next| next.is_native))
        {
            return None;
        }
        self.blame(node.span, self.portray(&argument));
        let is_typed = argument.value.is_none() && self.tree.typed_input(node).is_some();
        let conversion = argument.value.as_ref().and_then(conversion_of).or(is_typed.then_some(".to_i"));
        match (conversion, wanted) {
            _ if given == "nil" => self.explain_nil(node),
            (Some(method), "Integer" | "Float") => self.fix(
                format!("a number is needed here; convert the text with `{method}`"),
                self.tree.append(node, method),
            ),
            (_, "Integer") if call.form == CallForm::Index => {
                self.about_named_index(call.receiver.as_deref()?, &argument)
            }
            (_, "String") if argument.is_number() || given == "Symbol" => {
                self.fix("text is needed here; convert the value with `.to_s`", self.tree.append(node, ".to_s"))
            }
            _ => {}
        }
        Some(())
    }

    fn about_named_index(&mut self, receiver: &'a Node, key: &Operand<'a>) {
        if let Some([node]) = self.tree.resolve(receiver).call().map(|call| self.tree.definitions(call.name))
            && let Some(def) = node.def()
            && let Some(each) = def.scope.body.last_expression().call_to(&["each", "each_with_index"])
        {
            self.mark(each.name_span, format!("if `{}` gets to its end, it returns the collection that this walked", def.name));
        }
        let Some(value) = self.peek(receiver) else {
            return self.help("only a hash is indexed by name; this is not one");
        };
        let name = self.tree.quote(receiver.span);
        self.mark(receiver.span, format!("{name} is {}", show(&value)));
        let has_key = |item: Value| {
            item.cast::<Hash>().zip(key.value.as_ref()).and_then(|(hash, key)| entry_of(hash, key)?).is_some()
        };
        let key = self.tree.text(key.span);
        self.help(match value.cast::<Array>() {
            Some(list) if list.get(0).is_some_and(has_key) => {
                format!("{name} is an array of hashes; pick one first, as in `[0][{key}]`, or use `.map {{ |item| item[{key}] }}`")
            }
            Some(_) if self.is_hash_pair(receiver) => HASH_PAIR.to_owned(),
            Some(_) => "an array is indexed by position, and only a hash by name".to_owned(),
            None => "only a hash is indexed by name; this is not one".to_owned(),
        });
    }

    /// Whether this is the parameter of a block that gets a hash's key and value together.
    pub fn is_hash_pair(&self, node: &'a Node) -> bool {
        let body = node.local().and_then(|name| self.tree.owner(name, node));
        body.and_then(|body| self.tree.parent(body)?.call()).is_some_and(|call| {
            call.literal_block()
                .is_some_and(|block| (block.params.required.len() == 1 || call.name.is_any(&["each_with_index", "each_with_object"])) && block.params.name_at(0) == node.local())
                && self.peek_receiver(call).is_some_and(|value| value.cast::<Hash>().is_some())
        })
    }
}
