//! The methods that take lists of characters such as `"a-z"` or `"^aeiou"`: `count`, `delete`, `squeeze` and `tr`.

use smallvec::SmallVec;

use super::adopt;
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;

const SHORTEST_FOR_TABLE: usize = 64;

/// Runs of character codes, each from its first to its last.
struct List {
    runs: SmallVec<[(u32, u32); 8]>,
    is_negated: bool,
}

/// Calls `visit` with the code and bytes of each character. The string must be valid, unless its characters are bytes.
#[inline]
fn each_code(string: &Str, mut visit: impl FnMut(u32, &[u8])) -> Result<()> {
    let bytes = string.bytes();
    if string.is_single_byte() {
        bytes.chunks_exact(1).for_each(|byte| visit(byte[0].into(), byte));
    } else if let (Encoding::UTF_8, Ok(text)) = (string.encoding(), simdutf8::basic::from_utf8(&bytes)) {
        text.char_indices().for_each(|(start, char)| visit(char.into(), &bytes[start..][..char.len_utf8()]));
    } else {
        string.check_valid()?;
        string.encoding().chars(&bytes).for_each(|char| visit(char.code.unwrap_or(0), char.bytes));
    }
    Ok(())
}

impl List {
    fn parse(text: &Str, may_negate: bool) -> Result<List> {
        const BACKSLASH: u32 = b'\\' as u32;
        const DASH: u32 = b'-' as u32;
        const CARET: u32 = b'^' as u32;
        let mut codes: SmallVec<[u32; 32]> = SmallVec::new();
        each_code(text, |code, _| codes.push(code))?;
        let is_negated = may_negate && matches!(codes[..], [CARET, _, ..]);
        let (mut rest, mut runs) = (&codes[usize::from(is_negated)..], SmallVec::new());
        while let [BACKSLASH, first, after @ ..] | [first, after @ ..] = rest {
            let (last, after) = if let [DASH, last, after @ ..] = after { (last, after) } else { (first, after) };
            if last < first && *first < 0x80 {
                let [first, last] = [*first, *last].map(|code| char::from(code as u8));
                raise!(ArgumentError, "invalid range \"{first}-{last}\" in string transliteration");
            } else if last < first {
                raise!(ArgumentError, "invalid range in string transliteration");
            }
            runs.push((*first, *last));
            rest = after;
        }
        Ok(List { runs, is_negated })
    }

    /// The last place of `code` among the listed characters.
    fn position(&self, code: u32) -> Option<usize> {
        let (mut before, mut found) = (0, None);
        for &(first, last) in &self.runs {
            if (first..=last).contains(&code) {
                found = Some(before + (code - first) as usize);
            }
            before += (last - first) as usize + 1;
        }
        found
    }

    /// The character at `position`, or the last one if the list is shorter.
    fn at(&self, mut position: usize) -> u32 {
        for &(first, last) in &self.runs {
            match position.checked_sub((last - first) as usize + 1) {
                Some(later) => position = later,
                None => return first + position as u32,
            }
        }
        self.runs.last().map_or(0, |run| run.1)
    }

    fn selects_only_ascii(&self) -> bool {
        !self.is_negated && self.runs.iter().all(|run| run.1 < 0x80)
    }

    /// The ASCII characters that it selects, one bit each.
    fn ascii_bits(&self) -> u128 {
        let bits = |&(first, last): &(u32, u32)| u128::MAX << first & u128::MAX >> (127 - last.min(127));
        let listed = self.runs.iter().filter(|run| run.0 < 0x80).map(bits).fold(0, |all, run| all | run);
        if self.is_negated { !listed } else { listed }
    }
}

/// The characters that every one of some lists selects.
pub struct Selection {
    ascii: u128,
    lists: SmallVec<[List; 1]>,
}

impl Selection {
    pub fn new(subject: &Str, selectors: &[Value]) -> Result<Selection> {
        let parse = |selector: &Value| {
            let text = selector.to_str()?;
            subject.compatible_encoding(&text)?;
            List::parse(&text, true)
        };
        let lists: SmallVec<[List; 1]> = selectors.iter().map(parse).collect::<Result<_>>()?;
        Ok(Selection { ascii: lists.iter().fold(u128::MAX, |all, list| all & list.ascii_bits()), lists })
    }

