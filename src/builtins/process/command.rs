//! Reads the arguments that `spawn` and its kin share: `[environment,] command [, arguments...] [, options]`.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStringExt;

use super::limits::resource_named;
use crate::builtins::errno::OrRaise;
use crate::builtins::file::FilePath;
use crate::builtins::io::mode::{Access, Mode};
use crate::builtins::io::open::open_descriptor;
use crate::builtins::io::{Io, try_convert};
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;
use crate::system::sandbox;
use crate::system::spawn::{Command, Source};
use crate::system::{env, numbers};

/// A command line with any of these needs a shell.
const SHELL_CHARACTERS: &[u8] = b"*?{}[]<>()~&|\\$;'`\"\n#";
const SHELL_WORDS: &str = "! . : alias bg break case cd command continue do done elif else esac eval exec exit export fc fg fi \
    for getopts hash if in jobs read readonly return set shift then times trap type ulimit umask unalias unset until wait while";
#[derive(Default)]
pub struct Launch {
    pub command: Command,
    /// The files that were opened for redirections, which stay open as long as this lives.
    files: Vec<Io>,
    /// Options that are left for the caller, by name.
    pub other_options: Vec<(Sym, Value)>,
}

pub fn os_string(value: &Value) -> Result<OsString> {
    let bytes = value.to_str()?.to_vec();
    if bytes.contains(&0) {
        raise!(ArgumentError, "string contains null byte");
    }
    Ok(OsString::from_vec(bytes))
}

fn path_string(value: &Value) -> Result<OsString> {
    Ok(FilePath::from_value(value)?.as_os_str().into())
}

fn as_options(value: &Value) -> Result<Option<Hash>> {
    if matches!(value.view(), View::Str(_) | View::Array(_)) { Ok(None) } else { value.try_hash() }
}

/// The words of a command line, or a shell that is given all of it.
fn split_line(line: OsString) -> Vec<OsString> {
    let bytes = line.as_encoded_bytes();
    let words: Vec<&[u8]> = bytes.split(|byte| b" \t".contains(byte)).filter(|word| !word.is_empty()).collect();
    let is_special =
        |first: &&[u8]| first.contains(&b'=') || SHELL_WORDS.split(' ').any(|word| word.as_bytes() == *first);
    if bytes.iter().any(|byte| SHELL_CHARACTERS.contains(byte)) || words.first().is_some_and(is_special) {
        return vec!["/bin/sh".into(), "-c".into(), line];
    }
    words.into_iter().map(|word| OsString::from_vec(word.to_vec())).collect()
}

/// The descriptor that a number, a stream or a name such as `:out` stands for.
fn descriptor_of(value: &Value) -> Result<Option<i32>> {
    Ok(match value.view() {
        View::Int(..0) => raise!(ArgumentError, "negative file descriptor"),
        View::Int(_) => Some(value.to_i32()?),
        View::Symbol(name) => ["in", "out", "err"]
            .iter()
            .position(|&stream| name.bytes() == stream.as_bytes())
            .map(|number| number as i32),
        _ => try_convert(value)?.map(|io| io.settled_descriptor()).transpose()?,
    })
}

fn required_descriptor(value: &Value) -> Result<i32> {
    descriptor_of(value)?.ok_or_else(|| error!(ArgumentError, "wrong exec redirect"))
}

pub fn boolean_option(name: Sym, value: &Value) -> Result<bool> {
    if !matches!(value.view(), View::Nil | View::Bool(_)) {
        raise!(ArgumentError, "expected true or false as {name}: {}", value.inspect()?);
    }
    Ok(value.is_truthy())
}

impl Launch {
    /// `is_list` says that even a lone word names a program, and is not a command line.
    pub fn new(mut values: &[Value], is_list: bool) -> Result<Launch> {
        sandbox::permit(sandbox::Access::Processes).or_raise()?;
        let (mut launch, mut options, mut changes) = (Launch::default(), None, None);
        if let [rest @ .., last] = values
            && let Some(hash) = as_options(last)?
        {
            (values, options) = (rest, Some(hash));
        }
        if let [first, rest @ ..] = values
            && let Some(hash) = as_options(first)?
        {
            (values, changes) = (rest, Some(hash));
        }
        let [program, arguments @ ..] = values else { return Err(arity_error(0, 1, None)) };
        let command = &mut launch.command;
        match program.try_array()?.map(|pair| pair.to_vec()).as_deref() {
            Some([program, name]) => {
                (command.program, command.arguments) = (path_string(program)?, vec![os_string(name)?])
            }
            Some(_) => raise!(ArgumentError, "wrong first argument"),
            None => {
                let program = path_string(program)?;
                command.arguments = if is_list || !arguments.is_empty() { vec![program] } else { split_line(program) };
                command.program = command.arguments.first().cloned().unwrap_or_default();
                if command.program == "/bin/sh" && command.arguments.len() == 3 {
                    command.arguments[0] = "sh".into();
                }
            }
        }
        command.arguments.extend(arguments.iter().map(os_string).collect::<Result<Vec<_>>>()?);
        command.environment = env::all().or_raise()?;
        options.iter().try_for_each(|options| launch.add_options(options))?;
        for (name, value) in changes.iter().flat_map(Hash::iter) {
            let (name, value) = (os_string(&name)?, value.non_nil().as_ref().map(os_string).transpose()?);
            if name.as_encoded_bytes().contains(&b'=') {
                raise!(ArgumentError, "environment name contains a equal : {}", name.display());
            }
            env::update(&mut launch.command.environment, &name, value.as_deref());
        }
        Ok(launch)
    }

