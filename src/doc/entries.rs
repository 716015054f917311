//! Reads the documentation out of the doc comments of native methods and the comments in stdlib/.

use crate::builtins::loading::search::EMBEDDED;

/// Each doc comment, after a form feed and a line with the library that it needs. build.rs writes it.
const NATIVE: &str = include_str!(concat!(env!("OUT_DIR"), "/documentation.txt"));
/// Pages on the language, each under a heading that lists its names.
const LANGUAGE: &str = include_str!("language.md");
/// Constants and methods that have no function of their own to carry a doc comment.
const MEMBERS: &str = include_str!("members.md");

#[derive(Clone, PartialEq)]
pub struct Name {
    pub class: String,
    /// `#`, `.`, `.#` or `::`, or nothing for the class itself.
    pub mark: &'static str,
    pub member: String,
}

pub struct Entry {
    /// What must be required first, if anything.
    pub library: &'static str,
    pub names: Vec<Name>,
    pub signatures: Vec<String>,
    /// The explanation, with its examples indented.
    pub text: String,
}

impl Name {
    /// Reads the name at the start of a signature or a question.
    pub fn parse(text: &str) -> Option<Name> {
        let name = |class: &str, mark: &'static str, member: &str| {
            Some(Name { class: class.to_owned(), mark, member: member.to_owned() })
        };
        let word = text.trim_start_matches("private ").split([' ', '(']).next()?;
        if let Some(path) = text.strip_prefix("class ").or(text.strip_prefix("module ")) {
            return name(path.split(' ').next()?, "", "");
        } else if word.starts_with('$') {
            return name("", "", word);
        }
        let (index, mark) = [".#", "#", "."]
            .into_iter()
            .filter_map(|mark| Some((word.find(mark)?, mark)))
            .min_by_key(|&(index, _)| index)
            .unzip();
        match (index.zip(mark), word.rsplit_once("::")) {
            _ if !word.starts_with(char::is_uppercase) && !word.starts_with("main.") => None,
            (Some((index, mark)), _) => name(&word[..index], mark, &word[index + mark.len()..]),
            (None, Some((class, constant))) => name(class, "::", constant),
            (None, None) => text.contains(" -> ").then(|| name("", "", word))?,
        }
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}{}", self.class, if self.mark == ".#" { "." } else { self.mark }, self.member)
    }
}

impl Entry {
    /// The first sentence.
    pub fn summary(&self) -> String {
        let paragraph = self.text.split("\n\n").next().unwrap_or_default().replace('\n', " ");
        paragraph.split_inclusive(". ").next().unwrap_or_default().trim().to_owned()
    }
}

pub fn all() -> Vec<Entry> {
    let embedded = EMBEDDED
        .iter()
        .filter(|(name, _)| !name.starts_with("rbsub/"))
        .flat_map(|&(name, source)| of_library(name, source));
    let topic = |word: &str| Some(Name { class: String::new(), mark: "", member: word.to_owned() });
    let language = sections(LANGUAGE).map(|(head, text)| Entry {
        library: "",
        names: head.split(", ").filter_map(topic).collect(),
        signatures: vec![head.to_owned()],
        text,
    });
    let members = sections(MEMBERS).map(|(head, text)| {
        let signatures: Vec<String> =
            if head.contains('(') { vec![head.to_owned()] } else { head.split(", ").map(str::to_owned).collect() };
        Entry { library: "", names: signatures.iter().filter_map(|line| Name::parse(line)).collect(), signatures, text }
    });
    native().chain(members).chain(language).chain(embedded).filter(|entry| !entry.text.is_empty()).collect()
}

pub fn native() -> impl Iterator<Item = Entry> {
    NATIVE.split('\x0c').filter_map(of_native)
}

