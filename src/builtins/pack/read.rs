//! `String#unpack`.

use dashu_int::IBig;

use super::{Count, Directive, Kind, Layout, digit_place, mail, parse, pointers};
use crate::runtime::error::check_array_length;
use crate::runtime::prelude::*;

/// `String#unpack(template, offset: 0) -> Array`
///
/// Reads values from the bytes. The template is that of `Array#pack`. A block is given each value instead.
///
/// ```ruby
/// "\x01\x02ab".unpack("na*")  # => [258, "ab"]
/// ```
pub fn unpack(this: &Str, template: Str, keywords: Keywords, block: Option<&Block>) -> Result<Option<Array>> {
    let values = read(this, &template, keywords, if block.is_some() { Wanted::Present } else { Wanted::All })?;
    let Some(block) = block else { return Ok(Some(values)) };
    values.iter().try_for_each(|value| block.call1(value).map(drop)).map(|()| None)
}

/// `String#unpack1(template, offset: 0) -> Object`
///
/// Returns the first value that `unpack` would.
///
/// ```ruby
/// "Hi".unpack1("H*")  # => "4869"
/// ```
pub fn unpack1(this: &Str, template: Str, keywords: Keywords) -> Result<Option<Value>> {
    Ok(read(this, &template, keywords, Wanted::First)?.get(0))
}

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    /// A nil for each number that the bytes are too few for.
    All,
    Present,
    First,
}

fn read(this: &Str, template: &Str, keywords: Keywords, wanted: Wanted) -> Result<Array> {
    let [offset] = keywords.only(["offset"])?;
    let position = match offset.map_or(Ok(0), |offset| offset.to_i64())? {
        ..0 => raise!(ArgumentError, "offset can't be negative"),
        offset if offset as usize > this.len() => raise!(ArgumentError, "offset outside of string"),
        offset => offset as usize,
    };
    let bytes = this.bytes();
    let mut unpacker = Unpacker { packed: this, bytes: &bytes, position, wanted, values: Array::new() };
    for directive in parse(template, "unpack")? {
        unpacker.read(&directive)?;
        if wanted == Wanted::First && !unpacker.values.is_empty() {
            break;
        }
    }
    Ok(unpacker.values)
}

struct Unpacker<'a> {
    packed: &'a Str,
    bytes: &'a [u8],
    position: usize,
    wanted: Wanted,
    values: Array,
}

fn number(bytes: &[u8], layout: Layout) -> Value {
    let add = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
    let bits = if layout.is_big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rev().fold(0, add) };
    let unused = 64 - 8 * layout.size;
    match layout.kind {
        Kind::Unsigned => bits.into(),
        Kind::Signed => ((bits << unused) as i64 >> unused).into(),
        Kind::Float if layout.size == 4 => f64::from(f32::from_bits(bits as u32)).into(),
        Kind::Float => f64::from_bits(bits).into(),
    }
}

/// The `N` digits of each byte.
fn spelled<const N: usize>(bytes: &[u8], digit: impl Fn(u8, usize) -> u8) -> Vec<u8> {
    let spell = |byte: u8| -> [u8; N] { std::array::from_fn(|place| digit(byte, place)) };
    let table: Option<[_; 256]> = (bytes.len() > 256).then(|| std::array::from_fn(|byte| spell(byte as u8)));
    match table {
        Some(table) => Vec::from_iter(bytes.iter().map(|&byte| table[usize::from(byte)])).into_flattened(),
        None => Vec::from_iter(bytes.iter().copied().map(spell)).into_flattened(),
    }
}

