//! Choosing the files of a pack, and their names inside it.

use std::collections::{BTreeSet, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::gems::Gems;
use super::requires::{self, Constants, Name, Need};
use super::{Request, attempt, fail, say};
use crate::builtins::loading::search::{self, expand, path_of, string_of, with_extension};
use crate::builtins::loading::sources;
use crate::runtime::prelude::*;
use crate::syntax;
use crate::system::{fs, packed};

/// The folder of the pack that has the project's own files.
pub const PROJECT: &str = "app";

pub struct Contents<'a> {
    request: &'a Request,
    script: PathBuf,
    /// The project's own files, by their whole paths.
    files: BTreeSet<PathBuf>,
    /// The files whose requires have been followed.
    followed: HashSet<PathBuf>,
    /// The folders of `-I`, and then those that the script puts on the load path.
    load_path: Vec<PathBuf>,
    constants: Constants,
    gems: Gems,
}

pub struct Layout {
    /// The name of each file in the pack, and where it is now.
    pub files: Vec<(PathBuf, PathBuf)>,
    pub manifest: Vec<u8>,
    pub arguments: Vec<OsString>,
}

fn is_file(path: &Path) -> bool {
    fs::is_file(path).unwrap_or(false)
}

/// The whole path of a file, through the real path of its folder, which is how the script's own files are known.
fn settled(path: &Path) -> Result<PathBuf> {
    let path = expand(path)?;
    let real = path.parent().and_then(|folder| fs::real_path(folder).ok());
    Ok(real.zip(path.file_name()).map_or_else(|| path.clone(), |(folder, name)| folder.join(name)))
}

/// What `Dir.glob` finds, so a hidden name matches only a pattern that spells out its dot.
pub fn glob(pattern: &OsStr) -> Result<Vec<PathBuf>> {
    let found = Builtin::Dir.value().send(sym!("glob"), &[string_of(pattern.as_ref()).into()])?;
    let found = found.cast::<Array>().map(Array::to_vec).unwrap_or_default();
    Ok(found.iter().filter_map(|path| path.cast::<Str>().map(path_of)).collect())
}

/// A file, or the files below a folder that are not hidden. A link to a folder is not entered.
fn files_at(path: &Path) -> Result<Vec<PathBuf>> {
    if !fs::metadata(path).is_ok_and(|file| file.is_dir()) {
        return Ok(Vec::from_iter(is_file(path).then(|| path.to_owned())));
    }
    let mut files = Vec::new();
    for (name, kind) in attempt("read", path, fs::list_with_types(path))? {
        let inner = path.join(&name);
        if !name.as_encoded_bytes().starts_with(b".") && (kind.is_dir() || is_file(&inner)) {
            files.extend(files_at(&inner)?);
        }
    }
    files.sort();
    Ok(files)
}

/// A path as it is best shown: from the working directory, if it is below that.
fn shown(path: &Path) -> std::path::Display<'_> {
    fs::current_directory().ok().and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path).display()
}

