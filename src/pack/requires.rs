//! Finds what a file loads, from its syntax tree alone.
//!
//! A name is worked out where it is made of strings, `__dir__`, `__FILE__`, File's methods on paths, variables that are
//! assigned once, and the items of a literal list or a glob.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::contents::glob;
use crate::builtins::loading::search::{expand, is_explicit};
use crate::runtime::prelude::{Result, Sym, check_stack};
use crate::syntax::Program;
use crate::syntax::ast::{BlockArg, Call, Expr, Kind, Node, Part, Positional, Span, TargetKind, Variable};

#[derive(Clone, PartialEq)]
pub struct Name {
    pub path: PathBuf,
    /// Whether it was made from the place of the file, and so will lead into the pack.
    pub is_movable: bool,
}

pub enum Need {
    Require(Name),
    Load(Name),
    /// A folder is put on the load path.
    Folder(PathBuf),
    /// The name of a gem, and any requirements.
    Gem(Vec<PathBuf>),
    /// Something is loaded under a name that only running the code would give.
    Unknown,
}

/// The paths that the files so far keep in constants, by their last names. A name with two meanings has none.
pub type Constants = HashMap<Sym, Option<Name>>;

/// Each need of a file, with the call that has it, in the order that they are written.
pub fn find(program: &Program, file: &Path, constants: &mut Constants) -> Result<Vec<(Need, Span)>> {
    let mut finder = Finder { file, known: HashMap::new(), constants, needs: Vec::new() };
    program.preamble.iter().chain([&program.scope.body]).try_for_each(|node| finder.visit(node))?;
    Ok(finder.needs)
}

struct Finder<'a> {
    file: &'a Path,
    /// The value of each of the file's own variables and constants so far. One that is assigned twice has none.
    known: HashMap<Sym, Option<Name>>,
    constants: &'a mut Constants,
    needs: Vec<(Need, Span)>,
}

fn is_constant(node: Option<&Expr>, name: &[u8]) -> bool {
    node.is_some_and(|node| matches!(&node.kind, Kind::Constant(constant) if constant.name.bytes() == name))
}

fn is_load_path(node: &Node) -> bool {
    matches!(node.kind, Kind::Variable(Variable::Global(name)) if matches!(name.bytes(), b"$:" | b"$LOAD_PATH"))
}

fn unknown(variables: &[Sym]) -> impl Iterator<Item = (Sym, Option<Name>)> {
    variables.iter().map(|&name| (name, None))
}

impl Name {
    fn literal(bytes: &[u8]) -> Name {
        Name { path: OsStr::from_bytes(bytes).into(), is_movable: false }
    }

    fn movable(path: &Path) -> Name {
        Name { path: path.to_owned(), is_movable: true }
    }

    fn joined(parts: Vec<Name>, separator: &str) -> Name {
        let texts: Vec<&OsStr> = parts.iter().map(|part| part.path.as_os_str()).collect();
        Name {
            path: texts.join(OsStr::new(separator)).into(),
            is_movable: parts.first().is_some_and(|first| first.is_movable),
        }
    }
}

