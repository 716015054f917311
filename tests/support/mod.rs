//! Running the `rbsub` command from tests.
#![allow(dead_code, reason = "each test crate uses a part")]

pub mod gems;

use std::io::Write;
use std::process::{Command, Stdio};

pub struct Outcome {
    pub stdout: String,
    pub stderr: String,
    pub status: Option<i32>,
}

pub fn rbsub() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rbsub"));
    command.env_remove("RUBYOPT").env_remove("RUBYLIB").env_remove("GEM_HOME").env_remove("GEM_PATH");
    command
}

pub fn finish(command: &mut Command, input: &str) -> Outcome {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A program that does not read its input may already have gone.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome { stdout: text(&output.stdout), stderr: text(&output.stderr), status: output.status.code() }
}

pub fn run(args: &[&str], input: &str) -> Outcome {
    finish(rbsub().args(args), input)
}

impl Outcome {
    /// The standard output of a run that must have succeeded quietly.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self.stdout
    }

    /// Checks that a run failed, and said each of these things.
    #[track_caller]
    pub fn fails_with(self, parts: &[&str]) {
        assert_ne!(self.status, Some(0), "{}", self.stdout);
        assert!(parts.iter().all(|part| self.stderr.contains(part)), "{}", self.stderr);
    }
}
