//! Setting the interpreter up as the flags say, and running the main script.

use std::ffi::{OsStr, OsString};
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::options::{Mode, Options};
use crate::builtins::exception::warning::set_enabled;
use crate::builtins::kernel::interpreter::{self, LOOP_FLAGS};
use crate::builtins::loading::search::{expand, path_of, string_of};
use crate::builtins::loading::{gems, load_error, load_path, require, sources};
use crate::builtins::proc::binding::move_top_level;
use crate::eval::{self, Unit};
use crate::runtime::globals::global;
use crate::runtime::library::main_object;
use crate::runtime::prelude::*;
use crate::runtime::scope::LexicalScope;
use crate::runtime::source::Source;
use crate::runtime::warning::{VERBOSITY, warn};
use crate::system;

fn text(bytes: &[u8]) -> Value {
    Str::new(bytes, Encoding::UTF_8).into()
}

pub fn reason(error: &std::io::Error) -> String {
    error.raw_os_error().map_or_else(|| error.to_string(), system::describe_error)
}

pub fn enter_folders(options: &Options) -> Result<()> {
    for folder in &options.folders {
        system::fs::enter_directory(Path::new(folder))
            .map_err(|error| error!(RuntimeError, "Can't chdir to {}: {}", folder.display(), reason(&error)))?;
    }
    Ok(())
}

/// Reads the program: from `-e`, from the file that the first operand names, or from standard input.
pub fn read(options: &mut Options) -> Result<Source> {
    if let Some(code) = options.inline.take() {
        return Ok(Source::new("-e".into(), code));
    }
    let name = options.operands.pop_front().unwrap_or_else(|| "-".into());
    let name = if options.searches_for_script { search(name, options)? } else { name };
    let from_input = || {
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes).map(|_| Source::new("-".into(), sources::decode(bytes)))
    };
    let source = if name == "-" { from_input() } else { sources::read(Path::new(&name)) };
    let mut source = source.map_err(|error| {
        load_error(format!("{} -- {}", reason(&error), name.display()), &string_of(Path::new(&name)))
    })?;
    read_shebang(&mut source, options)?;
    Ok(source)
}

/// The script that `-S` means by a name.
fn search(name: OsString, options: &Options) -> Result<OsString> {
    if options.sandbox {
        raise!(RuntimeError, "-S cannot be used with --sandbox, as it may run a Gemfile");
    }
    start_load_path(options)?;
    Ok(gems::executable(Path::new(&name))?.map_or(name, OsString::from))
}

/// Puts the folders of `-I` and of RUBYLIB at the start of the load path. A packed program leaves RUBYLIB out.
fn start_load_path(options: &Options) -> Result<()> {
    let library_path = system::env::get("RUBYLIB".as_ref()).filter(|_| !system::packed::is_mounted());
    let mut folders = options.load_path.iter().map(|folder| expand(Path::new(folder))).collect::<Result<Vec<_>>>()?;
    folders.extend(library_path.iter().flat_map(std::env::split_paths).filter(|folder| !folder.as_os_str().is_empty()));
    let mut others = load_path().to_vec();
    others.retain(|other| other.cast::<Str>().is_none_or(|other| !folders.contains(&path_of(other))));
    load_path().replace(folders.iter().map(|folder| string_of(folder).into()).chain(others).collect());
    Ok(())
}

/// The first line, without any byte-order mark.
fn first_line(text: &[u8]) -> &[u8] {
    text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text).split(|&byte| byte == b'\n').next().unwrap_or_default()
}

/// Applies the flags on a `#!` line. Under `-x`, or after the `#!` line of another program, the text before
/// that line is skipped.
fn read_shebang(source: &mut Source, options: &mut Options) -> Result<()> {
    let is_ours = |word: &&[u8]| [&b"ruby"[..], b"rbsub"].iter().any(|name| memchr::memmem::find(word, name).is_some());
    let is_shebang = |line: &[u8]| line.starts_with(b"#!") && is_ours(&line);
    let opening = first_line(&source.text);
    if !is_shebang(opening) && (options.skips_preface || opening.starts_with(b"#!")) {
        let preface: Vec<&[u8]> =
            source.text.split_inclusive(|&byte| byte == b'\n').take_while(|line| !is_shebang(line)).collect();
        let length: usize = preface.iter().map(|line| line.len()).sum();
        if length == source.text.len() {
            raise!(LoadError, "no Ruby script found in input");
        }
        source.first_line += preface.len() as i64;
        source.text.drain(..length);
    }
    let line = Some(first_line(&source.text)).filter(|line| is_shebang(line)).unwrap_or_default();
    let words =
        line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).skip_while(|word| !is_ours(word)).skip(1);
    options
        .read(words.map(|word| OsStr::from_bytes(word).to_owned()).collect())
        .map(drop)
        .map_err(|problem| error!(RuntimeError, "{problem}"))
}

