//! `rbsub --pack`.
#![cfg(target_os = "linux")]

mod support;

use std::fs;
use std::process::Command;

use support::gems::Machine;
use support::{Outcome, finish};

/// Packs `tool.rb`, and gives what that printed.
fn pack(machine: &Machine, flags: &[&str]) -> Outcome {
    machine.run(&[&["--pack", "tool.rb", "-o", "../tool"], flags].concat())
}

/// Runs the pack with the project and the gems gone, and an environment that would upset a plain script.
fn run_alone(machine: &Machine, args: &[&str]) -> Outcome {
    ["project", "home"].iter().for_each(|folder| _ = fs::remove_dir_all(machine.path(folder)));
    let mut command = Command::new(machine.path("tool"));
    finish(command.args(args).current_dir(machine.path("")).env_clear().env("RUBYOPT", "-rabsent"), "")
}

fn with_script(text: &str) -> Machine {
    let machine = Machine::new();
    machine.write("project/tool.rb", text);
    machine
}

#[test]
fn the_sample_packs_with_its_locked_gems() {
    let machine = Machine::with_sample();
    let listing = machine.run(&["--pack", "exe/greet", "-o", "../tool", "--include", "templates"]).output();
    let expected = [
        "  exe/greet",
        "  lib/greeter/card.rb",
        "  lib/greeter.rb",
        "  templates/loud.erb",
        "  templates/plain.erb",
        "  vendor/shout/lib/shout/version.rb",
        "  vendor/shout/lib/shout.rb",
        "  gem punctuation-1.0.0 (1 file, 1 KiB)",
        "Wrote ../tool: rbsub and 8 files, 1 KiB",
    ];
    assert_eq!(listing.lines().collect::<Vec<_>>(), expected);
    assert_eq!(run_alone(&machine, &["loud", "Ada"]).output(), "{\"kinds\":[\"loud\",\"plain\"]}\nHELLO, ADA!\n");
    run_alone(&machine, &[]).fails_with(&["usage: greet KIND NAME"]);
}

#[test]
fn every_argument_goes_to_the_script() {
    let machine = with_script("p ARGV, __FILE__ == $0; exit 3");
    pack(&machine, &[]).output();
    let outcome = run_alone(&machine, &["--version", "-e", "--", "", "--pack"]);
    assert_eq!(outcome.stdout, "[\"--version\", \"-e\", \"--\", \"\", \"--pack\"]\ntrue\n");
    assert_eq!(outcome.status, Some(3));
}

#[test]
fn follows_each_way_of_naming_a_file() {
    let machine = with_script(
        r##"lib = File.join(File.dirname(__FILE__), "lib")
        $: << lib
        require "a"
        require "#{TOP}/b"
        %w[c].each { |name| require_relative "../outside/#{name}" }
        Dir[File.join(__dir__, "plugins", "*.rb")].sort.each { require it }
        load File.expand_path("e.conf", __dir__)
        gem "old", "1.0"
        require "old"
        require "flagged""##,
    );
    for file in ["project/b.rb", "outside/c.rb", "project/plugins/d.rb", "project/e.conf", "project/more/flagged.rb"] {
        machine.write(file, "print File.basename(__FILE__), ' '");
    }
    machine.write("project/lib/a.rb", "TOP = File.dirname(__dir__); print 'a.rb '");
    machine.install("old-1.0", "spec.add_dependency 'needed'", &[("lib/old.rb", "require 'needed'")]);
    machine.install("old-2.0", "", &[("lib/old.rb", "raise")]);
    machine.install("needed-1.0", "", &[("lib/needed.rb", "print Gem.loaded_specs['old'].version, RUBY_ENGINE, ' '")]);
    pack(&machine, &["-I", "more"]).output();
    fs::remove_dir_all(machine.path("outside")).unwrap();
    assert_eq!(run_alone(&machine, &[]).output(), "a.rb b.rb c.rb d.rb e.conf 1.0ruby flagged.rb ");
}

