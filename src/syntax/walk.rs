//! The children of each kind of node, for code that searches a tree.

use super::ast::*;

impl Node {
    /// The expressions directly inside this one.
    pub fn children(&self) -> Vec<&Node> {
        let mut all: Vec<&Expr> = Vec::new();
        match &self.kind {
            Kind::Str(parts) | Kind::Shell(parts) | Kind::DynamicSymbol(parts) | Kind::Regexp(parts, _) => {
                all.extend(parts.iter().filter_map(|part| if let Part::Code(code) = part { Some(code) } else { None }));
            }
            Kind::Array(items) | Kind::Sequence(items) | Kind::Yield(items) | Kind::Undef(items) => all.extend(items),
            Kind::Hash { pairs, .. } => pairs.iter().for_each(|pair| match pair {
                Pair::Entry(key, value) => all.extend([key, value]),
                Pair::Splat(hash) => all.push(hash),
            }),
            Kind::Range { first, last, .. } => all.extend(first.iter().chain(last)),
            Kind::Splat(inner) | Kind::Not(inner) | Kind::Defined(inner) | Kind::NamedCaptures(inner, _) => {
                all.push(inner)
            }
            Kind::Parentheses(inner) | Kind::Begin(inner) | Kind::Matches { value: inner, .. } => all.push(inner),
            Kind::Constant(Constant { base: ConstantBase::Under(base), .. }) => all.push(base),
            Kind::Assign(target, value) | Kind::OpAssign(target, _, value) => {
                if let TargetKind::Call(call) = &target.kind {
                    all.extend(call.receiver.iter().chain(&call.args));
                }
                all.push(value);
            }
            Kind::Call(call) => {
                all.extend(call.receiver.iter().chain(&call.args).chain(call.block.as_ref().map(BlockArg::body)))
            }
            Kind::Super { args, block } => all.extend(args.iter().flatten().chain(block.as_ref().map(BlockArg::body))),
            Kind::Lambda(block) | Kind::AtExit(block) => all.push(&block.scope.body),
            Kind::And(left, right) | Kind::Or(left, right) | Kind::Ensure { body: left, cleanup: right } => {
                all.extend([left, right])
            }
            Kind::If { condition, then, otherwise } => all.extend([condition].into_iter().chain(then).chain(otherwise)),
            Kind::While { condition: head, body, .. } | Kind::For { collection: head, body, .. } => {
                all.extend([head, body])
            }
            Kind::Case { subject, arms, otherwise } => {
                all.extend(
                    subject
                        .iter()
                        .chain(arms.iter().flat_map(|arm| arm.tests.iter().chain([&arm.body])))
                        .chain(otherwise),
                );
            }
            Kind::CaseIn { subject, arms, otherwise } => {
                all.extend([subject].into_iter().chain(arms.iter().map(|arm| &arm.body)).chain(otherwise))
            }
            Kind::Rescue { body, clauses, otherwise } => {
                all.extend([body].into_iter().chain(clauses.iter().map(|clause| &clause.body)).chain(otherwise))
            }
            Kind::Jump(_, value) => all.extend(value),
            Kind::Def(def) => all.push(&def.scope.body),
            Kind::Class { superclass, body, .. } => all.extend(superclass.iter().chain([&body.body])),
            Kind::Module { body, .. } | Kind::SingletonClass { body, .. } => all.push(&body.body),
            _ => {}
        }
        all.into_iter().map(|child| &**child).collect()
    }

    /// This node and everything inside it, outermost first.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.children().into_iter().rev())))
    }
}

impl BlockArg {
    fn body(&self) -> &Expr {
        match self {
            BlockArg::Literal(block) => &block.scope.body,
            BlockArg::Pass(value) => value,
        }
    }
}
