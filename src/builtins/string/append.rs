//! Joining, repeating and padding strings.

use crate::builtins::arity::optional_argument;
use crate::builtins::encoding::default_internal;
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;

/// `String#+(other) -> String`
///
/// Returns a new string with `other` after this one.
///
/// ```ruby
/// "ab" + "c"  # => "abc"
/// ```
pub fn plus(this: &Str, other: Str) -> Result<Str> {
    let encoding = this.compatible_encoding(&other)?;
    if check_memory(this.len() + other.len())? > Str::INLINE_CAPACITY {
        return Ok(Str::from_vec([&*this.bytes(), &*other.bytes()].concat(), encoding));
    }
    let joined = this.copy();
    joined.append(&other)?;
    Ok(joined)
}

/// `String#*(count) -> String`
///
/// Returns the string repeated `count` times.
///
/// ```ruby
/// "ab" * 3  # => "ababab"
/// ```
pub fn times(this: &Str, count: i64) -> Result<Str> {
    if count < 0 {
        raise!(ArgumentError, "negative argument");
    }
    let Some(length) = count.checked_mul(this.len() as i64) else { raise!(ArgumentError, "argument too big") };
    check_memory(length as usize)?;
    Ok(Str::from_vec(this.bytes().repeat(count as usize), this.encoding()))
}

/// The character with an Integer's code in `encoding`. A byte that US-ASCII lacks becomes a BINARY one.
pub fn char_of_code(code: &Value, encoding: Encoding) -> Result<Str> {
    let is_high_byte = encoding == Encoding::US_ASCII && code.as_int().is_some_and(|code| code >= 0x80);
    exact_char(code, if is_high_byte { Encoding::BINARY } else { encoding })
}

fn exact_char(code: &Value, encoding: Encoding) -> Result<Str> {
    let Some(small) = code.as_int() else { raise!(RangeError, "bignum out of char range") };
    let highest = if encoding.is_single_byte() {
        0xff
    } else if encoding.is_unicode() {
        char::MAX.into()
    } else {
        u32::MAX
    };
    let fits = u32::try_from(small).ok().filter(|&code| code <= highest);
    let Some(code) = fits else { raise!(RangeError, "{small} out of char range") };
    let Some(bytes) = encoding.encode(code) else {
        raise!(RangeError, "invalid codepoint 0x{code:X} in {}", encoding.name())
    };
    Ok(Str::new(&bytes, encoding))
}

/// `Integer#chr(encoding = nil) -> String`
///
/// Returns the character with this code. Without an encoding it is an ASCII character or a single byte.
///
/// ```ruby
/// 65.chr             # => "A"
/// 8364.chr("UTF-8")  # => "€"
/// ```
pub fn integer_chr(this: &Value, arguments: &[Value]) -> Result<Str> {
    let encoding = match this.as_int() {
        Some(0..=0xffff_ffff) => optional_argument(arguments)?.map(Encoding::from_value).transpose()?,
        _ => None,
    };
    let internal = || default_internal().filter(|_| this.as_int().is_some_and(|code| code > 0xff));
    match encoding.or_else(internal) {
        Some(encoding) => exact_char(this, encoding),
        None => char_of_code(this, Encoding::US_ASCII),
    }
}

/// `String#<<(string_or_code) -> self`
///
/// Appends a string, or the character with an Integer's code.
///
/// ```ruby
/// "a".dup << "b" << 99  # => "abc"
/// ```
pub fn push<'a>(this: &'a Str, other: &Value) -> Result<&'a Str> {
    this.check_frozen()?;
    match other.cast::<Str>() {
        Some(other) => this.append(other)?,
        None if other.is_integer() => {
            let char = char_of_code(other, this.encoding())?;
            if char.encoding() != this.encoding() {
                this.set_encoding(char.encoding());
            }
            this.append(&char)?;
        }
        None => this.append(&other.to_str()?)?,
    }
    Ok(this)
}

