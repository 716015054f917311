//! A folder to make projects in, with a gem home of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Outcome, finish, rbsub};

/// Enough of rake for the sample project's Rakefile. `tools/gems` runs the real one.
const TASK_RUNNER: &str = r#"
    TASKS = {}
    def task(name, &body) = name.is_a?(Hash) ? task(name.keys.first) { TASKS[name.values.first].call } : TASKS[name] = body
    def sh(command) = system(command, exception: true)
    load "Rakefile"
    TASKS.fetch((ARGV.first || :default).to_sym).call"#;

pub struct Machine(tempfile::TempDir);

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() { copy(&entry.path(), &target) } else { _ = fs::copy(entry.path(), target).unwrap() }
    }
}

impl Machine {
    /// It has an empty `project`, in which commands run.
    pub fn new() -> Machine {
        let machine = Machine(tempfile::tempdir().unwrap());
        fs::create_dir(machine.path("project")).unwrap();
        machine
    }

    /// It has the sample project, with the gems of its lock and a newer version of each.
    pub fn with_sample() -> Machine {
        let machine = Machine::new();
        copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/projects/greeter"), &machine.path("project"));
        machine.install(
            "punctuation-1.0.0",
            "",
            &[("lib/punctuation/marks.rb", "module Punctuation; LOUD = '!'; end")],
        );
        machine.install(
            "punctuation-1.1.0",
            "",
            &[("lib/punctuation/marks.rb", "module Punctuation; LOUD = '?'; end")],
        );
        machine.install("rake-13.0.6", "spec.executables = ['rake']", &[("bin/rake", TASK_RUNNER)]);
        machine.install("rake-14.0.0", "spec.executables = ['rake']", &[("bin/rake", "puts 'the newest rake'")]);
        machine
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(path)
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    pub fn edit(&self, path: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.path(path)).unwrap();
        assert!(text.contains(old), "{path} has no {old}");
        self.write(path, &text.replace(old, new));
    }

    /// Installs a gem in GEM_HOME. `settings` is Ruby code that fills `spec` in.
    pub fn install(&self, full_name: &str, settings: &str, files: &[(&str, &str)]) {
        self.install_in("home", full_name, settings, files);
    }

    pub fn install_in(&self, home: &str, full_name: &str, settings: &str, files: &[(&str, &str)]) {
        let (name, version) = full_name.rsplit_once('-').unwrap();
        let extensions = if settings.contains("extensions") { "# stub: ext/extconf.rb" } else { "" };
        let spec = format!(
            "# encoding: utf-8\n# stub: {name} {version} ruby lib\n{extensions}\n\
             Gem::Specification.new('{name}', '{version}') {{ |spec| {settings} }}\n"
        );
        self.write(&format!("{home}/specifications/{full_name}.gemspec"), &spec);
        files.iter().for_each(|(file, text)| self.write(&format!("{home}/gems/{full_name}/{file}"), text));
    }

    /// rbsub, in the project, where it can see no gems or settings but this machine's.
    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = rbsub();
        command.current_dir(self.path("project")).args(args).env_clear().env("PATH", "/usr/bin:/bin");
        command.env("HOME", self.path("user")).env("GEM_HOME", self.path("home")).env("GEM_PATH", self.path("home"));
        command
    }

    pub fn run(&self, args: &[&str]) -> Outcome {
        finish(&mut self.command(args), "")
    }
}
