//! Which assignments may have given a variable the value that it has somewhere.

use super::Tree;
use crate::symbol::Sym;
use crate::syntax::ast::*;

/// Where the value of a local variable may have come from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Assignment(&'a Node),
    /// It is a parameter of this method, or of the block of this call.
    Parameter(&'a Node),
    /// No assignment has run, so it is nil.
    Unset,
}

/// The variables and constants that a node itself assigns.
pub(super) fn written_by(node: &Node) -> Vec<Sym> {
    match &node.kind {
        Kind::Assign(target, _) | Kind::OpAssign(target, ..) | Kind::For { target, .. } => target.variables(),
        Kind::Rescue { clauses, .. } => {
            clauses.iter().filter_map(|clause| clause.target.as_deref()).flat_map(Target::variables).collect()
        }
        Kind::NamedCaptures(_, names) => names.clone(),
        Kind::Matches { pattern, .. } => bound_by(pattern),
        Kind::CaseIn { arms, .. } => arms.iter().flat_map(|arm| bound_by(&arm.pattern)).collect(),
        _ => Vec::new(),
    }
}

fn bound_by(pattern: &Pattern) -> Vec<Sym> {
    let (mut names, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            PatternKind::Bind(name) | PatternKind::Splat(Some(name)) => names.push(*name),
            PatternKind::Capture(inner, name) => {
                names.push(*name);
                pending.push(inner);
            }
            PatternKind::Array { items, .. } => pending.extend(items),
            PatternKind::Hash { pairs, rest, .. } => {
                pending.extend(pairs.iter().map(|(_, pattern)| pattern));
                names.extend(if let HashRest::Splat(name) = rest { *name } else { None });
            }
            _ => {}
        }
    }
    names
}