impl<'a> Contents<'a> {
    pub fn gather(request: &'a Request) -> Result<Contents<'a>> {
        let script = attempt("read", &request.script, fs::real_path(&request.script))?;
        let real = |folder: &OsString| attempt("read", folder.as_ref(), fs::real_path(folder.as_ref()));
        let mut contents = Contents {
            request,
            files: BTreeSet::new(),
            followed: HashSet::new(),
            load_path: request.load_path.iter().map(real).collect::<Result<_>>()?,
            constants: Constants::new(),
            gems: Gems::for_script(&script)?,
            script: script.clone(),
        };
        for library in &request.requires {
            if !contents.require(&Name { path: library.into(), is_movable: false }, false)? {
                return fail(format_args!("cannot find {}, which -r names, on the load path", library.display()));
            }
        }
        if contents.gems.script_in_gem()?.is_some() {
            contents.follow_in_gem(&script)?;
        } else {
            contents.follow(&script)?;
        }
        let output = settled(&request.output)?;
        if contents.followed.contains(&output) {
            return fail(format_args!("{} is a part of the program, so it cannot be the output", shown(&output)));
        }
        request.includes.iter().try_for_each(|pattern| contents.include(pattern, &output))?;
        contents.gems.entry_files()?.iter().try_for_each(|file| contents.follow_in_gem(file))?;
        let path_gems = contents.gems.project_files()?;
        contents.files.extend(path_gems.into_iter().filter(|file| *file != output));
        Ok(contents)
    }

    fn include(&mut self, pattern: &OsStr, output: &Path) -> Result<()> {
        let is_literal = fs::metadata(pattern.as_ref()).is_ok();
        let mut files = Vec::new();
        for found in if is_literal { vec![pattern.into()] } else { glob(pattern)? } {
            files.extend(files_at(&found)?);
        }
        if files.is_empty() {
            return fail(format_args!("--include {} matches no file", pattern.display()));
        }
        for file in files {
            let file = expand(&file)?;
            // It may be a plugin, whose requires matter, or a template that only looks like Ruby.
            let is_ruby = file.extension().is_some_and(|extension| extension == "rb")
                && fs::read(&file).is_ok_and(|text| syntax::parse(&text, Vec::new()).is_ok());
            if is_ruby {
                self.follow(&file)?;
            } else if settled(&file)? != output {
                self.files.insert(file);
            }
        }
        Ok(())
    }

    /// Adds a Ruby file, and whatever it loads.
    fn follow(&mut self, file: &Path) -> Result<()> {
        check_stack()?;
        if !self.followed.insert(file.to_owned()) {
            return Ok(());
        }
        self.files.insert(file.to_owned());
        let source = attempt("read", file, sources::read(file))?;
        let program = syntax::parse(&source.text, Vec::new()).or_else(|error| {
            fail(format_args!("{}:{}: {}", shown(file), source.line_number(error.span.start), error.message))
        })?;
        // A name may use a constant from a file that an earlier line requires, so the file is gone through twice.
        for (need, _) in requires::find(&program, file, &mut self.constants)? {
            self.meet(&need)?;
        }
        for (need, span) in requires::find(&program, file, &mut self.constants)? {
            if !self.meet(&need)? {
                let call = String::from_utf8_lossy(&source.text[span.range()]);
                let advice = match need {
                    Need::Unknown => "Name what it loads with --include or -r",
                    _ => "No such file can be packed",
                };
                let place = format!("{}:{}", shown(file), source.line_number(span.start));
                say(sym!("$stderr"), format!("{place}: warning: cannot follow `{call}`. {advice}"))?;
            }
        }
        Ok(())
    }

    /// Adds what a call needs, and says whether that could be done.
    fn meet(&mut self, need: &Need) -> Result<bool> {
        match need {
            Need::Require(name) => self.require(name, false),
            Need::Load(name) => self.require(name, true),
            Need::Folder(folder) => expand(folder).map(|folder| self.load_path.push(folder)).map(|()| true),
            Need::Gem(words) => self.gems.add(words).map(|()| true),
            Need::Unknown => Ok(false),
        }
    }

    fn require(&mut self, name: &Name, is_exact: bool) -> Result<bool> {
        let file = if is_exact { name.path.clone() } else { with_extension(&name.path) };
        let candidates = match search::is_explicit(&file) {
            true => Vec::from_iter(name.is_movable.then(|| file.clone())),
            false => self.load_path.iter().map(|folder| folder.join(&file)).collect(),
        };
        for candidate in candidates {
            let candidate = expand(&candidate)?;
            if is_file(&candidate) {
                return self.follow(&candidate).map(|()| true);
            }
        }
        if search::is_explicit(&file) {
            return Ok(false);
        }
        match self.gems.provide(&name.path)? {
            Some(file) if self.gems.project_files()?.contains(&file) => self.follow(&file)?,
            Some(file) => self.follow_in_gem(&file)?,
            None => return Ok(search::is_provided(&name.path)),
        }
        Ok(true)
    }

    /// Looks for the libraries of Ruby's that a gem's file leads to. The gem itself is already there, whole.
    fn follow_in_gem(&mut self, file: &Path) -> Result<()> {
        check_stack()?;
        let text = self.followed.insert(file.to_owned()).then(|| fs::read(file).ok()).flatten();
        let Some(Ok(program)) = text.map(|text| syntax::parse(&text, Vec::new())) else { return Ok(()) };
        for (need, _) in requires::find(&program, file, &mut Constants::new())? {
            let next = match need {
                Need::Require(name) if name.is_movable => Some(expand(&with_extension(&name.path))?),
                Need::Require(name) if !search::is_explicit(&name.path) => self.gems.provide_to_gem(&name.path)?,
                _ => None,
            };
            next.iter().try_for_each(|next| self.follow_in_gem(next))?;
        }
        Ok(())
    }

    /// Names the project's files from the nearest folder that has them all, so that no path of this machine is packed.
    pub fn lay_out(self) -> Result<Layout> {
        let flagged = &self.load_path[..self.request.load_path.len()];
        let has_all = |folder: &&Path| self.files.iter().chain(flagged).all(|path| path.starts_with(folder));
        let root = self.script.ancestors().skip(1).find(has_all).unwrap_or(Path::new("/"));
        let name = |path: &Path| Path::new(PROJECT).join(path.strip_prefix(root).unwrap_or(path));
        let inside = |path: &Path| Path::new(packed::ROOT).join(name(path));

        let mut arguments = vec![OsString::from("--disable-rubyopt")];
        for folder in flagged.iter().map(|folder| inside(folder)).chain(self.gems.load_path(root)?) {
            arguments.extend(["-I".into(), folder.into()]);
        }
        arguments.extend(self.request.requires.iter().flat_map(|library| ["-r".into(), library.clone()]));
        let script = self.gems.script_in_gem()?.unwrap_or_else(|| name(&self.script));
        arguments.extend(["--".into(), Path::new(packed::ROOT).join(script).into()]);
        let files = self.files.iter().map(|file| (name(file), file.clone())).chain(self.gems.files()?).collect();
        Ok(Layout { files, manifest: self.gems.manifest(root)?, arguments })
    }
}
