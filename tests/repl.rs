//! The REPL, through a real pseudo-terminal.

mod support;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use pty_process::blocking::{Command, open};
use support::run;

const PATIENCE: Duration = Duration::from_secs(30);

/// A shell starts a background job with SIGINT ignored, and the REPL would inherit that from the tests.
fn heed_interrupts() -> io::Result<()> {
    // SAFETY: the default action runs none of our code.
    match unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) } {
        libc::SIG_ERR => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

fn without_colours(text: &str) -> String {
    let codes = ["", "1", "1;36", "31", "32", "33", "34", "35", "36"];
    codes.iter().fold(text.to_owned(), |text, code| text.replace(&format!("\x1b[{code}m"), ""))
}

struct Terminal {
    child: Child,
    keys: File,
    chunks: Receiver<Vec<u8>>,
    unread: String,
    /// All that has been shown, with its colours.
    shown: String,
}

impl Terminal {
    fn start(state: &Path, args: &[&str]) -> Terminal {
        let (pty, device) = open().unwrap();
        pty.resize(pty_process::Size::new(40, 100)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_rbsub")).args(args).env("XDG_STATE_HOME", state);
        // SAFETY: the hook only calls `signal`, which is safe between fork and exec.
        let command = unsafe { command.pre_exec(heed_interrupts) };
        let child = command
            .env("TERM", "xterm")
            .env("PAGER", "sed s/^/paged:/")
            .env("VISUAL", state.join("editor"))
            .env_remove("NO_COLOR")
            .spawn(device)
            .unwrap();
        let keys = File::from(std::os::fd::OwnedFd::from(pty));
        let (mut screen, (sender, chunks)) = (keys.try_clone().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = screen.read(&mut buffer) {
                _ = sender.send(buffer[..count].to_vec());
            }
        });
        let mut terminal = Terminal { child, keys, chunks, unread: String::new(), shown: String::new() };
        terminal.expect(">> ");
        terminal
    }

    /// Waits for `text`, and returns what came before it.
    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        while !self.unread.contains(text) {
            let Ok(chunk) = self.chunks.recv_timeout(PATIENCE) else { panic!("no {text:?} in {:?}", self.unread) };
            self.shown += &String::from_utf8_lossy(&chunk);
            self.unread = without_colours(&(self.unread.clone() + &String::from_utf8_lossy(&chunk)));
        }
        let (before, after) =
            self.unread.split_once(text).map(|(before, after)| (before.to_owned(), after.to_owned())).unwrap();
        self.unread = after;
        before
    }

    fn press(&mut self, keys: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
    }

    /// Types keys, and waits for the reply and the next prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str, reply: &str) -> String {
        self.press(keys);
        let before = self.expect(reply);
        self.expect(">> ");
        before
    }

    fn leave(mut self) {
        self.press("\x04");
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn variables_survive_errors_and_interrupts() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = Terminal::start(state.path(), &[]);
    repl.enter("size = 20\r", "=> 20");
    assert!(
        repl.shown.contains("size = \x1b[35m20\x1b[m") && repl.shown.contains("=> \x1b[35m20\x1b[m"),
        "numbers are coloured"
    );
    repl.enter("_ + 1\r", "=> 21");
    repl.enter("size.upcase\r", "NoMethodError");
    repl.press("puts 'go'.upcase; loop { }\r");
    repl.expect("GO");
    repl.enter("\x03", "Interrupt");
    repl.enter("size = 0\x03", "\n");
    repl.enter("size * 2\r", "=> 40");
    repl.leave();
}

#[test]
fn indents_an_unfinished_entry_and_remembers_it_whole() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = Terminal::start(state.path(), &[]);
    repl.enter("def sign(n)\rif n < 0\r-1\relse\r1\rend\rend\r", "=> :sign");
    repl.enter("\x1b[200~a = sign(-5)\nb = sign(5)\n[a, b]\x1b[201~\r", "=> [-1, 1]");
    repl.leave();
    let history = fs::read_to_string(state.path().join("rbsub/history")).unwrap();
    assert!(
        history.contains(
            r"def sign(n)\n        if n < 0\n          -1\n        else\n          1\n        end\n      end"
        ),
        "{history}"
    );
}

#[test]
fn completes_without_running_code() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = Terminal::start(state.path(), &[]);
    repl.enter("class Lamp; def switch_on = :lit; def methods = exit(9); end; reading_lamp = Lamp.new; 1\r", "=> 1");
    repl.enter("reading_\t.swi\t\r", "=> :lit");
    repl.enter("Compara\t\r", "=> Comparable");
    repl.enter("[3, 1].rota\t\r", "=> [1, 3]");
    repl.leave();
}

#[test]
fn history_survives_two_at_once_and_opens_from_its_stored_form() {
    let state = tempfile::tempdir().unwrap();
    fs::create_dir(state.path().join("rbsub")).unwrap();
    fs::write(state.path().join("rbsub/history"), "#V2\n[\\n'a\\\\\\\\'].size\n").unwrap();
    let (mut first, mut second) = (Terminal::start(state.path(), &[]), Terminal::start(state.path(), &[]));
    first.enter("\x1b[A\r", "=> 1");
    first.enter(":first\r", "=> :first");
    second.enter(":second\r", "=> :second");
    first.enter(":third\r", "=> :third");
    first.leave();
    second.leave();
    assert!(
        fs::read_to_string(state.path().join("rbsub/history")).unwrap().ends_with(".size\n:first\n:second\n:third\n")
    );
}

#[test]
fn works_where_history_cannot_be_kept() {
    let mut repl = Terminal::start(Path::new("/dev/null"), &[]);
    repl.enter("1 + 1\r", "=> 2");
    repl.leave();
}

