//! Follows the advice in the golden tests: it makes the edits that a report shows, until no more are shown, and then
//! runs the program. The output must be what `NAME.fixed` holds, which is what the program was meant to print.

mod support;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use support::{Outcome, finish, rbsub};

const MAX_EDITS: usize = 5;

/// A row of an edit, such as `    3 + puts a.to_i + 1`.
fn row(line: &str) -> Option<(usize, char, &str)> {
    let (number, rest) = line.strip_prefix(' ')?.trim_start().split_once(' ')?;
    let sign = rest.chars().next().filter(|sign| matches!(sign, '+' | '-'))?;
    Some((number.parse().ok()?, sign, rest.get(2..).unwrap_or_default()))
}

/// The program after the first edit in a report, if it has one.
fn edited(program: &str, report: &str) -> Option<String> {
    let rows = report.lines().skip_while(|line| row(line).is_none()).map_while(row);
    let (mut removed, mut added) = (BTreeSet::new(), BTreeMap::<usize, Vec<&str>>::new());
    let mut run: Option<(usize, usize)> = None;
    for (number, sign, code) in rows {
        if sign == '-' {
            removed.insert(number);
            run = None;
        } else {
            let first = run.filter(|&(_, last)| last + 1 == number).map_or(number, |(first, _)| first);
            added.entry(first).or_default().push(code);
            run = Some((first, number));
        }
    }
    let mut lines: Vec<&str> = Vec::new();
    for (number, line) in (1..).zip(program.lines().chain([""])) {
        lines.extend(added.get(&number).into_iter().flatten());
        lines.extend((!removed.contains(&number)).then_some(line));
    }
    (!added.is_empty()).then(|| lines.join("\n"))
}

fn scripts_under(folder: &Path) -> Vec<PathBuf> {
    let expand = |path: PathBuf| match path.extension() {
        None => scripts_under(&path),
        Some(extension) if extension == "rb" => vec![path],
        Some(_) => Vec::new(),
    };
    fs::read_dir(folder).unwrap().flat_map(|entry| expand(entry.unwrap().path())).collect()
}

/// What a script does once its advice has been followed, if there was any to follow.
fn follow_advice(script: &Path, flags: &[&str]) -> Option<Outcome> {
    let folder = tempfile::tempdir().unwrap();
    let (copy, input) =
        (folder.path().join("program.rb"), fs::read_to_string(script.with_extension("in")).unwrap_or_default());
    let mut program = fs::read_to_string(script).ok()?;
    for edits in 0..=MAX_EDITS {
        fs::write(&copy, &program).unwrap();
        let outcome = finish(rbsub().args(flags).arg(&copy), &input);
        match edited(&program, &(outcome.stdout + &outcome.stderr)) {
            Some(better) => program = better,
            None => return (edits > 0).then(|| finish(rbsub().current_dir(&folder).arg("program.rb"), &input)),
        }
    }
    panic!("the advice for {} does not end", script.display());
}

fn check_folder(name: &str, flags: &[&str]) {
    let mut faults = Vec::new();
    let scripts = scripts_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden").join(name));
    for script in &scripts {
        let intended = fs::read_to_string(script.with_extension("fixed")).ok();
        // A mistake for which no edit is shown is still there, and its report starts with the same line.
        let actual = follow_advice(script, flags)
            .map(|outcome| outcome.stdout + outcome.stderr.split_inclusive('\n').next().unwrap_or_default());
        if actual != intended {
            faults.push(format!("{}: intended {intended:?}, got {actual:?}", script.display()));
        }
    }
    assert!(!scripts.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_edits_in_error_reports_give_the_intended_output() {
    check_folder("errors", &[]);
}

#[test]
fn the_edits_of_check_give_the_intended_output() {
    check_folder("check", &["--check"]);
}