impl<'a> Unpacker<'a> {
    fn take(&mut self, count: usize) -> &'a [u8] {
        let rest = &self.bytes[self.position..];
        self.position += count.min(rest.len());
        &rest[..count.min(rest.len())]
    }

    fn move_to(&mut self, position: Option<usize>, letter: u8) -> Result<()> {
        let position = position.filter(|&position| position <= self.bytes.len());
        self.position = position.ok_or_else(|| error!(ArgumentError, "{} outside of string", char::from(letter)))?;
        Ok(())
    }

    fn read(&mut self, &Directive { letter, count, layout }: &Directive) -> Result<()> {
        let left = self.bytes.len() - self.position;
        let most = if self.wanted == Wanted::First { 1 } else { usize::MAX };
        let binary = |bytes: Vec<u8>| Str::from_vec(bytes, Encoding::BINARY);
        let text = match (letter, layout) {
            (_, Some(layout)) => {
                let count = count.resolve(1, left / layout.size).min(most);
                let present = count.min(left / layout.size);
                let bytes = self.take(present * layout.size);
                self.values.extend(bytes.chunks_exact(layout.size).map(|bytes| number(bytes, layout)));
                let missing = if self.wanted == Wanted::All { check_array_length(count - present)? } else { 0 };
                self.values.extend((0..missing).map(|_| NIL));
                return Ok(());
            }
            (b'x', _) => return self.move_to(self.position.checked_add(count.resolve(1, left)), letter),
            (b'X', _) => return self.move_to(self.position.checked_sub(count.resolve(1, left)), letter),
            (b'@', _) => return self.move_to(Some(count.resolve(0, left)), letter),
            (b'U' | b'w', _) => {
                for _ in 0..count.resolve(1, left).min(most) {
                    let Some(value) = (if letter == b'U' { self.utf8()? } else { self.compressed() }) else { break };
                    self.values.push(value);
                }
                return Ok(());
            }
            (b'p' | b'P', _) => {
                let (times, length) =
                    if letter == b'p' { (count.resolve(1, left), None) } else { (1, Some(count.resolve(1, left))) };
                for _ in 0..times.min(left / pointers::SIZE).min(most) {
                    let pointer = self.take(pointers::SIZE);
                    self.values.push(pointers::follow(self.packed, pointer, length)?);
                }
                return Ok(());
            }
            (b'a' | b'A' | b'Z', _) => {
                let terminated = || memchr::memchr(0, &self.bytes[self.position..]).map_or(left, |end| end + 1);
                let field = self.take(if letter == b'Z' && count == Count::Star {
                    terminated()
                } else {
                    count.resolve(1, left)
                });
                let length = match letter {
                    b'A' => field.iter().rposition(|&byte| byte != b' ' && byte != 0).map_or(0, |last| last + 1),
                    b'Z' => memchr::memchr(0, field).unwrap_or(field.len()),
                    _ => field.len(),
                };
                Str::new(&field[..length], Encoding::BINARY)
            }
            (b'm', _) if count == Count::Exactly(0) => binary(
                mail::decode_strict_base64(self.take(left)).ok_or_else(|| error!(ArgumentError, "invalid base64"))?,
            ),
            (b'm', _) => binary(mail::decode_base64(self.take(left))),
            (b'u', _) => binary(mail::uudecode(self.take(left))),
            (b'M', _) => binary(mail::decode_quoted(self.take(left))),
            _ => self.digits(letter, count, left),
        };
        self.values.push(text);
        Ok(())
    }

    fn digits(&mut self, letter: u8, count: Count, left: usize) -> Str {
        let bits = digit_place(letter, 0).0;
        let count = count.resolve(1, usize::MAX).min(left * 8 / bits);
        let bytes = self.take((count * bits).div_ceil(8));
        let (per_byte, mask) = (8 / bits, (1 << bits) - 1);
        let shifts: [_; 8] = std::array::from_fn(|place| digit_place(letter, place % per_byte).1);
        let digit = |byte: u8, place: usize| match byte >> shifts[place] & mask {
            digit @ ..10 => b'0' + digit,
            digit => b'a' - 10 + digit,
        };
        let mut text = match per_byte {
            2 => spelled::<2>(bytes, digit),
            _ => spelled::<8>(bytes, digit),
        };
        text.truncate(count);
        Str::from_vec(text, Encoding::US_ASCII)
    }

    fn utf8(&mut self) -> Result<Option<Value>> {
        let &[lead] = self.take(1) else { return Ok(None) };
        let length = match lead.leading_ones() as usize {
            0 => return Ok(Some(lead.into())),
            length @ 2..=6 => length,
            _ => raise!(ArgumentError, "malformed UTF-8 character"),
        };
        let tail = self.take(length - 1);
        if tail.len() < length - 1 {
            raise!(
                ArgumentError,
                "malformed UTF-8 character (expected {length} bytes, given {} bytes)",
                tail.len() + 1
            );
        } else if tail.iter().any(|byte| byte & 0xc0 != 0x80) {
            raise!(ArgumentError, "malformed UTF-8 character");
        }
        let code = tail.iter().fold(u32::from(lead & 0x7f >> length), |code, byte| code << 6 | u32::from(byte & 0x3f));
        if code >> [7, 11, 16, 21, 26][length - 2] == 0 {
            raise!(ArgumentError, "redundant UTF-8 sequence");
        }
        Ok(Some(code.into()))
    }

    fn compressed(&mut self) -> Option<Value> {
        let groups = self.take(self.bytes[self.position..].iter().position(|&byte| byte < 0x80)? + 1);
        Some(groups.iter().fold(IBig::ZERO, |number, group| (number << 7) + (group & 0x7f)).into())
    }
}
