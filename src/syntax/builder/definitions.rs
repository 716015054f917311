//! Methods, blocks, classes and modules: everything that closes a scope.

use super::shapes::shaped;
use super::variables::it_parameter;
use super::{Builder, node};
use crate::symbol::Sym;
use crate::syntax::ast::*;
use crate::syntax::scopes::ScopeKind;

pub struct DefHead {
    start: usize,
    singleton: Option<Expr>,
    name: Sym,
}

impl Builder<'_> {
    pub fn def_head(&self, start: usize, singleton: Option<Expr>, name: Sym) -> Box<DefHead> {
        self.reject_numbered(name, Span::new(start, start + "def".len()));
        if let Some(object) = &singleton
            && is_literal(object)
        {
            self.error(object.span, "cannot define singleton method for literals");
        }
        let singleton = singleton.map(|object| self.value(object));
        self.open_scope(ScopeKind::Method);
        Box::new(DefHead { start, singleton, name })
    }

    pub fn def(
        &self,
        head: Box<DefHead>,
        params: Option<Box<Params>>,
        header_end: usize,
        body: Expr,
        end: usize,
    ) -> Expr {
        let DefHead { start, singleton, name } = *head;
        let (header, params) = (Span::new(start, header_end), *params.unwrap_or_default());
        if params.trailing_comma {
            self.error(header, "a method's parameters cannot end with a comma");
        }
        node(start, end, Kind::Def(Box::new(Def { singleton, name, header, params, scope: *self.close_scope(body) })))
    }

    pub fn endless_def(&self, head: Box<DefHead>, params: Option<Box<Params>>, header_end: usize, body: Expr) -> Expr {
        if matches!(head.name.bytes(), [.., before, b'='] if !b"=!<>".contains(before)) {
            let message = "invalid method name; a setter method cannot be defined in an endless method definition";
            self.error(Span::new(head.start, header_end), message);
        }
        let body = self.restrict(body, &[Shape::Operand, Shape::Command, Shape::Clause]);
        let end = body.span.end as usize;
        let shape = if body.shape == Shape::Operand { Shape::Operand } else { Shape::Command };
        shaped(self.def(head, params, header_end, body, end), shape)
    }

    pub fn block(&self, start: usize, end: usize, params: Option<Box<Params>>, body: Expr) -> Box<Block> {
        let span = Span::new(start, end);
        let implicit = self.implicit_parameters(span, params.is_some());
        Box::new(Block { span, params: params.map_or(implicit, |params| *params), scope: *self.close_scope(body) })
    }

    /// `opener` is where its `{` or `do` is.
    pub fn lambda(&self, start: usize, opener: usize, end: usize, params: Option<Box<Params>>, body: Expr) -> Expr {
        if params.as_ref().is_some_and(|params| params.trailing_comma) {
            self.error(Span::new(start, end), "a lambda's parameters cannot end with a comma");
        }
        node(start, end, Kind::Lambda(self.block(opener, end, params, body)))
    }

    /// Declares the parameters that the current block's uses of `it` and `_1` to `_9` imply.
    fn implicit_parameters(&self, span: Span, has_explicit: bool) -> Params {
        let mut scopes = self.scopes.borrow_mut();
        let (numbered, uses_it) = (scopes.current.highest_numbered, scopes.current.it_uses > 0);
        if has_explicit && uses_it {
            self.error(span, "'it' is not allowed when an ordinary parameter is defined");
        } else if has_explicit && numbered > 0 {
            self.error(span, "numbered parameters are not allowed when an ordinary parameter is defined");
        } else if uses_it && numbered > 0 {
            self.error(
                span,
                if scopes.current.is_it_first {
                    "numbered parameters are not allowed when 'it' is already used"
                } else {
                    "'it' is not allowed when a numbered parameter is already used"
                },
            );
        } else if numbered > 0 && scopes.current.inner_block_is_numbered {
            self.error(span, "numbered parameter is already used in outer block");
        }
        let names = (1..=numbered).map(|number| Sym::new(&format!("_{number}"))).chain(uses_it.then(it_parameter));
        let required = names.inspect(|&name| _ = scopes.current.add(name)).map(Positional::Name).collect();
        Params { required, ..Params::default() }
    }

    /// Opens the scope of a class body, and passes `head` on.
    pub fn open_class(&self, head: Expr, kind: ScopeKind) -> Expr {
        if kind == ScopeKind::Class && self.scopes.borrow().home() == ScopeKind::Method {
            self.error(head.span, "a class or module cannot be defined in a method body");
        }
        self.open_scope(kind);
        self.value(self.clause(head))
    }

    fn class_path(&self, mut path: Expr) -> Constant {
        let Kind::Constant(constant) = path.take_kind() else {
            self.error(path.span, "class/module name must be CONSTANT");
            return Constant { base: ConstantBase::Lexical, name: Sym::new("") };
        };
        constant
    }

    pub fn class(&self, start: usize, end: usize, path: Expr, superclass: Option<Expr>, body: Expr) -> Expr {
        node(
            start,
            end,
            Kind::Class {
                path: self.class_path(path),
                superclass: superclass.map(|it| self.value(it)),
                body: self.close_scope(body),
            },
        )
    }

    pub fn module(&self, start: usize, end: usize, path: Expr, body: Expr) -> Expr {
        node(start, end, Kind::Module { path: self.class_path(path), body: self.close_scope(body) })
    }

    pub fn singleton_class(&self, start: usize, end: usize, object: Expr, body: Expr) -> Expr {
        node(start, end, Kind::SingletonClass { object, body: self.close_scope(body) })
    }
}

fn is_literal(expr: &Node) -> bool {
    match &expr.kind {
        Kind::Parentheses(inner) => is_literal(inner),
        Kind::Sequence(_) => true,
        kind => matches!(
            kind,
            Kind::Lambda(_)
                | Kind::DynamicSymbol(_)
                | Kind::Shell(_)
                | Kind::Number(_)
                | Kind::Str(_)
                | Kind::Symbol(_)
                | Kind::Regexp(..)
                | Kind::Array(_)
        ),
    }
}
