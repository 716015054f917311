//! `module Coverage`
//!
//! Counts how often the lines, branches and methods of files run. Only files that are loaded after it starts are measured.

use std::cell::Cell;
use std::collections::HashMap;

use crate::eval::coverage::{COVERAGE, Counter, Coverage, Extent, FileCounts, IS_COUNTING, SharedCounts};
use crate::eval::{self, Unit};
use crate::object::heap::objects_of;
use crate::runtime::code::Code;
use crate::runtime::method::Method;
use crate::runtime::prelude::*;
use crate::runtime::warning::warn;

#[derive(Clone, Copy, Default)]
struct Measures {
    /// With no options the result for a file is only the array of its lines.
    is_bare: bool,
    lines: bool,
    oneshot_lines: bool,
    branches: bool,
    methods: bool,
}

thread_local! {
    static MEASURES: Cell<Measures> = Cell::default();
}

/// What a line's count becomes when it is cleared after `oneshot_lines` has reported it.
const REPORTED: u64 = 1 << 62;

fn files() -> Option<Vec<(Vec<u8>, SharedCounts)>> {
    COVERAGE.with(|coverage| coverage.borrow().as_ref().map(|coverage| coverage.files.clone().into_iter().collect()))
}

/// `Coverage.setup(options = nil) -> nil`
///
/// Prepares to measure what `start` would, without counting until `resume`.
///
/// ```ruby
/// Coverage.setup(lines: true)
/// Coverage.running?  # => false
/// ```
pub fn setup(options: Option<&Value>) -> Result<()> {
    if files().is_some() {
        raise!(RuntimeError, "coverage measurement is already setup");
    }
    let mut coverage = Coverage::default();
    MEASURES.set(match options {
        None => Measures { is_bare: true, ..Measures::default() },
        Some(name) if name.as_symbol() == Some(sym!("all")) => {
            coverage.includes_eval = true;
            Measures { lines: true, branches: true, methods: true, ..Measures::default() }
        }
        Some(options) => {
            let options = options.to_hash()?;
            let is_on = |name: &str| options.get_symbol(Sym::new(name)).is_some_and(|switch| switch.is_truthy());
            let [lines, oneshot_lines, branches, methods] =
                ["lines", "oneshot_lines", "branches", "methods"].map(is_on);
            if lines && oneshot_lines {
                raise!(RuntimeError, "cannot enable lines and oneshot_lines simultaneously");
            }
            coverage.includes_eval = is_on("eval");
            Measures { is_bare: false, lines, oneshot_lines, branches, methods }
        }
    });
    COVERAGE.with(|current| current.replace(Some(coverage)));
    Ok(())
}

/// `Coverage.start(options = nil) -> nil`
///
/// Starts to measure. The options are `:all`, or any of `lines:`, `oneshot_lines:`, `branches:`, `methods:` and `eval:`.
///
/// ```ruby
/// File.write("sign.rb", "if rand < 2\n  1\nelse\n  2\nend\n")
/// Coverage.start(lines: true)
/// load "./sign.rb"
/// Coverage.result.values  # => [{lines: [1, 1, nil, 0, nil]}]
/// ```
pub fn start(options: Option<&Value>) -> Result<()> {
    setup(options).and_then(|()| resume())
}

/// `Coverage.resume -> nil`
///
/// Starts to count again, after `setup` or `suspend`.
///
/// ```ruby
/// Coverage.setup
/// Coverage.resume
/// Coverage.running?  # => true
/// ```
pub fn resume() -> Result<()> {
    if files().is_none() {
        raise!(RuntimeError, "coverage measurement is not set up yet");
    } else if IS_COUNTING.replace(true) {
        raise!(RuntimeError, "coverage measurement is already running");
    }
    Ok(())
}

/// `Coverage.suspend -> nil`
///
/// Stops counting, and keeps the counts.
///
/// ```ruby
/// Coverage.start
/// Coverage.suspend
/// Coverage.running?  # => false
/// ```
pub fn suspend() -> Result<()> {
    if IS_COUNTING.replace(false) { Ok(()) } else { raise!(RuntimeError, "coverage measurement is not running") }
}

/// `Coverage.running? -> true or false`
///
/// Returns whether counting is going on.
///
/// ```ruby
/// Coverage.running?  # => false
/// ```
pub fn is_running() -> bool {
    IS_COUNTING.get()
}

/// `Coverage.supported?(measure) -> true or false`
///
/// Returns whether this can be measured.
///
/// ```ruby
/// Coverage.supported?(:branches)  # => true
/// ```
pub fn is_supported(measure: &Value) -> Result<bool> {
    let name = measure.as_symbol().ok_or_else(|| measure.wrong_type("Symbol"))?;
    Ok(matches!(name.bytes(), b"lines" | b"oneshot_lines" | b"branches" | b"methods" | b"eval"))
}

fn key(start: [Value; 2], extent: Extent) -> Array {
    start.into_iter().chain(extent.map(Value::from)).collect()
}

fn lines(counts: &FileCounts) -> Array {
    counts.lines.iter().map(|line| line.as_ref().map(|counter| counter.get())).collect()
}

fn oneshot_lines(counts: &FileCounts) -> Array {
    let has_run = |line: &Option<Counter>| line.as_ref().is_some_and(|counter| (1..REPORTED).contains(&counter.get()));
    counts.lines.iter().zip(1_i64..).filter(|(line, _)| has_run(line)).map(|(_, number)| number).collect()
}

/// Pairs of a key and a value. Making a Hash of them can run Ruby code, so it waits until no borrow is held.
type Pairs<T = Value> = Vec<(Array, T)>;