    pub fn add_options(&mut self, options: &Hash) -> Result<()> {
        options.iter().try_for_each(|(key, value)| self.add_option(&key, &value))
    }

    fn add_option(&mut self, key: &Value, value: &Value) -> Result<()> {
        let Some(name) = key.as_symbol().filter(|name| !matches!(name.bytes(), b"in" | b"out" | b"err")) else {
            return self.add_redirection(key, value);
        };
        let command = &mut self.command;
        match name.bytes() {
            b"chdir" => command.directory = Some(path_string(value)?.into()),
            b"umask" => command.umask = Some(value.to_i32()? as u32),
            b"close_others" => command.closes_others = boolean_option(name, value)?,
            b"unsetenv_others" => {
                if boolean_option(name, value)? {
                    command.environment.clear();
                }
            }
            b"pgroup" if !value.is_truthy() => {}
            b"pgroup" => match if value.is(&TRUE) { 0 } else { value.to_i32()? } {
                group @ ..0 => raise!(ArgumentError, "negative process group ID : {group}"),
                group => command.group = Some(group),
            },
            _ => {
                match name.text().strip_prefix("rlimit_").and_then(|resource| resource_named(&resource.to_uppercase()))
                {
                    Some(resource) => {
                        let limits = value.try_array()?.unwrap_or_else(|| Array::pair(value, value));
                        let limit = |index| super::limits::limit_of(&limits.at(index).unwrap_or_default());
                        command.limits.push((resource, [limit(0)?, limit(-1)?]));
                    }
                    None => self.other_options.push((name, value.clone())),
                }
            }
        }
        Ok(())
    }

    fn add_redirection(&mut self, key: &Value, value: &Value) -> Result<()> {
        let targets = match key.cast::<Array>() {
            Some(keys) => keys.iter().map(|key| required_descriptor(&key)).collect::<Result<Vec<i32>>>()?,
            None => vec![descriptor_of(key)?.ok_or_else(|| error!(ArgumentError, "wrong exec option"))?],
        };
        let source = match (value.view(), descriptor_of(value)?) {
            (_, Some(descriptor)) => Source::Parent(descriptor),
            (View::Symbol(name), _) if name.bytes() == b"close" => Source::Closed,
            (View::Symbol(name), _) => raise!(ArgumentError, "wrong exec redirect symbol: {name}"),
            (View::Array(parts), _) => match &parts.to_vec()[..] {
                [child, other] if child.as_symbol() == Some(sym!("child")) => {
                    Source::Child(required_descriptor(other)?)
                }
                [path, rest @ ..] => self.open(path, rest, numbers::O_RDONLY)?,
                [] => raise!(ArgumentError, "wrong exec redirect action"),
            },
            (View::Str(_), _) if targets.iter().all(|target| matches!(target, 1 | 2)) => {
                self.open(value, &[], numbers::O_WRONLY | numbers::O_CREAT | numbers::O_TRUNC)?
            }
            (View::Str(_), _) => self.open(value, &[], numbers::O_RDONLY)?,
            _ => raise!(ArgumentError, "wrong exec redirect action"),
        };
        targets.into_iter().try_for_each(|target| self.redirect(target, source))
    }

    pub fn redirect(&mut self, target: i32, source: Source) -> Result<()> {
        if self.command.descriptors.iter().any(|entry| entry.0 == target) {
            raise!(ArgumentError, "fd {target} specified twice");
        }
        self.command.descriptors.push((target, source));
        Ok(())
    }

    fn open(&mut self, path: &Value, settings: &[Value], default_flags: i32) -> Result<Source> {
        let mode =
            Mode::new(settings.first(), Some(settings.get(1).unwrap_or(&0o644.into())), Keywords(None), default_flags)?;
        let descriptor = open_descriptor(&FilePath::from_value(path)?, mode.flags, mode.permissions)?;
        self.files.push(Io::owning(&Builtin::IO.module(), descriptor, Access::READ));
        Ok(Source::Parent(descriptor))
    }

    pub fn reject_other_options(&self) -> Result<()> {
        self.other_options.first().map_or(Ok(()), |(name, _)| raise!(ArgumentError, "wrong exec option symbol: {name}"))
    }

    /// What an error in starting the command names.
    pub fn subject(&self) -> String {
        let missing =
            self.command.directory.as_deref().filter(|directory| crate::system::fs::metadata(directory).is_err());
        missing.map_or(&*self.command.program, OsStr::new).to_string_lossy().into_owned()
    }
}
