//! Methods, blocks, lambdas, classes and modules.

use std::cell::Cell;

use super::arguments::Values;
use super::arguments::{AnyBlock, List, LiteralBlock};
use super::call_site::{Access, Site};
use super::calls::{self, Receiver};
use super::constants::owner;
use super::jumps::redoable;
use super::operand::{Local, Operand, literal, node};
use super::resolver::{OpenCode, Resolver, Use};
use super::sequence::sequence;
use crate::runtime::code::{Code, CodeKind, Sealed};
use crate::runtime::constants::Search;
use crate::runtime::frame::Frame;
use crate::runtime::method::{Body, MethodCode, Visibility};
use crate::runtime::parameters::Signature;
use crate::runtime::prelude::*;
use crate::runtime::scope::LexicalScope;
use crate::runtime::watch::{self, Event};
use crate::syntax::ast::{self, Constant, Def, Expr, Params, Positional, Span};

impl Resolver {
    /// Gives the parameters and other locals their slots. `prologue` gets the steps that destructure parameters.
    fn signature(&mut self, params: &Params, locals: &[Sym], prologue: &mut Vec<Operand>) -> Result<Signature> {
        let mut patterns = Vec::new();
        let mut add_positional = |code: &mut OpenCode, positional| match positional {
            &Positional::Name(name) => _ = code.add_slot(name),
            Positional::Destructure(target) => patterns.push((target, code.add_hidden_slot())),
        };
        params.required.iter().for_each(|positional| add_positional(&mut self.code, positional));
        params.optional.iter().map(|&(name, _)| name).chain(params.rest).for_each(|name| _ = self.code.add_slot(name));
        params.post.iter().for_each(|positional| add_positional(&mut self.code, positional));
        params
            .keywords
            .iter()
            .map(|&(name, _)| name)
            .chain(params.keyword_rest)
            .for_each(|name| _ = self.code.add_slot(name));
        let block_slot = params.block.map(|name| self.code.add_slot(name));
        self.code.block_slot = block_slot.filter(|_| self.code.kind == CodeKind::Method);
        self.code.declare(locals);
        for (target, slot) in patterns {
            prologue.push(self.complete_setter(target)?.assign(Operand::Local(Local(slot)), Use::Effect));
        }
        let optional = params.optional.iter().map(|(_, default)| self.default_value(default)).collect::<Result<_>>()?;
        let keywords = params.keywords.iter().map(|(name, default)| {
            Ok((*name, default.as_ref().map(|default| self.default_value(default)).transpose()?))
        });
        let positional = params.required.len() + params.optional.len() + params.post.len();
        Ok(Signature {
            required: params.required.len(),
            optional,
            nil_defaults: params
                .optional
                .iter()
                .rev()
                .take_while(|(_, default)| matches!(default.kind, ast::Kind::Nil))
                .count(),
            rest: params.rest.is_some(),
            post: params.post.len(),
            keywords: keywords.collect::<Result<_>>()?,
            keyword_rest: params.keyword_rest.is_some(),
            is_keyword_rest_unnamed: params.keyword_rest == Some(sym!("**")),
            block_slot,
            refuses_keywords: params.refuses_keywords,
            spreads: params.trailing_comma
                || positional > 1
                || (params.rest.is_some() && positional > params.optional.len()),
            ruby2_keywords: Cell::new(false),
        })
    }

    fn default_value(&mut self, default: &ast::Node) -> Result<Sealed> {
        // SAFETY: the tree goes in the signature of the code that is open.
        self.tree(default, Use::Value).map(|tree| unsafe { Sealed::new(tree) })
    }

    pub fn open_block(&mut self, is_lambda: bool) {
        let depth =
            self.visible().find_map(|code| if let CodeKind::Block { depth } = code.kind { Some(depth) } else { None });
        self.open(OpenCode::new(CodeKind::Block { depth: depth.unwrap_or(0).saturating_add(1) }, self.code.label));
        self.code.is_lambda = is_lambda;
    }

