//! Tab completion. It reads variables and tables, and never runs the user's code.

use std::ffi::OsString;
use std::fs::FileType;
use std::path::Path;

use super::{chains, commands};
use crate::builtins::kernel::variables::local_names;
use crate::builtins::loading::load_path;
use crate::builtins::loading::search::path_of;
use crate::builtins::module::constants::public_names;
use crate::builtins::module::listing::method_names;
use crate::runtime::frame::Frame;
use crate::runtime::globals::global_names;
use crate::runtime::method::Visibility;
use crate::runtime::prelude::*;
use crate::{doc, report, system};

const KEYWORDS: [&str; 24] = [
    "alias", "begin", "break", "case", "class", "def", "defined?", "else", "elsif", "end", "ensure", "false", "module",
    "next", "nil", "rescue", "return", "self", "super", "true", "unless", "until", "while", "yield",
];

/// Splits off the name that `text` ends with, with any sigil.
fn split_name(text: &str) -> (&str, &str) {
    let before = text
        .trim_end_matches(|character: char| character.is_alphanumeric() || character == '_')
        .trim_end_matches(['@', '$']);
    text.split_at(before.len())
}

/// Where the name at the end of `text` starts, and the names that it could be the start of.
pub fn complete(text: &str, frame: &Frame) -> (usize, Vec<String>) {
    if let Some(topic) = text.strip_prefix("doc ").filter(|_| frame.named_local(sym!("doc")).is_none()) {
        let topic = topic.trim_start_matches([' ', '"', '\'']);
        return (text.len() - topic.len(), starting_with(topic, doc::topics(topic)));
    } else if let Some(found) = feature(text) {
        return found;
    }
    let (before, prefix) = split_name(text);
    let module = |path: &str| chains::ending(path, frame)?.value()?.downcast::<Module>().ok();
    let public = |class: Module| method_names(&class.ancestors(), |visibility| visibility == Visibility::Public);
    let names = if let Some(receiver) = before.strip_suffix('.').filter(|receiver| !receiver.ends_with('.')) {
        chains::ending(receiver.trim_end_matches('&'), frame).map(|known| public(known.class())).unwrap_or_default()
    } else if let Some(path) = before.strip_suffix('#').and_then(|before| Some(before.split_once(' ')?.1)) {
        module(path).map(public).unwrap_or_default()
    } else if let Some(path) = before.strip_suffix("::") {
        module(path).map(|module| crate::builtins::module::constants::constants(&module, None)).unwrap_or_default()
    } else {
        let scopes = [
            frame.scope().nesting().cloned().collect(),
            frame.scope().module().ancestors(),
            vec![Builtin::Object.module()],
        ]
        .concat();
        let ivars =
            frame.this().visible_ivars().into_iter().map(|(name, _)| name).chain(KEYWORDS.map(Sym::new)).collect();
        [
            local_names(frame),
            public_names(&scopes),
            method_names(&frame.this().dispatch_class().ancestors(), |_| true),
            global_names(),
            ivars,
            commands::NAMES.into_iter().filter(|_| before.is_empty()).map(Sym::new).collect(),
        ]
        .concat()
    };
    let is_word = |name: &String| name.starts_with(|first: char| first.is_alphabetic() || "_@$".contains(first));
    (before.len(), starting_with(prefix, names.iter().map(Sym::to_string).filter(is_word).collect()))
}

/// The names that can follow `require "`, or for `require_relative` the files in the current folder.
fn feature(text: &str) -> Option<(usize, Vec<String>)> {
    let (call, prefix) = text.rsplit_once(['"', '\''])?;
    let call = call.trim_end_matches([' ', '(']);
    let (folder, _) = prefix.split_at(prefix.rfind('/').map_or(0, |slash| slash + 1));
    let files = |base: &Path| {
        let entries = system::fs::list_with_types(&base.join(folder)).unwrap_or_default().into_iter();
        let name = |(name, kind): (OsString, FileType)| match name.to_str().filter(|name| !name.starts_with('.'))? {
            name if kind.is_dir() => Some(format!("{folder}{name}/")),
            name => Some(format!("{folder}{}", name.strip_suffix(".rb")?)),
        };
        entries.filter_map(name).collect::<Vec<String>>()
    };
    let names = if call.ends_with("require_relative") || (call.ends_with("require") && prefix.starts_with('.')) {
        files(Path::new("."))
    } else if call.ends_with("require") {
        let folders = load_path().iter().filter_map(|folder| folder.downcast::<Str>().ok()).collect::<Vec<Str>>();
        let own = folders.iter().flat_map(|folder| files(&path_of(folder)));
        report::libraries().map(str::to_owned).chain(own).collect()
    } else {
        return None;
    };
    // A library's parts are offered only once its own name and a slash are there.
    let is_level = |name: &String| !name.get(prefix.len()..).unwrap_or_default().trim_end_matches('/').contains('/');
    let (near, far): (Vec<String>, Vec<String>) = starting_with(prefix, names).into_iter().partition(is_level);
    Some((text.len() - prefix.len(), if near.is_empty() { far } else { near }))
}

fn starting_with(prefix: &str, mut names: Vec<String>) -> Vec<String> {
    names.retain(|name| name.starts_with(prefix));
    names.sort();
    names.dedup();
    names
}
