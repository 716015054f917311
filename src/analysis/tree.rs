//! A syntax tree with its text, and the way up from each node.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Edit;
use crate::symbol::Sym;
use crate::syntax::Program;
use crate::syntax::ast::*;

/// Longer code is not quoted in a message.
const MAX_QUOTED: usize = 40;

/// The methods that run their block for its effects, and make nothing of its value.
pub(super) const LOOPS: &[&str] =
    &["each", "each_with_index", "each_char", "each_line", "each_pair", "times", "upto", "downto", "step", "loop"];

pub struct Tree<'a> {
    pub source: &'a [u8],
    pub root: &'a Node,
    first_line: i64,
    /// Every node, outermost first.
    nodes: Vec<&'a Node>,
    parents: HashMap<*const Node, &'a Node>,
    /// The scope that each body is the body of.
    pub(super) scopes: HashMap<*const Node, (&'a Scope, Option<&'a Params>)>,
    /// The nodes that assign each variable and constant, in whatever scope.
    pub(super) writes: HashMap<Sym, Vec<&'a Node>>,
    pub(super) reads: HashMap<Sym, Vec<&'a Node>>,
    definitions: HashMap<Sym, Vec<&'a Node>>,
}

impl<'a> Tree<'a> {
    pub fn new(source: &'a [u8], first_line: i64, program: &'a Program) -> Tree<'a> {
        let root: &Node = &program.scope.body;
        let mut tree = Tree {
            source,
            root,
            first_line,
            nodes: Vec::new(),
            parents: HashMap::new(),
            scopes: HashMap::from([(root as *const Node, (&program.scope, None))]),
            writes: HashMap::new(),
            reads: HashMap::new(),
            definitions: HashMap::new(),
        };
        for node in root.descendants() {
            tree.nodes.push(node);
            tree.parents.extend(node.children().into_iter().map(|child| (child as *const Node, node)));
            tree.scopes.extend(scope_of(node).map(|scope| (&*scope.0.body as *const Node, scope)));
            for name in super::variables::written_by(node) {
                tree.writes.entry(name).or_default().push(node);
            }
            node.variable().into_iter().for_each(|name| tree.reads.entry(name).or_default().push(node));
            node.def().into_iter().for_each(|def| tree.definitions.entry(def.name).or_default().push(node));
        }
        tree
    }

    pub fn nodes(&self) -> impl Iterator<Item = &'a Node> {
        self.nodes.iter().copied()
    }

    pub fn text(&self, span: Span) -> Cow<'a, str> {
        String::from_utf8_lossy(self.source.get(span.range()).unwrap_or_default())
    }

    /// The code in backticks, or "this" if it is too long for a sentence.
    pub fn quote(&self, span: Span) -> String {
        let text = self.text(span);
        if text.len() > MAX_QUOTED || text.contains('\n') { "this".to_owned() } else { format!("`{text}`") }
    }

    pub fn line(&self, span: Span) -> i64 {
        span.line(self.source, self.first_line)
    }

    /// The line on which `span` starts, without its newline.
    pub fn line_span(&self, span: Span) -> Span {
        let (before, after) = self.source.split_at(span.start as usize);
        let start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
        Span::new(start, before.len() + memchr::memchr(b'\n', after).unwrap_or(after.len()))
    }

    pub fn line_text(&self, span: Span) -> &'a [u8] {
        &self.source[self.line_span(span).range()]
    }

    pub fn indentation(&self, span: Span) -> Cow<'a, str> {
        let line = self.line_text(span);
        String::from_utf8_lossy(&line[..line.len() - line.trim_ascii_start().len()])
    }

    /// Where `text` first is inside `span`.
    pub fn find(&self, span: Span, text: &str) -> Option<Span> {
        let start = span.start as usize + memchr::memmem::find(self.source.get(span.range())?, text.as_bytes())?;
        Some(Span::new(start, start + text.len()))
    }

    /// The edits that call a method, such as `.to_i`, on an expression.
    pub fn append(&self, node: &Node, call: &str) -> Vec<Edit> {
        if node.is_primary() {
            vec![Edit::after(node.span, call)]
        } else {
            vec![Edit::before(node.span, "("), Edit::after(node.span, format!("){call}"))]
        }
    }

    /// The edit that adds a line under the one on which `span` starts.
    pub fn line_after(&self, span: Span, indentation: &str, code: &str) -> Edit {
        let mut line = self.line_span(span);
        line.end -= u32::from(self.line_text(span).ends_with(b"\r"));
        Edit::after(line, format!("\n{indentation}{code}"))
    }

    pub fn parent(&self, node: &Node) -> Option<&'a Node> {
        self.parents.get(&(node as *const Node)).copied()
    }

    /// The nodes around this one, innermost first.
    pub fn ancestors(&self, node: &Node) -> impl Iterator<Item = &'a Node> {
        std::iter::successors(self.parent(node), |node| self.parent(node))
    }

    /// The method, class or module that a node is written in, or else the whole program.
    pub fn home(&self, node: &Node) -> &'a Node {
        self.ancestors(node).find(|node| node.def().is_some() || is_module(node)).unwrap_or(self.root)
    }

    /// The class or module that a node is written in.
    pub fn module_around(&self, node: &Node) -> Option<&'a Node> {
        self.ancestors(node).find(|node| is_module(node))
    }

    /// Each `def` of a method by this name.
    pub fn definitions(&self, name: Sym) -> &[&'a Node] {
        self.definitions.get(&name).map_or(&[], Vec::as_slice)
    }

    /// The call, such as `attr_reader :name`, with which a class declares an attribute.
    pub fn attribute(&self, module: &'a Node, declarers: &[&str], name: &[u8]) -> Option<&'a Call> {
        let statements = scope_of(module)?.0.body.statements();
        let mut calls = statements.into_iter().filter_map(|statement| statement.call_to(declarers));
        calls.find(|call| call.args.iter().any(|argument| argument.spelt_name() == Some(name)))
    }

    /// Whether nothing can use the value of a node.
    pub fn is_discarded(&self, mut node: &'a Node) -> bool {
        while let Some(parent) = self.parent(node) {
            match &parent.kind {
                Kind::Sequence(statements) if statements.last().is_some_and(|last| !last.is(node)) => return true,
                Kind::Sequence(_) | Kind::Begin(_) => {}
                Kind::If { condition, .. } if !condition.is(node) => {}
                Kind::While { body, .. } | Kind::For { body, .. } => return body.is(node),
                Kind::Def(def) => return def.name == "initialize",
                Kind::Call(call) if call.name.is_any(LOOPS) => {
                    return call.literal_block().is_some_and(|block| block.scope.body.is(node));
                }
                _ => return false,
            }
            node = parent;
        }
        true
    }

    /// The statements that come after a node in its own body.
    pub fn following(&self, node: &Node) -> Vec<&'a Node> {
        let siblings = self.parent(node).map(Node::statements).unwrap_or_default();
        siblings.into_iter().skip_while(|sibling| !sibling.is(node)).skip(1).collect()
    }
}

fn is_module(node: &Node) -> bool {
    matches!(node.kind, Kind::Class { .. } | Kind::Module { .. } | Kind::SingletonClass { .. })
}

/// The scope that a node opens, with its parameters.
pub(super) fn scope_of(node: &Node) -> Option<(&Scope, Option<&Params>)> {
    let block: &Block = match &node.kind {
        Kind::Def(def) => return Some((&def.scope, Some(&def.params))),
        Kind::Class { body, .. } | Kind::Module { body, .. } | Kind::SingletonClass { body, .. } => {
            return Some((body, None));
        }
        Kind::Call(call) => call.literal_block()?,
        Kind::Lambda(block) | Kind::Super { block: Some(BlockArg::Literal(block)), .. } => block,
        _ => return None,
    };
    Some((&block.scope, Some(&block.params)))
}
