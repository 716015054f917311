//! Walking a string by bytes, characters, code points, grapheme clusters or lines.
//!
//! Each walk passes its items to a [`Sink`], which either calls a block or fills an array.

use unicode_segmentation::UnicodeSegmentation;

use super::pattern::find_text;
use super::trim::newline_before;
use crate::builtins::arity::optional_argument;
use crate::builtins::encoding::transcode::to_utf8;
use crate::builtins::enumerator::counted_enumerator;
use crate::runtime::error::check_array_length;
use crate::runtime::prelude::*;

enum Sink<'a> {
    Block(&'a Block),
    Array(Array),
}

impl<'a> Sink<'a> {
    fn new(block: Option<&'a Block>) -> Sink<'a> {
        block.map_or_else(|| Sink::Array(Array::new()), Sink::Block)
    }

    #[inline]
    fn put(&self, item: impl Into<Value>) -> Result<()> {
        match self {
            Sink::Block(block) => drop(block.call1(item)?),
            Sink::Array(array) => check_stack().map(|()| array.push(item))?,
        }
        Ok(())
    }

    fn finish(self, string: &Str) -> Result {
        Ok(if let Sink::Array(array) = self { array.into() } else { string.into() })
    }
}

/// `String#bytes -> Array`
///
/// Returns the bytes as Integers.
///
/// ```ruby
/// "Aé".bytes  # => [65, 195, 169]
/// ```
pub fn bytes(this: &Str, block: Option<&Block>) -> Result {
    let Some(block) = block else {
        check_array_length(this.len())?;
        return Ok(this.bytes().iter().copied().collect::<Array>().into());
    };
    // The block may change the string, so each byte is looked up afresh.
    for byte in (0..).map_while(|offset: usize| this.bytes().get(offset).copied()) {
        block.call1(byte)?;
    }
    Ok(this.into())
}

/// `String#each_byte { |byte| ... } -> self`
/// `String#each_byte -> Enumerator`
///
/// Calls the block with each byte.
///
/// ```ruby
/// "AB".each_byte { |byte| puts byte }
/// "AB".each_byte.to_a  # => [65, 66]
/// ```
pub fn each_byte(this: &Str, block: Option<&Block>) -> Result {
    if block.is_none() {
        return counted_enumerator(this, &[], |this, _| Ok(this.to_str()?.len().into()));
    }
    bytes(this, block)
}

/// `String#chars -> Array`
///
/// Returns the characters, each as a string.
///
/// ```ruby
/// "né".chars  # => ["n", "é"]
/// ```
pub fn chars(this: &Str, block: Option<&Block>) -> Result {
    let (text, encoding, validity) = (this.copy(), this.encoding(), this.is_ascii().then(|| this.validity()));
    let sink = match block {
        Some(block) => Sink::Block(block),
        None => Sink::Array(Array::with_capacity(check_array_length(this.char_count())?)),
    };
    for char in encoding.chars(&text.bytes()) {
        let char = Str::new(char.bytes, encoding);
        char.set_validity(validity);
        sink.put(char)?;
    }
    sink.finish(this)
}

/// `String#each_char { |character| ... } -> self`
/// `String#each_char -> Enumerator`
///
/// Calls the block with each character.
///
/// ```ruby
/// "ab".each_char { |letter| puts letter }
/// "ab".each_char.with_index.to_a  # => [["a", 0], ["b", 1]]
/// ```
pub fn each_char(this: &Str, block: &Each) -> Result {
    chars(this, Some(block))
}

/// `String#codepoints -> Array`
///
/// Returns the code of each character.
///
/// ```ruby
/// "Aé".codepoints  # => [65, 233]
/// ```
pub fn codepoints(this: &Str, block: Option<&Block>) -> Result {
    let (text, sink) = (this.copy(), Sink::new(block));
    let encoding = if this.encoding().is_single_byte() { Encoding::BINARY } else { this.encoding() };
    for char in encoding.chars(&text.bytes()) {
        sink.put(char.code.ok_or_else(|| text.invalid_bytes_error())?)?;
    }
    sink.finish(this)
}

/// `String#each_codepoint { |code| ... } -> self`
/// `String#each_codepoint -> Enumerator`
///
/// Calls the block with the code of each character.
///
/// ```ruby
/// "AB".each_codepoint.sum  # => 131
/// ```
pub fn each_codepoint(this: &Str, block: &Each) -> Result {
    codepoints(this, Some(block))
}

/// The length in bytes of each grapheme cluster. Each invalid byte is one.
fn cluster_lengths(this: &Str) -> Vec<usize> {
    let encoding = this.encoding();
    let unicode = (encoding.is_unicode() && !this.is_broken()).then(|| to_utf8(this).ok()).flatten();
    let Some(unicode) = unicode.or_else(|| (encoding == Encoding::UTF_8).then(|| this.clone())) else {
        return encoding.chars(&this.bytes()).map(|char| char.bytes.len()).collect();
    };
    let width =
        |cluster: &str| cluster.chars().filter_map(|char| encoding.encode(char.into())).map(|bytes| bytes.len()).sum();
    let bytes = unicode.bytes();
    let chunks = bytes.utf8_chunks();
    chunks.flat_map(|chunk| chunk.valid().graphemes(true).map(width).chain(chunk.invalid().iter().map(|_| 1))).collect()
}

/// `String#grapheme_clusters -> Array`
///
/// Returns the characters as a reader sees them, keeping accents and the parts of an emoji together.
///
/// ```ruby
/// "e\u0301a".grapheme_clusters.size  # => 2
/// ```
pub fn grapheme_clusters(this: &Str, block: Option<&Block>) -> Result {
    let (text, sink, mut start) = (this.copy(), Sink::new(block), 0);
    for length in cluster_lengths(&text) {
        sink.put(text.byte_slice(start..start + length))?;
        start += length;
    }
    sink.finish(this)
}

/// `String#each_grapheme_cluster { |cluster| ... } -> self`
/// `String#each_grapheme_cluster -> Enumerator`
///
/// Calls the block with each of the `grapheme_clusters`.
///
/// ```ruby
/// "e\u0301a".each_grapheme_cluster.count  # => 2
/// ```
pub fn each_grapheme_cluster(this: &Str, block: Option<&Block>) -> Result {
    if block.is_none() {
        return counted_enumerator(this, &[], |this, _| Ok(cluster_lengths(&this.to_str()?).len().into()));
    }
    grapheme_clusters(this, block)
}

/// The separator that a method was given, or else `$/`. It is `None` for nil.
pub fn record_separator(given: Option<&Value>) -> Result<Option<Str>> {
    match given {
        Some(given) => FromValue::from_value(given),
        None => FromValue::from_value(&crate::builtins::io::variables::line_separator()),
    }
}

/// Where the paragraph at `start` ends: without its line ends, with two of them, and with them all.
fn paragraph_end(text: &Str, newline: &Str, start: usize) -> Result<Option<[usize; 3]>> {
    let after_newline = |offset: usize| {
        let ending = [&b"\n"[..], b"\r\n"].map(|ending| text.encoding().encode_ascii(ending));
        ending.iter().find(|ending| text.bytes()[offset..].starts_with(ending)).map(|ending| offset + ending.len())
    };
    let mut from = start;
    while let Some(found) = find_text(text, newline, from)? {
        from = found + newline.len();
        if let Some(second) = after_newline(from) {
            let last = std::iter::successors(Some(second), |&offset| after_newline(offset)).last().unwrap_or(second);
            return Ok(Some([newline_before(text, from).unwrap_or(found), second, last]));
        }
    }
    Ok(None)
}

/// `String#lines(separator = $/, chomp: false) -> Array`
///
/// Returns the lines, each with its separator unless `chomp` is true. An empty separator divides at blank lines.
///
/// ```ruby
/// "a\nb\n".lines               # => ["a\n", "b\n"]
/// "a\r\nb".lines(chomp: true)  # => ["a", "b"]
/// ```
pub fn lines(this: &Str, separator: Option<&Value>, keywords: Keywords, block: Option<&Block>) -> Result {
    let [chomp] = keywords.only(["chomp"])?;
    let (chomp, sink) = (chomp.is_some_and(|chomp| chomp.is_truthy()), Sink::new(block));
    if this.is_empty() && separator.is_some_and(|separator| !separator.is_nil()) {
        return sink.finish(this);
    }
    let (is_default, separator) =
        (separator.is_none(), record_separator(separator)?.filter(|_| !this.encoding().is_dummy()));
    this.validity();
    let (text, encoding, mut start) = (this.copy(), this.encoding(), 0);
    let Some(separator) = separator.map(|separator| separator.copy()) else {
        sink.put(text)?;
        return sink.finish(this);
    };
    let newline = Str::new(&encoding.encode_ascii(b"\n"), encoding);
    let is_newline = separator.same_text(&newline) || is_default && *separator.bytes() == *b"\n";
    let separator = if is_newline { &newline } else { &separator };
    while start < text.len() {
        let ends = if separator.is_empty() {
            paragraph_end(&text, &newline, start)?
        } else {
            find_text(&text, separator, start)?.map(|found| {
                let end = found + separator.len();
                [if is_newline && chomp { newline_before(&text, end).unwrap_or(found) } else { found }, end, end]
            })
        };
        let [bare, whole, next] = ends.unwrap_or([text.len(); 3]);
        sink.put(text.byte_slice(start..if chomp { bare.max(start) } else { whole }))?;
        start = next;
    }
    sink.finish(this)
}

/// `String#each_line(separator = $/, chomp: false) { |line| ... } -> self`
/// `String#each_line(separator = $/, chomp: false) -> Enumerator`
///
/// Calls the block with each of the `lines`.
///
/// ```ruby
/// "a\nb".each_line.map(&:chomp)  # => ["a", "b"]
/// ```
pub fn each_line(this: &Str, arguments: &[Value], keywords: Keywords, block: &UnsizedEach) -> Result {
    lines(this, optional_argument(arguments)?, keywords, Some(block))
}
