//! What particular kinds of exception know besides their message.

use crate::builtins::kernel::variables::local_names;
use crate::runtime::frame::Env;
use crate::runtime::prelude::*;

/// Stores the message, and each of the keywords `names` that was given, under its own name.
fn store<const N: usize>(this: &Value, message: Option<&Value>, keywords: Keywords, names: [&str; N]) -> Result<()> {
    this.set_ivar(sym!("message"), message);
    for (name, value) in names.into_iter().zip(keywords.only(names)?) {
        value.into_iter().for_each(|value| this.set_ivar(Sym::new(name), value));
    }
    Ok(())
}

fn detail(this: &Value, name: Sym) -> Result {
    this.ivar(name).ok_or_else(|| error!(ArgumentError, "no {name} is available"))
}

/// `private NameError#initialize(message = nil, name = nil, receiver: nil)`
/// `private NoMethodError#initialize(message = nil, name = nil, args = [], private_call = false, receiver: nil)`
///
/// Sets the message and the details.
pub fn initialize_name_error(this: &Value, args: &[Value], keywords: Keywords) -> Result<()> {
    this.set_ivar(sym!("name"), args.get(1));
    this.set_ivar(sym!("args"), args.get(2));
    this.set_ivar(sym!("is_private_call"), args.get(3).is_some_and(Value::is_truthy));
    store(this, args.first(), keywords, ["receiver"])
}

/// `private FrozenError#initialize(message = nil, receiver: nil)`
///
/// Sets the message and the frozen object.
pub fn initialize_frozen_error(this: &Value, message: Option<&Value>, keywords: Keywords) -> Result<()> {
    store(this, message, keywords, ["receiver"])
}

/// `private KeyError#initialize(message = nil, receiver: nil, key: nil)`
///
/// Sets the message, the collection and the missing key.
pub fn initialize_key_error(this: &Value, message: Option<&Value>, keywords: Keywords) -> Result<()> {
    store(this, message, keywords, ["receiver", "key"])
}

/// `private NoMatchingPatternKeyError#initialize(message = nil, key: nil, matchee: nil)`
///
/// Sets the message, the missing key and the hash.
pub fn initialize_pattern_error(this: &Value, message: Option<&Value>, keywords: Keywords) -> Result<()> {
    store(this, message, keywords, ["key", "matchee"])
}

/// `private SystemExit#initialize(status = true, message = nil)`
///
/// Sets the exit status and the message.
pub fn initialize_exit(this: &Value, args: &[Value]) -> Result<()> {
    let status = args.first().filter(|status| status.is_integer() || matches!(status.view(), View::Bool(_)));
    this.set_ivar(sym!("status"), crate::builtins::kernel::control::exit_status(status, 0)?);
    this.set_ivar(sym!("message"), args.get(usize::from(status.is_some())));
    Ok(())
}

/// `NameError#name -> Symbol`
///
/// Returns the name that was not found.
///
/// ```ruby
/// (1.upcase rescue $!.name)  # => :upcase
/// ```
pub fn name(this: &Value) -> Option<Value> {
    this.ivar(sym!("name"))
}

/// `NameError#receiver -> Object`
/// `KeyError#receiver -> Object`
/// `FrozenError#receiver -> Object`
///
/// Returns the object that the error is about.
pub fn receiver(this: &Value) -> Result {
    detail(this, sym!("receiver"))
}

/// `NoMethodError#args -> Array`
///
/// Returns the arguments of the call that failed.
pub fn args(this: &Value) -> Option<Value> {
    this.ivar(sym!("args"))
}

/// `NoMethodError#private_call? -> true or false`
///
/// Returns whether the call that failed had no receiver.
///
/// ```ruby
/// (1.nope rescue $!).private_call?  # => false
/// ```
pub fn is_private_call(this: &Value) -> bool {
    this.ivar(sym!("is_private_call")).is_some_and(|answer| answer.is_truthy())
}

/// `NameError#local_variables -> Array`
///
/// Returns the names of the local variables where the error was raised.
///
/// ```ruby
/// total = 1
/// (totl rescue $!).local_variables  # => [:total]
/// ```
pub fn local_variables(this: &Value) -> Vec<Sym> {
    let env = this.ivar(sym!("env"));
    env.as_ref().and_then(Value::data::<Env>).map(|env| local_names(env.frame())).unwrap_or_default()
}

/// `KeyError#key -> Object`
/// `NoMatchingPatternKeyError#key -> Object`
///
/// Returns the key that was missing.
pub fn key(this: &Value) -> Result {
    detail(this, sym!("key"))
}

/// `NoMatchingPatternKeyError#matchee -> Hash`
///
/// Returns the hash that lacked the key.
pub fn matchee(this: &Value) -> Result {
    detail(this, sym!("matchee"))
}

/// `SystemExit#status -> Integer`
///
/// Returns the exit status.
pub fn status(this: &Value) -> Option<Value> {
    this.ivar(sym!("status"))
}

/// `SystemExit#success? -> true or false`
///
/// Returns whether the exit status is 0.
pub fn is_success(this: &Value) -> bool {
    status(this).is_none_or(|status| status.as_int() == Some(0))
}

/// `LocalJumpError#reason -> Symbol`
///
/// Returns the kind of jump that failed.
pub fn reason(this: &Value) -> Option<Value> {
    this.ivar(sym!("reason"))
}

/// `LocalJumpError#exit_value -> Object`
///
/// Returns the value that the jump was carrying.
pub fn exit_value(this: &Value) -> Option<Value> {
    this.ivar(sym!("exit_value"))
}

/// `UncaughtThrowError#tag -> Object`
///
/// Returns the tag that was thrown.
pub fn tag(this: &Value) -> Option<Value> {
    this.ivar(sym!("tag"))
}

/// `UncaughtThrowError#value -> Object`
///
/// Returns the value that was thrown.
pub fn value(this: &Value) -> Option<Value> {
    this.ivar(sym!("value"))
}

/// `LoadError#path -> String or nil`
/// `SyntaxError#path -> String or nil`
///
/// Returns the file that could not be loaded.
pub fn path(this: &Value) -> Option<Value> {
    this.ivar(sym!("@path")).or_else(|| this.ivar(sym!("path")))
}
