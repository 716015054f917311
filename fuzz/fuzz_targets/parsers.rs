//! Feeds arbitrary bytes to one of the parsers. Any Ruby exception is a fine outcome; a panic or a signal is not.
//!
//! `PARSER` names the parser. Without it, the first byte of each input chooses one.
#![no_main]

use std::sync::{LazyLock, Mutex};

use rbsub::{ErrorKind, Interpreter, Value};

/// Each parser's name, and Ruby code that gives it `text`.
const PARSERS: [(&str, &str); 7] = [
    // The throw ends the program once it has been parsed and resolved.
    ("source", r#"catch(:parsed) { eval("BEGIN { throw :parsed }\n" + text, TOPLEVEL_BINDING.dup) }"#),
    ("format", r#"text.match?(/\d{7}/) || format(text, 1, -2.5, "é", 2**70, { a: 1 }, nil)"#),
    ("pack", r#"template, data = text.b.split("|", 2); data.unpack(template).pack(template) unless template.match?(/\d{7}/)"#),
    ("marshal", r#"Marshal.dump(Marshal.load("\x04\x08".b + text.b))"#),
    ("json", "JSON.generate(JSON.parse(text))"),
    ("time", r#"text.match?(/\d{7}/) || [(Time.at(0).strftime(text) rescue nil), (Time.new(text) rescue nil), Time.parse(text)]"#),
    ("yaml", "YAML.dump(YAML.load(text, aliases: true))"),
];

static RUBY: LazyLock<Mutex<Interpreter>> = LazyLock::new(|| {
    let mut ruby = Interpreter::builder().sandbox(true).capture_output(true).build().unwrap();
    ruby.eval("$VERBOSE = nil; %w[json time yaml].each { require it }").unwrap();
    for (name, code) in PARSERS {
        ruby.eval(&format!("def fuzz_{name}(text); text.force_encoding('utf-8'); {code}; nil; end")).unwrap();
    }
    Mutex::new(ruby)
});

static CHOSEN: LazyLock<Option<String>> = LazyLock::new(|| std::env::var("PARSER").ok());

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, text)) = input.split_first() else { return };
    let name = CHOSEN.as_deref().unwrap_or(PARSERS[choice as usize % PARSERS.len()].0);
    if let Err(error) = RUBY.lock().unwrap().call_function(&format!("fuzz_{name}"), &[Value::Bytes(text.to_vec())]) {
        assert_ne!(error.kind(), ErrorKind::Interpreter, "{error}");
    }
});
