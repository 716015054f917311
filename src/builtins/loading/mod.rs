//! `require`, `require_relative` and `load`.

pub mod gems;
pub mod left_out;
pub mod search;
pub mod sources;

use crate::runtime::error::arity_error;
use crate::runtime::method::{Body, Method, Visibility};
use std::cell::RefCell;
use std::path::{Path, PathBuf};

use self::search::{Found, expand, find, path_of, string_of};
use crate::eval::{self, Unit};
use crate::runtime::callers::with_caller;
use crate::runtime::constants::Definition;
use crate::runtime::library::{NativeClass, activate_feature, library, main_object};
use crate::runtime::prelude::*;
use crate::runtime::scope::LexicalScope;
use crate::runtime::source::Source;
use crate::runtime::warning::warn_verbose;

thread_local! {
    static LOAD_PATH: Array = new_load_path();
    static LOADED: Array = Array::new();
    /// The features that are being loaded, each with the thread that is loading it.
    static LOADING: RefCell<Vec<(PathBuf, Value)>> = const { RefCell::new(Vec::new()) };
    /// The entry of `$LOADED_FEATURES` for each real path, so that a link to a loaded file does not load it again.
    static REAL_PATHS: RefCell<std::collections::HashMap<Vec<u8>, PathBuf>> = RefCell::default();
}

/// The load path has a method of its own, which says what `require` would load.
fn new_load_path() -> Array {
    let resolve = Proc::native(NIL, 1, true, |_, args| {
        let [feature] = args.values else { return Err(arity_error(args.values.len(), 1, Some(1))) };
        let found = search::find(&search::path_of(&feature.to_str()?))?;
        let kind = |found: &Found| if matches!(found, Found::Native(_)) { sym!("so") } else { sym!("rb") };
        Ok(found.map(|found| Array::pair(kind(&found), string_of(&found.feature_path()))).into())
    });
    let list = Array::new();
    if let Ok(own) = list.singleton_class() {
        own.store_method(Method::new(&own, sym!("resolve_feature_path"), Body::Proc(resolve), Visibility::Public));
    }
    list
}

/// `$LOAD_PATH -> Array`
/// `$: -> Array`
/// `$-I -> Array`
///
/// The folders that `require` searches, before the embedded libraries and the gem folders.
pub fn load_path() -> Array {
    LOAD_PATH.with(Array::clone)
}

/// `$LOADED_FEATURES -> Array`
/// `$" -> Array`
///
/// The files that have been required.
pub fn loaded_features() -> Array {
    LOADED.with(Array::clone)
}

/// A file's name, from a string or from anything with `to_path`.
pub fn to_path(value: &Value) -> Result<Str> {
    let converted = if value.cast::<Str>().is_some() { None } else { value.try_send(sym!("to_path"), &[])? };
    let path = converted.as_ref().unwrap_or(value).to_str()?;
    if path.bytes().contains(&0) {
        raise!(ArgumentError, "path name contains null byte");
    }
    Ok(path)
}

fn is_listed(path: &Path) -> bool {
    let wanted = path.as_os_str().as_encoded_bytes();
    loaded_features().iter().any(|entry| entry.cast::<Str>().is_some_and(|entry| *entry.bytes() == *wanted))
}

/// Whether a file for this feature has come from a folder that is on the load path, even if an earlier one now has it.
fn is_loaded_from_load_path(feature: &Path) -> Result<bool> {
    let ending = [b"/", search::with_extension(feature).as_os_str().as_encoded_bytes()].concat();
    let similar: Vec<PathBuf> = loaded_features()
        .iter()
        .filter_map(|entry| entry.cast::<Str>().filter(|entry| entry.bytes().ends_with(&ending)).map(path_of))
        .collect();
    Ok(!similar.is_empty() && search::candidates(feature)?.iter().any(|candidate| similar.contains(candidate)))
}

fn current_thread() -> Result {
    if Builtin::Thread.exists() { Builtin::Thread.value().send(sym!("current"), &[]) } else { Ok(NIL) }
}