#[test]
fn opens_inside_a_script() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = Terminal::start(state.path(), &["-e", "total = 1; binding.irb; puts \"total is #{total}\""]);
    repl.enter("total += 9\r", "=> 10");
    repl.press("exit\r");
    repl.expect("total is 10");
}

#[test]
fn has_commands_and_lays_out_large_results() {
    let output =
        run(&["--repl"], "help\ndoc Array#rotate\nls Struct.new(:wheels).new\nArray.new(3) {\n'x' * 40 }\n").output();
    let row = format!("{:?}", "x".repeat(40));
    for part in ["ls OBJECT", "Array#rotate(count", "wheels  wheels=", &format!("=> [{row},\n    {row},\n")] {
        assert!(output.contains(part), "no {part:?} in {output}");
    }
}

#[test]
fn keeps_lines_that_are_pasted_or_typed_while_code_runs() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = Terminal::start(state.path(), &[]);
    repl.enter("a = 1\rb = \"x\ty\"\r[a, b]\r", r#"=> [1, "x\ty"]"#);
    let signal = state.path().join("typed");
    repl.press(&format!("puts 'go'.upcase; sleep 0.01 until File.exist?({signal:?})\r"));
    repl.expect("GO");
    repl.press("c = a + 1\rd = c * 10\r[c, d]\r");
    fs::write(signal, "").unwrap();
    repl.expect("=> [2, 20]");
}

#[test]
fn threads_run_at_the_prompt() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = Terminal::start(state.path(), &[]);
    let signal = state.path().join("waiting");
    repl.enter(&format!("Thread.new {{ sleep 0.01 until File.exist?({signal:?}); puts 'woke'.upcase }}; 1\r"), "=> 1");
    repl.press("20 + ");
    fs::write(signal, "").unwrap();
    repl.expect("WOKE");
    repl.enter("2\r", "=> 22");
    repl.leave();
}

#[test]
fn adds_a_line_inside_a_recalled_method() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = Terminal::start(state.path(), &[]);
    repl.enter("def total\r1\rend\r", "=> :total");
    let (up, down, end_of_line) = ("\x1b[A", "\x1b[B", "\x05");
    repl.enter(&format!("{up}{up}{end_of_line}\r41 + 1{down}\r"), "=> :total");
    repl.enter("total\r", "=> 42");
    repl.leave();
}

#[test]
fn the_prompt_has_the_line_numbers_of_error_reports() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = Terminal::start(state.path(), &[]);
    repl.enter("1\r", "=> 1");
    let typed = repl.enter("def fail_here\rraise 'no'\rend\r", "=> :fail_here");
    assert!(typed.contains("  2>> def fail_here") && typed.contains("  3..   raise 'no'"), "{typed}");
    repl.enter("fail_here\r", "(repl):3:in");
    repl.leave();
}

#[test]
fn completes_after_a_chain_a_require_and_doc() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = Terminal::start(state.path(), &[]);
    repl.enter("p('a b'.upcase.split.map { it }.rota\t)\r", r#"=> ["B", "A"]"#);
    repl.enter("rows = [{name: 'ada'}]; 1\r", "=> 1");
    repl.enter("rows.first[:name].swapc\t\r", r#"=> "ADA""#);
    repl.enter("require \"shellw\t\"\r", "=> true");
    repl.enter("doc Array#each_sl\t\r", "Array has this from Enumerable");
    repl.leave();
}

#[test]
fn pages_a_result_that_is_taller_than_the_screen() {
    let state = tempfile::tempdir().unwrap();
    let mut repl = Terminal::start(state.path(), &[]);
    assert!(!repl.enter("[1, 2]\r", "=> [1, 2]").contains("paged:"));
    repl.enter("(1..100).to_a\r", "paged:    100]");
    repl.leave();
}

#[test]
fn edits_the_last_entry_and_runs_it() {
    use std::os::unix::fs::PermissionsExt;
    let state = tempfile::tempdir().unwrap();
    let editor = state.path().join("editor");
    fs::write(&editor, "#!/bin/sh\necho '_ + 2' >> \"$1\"\n").unwrap();
    fs::set_permissions(&editor, fs::Permissions::from_mode(0o755)).unwrap();
    let mut repl = Terminal::start(state.path(), &[]);
    repl.enter("40\r", "=> 40");
    repl.enter("edit\r", "=> 42");
    repl.enter("history _ +\r", "3  40");
    repl.leave();
}

#[test]
fn shows_source_history_and_timing() {
    let entries = "class Dog\n  def bark\n    :woof\n  end\nend\nshow_source Dog#bark\nshow_source Dog\n\
        show_source Array#size\nshow_source nothing\nhistory\nmeasure 1 + 1\n";
    let output = run(&["--repl"], entries).output();
    for part in [
        "From (repl):2\n\ndef bark\n  :woof\nend\n",
        "From (repl):1\n\nclass Dog\n  def bark\n",
        "is built in",
        "Nothing is called nothing",
        "    1  class Dog\n",
        "s\n=> 2\n",
    ] {
        assert!(output.contains(part), "no {part:?} in {output}");
    }
}

#[test]
fn a_method_of_the_users_keeps_the_name_of_a_command() {
    assert_eq!(run(&["--repl"], "def history = :mine\nhistory\n").output(), "=> :history\n=> :mine\n");
}

#[test]
fn an_entry_reads_the_next_piped_line() {
    assert_eq!(run(&["--repl"], "name = gets\nAda\nname.size\n").output(), "=> \"Ada\\n\"\n=> 4\n");
}
