//! Gems, locked projects and `-S`.

mod support;

use std::fs;

use support::finish;
use support::gems::Machine;

const SET_UP: [&str; 3] = ["-rbundler/setup", "-e", "puts Gem.loaded_specs.values.map(&:full_name).sort"];

/// A project whose lock has these entries under GEM.
fn locked(gemfile: &str, entries: &str) -> Machine {
    let machine = Machine::new();
    machine.write("project/Gemfile", gemfile);
    machine.write("project/Gemfile.lock", &format!("GEM\n  remote: https://example.invalid/\n  specs:\n{entries}"));
    machine
}

#[test]
fn the_sample_runs_with_its_locked_versions() {
    let machine = Machine::with_sample();
    let lock = fs::read(machine.path("project/Gemfile.lock")).unwrap();
    assert_eq!(machine.run(&["exe/greet", "loud", "Ada"]).output(), "{\"kinds\":[\"loud\",\"plain\"]}\nHELLO, ADA!\n");
    assert_eq!(
        machine.run(&SET_UP).output(),
        "json-2.18.0\nminitest-6.0.0\npunctuation-1.0.0\nrake-13.0.6\nshout-0.3.0\n"
    );
    assert_eq!(fs::read(machine.path("project/Gemfile.lock")).unwrap(), lock);
}

#[test]
fn the_samples_tests_run_through_its_rakefile() {
    let machine = Machine::with_sample();
    for command in [&["-S", "rake"][..], &["bin/rake"], &["-S", "bundle", "exec", "rake"]] {
        assert!(machine.run(command).output().contains("2 runs, 2 assertions, 0 failures"), "{command:?}");
    }
}

#[test]
fn a_child_named_ruby_is_rbsub() {
    let machine = Machine::with_sample();
    assert_eq!(machine.run(&["-S", "rake", "engine"]).output(), "rbsub\n");
    assert_eq!(machine.run(&["bin/rake", "engine"]).output(), "rbsub\n");
    machine.write("file", "");
    let mut with_no_cache = machine.command(&["-S", "rake", "engine"]);
    assert_eq!(finish(with_no_cache.env("XDG_CACHE_HOME", machine.path("file")), "").output(), "rbsub\n");
}

#[test]
fn outside_a_project_the_path_comes_first_and_then_the_newest_gem() {
    let machine = Machine::with_sample();
    machine.write("shims/rake", "#!/bin/sh\nexit 9\n");
    machine.write("scripts/tool", "#!/usr/bin/env ruby\np ARGV\n");
    let run = |args: &[&str]| {
        let folders = std::env::join_paths([machine.path("shims"), machine.path("scripts")]).unwrap();
        finish(machine.command(args).current_dir(machine.path("")).env("PATH", folders), "")
    };
    assert_eq!(run(&["-S", "rake"]).output(), "the newest rake\n");
    assert_eq!(run(&["-S", "tool", "-x"]).output(), "[\"-x\"]\n");
    run(&["-S", "absent"]).fails_with(&["No such file or directory -- absent"]);
    run(&["--sandbox", "-S", "tool"]).fails_with(&["-S cannot be used with --sandbox"]);
}

#[test]
fn the_real_bundle_exec_is_followed() {
    let machine = Machine::with_sample();
    for file in ["bundler.rb", "bundler/setup.rb", "bundler/rubygems_integration.rb"] {
        machine.write(&format!("real/{file}"), "raise 'the real Bundler was loaded'");
    }
    let mut command = machine.command(&["-e", "require 'bundler'; require 'shout'; puts Shout.call('a')"]);
    command
        .current_dir("/")
        .env("BUNDLE_GEMFILE", machine.path("project/Gemfile"))
        .env("RUBYLIB", machine.path("real"));
    command.env("RUBYOPT", format!("-r{}", machine.path("real/bundler/setup").display()));
    assert_eq!(finish(&mut command, "").output(), "A!\n");
}

#[test]
fn a_gem_outside_the_lock_is_hidden() {
    let machine = Machine::with_sample();
    machine.install("extra-1.0", "", &[("lib/extra.rb", "puts 'extra'")]);
    assert_eq!(machine.run(&["-rextra", "-e", "1"]).output(), "extra\n");
    machine.run(&["-rbundler/setup", "-e", "require 'extra'"]).fails_with(&["cannot load such file -- extra"]);
    machine.run(&["-rbundler/setup", "-e", "gem 'extra'"]).fails_with(&["extra (>= 0) is not part of the bundle"]);
    let unbundled = "Bundler.with_unbundled_env { system(RbConfig.ruby, '-rextra', '-e', '1') }";
    assert_eq!(machine.run(&["-rbundler/setup", "-e", unbundled]).output(), "extra\n");
}