/// Whether this thread is loading `path`, or `None` if no thread is. Until Thread is first used, there is only one.
fn loader_is_us(path: &Path) -> Result<Option<bool>> {
    let loader = LOADING
        .with_borrow(|loading| loading.iter().find(|(other, _)| other == path).map(|(_, thread)| thread.clone()));
    let Some(loader) = loader else { return Ok(None) };
    let loader = if loader.is_nil() && Builtin::Thread.exists() {
        Builtin::Thread.value().send(sym!("main"), &[])?
    } else {
        loader
    };
    Ok(Some(loader.is(&current_thread()?)))
}

/// Whether `require` would do nothing for `feature`, because it is loaded or this thread is loading it.
pub fn is_required(feature: &Str) -> bool {
    let check = || {
        Ok(find(&path_of(feature))?
            .map(|found| found.feature_path())
            .filter(|path| is_listed(path) || matches!(loader_is_us(path), Ok(Some(true)))))
    };
    check().map_err(Unwind::pause).is_ok_and(|path| path.is_some())
}

pub fn load_error(message: String, name: &Str) -> Unwind {
    Builtin::LoadError.error_with(message, [(sym!("path"), name.into())])
}

fn run_file(source: Source, this: &Value, scope: &LexicalScope) -> Result<()> {
    eval::run_script(&eval::compile(source, Unit::Script("<top (required)>"))?.code, this, scope).map(drop)
}

/// `Kernel.#require(feature) -> true or false`
///
/// Loads a library once, and returns whether this call did so. It looks in `$LOAD_PATH`, then among the embedded
/// libraries, then in the installed gems.
///
/// ```ruby
/// [require("English"), require("English")]  # => [true, false]
/// ```
pub fn require(feature: &Value) -> Result<bool> {
    let name = to_path(feature)?;
    let written = path_of(&name);
    if is_listed(&search::with_extension(&written))
        || (written.extension().is_some() && is_listed(&written))
        || search::is_built_in(&written)
        || is_loaded_from_load_path(&written)?
    {
        return Ok(false);
    }
    let found = match find(&written)? {
        Some(found) => found,
        None => gems::find(&written)?.ok_or_else(|| search::not_found(&name))?,
    };
    let path = found.feature_path();
    while let Some(is_us) = loader_is_us(&path)? {
        if is_us {
            return warn_verbose(format_args!(
                "loading in progress, circular require considered harmful - {}",
                path.display()
            ))
            .map(|()| false);
        }
        Builtin::Kernel.value().send(sym!("sleep"), &[0.001.into()])?;
    }
    if is_listed(&path) {
        return Ok(false);
    }
    let thread = current_thread()?;
    LOADING.with_borrow_mut(|loading| loading.push((path.clone(), thread)));
    let result = load_once(&found, &name, &path);
    LOADING.with_borrow_mut(|loading| loading.retain(|(other, _)| *other != path));
    result.inspect(|&is_loaded| loaded_features().extend(is_loaded.then(|| string_of(&path).into())))
}

/// Runs embedded files that a native library needs only now and then. No script can see it: they are not looked for in
/// the load path or listed as loaded, and what they define goes into the nameless module that this returns.
pub fn load_hidden(names: &[&str]) -> Result<Module> {
    let holder = Module::new_module(&Builtin::Module.module());
    let scope = LexicalScope::of_module(&holder, true, LexicalScope::top());
    for &name in names {
        let found = search::embedded(&search::with_extension(name.as_ref()));
        let found = found.ok_or_else(|| search::not_found(&name.into()))?;
        run_file(sources::of(&found, &name.into())?, holder.as_value(), &scope)?;
    }
    Ok(holder)
}

/// Turns a native library on. A class that it only puts constants in stays the one that a script has already defined.
fn activate(feature: &'static str) -> Result<()> {
    let (native, object) = (library(), Builtin::Object.module());
    let is_namespace = |class: &&NativeClass| {
        class.feature == Some(feature)
            && class.outer == Builtin::Object
            && class.setup.is_none()
            && native.methods.iter().all(|group| group.class != class.id)
    };
    let namespaces = native.classes.iter().filter(is_namespace);
    let earlier: Vec<_> =
        namespaces.filter_map(|class| Some((class, object.own_constant(Sym::new(class.name))?))).collect();
    activate_feature(feature)?;
    for (class, constant) in earlier {
        if let Definition::Value(value) = &constant.definition
            && let Some(module) = value.cast::<Module>()
        {
            class.id.module().own_constants().into_iter().for_each(|(name, inner)| module.store_constant(name, inner));
            object.store_constant(Sym::new(class.name), constant);
        }
    }
    Ok(())
}

