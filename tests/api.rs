//! The Rust API.

use std::sync::mpsc;
use std::time::Duration;

use rbsub::{Error, ErrorKind, Interpreter, Value};

fn interpreter() -> Interpreter {
    Interpreter::new().unwrap()
}

#[test]
fn converts_data_both_ways() {
    let mut ruby = interpreter();
    let data = Value::Array(vec![
        Value::Nil,
        true.into(),
        i64::MIN.into(),
        1.5.into(),
        "é".into(),
        Value::Bytes(vec![0xff]),
        Value::Hash(vec![(Value::Symbol("key".into()), Value::Array(vec![]))]),
    ]);
    let text = ruby.call(&data, "inspect", &[]).unwrap();
    assert_eq!(text, r#"[nil, true, -9223372036854775808, 1.5, "é", "\xFF", {key: []}]"#.into());
    assert_eq!(ruby.eval(&String::try_from(text).unwrap()).unwrap(), data);
}

#[test]
fn keeps_locals_between_evaluations() {
    let mut ruby = interpreter();
    ruby.eval("count = 41").unwrap();
    assert_eq!(ruby.eval("count + 1").unwrap(), 42.into());
}

#[test]
fn interpreters_are_independent() {
    let (mut first, mut second) = (interpreter(), interpreter());
    first.eval("$shared = 1; class Integer; def +(other) = 0; end").unwrap();
    assert_eq!(first.eval("2 + 2").unwrap(), 0.into());
    assert_eq!(second.eval("[$shared, 2 + 2]").unwrap(), Value::Array(vec![Value::Nil, 4.into()]));
}

#[test]
fn an_object_works_only_in_its_own_interpreter() {
    let (mut first, mut second) = (interpreter(), interpreter());
    let range = first.eval("1..3").unwrap();
    assert_eq!(first.call(&range, "sum", &[]).unwrap(), 6.into());
    assert_eq!(first.call(&range, "itself", &[]).unwrap(), range);
    assert_eq!(second.call(&range, "sum", &[]).unwrap_err().kind(), ErrorKind::Interpreter);
    drop(first);
    assert!(matches!(&range, Value::Object(object) if object.class_name() == "Range"));
    assert_eq!(second.call_function("p", &[range]).unwrap_err().kind(), ErrorKind::Interpreter);
}

#[test]
fn an_array_that_contains_itself_ends_in_a_handle() {
    let Value::Array(items) = interpreter().eval("a = [1]; a << a").unwrap() else { panic!("not an array") };
    assert!(matches!(&items[..], [Value::Integer(1), Value::Object(_)]));
}

#[test]
fn exceptions_become_errors() {
    let error = interpreter().eval("def half(n) = n / 0\nhalf(1)").unwrap_err();
    assert_eq!(
        (error.kind(), error.class(), error.message()),
        (ErrorKind::Exception, "ZeroDivisionError", "divided by 0")
    );
    assert_eq!(error.to_string(), "(eval):1:in 'Integer#/': divided by 0 (ZeroDivisionError)");
    assert_eq!(interpreter().eval("def").unwrap_err().class(), "SyntaxError");
}

#[test]
fn errors_and_panics_of_rust_functions_are_raised() {
    let mut ruby = interpreter();
    ruby.define_function("lookup", |_| Err(Error::new("KeyError", "lost"))).unwrap();
    ruby.define_function("explode", |_| panic!("on purpose")).unwrap();
    assert_eq!(ruby.eval("lookup rescue $!.inspect").unwrap(), "#<KeyError: lost>".into());
    assert_eq!(ruby.eval("explode rescue $!.message").unwrap(), "a Rust function panicked".into());
}

#[test]
fn captures_output() {
    let mut ruby = Interpreter::builder().capture_output(true).build().unwrap();
    ruby.eval("puts 'out'; warn 'err'").unwrap();
    let output = ruby.take_output();
    assert_eq!((&output.stdout[..], &output.stderr[..]), (&b"out\n"[..], &b"err\n"[..]));
    assert!(ruby.take_output().stdout.is_empty());
}

#[test]
fn a_timeout_cannot_be_rescued_and_leaves_the_interpreter_usable() {
    let mut ruby = Interpreter::builder().timeout(Duration::from_millis(500)).build().unwrap();
    let error = ruby.eval("begin; loop { }; rescue Exception; retry; ensure; loop { }; end").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Timeout);
    assert_eq!(ruby.eval("[1].map { it + 1 }.first").unwrap(), 2.into());
}

#[test]
fn a_timeout_does_not_wait_for_a_huge_multiplication() {
    let mut ruby = Interpreter::builder().timeout(Duration::from_millis(100)).build().unwrap();
    assert_eq!(ruby.eval("3**400_000_000").unwrap_err().kind(), ErrorKind::Timeout);
    // The power is still being worked out, or this would have its answer.
    assert_eq!(ruby.eval("1").unwrap_err().kind(), ErrorKind::Timeout);
}

/// An interpreter with a function `block`, which returns only once the sender has been dropped.
fn blockable() -> (Interpreter, mpsc::Sender<()>) {
    let mut ruby = Interpreter::builder().timeout(Duration::from_millis(500)).build().unwrap();
    let (release, released) = mpsc::channel();
    ruby.define_function("block", move |_| Ok(released.recv().is_ok().into())).unwrap();
    (ruby, release)
}

#[test]
fn a_stuck_interpreter_is_usable_once_its_operation_ends() {
    let (mut ruby, release) = blockable();
    assert_eq!(ruby.eval("$steps = [1]; block; loop { }").unwrap_err().kind(), ErrorKind::Timeout);
    assert_eq!(ruby.eval("$steps << 2").unwrap_err().kind(), ErrorKind::Timeout);
    drop(release);
    assert_eq!(ruby.eval("$steps").unwrap(), Value::Array(vec![1.into()]));
}

#[test]
fn dropping_does_not_wait_for_a_stuck_operation() {
    for source in ["block", "at_exit { block }"] {
        let (mut ruby, release) = blockable();
        _ = ruby.eval(source);
        drop(ruby);
        assert!(release.send(()).is_ok(), "the function should still be waiting");
    }
}

#[test]
fn the_sandbox_denies_files() {
    let mut ruby = Interpreter::builder().sandbox(true).build().unwrap();
    assert_eq!(ruby.eval("File.read('Cargo.toml') rescue 1").unwrap_err().kind(), ErrorKind::Denied);
    assert_eq!(ruby.eval("require 'json'; [1].to_json").unwrap(), "[1]".into());
}

#[test]
fn dropping_survives_suspended_fibers_and_cycles() {
    for _ in 0..20 {
        let source = "$e = [1, 2].each_entry; $f = Fiber.new { Fiber.yield }; $f.resume; a = []; a << a; $e.next";
        assert_eq!(interpreter().eval(source).unwrap(), 1.into());
    }
}
