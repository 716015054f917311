//! A library that is not found, or was not required.

use super::scene::Scene;
use crate::analysis::Edit;
use crate::analysis::spelling::{closest, did_you_mean};
use crate::builtins::loading::search::{EMBEDDED, path_of};
use crate::runtime::library::library;
use crate::runtime::prelude::*;
use crate::syntax::is_constant_name;
use crate::system;

/// The constants and methods whose library is not simply their name in small letters.
const PROVIDERS: &[(&[&str], &str)] = &[
    (&["OptionParser"], "optparse"),
    (&["OpenStruct"], "ostruct"),
    (&["StringScanner"], "strscan"),
    (&["DateTime", "to_date"], "date"),
    (&["SimpleDelegator", "DelegateClass"], "delegate"),
    (&["Minitest", "describe"], "minitest/autorun"),
    (&["CGI"], "cgi/escape"),
    (&["to_json"], "json"),
    (&["to_yaml"], "yaml"),
    (&["to_csv"], "csv"),
    (&["mktmpdir", "tmpdir"], "tmpdir"),
    (&["prime?", "prime_division"], "prime"),
    (&["shellsplit", "shellescape"], "shellwords"),
    (&["def_delegator", "def_delegators"], "forwardable"),
];

/// The libraries that come with the interpreter.
pub fn libraries() -> impl Iterator<Item = &'static str> {
    let embedded = EMBEDDED.iter().map(|&(name, _)| name).filter(|name| !name.starts_with("rbsub/"));
    embedded.chain(library().classes.iter().filter_map(|class| class.feature))
}

impl Scene<'_> {
    /// Advises requiring the library that has `name`, and says whether one does.
    pub fn suggest_require(&mut self, name: &str) -> bool {
        let listed = PROVIDERS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, library)| library);
        let is_namesake = |library: &&str| is_constant_name(name.as_bytes()) && *library == name.to_lowercase();
        let Some(library) = listed.or_else(|| libraries().find(is_namesake)) else { return false };
        let first = self.tree.root.statements().first().map(|first| first.span);
        let edit = first.map(|first| Edit::before(first, format!("require \"{library}\"\n")));
        self.fix(format!("`{name}` comes from a library; add `require \"{library}\"` at the top of the file"), edit);
        true
    }

    pub fn about_library(&mut self) {
        let Some(name) = self.exception.ivar(sym!("path")).and_then(|path| path.downcast::<Str>().ok()) else { return };
        self.label("this was not found");
        let call =
            self.call().filter(|call| call.only_argument().and_then(|path| path.plain_text()) == Some(&*name.bytes()));
        let script = self.source.absolute_path.as_ref().map(|path| path_of(path).to_owned());
        let beside = script.map(|script| script.with_file_name(path_of(&name)).with_extension("rb"));
        if beside.is_some_and(|path| system::fs::is_file(&path).unwrap_or(false)) {
            let edit = call.map(|call| Edit::replace(call.name_span, "require_relative"));
            return self.fix(format!("that file is beside this one; load it with `require_relative \"{name}\"`"), edit);
        }
        let close = closest(&name.to_text(), libraries().map(str::to_owned));
        let edit =
            call.filter(|_| close.len() == 1).map(|call| Edit::replace(call.args[0].span, format!("{:?}", close[0])));
        did_you_mean(&close).into_iter().for_each(|question| self.fix(question, edit.clone()));
    }
}
