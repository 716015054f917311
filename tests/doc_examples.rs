//! Runs the examples in the doc comments of native methods, and checks each `# =>` and `# raises`.
//!
//! With `DOC_EXAMPLES_RUBY` set to another Ruby, the examples are checked against that instead. It is given many in
//! each process, because it may be slow to start.

use std::process::{Command, Stdio};
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};

const DOCUMENTATION: &str = include_str!(concat!(env!("OUT_DIR"), "/documentation.txt"));
const PAGES: [&str; 2] = [include_str!("../src/doc/language.md"), include_str!("../src/doc/members.md")];

const CHECKS: &str = r##"
def expect_value(line, expected, value)
  actual = value.inspect
  STDOUT.puts "MISMATCH #{line}", "     got #{actual}" unless actual.b == expected.b
end

def expect_error(line, expected)
  yield
  STDOUT.puts "MISMATCH #{line}", "     nothing was raised"
rescue Exception => error
  STDOUT.puts "MISMATCH #{line}", "     got #{error.inspect}" unless error.class.name == expected
end

def example(name, code)
  eval(code, TOPLEVEL_BINDING.dup, name)
rescue Exception => error
  STDOUT.puts "MISMATCH #{name}", "     raised #{error.inspect}"
end
"##;

fn main() {
    let arguments = Arguments::from_args();
    let pages = PAGES.iter().flat_map(|page| page.trim_start_matches("## ").split("\n## "));
    let pages = pages.filter_map(|page| example(&format!("\n{page}")));
    let examples: Vec<(String, String)> = DOCUMENTATION.split('\x0c').filter_map(example).chain(pages).collect();
    let trials = match env::var("DOC_EXAMPLES_RUBY") {
        Ok(ruby) => {
            let filter = arguments.filter.clone().unwrap_or_default();
            let script: String =
                examples.into_iter().filter(|(name, _)| name.contains(&filter)).map(|(_, code)| code).collect();
            vec![Trial::test(format!("{filter} on {ruby}"), move || run(&ruby, &script))]
        }
        Err(_) => examples
            .into_iter()
            .map(|(name, code)| Trial::test(name, move || run(env!("CARGO_BIN_EXE_rbsub"), &code)))
            .collect(),
    };
    libtest_mimic::run(&arguments, trials).exit();
}

/// The name of an entry, and Ruby code that checks its examples.
fn example(entry: &str) -> Option<(String, String)> {
    let (library, doc) = entry.split_once('\n')?;
    let signature = doc.lines().next()?.trim_matches(['`', ' ']).trim_start_matches("private ");
    let name = if signature.starts_with(['c', 'm']) { signature } else { signature.split(['(', ' ']).next()? };
    let require = if library.is_empty() { String::new() } else { format!("require {library:?}\n") };
    let block = |block: &str| {
        let code: String = block.split("```").next().unwrap_or_default().lines().map(checked_line).collect();
        format!("{require}example({}, {})\n", quote(name), quote(&code))
    };
    let code: String = doc.split("```ruby\n").skip(1).map(block).collect();
    (!code.is_empty()).then(|| (name.to_owned(), code))
}

fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"))
}

fn checked_line(line: &str) -> String {
    match (line.split_once(" # => "), line.split_once(" # raises ")) {
        (Some((code, value)), _) => {
            format!("::Kernel.expect_value({}, {}, ({code}\n))\n", quote(line), quote(value.trim()))
        }
        (_, Some((code, class))) => {
            format!("::Kernel.expect_error({}, {}) {{ {code}\n}}\n", quote(line), quote(class.trim()))
        }
        _ => format!("{line}\n"),
    }
}

fn run(ruby: &str, code: &str) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let (script, work) = (folder.path().join("example.rb"), folder.path().join("work"));
    fs::create_dir(&work)?;
    fs::write(&script, format!("{CHECKS}public :expect_value, :expect_error\n{code}STDOUT.puts 'FINISHED'\n"))?;
    let output = Command::new(ruby).arg(&script).current_dir(&work).stdin(Stdio::null()).output()?;
    let text = String::from_utf8_lossy(&output.stdout);
    if text.contains("FINISHED") && !text.contains("MISMATCH") {
        return Ok(());
    }
    Err(format!("{text}{}", String::from_utf8_lossy(&output.stderr)).into())
}
