//! Feeds arbitrary bytes to one of the parsers. Any Ruby exception is a fine outcome; a panic or a signal is not.
//!
//! `PARSER` names the parser. Without it, the first byte of each input chooses one.
#![no_main]

use std::sync::{LazyLock, Mutex};

use rbsub::{ErrorKind, Interpreter, Value};

/// The methods of the module in `parsers.rb`.
const PARSERS: [&str; 16] = [
    "source", "format", "pack", "marshal", "json", "time", "date", "csv", "regexp", "string", "yaml", "decimal",
    "gzip", "http", "address", "certificate",
];

static RUBY: LazyLock<Mutex<(Interpreter, Value)>> = LazyLock::new(|| {
    let mut ruby = Interpreter::builder().sandbox(true).capture_output(true).build().unwrap();
    ruby.eval(include_str!("parsers.rb")).unwrap();
    let parsers = ruby.eval("Parsers").unwrap();
    Mutex::new((ruby, parsers))
});

static CHOSEN: LazyLock<Option<&str>> = LazyLock::new(|| {
    let chosen = std::env::var("PARSER").ok()?;
    Some(PARSERS.into_iter().find(|name| *name == chosen).expect("PARSER names no parser"))
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (name, text) = match (*CHOSEN, input) {
        (Some(name), text) => (name, text),
        (None, [choice, text @ ..]) => (PARSERS[*choice as usize % PARSERS.len()], text),
        (None, []) => return,
    };
    let (ruby, parsers) = &mut *RUBY.lock().unwrap();
    if let Err(error) = ruby.call(parsers, "feed", &[Value::Symbol(name.to_owned()), Value::Bytes(text.to_vec())]) {
        assert_ne!(error.kind(), ErrorKind::Interpreter, "{error}");
    }
});
