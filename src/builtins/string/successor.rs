//! Counting with strings: `succ`, and the walk that `upto` and ranges of strings make.

use smallvec::SmallVec;

use super::order;
use crate::builtins::encoding::charset::Class;
use crate::object::Char;
use crate::runtime::prelude::*;

type Bytes = SmallVec<[u8; 4]>;

/// One place of the counter after it has been increased, with what to put in front if it overflows.
struct Increased {
    bytes: Bytes,
    carry: Option<Bytes>,
}

fn increase_alphanumeric(char: &Char, encoding: Encoding) -> Option<Increased> {
    let code = char.code?;
    let class = [Class::Digit, Class::Alphabetic].into_iter().find(|class| class.has(code, encoding))?;
    let member =
        |code: u32| encoding.encode(code).filter(|bytes| bytes.len() == char.bytes.len() && class.has(code, encoding));
    // A gap of one code inside an alphabet is stepped over.
    let skipped = || member(code + 2).filter(|_| class == Class::Alphabetic && code >= 0x80);
    if let Some(bytes) = member(code + 1).or_else(skipped) {
        return Some(Increased { bytes, carry: None });
    }
    let first = (0..code).rev().take_while(|&code| member(code).is_some()).last()?;
    Some(Increased { bytes: member(first)?, carry: member(first + u32::from(class == Class::Digit)) })
}

fn increase_any(char: &Char, encoding: Encoding) -> Option<Increased> {
    let of_same_width = |code: u32| encoding.encode(code).filter(|bytes| bytes.len() == char.bytes.len());
    let code = char.code?;
    Some(match (code.saturating_add(1)..code.saturating_add(0x802)).find_map(of_same_width) {
        Some(bytes) => Increased { bytes, carry: None },
        None => Increased { bytes: (0..=code.min(0x10000)).find_map(of_same_width)?, carry: encoding.encode(1) },
    })
}

/// `String#succ -> String`
/// `String#next -> String`
///
/// Returns the next string, counting with the letters and digits from the right, or with every character if there are none.
///
/// ```ruby
/// "az".succ    # => "ba"
/// "v1.9".succ  # => "v2.0"
/// "Zz".succ    # => "AAa"
/// ```
pub fn succ(this: &Str) -> Str {
    let (bytes, encoding) = (this.bytes(), this.encoding());
    let (mut output, mut overflow) = (bytes.to_vec(), None::<(Char, Bytes)>);
    for increase in [increase_alphanumeric, increase_any] {
        let mut end = bytes.len();
        while let Some(char) = encoding.char_before(&bytes, end) {
            end = char.start;
            // A carry does not cross punctuation from digits to letters, or from letters to digits.
            if let Some((last, _)) = &overflow
                && last.start > char.end()
                && let (Some(last), Some(next)) = (last.ascii(), char.ascii())
                && next.is_ascii_alphanumeric()
                && last.is_ascii_digit() != next.is_ascii_digit()
            {
                break;
            }
            let Some(increased) = increase(&char, encoding) else { continue };
            output[char.start..char.end()].copy_from_slice(&increased.bytes);
            let Some(carry) = increased.carry else { return Str::from_vec(output, encoding) };
            overflow = Some((char, carry));
        }
        if let Some((char, carry)) = overflow {
            output.splice(char.start..char.start, carry);
            return Str::from_vec(output, encoding);
        }
    }
    output.splice(0..0, (!bytes.is_empty()).then_some(1));
    Str::from_vec(output, encoding)
}

/// `String#succ! -> self`
/// `String#next! -> self`
///
/// Changes the string to its `succ`.
///
/// ```ruby
/// "a9".dup.succ!  # => "b0"
/// ```
pub fn succ_in_place(this: &Str) -> Result<&Str> {
    super::replace(this, &succ(this))
}

/// The number that a string is, if it is written in the plainest way.
fn number_in(string: &Str) -> Option<u128> {
    let bytes = string.bytes();
    let is_plain = string.is_ascii() && bytes.iter().all(u8::is_ascii_digit);
    str::from_utf8(&bytes).ok().filter(|_| is_plain)?.parse().ok()
}

/// `String#upto(last, exclusive = false) { |string| ... } -> self`
/// `String#upto(last, exclusive = false) -> Enumerator`
///
/// Calls the block with this string and each `succ` of it, as far as `last`.
///
/// ```ruby
/// "8".upto("11").to_a  # => ["8", "9", "10", "11"]
/// ```
pub fn upto<'a>(this: &'a Str, last: Str, exclusive: Option<bool>, block: &UnsizedEach) -> Result<&'a Str> {
    each_upto(this, &last, exclusive.unwrap_or(false), &mut |string| block.call1(string).map(drop)).map(|()| this)
}

/// Visits the strings from `this` to `last`, for `upto` and for a Range.
pub fn each_upto(this: &Str, last: &Str, exclusive: bool, visit: &mut dyn FnMut(Str) -> Result<()>) -> Result<()> {
    let (encoding, last) = (this.compatible_encoding(last)?, last.copy());
    let (end, length) = (last.clone(), last.len());
    let mut visit = |string: Str| check_stack().and_then(|()| visit(string));
    if this.len() == 1 && last.len() == 1 && this.is_ascii() && last.is_ascii() {
        let (first, last) = (this.bytes()[0], last.bytes()[0]);
        (first..last + u8::from(!exclusive)).try_for_each(|byte| visit(Str::new(&[byte], encoding)))?;
    } else if let (Some(first), Some(last), width) = (number_in(this), number_in(&last), this.len())
        && (width == length || [this, &end].iter().all(|text| !matches!(*text.bytes(), [b'0', _, ..])))
    {
        let mut numbers = (first..=last).filter(|&number| !exclusive || number < last);
        numbers.try_for_each(|number| visit(Str::ascii(&format!("{number:0width$}"))))?;
    } else if order(this, &last).is_le() {
        let (after_last, mut current) = (succ(&last), this.copy());
        while !(current.same_text(&after_last) || exclusive && current.same_text(&last)) {
            let next = (!current.same_text(&last)).then(|| succ(&current));
            visit(current)?;
            let Some(next) = next.filter(|next| next.len() <= last.len() && !next.is_empty()) else { break };
            current = next;
        }
    }
    Ok(())
}
