//! `rbsub --check`: reports the mistakes in files without running them.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::options::Options;
use crate::analysis::{self, Finding, Tree};
use crate::builtins::kernel::control;
use crate::builtins::loading::sources;
use crate::eval::{self, SyntaxProblem, Unit};
use crate::report::findings::{self, Severity};
use crate::report::{self, Format, counted};
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::runtime::warning::VERBOSITY;
use crate::syntax::{self, Origin, Settings};
use crate::system;

struct Checker {
    format: Format,
    files: usize,
    problems: usize,
}

/// Checks the code of `-e`, each operand, or else standard input. It exits with 1 if anything was found.
pub fn run(options: &mut Options) -> Result<()> {
    // The warnings are shown here, so compiling must not print them too.
    VERBOSITY.set(None);
    let mut checker = Checker { format: options.error_format, files: 0, problems: 0 };
    if options.inline.is_some() || options.operands.iter().all(|operand| operand == "-") {
        checker.source(super::script::read(options)?)?;
    }
    options.operands.iter().try_for_each(|operand| checker.path(Path::new(operand)))?;
    let Checker { files, problems, .. } = checker;
    if checker.format == Format::Rich {
        let found = if problems == 0 { "No problems".to_owned() } else { counted(problems, "problem") };
        super::print(&format!("{found} in {}\n", counted(files, "file")));
    }
    if problems > 0 { control::exit(Some(&1.into())).map(drop) } else { Ok(()) }
}

/// The Ruby files and the folders in a folder. Hidden ones, and links to folders, are left out.
fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let listed = system::fs::list_with_types(folder)?.into_iter();
    let wanted = listed.filter(|(name, kind)| {
        let name = name.as_encoded_bytes();
        !name.starts_with(b".") && (kind.is_dir() || name.ends_with(b".rb"))
    });
    let mut paths: Vec<PathBuf> = wanted.map(|(name, _)| folder.join(name)).collect();
    paths.sort();
    Ok(paths)
}

impl Checker {
    fn path(&mut self, path: &Path) -> Result<()> {
        let failure = match sources::read(path) {
            Ok(source) => return self.source(source),
            Err(error) if error.kind() == std::io::ErrorKind::IsADirectory => match entries(path) {
                Ok(entries) => return entries.iter().try_for_each(|entry| self.path(entry)),
                Err(error) => error,
            },
            Err(error) => error,
        };
        self.complain(&path.display().to_string(), &super::script::reason(&failure));
        Ok(())
    }

    fn complain(&mut self, name: &str, problem: &str) {
        self.problems += 1;
        _ = writeln!(std::io::stderr(), "rbsub: cannot check {name}: {problem}");
    }

    fn source(&mut self, source: Source) -> Result<()> {
        self.files += 1;
        check_stack()?;
        let name = source.name.to_text();
        match eval::compile(source, Unit::Check) {
            Ok(compiled) => self.show(&compiled.code.source, &warnings(&compiled.code.source), Severity::Warning),
            Err(unwind) => {
                let is_ours = |error: &Value| {
                    error.is_a(&Builtin::SyntaxError.module()) || error.is_a(&Builtin::ArgumentError.module())
                };
                let pending = unwind.pause();
                if !is_ours(&pending.value) {
                    return Err(pending.resume());
                }
                match pending.value.ivar(sym!("problem")).as_ref().and_then(Value::data::<SyntaxProblem>) {
                    Some(problem) => {
                        self.show(&problem.source, &findings::syntax_errors(problem), Severity::SyntaxError)
                    }
                    None => self.complain(&name, &report::stored_message(&pending.value)),
                }
            }
        }
        Ok(())
    }

    fn show(&mut self, source: &Rc<Source>, found: &[Finding], severity: Severity) {
        let colour = report::wants_colour(&std::io::stdout());
        let gap = if self.format == Format::Rich { "\n" } else { "" };
        self.problems += found.len();
        for finding in found {
            super::print(&(findings::describe(source, finding, severity, self.format, colour) + gap));
        }
    }
}

/// The parser's warnings and the traps in source that has no syntax error.
fn warnings(source: &Source) -> Vec<Finding> {
    let (first_line, encoding) = (source.first_line, source.encoding.name());
    let settings =
        Settings { visible_locals: Vec::new(), first_line, encoding, origin: Origin::File, is_verbose: true };
    let Ok(program) = syntax::parse_with(&source.text, settings) else { return Vec::new() };
    analysis::check(&Tree::new(&source.text, first_line, &program), &program.warnings)
}
