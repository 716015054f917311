//! The operands, formats and exit status of `rbsub --check`. What it finds is tested in tests/golden/check.

mod support;

use std::fs;

use support::{finish, rbsub, run};

#[test]
fn checks_the_ruby_files_in_a_folder_and_runs_none() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("lib/.hidden")).unwrap();
    for (name, code) in [
        ("lib/a.rb", "File.write('ran', '')\np 'é', 5 / 9\n"),
        ("lib/b.rb", "p [1,, 2]\np(3\n"),
        ("lib/notes.txt", "p 2 ^ 3\n"),
        ("lib/.hidden/c.rb", "p 2 ^ 3\n"),
    ] {
        fs::write(folder.path().join(name), code).unwrap();
    }
    std::os::unix::fs::symlink(".", folder.path().join("lib/again")).unwrap();
    let outcome = finish(rbsub().current_dir(folder.path()).args(["--check", "lib", "--error-format=plain"]), "");
    let places: Vec<&str> = outcome.stdout.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(places, ["lib/a.rb:2:8:", "lib/b.rb:1:6:", "lib/b.rb:2:2:"], "{}", outcome.stdout);
    assert_eq!(outcome.status, Some(1));
    assert!(!folder.path().join("ran").exists());
}

#[test]
fn reads_standard_input_and_inline_code() {
    assert_eq!(run(&["--check"], "puts 1\n").output(), "No problems in 1 file\n");
    assert_eq!(run(&["--check", "--error-format=plain", "-e", "puts 1"], "").output(), "");
    assert!(run(&["--check", "-e", "/a(/"], "").stdout.starts_with("-e:1: syntax error: "));
}

#[test]
fn goes_on_past_a_file_that_it_cannot_read() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.rb"), "# encoding: nonsense\n").unwrap();
    fs::write(folder.path().join("b.rb"), "p 2 ^ 3\n").unwrap();
    let outcome = finish(rbsub().current_dir(folder.path()).args(["--check", "missing.rb", "a.rb", "b.rb"]), "");
    assert!(
        outcome.stderr.contains("cannot check missing.rb: No such file")
            && outcome.stderr.contains("cannot check a.rb")
    );
    assert!(outcome.stdout.starts_with("b.rb:1: warning: "), "{}", outcome.stdout);
    assert_eq!(outcome.status, Some(1));
}

#[test]
fn a_normal_run_says_nothing_of_traps() {
    assert_eq!(run(&["-w", "-e", "p 5 / 9, 2 ^ 3"], "").output(), "0\n1\n");
}
