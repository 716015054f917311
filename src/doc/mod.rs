//! The built-in documentation. It is text in the binary, which is not looked at until someone asks.

mod entries;
mod pages;
mod search;
mod words;

use self::entries::{Entry, Name};
use self::pages::Page;
pub use self::pages::wrap;
use crate::analysis::spelling::closest;
use crate::runtime::library::library;
use crate::runtime::prelude::*;

/// The page for a topic: a class, a method, words to search for, or nothing. The error says that there is none.
pub fn look_up(topic: &str, colour: bool) -> std::result::Result<String, String> {
    let (entries, topic, mut page) = (entries::all(), topic.trim(), Page::new(colour));
    let wanted = Name::parse(topic).filter(|name| !name.member.is_empty() && !name.class.is_empty());
    let is_class = |name: &str| entries.iter().any(|entry| entry.names.iter().any(|known| known.class == name));
    if topic.is_empty() {
        page.class_tree(&entries);
    } else if is_class(topic) {
        page.class(topic, &ancestors(topic), &entries);
    } else if let Some((entry, owner)) = wanted.as_ref().and_then(|name| find_member(name, &entries)) {
        page.member(
            entry,
            wanted.filter(|name| name.class != owner).map(|name| format!("{} has this from {owner}.", name.class)),
        );
    } else if let Some(entry) = entries.iter().find(|entry| entry.names.iter().any(|name| name.to_string() == topic)) {
        page.member(entry, None);
        let namesakes =
            entries.iter().flat_map(|entry| &entry.names).filter(|name| name.member == topic && !name.class.is_empty());
        page.see_also(&namesakes.map(Name::to_string).collect::<Vec<String>>());
    } else {
        let found = if wanted.is_some() { Vec::new() } else { search::ranked(topic, &entries) };
        if found.is_empty() {
            return Err(apology(topic, wanted, &entries));
        }
        page.matches(&found);
    }
    Ok(page.finish())
}

/// What can be looked up: the classes, the language pages and the constants, or the members of the class that `typed` names.
pub fn topics(typed: &str) -> Vec<String> {
    let entries = entries::all();
    let names = entries.iter().flat_map(|entry| &entry.names);
    match Name::parse(typed) {
        Some(Name { class, mark: mark @ ("#" | "."), .. }) => {
            let owners = ancestors(&class);
            let members =
                names.filter(|name| owners.contains(&name.class)).filter_map(|name| match name.member.as_str() {
                    "initialize" => (mark == ".").then_some("new"),
                    member => name.mark.contains(mark).then_some(member),
                });
            members.map(|member| format!("{class}{mark}{member}")).collect()
        }
        _ if typed.contains("::") => {
            names.filter(|name| name.mark == "::" || name.member.is_empty()).map(Name::to_string).collect()
        }
        _ => {
            names.flat_map(|name| [name.class.clone(), name.member.clone()]).filter(|topic| !topic.is_empty()).collect()
        }
    }
}

/// What native methods are documented to return.
pub struct Results(Vec<String>);

impl Results {
    pub fn new() -> Results {
        Results(entries::native().flat_map(|entry| entry.signatures).map(|line| line.replace(".#", "#")).collect())
    }

    /// The class, or `self`, that a method such as `Array#map` returns, unless it may be one of several.
    pub fn of(&self, method: &str, has_block: bool, has_arguments: bool) -> Option<&str> {
        let is_named = |line: &&String| {
            let name = line.split(['(', ' ']).next().unwrap_or_default();
            name == method || name == method.replacen('.', "#", 1)
        };
        let fit = |line: &&String| (line.contains(" { ") != has_block, line.contains('(') != has_arguments);
        let (_, result) = self.0.iter().filter(is_named).min_by_key(fit)?.rsplit_once(" -> ")?;
        Some(result.trim_end_matches(" or nil")).filter(|class| !class.contains(' ') && *class != "Object")
    }
}

/// The names of a class's ancestors, which for a built-in one come from the class itself.
fn ancestors(class: &str) -> Vec<String> {
    match library().classes.iter().find(|known| known.id.full_name() == class) {
        Some(known) => known.id.module().ancestors().iter().map(Module::to_string).collect(),
        None => vec![class.to_owned()],
    }
}

/// The entry for a method, and the ancestor that it belongs to.
fn find_member<'a>(wanted: &Name, entries: &'a [Entry]) -> Option<(&'a Entry, String)> {
    let find = |class: &String, member: &str, mark: &str| {
        let is_named = |name: &Name| name.class == *class && name.member == member && name.mark.contains(mark);
        entries.iter().find(|entry| entry.names.iter().any(is_named)).map(|entry| (entry, class.clone()))
    };
    let inherited =
        |class: &str, member: &str, mark: &str| ancestors(class).iter().find_map(|class| find(class, member, mark));
    find(&wanted.class, &wanted.member, wanted.mark)
        .or_else(|| find(&wanted.class, "initialize", "#").filter(|_| wanted.member == "new"))
        .or_else(|| inherited(&wanted.class, &wanted.member, wanted.mark))
        .or_else(|| inherited(&wanted.class, "initialize", "#").filter(|_| wanted.member == "new"))
        .or_else(|| inherited(&wanted.class, &wanted.member, ""))
        .or_else(|| inherited("Class", &wanted.member, "#").filter(|_| wanted.mark == "."))
}

fn apology(topic: &str, wanted: Option<Name>, entries: &[Entry]) -> String {
    let names = || entries.iter().flat_map(|entry| &entry.names);
    let close = match wanted.map(|wanted| (ancestors(&wanted.class), wanted)) {
        Some((classes, wanted)) if names().any(|name| name.class == wanted.class) => {
            let members = names().filter(|name| classes.contains(&name.class)).map(|name| name.member.clone());
            closest(&wanted.member, members)
                .iter()
                .map(|member| format!("{}{}{member}", wanted.class, wanted.mark))
                .collect()
        }
        _ => closest(topic, names().flat_map(|name| [name.to_string(), name.member.clone()])),
    };
    let advice = if close.is_empty() {
        "`rbsub --doc` lists the classes.".to_owned()
    } else {
        format!("Did you mean {}?", close.join(" or "))
    };
    format!("There is no documentation for {topic}. {advice}")
}
