//! The `rbsub` command.

mod check;
mod options;
mod script;

use std::cell::Cell;
use std::io::{IsTerminal, Write};

use self::options::{HELP, Mode, Options};
use crate::builtins::kernel::control;
use crate::builtins::kernel::interpreter::{description, set_program_name};
use crate::builtins::proc::binding::CONSOLE;
use crate::builtins::signal;
use crate::profile::Profiler;
use crate::runtime::backtrace::KEEPS_CALLS;
use crate::runtime::limits::{self, Breach};
use crate::runtime::prelude::*;
use crate::runtime::unwind::{Pending, Reason};
use crate::{debug, doc, pack, repl, report, session, system, trace};

const TIME_LIMIT_STATUS: i32 = 124;
const MEMORY_LIMIT_STATUS: i32 = 125;
const SANDBOX_STATUS: i32 = 126;

/// Runs the command with the process's arguments, and exits.
pub fn main() -> ! {
    let status = parse_options().and_then(|options| match options.mode {
        Mode::Help => Ok(print(HELP)),
        Mode::Version => Ok(print(&format!("{}\n", description()))),
        _ => session::start(|| -> i32 { system::process::exit_now(interpret(options)) })
            .map_err(|error| format!("cannot start: {error}")),
    });
    std::process::exit(status.unwrap_or_else(|problem| {
        _ = writeln!(std::io::stderr(), "rbsub: {problem} (RuntimeError)");
        1
    }))
}

fn parse_options() -> std::result::Result<Options, String> {
    let mut options = Options::default();
    options.operands = options.read(pack::arguments().collect())?;
    if options.mode == Mode::Analyse {
        options.read_flags_among_operands()?;
    }
    if let Some(flags) = system::env::get("RUBYOPT".as_ref()).filter(|_| !options.ignores_rubyopt) {
        options.read_rubyopt(&flags)?;
    }
    if options.mode == Mode::Pack
        && (options.sandbox || options.limits.time.is_some() || options.limits.memory.is_some())
    {
        return Err("a pack cannot keep --sandbox, --timeout or --max-memory".to_owned());
    }
    if options.mode == Mode::Run && options.inline.is_none() && options.operands.is_empty() {
        if options.prints_version {
            options.mode = Mode::Version;
        } else if std::io::stdin().is_terminal() {
            options.mode = Mode::Repl;
        }
    }
    Ok(options)
}

/// Prints text, and gives the exit status for that.
fn print(text: &str) -> i32 {
    let result = std::io::stdout().write_all(text.as_bytes()).and_then(|()| std::io::stdout().flush());
    result.is_err_and(|error| error.kind() != std::io::ErrorKind::BrokenPipe).into()
}

fn interpret(mut options: Options) -> i32 {
    let (format, mut watch, mut profiler) = (options.error_format, None, None);
    let mut run = || {
        if options.prints_version {
            print(&format!("{}\n", description()));
        }
        signal::install_default_handlers();
        system::title::allow();
        system::emergency::prepare(crate::builtins::io::output::salvage_output);
        crate::builtins::process::fork::finish_children_with(Box::new(move |result| {
            conclude(result.map(drop), format, None)
        }));
        script::enter_folders(&options)?;
        if options.mode == Mode::Analyse {
            return check::run(&mut options);
        }
        crate::ext::advice::ADVISER.set((format == report::Format::Rich).then_some(report::show_advice));
        let source = (!matches!(options.mode, Mode::Repl | Mode::Doc | Mode::Pack))
            .then(|| script::read(&mut options))
            .transpose()?;
        source.iter().for_each(|source| set_program_name(source.name.clone()));
        watch = Some(
            options.limits.watch(give_up).map_err(|error| error!(ThreadError, "cannot enforce the limits: {error}"))?,
        );
        if options.mode == Mode::Pack {
            return pack::run(options.operands.make_contiguous(), &options.load_path, &options.requires);
        }
        profiler =
            options.profile.take().map(Profiler::start).transpose().map_err(|problem| error!(IOError, "{problem}"))?;
        KEEPS_CALLS.set(options.post_mortem);
        if options.traces {
            trace::start();
        }
        script::configure(&mut options)?;
        if options.sandbox {
            system::sandbox::enable();
        }
        CONSOLE.set(Some(debug::stop_at));
        match source {
            Some(source) => script::run(source, &options),
            None if options.mode == Mode::Doc => show_documentation(&options),
            None => repl::run(format),
        }
    };
    let result = run();
    conclude(result, format, profiler)
}

/// Shuts the interpreter down, and gives the exit status.
fn conclude(result: Result<()>, format: report::Format, profiler: Option<Profiler>) -> i32 {
    let ending = result.err().map(Unwind::pause);
    let was_stopped = Cell::new(false);
    let report = |pending: &Pending| {
        was_stopped.update(|was| was || pending.reason == Reason::Abandon);
        report::ending(pending, format);
        if KEEPS_CALLS.get() && pending.reason == Reason::Raise && !session::is_exit(pending) {
            _ = debug::post_mortem(&pending.value).map_err(Unwind::pause);
        }
    };
    let ending = session::finish(ending, &report);
    profiler.into_iter().for_each(Profiler::finish);
    // A limit may have been passed in a thread that was ending, or while an error was being described.
    if let Some(breach) = limits::breach() {
        if !was_stopped.get() {
            _ = writeln!(std::io::stderr(), "rbsub: {breach}");
        }
        return breach_status(breach);
    }
    ending.map_or(0, |ending| exit_status(&ending))
}

fn show_documentation(options: &Options) -> Result<()> {
    let words: Vec<_> = options.operands.iter().map(|word| word.to_string_lossy()).collect();
    match doc::look_up(&words.join(" "), report::wants_colour(&std::io::stdout())) {
        Ok(page) if print(&page) == 0 => Ok(()),
        Ok(_) => control::abort(Some("rbsub: the documentation could not be written".into())).map(drop),
        Err(apology) => control::abort(Some(apology.into())).map(drop),
    }
}

/// Ends the process when a native operation has run on past a limit.
fn give_up(breach: Breach) {
    system::emergency::interrupt_and_exit(format!("rbsub: {breach}\n"), breach_status(breach));
}

fn breach_status(breach: Breach) -> i32 {
    if matches!(breach, Breach::Time(_)) { TIME_LIMIT_STATUS } else { MEMORY_LIMIT_STATUS }
}

/// The signal that an uncaught exception stands for, which the process should die of so that its parent can tell.
fn signal_of(exception: &Value) -> Option<i32> {
    exception.ivar(sym!("signo")).and_then(|number| number.as_int()).map(|number| number as i32)
}

fn exit_status(ending: &Pending) -> i32 {
    if ending.reason == Reason::Abandon && !session::is_exit(ending) {
        SANDBOX_STATUS
    } else if session::is_exit(ending) {
        ending.value.ivar(sym!("status")).and_then(|status| status.as_int()).unwrap_or(0) as i32
    } else if let Some(signal) = signal_of(&ending.value) {
        system::signal::die_of(signal)
    } else {
        1
    }
}
