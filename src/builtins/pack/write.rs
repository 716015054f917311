//! `Array#pack`.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::{Count, Directive, Kind, Layout, digit_place, mail, parse, pointers};
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;

/// `Array#pack(template, buffer: nil) -> String`
///
/// Returns the elements as bytes. Each letter of the template, with an optional count or `*`, says how to write some:
/// `C`, `S`, `L` and `Q` for unsigned integers of 1, 2, 4 and 8 bytes (small letters for signed, with `<` or `>` for the
/// byte order), `n` and `N` for big-endian ones, `e`, `g`, `E` and `G` for floats, `a`, `A` and `Z` for padded strings,
/// `B` and `H` for binary and hexadecimal digits, `m` for Base64, `U` for UTF-8 and `x` for a zero byte.
///
/// ```ruby
/// [72, 105].pack("C*")   # => "Hi"
/// [258, "a"].pack("nA3")  # => "\x01\x02a  "
/// ```
pub fn pack(this: &Array, template: Str, keywords: Keywords) -> Result<Str> {
    let [buffer] = keywords.only(["buffer"])?;
    let buffer = buffer.and_then(Value::non_nil).map(Value::downcast::<Str>).transpose();
    let buffer = buffer.map_err(|other| error!(TypeError, "buffer must be String, not {}", other.class()))?;
    let directives = parse(&template, "pack")?;
    // Only these can reach what is in the buffer already.
    let moves_back = directives.iter().any(|directive| matches!(directive.letter, b'@' | b'X'));
    let output = buffer.as_ref().filter(|_| moves_back).map(Str::to_vec).unwrap_or_default();
    let mut packer = Packer { items: this, taken: 0, output, targets: Vec::new() };
    let length = template.len();
    let mut encoding = Encoding::US_ASCII;
    for directive in directives {
        encoding = match (directive.letter, encoding) {
            (b'U', Encoding::US_ASCII) | (_, Encoding::UTF_8) => Encoding::UTF_8,
            (b'm' | b'M' | b'u', _) => encoding,
            _ => Encoding::BINARY,
        };
        if template.len() != length {
            raise!(RuntimeError, "format string modified");
        }
        packer.write(&directive)?;
    }
    let packed = match buffer {
        None => Str::from_vec(packer.output, encoding),
        Some(buffer) => {
            buffer.check_frozen()?;
            buffer.edit(|bytes| if moves_back { *bytes = packer.output } else { bytes.extend(packer.output) });
            if encoding == Encoding::UTF_8 {
                buffer.set_encoding(encoding);
            }
            buffer
        }
    };
    pointers::attach(&packed, packer.targets);
    Ok(packed)
}

struct Packer<'a> {
    items: &'a Array,
    taken: usize,
    output: Vec<u8>,
    targets: Vec<Value>,
}