#[test]
fn packed_files_act_as_a_read_only_folder() {
    let program = r##"require "fileutils"; require "find"
        data = "#{__dir__}/data"
        p Dir.children(data).sort, Dir.glob("**/*", base: data), Dir.open(data) { it.children.sort }, Find.find(data).count
        p File.size("#{data}/a.txt"), File.directory?("#{data}/deep/.."), File.exist?("#{data}/absent"), File.realpath("#{data}/./deep") == "#{data}/deep"
        p File.open("#{data}/a.txt") { it.seek(4); it.gets }, Pathname(data).glob("*.txt").map(&:read)
        Dir.chdir(data) { p File.read("deep/b.txt"), Dir["*"], Dir.pwd == data }
        Dir.mktmpdir { |folder| FileUtils.cp_r(data, folder); p File.read("#{folder}/data/deep/b.txt") }
        p((File.read("#{data}/absent") rescue $!.class), (File.read(data) rescue $!.class))"##;
    let changes = r##"
        p((File.write("#{data}/a.txt", "") rescue $!.class), (Dir.chdir(data) { File.delete("tool") } rescue $!.class))"##;
    let machine = with_script(&format!("require 'tmpdir'; {program}\nexit if ARGV.empty?{changes}"));
    machine.write("project/data/a.txt", "one\ntwo\n");
    machine.write("project/data/deep/b.txt", "three");
    let plain = machine.run(&[machine.path("project/tool.rb").to_str().unwrap()]).output();
    pack(&machine, &["--include=data/**/*"]).output();
    assert_eq!(run_alone(&machine, &["change"]).output(), plain + "Errno::EROFS\nErrno::EROFS\n");
}

#[test]
fn a_packed_program_can_start_a_plain_interpreter() {
    let machine = with_script("system(RbConfig.ruby, '-e', 'puts 6 * 7', exception: true)");
    pack(&machine, &[]).output();
    let mut command = Command::new(machine.path("tool"));
    assert_eq!(finish(command.env_clear(), "").output(), "42\n");
}

#[test]
fn hidden_files_go_in_only_when_named() {
    let machine = with_script("");
    ["data/a", "data/.secret", "data/.git/config", ".env"]
        .iter()
        .for_each(|file| machine.write(&format!("project/{file}"), ""));
    let listed = |flags: &[&str]| pack(&machine, flags).output().split("Wrote").next().unwrap().to_owned();
    assert_eq!(listed(&["--include", "**/*", "--include", "."]), "  data/a\n  tool.rb\n");
    assert_eq!(listed(&["--include", ".env", "--include", "data/.s*"]), "  .env\n  data/.secret\n  tool.rb\n");
}

#[test]
fn packing_runs_nothing_and_warns_of_what_it_cannot_follow() {
    let machine = with_script(
        "BEGIN { File.write('ran', '') }\nrequire ARGV.first\nrequire 'absent'\nrequire './here'\nrequire 'json'",
    );
    machine.write("project/here.rb", "");
    let outcome = pack(&machine, &[]);
    let warnings: Vec<&str> = outcome.stderr.lines().map(|line| line.split("`. ").next().unwrap()).collect();
    let expected = [
        "tool.rb:2: warning: cannot follow `require ARGV.first",
        "tool.rb:3: warning: cannot follow `require 'absent'",
        "tool.rb:4: warning: cannot follow `require './here'",
    ];
    assert_eq!((outcome.status, warnings), (Some(0), expected.into()));
    assert!(!machine.path("project/ran").exists());
}