impl<'a> Tree<'a> {
    /// The body whose local variable `name` is at `node`.
    pub fn owner(&self, name: Sym, node: &'a Node) -> Option<&'a Node> {
        for body in std::iter::once(node).chain(self.ancestors(node)) {
            let Some((scope, _)) = self.scopes.get(&(body as *const Node)) else { continue };
            if scope.locals.contains(&name) {
                return Some(body);
            } else if self.parent(body).is_some_and(|parent| parent.is(self.home(body))) && !self.is_block_body(body) {
                break;
            }
        }
        None
    }

    pub fn is_block_body(&self, body: &Node) -> bool {
        let is_block = |node: &Node| matches!(node.kind, Kind::Call(_) | Kind::Lambda(_) | Kind::Super { .. });
        self.scopes.contains_key(&(body as *const Node)) && self.parent(body).is_some_and(is_block)
    }

    /// The local variables that code at `node` can see.
    pub fn visible_locals(&self, node: &'a Node) -> Vec<Sym> {
        let bodies = std::iter::once(node).chain(self.ancestors(node));
        let scopes = bodies.filter_map(|body| self.scopes.get(&(body as *const Node)));
        scopes.flat_map(|(scope, _)| &scope.locals).copied().filter(|&name| self.owner(name, node).is_some()).collect()
    }

    pub fn is_parameter(&self, name: Sym, node: &'a Node) -> bool {
        let scope = self.owner(name, node).and_then(|body| self.scopes.get(&(body as *const Node)));
        scope.and_then(|scope| scope.1).is_some_and(|params| params.has(name))
    }

    /// Those of `nodes` at which `name` is the same variable as it is at `node`.
    fn sharing(&self, nodes: Option<&Vec<&'a Node>>, name: Sym, node: &'a Node) -> Vec<&'a Node> {
        let key = |node: &'a Node| match name.bytes() {
            [b'@', ..] => self.module_around(node).map(std::ptr::from_ref),
            _ => self.owner(name, node).map(std::ptr::from_ref),
        };
        let wanted = key(node);
        nodes.into_iter().flatten().copied().filter(|other| key(other) == wanted).collect()
    }

    /// Every assignment to the variable that `name` means at `node`.
    pub fn writes(&self, name: Sym, node: &'a Node) -> Vec<&'a Node> {
        self.sharing(self.writes.get(&name), name, node)
    }

    /// Every assignment to anything by this name.
    pub fn writes_anywhere(&self, name: Sym) -> &[&'a Node] {
        self.writes.get(&name).map_or(&[], Vec::as_slice)
    }

    pub fn reads(&self, name: Sym, node: &'a Node) -> Vec<&'a Node> {
        self.sharing(self.reads.get(&name), name, node)
    }

    /// The conditions, loops and blocks that may keep `earlier` from running before `later`, innermost first.
    pub fn guards(&self, earlier: &'a Node, later: &'a Node) -> Vec<&'a Node> {
        let (mut guards, mut child) = (Vec::new(), earlier);
        for parent in self.ancestors(earlier) {
            if child.span.contains(later.span) {
                break;
            }
            let always_runs = match &parent.kind {
                Kind::If { condition: first, .. } | Kind::And(first, _) | Kind::Or(first, _) => first.is(child),
                Kind::While { condition: first, .. } | Kind::For { collection: first, .. } => first.is(child),
                Kind::Case { subject, .. } => subject.as_ref().is_some_and(|subject| subject.is(child)),
                Kind::CaseIn { subject, .. } => subject.is(child),
                Kind::Rescue { .. } | Kind::Ensure { .. } | Kind::OpAssign(..) | Kind::Defined(_) => false,
                _ => !self.scopes.contains_key(&(child as *const Node)),
            };
            guards.extend((!always_runs).then_some(parent));
            child = parent;
        }
        guards
    }

    /// Whether `earlier` has run by the time that `later` does, if both run once. A modifier's condition runs first.
    pub fn precedes(&self, earlier: &'a Node, later: &'a Node) -> bool {
        let common = self.ancestors(earlier).find(|node| node.span.contains(later.span));
        match common.map(|node| &node.kind) {
            _ if earlier.span.contains(later.span) => earlier.assignment().is_none(),
            Some(Kind::If { condition, .. } | Kind::While { condition, .. })
                if condition.span.contains(earlier.span) =>
            {
                !condition.span.contains(later.span)
            }
            Some(Kind::If { .. }) => false,
            _ => earlier.span.end <= later.span.start,
        }
    }

    /// Everything that may have given a local variable its value at `node`. An origin that is left out cannot have.
    pub fn origins(&self, name: Sym, node: &'a Node) -> Vec<Origin<'a>> {
        let Some(owner) = self.owner(name, node) else { return Vec::new() };
        let writes = self.writes(name, node);
        let always_assigns =
            |write: &Node| matches!(write.kind, Kind::Assign(..) | Kind::OpAssign(_, AssignOp::Method(_), _));
        let is_sure = |write: &&&'a Node| {
            always_assigns(write) && self.precedes(write, node) && self.guards(write, node).is_empty()
        };
        let last_sure = writes.iter().rfind(is_sure).copied();
        // A later assignment comes first in a loop that does not also repeat the sure one.
        let repeats = |around: &&'a Node| {
            (matches!(around.kind, Kind::While { .. } | Kind::For { .. } | Kind::Rescue { .. })
                || (self.is_block_body(around) && !around.is(owner)))
                && owner.span.contains(around.span)
                && last_sure.is_none_or(|sure| !around.span.contains(sure.span))
        };
        let outermost_loop = std::iter::once(node).chain(self.ancestors(node)).filter(repeats).last();
        let is_stored = |inner: &'a Node| {
            let mut around = self.ancestors(inner).take_while(|around| owner.span.contains(around.span));
            around.any(|around| {
                matches!(around.kind, Kind::Lambda(_)) || around.call_to(&["lambda", "proc", "define_method"]).is_some()
            })
        };
        let may_reach = |write: &&'a Node| {
            (self.precedes(write, node) && last_sure.is_none_or(|sure| sure.span.start <= write.span.start))
                || outermost_loop.is_some_and(|around| around.span.contains(write.span))
                || is_stored(write)
                || is_stored(node)
        };
        let first = match self.parent(owner) {
            _ if last_sure.is_some() => None,
            Some(around) if self.is_parameter(name, node) => Some(Origin::Parameter(around)),
            _ => Some(Origin::Unset),
        };
        first.into_iter().chain(writes.iter().copied().filter(may_reach).map(Origin::Assignment)).collect()
    }

    /// The expression that a variable or constant was assigned, if there is just one that it can have been.
    pub fn only_value(&self, node: &'a Node) -> Option<&'a Node> {
        let name = node.variable()?;
        let write = match node.local() {
            Some(_) if let [Origin::Assignment(write)] = self.origins(name, node)[..] => write,
            None if let [write] = self.writes(name, node)[..] => write,
            _ => return None,
        };
        match &write.kind {
            Kind::Assign(target, value) if !matches!(target.kind, TargetKind::List(_)) => Some(value),
            _ => None,
        }
    }

    /// The expression itself, or for a variable what it was assigned, as far back as that is certain.
    pub fn resolve(&self, node: &'a Node) -> &'a Node {
        const MAX_STEPS: usize = 8;
        let step = |node: &&'a Node| self.only_value(node).map(Node::last_expression);
        std::iter::successors(Some(node.last_expression()), step).take(MAX_STEPS).last().unwrap_or(node)
    }
}
