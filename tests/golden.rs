//! Runs each `.rb` file under tests/golden and examples, and compares what it does with the files beside it.
//!
//! | File | Holds |
//! | --- | --- |
//! | `NAME.out` | the standard output |
//! | `NAME.err` | the standard error, which must otherwise be empty |
//! | `NAME.status` | the exit status, which must otherwise be 0 |
//! | `NAME.in` | the standard input |
//! | `NAME.fixed` | the output once the edits in its report are made, which tests/fixes.rs checks |
//!
//! Files in a folder named `fixtures` are not tests. Two lines have a meaning among a test's opening comments:
//!
//! | Line | Says |
//! | --- | --- |
//! | `# args: FLAGS` | flags for the interpreter |
//! | `# rbsub's own: REASON` | why Ruby 4.0 gives another output or status |
//!
//! | Variable | Effect |
//! | --- | --- |
//! | `UPDATE=1` | Rewrites the expected files |
//! | `REFERENCE_RUBY=PROGRAM` | Runs the tests that are not rbsub's own on that Ruby. Error reports are always rbsub's own, so standard error is left out |
//! | `RBSUB_WRAPPER=COMMAND` | Runs rbsub under a command, such as valgrind |
//! | `RBSUB_STRESS=SECONDS` | Runs the cycle collector at every safe point. A test that is not done in that time is run again at the usual pace |

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use similar::TextDiff;

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut trials = Vec::new();
    for (folder, base) in
        [(root.join("tests/golden"), root.join("tests/golden")), (root.join("examples"), root.to_owned())]
    {
        for script in scripts_under(&folder) {
            let name = script.strip_prefix(&base).unwrap().with_extension("").display().to_string();
            let is_left_out = reference_ruby().is_some() && setting(&script, "rbsub's own").is_some();
            trials.push(Trial::test(name, move || check(&script)).with_ignored_flag(is_left_out));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn scripts_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let expand = |path: PathBuf| match path.extension() {
        _ if path.is_dir() && !path.ends_with("fixtures") => scripts_under(&path),
        Some(extension) if extension == "rb" => vec![path],
        _ => Vec::new(),
    };
    paths.into_iter().flat_map(expand).collect()
}

/// The text after `# NAME: ` in the script's opening comments.
fn setting(script: &Path, name: &str) -> Option<String> {
    let source = String::from_utf8_lossy(&fs::read(script).unwrap()).into_owned();
    let prefix = format!("# {name}: ");
    let mut comments = source.lines().take_while(|line| line.starts_with('#'));
    comments.find_map(|line| line.strip_prefix(&prefix)).map(str::to_owned)
}

/// The Ruby to run in place of rbsub. Each test runs in its own folder, so a relative path would not find it.
fn reference_ruby() -> Option<PathBuf> {
    let program = PathBuf::from(env::var_os("REFERENCE_RUBY")?);
    Some(if program.components().count() > 1 { std::path::absolute(program).unwrap() } else { program })
}

const TIME_LIMIT_STATUS: i32 = 124;

fn run(script: &Path, more_flags: &[&str]) -> std::io::Result<Output> {
    let flags = setting(script, "args").unwrap_or_default();
    let interpreter = reference_ruby().unwrap_or_else(|| env!("CARGO_BIN_EXE_rbsub").into());
    let wrapper = env::var("RBSUB_WRAPPER").unwrap_or_default();
    let mut words = wrapper.split_whitespace().chain(interpreter.to_str());
    Command::new(words.next().unwrap())
        .args(words.chain(more_flags.iter().copied()).chain(flags.split_whitespace()))
        .arg(script.file_name().unwrap())
        .current_dir(script.parent().unwrap())
        .env("LC_ALL", "C.UTF-8")
        .env_remove("RUBYOPT")
        .env_remove("RUBYLIB")
        .stdin(fs::File::open(script.with_extension("in")).map_or_else(|_| Stdio::null(), Stdio::from))
        .output()
}

/// What the script does with the collector under stress, if that was asked for and the script ends in time.
fn run_stressed(script: &Path) -> std::io::Result<Option<Output>> {
    let Ok(seconds) = env::var("RBSUB_STRESS") else { return Ok(None) };
    let stress = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/stress.rb");
    let output = run(script, &["--timeout", &seconds, "-r", stress])?;
    Ok(Some(output).filter(|output| output.status.code() != Some(TIME_LIMIT_STATUS)))
}

fn check(script: &Path) -> Result<(), Failed> {
    let output = run_stressed(script)?.map_or_else(|| run(script, &[]), Ok)?;
    let status = match output.status.code() {
        Some(0) => String::new(),
        Some(code) => format!("{code}\n"),
        None => format!("{}\n", output.status),
    };
    let mut differences = String::new();
    for (extension, actual) in [("out", output.stdout), ("err", output.stderr), ("status", status.into_bytes())] {
        let path = script.with_extension(extension);
        let expected = fs::read(&path).unwrap_or_default();
        if actual == expected || extension == "err" && reference_ruby().is_some() {
            continue;
        } else if env::var_os("UPDATE").is_none() {
            let (expected, actual) = (String::from_utf8_lossy(&expected), String::from_utf8_lossy(&actual));
            let diff = TextDiff::from_lines(&*expected, &*actual);
            differences += &diff.unified_diff().header(&path.display().to_string(), "actual").to_string();
        } else if actual.is_empty() {
            fs::remove_file(&path)?;
        } else {
            fs::write(&path, actual)?;
        }
    }
    if ["out", "err", "status"].iter().all(|extension| !script.with_extension(extension).exists()) {
        differences += "this test expects nothing\n";
    }
    if differences.is_empty() { Ok(()) } else { Err(differences.into()) }
}