#[test]
fn a_failure_leaves_the_old_output() {
    let machine = with_script("require_relative 'broken'");
    machine.write("project/broken.rb", "\ndef");
    machine.write("tool", "old");
    pack(&machine, &[]).fails_with(&["broken.rb:2"]);
    machine.write("project/broken.rb", "");
    pack(&machine, &["--include", "*.absent"]).fails_with(&["--include *.absent matches no file"]);
    machine.run(&["--pack", "tool.rb"]).fails_with(&["-o", "Usage"]);
    machine.run(&["--pack", "absent.rb", "-o", "../tool"]).fails_with(&["cannot read absent.rb"]);
    machine.run(&["--pack", "tool.rb", "-o", "broken.rb"]).fails_with(&["cannot be the output"]);
    machine.run(&["--pack", "tool.rb", "-o", "absent/tool"]).fails_with(&["cannot write absent/tool"]);
    machine.run(&["--sandbox", "--pack", "tool.rb", "-o", "../tool"]).fails_with(&["cannot keep --sandbox"]);
    machine.write("project/Gemfile", "gem 'a'");
    pack(&machine, &["-r", "bundler/setup"]).fails_with(&["Gemfile.lock does not exist"]);
    assert_eq!(fs::read(machine.path("tool")).unwrap(), b"old");
    assert_eq!(fs::read_dir(machine.path("project")).unwrap().count(), 3);
}

#[test]
fn the_same_input_gives_the_same_bytes_anywhere() {
    let packed = |machine: Machine| {
        for _ in 0..2 {
            machine.run(&["--pack", "exe/greet", "-o", "tool", "--include", "t*"]).output();
        }
        fs::read(machine.path("project/tool")).unwrap()
    };
    assert!(packed(Machine::with_sample()) == packed(Machine::with_sample()));
}

#[test]
fn a_damaged_pack_says_so() {
    let machine = with_script("puts 'the script ran'");
    pack(&machine, &[]).output();
    let whole = fs::read(machine.path("tool")).unwrap();
    let interpreter = fs::metadata(env!("CARGO_BIN_EXE_rbsub")).unwrap().len() as usize;
    let flipped = |place: usize| [&whole[..place], &[whole[place] ^ 1], &whole[place + 1..]].concat();
    for damaged in [
        flipped(whole.len() - 3),
        flipped(interpreter + 9),
        whole[..whole.len() - 1].into(),
        whole[..interpreter].into(),
    ] {
        // A child writes it, since a program cannot start while another test's child has inherited a descriptor for it.
        fs::write(machine.path("damaged"), damaged).unwrap();
        assert!(Command::new("cp").args([machine.path("damaged"), machine.path("tool")]).status().unwrap().success());
        run_alone(&machine, &[]).fails_with(&["this packed program is damaged"]);
    }
}

#[test]
fn a_library_of_rubys_that_a_gem_assumes_goes_in_too() {
    let machine = with_script("require 'client'");
    machine.install(
        "client-1.0",
        "",
        &[("lib/client.rb", "require 'client/socket'"), ("lib/client/socket.rb", "require 'resolv'")],
    );
    machine.write("ruby/lib/ruby/4.0.0/resolv.rb", "puts 'resolv'");
    let with_ruby =
        |args: &[&str]| finish(machine.command(args).env("GEM_PATH", machine.path("ruby/lib/ruby/gems/4.0.0")), "");
    assert_eq!(with_ruby(&["tool.rb"]).output(), "resolv\n");
    with_ruby(&["--pack", "tool.rb", "-o", "../tool"]).output();
    fs::remove_dir_all(machine.path("ruby")).unwrap();
    assert_eq!(run_alone(&machine, &[]).output(), "resolv\n");
}

#[test]
fn a_gems_executable_packs_directly_or_through_its_binstub() {
    for script in ["tool.rb", "../home/gems/show-1.0/bin/show"] {
        let machine = with_script("load Gem.activate_bin_path('show', 'show', ARGV.first || '>= 0.a')");
        let files = [("bin/show", "puts File.read(\"#{__dir__}/../data/text\")"), ("data/text", "shown")];
        machine.install("show-1.0", "spec.executables = ['show']", &files);
        machine.run(&["--pack", script, "-o", "../tool"]).output();
        assert_eq!(run_alone(&machine, &[]).output(), "shown\n");
    }
}