impl Packer<'_> {
    fn next(&mut self) -> Result {
        self.taken += 1;
        self.items.get(self.taken - 1).ok_or_else(|| error!(ArgumentError, "too few arguments"))
    }

    /// The next element as a string, with nil as an empty one.
    fn next_text(&mut self) -> Result<Vec<u8>> {
        Ok(<Option<Str>>::from_value(&self.next()?)?.map(|text| text.to_vec()).unwrap_or_default())
    }

    fn resize(&mut self, length: usize, fill: u8) -> Result<()> {
        check_memory(length).map(|length| self.output.resize(length, fill))
    }

    fn write(&mut self, &Directive { letter, count, layout }: &Directive) -> Result<()> {
        let start = self.output.len();
        let line_length =
            |max: usize| Some(count.resolve(0, 0).min(max) / 3 * 3).filter(|&length| length > 0).unwrap_or(45);
        match letter {
            b'a' | b'A' | b'Z' => {
                let text = self.next_text()?;
                let width = count.resolve(1, text.len() + usize::from(letter == b'Z'));
                self.output.extend(text);
                self.resize(start + width, if letter == b'A' { b' ' } else { 0 })?;
            }
            b'b' | b'B' | b'h' | b'H' => self.digits(letter, count)?,
            b'm' => {
                let line_length = (count != Count::Exactly(0)).then(|| line_length(usize::MAX));
                mail::encode_base64(&self.next()?.to_str()?.bytes(), line_length, &mut self.output);
            }
            b'u' => mail::uuencode(&self.next()?.to_str()?.bytes(), line_length(63), &mut self.output),
            b'M' => {
                let line_length = Some(count.resolve(0, 0)).filter(|&length| length > 1).unwrap_or(72);
                mail::encode_quoted(&self.next()?.to_s()?.bytes(), line_length, &mut self.output);
            }
            b'P' => {
                let target = Option::<Str>::from_value(&self.next()?)?;
                let (length, wanted) = (target.as_ref().map_or(usize::MAX, Str::len), count.resolve(1, 0));
                if length < wanted {
                    raise!(ArgumentError, "too short buffer for P({length} for {wanted})");
                }
                pointers::write(target, &mut self.targets, &mut self.output);
            }
            b'p' => {
                for _ in 0..count.resolve(1, self.items.len().saturating_sub(self.taken)) {
                    pointers::write(Option::from_value(&self.next()?)?, &mut self.targets, &mut self.output);
                }
            }
            b'x' => self.resize(start + count.resolve(1, 0), 0)?,
            b'X' => self.resize(
                start.checked_sub(count.resolve(1, 0)).ok_or_else(|| error!(ArgumentError, "X outside of string"))?,
                0,
            )?,
            b'@' => self.resize(count.resolve(1, 0), 0)?,
            _ => {
                for _ in 0..count.resolve(1, self.items.len().saturating_sub(self.taken)) {
                    let item = self.next()?;
                    match layout {
                        Some(layout) => self.number(&item, layout)?,
                        None if letter == b'U' => self.utf8(item.to_integer()?.to_i64()?)?,
                        None => self.compressed(&item.to_integer()?.to_big().unwrap_or_default())?,
                    }
                }
            }
        }
        Ok(())
    }

    fn digits(&mut self, letter: u8, count: Count) -> Result<()> {
        let text = self.next_text()?;
        let count = count.resolve(1, text.len());
        for (index, &digit) in text.iter().take(count).enumerate() {
            let (bits, shift) = digit_place(letter, index);
            let value = if bits == 4 && digit.is_ascii_alphabetic() { (digit & 15) + 9 } else { digit };
            let earlier = if index * bits % 8 == 0 { 0 } else { self.output.pop().unwrap_or(0) };
            self.output.push(earlier | (value & ((1 << bits) - 1)) << shift);
        }
        // Ruby pads both kinds as though there were two digits to a byte.
        let padding = match letter {
            b'b' | b'B' => count.saturating_sub(text.len()).div_ceil(2),
            _ => count.div_ceil(2).saturating_sub(text.len().div_ceil(2)),
        };
        self.resize(self.output.len() + padding, 0)
    }

    fn number(&mut self, item: &Value, layout: Layout) -> Result<()> {
        let bits = match (layout.kind, item.as_int()) {
            (Kind::Float, _) if !item.is_a(&Builtin::Numeric.module()) => {
                raise!(TypeError, "can't convert {} into Float", item.type_description())
            }
            (Kind::Float, _) if layout.size == 4 => (item.to_f64()? as f32).to_bits().into(),
            (Kind::Float, _) => item.to_f64()?.to_bits(),
            (_, Some(small)) => small as u64,
            (_, None) => {
                (item.to_integer()?.to_big().unwrap_or_default() & IBig::from(u64::MAX)).try_into().unwrap_or(0)
            }
        };
        match layout.is_big_endian {
            true => self.output.extend_from_slice(&bits.to_be_bytes()[8 - layout.size..]),
            false => self.output.extend_from_slice(&bits.to_le_bytes()[..layout.size]),
        }
        Ok(())
    }

    /// Writes the original form of UTF-8, which allows surrogates and up to six bytes.
    fn utf8(&mut self, code: i64) -> Result<()> {
        let Some(tail) = [7, 11, 16, 21, 26, 31].iter().position(|bits| code >> bits == 0) else {
            raise!(RangeError, "pack(U): value out of range")
        };
        let marker = if tail == 0 { 0 } else { !(0x7f >> tail) };
        self.output.push(marker | (code >> (6 * tail)) as u8);
        self.output.extend((0..tail).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3f));
        Ok(())
    }

    /// Writes seven bits a byte, with the top bit set on all but the last.
    fn compressed(&mut self, number: &IBig) -> Result<()> {
        if *number < IBig::ZERO {
            raise!(ArgumentError, "can't compress negative numbers");
        }
        for group in (0..number.bit_len().div_ceil(7).max(1)).rev() {
            let bits = (0..7).fold(0, |bits, bit| bits | u8::from(number.bit(group * 7 + bit)) << bit);
            self.output.push(bits | u8::from(group > 0) << 7);
        }
        Ok(())
    }
}
