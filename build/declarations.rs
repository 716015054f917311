//! Reads the declarations in the doc comments under src/builtins and src/ext. docs/native-methods.md has the format.

use std::path::Path;

/// A doc comment that declares something, with the function after it.
pub struct Item {
    pub place: String,
    /// The library that must be required first.
    pub feature: Option<String>,
    pub declarations: Vec<Declaration>,
    pub doc: String,
    pub function: Option<Function>,
}

#[derive(PartialEq)]
pub enum Declaration {
    Class { path: String, superclass: Option<String>, is_module: bool },
    Method { class: String, name: String, is_singleton: bool, visibility: &'static str },
    Constant { owner: String, name: String },
    GlobalReader(String),
    GlobalWriter(String),
}

pub struct Function {
    pub path: String,
    /// Each parameter's name and type.
    pub parameters: Vec<(String, String)>,
}

pub fn scan(path: &Path, source: &str) -> Result<Vec<Item>, String> {
    let stem = path.with_extension("");
    let modules: Vec<_> = stem.iter().skip(1).map(|part| part.to_string_lossy()).filter(|part| part != "mod").collect();
    let feature = modules.get(1).filter(|_| modules[0] == "ext").map(|name| name.to_string());
    let lines: Vec<&str> = source.lines().collect();
    let (mut items, mut next) = (Vec::new(), 0);
    while next < lines.len() {
        let first = next;
        let mut doc = Vec::new();
        // A comment ends where a class is declared after its prose, so that one `//!` comment can declare several.
        while let Some(line) = lines.get(next).and_then(|line| comment_text(line)) {
            if line.starts_with("`class ") && doc.last() == Some(&"")
                || line.starts_with("`module ") && doc.last() == Some(&"")
            {
                break;
            }
            doc.push(line);
            next += 1;
        }
        next = next.max(first + 1);
        let mut declarations = Vec::new();
        for declaration in doc.iter().map_while(|line| parse_line(line)).flatten() {
            if !declarations.contains(&declaration) {
                declarations.push(declaration);
            }
        }
        if declarations.is_empty() {
            continue;
        }
        let place = format!("{}:{}", path.display(), first + 1);
        let function = lines[first].starts_with("///").then(|| parse_function(&modules.join("::"), &lines[next..]));
        let function =
            function.map(|found| found.ok_or(format!("{place}: a `pub fn` must follow this comment"))).transpose()?;
        items.push(Item { place, feature: feature.clone(), declarations, doc: doc.join("\n"), function });
    }
    Ok(items)
}

fn comment_text(line: &str) -> Option<&str> {
    let text = line.strip_prefix("///").or_else(|| line.strip_prefix("//!"))?;
    Some(text.strip_prefix(' ').unwrap_or(text))
}

/// The declarations in a line that is all code, such as `` `Array#first(count) -> Array` ``.
fn parse_line(line: &str) -> Option<Vec<Declaration>> {
    let code = match line.strip_prefix("`` ") {
        Some(rest) => rest.strip_suffix(" ``")?,
        None => line.strip_prefix('`')?.strip_suffix('`').filter(|code| !code.contains('`'))?,
    };
    if let Some(path) = code.strip_prefix("module ") {
        return Some(vec![Declaration::Class { path: path.to_owned(), superclass: None, is_module: true }]);
    } else if let Some(rest) = code.strip_prefix("class ") {
        let (path, superclass) = rest.split_once(" < ").unwrap_or((rest, "Object"));
        let superclass = (path != "BasicObject").then(|| superclass.to_owned());
        return Some(vec![Declaration::Class { path: path.to_owned(), superclass, is_module: false }]);
    } else if code.starts_with('$') {
        let (name, rest) = code.split_once(' ')?;
        let declare = if rest.starts_with('=') { Declaration::GlobalWriter } else { Declaration::GlobalReader };
        return Some(vec![declare(name.to_owned())]);
    }
    let (visibility, code) = code.strip_prefix("private ").map_or(("Public", code), |rest| ("Private", rest));
    let (class, rest) = code.split_at(code.find(['#', '.', ' '])?);
    let method = |name: &str, is_singleton: bool, visibility: &'static str| Declaration::Method {
        class: class.replace("main", "Main"),
        name: name.split(['(', ' ']).next().unwrap_or_default().to_owned(),
        is_singleton: is_singleton && class != "main",
        visibility,
    };
    if !class.starts_with(char::is_uppercase) && class != "main" {
        None
    } else if let Some(name) = rest.strip_prefix(".#") {
        Some(vec![method(name, true, "Public"), method(name, false, "Private")])
    } else if rest.starts_with(" -> ") {
        let (owner, name) = class.rsplit_once("::").unwrap_or(("Object", class));
        Some(vec![Declaration::Constant { owner: owner.to_owned(), name: name.to_owned() }])
    } else {
        (!rest.starts_with(' ')).then(|| vec![method(&rest[1..], rest.starts_with('.'), visibility)])
    }
}

fn parse_function(module: &str, lines: &[&str]) -> Option<Function> {
    let lines = &lines[lines.iter().position(|line| !line.starts_with("#["))?..];
    let header = lines[..=lines.iter().position(|line| line.contains('{'))?].join(" ");
    let (name, rest) = header.strip_prefix("pub fn ")?.split_once('(')?;
    let (mut parameters, mut depth, mut start) = (Vec::new(), 0, 0);
    for (index, character) in rest.char_indices() {
        if depth == 0 && matches!(character, ',' | ')') {
            if let Some((name, kind)) = rest[start..index].split_once(':') {
                let kind = kind.replace("'a ", "").replace("<'a>", "").replace("<'_>", "").replace(' ', "");
                parameters.push((name.trim().trim_start_matches("mut ").to_owned(), kind));
            }
            if character == ')' {
                break;
            }
            start = index + 1;
        }
        depth += i32::from(matches!(character, '<' | '(' | '[')) - i32::from(matches!(character, '>' | ')' | ']'));
    }
    Some(Function { path: format!("crate::{module}::{}", name.split('<').next()?), parameters })
}
