//! The evaluator: it resolves a syntax tree once, into a tree of nodes that run themselves.
//!
//! Each file takes one subject and has both halves of it: the methods of [`Resolver`] that read the syntax, and the
//! nodes that they make. Most nodes are closures over what was resolved: slot numbers, interned names, inline caches.

mod arguments;
mod assignment;
mod attributes;
mod block_parameter;
mod branches;
mod call_site;
mod calls;
mod cases;
mod class_variables;
mod comparisons;
mod conditions;
mod constants;
pub mod coverage;
mod defined;
mod definitions;
mod engine;
mod exceptions;
mod extremes;
mod ignored_blocks;
mod indexing;
mod jump_table;
mod jumps;
mod keyword_calls;
mod literals;
mod loops;
mod magic_comments;
mod operand;
mod operators;
mod patterns;
mod plain_calls;
mod queries;
mod resolver;
mod sequence;
mod slots;
mod speculation;
mod statements;
mod stores;
mod super_calls;
mod text_operands;
mod variables;

use std::rc::Rc;

pub use self::loops::LineLoop;
pub use self::magic_comments::FREEZES_LITERALS;
use self::resolver::Resolver;
use crate::runtime::code::{Code, CodeKind, Sealed};
use crate::runtime::frame::{Context, Env, Frame, Role};
use crate::runtime::prelude::*;
use crate::runtime::scope::LexicalScope;
use crate::runtime::source::{Position, Source};
use crate::runtime::warning::{VERBOSITY, warn_at};
use crate::runtime::watch::{self, Event};
use crate::syntax::ast::Span;
use crate::syntax::{self, Origin, Settings, Warning};