    fn of_some(subject: &Str, selectors: &[Value]) -> Result<Selection> {
        if selectors.is_empty() { Err(arity_error(0, 1, None)) } else { Selection::new(subject, selectors) }
    }

    /// Which bytes of `subject` are selected, if it is long enough for a table to pay and its bytes can be judged alone.
    fn by_byte(&self, subject: &Str) -> Option<[bool; 256]> {
        let is_bytewise = subject.is_ascii()
            || subject.is_self_synchronizing()
                && !subject.is_broken()
                && self.lists.iter().any(List::selects_only_ascii);
        (subject.len() >= SHORTEST_FOR_TABLE && is_bytewise)
            .then(|| std::array::from_fn(|byte| byte < 0x80 && self.ascii >> byte & 1 == 1))
    }

    /// The bytes of the one character that is selected, if they can be searched for in `subject`.
    fn only_character(&self, subject: &Str) -> Option<Vec<u8>> {
        let [List { runs, is_negated: false }] = &self.lists[..] else { return None };
        let &[(first, last)] = &runs[..] else { return None };
        let is_searchable = first == last && subject.encoding() == Encoding::UTF_8 && !subject.is_broken();
        char::from_u32(first).filter(|_| is_searchable).map(|char| char.to_string().into_bytes())
    }

    #[inline]
    pub fn has(&self, code: u32) -> bool {
        if code < 0x80 {
            return self.ascii >> code & 1 == 1;
        }
        self.lists.iter().all(|list| list.position(code).is_some() != list.is_negated)
    }
}

/// `String#count(*selectors) -> Integer`
///
/// Returns the number of characters that are in every selector. A selector lists characters and ranges such as `a-z`,
/// and a leading `^` selects all the others.
///
/// ```ruby
/// "hello".count("lo")         # => 3
/// "hello".count("a-z", "^l")  # => 3
/// ```
pub fn count(this: &Str, selectors: &[Value]) -> Result<usize> {
    let (selection, mut total) = (Selection::of_some(this, selectors)?, 0);
    if selection.ascii.is_power_of_two()
        && this.is_self_synchronizing()
        && selection.lists.iter().all(List::selects_only_ascii)
    {
        return Ok(memchr::memchr_iter(selection.ascii.trailing_zeros() as u8, &this.bytes()).count());
    } else if let Some(selected) = selection.by_byte(this) {
        return Ok(this.bytes().iter().filter(|&&byte| selected[usize::from(byte)]).count());
    } else if let Some(character) = selection.only_character(this) {
        return Ok(memchr::memmem::find_iter(&this.bytes(), &character).count());
    }
    each_code(this, |code, _| total += usize::from(selection.has(code)))?;
    Ok(total)
}

/// A copy with the characters that `keeps` accepts.
fn filtered(this: &Str, mut keeps: impl FnMut(u32) -> bool) -> Result<Str> {
    let mut output = Vec::with_capacity(this.len());
    each_code(this, |code, bytes| match bytes {
        _ if !keeps(code) => {}
        [only] => output.push(*only),
        _ => output.extend_from_slice(bytes),
    })?;
    Ok(Str::from_vec(output, this.encoding()))
}

/// `String#delete(*selectors) -> String`
///
/// Returns a copy without the characters that `count` would count.
///
/// ```ruby
/// "1,234".delete("^0-9")  # => "1234"
/// ```
pub fn delete(this: &Str, selectors: &[Value]) -> Result<Str> {
    if this.is_empty() {
        return Ok(this.copy());
    }
    let selection = Selection::of_some(this, selectors)?;
    if let Some(selected) = selection.by_byte(this) {
        return Ok(without_bytes(this, &selected));
    } else if let Some(character) = selection.only_character(this) {
        let (bytes, mut output, mut copied) = (this.bytes(), Vec::with_capacity(this.len()), 0);
        for start in memchr::memmem::find_iter(&bytes, &character).chain([bytes.len()]) {
            output.extend_from_slice(&bytes[copied..start]);
            copied = start + character.len();
        }
        return Ok(Str::from_vec(output, this.encoding()));
    }
    filtered(this, |code| !selection.has(code))
}

