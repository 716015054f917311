//! Reads one line of a doc comment as a declaration. docs/native-methods.md has the format.

#[derive(PartialEq)]
pub enum Declaration {
    Class { path: String, superclass: Option<String>, is_module: bool },
    Method { class: String, name: String, is_singleton: bool, visibility: &'static str },
    Constant { owner: String, name: String },
    GlobalReader(String),
    GlobalWriter(String),
}

pub enum Line {
    Declares(Vec<Declaration>),
    /// It was evidently meant to declare something. This says what is wrong with it.
    NearMiss(&'static str),
    Prose,
}

const OPERATORS: [&str; 28] = [
    "!", "!=", "!~", "%", "&", "*", "**", "+", "+@", "-", "-@", "/", "<", "<<", "<=", "<=>", "==", "===", "=~", ">",
    ">=", ">>", "[]", "[]=", "^", "`", "|", "~",
];

pub fn read(line: &str) -> Line {
    let line = line.trim_end();
    let (opening, closing) = if line.starts_with("`` ") { ("`` ", " ``") } else { ("`", "`") };
    let Some(quoted) = line.strip_prefix(opening) else {
        let code = line.trim_matches(['`', ' ']);
        let is_meant = (code.contains(" -> ") || code.ends_with(')')) && parse(code).is_some();
        return if is_meant { Line::NearMiss("a declaration is one whole line in backticks") } else { Line::Prose };
    };
    match quoted.split_once(closing) {
        Some((code, "")) => match parse(code) {
            Some(declarations) => Line::Declares(declarations),
            None if starts_like_declaration(code) => Line::NearMiss("this declaration is malformed"),
            None => Line::Prose,
        },
        Some((code, rest)) if parse(code).is_some() && (code.contains(" -> ") || rest.starts_with(" ->")) => {
            Line::NearMiss("nothing may follow a declaration on its line")
        }
        None if starts_like_declaration(quoted) => Line::NearMiss("this declaration has no closing backtick"),
        _ => Line::Prose,
    }
}

fn starts_like_declaration(code: &str) -> bool {
    let owner = code.split(['#', '.', ' ', '(']).next().unwrap_or_default();
    let is_marked = ["class", "module", "private", "protected", "public", "main"].contains(&owner);
    (is_marked || owner.starts_with('$') || is_class_path(owner)) && code.len() > owner.len() || code.contains(" -> ")
}

fn parse(code: &str) -> Option<Vec<Declaration>> {
    if let Some(path) = code.strip_prefix("module ") {
        let module = Declaration::Class { path: path.to_owned(), superclass: None, is_module: true };
        return is_class_path(path).then(|| vec![module]);
    }
    if let Some(rest) = code.strip_prefix("class ") {
        let (path, superclass) = rest.split_once(" < ").unwrap_or((rest, "Object"));
        let is_valid = is_class_path(path) && is_class_path(superclass);
        let superclass = (path != "BasicObject").then(|| superclass.to_owned());
        return is_valid.then(|| vec![Declaration::Class { path: path.to_owned(), superclass, is_module: false }]);
    }
    if code.starts_with('$') {
        let (name, rest) = code.split_once(' ')?;
        return match rest.split_once(' ')?.0 {
            "=" => Some(vec![Declaration::GlobalWriter(name.to_owned())]),
            "->" => Some(vec![Declaration::GlobalReader(name.to_owned())]),
            _ => None,
        };
    }
    match code.split_once(" -> ") {
        Some((path, _)) if is_class_path(path) => {
            let (owner, name) = path.rsplit_once("::").unwrap_or(("Object", path));
            Some(vec![Declaration::Constant { owner: owner.to_owned(), name: name.to_owned() }])
        }
        _ => parse_method(code),
    }
}

fn parse_method(code: &str) -> Option<Vec<Declaration>> {
    let (visibility, code) = code.strip_prefix("private ").map_or(("Public", code), |rest| ("Private", rest));
    let (class, rest) = code.split_at(code.find(['#', '.'])?);
    let separator = [".#", "#", "."].into_iter().find(|separator| rest.starts_with(separator))?;
    let rest = &rest[separator.len()..];
    let (name, signature) = rest.split_at(rest.find(['(', ' ']).unwrap_or(rest.len()));
    let is_main = class == "main";
    if !(is_main || is_class_path(class)) || !is_method_name(name) || !is_signature(signature) {
        return None;
    }
    let method = |is_singleton: bool, visibility: &'static str| Declaration::Method {
        class: if is_main { "Main" } else { class }.to_owned(),
        name: name.to_owned(),
        is_singleton: is_singleton && !is_main,
        visibility,
    };
    Some(match separator {
        ".#" => vec![method(true, "Public"), method(false, "Private")],
        _ => vec![method(separator == ".", visibility)],
    })
}

fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.chars().all(|character| character.is_ascii_alphanumeric() || character == '_')
}

/// A nested class may have a name in lower case, which no Ruby code can spell.
fn is_class_path(text: &str) -> bool {
    text.starts_with(char::is_uppercase) && text.split("::").all(is_word)
}

fn is_method_name(text: &str) -> bool {
    is_word(text.strip_suffix(['?', '!', '=']).unwrap_or(text)) || OPERATORS.contains(&text)
}

/// Whether this is `(parameters) { block } -> result`, any part of which may be left out.
fn is_signature(text: &str) -> bool {
    let call = text.rsplit_once(" -> ").map_or(text, |(call, _)| call);
    let parameters = match call.rfind(" { ") {
        Some(block) if call.ends_with(" }") => &call[..block],
        _ => call,
    };
    parameters.is_empty() || parameters.starts_with('(') && parameters.ends_with(')')
}