/// What some source is compiled as.
#[derive(Clone, Copy)]
pub enum Unit<'a> {
    /// A file, with the label that backtraces give it.
    Script(&'a str),
    /// The main script under `-n` or `-p`, which runs once for each line of input.
    LineLoop(LineLoop),
    /// A file that is only being checked, so that nothing is left until it runs.
    Check,
    /// A string that sees the variables of a frame, and must then run with that frame as its parent.
    Eval(&'a Frame),
}

pub struct Compiled {
    pub code: Gc<Code>,
    /// Where the text after `__END__` starts.
    pub data_offset: Option<usize>,
}

/// Where a SyntaxError is, kept in the exception's hidden variable `problem` for reports.
pub struct SyntaxProblem {
    pub source: Rc<Source>,
    pub error: syntax::SyntaxError,
}

payload!(SyntaxProblem as "syntax problem" {});

/// Parses and resolves `source`, or raises SyntaxError.
pub fn compile(mut source: Source, unit: Unit) -> Result<Compiled> {
    let frozen_literals = magic_comments::apply(&mut source)?;
    let source = Rc::new(source);
    let visible_locals = match unit {
        Unit::Eval(frame) => frame.enclosing().flat_map(|frame| frame.code().locals.iter().copied()).collect(),
        _ => Vec::new(),
    };
    let origin = match unit {
        Unit::Eval(_) => Origin::Eval,
        _ if *source.name.bytes() == *b"-e" => Origin::CommandLine,
        _ => Origin::File,
    };
    let is_verbose = VERBOSITY.get() == Some(true) && !source.is_embedded;
    let settings = Settings {
        visible_locals,
        first_line: source.first_line,
        encoding: source.encoding.name(),
        origin,
        is_verbose,
    };
    let program = syntax::parse_with(&source.text, settings).map_err(|error| syntax_error(&source, *error))?;
    for Warning { span, message } in &program.warnings {
        warn_at(Position { source: source.clone(), offset: span.start }, message)?;
    }
    if let Some(offset) =
        program.first_invalid.filter(|_| matches!(source.encoding, Encoding::UTF_8 | Encoding::US_ASCII))
    {
        let message = format!("invalid multibyte character '\\x{:02X}'", source.text[offset]);
        return Err(syntax_error(&source, *syntax::SyntaxError::new(Span::new(offset, offset + 1), message)));
    }
    let resolved = Resolver::new(source.clone(), unit, frozen_literals).program(&program, unit);
    let data_offset = program.data_offset;
    if resolved.as_ref().is_err_and(|_| program.scope.body.span.range().len() > MAX_DROPPED_SOURCE) {
        // The tree may have been refused for its depth, and dropping it would recurse as deep.
        std::mem::forget(program);
    }
    let code = resolved?;
    if watch::wants(Event::ScriptCompiled) {
        let text = matches!(unit, Unit::Eval(_)).then(|| Value::from(Str::new(&source.text, source.encoding)));
        watch::announce(Event::ScriptCompiled, text.as_ref())?;
    }
    Ok(Compiled { code, data_offset })
}

const MAX_DROPPED_SOURCE: usize = 10_000;

/// A frame inside `parent` that has the one variable `name`.
pub fn frame_with_variable(name: Sym, parent: &Frame) -> Result<Gc<Env>> {
    let around = parent.code();
    let code = Gc::internal(Code {
        uses_block: false,
        // SAFETY: the tree uses no slots.
        body: unsafe { Sealed::new(operand::literal(NIL).into_tree()) },
        plain_arity: None,
        plain_counts: 0,
        direct_counts: 0,
        slot_count: 1,
        signature: Default::default(),
        locals: [name].into(),
        match_slot: None,
        kind: CodeKind::Eval,
        label: around.label,
        source: around.source.clone(),
        span: around.span,
        end: around.end,
        probes: Box::default(),
    });
    // SAFETY: the code sees no outer variables itself.
    let env = unsafe { Frame::run_with(&code, parent.block_context(Role::Block), |frame| Ok(frame.capture().into())) }?;
    <&Gc<Env>>::from_value(&env).cloned()
}

/// A frame at the top level that has no variables.
pub fn empty_frame(this: &Value) -> Result<Gc<Env>> {
    let code = compile(Source::new("main".into(), Vec::new()), Unit::Script("<main>"))?.code;
    let scope = LexicalScope::top();
    // SAFETY: a script needs no parent.
    let env = unsafe { Frame::run_with(&code, top_context(this, &scope), |frame| Ok(frame.capture().into())) }?;
    <&Gc<Env>>::from_value(&env).cloned()
}

fn top_context<'a>(this: &'a Value, scope: &'a LexicalScope) -> Context<'a> {
    Context { this, method: None, scope, parent: None, block: None, role: Role::Method }
}

/// Runs the code of a file or of a class body.
pub fn run_script(code: &Code, this: &Value, scope: &LexicalScope) -> Result {
    run_script_after(code, this, scope, |_| Ok(()))
}

/// The same, once `prepare` has seen the frame.
pub fn run_script_after(
    code: &Code,
    this: &Value,
    scope: &LexicalScope,
    prepare: impl FnOnce(&Frame) -> Result<()>,
) -> Result {
    assert!(matches!(code.kind, CodeKind::Script | CodeKind::ClassBody));
    let body = |frame: &Frame| prepare(frame).and_then(|()| frame.run_body());
    // SAFETY: such code needs no parent.
    unsafe { Frame::run_with(code, top_context(this, scope), body) }
}

/// Evaluates `source` as if it were written in `parent`. If it adds variables, `keep` is given the frame that has them.
pub fn evaluate_in(
    source: Source,
    parent: &Frame,
    this: &Value,
    scope: &LexicalScope,
    keep: impl FnOnce(Gc<Env>),
) -> Result {
    let code = compile(source, Unit::Eval(parent))?.code;
    let body = |frame: &Frame| {
        if code.locals.iter().any(|&name| name != "%") || code.match_slot.is_some() {
            keep(frame.capture());
        }
        frame.run_body()
    };
    // SAFETY: the code has just been resolved inside `parent`.
    unsafe { Frame::run_with(&code, Context { this, scope, ..parent.block_context(Role::Block) }, body) }
}

fn syntax_error(source: &Rc<Source>, error: syntax::SyntaxError) -> Unwind {
    let message = format!("{}:{}: syntax error: {}", source.name, source.line_number(error.span.start), error.message);
    let problem = Gc::internal(SyntaxProblem { source: source.clone(), error });
    Builtin::SyntaxError
        .error_with(message, [(sym!("path"), source.name.copy().into()), (sym!("problem"), problem.into())])
}

impl Resolver {
    fn error<T>(&self, span: Span, message: impl Into<String>) -> Result<T> {
        Err(syntax_error(&self.source, *syntax::SyntaxError::new(span, message)))
    }
}