fn squeezed_bytes(bytes: &[u8], selected: &[bool; 256]) -> Vec<u8> {
    const BLOCK: usize = 8;
    let mut output = Vec::with_capacity(bytes.len());
    let Some((&first, rest)) = bytes.split_first() else { return output };
    output.push(first);
    for (block, before) in rest.chunks(BLOCK).zip(bytes.chunks(BLOCK)) {
        // Most blocks have no byte twice in a row, which is seen at a glance.
        if let (Ok(&block), Ok(before)) = (<&[u8; BLOCK]>::try_from(block), <&[u8; BLOCK]>::try_from(before))
            && !block.iter().zip(before).fold(false, |repeats, (byte, before)| repeats | (byte == before))
        {
            output.extend(block);
        } else {
            let kept =
                block.iter().zip(before).filter(|&(byte, before)| byte != before || !selected[usize::from(*byte)]);
            output.extend(kept.map(|(byte, _)| byte));
        }
    }
    output
}

fn squeezed_utf8(bytes: &[u8], selection: &Selection) -> Vec<u8> {
    let (mut output, mut copied) = (Vec::with_capacity(bytes.len()), 0);
    let Ok(text) = simdutf8::basic::from_utf8(bytes) else { return bytes.to_vec() };
    let mut previous = None;
    for (start, char) in text.char_indices() {
        if previous.replace(char) == Some(char) && selection.has(char.into()) {
            output.extend_from_slice(&bytes[copied..start]);
            copied = start + char.len_utf8();
        }
    }
    output.extend_from_slice(&bytes[copied..]);
    output
}

fn without_bytes(this: &Str, selected: &[bool; 256]) -> Str {
    let (mut output, mut kept) = (vec![0; this.len()], 0);
    // Writing every byte, and moving on only for some, needs no branch.
    for &byte in this.bytes().iter() {
        output[kept] = byte;
        kept += usize::from(!selected[usize::from(byte)]);
    }
    output.truncate(kept);
    Str::from_vec(output, this.encoding())
}

/// `String#delete!(*selectors) -> self or nil`
///
/// Removes what `delete` does. It returns nil if there is nothing to remove.
///
/// ```ruby
/// "hello".dup.delete!("l")  # => "heo"
/// ```
pub fn delete_in_place<'a>(this: &'a Str, selectors: &[Value]) -> Result<Option<&'a Str>> {
    adopt(this, &delete(this, selectors)?)
}

/// `String#squeeze(*selectors) -> String`
///
/// Returns a copy in which each run of one character is cut to one. Selectors, as for `count`, limit which.
///
/// ```ruby
/// "too  good".squeeze(" ")  # => "too good"
/// ```
pub fn squeeze(this: &Str, selectors: &[Value]) -> Result<Str> {
    let (selection, mut previous) = (Selection::new(this, selectors)?, None);
    if let Some(selected) = selection.by_byte(this) {
        return Ok(Str::from_vec(squeezed_bytes(&this.bytes(), &selected), this.encoding()));
    }
    if this.encoding() == Encoding::UTF_8 && !this.is_broken() {
        return Ok(Str::from_vec(squeezed_utf8(&this.bytes(), &selection), Encoding::UTF_8));
    }
    filtered(this, |code| previous.replace(code) != Some(code) || !selection.has(code))
}

/// `String#squeeze!(*selectors) -> self or nil`
///
/// Removes what `squeeze` does. It returns nil if there is nothing to remove.
///
/// ```ruby
/// "aabb".dup.squeeze!  # => "ab"
/// ```
pub fn squeeze_in_place<'a>(this: &'a Str, selectors: &[Value]) -> Result<Option<&'a Str>> {
    adopt(this, &squeeze(this, selectors)?)
}

/// Translates through a table, when only ASCII changes and the text is long enough to be worth making one.
fn translate_bytes(this: &Str, from: &List, to: &List) -> Option<Vec<u8>> {
    let is_ascii = |list: &List| !list.runs.is_empty() && list.runs.iter().all(|run| run.1 < 0x80);
    let is_bytewise = this.is_ascii() || (this.is_self_synchronizing() && !this.is_broken() && !from.is_negated);
    if this.len() < SHORTEST_FOR_TABLE || !is_bytewise || !is_ascii(from) || !is_ascii(to) {
        return None;
    }
    let mut table: [u8; 256] = std::array::from_fn(|byte| byte as u8);
    let selected = from.ascii_bits();
    for code in (0..0x80).filter(|code| selected >> code & 1 == 1) {
        table[code as usize] = to.at(from.position(code).unwrap_or(usize::MAX)) as u8;
    }
    Some(this.bytes().iter().map(|&byte| table[usize::from(byte)]).collect())
}

