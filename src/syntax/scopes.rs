//! The local variables declared so far. The parser's actions write this table, and the lexer reads it.

use std::collections::HashMap;

use super::ast::Span;
use crate::symbol::Sym;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ScopeKind {
    Program,
    Class,
    SingletonClass,
    Method,
    Block,
}

#[derive(Debug)]
pub struct OpenScope {
    pub kind: ScopeKind,
    pub locals: Vec<Sym>,
    declared: HashMap<Sym, Local, foldhash::fast::FixedState>,

    /// How many bare `it`s are still taken to be the block's parameter.
    pub it_uses: u32,
    pub highest_numbered: u8,
    pub is_it_first: bool,
    pub inner_block_is_numbered: bool,
}

/// What is known about a variable, for the warning that it is unused.
#[derive(Debug, Default)]
struct Local {
    /// Where it was first assigned, unless it is a parameter.
    assignment: Option<Span>,
    reads: i32,
}

impl OpenScope {
    fn new(kind: ScopeKind) -> OpenScope {
        OpenScope {
            kind,
            locals: Vec::new(),
            declared: HashMap::default(),

            it_uses: 0,
            highest_numbered: 0,
            is_it_first: false,
            inner_block_is_numbered: false,
        }
    }

    /// Adds a local, and says whether it is new.
    pub fn add(&mut self, name: Sym) -> bool {
        let is_new = !self.declared.contains_key(&name);
        if is_new {
            self.declared.insert(name, Local::default());
            self.locals.push(name);
        }
        is_new
    }

    /// The variables that are assigned and never read, each with where it was first assigned.
    pub fn unused(&self) -> impl Iterator<Item = (Sym, Span)> {
        self.locals.iter().filter_map(|&name| {
            let local = self.declared.get(&name).filter(|local| local.reads <= 0)?;
            Some((name, local.assignment?))
        })
    }
}

#[derive(Debug)]
pub struct Scopes {
    /// The variables of the binding that the source is evaluated in.
    inherited: Vec<Sym>,
    outer: Vec<OpenScope>,
    pub current: OpenScope,
}

impl Scopes {
    pub fn new(inherited: Vec<Sym>) -> Scopes {
        Scopes { inherited, outer: Vec::new(), current: OpenScope::new(ScopeKind::Program) }
    }

    pub fn open(&mut self, kind: ScopeKind) {
        self.outer.push(std::mem::replace(&mut self.current, OpenScope::new(kind)));
    }

    pub fn close(&mut self) -> OpenScope {
        let mut outer = self.outer.pop().unwrap_or_else(|| OpenScope::new(ScopeKind::Program));
        outer.inner_block_is_numbered |= self.current.highest_numbered > 0;
        std::mem::replace(&mut self.current, outer)
    }

    /// The open scopes, innermost first.
    pub fn innermost_first(&self) -> impl Iterator<Item = &OpenScope> {
        std::iter::once(&self.current).chain(self.outer.iter().rev())
    }

    /// The kind of the innermost scope that is not a block.
    pub fn home(&self) -> ScopeKind {
        self.innermost_first()
            .map(|scope| scope.kind)
            .find(|&kind| kind != ScopeKind::Block)
            .unwrap_or(ScopeKind::Program)
    }

    pub fn is_declared(&self, name: Sym) -> bool {
        for scope in self.innermost_first() {
            match scope.kind {
                _ if scope.declared.contains_key(&name) => return true,
                ScopeKind::Block => {}
                ScopeKind::Program => return self.inherited.contains(&name),
                _ => break,
            }
        }
        false
    }

    /// Whether `name` reads as a variable here.
    pub fn is_local(&self, name: Sym) -> bool {
        self.is_declared(name) || (self.current.kind == ScopeKind::Block && numbered_parameter(name).is_some())
    }

    /// Declares `name` in the innermost scope, unless it is already visible.
    pub fn declare(&mut self, name: Sym, assignment: Span) {
        if !self.is_declared(name) {
            self.current.add(name);
            self.current.declared.insert(name, Local { assignment: Some(assignment), reads: 0 });
        }
    }

    /// Counts a read of a variable, or with -1 takes one back that turned out to be an assignment.
    pub fn count_read(&mut self, name: Sym, change: i32) {
        let mut scopes = std::iter::once(&mut self.current).chain(self.outer.iter_mut().rev());
        if let Some(local) = scopes.find_map(|scope| scope.declared.get_mut(&name)) {
            local.reads += change;
        }
    }
}

/// The number in `_1` to `_9`.
pub fn numbered_parameter(name: Sym) -> Option<u8> {
    match name.bytes() {
        [b'_', digit @ b'1'..=b'9'] => Some(digit - b'0'),
        _ => None,
    }
}