    pub fn block_body(&mut self, body: &ast::Node) -> Result<Operand> {
        let body = self.body(body, Use::Result)?;
        Ok(if self.code.has_redo { redoable(body) } else { body })
    }

    pub fn block(&mut self, block: &ast::Block, is_lambda: bool) -> Result<LiteralBlock> {
        self.open_block(is_lambda);
        let mut steps = Vec::new();
        let signature = self.signature(&block.params, &block.scope.locals, &mut steps)?;
        steps.push(self.block_body(&block.scope.body)?);
        let has_break = self.code.has_break;
        let code =
            self.count_calls(block.span, sequence(steps), |resolver, body| resolver.close(body, signature, block.span));
        Ok(LiteralBlock { code, has_break })
    }

    pub fn lambda(&mut self, block: &ast::Block) -> Result<Operand> {
        let code = self.block(block, true)?.code;
        // SAFETY: the lambda was resolved inside the code that this node is part of.
        Ok(node(move |frame| Ok(unsafe { Proc::of_code(&Builtin::Proc.module(), code.clone(), frame, true) }.into())))
    }

    /// `END { }` registers its block the first time that it is reached.
    pub fn at_exit(&mut self, block: &ast::Block) -> Result<Operand> {
        let (site, done) = (Site::new(sym!("at_exit"), block.span, Access::Public), Cell::new(false));
        let block = AnyBlock::Literal(self.block(block, false)?);
        let register = calls::any(Receiver::Other(literal(Builtin::Kernel.value())), site, List(Vec::new()), block);
        Ok(node(move |frame| if done.replace(true) { Ok(NIL) } else { register.value(frame).map(|_| NIL) }))
    }

    pub fn def(&mut self, def: &Def, whole: Span) -> Result<Operand> {
        let (name, span) = (def.name, def.header);
        let singleton = def.singleton.as_ref().map(|object| self.value(object)).transpose()?;
        self.open(OpenCode::new(CodeKind::Method, name));
        let mut steps = Vec::new();
        let signature = self.signature(&def.params, &def.scope.locals, &mut steps)?;
        self.code.end = whole.end;
        let is_endless = def.scope.body.span.end == whole.end;
        let resolve = if is_endless { Resolver::resolve } else { Resolver::body };
        steps.push(resolve(self, &def.scope.body, Use::Result)?);
        let code = MethodCode::new(
            self.count_calls(whole, sequence(steps), |resolver, body| resolver.close(body, signature, span)),
        );
        Ok(node(move |frame| {
            let object = singleton.as_ref().map(|object| object.value(frame)).transpose()?;
            frame.site.set(span);
            let body = Body::Ruby(code.clone(), frame.scope_handle());
            match object {
                Some(object) => object.singleton_class()?.define_method(name, body, Visibility::Public)?,
                None => frame.scope().definee()?.define_in_scope(name, body, frame.defining_scope().as_deref())?,
            }
            Ok(name.into())
        }))
    }

    fn class_body(&mut self, label: String, body: &ast::Scope, span: Span, end: u32) -> Result<Gc<Code>> {
        self.open(OpenCode::new(CodeKind::ClassBody, Sym::new(&label)));
        self.code.declare(&body.locals);
        self.code.end = end;
        let body = self.body(&body.body, Use::Value)?;
        let watched = node(move |frame| {
            watch::announce(Event::Class, None)?;
            let result = body.value(frame);
            frame.site.set(Span { start: end - 1, end });
            watch::after(result, |_| watch::announce(Event::End, None))
        });
        Ok(self.close(watched, Signature::default(), span))
    }