fn to_hash<T>(pairs: Pairs<T>, convert: fn(T) -> Result) -> Result {
    let hash = Hash::new();
    pairs.into_iter().try_for_each(|(key, value)| hash.insert(key, convert(value)?))?;
    Ok(hash.into())
}

fn branches(counts: &FileCounts) -> Pairs<Pairs> {
    let mut numbers = 0_i64..;
    let mut numbered = |kind: &str, extent: Extent| key([Sym::new(kind).into(), numbers.next().into()], extent);
    let forks = counts.forks.iter().map(|fork| {
        let name = numbered(fork.kind, fork.extent);
        (name, fork.arms.iter().map(|arm| (numbered(arm.kind, arm.extent), arm.counter.get().into())).collect())
    });
    forks.collect()
}

type MethodsByCode = HashMap<*const Code, Vec<Gc<Method>>>;

fn methods_by_code() -> MethodsByCode {
    let mut by_code = MethodsByCode::new();
    for method in objects_of::<Gc<Method>>() {
        method.code().inspect(|&code| by_code.entry(code).or_default().push(method.clone()));
    }
    by_code
}

fn methods(counts: &FileCounts, by_code: &MethodsByCode) -> Pairs {
    let mut pairs = Pairs::new();
    for callable in counts.callables.iter().rev() {
        for method in by_code.get(&std::ptr::from_ref::<Code>(&callable.code)).into_iter().flatten() {
            let name = key([method.defined_in.clone().into(), method.original_name.into()], callable.extent);
            pairs.push((name, callable.counter.get().into()));
        }
    }
    pairs
}

fn result_of(counts: &SharedCounts, by_code: &MethodsByCode) -> Result {
    let measures = MEASURES.get();
    if measures.is_bare {
        return Ok(lines(&counts.borrow()).into());
    }
    let result = Hash::new();
    if measures.lines {
        result.insert(sym!("lines"), lines(&counts.borrow()))?;
    }
    if measures.oneshot_lines {
        result.insert(sym!("oneshot_lines"), oneshot_lines(&counts.borrow()))?;
    }
    if measures.branches {
        let forks = branches(&counts.borrow());
        result.insert(sym!("branches"), to_hash(forks, |arms| to_hash(arms, Ok))?)?;
    }
    if measures.methods {
        let methods = methods(&counts.borrow(), by_code);
        result.insert(sym!("methods"), to_hash(methods, Ok)?)?;
    }
    Ok(result.into())
}

/// `Coverage.peek_result -> Hash`
///
/// Returns the counts so far for each file. A line with nothing to run has nil.
///
/// ```ruby
/// Coverage.start
/// Coverage.peek_result  # => {}
/// ```
pub fn peek_result() -> Result<Hash> {
    let files = files().ok_or_else(|| error!(RuntimeError, "coverage measurement is not enabled"))?;
    let by_code = if MEASURES.get().methods { methods_by_code() } else { MethodsByCode::new() };
    let result = Hash::new();
    for (name, counts) in files {
        result.insert(Str::from_vec(name, Encoding::UTF_8), result_of(&counts, &by_code)?)?;
    }
    result.as_value().set_frozen();
    Ok(result)
}

fn clear(counts: &FileCounts) {
    let is_oneshot = MEASURES.get().oneshot_lines;
    for line in counts.lines.iter().flatten() {
        line.update(|count| if is_oneshot && count > 0 { REPORTED } else { 0 });
    }
    counts.forks.iter().flat_map(|fork| &fork.arms).for_each(|arm| arm.counter.set(0));
    counts.callables.iter().for_each(|callable| callable.counter.set(0));
}

/// `Coverage.result(stop: true, clear: true) -> Hash`
///
/// Returns what `peek_result` does, and ends the measuring. Once either keyword is given, the other is false unless it is too.
///
/// ```ruby
/// Coverage.start
/// Coverage.result
/// Coverage.running?  # => false
/// ```
pub fn result(options: Option<Hash>) -> Result<Hash> {
    let is_on =
        |name: Sym| options.as_ref().is_none_or(|given| given.get_symbol(name).is_some_and(|it| it.is_truthy()));
    let result = peek_result()?;
    if is_on(sym!("stop")) {
        IS_COUNTING.set(false);
        COVERAGE.with(|coverage| coverage.take());
        if !is_on(sym!("clear")) {
            warn(format_args!("stop implies clear"))?;
        }
    } else if is_on(sym!("clear")) {
        files().iter().flatten().for_each(|(_, counts)| clear(&counts.borrow()));
    }
    Ok(result)
}

/// `Coverage.line_stub(path) -> Array`
///
/// Returns the lines of a file as they would be counted if none had run.
///
/// ```ruby
/// File.write("two.rb", "# A comment\nputs 2\n")
/// Coverage.line_stub("two.rb")  # => [nil, 0]
/// ```
pub fn line_stub(path: &Value) -> Result<Array> {
    let text = Builtin::File.value().send(sym!("binread"), std::slice::from_ref(path))?.to_str()?;
    let source = crate::runtime::source::Source::new(path.to_s()?, text.to_vec());
    let measured = COVERAGE.with(|coverage| coverage.replace(Some(Coverage::default())));
    let compiled = eval::compile(source, Unit::Script("<top (required)>"));
    let counts = files().and_then(|mut files| files.pop()).unwrap_or_default().1;
    COVERAGE.with(|coverage| coverage.replace(measured));
    compiled.map(|_| lines(&counts.borrow()))
}