#[test]
fn groups_platforms_and_require_options_choose_what_is_required() {
    let gemfile = "gem 'a-b'\ngem 'quiet', require: false\ngem 'absent', platforms: :jruby\ngroup(:test) { gem 'check' }\n\
                   group(:tools, optional: true) { gem 'tool' }\ninstall_if(-> { false }) { gem 'never' }";
    let machine = locked(gemfile, "    a-b (1.0)\n    check (1.0)\n    never (1.0)\n    quiet (1.0)\n    tool (1.0)\n");
    for (name, file) in [("a-b-1.0", "lib/a/b.rb"), ("quiet-1.0", "lib/quiet.rb"), ("check-1.0", "lib/check.rb")] {
        machine.install(name, "", &[(file, &format!("puts '{name}'"))]);
    }
    assert_eq!(machine.run(&["-rbundler", "-e", "Bundler.require"]).output(), "a-b-1.0\n");
    assert_eq!(machine.run(&["-rbundler", "-e", "Bundler.require(:default, :test)"]).output(), "a-b-1.0\ncheck-1.0\n");
    machine.write("project/.bundle/config", "---\nBUNDLE_WITHOUT: \"test\"\n");
    assert_eq!(machine.run(&SET_UP).output(), "a-b-1.0\nquiet-1.0\n");
    finish(machine.command(&SET_UP).env("BUNDLE_WITH", "tools"), "").fails_with(&["Could not find tool-1.0"]);
}

#[test]
fn finds_a_gemspec_a_git_checkout_and_a_configured_path() {
    let machine = Machine::new();
    machine.write("project/Gemfile", "gemspec\ngem 'far', git: 'https://example.invalid/far.git'");
    machine
        .write("project/own.gemspec", "Gem::Specification.new('own', '0.1') { it.add_development_dependency 'near' }");
    machine.write("project/lib/own.rb", "puts 'own'");
    machine.write("project/.bundle/config", "BUNDLE_PATH: 'deps'\n");
    machine.write(
        "project/Gemfile.lock",
        "GIT\r\n  remote: https://example.invalid/far.git\r\n  revision: 0123456789abcdef\r\n  specs:\r\n    far (2.0)\r\n\r\n\
         PATH\r\n  remote: .\r\n  specs:\r\n    own (0.1)\r\n\r\nGEM\r\n  specs:\r\n    near (1.0-java)\r\n    near (1.0)\r\n",
    );
    machine.install_in("project/deps/ruby/3.4.0", "near-1.0", "", &[("lib/near.rb", "puts 'near'")]);
    let program = ["-rbundler", "-e", "Bundler.require(:default, :development)"];
    machine.run(&program).fails_with(&["far is not yet checked out", "bundle install"]);
    let checkout = "project/deps/ruby/3.4.0/bundler/gems/far-0123456789ab";
    machine.write(&format!("{checkout}/far.gemspec"), "Gem::Specification.new('far', '2.0')");
    machine.write(&format!("{checkout}/lib/far.rb"), "puts 'far'");
    assert_eq!(machine.run(&program).output(), "own\nnear\nfar\n");
}

#[test]
fn a_missing_gem_is_named() {
    let machine = Machine::with_sample();
    machine.edit("project/Gemfile.lock", "punctuation (1.0.0)", "punctuation (1.0.5)");
    machine.run(&SET_UP).fails_with(&["Could not find punctuation-1.0.5", "bundle install"]);
}

#[test]
fn a_stale_lock_is_explained() {
    for (file, old, new, reason) in [
        ("Gemfile", "~> 1.0", "~> 1.1", "punctuation 1.0.0, but the Gemfile asks for punctuation (~> 1.1)"),
        ("Gemfile", "gem \"json\"", "gem \"extra\"", "it does not have extra"),
        ("Gemfile", ", path: \"vendor/shout\"", "", "takes shout from another place"),
        ("vendor/shout/lib/shout/version.rb", "0.3.0", "0.4.0", "shout 0.3.0, but the gemspec says 0.4.0"),
        ("vendor/shout/shout.gemspec", ">= 1.0", ">= 1.1", "shout now needs punctuation (>= 1.1)"),
    ] {
        let machine = Machine::with_sample();
        machine.edit(&format!("project/{file}"), old, new);
        machine.run(&SET_UP).fails_with(&["Gemfile.lock is out of date", reason, "bundle install"]);
    }
}

