//! The flags of the command line. They follow Ruby's rules, in which `-lane` is four flags and `-i.bak` is one.

use std::collections::VecDeque;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::time::Duration;

use crate::eval::LineLoop;
use crate::report::Format;
use crate::runtime::limits::Limits;

pub const HELP: &str = "\
Usage: rbsub [options] [--] [script.rb] [arguments]

With no script, rbsub reads the program from standard input, or on a terminal starts the REPL.

  -e CODE             run CODE; several are joined by newlines
  -c                  check the syntax and run nothing
  -I FOLDER           put FOLDER on $LOAD_PATH
  -r LIBRARY          require LIBRARY first
  -n                  run the program for each line of input, which is in $_
  -p                  like -n, and print $_ after each run
  -a                  with -n or -p, split $_ into $F
  -F PATTERN          split at PATTERN (no space before it)
  -l                  chomp input lines, and end output with a newline
  -0[OCTAL]           separate input lines by this byte; -00 reads paragraphs, -0777 whole files
  -i[EXTENSION]       edit the input files in place, keeping copies with EXTENSION
  -s                  turn arguments such as -name=value into global variables
  -S                  look for the script among the gems' executables and on the PATH
  -x[FOLDER]          skip the text before a '#!' line that names ruby or rbsub
  -C FOLDER           change to FOLDER first
  -E EXTERNAL[:INTERNAL]  set the default encodings
  -w, -W[LEVEL], -W:CATEGORY  choose the warnings to show
  -d                  set $DEBUG and $VERBOSE
  -v                  print the version, and turn on -w
  --check FILE|FOLDER...  show syntax errors, warnings and traps, and run nothing
  --repl              start the REPL even when input is not a terminal
  --doc [TOPIC]       show the documentation of a class or method, or search it
  --pack SCRIPT -o FILE [--include GLOB]...  write one executable with the script and all that it needs
  --trace             print each line as it runs, with the values that it changes
  --profile[=FILE.svg]  print where the time went, and draw a flame graph
  --post-mortem       open the debugger where an uncaught exception was raised
  --error-format=plain  report errors with Ruby's text alone
  --timeout SECONDS   stop the program after this long (exit status 124)
  --max-memory SIZE   stop the program if it needs more, as in 100M (exit status 125)
  --sandbox           deny files, processes, the environment and signals (exit status 126)
  --version           print the version
  -h, --help          print this help
";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    #[default]
    Run,
    Check,
    /// `--check`
    Analyse,
    Repl,
    Doc,
    Pack,
    Help,
    Version,
}

#[derive(Default)]
pub struct Options {
    pub mode: Mode,
    pub inline: Option<Vec<u8>>,
    /// The script, and then its arguments.
    pub operands: VecDeque<OsString>,
    pub load_path: Vec<OsString>,
    pub requires: Vec<OsString>,
    pub folders: Vec<OsString>,
    pub traces: bool,
    /// Whether to profile, and the file for the flame graph.
    pub profile: Option<Option<std::path::PathBuf>>,
    pub post_mortem: bool,
    pub loops: bool,
    pub line_loop: LineLoop,
    pub field_separator: Option<Vec<u8>>,
    /// What `-0` makes `$/`.
    pub line_separator: Option<Option<Vec<u8>>>,
    /// `-l` makes `$\` whatever `$/` is at that point.
    pub output_separator: Option<Option<Vec<u8>>>,
    pub in_place: Option<Vec<u8>>,
    pub parses_switches: bool,
    pub skips_preface: bool,
    pub searches_for_script: bool,
    pub external_encoding: Option<Vec<u8>>,
    pub internal_encoding: Option<Vec<u8>>,
    pub verbosity: Option<Option<bool>>,
    pub warning_categories: Vec<(String, bool)>,
    pub debug: bool,
    pub prints_version: bool,
    pub frozen_literals: bool,
    pub avoids_fast_paths: bool,
    pub ignores_rubyopt: bool,
    pub error_format: Format,
    pub limits: Limits,
    pub sandbox: bool,
}

type Words = VecDeque<OsString>;

