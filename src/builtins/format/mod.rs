//! `format` and `String#%`: reading a template's directives and fetching their arguments.

mod number;

use crate::builtins::string::append::char_of_code;
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;
use crate::runtime::warning::warn_verbose;

/// The flags, width and precision of one directive.
#[derive(Default)]
struct Style {
    is_left: bool,
    is_zero_padded: bool,
    is_alternative: bool,
    /// What goes before a number that is not negative.
    positive_sign: Option<u8>,
    width: Option<usize>,
    precision: Option<usize>,
}

/// A template takes all its arguments in the same way.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    /// In order, with this many taken so far.
    Sequential(usize),
    Numbered,
    Named,
}

struct Formatter<'a> {
    rest: &'a [u8],
    encoding: Encoding,
    arguments: &'a [Value],
    access: Access,
    output: Str,
}

/// `Kernel.#format(template, *arguments) -> String`
/// `Kernel.#sprintf(template, *arguments) -> String`
///
/// Fills in each directive `%[flags][width][.precision]type`. The types are `d`, `x`, `o` and `b` for integers, `f`,
/// `e` and `g` for floats, `s` for `to_s`, `p` for `inspect` and `c` for a character. The flags are `-` to align left,
/// `0` to pad with zeros, `+` to show the sign and `#` for a prefix. `%<name>d` and `%{name}` take from a hash.
///
/// ```ruby
/// format("%-5s|%05.1f|%#x", "ab", 3.14159, 255)  # => "ab   |003.1|0xff"
/// format("%<n>03d %{unit}", n: 7, unit: "kg")    # => "007 kg"
/// ```
pub fn kernel_format(arguments: &[Value]) -> Result<Str> {
    let [template, arguments @ ..] = arguments else { raise!(ArgumentError, "too few arguments") };
    format(&template.to_str()?, arguments)
}

/// `String#%(argument_or_array) -> String`
///
/// Uses the string as a template for `format`.
///
/// ```ruby
/// "%s is %d" % ["Ann", 30]  # => "Ann is 30"
/// "%.2f" % 1.5              # => "1.50"
/// ```
pub fn percent(this: &Str, argument: &Value) -> Result<Str> {
    match if argument.is_heap() { argument.try_array()? } else { None } {
        Some(arguments) => format(this, &arguments.to_vec()),
        None => format(this, std::slice::from_ref(argument)),
    }
}

pub fn format(template: &Str, arguments: &[Value]) -> Result<Str> {
    template.check_ascii_compatible()?;
    let (template, output) = (template.copy(), template.emptied());
    let (bytes, encoding) = (template.bytes(), template.encoding());
    output.validity();
    let mut formatter = Formatter { rest: &bytes, encoding, arguments, access: Access::Sequential(0), output };
    while !formatter.rest.is_empty() {
        let (text, rest) = formatter.rest.split_at(formatter.rest.iter().take_while(|&&byte| byte != b'%').count());
        if text.is_ascii() {
            formatter.output.push_bytes(text);
        } else {
            formatter.output.append(&Str::new(text, encoding))?;
        }
        let [_, directive @ ..] = rest else { break };
        formatter.rest = directive;
        formatter.directive()?;
    }
    if matches!(formatter.access, Access::Sequential(taken) if taken < arguments.len())
        && !matches!(arguments, [only] if only.cast::<Hash>().is_some())
    {
        if crate::runtime::globals::global(sym!("$DEBUG")).get()?.is_truthy() {
            raise!(ArgumentError, "too many arguments for format string");
        }
        warn_verbose("too many arguments for format string")?;
    }
    Ok(formatter.output)
}

