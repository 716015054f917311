//! The parameters of methods, blocks and lambdas.

use super::Builder;
use crate::symbol::{Sym, sym};
use crate::syntax::ast::*;
use crate::syntax::lexer::raw::is_constant_name;
use crate::syntax::scopes::ScopeKind;

pub struct Parameter {
    span: Span,
    kind: Box<ParameterKind>,
}

pub enum ParameterKind {
    Required(Positional),
    Optional(Sym, Expr),
    Rest(Sym),
    Keyword(Sym, Option<Expr>),
    KeywordRest(Sym),
    NoKeywords,
    Block(Sym),
    Forward,
    TrailingComma,
}

/// The order that parameters must come in.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Section {
    Required,
    Optional,
    Rest,
    Post,
    Keywords,
    KeywordRest,
    Block,
}

pub fn parameter(start: usize, end: usize, kind: ParameterKind) -> Parameter {
    Parameter { span: Span::new(start, end), kind: Box::new(kind) }
}

pub fn local_target(start: usize, end: usize, name: Sym) -> Target {
    Target { span: Span::new(start, end), kind: TargetKind::Variable(Variable::Local(name)) }
}

pub fn splat_parameter_target(start: usize, end: usize, name: Option<Sym>) -> Target {
    let kind = TargetKind::Splat(name.map(|name| Box::new(local_target(start, end, name))));
    Target { span: Span::new(start, end), kind }
}

impl Builder<'_> {
    pub fn declare_parameter(&self, (name, span): (Sym, Span)) -> Sym {
        self.reject_numbered(name, span);
        if is_constant_name(name.bytes()) {
            self.error(span, "invalid formal argument; formal argument cannot be a constant");
        } else if matches!(name.bytes(), [.., b'?' | b'!']) {
            self.error(span, format!("invalid formal argument; '{name}' is not a local variable"));
        }
        if !self.scopes.borrow_mut().current.add(name) && !name.bytes().starts_with(b"_") {
            self.error(span, "duplicated argument name");
        }
        name
    }

    /// `name`, or else a hidden local that is named for the parameter's `mark`.
    pub fn or_anonymous(&self, name: Option<Sym>, mark: &str) -> Sym {
        name.unwrap_or_else(|| {
            self.scopes.borrow_mut().current.add(Sym::new(mark));
            Sym::new(mark)
        })
    }

    pub fn forwarding_parameter(&self) -> ParameterKind {
        for mark in ["*", "**", "&", "..."] {
            self.or_anonymous(None, mark);
        }
        ParameterKind::Forward
    }

    /// The parameters between bars, where an operator in a default could be taken for the closing one.
    pub fn block_parameters(&self, list: Vec<Parameter>) -> Box<Params> {
        let params = self.parameters(list);
        let defaults = params.keywords.iter().filter_map(|(_, default)| default.as_ref());
        for default in params.optional.iter().map(|(_, default)| default).chain(defaults) {
            let has_operator = match &default.kind {
                Kind::Call(call) => call.form == CallForm::Operator,
                Kind::Not(operand) => !matches!(operand.kind, Kind::Parentheses(_)),
                Kind::Def(def) => def.scope.body.span.end == default.span.end,
                kind => matches!(kind, Kind::And(..) | Kind::Or(..) | Kind::Range { .. } | Kind::Assign(..)),
            };
            if has_operator {
                self.error(default.span, "the default of a block's parameter needs parentheses around its operators");
            }
        }
        params
    }

    pub fn parameters(&self, list: Vec<Parameter>) -> Box<Params> {
        let mut params = Box::<Params>::default();
        let mut reached = Section::Required;
        for Parameter { span, kind } in list {
            let (section, may_repeat) = match *kind {
                ParameterKind::Required(_) | ParameterKind::TrailingComma if reached == Section::Required => {
                    (Section::Required, true)
                }
                ParameterKind::TrailingComma => (Section::Required, false),
                ParameterKind::Required(_) => (Section::Post, true),
                ParameterKind::Optional(..) => (Section::Optional, true),
                ParameterKind::Rest(_) | ParameterKind::Forward => (Section::Rest, false),
                ParameterKind::Keyword(..) => (Section::Keywords, true),
                ParameterKind::KeywordRest(_) | ParameterKind::NoKeywords => (Section::KeywordRest, false),
                ParameterKind::Block(_) => (Section::Block, false),
            };
            let refuses_own_keywords = matches!(*kind, ParameterKind::NoKeywords) && reached == Section::Keywords;
            if section < reached || (section == reached && !may_repeat) || refuses_own_keywords {
                self.error(span, "unexpected parameter order");
            }
            reached = section;
            match *kind {
                ParameterKind::Required(positional) if section == Section::Post => params.post.push(positional),
                ParameterKind::Required(positional) => params.required.push(positional),
                ParameterKind::Optional(name, default) => params.optional.push((name, default)),
                ParameterKind::Rest(name) => params.rest = Some(name),
                ParameterKind::Keyword(name, default) => params.keywords.push((name, default)),
                ParameterKind::KeywordRest(name) => params.keyword_rest = Some(name),
                ParameterKind::NoKeywords => params.refuses_keywords = true,
                ParameterKind::Block(name) => params.block = Some(name),
                ParameterKind::TrailingComma => params.trailing_comma = true,
                ParameterKind::Forward => {
                    if self.scopes.borrow().current.kind == ScopeKind::Block {
                        self.error(span, "only a method can have the parameter '...'");
                    }
                    (params.rest, params.keyword_rest, params.block) =
                        (Some(sym!("*")), Some(sym!("**")), Some(sym!("&")));
                    reached = Section::Block;
                }
            }
        }
        params
    }
}
