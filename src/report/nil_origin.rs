//! Works out where a nil came from, by reading the source again.

use std::rc::Rc;

use super::advice::similar_key;
use super::snippet::{Explanation, Mark};
use super::spelling::{closest, did_you_mean};
use crate::runtime::backtrace::Location;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::syntax;
use crate::syntax::ast::{self, BlockArg, Call, CallForm, Kind, Node, Part, Positional, Span, TargetKind, Variable};

/// How many variables and methods a nil is followed back through.
const MAX_STEPS: u32 = 4;

/// Methods that are known for giving nil, and when they do.
const SOURCES: &[(&[&str], &str)] = &[
    (&["puts", "print"], "always gives nil"),
    (
        &["find", "detect", "find_index", "index", "rindex", "bsearch", "bsearch_index", "match", "=~"],
        "gives nil when nothing matches",
    ),
    (
        &["first", "last", "min", "max", "min_by", "max_by", "pop", "shift", "sample", "inject", "reduce"],
        "gives nil for an empty collection",
    ),
    (&["gets"], "gives nil at the end of the input"),
    (&["dig", "delete"], "gives nil when the key is missing"),
];

const BANG_METHODS: [&str; 21] = [
    "reject!",
    "select!",
    "filter!",
    "uniq!",
    "compact!",
    "flatten!",
    "sub!",
    "gsub!",
    "strip!",
    "lstrip!",
    "rstrip!",
    "chomp!",
    "chop!",
    "squeeze!",
    "upcase!",
    "downcase!",
    "capitalize!",
    "swapcase!",
    "tr!",
    "delete!",
    "slice!",
];

struct Search<'a> {
    explanation: &'a mut Explanation,
    source: &'a Rc<Source>,
    root: &'a Node,
    /// The frame that raised, which has the variables' values.
    frame: Option<&'a Frame>,
}

fn with_search(
    explanation: &mut Explanation,
    location: &Location,
    frame: Option<&Frame>,
    search: impl FnOnce(&mut Search),
) {
    let is_eval = |code: &&crate::runtime::code::Code| !Rc::ptr_eq(&code.source, &location.code.source);
    let inherited = frame
        .into_iter()
        .flat_map(Frame::enclosing)
        .map(Frame::code)
        .filter(is_eval)
        .flat_map(|code| code.locals.iter().copied());
    if let Ok(program) = syntax::parse(&location.code.source.text, inherited.collect()) {
        search(&mut Search { explanation, source: &location.code.source, root: &program.scope.body, frame });
    }
}

/// Whether `node` is the expression that a call site with this span belongs to.
fn is_at(node: &Node, site: Span) -> bool {
    let has_block_at =
        |call: &Call| matches!(&call.block, Some(BlockArg::Literal(block)) if block.span.start + 1 == site.end);
    node.span.start <= site.start
        && (node.span.end == site.end || matches!(&node.kind, Kind::Call(call) if has_block_at(call)))
}

/// Explains the nil on which the method `name` was called.
pub fn of_receiver(explanation: &mut Explanation, location: &Location, name: Sym, frame: Option<&Frame>) {
    with_search(explanation, location, frame, |search| {
        let mut candidates = search.root.descendants().filter(|node| is_at(node, location.span));
        if !candidates.any(|node| search.receiver(node, name)) {
            search
                .explanation
                .help(format!("check for nil first, or write `&.{name}` to skip the call when there is none"));
        }
    });
}

/// Explains the nil that a call was given, if it has only one argument that it could be.
pub fn of_argument(explanation: &mut Explanation, location: &Location) {
    with_search(explanation, location, None, |search| {
        let argument =
            search.root.descendants().filter(|node| is_at(node, location.span)).filter_map(|node| match &node.kind {
                Kind::Call(call) if call.args.len() == 1 && node.span.start == location.span.start => call.args.first(),
                Kind::OpAssign(_, _, value) if node.span == location.span => Some(value),
                _ => None,
            });
        argument.last().into_iter().for_each(|argument| _ = search.trace(argument, 0));
    });
}

