//! Lays documentation out for a terminal.

use std::collections::BTreeSet;

use super::entries::{Entry, Name};
use crate::runtime::library::library;
use crate::runtime::prelude::*;

const WIDTH: usize = 80;

pub struct Page {
    text: String,
    colour: bool,
}

/// Words separated by `gap`, in lines that start with `indent` and fit the page.
pub fn wrap<'a>(words: impl IntoIterator<Item = &'a str>, indent: &str, gap: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.chars().count() + gap.len() + word.chars().count() <= WIDTH => {
                *line += &format!("{gap}{word}")
            }
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.iter().map(|line| format!("{line}\n")).collect()
}

impl Page {
    pub fn new(colour: bool) -> Page {
        Page { text: String::new(), colour }
    }

    pub fn finish(self) -> String {
        format!("{}\n", self.text.trim_end())
    }

    fn heading(&mut self, title: &str) {
        self.text += &if self.colour { format!("\x1b[1m{title}\x1b[m\n") } else { format!("{title}\n") };
    }

    /// Fills prose to the page's width, and leaves examples, lists and tables as they are.
    fn body(&mut self, text: &str) {
        for paragraph in text.split("\n\n") {
            if paragraph.lines().any(|line| line.starts_with([' ', '-', '|'])) {
                let row = |line: &str| match line.strip_prefix("| ").filter(|_| !line.ends_with('|')) {
                    Some(cells) => format!("    {}\n", cells.replacen(" | ", "  ", 1)),
                    None => format!("  {line}").trim_end().to_owned() + "\n",
                };
                self.text.extend(paragraph.lines().map(row));
            } else {
                self.text += &wrap(paragraph.split_whitespace(), "  ", " ");
            }
            self.text.push('\n');
        }
    }

    pub fn member(&mut self, entry: &Entry, note: Option<String>) {
        entry.signatures.iter().for_each(|signature| self.heading(&signature.replace(".#", ".")));
        self.text.push('\n');
        note.iter().for_each(|note| self.body(note));
        if !entry.library.is_empty() {
            self.body(&format!("Needs `require \"{}\"`.", entry.library));
        }
        self.body(&entry.text);
    }

    pub fn see_also(&mut self, names: &[String]) {
        if !names.is_empty() {
            self.body(&format!("See also {}.", names.join(", ")));
        }
    }

    pub fn class(&mut self, class: &str, ancestors: &[String], entries: &[Entry]) {
        match entries.iter().find(|entry| entry.names.iter().any(|name| name.class == class && name.member.is_empty()))
        {
            Some(entry) => self.member(entry, None),
            None => self.heading(&format!("{class}\n")),
        }
        if ancestors.len() > 1 {
            self.heading("Ancestors");
            self.text += &(wrap(ancestors[1..].iter().map(String::as_str), "  ", "  ") + "\n");
        }
        self.members("Constants", class, "::", entries);
        self.members("Class methods", class, ".", entries);
        self.members("Instance methods", class, "#", entries);
        for mixin in ancestors.iter().skip(1).take_while(|ancestor| *ancestor != "Object") {
            self.members(&format!("From {mixin}"), mixin, "#", entries);
        }
    }

    fn members(&mut self, title: &str, class: &str, mark: &str, entries: &[Entry]) {
        let names = entries.iter().flat_map(|entry| &entry.names).filter(|name| name.class == class);
        let members = names.filter_map(|name| match name.member.as_str() {
            "initialize" => (mark == ".").then_some("new"),
            member => (name.mark.starts_with(mark) && !member.starts_with("initialize_")).then_some(member),
        });
        let members: BTreeSet<&str> = members.collect();
        if !members.is_empty() {
            self.heading(title);
            self.text += &(wrap(members, "  ", "  ") + "\n");
        }
    }

    pub fn class_tree(&mut self, entries: &[Entry]) {
        self.heading("Classes");
        self.subtree(Builtin::BasicObject, 1);
        self.heading("\nModules");
        let modules: BTreeSet<String> = library()
            .classes
            .iter()
            .filter(|class| class.is_module && class.feature.is_none())
            .map(|class| class.id.full_name())
            .collect();
        self.text += &wrap(modules.iter().map(String::as_str), "  ", "  ");
        self.heading("\nLibraries, loaded with require");
        self.text += &wrap(
            entries.iter().map(|entry| entry.library).filter(|name| !name.is_empty()).collect::<BTreeSet<&str>>(),
            "  ",
            "  ",
        );
        self.heading("\nThe language");
        let is_topic = |name: &&Name| {
            name.class.is_empty() && name.member.starts_with(|first: char| !first.is_uppercase() && first != '$')
        };
        let topics = entries.iter().filter_map(|entry| entry.names.first()).filter(is_topic);
        self.text += &wrap(topics.map(|name| name.member.as_str()), "  ", "  ");
        self.text += "\nTry: rbsub --doc Array, rbsub --doc 'Array#bsearch' or rbsub --doc 'remove duplicates'";
    }

    fn subtree(&mut self, class: Builtin, depth: usize) {
        self.text += &format!("{}{}\n", "  ".repeat(depth), class.full_name());
        let subclasses = library()
            .classes
            .iter()
            .filter(|other| other.superclass == Some(class) && other.feature.is_none() && other.id != Builtin::Main);
        let mut subclasses: Vec<Builtin> = subclasses.map(|other| other.id).collect();
        subclasses.sort_by_key(|id| id.full_name());
        subclasses.into_iter().for_each(|subclass| self.subtree(subclass, depth + 1));
    }

    pub fn matches(&mut self, found: &[(&Name, &Entry)]) {
        for (name, entry) in found {
            self.heading(&name.to_string().replace("#initialize", ".new"));
            self.text += &wrap(entry.summary().split_whitespace(), "  ", " ");
        }
    }
}