/// Sets the globals, the load path and the rest of what the flags choose, and requires the libraries of `-r`.
pub fn configure(options: &mut Options) -> Result<()> {
    VERBOSITY.set(options.verbosity.unwrap_or(Some(false)));
    for (category, on) in &options.warning_categories {
        set_enabled(&Sym::new(category).into(), *on).or_else(|unwind| {
            unwind
                .rescue(Builtin::ArgumentError)
                .and_then(|_| warn(format_args!("unknown warning category: '{category}'")))
        })?;
    }
    eval::FREEZES_LITERALS.set(options.frozen_literals);
    std::mem::forget(options.avoids_fast_paths.then(crate::runtime::overrides::Suspension::begin));
    interpreter::set_debug(options.debug.into());
    start_load_path(options)?;
    for (setter, name) in
        [("default_external=", &options.external_encoding), ("default_internal=", &options.internal_encoding)]
    {
        name.iter().try_for_each(|name| quietly(|| Builtin::Encoding.value().send(Sym::new(setter), &[text(name)])))?;
    }
    configure_lines(options)?;
    if options.parses_switches {
        read_switches(&mut options.operands)?;
    }
    interpreter::arguments().extend(options.operands.iter().map(|operand| text(operand.as_bytes())));
    options.requires.iter().try_for_each(|library| require(&text(library.as_bytes())).map(drop))
}

/// Does what a script would be warned against.
fn quietly<T>(action: impl FnOnce() -> Result<T>) -> Result<()> {
    let verbosity = VERBOSITY.replace(None);
    let result = action();
    VERBOSITY.set(verbosity);
    result.map(drop)
}

fn configure_lines(options: &Options) -> Result<()> {
    let set = |name: &str, value: Value| quietly(|| global(Sym::new(name)).set(value));
    for (name, separator) in [("$/", &options.line_separator), ("$\\", &options.output_separator)] {
        separator.iter().try_for_each(|separator| set(name, separator.as_deref().map(text).into()))?;
    }
    options.in_place.iter().try_for_each(|extension| set("$-i", text(extension)))?;
    if let Some(pattern) = &options.field_separator {
        set("$;", Builtin::Regexp.value().send(sym!("new"), &[text(pattern)])?)?;
    }
    LOOP_FLAGS.set(options.line_loop);
    if options.loops {
        require(&"line_editing.so".into())?;
    }
    Ok(())
}

/// Turns leading operands such as `-name` and `-name=value` into global variables, for `-s`.
fn read_switches(operands: &mut std::collections::VecDeque<OsString>) -> Result<()> {
    while let Some(word) =
        operands.pop_front_if(|word| word.len() > 1 && word.as_bytes().starts_with(b"-")).filter(|word| word != "--")
    {
        let mut parts = word.as_bytes()[1..].splitn(2, |&byte| byte == b'=');
        let name = String::from_utf8_lossy(parts.next().unwrap_or_default()).replace('-', "_");
        global(Sym::new(&format!("${name}"))).set(parts.next().map_or(TRUE, text))?;
    }
    Ok(())
}

/// Runs the main script, or under `-c` only checks it.
pub fn run(source: Source, options: &Options) -> Result<()> {
    if options.mode == Mode::Check {
        eval::compile(source, if options.loops { Unit::LineLoop(options.line_loop) } else { Unit::Check })?;
        return main_object().send(sym!("puts"), &["Syntax OK".into()]).map(drop);
    }
    let compiled =
        eval::compile(source, if options.loops { Unit::LineLoop(options.line_loop) } else { Unit::Script("<main>") })?;
    if let Some(offset) = compiled.data_offset {
        Builtin::Object.module().add_constant("DATA", data_section(&compiled.code.source, offset)?);
    }
    eval::run_script_after(&compiled.code, &main_object(), &LexicalScope::top(), move_top_level).map(drop)
}

/// The text after `__END__`: the script's file, opened there, or a StringIO if that file cannot be read as it stands.
fn data_section(source: &Source, offset: usize) -> Result {
    let data = &source.text[offset..];
    let on_disk = source.absolute_path.as_ref().and_then(|path| system::fs::read(&path_of(path)).ok());
    if let Some(whole) = on_disk.filter(|whole| whole.ends_with(data)) {
        let mode = format!("r:{}", source.encoding.name());
        let file = Builtin::File.value().send(sym!("new"), &[source.name.copy().into(), mode.into()])?;
        return file.send(sym!("seek"), &[(whole.len() - data.len()).into()]).map(|_| file);
    }
    require(&"stringio".into())?;
    let class = Builtin::Object.module().get_constant(sym!("StringIO"), crate::runtime::constants::Search::Own)?;
    class.send(sym!("new"), &[Str::new(data, source.encoding).into()])
}
