//! `rbsub --pack`, which writes one executable from a script and all that it needs. `system::packed` reads it.

mod contents;
mod gems;
mod requires;

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use self::contents::{Contents, Layout};
use crate::builtins::kernel::control::abort;
use crate::report::counted;
use crate::runtime::globals::global;
use crate::runtime::prelude::*;
use crate::system::packed::archive::{Archive, Entry};
use crate::system::{self, fs, packed};

const USAGE: &str = "Usage: rbsub --pack SCRIPT -o FILE [--include GLOB]... [-I FOLDER]... [-r LIBRARY]...";

/// The arguments for the interpreter. A pack puts its own first, so that the process's all go to its script.
pub fn arguments() -> impl Iterator<Item = OsString> {
    let mut given = std::env::args_os();
    let is_interpreter = given.next().is_some_and(|program| program == packed::INTERPRETER);
    let own = packed::mount().filter(|_| !is_interpreter).unwrap_or_default();
    own.iter().cloned().chain(given)
}

#[derive(Default)]
struct Request {
    script: PathBuf,
    output: PathBuf,
    includes: Vec<OsString>,
    load_path: Vec<OsString>,
    requires: Vec<OsString>,
}

/// Ends the command with a message.
fn fail<T>(problem: impl std::fmt::Display) -> Result<T> {
    abort(Some(format!("rbsub: {problem}").into())).map(|_| unreachable!("abort always raises"))
}

/// Makes an error of the system end the command, with what was being done to which file.
fn attempt<T>(action: &str, path: &Path, result: std::io::Result<T>) -> Result<T> {
    result.or_else(|error| {
        let reason = error.raw_os_error().map_or_else(|| error.to_string(), system::describe_error);
        fail(format_args!("cannot {action} {}: {reason}", path.display()))
    })
}

fn say(stream: Sym, line: String) -> Result<()> {
    global(stream).get()?.send(sym!("puts"), &[line.into()]).map(drop)
}

impl Request {
    fn read(&mut self, words: &[OsString]) -> std::result::Result<(), String> {
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let (flag, attached) = match word.as_bytes() {
                b"--include" => ("--include", &b""[..]),
                long if long.starts_with(b"--include=") => ("--include", &long["--include=".len()..]),
                [b'-', b'o', attached @ ..] => ("-o", attached),
                [b'-', b'I', attached @ ..] => ("-I", attached),
                [b'-', b'r', attached @ ..] => ("-r", attached),
                [b'-', ..] => return Err(format!("--pack has no option {}", word.display())),
                _ if self.script.as_os_str().is_empty() => {
                    self.script = word.into();
                    continue;
                }
                _ => return Err(format!("--pack takes one script, and {} is a second. Quote a GLOB", word.display())),
            };
            let attached = (!attached.is_empty()).then(|| OsStr::from_bytes(attached).to_owned());
            let value = attached.or_else(|| words.next().cloned()).ok_or(format!("missing argument for {flag}"))?;
            match flag {
                "-o" => self.output = value.into(),
                "-I" => self.load_path.extend(std::env::split_paths(&value).map(OsString::from)),
                "-r" => self.requires.push(value),
                _ => self.includes.push(value),
            }
        }
        let is_complete = [&self.script, &self.output].iter().all(|path| !path.as_os_str().is_empty());
        if is_complete { Ok(()) } else { Err("--pack needs a script, and -o with the file to write".to_owned()) }
    }
}

/// Packs as the words after `--pack` say. `load_path` and `requires` are from the flags before it.
pub fn run(words: &[OsString], load_path: &[OsString], requires: &[OsString]) -> Result<()> {
    let mut request = Request { load_path: load_path.to_vec(), requires: requires.to_vec(), ..Request::default() };
    request.read(words).or_else(|problem| fail(format_args!("{problem}\n{USAGE}")))?;
    if fs::link_metadata(&request.output).is_ok_and(|file| !file.is_file() && !file.is_symlink()) {
        return fail(format_args!("cannot write {}: it is not a regular file", request.output.display()));
    }
    let layout = Contents::gather(&request)?.lay_out()?;
    write(&layout, &request.output)
}

fn write(layout: &Layout, output: &Path) -> Result<()> {
    let read = |(_, source): &(PathBuf, PathBuf)| {
        let is_executable = attempt("read", source, fs::metadata(source))?.mode() & 0o100 != 0;
        Ok((attempt("read", source, fs::read(source))?, is_executable))
    };
    let files = layout.files.iter().map(read).collect::<Result<Vec<_>>>()?;
    let mut entries = vec![Entry::new(Path::new(gems::MANIFEST), &layout.manifest, false)];
    for ((name, _), (bytes, is_executable)) in layout.files.iter().zip(&files) {
        entries.push(Entry::new(name, bytes, *is_executable));
    }
    let archive = Archive { arguments: layout.arguments.clone(), entries };
    attempt("write", output, fs::write_executable(output, |file| archive.write(file)))?;
    list(&archive.entries[1..], output)
}

fn amount(entries: &[Entry]) -> String {
    let bytes: usize = entries.iter().map(|entry| entry.bytes.len()).sum();
    format!("{}, {} KiB", counted(entries.len(), "file"), bytes.div_ceil(1024))
}

/// Prints each of the project's files, and a line for each gem.
fn list(entries: &[Entry], output: &Path) -> Result<()> {
    let gem_of = |entry: &Entry| Some(entry.name.strip_prefix("gems").ok()?.iter().next()?.to_owned());
    for group in entries.chunk_by(|one, other| gem_of(one).is_some() && gem_of(one) == gem_of(other)) {
        let line = match gem_of(&group[0]) {
            Some(gem) => format!("  gem {} ({})", gem.display(), amount(group)),
            None => format!("  {}", group[0].name.strip_prefix(contents::PROJECT).unwrap_or(group[0].name).display()),
        };
        say(sym!("$stdout"), line)?;
    }
    say(sym!("$stdout"), format!("Wrote {}: rbsub and {}", output.display(), amount(entries)))
}