impl Finder<'_> {
    fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(self.file)
    }

    fn visit(&mut self, node: &Node) -> Result<()> {
        check_stack()?;
        match &node.kind {
            Kind::Assign(target, value) => self.assign(&target.kind, self.name(value)),
            Kind::OpAssign(target, ..) => self.assign(&target.kind, None),
            Kind::Call(call) if self.visit_loop(call)? => return Ok(()),
            Kind::Call(call) => {
                let needs = self.needs_of(call);
                self.needs.extend(needs.into_iter().map(|need| (need, node.span)));
            }
            Kind::Def(def) => return self.visit_with(unknown(&def.scope.locals), &def.scope.body),
            _ => {}
        }
        let block = match &node.kind {
            Kind::Call(call) if let Some(BlockArg::Literal(block)) = &call.block => Some(&block.scope),
            _ => None,
        };
        node.children().into_iter().try_for_each(|child| match block {
            Some(block) if std::ptr::eq(child, &*block.body) => self.visit_with(unknown(&block.locals), child),
            _ => self.visit(child),
        })
    }

    /// Visits code whose own variables hide those of the same names.
    fn visit_with(&mut self, variables: impl Iterator<Item = (Sym, Option<Name>)>, body: &Node) -> Result<()> {
        let hidden: Vec<_> = variables.map(|(name, value)| (name, self.known.insert(name, value))).collect();
        self.visit(body)?;
        for (name, outer) in hidden {
            self.known.remove(&name);
            self.known.extend(outer.map(|value| (name, value)));
        }
        Ok(())
    }

    fn assign(&mut self, target: &TargetKind, value: Option<Name>) {
        let name = match target {
            TargetKind::Variable(Variable::Local(name)) => *name,
            TargetKind::Constant(constant) => {
                self.constants
                    .entry(constant.name)
                    .or_insert(value.clone())
                    .take_if(|earlier| Some(&*earlier) != value.as_ref());
                constant.name
            }
            _ => return,
        };
        self.known.entry(name).and_modify(|earlier| *earlier = None).or_insert(value);
    }

    /// Visits the block of an `each` once for each item, and says whether the items could be known.
    fn visit_loop(&mut self, call: &Call) -> Result<bool> {
        let (b"each", Some(list), Some(BlockArg::Literal(block))) = (call.name.bytes(), &call.receiver, &call.block)
        else {
            return Ok(false);
        };
        let loads = |node: &Node| matches!(&node.kind, Kind::Call(call) if !self.needs_of(call).is_empty());
        let ([Positional::Name(parameter)], true) =
            (&block.params.required[..], block.scope.body.descendants().any(loads))
        else {
            return Ok(false);
        };
        let Some(items) = self.items(list) else { return Ok(false) };
        for item in items {
            self.visit_with([(*parameter, Some(item))].into_iter(), &block.scope.body)?;
        }
        Ok(true)
    }

    fn needs_of(&self, call: &Call) -> Vec<Need> {
        let is_kernel = call.receiver.is_none() || is_constant(call.receiver.as_ref(), b"Kernel");
        let relative = |name: Name| Need::Require(Name::movable(&self.folder().join(name.path)));
        let need = match (call.name.bytes(), &call.args[..]) {
            (b"require", [name]) if is_kernel => self.name(name).map(Need::Require),
            (b"require_relative", [name]) if is_kernel => self.name(name).map(relative),
            (b"autoload", [_, name]) => self.name(name).map(Need::Require),
            // Classes have a `load` of their own, and scripts load their users' files, so an unknown one is no fault.
            (b"load", [name, ..]) if is_kernel => return Vec::from_iter(self.name(name).map(Need::Load)),
            (b"gem", [_, ..]) if is_kernel => {
                let words: Vec<PathBuf> = call.args.iter().map_while(|word| Some(self.name(word)?.path)).collect();
                (!words.is_empty()).then_some(Need::Gem(words))
            }
            (b"bin_path" | b"activate_bin_path" | b"activate_and_load_bin_path", [gem, ..])
                if is_constant(call.receiver.as_ref(), b"Gem") =>
            {
                self.name(gem).map(|gem| Need::Gem(vec![gem.path]))
            }
            (b"<<" | b"unshift" | b"push" | b"prepend" | b"append", folders)
                if call.receiver.as_deref().is_some_and(is_load_path) =>
            {
                let folders = folders.iter().filter_map(|folder| self.name(folder)).filter(|folder| folder.is_movable);
                return folders.map(|folder| Need::Folder(folder.path)).collect();
            }
            _ => return Vec::new(),
        };
        vec![need.unwrap_or(Need::Unknown)]
    }

    fn names(&self, nodes: &[Expr]) -> Option<Vec<Name>> {
        nodes.iter().map(|node| self.name(node)).collect()
    }

    fn items(&self, node: &Node) -> Option<Vec<Name>> {
        match &node.kind {
            Kind::Array(items) => self.names(items),
            Kind::Call(call) if matches!(call.name.bytes(), b"sort" | b"freeze") => self.items(call.receiver.as_ref()?),
            Kind::Call(call) if is_constant(call.receiver.as_ref(), b"Dir") => {
                let (b"[]" | b"glob", [pattern]) = (call.name.bytes(), &call.args[..]) else { return None };
                let pattern = self.name(pattern).filter(|pattern| pattern.is_movable)?;
                let found = glob(pattern.path.as_os_str()).map_err(|unwind| unwind.pause()).ok()?;
                Some(found.iter().map(|path| Name::movable(path)).collect())
            }
            _ => None,
        }
    }

    fn name(&self, node: &Node) -> Option<Name> {
        match &node.kind {
            Kind::File => Some(Name::movable(self.file)),
            Kind::Str(parts) => {
                let part = |part: &Part| match part {
                    Part::Text(text) => Some(Name::literal(&text.bytes)),
                    Part::Code(code) => self.name(code),
                };
                let mut parts = parts.iter().map(part).collect::<Option<Vec<_>>>()?;
                parts.retain(|part| !part.path.as_os_str().is_empty());
                Some(Name::joined(parts, ""))
            }
            Kind::Symbol(name) => Some(Name::literal(name.bytes())),
            Kind::Parentheses(inner) => self.name(inner),
            Kind::Sequence(statements) if statements.len() == 1 => self.name(&statements[0]),
            Kind::Variable(Variable::Local(name)) => self.known.get(name)?.clone(),
            Kind::Constant(constant) => self.known.get(&constant.name).or(self.constants.get(&constant.name))?.clone(),
            Kind::Call(call) if is_constant(call.receiver.as_ref(), b"File") => self.path_method(call),
            Kind::Call(call) => match (&call.receiver, call.name.bytes(), &call.args[..]) {
                (None, b"__dir__", []) => Some(Name::movable(self.folder())),
                (Some(text), b"freeze" | b"to_s", []) => self.name(text),
                (Some(left), b"+", [right]) => Some(Name::joined(vec![self.name(left)?, self.name(right)?], "")),
                _ => None,
            },
            _ => None,
        }
    }

    fn path_method(&self, call: &Call) -> Option<Name> {
        let mut names = self.names(&call.args)?;
        let whole = match (call.name.bytes(), &mut names[..]) {
            (b"join", _) => return Some(Name::joined(names, "/")),
            (b"dirname", [name]) if is_explicit(&name.path) => {
                return Some(Name { path: name.path.parent()?.into(), ..name.clone() });
            }
            (b"expand_path" | b"absolute_path" | b"realpath", [name] | [name, _]) if name.is_movable => {
                name.path.clone()
            }
            (b"expand_path" | b"absolute_path" | b"realpath", [name, base])
                if base.is_movable && name.path.is_relative() =>
            {
                base.path.join(&name.path)
            }
            _ => return None,
        };
        expand(&whole).map_err(|unwind| unwind.pause()).ok().map(|path| Name::movable(&path))
    }
}