/// The translated string, and whether any character was selected.
fn translate(this: &Str, from: &Str, to: &Str, squeezes: bool) -> Result<(Str, bool)> {
    let (ours, theirs) = (this.compatible_encoding(from)?, this.compatible_encoding(to)?);
    let encoding = if ours == theirs { ours } else { from.compatible_encoding(to)? };
    let (from, to) = (List::parse(from, true)?, List::parse(to, false)?);
    if !squeezes && let Some(bytes) = translate_bytes(this, &from, &to) {
        let ascii = from.ascii_bits();
        let is_changed = this.bytes().iter().any(|&byte| byte < 0x80 && ascii >> byte & 1 == 1);
        return Ok((Str::from_vec(bytes, if is_changed { encoding } else { this.encoding() }), is_changed));
    }
    let (ascii, mut output) = (from.ascii_bits(), Vec::with_capacity(this.len()));
    let (mut previous, mut is_changed) = (None, false);
    each_code(this, |code, bytes| {
        let position = match code < 0x80 && ascii >> code & 1 == 0 {
            true => None,
            false if from.is_negated => from.position(code).is_none().then_some(usize::MAX),
            false => from.position(code),
        };
        let translated = position.map(|position| to.at(position));
        is_changed |= translated.is_some();
        match translated {
            None => output.extend_from_slice(bytes),
            Some(_) if to.runs.is_empty() || squeezes && translated == previous => {}
            Some(code @ ..0x80) if encoding.is_ascii_compatible() => output.push(code as u8),
            Some(code) => output.extend(encoding.encode(code).unwrap_or_default()),
        }
        previous = translated;
    })?;
    Ok((Str::from_vec(output, if is_changed { encoding } else { this.encoding() }), is_changed))
}

fn translate_in_place<'a>(this: &'a Str, from: &Str, to: &Str, squeezes: bool) -> Result<Option<&'a Str>> {
    this.check_frozen()?;
    let (result, is_changed) = translate(this, from, to, squeezes)?;
    is_changed.then(|| super::replace(this, &result)).transpose()
}

/// `String#tr(from, to) -> String`
///
/// Returns a copy with each character in `from` replaced by the one at the same place in `to`, or by its last. Both
/// may have ranges such as `a-z`, and a leading `^` in `from` selects all the other characters.
///
/// ```ruby
/// "hello".tr("a-y", "b-z")  # => "ifmmp"
/// "hello".tr("^l", "*")     # => "**ll*"
/// ```
pub fn tr(this: &Str, from: Str, to: Str) -> Result<Str> {
    Ok(translate(this, &from, &to, false)?.0)
}

/// `String#tr!(from, to) -> self or nil`
///
/// Replaces what `tr` does. It returns nil if there is nothing to replace.
///
/// ```ruby
/// "a-b".dup.tr!("-", "_")  # => "a_b"
/// ```
pub fn tr_in_place(this: &Str, from: Str, to: Str) -> Result<Option<&Str>> {
    translate_in_place(this, &from, &to, false)
}

/// `String#tr_s(from, to) -> String`
///
/// Does what `tr` does, and cuts each run of one replacement to a single character.
///
/// ```ruby
/// "a -- b".tr_s(" -", "_")  # => "a_b"
/// ```
pub fn tr_s(this: &Str, from: Str, to: Str) -> Result<Str> {
    Ok(translate(this, &from, &to, true)?.0)
}

/// `String#tr_s!(from, to) -> self or nil`
///
/// Replaces what `tr_s` does. It returns nil if there is nothing to replace.
///
/// ```ruby
/// "hello".dup.tr_s!("l", "r")  # => "hero"
/// ```
pub fn tr_s_in_place(this: &Str, from: Str, to: Str) -> Result<Option<&Str>> {
    translate_in_place(this, &from, &to, true)
}
