//! Reads entries from a terminal or a pipe, while the program's threads go on running.
//!
//! The line editor blocks, so it runs on an operating system thread of its own for as long as one entry takes. It sends
//! what it needs from the interpreter down a channel, and writes to a socket so that the scheduler wakes this thread.

use std::cell::RefCell;
use std::io::{IsTerminal, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};

use super::completion;
use super::editor::{Completions, Line, LineEditor, is_unfinished};
use crate::builtins::kernel::variables::local_names;
use crate::builtins::proc::binding::Binding;
use crate::report::{self, Format};
use crate::runtime::constants::Search;
use crate::runtime::prelude::*;
use crate::runtime::unwind::Reason;
use crate::scheduler::Wait;
use crate::session;
use crate::system::{descriptor, terminal};

const EDITOR_STACK: usize = 8 << 20;

thread_local! {
    /// One editor serves every conversation, since it holds what has been typed ahead.
    static EDITOR: RefCell<Option<Box<LineEditor>>> = const { RefCell::new(None) };
}

/// What the program's other threads do while an entry is typed.
#[derive(Clone, Copy, PartialEq)]
pub enum Threads {
    Run,
    Pause,
}

enum Message {
    Complete(String, Sender<Completions>),
    Done(Box<LineEditor>, rustyline::Result<Line>),
}

fn failure(error: impl std::fmt::Display) -> Unwind {
    error!(IOError, "the REPL cannot read its input: {error}")
}

/// Reads an entry whose first line has this number.
pub fn read(binding: &Binding, line_number: i64, threads: Threads) -> Result<Line> {
    let locals = local_names(binding.env().frame());
    if !std::io::stdin().is_terminal() {
        return read_piped(&locals);
    }
    let mut editor = EDITOR.take().map_or_else(|| LineEditor::new().map(Box::new), Ok).map_err(failure)?;
    let (mut bell, ringer) = UnixStream::pair().map_err(failure)?;
    bell.set_nonblocking(true).map_err(failure)?;
    let (sender, messages) = channel();
    let post = std::sync::Arc::new(move |message: Message| {
        _ = sender.send(message);
        _ = (&ringer).write(b"!");
    });
    let mode = terminal::mode(libc::STDIN_FILENO).map_err(failure)?;
    let edit = move || {
        let ask = post.clone();
        let complete = move |typed: &str| {
            let (reply, answer) = channel();
            ask(Message::Complete(typed.to_owned(), reply));
            answer.recv().unwrap_or_default()
        };
        let line = editor.read(line_number, locals, Box::new(complete));
        post(Message::Done(editor, line));
    };
    let thread = std::thread::Builder::new().stack_size(EDITOR_STACK).spawn(edit).map_err(failure)?;
    loop {
        match next_message(&messages, &mut bell, threads) {
            Ok(Message::Complete(typed, reply)) => _ = reply.send(completion::complete(&typed, binding.env().frame())),
            Ok(Message::Done(editor, line)) => {
                _ = thread.join();
                EDITOR.set(Some(editor));
                return line.map_err(failure);
            }
            Err(unwind) => {
                // The editor cannot be stopped, so it is left waiting, and the terminal is put back for it.
                _ = terminal::set_mode(libc::STDIN_FILENO, &mode);
                _ = std::io::stdout().write_all(b"\x1b[?2004l\n");
                return Err(unwind);
            }
        }
    }
}

fn next_message(messages: &Receiver<Message>, bell: &mut UnixStream, threads: Threads) -> Result<Message> {
    if threads == Threads::Pause {
        return messages.recv().map_err(failure);
    }
    loop {
        _ = bell.read(&mut [0; 16]);
        match messages.try_recv() {
            Err(TryRecvError::Empty) => {}
            outcome => return outcome.map_err(failure),
        }
        let wait = Wait { watches: vec![descriptor::watch(bell.as_raw_fd(), libc::POLLIN)], ..Wait::default() };
        if let Err(pending) = wait.block().map_err(Unwind::pause) {
            let is_fatal = crate::builtins::signal::fatal_signal(&pending.value).is_some()
                && !pending.value.is_a(&Builtin::Interrupt.module());
            if pending.reason != Reason::Raise || session::is_exit(&pending) || is_fatal {
                return Err(pending.resume());
            }
            // Another thread raised this here. The entry that is being typed goes on.
            report::ending(&pending, Format::Plain);
        }
    }
}

/// Reads through STDIN, so that an entry that calls `gets` takes the next line and no more.
fn read_piped(locals: &[Sym]) -> Result<Line> {
    let input = Builtin::Object.module().get_constant(sym!("STDIN"), Search::Own)?;
    let mut bytes = Vec::new();
    while let Some(byte) = input.send(sym!("getbyte"), &[])?.as_int() {
        bytes.push(byte as u8);
        if byte as u8 == b'\n' && !is_unfinished(String::from_utf8_lossy(&bytes).trim_end_matches(['\r', '\n']), locals)
        {
            break;
        }
    }
    Ok(if bytes.is_empty() { Line::End } else { Line::Entry(String::from_utf8_lossy(&bytes).into_owned()) })
}

/// The entries in the history, oldest first. Input that is not a terminal has none.
pub fn history() -> Option<Vec<String>> {
    EDITOR.with_borrow(|editor| editor.as_ref().map(|editor| editor.history()))
}

/// Adds an entry that was not typed at the prompt to the history.
pub fn remember(entry: &str) {
    EDITOR.with_borrow_mut(|editor| editor.iter_mut().for_each(|editor| editor.remember(entry)));
}
