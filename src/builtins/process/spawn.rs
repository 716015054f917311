//! Running other programs.

use super::command::{Launch, boolean_option};
use super::status::{self, Bits};
use super::wait::wait_for;
use crate::builtins::errno::OrRaise;
use crate::builtins::io::mode::{Access, Mode};
use crate::builtins::io::open::{lend, pipe_ends};
use crate::builtins::io::output::{give_back_input, settle_standard_output};
use crate::builtins::io::{Io, flush_all, read, variables};
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;
use crate::system::spawn::Source;
use crate::system::{descriptor as os, numbers};

/// The status of a command that could not be started.
const NOT_FOUND: i32 = 127 << 8;

/// Each of a child's descriptors, with the one here that it is to be a copy of.
type Pipes = [(i32, i32)];

fn start(launch: &Launch) -> Result<i32> {
    settle_standard_output()?;
    give_back_input();
    launch
        .command
        .spawn()
        .inspect_err(|_| drop(status::swap_last(status::new(-1, NOT_FOUND))))
        .or_raise_at("", &launch.subject())
}

/// `Kernel.#spawn(environment = {}, command, *arguments, **options) -> Integer`
/// `Process.spawn(environment = {}, command, *arguments, **options) -> Integer`
///
/// Starts a command and returns its process number. Only a lone string can go through a shell. The options include
/// `:chdir`, `:pgroup` and redirections such as `out: "log.txt"` and `err: [:child, :out]`.
///
/// ```ruby
/// Process.wait(spawn({"WHO" => "me"}, "echo $WHO", out: "a.txt"))
/// File.read("a.txt")  # => "me\n"
/// ```
pub fn spawn(values: &[Value]) -> Result<i32> {
    let launch = Launch::new(values, false)?;
    launch.reject_other_options()?;
    start(&launch)
}

/// `Kernel.#system(environment = {}, command, *arguments, exception: false, **options) -> true, false or nil`
///
/// Runs a command as `spawn` does, waits for it, and returns whether it succeeded, or nil if it could not start.
///
/// ```ruby
/// system("test", "1", "=", "1")  # => true
/// system("no-such-command")  # => nil
/// ```
pub fn system(values: &[Value]) -> Result<Option<bool>> {
    let mut launch = Launch::new(values, false)?;
    let exception = launch.other_options.extract_if(.., |(name, _)| *name == "exception").next();
    let raises = exception.map_or(Ok(false), |(name, value)| boolean_option(name, &value))?;
    launch.reject_other_options()?;
    let child = match start(&launch) {
        Err(unwind) if !raises => return unwind.rescue(Builtin::SystemCallError).map(|_| None),
        started => started?,
    };
    // The outcome is lost if the child was reaped unseen, as when SIGCHLD is ignored. Ruby counts that as success.
    let outcome = wait_for(child, 0)?.non_nil().unwrap_or_else(|| status::new(-1, 0));
    status::swap_last(outcome.clone());
    let bits = Bits::from_value(&outcome)?;
    let is_success = status::is_success(bits) == Some(true);
    if raises && !is_success {
        let command = values.iter().find_map(Value::cast::<Str>).map_or_else(|| launch.subject(), Str::to_text);
        raise!(RuntimeError, "Command failed with {}: {command}", status::outcome(bits));
    }
    Ok(Some(is_success))
}

/// `Kernel.#exec(environment = {}, command, *arguments, **options)`
/// `Process.exec(environment = {}, command, *arguments, **options)`
///
/// Replaces this process with a command. It returns only by raising.
///
/// ```ruby
/// exec("no-such-command")  # raises Errno::ENOENT
/// ```
pub fn exec(values: &[Value]) -> Result<()> {
    let launch = Launch::new(values, false)?;
    launch.reject_other_options()?;
    flush_all()?;
    launch.command.exec().or_raise_at("", &launch.subject()).map(drop)
}

type StartChild<'a> = dyn FnMut(&Pipes) -> Result<i32> + 'a;

