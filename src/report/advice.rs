//! What to say about each kind of exception.

use super::snippet::{Explanation, Mark};
use super::spelling::{closest, did_you_mean};
use super::{encodings, habits, nil_origin, stored_message};
use crate::builtins::kernel::variables::local_names;
use crate::builtins::loading::search::{EMBEDDED, path_of};
use crate::builtins::module::constants::public_names;
use crate::builtins::module::listing::method_names;
use crate::runtime::backtrace::Location;
use crate::runtime::frame::Env;
use crate::runtime::library::library;
use crate::runtime::method::Visibility;
use crate::runtime::prelude::*;
use crate::syntax::ast::Span;
use crate::syntax::is_constant_name;
use crate::system;

/// The constants and methods whose library is not simply their name in small letters.
const PROVIDERS: &[(&[&str], &str)] = &[
    (&["OptionParser"], "optparse"),
    (&["OpenStruct"], "ostruct"),
    (&["StringScanner"], "strscan"),
    (&["DateTime", "to_date"], "date"),
    (&["SimpleDelegator", "DelegateClass"], "delegate"),
    (&["Minitest", "describe"], "minitest/autorun"),
    (&["CGI"], "cgi/escape"),
    (&["to_json"], "json"),
    (&["to_yaml"], "yaml"),
    (&["to_csv"], "csv"),
    (&["mktmpdir", "tmpdir"], "tmpdir"),
    (&["prime?", "prime_division"], "prime"),
    (&["shellsplit", "shellescape"], "shellwords"),
    (&["def_delegator", "def_delegators"], "forwardable"),
];

/// Messages that beginners meet, each with what to do about it.
const COMMON: &[(&str, &str)] = &[
    (
        "no implicit conversion of Integer into String",
        "turn the number into text with `.to_s`, or interpolate it: \"total: #{number}\"",
    ),
    (
        "no implicit conversion of Float into String",
        "turn the number into text with `.to_s`, or interpolate it: \"total: #{number}\"",
    ),
    ("no implicit conversion of Symbol into String", "turn the symbol into text with `.to_s`, or interpolate it"),
    ("String can't be coerced into", "turn the text into a number with `.to_i` or `.to_f`"),
    ("comparison of Integer with String", "turn the text into a number with `.to_i` or `.to_f` before comparing"),
    (
        "comparison of String with",
        "text and numbers have no order; turn the text into a number with `.to_i` or `.to_f`",
    ),
    (
        "no implicit conversion of String into Integer",
        "a number is needed here: an array is indexed by position, and only a hash by name",
    ),
    (
        "no implicit conversion of Symbol into Integer",
        "a number is needed here: an array is indexed by position, and only a hash by name",
    ),
    ("divided by 0", "check that the divisor is not zero; an empty list's `size` is a common cause"),
    ("can't modify frozen String", "make a copy that can change with `.dup` or `+\"text\"`"),
    (
        "stack level too deep",
        "the recursion never stops; check that it has a base case, and that each call gets closer to it",
    ),
    ("no block given (yield)", "pass a block to the method, or test `block_given?` before `yield`"),
    ("can't add a new key into hash during iteration", "collect the new entries, and merge them in after the loop"),
    (
        "(must be numeric, true, false or nil)",
        "the block of `bsearch` gives true or false, or a number as `<=>` does; see `rbsub --doc 'Array#bsearch'`",
    ),
];