fn joined(this: &Str, parts: &[Value]) -> Result<Str> {
    this.check_frozen()?;
    let all = this.emptied();
    parts.iter().try_for_each(|part| push(&all, part).map(drop))?;
    Ok(all)
}

/// `String#concat(*strings_or_codes) -> self`
///
/// Appends each argument, as `<<` does.
///
/// ```ruby
/// "a".dup.concat("b", "c")  # => "abc"
/// ```
pub fn concat<'a>(this: &'a Str, parts: &[Value]) -> Result<&'a Str> {
    if let [only] = parts { push(this, only) } else { push(this, &joined(this, parts)?.into()) }
}

/// `String#prepend(*strings) -> self`
///
/// Puts the strings before the first character.
///
/// ```ruby
/// "c".dup.prepend("a", "b")  # => "abc"
/// ```
pub fn prepend<'a>(this: &'a Str, parts: &[Value]) -> Result<&'a Str> {
    let parts = parts.iter().map(|part| part.to_str().map(Value::from)).collect::<Result<Vec<Value>>>()?;
    super::index::splice(this, 0..0, &joined(this, &parts)?)?;
    Ok(this)
}

/// Pads `this` to `width` characters. `left_share` says how many of the missing ones go before it.
fn pad(this: &Str, width: i64, padding: Option<Str>, left_share: fn(usize) -> usize) -> Result<Str> {
    let padding = padding.unwrap_or_else(|| Str::new(&this.encoding().encode_ascii(b" "), this.encoding()));
    let (encoding, unit) = (this.compatible_encoding(&padding)?, padding.char_count());
    if unit == 0 {
        raise!(ArgumentError, "zero width padding");
    }
    let missing = usize::try_from(width).unwrap_or(0).saturating_sub(this.char_count());
    if missing == 0 {
        return Ok(this.copy());
    }
    let size = (missing / unit + 1).saturating_mul(padding.len()).saturating_add(this.len());
    if size > i64::MAX as usize {
        raise!(ArgumentError, "argument too big");
    }
    let mut output = Vec::with_capacity(check_memory(size)?);
    let fill = |output: &mut Vec<u8>, count: usize| {
        let length = count / unit * padding.len() + padding.byte_offset(count % unit);
        let start = output.len();
        if let [only] = *padding.bytes() {
            return output.resize(start + length, only);
        }
        output.extend(padding.bytes().iter().take(length));
        while let filled = output.len() - start
            && filled < length
        {
            output.extend_from_within(start..start + filled.min(length - filled));
        }
    };
    fill(&mut output, left_share(missing));
    output.extend_from_slice(&this.bytes());
    fill(&mut output, missing - left_share(missing));
    Ok(Str::from_vec(output, encoding))
}

/// `String#ljust(width, padding = " ") -> String`
///
/// Returns the string with padding after it, to make `width` characters.
///
/// ```ruby
/// "ab".ljust(5, ".")  # => "ab..."
/// ```
pub fn ljust(this: &Str, width: i64, padding: Option<Str>) -> Result<Str> {
    pad(this, width, padding, |_| 0)
}

/// `String#rjust(width, padding = " ") -> String`
///
/// Returns the string with padding before it, to make `width` characters.
///
/// ```ruby
/// "7".rjust(3, "0")  # => "007"
/// ```
pub fn rjust(this: &Str, width: i64, padding: Option<Str>) -> Result<Str> {
    pad(this, width, padding, |missing| missing)
}

/// `String#center(width, padding = " ") -> String`
///
/// Returns the string with padding on both sides, to make `width` characters. Any odd one goes after it.
///
/// ```ruby
/// "ab".center(5, "*")  # => "*ab**"
/// ```
pub fn center(this: &Str, width: i64, padding: Option<Str>) -> Result<Str> {
    pad(this, width, padding, |missing| missing / 2)
}