/// The expression that gives a body its value.
fn last_expression(mut body: &Node) -> &Node {
    loop {
        body = match &body.kind {
            Kind::Sequence(statements) if let Some(last) = statements.last() => last,
            Kind::Parentheses(inner) | Kind::Begin(inner) => inner,
            _ => return body,
        }
    }
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

impl Search<'_> {
    fn mark(&mut self, span: Span, message: impl Into<String>) -> bool {
        self.explanation.marks.push(Mark::new(self.source, span, message));
        true
    }

    /// Marks the reason that the receiver was nil, if `node` calls `name`.
    fn receiver(&mut self, node: &Node, name: Sym) -> bool {
        let (target, is_update) = match &node.kind {
            Kind::Call(call) => {
                return call.name == name && call.receiver.as_ref().is_some_and(|receiver| self.trace(receiver, 0));
            }
            Kind::Assign(target, _) => (target, false),
            Kind::OpAssign(target, ..) => (target, true),
            _ => return false,
        };
        match &target.kind {
            TargetKind::Variable(variable) => is_update && self.variable(*variable, target.span, 0),
            TargetKind::Call(call) if name == call.name || name == call.name.with_suffix("=") => {
                call.receiver.as_ref().is_some_and(|receiver| self.trace(receiver, 0))
            }
            TargetKind::Call(call) if is_update => {
                let advice = "`Hash.new(0)` makes a hash whose missing entries start at 0";
                self.explanation.helps.extend((call.form == CallForm::Index).then(|| advice.to_owned()));
                self.call(call, target.span, 0)
            }
            _ => false,
        }
    }

    /// Marks the reason that `expr` was nil, and says whether one was found.
    fn trace(&mut self, expr: &Node, steps: u32) -> bool {
        let expr = last_expression(expr);
        match &expr.kind {
            _ if steps > MAX_STEPS => false,
            Kind::Variable(variable) => self.variable(*variable, expr.span, steps),
            Kind::Call(call) => self.call(call, expr.span, steps),
            Kind::If { then, otherwise, .. } if then.is_none() || otherwise.is_none() => {
                self.mark(expr.span, "a condition with no `else` gives nil when it does not hold")
            }
            Kind::MatchGroup(_) => self.mark(expr.span, "this is nil when the last match failed"),
            Kind::Nil if steps > 0 => self.mark(expr.span, "the nil comes from here"),
            _ => false,
        }
    }

    fn variable(&mut self, variable: Variable, span: Span, steps: u32) -> bool {
        match (variable, self.frame.map(Frame::this)) {
            (Variable::Local(name), _) => self.accumulator(name, span, steps) || self.assignment(name, span, steps),
            (Variable::Instance(name), Some(this)) if this.ivar(name).is_none() => {
                let close =
                    closest(&name.to_string(), this.visible_ivars().into_iter().map(|(name, _)| name.to_string()));
                let misnamed = closest("initialize", this.class().method_names().iter().map(Sym::to_string));
                let advice = match misnamed.first() {
                    Some(method) => format!("`{method}` is never called by `new`; it must be spelt `initialize`"),
                    None => format!("an instance variable is nil until it is assigned; set `{name}` in `initialize`"),
                };
                self.explanation.help(did_you_mean(&close).unwrap_or(advice));
                self.mark(span, format!("`{name}` was never set"))
            }
            _ => false,
        }
    }

    /// Explains the first parameter of a block given to `inject`, which is whatever the block gave last time.
    fn accumulator(&mut self, name: Sym, span: Span, steps: u32) -> bool {
        let block = self.root.descendants().find_map(|node| match &node.kind {
            Kind::Call(call)
                if let (b"inject" | b"reduce", Some(BlockArg::Literal(block))) = (call.name.bytes(), &call.block) =>
            {
                let is_first = matches!(block.params.required.first(), Some(Positional::Name(first)) if *first == name);
                (is_first && contains(block.span, span)).then_some((call.name, block))
            }
            _ => None,
        });
        let Some((method, block)) = block else { return false };
        let last = last_expression(&block.scope.body);
        if steps > 0 || matches!(last.kind, Kind::Variable(Variable::Local(local)) if local == name) {
            return false;
        }
        self.explanation.help(format!("`{method}` passes the block's value on as the next `{name}`; end the block with `{name}`, or use `each_with_object`"));
        self.mark(last.span, format!("this gave nil, which became `{name}`"))
    }

    /// Follows a local variable back to the last assignment before it in the same method.
    fn assignment(&mut self, name: Sym, span: Span, steps: u32) -> bool {
        let is_method = |node: &&Node| matches!(node.kind, Kind::Def(_));
        let home = |span: Span| {
            self.root.descendants().filter(is_method).filter(|def| contains(def.span, span)).last().map(|def| def.span)
        };
        let assigned = self.root.descendants().filter_map(|node| match &node.kind {
            Kind::Assign(target, value) if matches!(target.kind, TargetKind::Variable(Variable::Local(local)) if local == name) => Some((node.span, value)),
            _ => None,
        });
        let assigned: Vec<(Span, &ast::Expr)> =
            assigned.filter(|(at, _)| at.end <= span.start && home(*at) == home(span)).collect();
        let Some(&(at, value)) = assigned.last() else { return false };
        let is_conditional = self
            .root
            .descendants()
            .any(|node| matches!(node.kind, Kind::If { .. }) && contains(node.span, at) && !contains(node.span, span));
        if is_conditional && assigned.len() == 1 {
            return self.mark(at, format!("`{name}` is nil unless this line runs"));
        }
        self.trace(value, steps + 1) || self.mark(at, format!("`{name}` is set here"))
    }

    fn call(&mut self, call: &Call, span: Span, steps: u32) -> bool {
        let name = call.name.to_string();
        if call.form == CallForm::Index {
            return self.index(call, span);
        } else if BANG_METHODS.contains(&name.as_str()) {
            let plain = name.trim_end_matches('!');
            self.explanation
                .help(format!("use `{plain}`, which always gives a result, or call `{name}` on a line of its own"));
            return self.mark(call.name_span, format!("`{name}` gives nil when it changes nothing"));
        }
        let mut definitions = self
            .root
            .descendants()
            .filter_map(|node| if let Kind::Def(def) = &node.kind { Some(def) } else { None })
            .filter(|def| def.name == call.name);
        match (definitions.next(), definitions.next(), SOURCES.iter().find(|(names, _)| names.contains(&name.as_str())))
        {
            (Some(def), None, _) if self.trace(&def.scope.body, steps + 1) => {
                self.explanation.help(format!("`{name}` returns the value of its last line"));
                true
            }
            (None, _, Some((_, reason))) => self.mark(call.name_span, format!("`{name}` {reason}")),
            _ => self.mark(call.name_span, format!("`{name}` gave nil")),
        }
    }

    fn index(&mut self, call: &Call, span: Span) -> bool {
        let (collection, key) = (
            call.receiver.as_ref().and_then(|receiver| self.peek(receiver)),
            call.args.first().and_then(|key| self.peek(key)),
        );
        let message = match (collection.as_ref().map(Value::view), &key) {
            (Some(View::Hash(hash)), Some(key))
                if hash.contains(key).map_err(Unwind::pause).is_ok_and(|is_there| !is_there) =>
            {
                self.explanation.helps.extend(similar_key(hash, key).map_err(Unwind::pause).ok().flatten());
                "the hash has no such key, so this is nil".to_owned()
            }
            (Some(View::Array(array)), Some(key))
                if let Some(index) = key.as_int().filter(|&index| array.at(index).is_none()) =>
            {
                self.explanation.helps.extend(
                    (index == array.len() as i64 && index > 0)
                        .then(|| format!("indexes start at 0, so the last one is {}", index - 1)),
                );
                format!("the array has {} elements, so there is none at index {index}", array.len())
            }
            _ => "this is nil when the key or index is missing".to_owned(),
        };
        self.mark(span, message)
    }

    /// The value of an expression that can be read without running any code.
    fn peek(&self, expr: &Node) -> Option<Value> {
        match &expr.kind {
            Kind::Symbol(name) => Some((*name).into()),
            Kind::Number(ast::Number::Integer(integer)) => Some((*integer).into()),
            Kind::Str(parts) if let [Part::Text(text)] = &parts[..] => {
                Some(Str::new(&text.bytes, Encoding::UTF_8).into())
            }
            Kind::Variable(Variable::Instance(name)) => self.frame?.this().ivar(*name),
            Kind::Variable(Variable::Local(name)) => self.frame?.named_local(*name),
            Kind::Constant(constant) => {
                self.frame?.scope().find_constant(constant.name).map_err(Unwind::pause).ok()?.map(|found| found.value)
            }
            Kind::Call(call) if call.form == CallForm::Index => {
                match (self.peek(call.receiver.as_ref()?)?.view(), self.peek(call.args.first()?)?) {
                    (View::Array(array), index) => array.at(index.as_int()?),
                    (View::Hash(hash), key) => hash.get(&key).map_err(Unwind::pause).ok()?,
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
