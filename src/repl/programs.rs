//! The user's pager and editor.

use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::builtins::errno::system_error;
use crate::builtins::io::flush_all;
use crate::runtime::prelude::*;
use crate::system::sandbox::{Access, permit};
use crate::system::{self, descriptor, terminal};

/// The command in the first of these variables that is set, or else the first of these programs that is installed.
fn choose(variables: &[&str], programs: &[&str]) -> Option<OsString> {
    let path = system::env::get("PATH".as_ref()).unwrap_or_default();
    let is_installed = |program: &&&str| {
        std::env::split_paths(&path).any(|folder| system::fs::is_file(&folder.join(program)).unwrap_or(false))
    };
    let chosen =
        variables.iter().filter_map(|name| system::env::get(name.as_ref())).find(|command| !command.is_empty());
    chosen.or_else(|| programs.iter().find(is_installed).map(OsString::from))
}

/// The variables may hold flags, so the shell reads them.
fn shell(mut command: OsString) -> Command {
    command.push(" \"$@\"");
    let mut shell = Command::new("/bin/sh");
    shell.arg("-c").arg(command).arg("sh");
    shell
}

fn is_taller_than_screen(text: &str) -> bool {
    let Ok([rows @ 1..=u16::MAX, columns @ 1..=u16::MAX]) = terminal::size(libc::STDOUT_FILENO) else { return false };
    let width = |line: &str| {
        let without_colour = line
            .split('\x1b')
            .enumerate()
            .map(|(index, part)| if index == 0 { part } else { part.split_once('m').map_or(part, |(_, text)| text) });
        without_colour.map(|part| part.chars().count()).sum::<usize>()
    };
    text.lines().map(|line| width(line).div_ceil(columns.into()).max(1)).sum::<usize>() >= rows.into()
}

/// Shows text, through a pager if it does not fit on the screen.
pub fn page(text: String) -> Result<()> {
    // A pager would take what has been typed ahead as its own commands.
    let is_wanted = std::io::stdin().is_terminal()
        && std::io::stdout().is_terminal()
        && is_taller_than_screen(&text)
        && !descriptor::is_ready(libc::STDIN_FILENO, libc::POLLIN)
        && permit(Access::Processes).is_ok();
    let Some(pager) = choose(&["PAGER"], &["less", "more"]).filter(|_| is_wanted) else { return super::show(text) };
    flush_all()?;
    let options = system::env::get("LESS".as_ref()).map_or("FRX".into(), |mut options| {
        options.push(" -R");
        options
    });
    let status = shell(pager).env("LESS", options).stdin(Stdio::piped()).spawn().and_then(|mut child| {
        // Leaving the pager early closes the pipe.
        _ = child.stdin.take().map(|mut input| input.write_all(text.as_bytes()));
        child.wait()
    });
    if status.is_ok_and(|status| !matches!(status.code(), Some(126 | 127))) { Ok(()) } else { super::show(text) }
}

/// Opens a file in the user's editor, and says whether that ended well.
pub fn edit(path: &Path, line: Option<i64>) -> Result<bool> {
    permit(Access::Processes).map_err(|error| system_error(&error, "edit"))?;
    let Some(editor) = choose(&["VISUAL", "EDITOR"], &["editor", "nano", "vi"]) else {
        return super::show("There is no editor. Name one in the variable EDITOR.\n".to_owned()).map(|()| false);
    };
    let program =
        editor.to_string_lossy().split(' ').next().and_then(|path| path.rsplit('/').next()).map(str::to_owned);
    let takes_line = matches!(program.as_deref(), Some("editor" | "nano" | "vi" | "vim" | "nvim" | "emacs" | "micro"));
    flush_all()?;
    let status = shell(editor).args(line.filter(|_| takes_line).map(|line| format!("+{line}"))).arg(path).status();
    status.map(|status| status.success()).map_err(|error| system_error(&error, "edit"))
}