/// Adds what can be said about `exception`. `locations` starts at the user's code, which is where it was raised if `is_direct`.
pub fn add(explanation: &mut Explanation, exception: &Value, locations: &[Location], is_direct: bool) -> Result<()> {
    let (message, is) = (stored_message(exception), |class: Builtin| exception.is_a(&class.module()));
    let env = exception.ivar(sym!("env")).and_then(|env| env.downcast::<Gc<Env>>().ok()).filter(|_| is_direct);
    explanation
        .helps
        .extend(COMMON.iter().find(|(text, _)| message.contains(text)).map(|(_, advice)| (*advice).to_owned()));
    explanation.helps.extend(encodings::about_message(&message).map(str::to_owned));
    if let (Some(name), Some(receiver)) =
        (exception.ivar(sym!("name")).and_then(|name| name.as_symbol()), exception.ivar(sym!("receiver")))
    {
        if message.starts_with("uninitialized constant") {
            about_constant(explanation, name, &receiver, &locations[0]);
        } else if receiver.is_nil() && is(Builtin::NoMethodError) && is_direct {
            explanation.label(format!("`{name}` was called on nil"));
            nil_origin::of_receiver(explanation, &locations[0], name, env.as_deref().map(Env::frame));
        } else if is(Builtin::NameError) {
            about_method(explanation, &message, name, &receiver, env.as_deref());
            let source = &locations[0].code.source;
            let line = String::from_utf8_lossy(&source.text[source.line_range(locations[0].span.start)]);
            let habit = habits::about_line(&line).filter(|_| explanation.helps.is_empty());
            explanation.helps.extend(habit);
        }
    } else if is(Builtin::KeyError) {
        about_key(explanation, exception)?;
    } else if is(Builtin::LoadError) {
        about_library(explanation, exception, &locations[0]);
    } else if is(Builtin::ArgumentError)
        && ["wrong number of arguments", "missing keyword", "unknown keyword"]
            .iter()
            .any(|start| message.starts_with(start))
    {
        about_arguments(explanation, exception, locations, is_direct);
    } else if message.starts_with("nil can't")
        || ["conversion of nil", "from nil", "with nil failed"].iter().any(|text| message.contains(text))
    {
        explanation.label("this was given nil");
        nil_origin::of_argument(explanation, &locations[0]);
    }
    Ok(())
}

fn names(symbols: impl IntoIterator<Item = Sym>) -> Vec<String> {
    symbols.into_iter().map(|name| name.to_string()).collect()
}

fn libraries() -> impl Iterator<Item = &'static str> {
    let embedded = EMBEDDED.iter().map(|&(name, _)| name).filter(|name| !name.starts_with("rbsub/"));
    embedded.chain(library().classes.iter().filter_map(|class| class.feature))
}

fn missing_require(name: &str) -> Option<String> {
    let listed = PROVIDERS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, library)| library);
    let library = listed
        .or_else(|| libraries().find(|library| is_constant_name(name.as_bytes()) && *library == name.to_lowercase()))?;
    Some(format!("`{name}` comes from a library; add `require \"{library}\"` at the top of the file"))
}

fn about_constant(explanation: &mut Explanation, name: Sym, receiver: &Value, location: &Location) {
    let (text, mut modules) = (name.to_string(), vec![Builtin::Object.module()]);
    modules.extend(receiver.cast::<Module>().map(Module::ancestors).unwrap_or_default());
    if let Some(crate::runtime::method::Body::Ruby(_, scope)) = location.method.as_ref().map(|method| &method.body) {
        modules.extend(scope.nesting().cloned());
    }
    explanation.label("no constant has this name");
    let candidates = names(public_names(&modules).into_iter().chain(location.code.locals.iter().copied()));
    let is_later = ["class ", "module "].iter().any(|keyword| follows(location, &format!("{keyword}{text}")));
    let later = || {
        is_later.then(|| {
            format!("`{text}` is defined further down; Ruby runs a file from the top, so move it above this line")
        })
    };
    let advice = habits::about_word(&text).or_else(|| missing_require(&text)).or_else(later);
    explanation.helps.extend(advice.or_else(|| did_you_mean(&closest(&text, candidates))));
}

/// Whether `text` is in the source after `location`.
fn follows(location: &Location, text: &str) -> bool {
    memchr::memmem::find(
        location.code.source.text.get(location.span.end as usize..).unwrap_or_default(),
        text.as_bytes(),
    )
    .is_some()
}