fn load_once(found: &Found, name: &Str, path: &Path) -> Result<bool> {
    if let Found::Native(feature) = found {
        return activate(feature).map(|()| true);
    }
    let source = sources::of(found, name)?;
    if let Some(real) = source.absolute_path.as_ref().map(Str::to_vec) {
        if REAL_PATHS.with_borrow(|paths| paths.get(&real).is_some_and(|earlier| is_listed(earlier))) {
            return Ok(false);
        }
        REAL_PATHS.with_borrow_mut(|paths| paths.insert(real, path.to_owned()));
    }
    run_file(source, &main_object(), &LexicalScope::top()).map(|()| true)
}

/// The folder of the file that the calling code is in.
fn calling_folder() -> Option<PathBuf> {
    let source = with_caller(|frame| frame.code().source.clone())?;
    let is_file = source.absolute_path.is_some() || !matches!(&*source.name.bytes(), b"-e" | b"-" | [b'(', ..]);
    let path = path_of(source.absolute_path.as_ref().unwrap_or(&source.name));
    path.parent()
        .filter(|_| is_file)
        .map(|folder| if folder.as_os_str().is_empty() { ".".into() } else { folder.to_owned() })
}

/// `Kernel.#require_relative(feature) -> true or false`
///
/// Like `require`, with a path that starts at the folder of the calling file.
///
/// ```ruby
/// File.write("helper.rb", "def helped = true")
/// File.write("main.rb", 'require_relative "helper"')
/// load "./main.rb"
/// helped  # => true
/// ```
pub fn require_relative(feature: &Value) -> Result<bool> {
    let name = to_path(feature)?;
    let folder = calling_folder().ok_or_else(|| load_error("cannot infer basepath".to_owned(), &name))?;
    require(&string_of(&expand(&folder.join(path_of(&name)))?).into())
}

/// `Kernel.#__dir__ -> String or nil`
///
/// Returns the real path of the folder that the calling file is in.
pub fn current_folder() -> Option<Str> {
    let is_inline = with_caller(|frame| *frame.code().source.name.bytes() == *b"-e") == Some(true);
    calling_folder().or(is_inline.then(|| ".".into())).map(|folder| string_of(&folder))
}

/// `Kernel.#load(file, wrap = false) -> true`
///
/// Runs a file, however often it has been run before. With `wrap`, what it defines goes into that module, or into a new one.
pub fn load(file: &Value, wrap: Option<&Value>) -> Result<bool> {
    let name = to_path(file)?;
    let source = sources::of(&search::find_exact(&path_of(&name))?.ok_or_else(|| search::not_found(&name))?, &name)?;
    let Some(wrap) = wrap.filter(|wrap| wrap.is_truthy()) else {
        return run_file(source, &main_object(), &LexicalScope::top()).map(|()| true);
    };
    let module = wrap.cast::<Module>().filter(|module| !module.is_class()).cloned();
    let module = module.unwrap_or_else(|| Module::new_module(&Builtin::Module.module()));
    let this = super::kernel::copying::clone(&main_object(), Keywords::default())?;
    this.singleton_class()?.mix_in(&module, false)?;
    let scope = LexicalScope::of_module(&module, true, LexicalScope::top());
    scope.visibility.set(crate::runtime::method::Visibility::Private);
    run_file(source, &this, &scope).map(|()| true)
}

/// `private Kernel#gem(name, *requirements) -> true or false`
///
/// Puts the newest version of a gem that meets the requirements on the load path, with its dependencies. It returns
/// false if the gem is there already, and raises Gem::LoadError if there is no such version.
pub fn gem(name: Str, requirements: &[Value]) -> Result<bool> {
    gems::activate(name, requirements)
}