    /// A `class`, or without even the option of a superclass, a `module`.
    pub fn class(
        &mut self,
        path: &Constant,
        superclass: Option<Option<&ast::Node>>,
        body: &ast::Scope,
        span: Span,
    ) -> Result<Operand> {
        let (name, is_class, base) = (path.name, superclass.is_some(), self.constant_base(path)?);
        let superclass = superclass.flatten().map(|superclass| self.value(superclass)).transpose()?;
        let (end, span) = (span.end, self.first_line(span));
        let code =
            self.class_body(format!("<{}:{name}>", if is_class { "class" } else { "module" }), body, span, end)?;
        Ok(node(move |frame| {
            let outer = owner(base.as_ref(), frame, span)?;
            let superclass = superclass.as_ref().map(|superclass| superclass.value(frame)).transpose()?;
            frame.site.set(span);
            let superclass = superclass.as_ref().map(Module::check_inheritable).transpose()?;
            let found = outer.find_constant(name, Search::Own)?;
            let module = match found {
                Some(found) => {
                    reopen(&outer, name, outer.use_constant(name, Some(found), base.is_none())?, is_class, superclass)?
                }
                None => create(&outer, name, is_class, superclass)?,
            };
            run_class_body(&code, &module, frame)
        }))
    }

    fn first_line(&self, span: Span) -> Span {
        Span { end: span.end.min(self.source.line_range(span.start).end as u32), ..span }
    }

    pub fn singleton_class(&mut self, object: &ast::Node, body: &ast::Scope, span: Span) -> Result<Operand> {
        let end = span.end;
        let (span, object) = (span.to(object.span), self.value(object)?);
        let code = self.class_body("singleton class".to_owned(), body, span, end)?;
        Ok(node(move |frame| {
            let object = object.value(frame)?;
            frame.site.set(span);
            run_class_body(&code, &object.singleton_class()?, frame)
        }))
    }

    pub fn alias(&mut self, new: &ast::Node, old: &ast::Node, span: Span) -> Result<Operand> {
        let (new, old) = (self.value(new)?, self.value(old)?);
        Ok(node(move |frame| {
            let (new, old) = (new.value(frame)?.to_name()?, old.value(frame)?.to_name()?);
            frame.site.set(span);
            frame.scope().definee()?.alias_method(new, old).map(|()| NIL)
        }))
    }

    pub fn undef(&mut self, names: &[Expr], span: Span) -> Result<Operand> {
        let names = self.list(names)?;
        Ok(node(move |frame| {
            let mut values = Values::new();
            names.evaluate_into(&mut values, frame, false)?;
            frame.site.set(span);
            values.iter().try_for_each(|name| frame.scope().definee()?.undef_method(name.to_name()?)).map(|()| NIL)
        }))
    }
}

fn run_class_body(code: &Code, module: &Module, frame: &Frame) -> Result {
    super::run_script(code, module.as_value(), &LexicalScope::of_module(module, true, frame.scope_handle()))
}

fn reopen(outer: &Module, name: Sym, existing: Value, is_class: bool, superclass: Option<&Module>) -> Result<Module> {
    match existing.downcast::<Module>() {
        Ok(class) if is_class && class.is_class() && superclass.is_some() && class.superclass() != superclass => {
            raise!(TypeError, "superclass mismatch for class {name}")
        }
        Ok(module) if module.is_class() == is_class => Ok(module),
        _ => {
            let position = outer.own_constant(name).and_then(|constant| constant.position);
            let note = position.map(|position| format!("\n{position}: previous definition of {name} was here"));
            raise!(
                TypeError,
                "{name} is not a {}{}",
                if is_class { "class" } else { "module" },
                note.unwrap_or_default()
            )
        }
    }
}

fn create(outer: &Module, name: Sym, is_class: bool, superclass: Option<&Module>) -> Result<Module> {
    let superclass = is_class.then(|| superclass.cloned().unwrap_or_else(|| Builtin::Object.module()));
    let module = superclass.as_ref().map_or_else(|| Module::new_module(&Builtin::Module.module()), Module::new_class);
    outer.set_constant(name, module.clone().into())?;
    if let Some(superclass) = superclass {
        crate::runtime::dispatch::call_hook(superclass.as_value(), sym!("inherited"), module.clone().into())?;
    }

    Ok(module)
}