fn about_method(explanation: &mut Explanation, message: &str, name: Sym, receiver: &Value, env: Option<&Env>) {
    let (text, is_bare) = (name.to_string(), message.starts_with("undefined local variable"));
    if message.starts_with("private method") || message.starts_with("protected method") {
        explanation.label("this is called from outside the object");
        return explanation.help(format!(
            "`{text}` is not public; call it from one of the object's own methods, or move it above `private`"
        ));
    }
    explanation.label(if is_bare {
        "there is no variable or method by this name".to_owned()
    } else {
        format!("{} has no method `{text}`", receiver.describe())
    });
    let frame = env.map(Env::frame);
    let is_on_self = frame.is_some_and(|frame| frame.this().is(receiver));
    let methods = method_names(&receiver.dispatch_class().ancestors(), |visibility| {
        is_on_self || visibility == Visibility::Public
    });
    let variables = frame.filter(|_| is_bare).map(local_names).into_iter().flatten();
    let ivars = receiver.visible_ivars().into_iter().map(|(name, _)| name).filter(|_| is_bare);
    let spelling = || did_you_mean(&closest(&text, names(variables.chain(ivars).chain(methods))));
    let translation = habits::ruby_method(&text).filter(|ruby| receiver.find_method(Sym::new(ruby)).is_some());
    let advice = habits::about_word(&text)
        .filter(|_| is_on_self)
        .or(translation.map(|ruby| format!("Ruby calls this `{ruby}`")));
    let advice = advice
        .or_else(|| misplaced_method(name, receiver, is_bare))
        .or_else(|| frame.filter(|_| is_on_self).and_then(|frame| out_of_reach(&text, frame, is_bare)));
    explanation.helps.extend(advice.or_else(|| missing_require(&text)).or_else(spelling));
}

/// Advice about a method that exists, but somewhere else.
fn misplaced_method(name: Sym, receiver: &Value, is_bare: bool) -> Option<String> {
    let (text, class) = (name.to_string(), receiver.class());
    let attribute = text.trim_end_matches('=');
    match receiver.cast::<Module>() {
        Some(module) if module.is_class() && module.own_method(name).is_some() => Some(format!(
            "`{text}` is a method of instances; call it on `{module}.new`, or define it with `def self.{text}`"
        )),
        Some(module) if module.own_method(name).is_some() => {
            Some(format!("to call `{text}` on the module itself, define it with `def self.{text}`"))
        }
        _ if class
            .as_value()
            .existing_singleton_class()
            .is_some_and(|singleton| singleton.own_method(name).is_some()) =>
        {
            Some(format!("`{text}` is a method of the class; call it as `{class}.{text}`"))
        }
        _ if !is_bare && receiver.ivar(Sym::new(&format!("@{attribute}"))).is_some() => {
            let kind = if attribute == text { "attr_reader" } else { "attr_accessor" };
            Some(format!("`@{attribute}` is private to the object; add `{kind} :{attribute}` to {class}"))
        }
        _ if receiver.cast::<Hash>().is_some_and(|hash| hash.get_symbol(name).is_some()) => {
            Some(format!("a hash's entries are read with brackets: `[:{text}]`"))
        }
        _ if receiver
            .cast::<Array>()
            .and_then(|array| array.get(0))
            .is_some_and(|first| first.find_method(name).is_some())
            && !text.ends_with('=') =>
        {
            Some(format!(
                "the elements have `{text}`, but the array does not; to call it on each, write `.map(&:{text})`"
            ))
        }
        _ if receiver.cast::<Str>().is_some() && Builtin::Integer.module().own_method(name).is_some() => {
            Some("this is text; turn it into a number with `.to_i` or `.to_f`".to_owned())
        }
        _ => None,
    }
}

/// Advice about a name that the file does define, but not where this code can see it.
fn out_of_reach(name: &str, frame: &crate::runtime::frame::Frame, is_bare: bool) -> Option<String> {
    let text = String::from_utf8_lossy(&frame.code().source.text);
    let is_word_end = |rest: &str| !rest.starts_with(|next: char| next.is_alphanumeric() || "_?!".contains(next));
    let find = |prefix: &str, suffix: &str| {
        text.lines().position(|line| {
            line.trim_start()
                .strip_prefix(prefix)
                .and_then(|rest| rest.strip_prefix(name))
                .is_some_and(|rest| is_word_end(rest) && rest.starts_with(suffix))
        })
    };
    let own_line = (frame.position().line() - frame.code().source.first_line) as usize;
    if find("def ", "").is_some_and(|line| line > own_line) && frame.method().is_none() {
        return Some(format!(
            "`{name}` is defined further down; Ruby runs a file from the top, so move the `def` above this line"
        ));
    }
    let line = find("", " = ").filter(|_| is_bare)?;
    let reason = match frame.method() {
        _ if line > own_line => "that has not run yet",
        Some(_) => "a method cannot see variables from outside it, so pass it as an argument",
        None => "a variable that is first set inside a block or method is gone afterwards, so set it before that",
    };
    Some(format!("`{name}` is set on line {}, but {reason}", line as i64 + frame.code().source.first_line))
}