#[test]
fn a_lock_that_cannot_be_used_is_explained() {
    let machine = locked("gem 'a'", "<<<<<<< ours\n");
    machine.run(&SET_UP).fails_with(&["merge conflicts"]);
    machine.write("project/Gemfile.lock", "GEM\n  specs:\n    a (one)\n");
    machine.run(&SET_UP).fails_with(&["Gemfile.lock cannot be read: line 3"]);
    fs::remove_file(machine.path("project/Gemfile.lock")).unwrap();
    machine.run(&SET_UP).fails_with(&["Gemfile.lock does not exist", "bundle install"]);
}

#[test]
fn a_c_extension_fails_only_when_it_is_required() {
    let machine = locked("gem 'quick'", "    quick (1.0)\n");
    machine.install("quick-1.0", "spec.extensions = ['ext/extconf.rb']", &[("lib/quick.rb", "require 'quick_ext'")]);
    assert_eq!(machine.run(&SET_UP).output(), "quick-1.0\n");
    machine.run(&["-rbundler", "-e", "Bundler.require"]).fails_with(&["C extensions, and the gem quick-1.0 has one"]);
}

#[test]
fn gems_are_found_where_people_keep_them() {
    let machine = Machine::new();
    machine.write("project/Gemfile", "");
    machine.write("prefix/bin/ruby", "#!/bin/sh\nexit 9\n");
    fs::set_permissions(machine.path("prefix/bin/ruby"), std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
    for (home, name) in [
        ("project/vendor/bundle/ruby/4.0.0", "vendored"),
        ("user/.local/share/gem/ruby/3.3.0", "own"),
        ("prefix/lib/ruby/gems/4.0.0", "bundled"),
    ] {
        machine.install_in(home, &format!("{name}-1.0"), "", &[(&format!("lib/{name}.rb"), &format!("puts '{name}'"))]);
    }
    machine.write("prefix/lib/ruby/vendor_ruby/shared.rb", "puts 'shared'");
    let mut command = machine.command(&["-rvendored", "-rown", "-rbundled", "-rshared", "-e", "1"]);
    command.env_remove("GEM_HOME").env_remove("GEM_PATH").env("PATH", machine.path("prefix/bin"));
    assert_eq!(finish(&mut command, "").output(), "vendored\nown\nbundled\nshared\n");
}

#[test]
fn only_an_installed_gem_is_told_that_the_engine_is_ruby() {
    let machine = Machine::new();
    let program = "p [RUBY_ENGINE, ::RUBY_ENGINE_VERSION == RUBY_VERSION]";
    machine.install("asks-1.0", "", &[("lib/asks.rb", program)]);
    machine.write("project/gems/own/own.rb", program);
    let output = machine.run(&["-rasks", "-r./gems/own/own", "-e", program]).output();
    assert_eq!(output, "[\"ruby\", true]\n[\"rbsub\", false]\n[\"rbsub\", false]\n");
}

#[test]
fn a_gem_that_assumes_ruby_vm_can_compile_with_it() {
    let machine = Machine::new();
    let program =
        "p defined?(RubyVM), defined?(RubyVM::InstructionSequence), RubyVM::InstructionSequence.compile('6 * 7').eval
        begin; RubyVM::InstructionSequence.compile('def'); rescue SyntaxError; puts 'invalid'; end";
    machine.install("assumes-1.0", "", &[("lib/assumes.rb", program)]);
    assert_eq!(machine.run(&["-rassumes", "-e", "1"]).output(), "nil\nnil\n42\ninvalid\n");
    machine.run(&["-e", program]).fails_with(&["rbsub does not support RubyVM"]);
}

#[test]
fn an_embedded_library_is_used_unless_an_installed_version_suits_better() {
    let machine = Machine::new();
    machine.install("logger-1.2.0", "", &[("lib/logger.rb", "Logger = :installed")]);
    let with = |requirement: &str| {
        machine.run(&["-e", &format!("gem 'logger', '{requirement}'; require 'logger'; p Logger")]).output()
    };
    assert_eq!([">= 1", "~> 1.2.0", "~> 0.1"].map(with), ["Logger\n", ":installed\n", "Logger\n"]);
}

#[test]
fn the_sandbox_has_no_gems() {
    let machine = Machine::with_sample();
    let program = "[-> { require 'punctuation/marks' }, -> { gem 'rake' }].each { begin; it.call; rescue LoadError; p $!.class; end }";
    assert_eq!(machine.run(&["--sandbox", "-e", program]).output(), "LoadError\nGem::MissingSpecError\n");
}