fn lossy(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// A flag's value: the text attached to it, or else the next word.
fn value(flag: &str, attached: &[u8], words: &mut Words) -> Result<OsString, String> {
    let attached = (!attached.is_empty()).then(|| OsStr::from_bytes(attached).to_owned());
    attached.or_else(|| words.pop_front()).ok_or(format!("missing argument for {flag}"))
}

/// Sets a default encoding, which two flags may not disagree about. An empty name leaves it alone.
fn choose_encoding(chosen: &mut Option<Vec<u8>>, role: &str, name: &[u8]) -> Result<(), String> {
    match chosen {
        _ if name.is_empty() => {}
        Some(earlier) if !earlier.eq_ignore_ascii_case(name) => {
            return Err(format!("default_{role} already set to {}", lossy(earlier)));
        }
        _ => *chosen = Some(name.to_vec()),
    }
    Ok(())
}

impl Options {
    /// Reads the flags at the start of `words`, and returns the words after them.
    pub fn read(&mut self, mut words: Words) -> Result<Words, String> {
        while let Some(word) = words.pop_front_if(|word| word.len() > 1 && word.as_bytes().starts_with(b"-")) {
            match word.as_bytes() {
                b"--" => break,
                [b'-', b'-', long @ ..] => self.read_long(&lossy(long), &mut words)?,
                cluster => self.read_cluster(&cluster[1..], &mut words)?,
            }
        }
        Ok(words)
    }

    /// Lets flags follow files, where there is no script whose arguments they could be.
    pub fn read_flags_among_operands(&mut self) -> Result<(), String> {
        let mut rest = std::mem::take(&mut self.operands);
        while let Some(operand) = rest.pop_front() {
            self.operands.push_back(operand);
            rest = self.read(rest)?;
        }
        Ok(())
    }

    /// Reads the flags in RUBYOPT, which may not choose what is run. The command line's own warning level and
    /// encodings stand.
    pub fn read_rubyopt(&mut self, text: &OsStr) -> Result<(), String> {
        let words = text.as_bytes().split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let words: Words = words
            .map(|word| OsString::from_vec([if word[0] == b'-' { &b""[..] } else { b"-" }, word].concat()))
            .collect();
        let is_refused = |word: &&OsString| {
            word.as_bytes().get(1).is_some_and(|letter| b"acehilnpsxyCFSX0".contains(letter))
                || ["--version", "--help", "--copyright", "--repl", "--doc", "--pack", "--check", "--dump", "--yydebug"]
                    .iter()
                    .any(|long| *word == long)
        };
        if let Some(word) = words.iter().find(is_refused) {
            return Err(format!("invalid switch in RUBYOPT: {}", word.display()));
        }
        let (verbosity, categories) = (self.verbosity, std::mem::take(&mut self.warning_categories));
        let (external, internal) = (self.external_encoding.take(), self.internal_encoding.take());
        self.read(words)?;
        self.external_encoding = external.or(self.external_encoding.take());
        self.internal_encoding = internal.or(self.internal_encoding.take());
        self.verbosity = verbosity.or(self.verbosity);
        self.warning_categories.extend(categories);
        Ok(())
    }

    fn read_cluster(&mut self, mut rest: &[u8], words: &mut Words) -> Result<(), String> {
        while let Some(&letter) = rest.split_off_first() {
            let flag = format!("-{}", letter.escape_ascii());
            match letter {
                b'a' => self.line_loop.splits = true,
                b'c' => self.mode = Mode::Check,
                b'd' => (self.debug, self.verbosity) = (true, Some(Some(true))),
                b'h' => self.mode = Mode::Help,
                b'l' => {
                    self.line_loop.chomps = true;
                    self.output_separator = Some(self.line_separator.clone().unwrap_or(Some(b"\n".to_vec())));
                }
                b'n' => self.loops = true,
                b'p' => (self.loops, self.line_loop.prints) = (true, true),
                b's' => self.parses_switches = true,
                b'S' => self.searches_for_script = true,
                b'U' => choose_encoding(&mut self.internal_encoding, "internal", b"UTF-8")?,
                b'v' | b'w' => {
                    self.prints_version |= letter == b'v';
                    self.set_verbosity(Some(true));
                }
                b'W' => self.read_warning_level(&mut rest),
                b'0' => self.read_line_separator(&mut rest),
                b'F' => self.field_separator = Some(std::mem::take(&mut rest).to_vec()),
                b'i' => self.in_place = Some(std::mem::take(&mut rest).to_vec()),
                b'x' => {
                    self.skips_preface = true;
                    self.folders
                        .extend((!rest.is_empty()).then(|| OsStr::from_bytes(std::mem::take(&mut rest)).to_owned()));
                }
                b'e' | b'I' | b'r' | b'C' | b'X' | b'E' => {
                    self.set_valued(letter, value(&flag, std::mem::take(&mut rest), words)?)?
                }
                b'\r' => {}
                _ => return Err(format!("invalid option {flag}  (-h will show valid options)")),
            }
        }
        Ok(())
    }

    fn set_verbosity(&mut self, level: Option<bool>) {
        self.verbosity = Some(level);
        self.warning_categories.push(("deprecated".to_owned(), level == Some(true)));
    }

    fn read_warning_level(&mut self, rest: &mut &[u8]) {
        if let Some(category) = rest.strip_prefix(b":").map(lossy) {
            self.warning_categories
                .push(category.strip_prefix("no-").map_or((category.clone(), true), |name| (name.to_owned(), false)));
            *rest = &[];
        } else {
            let level = if rest.first().is_some_and(u8::is_ascii_digit) { rest.split_off_first() } else { None };
            self.set_verbosity((level != Some(&b'0')).then_some(level != Some(&b'1')));
        }
    }

    fn read_line_separator(&mut self, rest: &mut &[u8]) {
        let count = rest.iter().take(3).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
        let code = rest
            .split_off(..count)
            .unwrap_or_default()
            .iter()
            .fold(0, |code, digit| code * 8 + u32::from(digit - b'0'));
        self.line_separator =
            Some(u8::try_from(code).ok().map(|byte| if byte == 0 && count > 0 { Vec::new() } else { vec![byte] }));
    }

    fn set_valued(&mut self, letter: u8, value: OsString) -> Result<(), String> {
        match letter {
            b'e' => self.inline.get_or_insert_default().extend([value.as_bytes(), b"\n"].concat()),
            b'I' => self.load_path.extend(std::env::split_paths(&value).map(OsString::from)),
            b'r' => self.requires.push(value),
            b'E' => self.set_encodings("-E", value.as_bytes())?,
            _ => self.folders.push(value),
        }
        Ok(())
    }

    /// Applies `EXTERNAL[:INTERNAL]`, which was given to `flag`.
    fn set_encodings(&mut self, flag: &str, pair: &[u8]) -> Result<(), String> {
        let mut names = pair.split(|&byte| byte == b':');
        choose_encoding(&mut self.external_encoding, "external", names.next().unwrap_or_default())?;
        choose_encoding(&mut self.internal_encoding, "internal", names.next().unwrap_or_default())?;
        match names.find(|name| !name.is_empty()) {
            Some(extra) => Err(format!("extra argument for {flag}: {}", lossy(extra))),
            None => Ok(()),
        }
    }

    fn read_long(&mut self, word: &str, words: &mut Words) -> Result<(), String> {
        let switch = ["enable", "disable"]
            .into_iter()
            .find_map(|verb| Some((verb, word.strip_prefix(verb)?.strip_prefix('-')?)));
        let (name, attached) = switch.or(word.split_once('=')).unwrap_or((word, ""));
        let mut text = || value(&format!("--{name}"), attached.as_bytes(), words).map(|value| lossy(value.as_bytes()));
        match name {
            "help" => self.mode = Mode::Help,
            "version" => self.mode = Mode::Version,
            "check" => self.mode = Mode::Analyse,
            "repl" => self.mode = Mode::Repl,
            "doc" => {
                self.mode = Mode::Doc;
                words.extend((!attached.is_empty()).then(|| attached.into()));
                words.push_front("--".into());
            }
            "pack" => {
                self.mode = Mode::Pack;
                self.ignores_rubyopt = true;
                words.push_front("--".into());
            }
            "verbose" => self.set_verbosity(Some(true)),
            "debug" => return self.read_cluster(b"d", words),
            "trace" => self.traces = true,
            "profile" if attached.is_empty() => self.profile = Some(None),
            "profile" if attached.ends_with(".svg") => self.profile = Some(Some(attached.into())),
            "profile" => {
                return Err(format!("--profile draws its graph in a file that ends in .svg, not in '{attached}'"));
            }
            "post-mortem" => self.post_mortem = true,
            "sandbox" => self.sandbox = true,
            "yjit" | "jit" | "zjit" => {}
            "enable" | "disable" => {
                text()?.split(',').for_each(|feature| self.switch_feature(feature, name == "enable"))
            }
            "encoding" => self.set_encodings("--encoding", text()?.as_bytes())?,
            "external-encoding" => choose_encoding(&mut self.external_encoding, "external", text()?.as_bytes())?,
            "internal-encoding" => choose_encoding(&mut self.internal_encoding, "internal", text()?.as_bytes())?,
            "timeout" => self.limits.time = Some(seconds(&text()?)?),
            "max-memory" => self.limits.memory = Some(size(&text()?)?),
            "error-format" => {
                self.error_format = match text()?.as_str() {
                    "plain" => Format::Plain,
                    "rich" => Format::Rich,
                    other => return Err(format!("--error-format is 'rich' or 'plain', not '{other}'")),
                }
            }
            _ => return Err(format!("invalid option --{word}  (-h will show valid options)")),
        }
        Ok(())
    }

    /// Applies `--enable` or `--disable`. Features that rbsub does not have, such as gems, are accepted and do nothing.
    fn switch_feature(&mut self, feature: &str, on: bool) {
        let feature = feature.replace('_', "-");
        if matches!(feature.as_str(), "frozen-string-literal" | "all") {
            self.frozen_literals = on;
        }
        if feature == "fast-paths" {
            self.avoids_fast_paths = !on;
        }
        if matches!(feature.as_str(), "rubyopt" | "all") {
            self.ignores_rubyopt = !on;
        }
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or(format!("--timeout needs a positive number of seconds, not '{text}'"))
}

fn size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(|letter: char| letter.is_ascii_alphabetic()).unwrap_or(text.len()));
    let power =
        ["", "K", "M", "G"].iter().position(|&prefix| unit.to_ascii_uppercase().trim_end_matches(['B', 'I']) == prefix);
    let bytes =
        number.parse::<f64>().ok().zip(power).map(|(number, power)| (number * 1024f64.powi(power as i32)) as usize);
    bytes.filter(|&bytes| bytes > 0).ok_or(format!("--max-memory needs a size such as 100M or 2G, not '{text}'"))
}