/// Advice about a key that `hash` lacks.
pub fn similar_key(hash: &Hash, key: &Value) -> Result<Option<String>> {
    let text =
        |key: &Value| key.as_symbol().map(|name| name.to_string()).or_else(|| key.cast::<Str>().map(Str::to_text));
    let (Some(wanted), keys) = (text(key), hash.iter().map(|(key, _)| key).take(10_000).collect::<Vec<Value>>()) else {
        return Ok(None);
    };
    if let Some(twin) = keys.iter().find(|other| text(other).as_ref() == Some(&wanted)) {
        return Ok(Some(format!("the hash has the key {}; a string and a symbol are different keys", twin.inspect()?)));
    }
    if keys.iter().filter_map(text).any(|other| other.strip_prefix('\u{feff}') == Some(&wanted)) {
        return Ok(Some(encodings::MARKED_KEY.to_owned()));
    }
    let close = closest(&wanted, keys.iter().filter_map(text));
    let shown = keys
        .iter()
        .filter(|key| text(key).is_some_and(|text| close.contains(&text)))
        .map(|key| key.inspect().map(|text| text.to_text()));
    Ok(did_you_mean(&shown.collect::<Result<Vec<String>>>()?))
}

fn about_key(explanation: &mut Explanation, exception: &Value) -> Result<()> {
    if let (Some(hash), Some(key)) =
        (exception.ivar(sym!("receiver")).and_then(|hash| hash.downcast::<Hash>().ok()), exception.ivar(sym!("key")))
    {
        explanation.label("the hash has no such key");
        explanation.help(
            similar_key(&hash, &key)?.unwrap_or_else(|| {
                "give `fetch` a default, as in `fetch(key, 0)`, if the key may be missing".to_owned()
            }),
        );
    }
    Ok(())
}

fn about_library(explanation: &mut Explanation, exception: &Value, location: &Location) {
    let Some(name) = exception.ivar(sym!("path")).and_then(|path| path.downcast::<Str>().ok()) else { return };
    explanation.label("this was not found");
    let beside = location
        .code
        .source
        .absolute_path
        .as_ref()
        .map(|path| path_of(path).with_file_name(path_of(&name)).with_extension("rb"));
    if beside.is_some_and(|path| system::fs::is_file(&path).unwrap_or(false)) {
        explanation.help(format!("that file is beside this one; load it with `require_relative \"{name}\"`"));
    } else {
        explanation.helps.extend(did_you_mean(&closest(&name.to_text(), libraries().map(str::to_owned))));
    }
}

fn about_arguments(explanation: &mut Explanation, exception: &Value, locations: &[Location], is_direct: bool) {
    let callee = &locations[0];
    match locations.iter().skip(1).find(|location| !location.is_native) {
        Some(caller) if is_direct && !callee.is_native && callee.span == callee.code.span => {
            let header = Span {
                end: callee.span.end.min(callee.code.source.line_range(callee.span.start).end as u32),
                ..callee.span
            };
            explanation.marks =
                vec![Mark::at(caller, "called here"), Mark::new(&callee.code.source, header, "defined here")];
        }
        _ => {
            let documented = callee.method.as_ref().filter(|_| callee.is_native).map(|method| method.qualified_name());
            explanation
                .helps
                .extend(documented.map(|name| format!("`rbsub --doc '{name}'` shows the arguments that it takes")));
        }
    }
    let list = |name: Sym| exception.ivar(name).and_then(|list| list.downcast::<Array>().ok()).unwrap_or_default();
    let symbols = |list: Array| names(list.iter().filter_map(|name| name.as_symbol()).collect::<Vec<Sym>>());
    let accepted = symbols(list(sym!("accepted_keywords")));
    for given in symbols(list(sym!("keywords"))).iter().filter(|given| !accepted.contains(given)) {
        let close: Vec<String> = closest(given, accepted.clone()).iter().map(|name| format!("{name}:")).collect();
        explanation.helps.extend(did_you_mean(&close).map(|question| format!("for `{given}:`, {question}")));
    }
}
