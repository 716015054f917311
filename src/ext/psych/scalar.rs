//! What a scalar means when it has no quotes and no tag, by YAML 1.1's rules.
//!
//! `class Psych::ScalarScanner`
//!
//! Gives plain scalars their types.

use crate::builtins::numeric::parse::{lenient_float, lenient_integer};
use crate::runtime::prelude::*;

/// `Psych::ScalarScanner#tokenize(text) -> Object`
///
/// Returns the nil, boolean, number, symbol, date or time that `text` stands for, or else `text`.
///
/// ```ruby
/// Psych.load("[yes, 0x1f, 1_000, ~]")  # => [true, 31, 1000, nil]
/// ```
pub fn tokenize(this: &Value, text: Str) -> Result {
    if let Some(value) = word(&text.bytes()) {
        return Ok(value);
    }
    if !matches!(text.bytes()[0], b'0'..=b'9' | b'+' | b'-' | b'.' | b':') || text.bytes().contains(&b'\n') {
        return Ok(text.into());
    }
    let source = text.to_text();
    let unsigned = source.strip_prefix(['+', '-']).unwrap_or(&source);
    let bare = || source.replace(['_', ','], "");
    let is_strict = this.ivar(sym!("@strict_integer")).is_some_and(|switch| switch.is_truthy());
    if is_integer(unsigned, if is_strict { &['_'] } else { &['_', ','] }) {
        Ok(lenient_integer(bare().as_bytes(), 0))
    } else if is_float(unsigned) {
        Ok(lenient_float(bare().replace(".e", "e").replace(".E", "e").as_bytes()).into())
    } else if source.contains([':', '-']) {
        this.send(sym!("symbol_or_time"), &[text.into()])
    } else {
        Ok(text.into())
    }
}

fn word(text: &[u8]) -> Option<Value> {
    if text.len() > "false".len() {
        return None;
    }
    Some(match &text.to_ascii_lowercase()[..] {
        b"" | b"~" | b"null" => NIL,
        b"true" | b"yes" | b"on" => TRUE,
        b"false" | b"no" | b"off" => FALSE,
        b".inf" | b"+.inf" => f64::INFINITY.into(),
        b"-.inf" => f64::NEG_INFINITY.into(),
        b".nan" => f64::NAN.into(),
        _ => return None,
    })
}

/// In a decimal number each separator stands between two digits. In the other bases they may be anywhere.
fn is_integer(text: &str, separators: &[char]) -> bool {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x', ..] => (&text[2..], 16),
        [b'0', b'b', ..] => (&text[2..], 2),
        [b'0', _, ..] => (&text[1..], 8),
        _ => return text.split(separators).all(is_decimal),
    };
    digits.contains(|c: char| c.is_digit(radix)) && digits.chars().all(|c| c.is_digit(radix) || separators.contains(&c))
}

fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|digit| digit.is_ascii_digit())
}

fn is_float(text: &str) -> bool {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "+0"));
    let Some((whole, fraction)) = mantissa.split_once('.') else { return false };
    mantissa != "."
        && !whole.starts_with(['_', ','])
        && whole.bytes().all(|byte| byte.is_ascii_digit() || b"_,".contains(&byte))
        && fraction.bytes().all(|digit| digit.is_ascii_digit())
        && exponent.strip_prefix(['+', '-']).is_some_and(is_decimal)
}