/// Each heading of a page of Markdown, with the text under it.
fn sections(page: &'static str) -> impl Iterator<Item = (&'static str, String)> {
    let sections = page.trim_start_matches("## ").split("\n## ");
    sections.filter_map(|section| section.split_once("\n\n")).map(|(head, body)| (head, indent_examples(body)))
}

fn indent_examples(body: &str) -> String {
    let (mut text, mut in_example) = (String::new(), false);
    for line in body.lines() {
        in_example ^= line.starts_with("```");
        text.extend((!line.starts_with("```")).then(|| format!("{}{line}\n", if in_example { "  " } else { "" })));
    }
    text.trim().to_owned()
}

fn of_native(comment: &'static str) -> Option<Entry> {
    let (library, comment) = comment.split_once('\n')?;
    let (head, body) = comment.split_once("\n\n").unwrap_or((comment, ""));
    let signatures: Vec<String> = head
        .lines()
        .map(|line| {
            line.strip_prefix("`` ")
                .map_or_else(|| line.trim_matches('`'), |rest| rest.trim_end_matches(" ``"))
                .to_owned()
        })
        .collect();
    let mut names: Vec<Name> = signatures.iter().filter_map(|signature| Name::parse(signature)).collect();
    names.dedup();
    let as_called = |signature: &String| {
        signature.strip_prefix("private ").map_or(signature.clone(), |rest| rest.replace("#initialize", ".new"))
    };
    Some(Entry { library, names, signatures: signatures.iter().map(as_called).collect(), text: indent_examples(body) })
}

/// The commented classes and public methods of a library in Ruby. Indentation shows what is inside what.
fn of_library(path: &'static str, source: &str) -> Vec<Entry> {
    let library = if EMBEDDED.iter().any(|&(name, _)| Some(name) == path.split('/').next()) {
        path.split('/').next().unwrap_or(path)
    } else {
        path
    };
    let (mut entries, mut comment) = (Vec::new(), Vec::<&str>::new());
    // Each open class: its indentation, its name (empty for `class << self`), and whether `private` has been passed.
    let mut open: Vec<(usize, &str, bool)> = Vec::new();
    for line in source.lines() {
        let (code, indent) = (line.trim_start(), line.len() - line.trim_start().len());
        if let Some(text) = code.strip_prefix('#') {
            comment.extend((!text.contains("frozen_string_literal")).then(|| text.strip_prefix(' ').unwrap_or(text)));
            continue;
        }
        let text = std::mem::take(&mut comment).join("\n");
        open.retain(|&(outer, ..)| code.is_empty() || outer < indent);
        let (keyword, rest) = code.split_once(' ').unwrap_or((code, ""));
        if matches!(keyword, "class" | "module") {
            open.push((indent, rest.split([' ', ';']).next().filter(|name| *name != "<<").unwrap_or_default(), false));
        } else if let (Some(innermost), "private" | "protected") = (open.last_mut(), code) {
            innermost.2 = true;
        }
        let class =
            open.iter().map(|&(_, name, _)| name).filter(|name| !name.is_empty()).collect::<Vec<&str>>().join("::");
        let header = rest.rsplit_once(") = ").map_or_else(
            || rest.split(" = ").next().filter(|name| !name.contains('(')).unwrap_or(rest).to_owned(),
            |(head, _)| format!("{head})"),
        );
        let signature = match (keyword, open.last()) {
            ("class" | "module", Some((_, name, _))) if !name.is_empty() => {
                format!("{keyword} {class}{}", rest.trim_start_matches(name))
            }
            ("def", Some((_, "", false))) => format!("{class}.{header}"),
            ("def", Some(_)) if let Some(header) = header.strip_prefix("self.") => format!("{class}.{header}"),
            ("def", Some((_, _, false))) => format!("{class}#{header}"),
            _ => continue,
        };
        entries.push(Entry {
            library,
            names: Name::parse(&signature).into_iter().collect(),
            signatures: vec![signature.replace("#initialize", ".new")],
            text,
        });
    }
    entries
}