impl Formatter<'_> {
    fn next_argument(&mut self) -> Result {
        match self.access {
            Access::Sequential(taken) => {
                self.access = Access::Sequential(taken + 1);
                self.arguments.get(taken).cloned().ok_or_else(|| error!(ArgumentError, "too few arguments"))
            }
            Access::Numbered => raise!(ArgumentError, "unnumbered(1) mixed with numbered"),
            Access::Named => raise!(ArgumentError, "unnumbered(1) mixed with named"),
        }
    }

    fn switch_to(&mut self, access: Access, description: &dyn Fn() -> String) -> Result<()> {
        let earlier = match std::mem::replace(&mut self.access, access) {
            earlier if earlier == access || earlier == Access::Sequential(0) => return Ok(()),
            Access::Sequential(taken) => format!("unnumbered({taken})"),
            Access::Numbered => "numbered".to_owned(),
            Access::Named => "named".to_owned(),
        };
        raise!(ArgumentError, "{} after {earlier}", description())
    }

    fn numbered_argument(&mut self, number: usize) -> Result {
        self.switch_to(Access::Numbered, &|| format!("numbered({number})"))?;
        let Some(index) = number.checked_sub(1) else { raise!(ArgumentError, "invalid index - 0$") };
        self.arguments.get(index).cloned().ok_or_else(|| error!(ArgumentError, "too few arguments"))
    }

    /// Reads `<name>` or `{name}`, and looks the name up.
    fn named_argument(&mut self, closer: u8) -> Result {
        let Some(end) = memchr::memchr(closer, self.rest) else {
            raise!(ArgumentError, "malformed name - unmatched parenthesis")
        };
        let (reference, name) =
            (String::from_utf8_lossy(&self.rest[..=end]), Str::new(&self.rest[1..end], self.encoding));
        self.rest = &self.rest[end + 1..];
        self.switch_to(Access::Named, &|| format!("named{reference}"))?;
        let hash = if let [only] = self.arguments { only.try_hash()? } else { None };
        let (Some(hash), key) = (hash, Value::from(name.to_sym())) else { raise!(ArgumentError, "one hash required") };
        match hash.get(&key)? {
            Some(value) => Ok(value),
            None => hash.missing_value(&key)?.non_nil().ok_or_else(|| {
                let details = [(sym!("receiver"), hash.into()), (sym!("key"), key)];
                Builtin::KeyError.error_with(format!("key{reference} not found"), details)
            }),
        }
    }

    fn number(&mut self, what: &str) -> Result<usize> {
        let (digits, rest) = self.rest.split_at(self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
        self.rest = rest;
        let number =
            digits.iter().try_fold(0i32, |number, digit| number.checked_mul(10)?.checked_add((digit - b'0').into()));
        if rest.is_empty() {
            raise!(ArgumentError, "malformed format string - %*[0-9]");
        }
        Ok(number.ok_or_else(|| error!(ArgumentError, "{what} too big"))? as usize)
    }

    /// Reads what follows a `*`, and fetches the number that it stands for.
    fn starred(&mut self, what: &str) -> Result<i32> {
        let digits = self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let argument = if digits > 0 && self.rest.get(digits) == Some(&b'$') {
            let number = self.number(what)?;
            self.rest = &self.rest[1..];
            self.numbered_argument(number)?
        } else {
            self.next_argument()?
        };
        argument.to_i32()
    }

    fn directive(&mut self) -> Result<()> {
        let (mut style, mut chosen, mut has_precision, length) = (Style::default(), None, false, self.rest.len());
        let mut named: &[u8] = &[];
        loop {
            let before = self.rest;
            let [byte, rest @ ..] = before else {
                let problem = if length == 0 {
                    "incomplete format specifier; use %% (double %) instead"
                } else {
                    "malformed format string"
                };
                raise!(ArgumentError, "{problem}")
            };
            self.rest = rest;
            let mut width = None;
            match byte {
                b' ' | b'#' | b'+' | b'-' | b'0' if has_precision => raise!(ArgumentError, "flag after precision"),
                b' ' | b'#' | b'+' | b'-' | b'0' if style.width.is_some() => raise!(ArgumentError, "flag after width"),
                b' ' => style.positive_sign = style.positive_sign.or(Some(b' ')),
                b'+' => style.positive_sign = Some(b'+'),
                b'#' => style.is_alternative = true,
                b'-' => style.is_left = true,
                b'0' => style.is_zero_padded = true,
                b'1'..=b'9' => {
                    self.rest = before;
                    let number = self.number("width")?;
                    match self.rest {
                        [b'$', ..] if chosen.is_some() => raise!(ArgumentError, "value given twice - {number}$"),
                        [b'$', rest @ ..] => (self.rest, chosen) = (rest, Some(self.numbered_argument(number)?)),
                        _ => width = Some(number),
                    }
                }
                b'*' => {
                    let number = self.starred("width")?;
                    style.is_left |= number < 0;
                    width = Some(number.unsigned_abs() as usize);
                }
                b'.' if has_precision => raise!(ArgumentError, "precision given twice"),
                b'.' => {
                    has_precision = true;
                    self.rest = rest.strip_prefix(b"*").unwrap_or(rest);
                    let is_starred = self.rest.len() < rest.len();
                    style.precision = if is_starred {
                        self.starred("prec")?.try_into().ok()
                    } else {
                        Some(self.number("precision")?)
                    };
                }
                b'<' | b'{' if chosen.is_some() && self.access == Access::Named => {
                    let up_to = |text: &[u8], closer: u8| {
                        String::from_utf8_lossy(text.split_inclusive(|&byte| byte == closer).next().unwrap_or_default())
                            .into_owned()
                    };
                    let second = up_to(before, if *byte == b'<' { b'>' } else { b'}' });
                    raise!(ArgumentError, "named{second} after {}", up_to(named, b'>'))
                }
                b'<' | b'{' => {
                    self.rest = before;
                    let value = self.named_argument(if *byte == b'<' { b'>' } else { b'}' })?;
                    if *byte == b'{' {
                        return self.convert(b's', &style, &value);
                    }
                    (chosen, named) = (Some(value), before);
                }
                b'%' if before.len() < length => raise!(ArgumentError, "invalid format character - %"),
                b'%' => {
                    self.output.push_bytes(b"%");
                    return Ok(());
                }
                _ if b"cspdiuboxXBfeEgGaA".contains(byte) => {
                    let value = chosen.map_or_else(|| self.next_argument(), Ok)?;
                    return self.convert(*byte, &style, &value);
                }
                b'!'..=b'~' => raise!(ArgumentError, "malformed format string - %{}", char::from(*byte)),
                _ => raise!(ArgumentError, "malformed format string"),
            }
            if width.is_some() && has_precision {
                raise!(ArgumentError, "width after precision");
            } else if width.is_some() && std::mem::replace(&mut style.width, width).is_some() {
                raise!(ArgumentError, "width given twice");
            }
        }
    }

    fn convert(&mut self, letter: u8, style: &Style, value: &Value) -> Result<()> {
        // A field is copied a few times on its way to the output.
        check_memory(4 * style.width.max(style.precision.filter(|_| !b"sp".contains(&letter))).unwrap_or(0))?;
        let text = match letter {
            b's' => value.to_s()?,
            b'p' => value.inspect()?,
            b'c' => self.character(value)?,
            _ => {
                self.output.push_bytes(&number::format(letter, style, value)?);
                return Ok(());
            }
        };
        let cut = style.precision.filter(|_| letter != b'c').map(|count| text.byte_slice(0..text.byte_offset(count)));
        let text = cut.unwrap_or(text);
        let padding = b" ".repeat(style.width.map_or(0, |width| width.saturating_sub(text.char_count())));
        self.output.push_bytes(if style.is_left { b"" } else { &padding });
        self.output.append(&text)?;
        self.output.push_bytes(if style.is_left { &padding } else { b"" });
        Ok(())
    }

    fn character(&self, value: &Value) -> Result<Str> {
        match value.try_str()? {
            Some(text) => Ok(super::string::chr(&text)),
            None => match value.to_i32()? {
                ..0 => raise!(ArgumentError, "invalid character"),
                code => char_of_code(&code.into(), self.encoding),
            },
        }
    }
}
