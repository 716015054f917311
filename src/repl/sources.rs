//! `show_source` and `edit`.

use std::path::Path;

use super::{colours, input, programs, show};
use crate::builtins::errno::system_error;
use crate::builtins::loading::search::path_of;
use crate::builtins::proc::binding::Binding;
use crate::doc;
use crate::runtime::constants::Search;
use crate::runtime::method::Method;
use crate::runtime::prelude::*;
use crate::runtime::source::Position;
use crate::syntax::ast::{Kind, Node};
use crate::syntax::{self, is_constant_name};
use crate::system;

/// The method that `Class#name`, `object.name` or `name` stands for.
fn find_method(binding: &Binding, name: &str) -> Result<Option<Gc<Method>>> {
    Ok(if let Some((module, method)) = name.split_once('#') {
        super::evaluate(binding, module)?.cast::<Module>().and_then(|module| module.find_method(Sym::new(method)))
    } else if let Some((object, method)) = name.rsplit_once('.') {
        let object = super::evaluate(binding, object)?;
        let initialize =
            object.cast::<Module>().filter(|_| method == "new").and_then(|class| class.find_method(sym!("initialize")));
        let found = object.find_method(Sym::new(method));
        initialize.filter(|own| !own.is_native() && found.as_ref().is_some_and(|new| new.is_native())).or(found)
    } else {
        binding.env().frame().this().find_method(Sym::new(name))
    })
}

/// Where a method or a constant is defined. The error is what to show in place of its source.
fn locate(binding: &Binding, name: &str) -> Result<std::result::Result<Position, String>> {
    let (outer, last) = name.rsplit_once("::").unwrap_or(("::Object", name));
    let (position, known_as) = if is_constant_name(last.as_bytes()) && !name.contains(['#', '.']) {
        let module = if last == name {
            Some(binding.env().frame().scope().module().clone())
        } else {
            super::evaluate(binding, outer)?.downcast::<Module>().ok()
        };
        let owner =
            module.and_then(|module| module.constant_owners(Sym::new(last), Search::Everywhere).into_iter().next());
        let constant = owner.and_then(|owner| owner.own_constant(Sym::new(last)));
        constant.map(|constant| (constant.position, name.to_owned())).unzip()
    } else {
        find_method(binding, name)?.map(|method| (method.position(), method.qualified_name())).unzip()
    };
    Ok(position.flatten().ok_or_else(|| match known_as {
        Some(name) => format!(
            "{name} is built in, and has no Ruby source.\n\n{}",
            doc::look_up(&name, super::has_colour()).unwrap_or_default()
        ),
        None => format!("Nothing is called {name}. Write a name such as `greet`, `Dog`, `Dog#bark` or `Dog.create`.\n"),
    }))
}

/// The whole of the definition that starts at a position, moved to the left margin.
fn definition_at(position: &Position) -> String {
    let source = &position.source;
    let line = source.line_range(position.offset);
    let is_definition = |node: &&Node| match &node.kind {
        Kind::Def(_)
        | Kind::Class { .. }
        | Kind::Module { .. }
        | Kind::Assign(..)
        | Kind::Call(_)
        | Kind::Lambda(_) => {
            line.contains(&(node.span.start as usize)) && node.span.range().contains(&(position.offset as usize))
        }
        _ => false,
    };
    let program = syntax::parse(&source.text, Vec::new()).ok();
    let node = program.as_ref().and_then(|program| program.scope.body.descendants().filter(is_definition).last());
    let text = String::from_utf8_lossy(&source.text[node.map_or(line.clone(), |node| node.span.range())]).into_owned();
    without_margin(text.trim())
}

/// Takes from the later lines the indentation that the last one has.
pub fn without_margin(code: &str) -> String {
    let last = code.lines().skip(1).last().unwrap_or_default();
    let margin = &last[..last.len() - last.trim_start_matches(' ').len()];
    // Spaces may be part of a literal that spans lines.
    let has_long_literal = syntax::outline::outline(code.as_bytes(), Vec::new())
        .parts
        .into_iter()
        .any(|(range, _)| code.get(range).is_some_and(|part| part.contains('\n')));
    if has_long_literal { code.to_owned() } else { code.replace(&format!("\n{margin}"), "\n") }
}

pub fn show_source(binding: &Binding, name: &str) -> Result<()> {
    let text = locate(binding, name)?.map(|position| {
        let code = definition_at(&position);
        format!(
            "From {position}\n\n{}\n",
            if super::has_colour() { colours::highlight(&code, Vec::new()) } else { code }
        )
    });
    programs::page(text.unwrap_or_else(|apology| apology))
}

/// Edits a file, or the place where something is defined. An entry of the REPL, by default the last, is given back to
/// be run again.
pub fn edit(binding: &Binding, name: &str, last_entry: &str) -> Result<Option<String>> {
    if name.is_empty() {
        return edit_entry(last_entry);
    } else if name.ends_with(".rb") || system::fs::is_file(Path::new(name)).unwrap_or(false) {
        return programs::edit(Path::new(name), None).map(|_| None);
    }
    match locate(binding, name)? {
        Ok(position) if position.source.is_embedded => {
            show(format!("{name} is inside rbsub, and cannot be edited.\n")).map(|()| None)
        }
        Ok(position) => match &position.source.absolute_path {
            Some(path) => programs::edit(&path_of(path), Some(position.line())).map(|_| None),
            None => edit_entry(&String::from_utf8_lossy(&position.source.text)),
        },
        Err(apology) => show(format!("{}\n", apology.lines().next().unwrap_or_default())).map(|()| None),
    }
}

fn edit_entry(entry: &str) -> Result<Option<String>> {
    let fail = |error: std::io::Error| system_error(&error, "edit");
    system::sandbox::permit(system::sandbox::Access::Files).map_err(fail)?;
    let file = tempfile::Builder::new().prefix("rbsub-").suffix(".rb").tempfile().map_err(fail)?;
    std::fs::write(file.path(), without_margin(entry.trim_end()) + "\n").map_err(fail)?;
    if !programs::edit(file.path(), None)? {
        return Ok(None);
    }
    let code = String::from_utf8_lossy(&std::fs::read(file.path()).map_err(fail)?).trim_end().to_owned();
    input::remember(&code);
    Ok(Some(code).filter(|code| !code.is_empty()))
}