/// Pipes to and from a child, which `start_child` is given the other ends of. In a forked child it gives `None`.
fn connect(class: &Module, mode: Mode, start_child: &mut StartChild) -> Result<Option<Io>> {
    let access = mode.access();
    let from_child = access.reads.then(|| pipe_ends(class)).transpose()?;
    let to_child = access.writes.then(|| pipe_ends(class)).transpose()?;
    let theirs = [(1, from_child.as_ref().map(|ends| &ends[1])), (0, to_child.as_ref().map(|ends| &ends[0]))];
    let theirs = theirs.into_iter().filter_map(|(target, io)| Some(io?.descriptor().map(|source| (target, source))));
    let child = start_child(&theirs.collect::<Result<Vec<_>>>()?)?;
    let mut ours = from_child.map(|[reader, _]| reader).into_iter().chain(to_child.map(|[_, writer]| writer));
    let (Some(io), writer) = (ours.next().filter(|_| child != 0), ours.next()) else { return Ok(None) };
    for end in writer.iter().chain([&io]) {
        end.access.update(|own| Access { is_binary: access.is_binary, ..own });
        end.encodings.replace(mode.encodings.clone());
    }
    io.is_sync.set(true);
    io.is_two_way.set(writer.is_some());
    io.writer.replace(writer);
    io.child.set(Some(child));
    Ok(Some(io))
}

fn start_piped(launch: &mut Launch, pipes: &Pipes) -> Result<i32> {
    pipes.iter().try_for_each(|&(target, source)| launch.redirect(target, Source::Parent(source)))?;
    start(launch)
}

fn fork_piped(pipes: &Pipes) -> Result<i32> {
    let child = super::fork::fork_process()?;
    if child == 0 {
        pipes.iter().try_for_each(|&(target, source)| os::duplicate_onto(source, target)).or_raise()?;
        variables::standard_output().is_sync.set(true);
    }
    Ok(child)
}

/// `IO.popen(environment = {}, command, mode = "r", **options) { |io| ... } -> IO`
///
/// Starts a command, given as a line or an array of words, with a pipe to its output, its input or both. With a block,
/// it closes the pipe afterwards and returns the block's result.
///
/// ```ruby
/// IO.popen(["echo", "a b"], &:read)  # => "a b\n"
/// ```
pub fn popen(this: &Module, values: &[Value], block: Option<&Block>) -> Result {
    let mut values = values.to_vec();
    let options = if values.len() > 1 { values.pop_if(|last| last.cast::<Hash>().is_some()) } else { None };
    let mut words: Vec<Value> =
        values.extract_if(..values.len().min(1), |first| first.cast::<Hash>().is_some()).collect();
    let ([command] | [command, _]) = &values[..] else { return Err(arity_error(values.len(), 1, Some(2))) };
    let options = options.as_ref().and_then(Value::cast::<Hash>);
    let mode = Mode::new(values.get(1), None, Keywords(options), numbers::O_RDONLY)?;
    let io = if command.cast::<Str>().is_some_and(|command| command.to_vec() == b"-") {
        connect(this, mode, &mut fork_piped)?
    } else {
        let list = command.try_array()?;
        words.extend(list.as_ref().map_or_else(|| vec![command.clone()], Array::to_vec));
        let mut launch = Launch::new(&words, list.is_some())?;
        options.into_iter().try_for_each(|options| launch.add_options(options))?;
        connect(this, mode, &mut |pipes| start_piped(&mut launch, pipes))?
    };
    match (io, block) {
        (None, Some(block)) => super::fork::finish_child(block.call1(NIL)),
        (io, _) => lend(io.into(), block),
    }
}

/// `` Kernel.#`(command) -> String ``
///
/// Runs a command line, sets `$?`, and returns what it wrote to standard output.
///
/// ```ruby
/// `echo hi`  # => "hi\n"
/// ```
pub fn backtick(command: Str) -> Result<Option<Str>> {
    let mut launch = Launch::new(&[command.into()], false)?;
    let io = connect(&Builtin::IO.module(), Mode::new(None, None, Keywords(None), numbers::O_RDONLY)?, &mut |pipes| {
        start_piped(&mut launch, pipes)
    })?;
    io.map_or(Ok(None), |io| io.use_and_close(|io| read::read(io, None, None)))
}
