//! A recursive-descent JSON parser that builds Ruby objects as it reads.

use dashu_int::IBig;
use indexmap::IndexMap;

use super::{nesting_limit, plain_length};
use crate::builtins::encoding::transcode::to_utf8;
use crate::builtins::string::deduplicate;
use crate::builtins::string::inspect::parse_hex;
use crate::runtime::hashing::CodedKey;
use crate::runtime::prelude::*;

const CACHED_KEYS: usize = 4096;
const MOST_KEYS_EXPECTED: usize = 15;
const QUOTED_BYTES: usize = 32;

#[derive(Default)]
struct Settings {
    max_nesting: usize,
    symbolize_names: bool,
    allow_nan: bool,
    allow_trailing_comma: bool,
    allow_control_characters: bool,
    forbid_duplicate_keys: bool,
    freeze: bool,
    object_class: Option<Value>,
    array_class: Option<Value>,
    decimal_class: Option<Value>,
    /// Replaces each value once it has been read.
    on_load: Option<Value>,
}

impl Settings {
    fn new(options: &Hash) -> Result<Settings> {
        let given = |name: &str| options.get_symbol(Sym::new(name)).filter(Value::is_truthy);
        Ok(Settings {
            max_nesting: nesting_limit(options.get_symbol(sym!("max_nesting")))?,
            symbolize_names: given("symbolize_names").is_some(),
            allow_nan: given("allow_nan").is_some(),
            allow_trailing_comma: given("allow_trailing_comma").is_some(),
            allow_control_characters: given("allow_control_characters").is_some(),
            forbid_duplicate_keys: options
                .get_symbol(sym!("allow_duplicate_key"))
                .is_some_and(|allow| allow.is(&FALSE)),
            freeze: given("freeze").is_some(),
            object_class: given("object_class"),
            array_class: given("array_class"),
            decimal_class: given("decimal_class"),
            on_load: match given("create_additions") {
                Some(_) => Some(Builtin::JSON.value().send(sym!("additions_loader"), &[options.clone().into()])?),
                None => given("on_load"),
            },
        })
    }
}

struct KnownKey {
    key: CodedKey,
    /// The position of the key that came after it last time, which most likely does so again.
    follower: usize,
}

struct Parser<'a> {
    text: &'a [u8],
    position: usize,
    settings: Settings,
    /// The keys met so far, by their source text, since most documents repeat a few.
    keys: IndexMap<&'a [u8], KnownKey, foldhash::fast::RandomState>,
    /// The position among them of the one that was read last.
    last_key: usize,
    sizes: [usize; 8],
}

/// `JSON.#parse(text, **options) -> Object`
///
/// Returns the hashes, arrays and other values that `text` describes, or raises JSON::ParserError. The options are
/// `symbolize_names`, `max_nesting` (100, or false for no limit), `allow_nan`, `allow_trailing_comma`, `freeze`,
/// `object_class`, `array_class` and `decimal_class`.
///
/// ```ruby
/// JSON.parse('{"a": [1, 2.5, null]}')            # => {"a" => [1, 2.5, nil]}
/// JSON.parse('{"a": 1}', symbolize_names: true)  # => {a: 1}
/// ```
pub fn parse(text: Str, options: Maybe<Hash>) -> Result {
    let text = if text.encoding() == Encoding::BINARY { text.copy() } else { to_utf8(&text)?.copy() };
    let settings = match options {
        Some(options) => Settings::new(&options)?,
        None => Settings { max_nesting: nesting_limit(None)?, ..Settings::default() },
    };
    let bytes = text.bytes();
    let mut parser =
        Parser { text: &bytes, position: 0, settings, keys: IndexMap::default(), last_key: 0, sizes: [0; _] };
    let value = parser.value(0)?;
    match parser.next_token()? {
        None => Ok(value),
        Some(_) => Err(parser.error("unexpected token at end of stream %")),
    }
}

impl<'a> Parser<'a> {
    /// The error for the current position. A `%` in the message stands for the text there.
    #[cold]
    fn error(&self, message: &str) -> Unwind {
        let (before, rest) = self.text.split_at(self.position.min(self.text.len()));
        let word = rest.iter().take(QUOTED_BYTES).take_while(|byte| !byte.is_ascii_whitespace()).count();
        let word = rest[..word].utf8_chunks().map(|chunk| chunk.valid()).collect::<String>();
        let message = message.replace('%', &if rest.is_empty() { "EOF".to_owned() } else { format!("'{word}'") });
        // Ruby does not count the first line break.
        let line = memchr::memchr_iter(b'\n', before).count().max(1);
        let column = before.len() - memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1) + 1;
        let details = [(sym!("@line"), line.into()), (sym!("@column"), column.into())];
        Builtin::JSONParserError.error_with(format!("{message} at line {line} column {column}"), details)
    }

    /// Skips white space and comments, and gives the byte after them.
    #[inline]
    fn next_token(&mut self) -> Result<Option<u8>> {
        loop {
            match self.text.get(self.position) {
                Some(b' ' | b'\n' | b'\t' | b'\r') => self.position += 1,
                Some(b'/') => self.comment()?,
                byte => return Ok(byte.copied()),
            }
        }
    }

    #[cold]
    fn comment(&mut self) -> Result<()> {
        self.position += match &self.text[self.position..] {
            rest @ [_, b'/', ..] => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            [_, b'*', rest @ ..] => {
                4 + memchr::memmem::find(rest, b"*/")
                    .ok_or_else(|| self.error("unterminated comment, expected closing '*/'"))?
            }
            _ => return Err(self.error("unexpected token %")),
        };
        Ok(())
    }

    fn value(&mut self, depth: usize) -> Result {
        let mut value = match self.next_token()? {
            Some(b'"') => self.string()?.into(),
            Some(b'{' | b'[') if depth >= self.settings.max_nesting => {
                raise!(JSONNestingError, "nesting of {} is too deep", depth + 1)
            }
            Some(b'{') => self.object(depth + 1)?,
            Some(b'[') => self.array(depth + 1)?,
            Some(b't') => self.word("true", TRUE)?,
            Some(b'f') => self.word("false", FALSE)?,
            Some(b'n') => self.word("null", NIL)?,
            Some(b'N') => self.non_finite("NaN", f64::NAN)?,
            Some(b'I') => self.non_finite("Infinity", f64::INFINITY)?,
            Some(b'-') if self.text.get(self.position + 1) == Some(&b'I') => {
                self.non_finite("-Infinity", f64::NEG_INFINITY)?
            }
            Some(b'-' | b'0'..=b'9') => self.number()?,
            Some(_) => return Err(self.error("unexpected character: %")),
            None => return Err(self.error("unexpected end of input")),
        };
        if self.settings.freeze {
            value = value.cast::<Str>().map_or_else(|| value.clone(), |text| deduplicate(text).into());
            value.set_frozen();
        }
        self.loaded(value)
    }

    #[inline]
    fn loaded(&self, value: Value) -> Result {
        match &self.settings.on_load {
            Some(on_load) => on_load.send(sym!("call"), &[value]),
            None => Ok(value),
        }
    }

    #[inline]
    fn word(&mut self, word: &str, value: Value) -> Result {
        if !self.text[self.position..].starts_with(word.as_bytes()) {
            return Err(self.error("unexpected token %"));
        }
        self.position += word.len();
        Ok(value)
    }

    fn non_finite(&mut self, word: &str, number: f64) -> Result {
        if self.settings.allow_nan { self.word(word, number.into()) } else { Err(self.error("unexpected token %")) }
    }

    fn number(&mut self) -> Result {
        let rest = &self.text[self.position..];
        let digits_after = |start: usize| {
            let count = rest[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
            if count == 0 { Err(self.error("invalid number: %")) } else { Ok(start + count) }
        };
        let first = usize::from(rest[0] == b'-');
        let whole = digits_after(first)?;
        if rest[first] == b'0' && whole > first + 1 {
            return Err(self.error("invalid number: %"));
        }
        let mut end = if rest.get(whole) == Some(&b'.') { digits_after(whole + 1)? } else { whole };
        if let Some(b'e' | b'E') = rest.get(end) {
            end = digits_after(end + 1 + usize::from(matches!(rest.get(end + 1), Some(b'+' | b'-'))))?;
        }
        self.position += end;
        if end == whole && whole <= 18 {
            let magnitude = rest[first..end].iter().fold(0, |number, digit| number * 10 + i64::from(digit - b'0'));
            return Ok(if first == 1 { -magnitude } else { magnitude }.into());
        }
        let text = str::from_utf8(&rest[..end]).unwrap_or_default();
        match &self.settings.decimal_class {
            _ if end == whole => Ok(text.parse::<IBig>().unwrap_or_default().into()),
            Some(class) if class.responds_to(sym!("new"))? => class.send(sym!("new"), &[text.into()]),
            Some(class) => Builtin::Kernel.value().send(class.to_s()?.to_sym(), &[text.into()]),
            None => Ok(text.parse::<f64>().unwrap_or_default().into()),
        }
    }

    #[inline]
    fn string(&mut self) -> Result<Str> {
        let rest = &self.text[self.position + 1..];
        let length = plain_length(rest);
        if rest.get(length) != Some(&b'"') {
            return self.escaped_string();
        }
        self.position += length + 2;
        Ok(Str::new(&rest[..length], Encoding::UTF_8))
    }

    fn escaped_string(&mut self) -> Result<Str> {
        let mut output = Vec::with_capacity(64);
        self.position += 1;
        loop {
            let rest = &self.text[self.position..];
            let (plain, rest) = rest.split_at(plain_length(rest));
            output.extend_from_slice(plain);
            self.position += plain.len();
            let (byte, length) = match rest {
                [] | [b'\\'] => return Err(self.error("unexpected end of input, expected closing \"")),
                [b'"', ..] => break,
                [b'\\', b'u', ..] => {
                    output.extend_from_slice(self.unicode_escape()?.encode_utf8(&mut [0; 4]).as_bytes());
                    continue;
                }
                [b'\\', letter, ..] => match br#""\/bfnrt"#.iter().position(|known| known == letter) {
                    Some(index) => (b"\"\\/\x08\x0c\n\r\t"[index], 2),
                    None => return Err(self.error("invalid escape character in string: %")),
                },
                [control, ..] if self.settings.allow_control_characters => (*control, 1),
                _ => return Err(self.error("invalid ASCII control character in string")),
            };
            output.push(byte);
            self.position += length;
        }
        self.position += 1;
        Ok(Str::from_vec(output, Encoding::UTF_8))
    }

    fn unicode_escape(&mut self) -> Result<char> {
        let unit = |offset: usize| parse_hex(self.text.get(self.position + offset..)?.strip_prefix(b"\\u")?.get(..4)?);
        let (code, length) =
            match unit(0).ok_or_else(|| self.error("incomplete unicode character escape sequence at %"))? {
                high @ 0xd800..0xdc00 => match unit(6) {
                    Some(low @ 0xdc00..0xe000) => (0x10000 + ((high & 0x3ff) << 10 | low & 0x3ff), 12),
                    _ => return Err(self.error("incomplete surrogate pair at %")),
                },
                code => (code, 6),
            };
        self.position += length;
        Ok(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    #[inline]
    fn key(&mut self) -> Result<CodedKey> {
        let rest = &self.text[self.position + 1..];
        if let Some((_, &KnownKey { follower, .. })) = self.keys.get_index(self.last_key)
            && let Some((source, known)) = self.keys.get_index(follower)
            && let Some([b'"', ..]) = rest.strip_prefix(*source)
        {
            (self.position, self.last_key) = (self.position + source.len() + 2, follower);
            return Ok(known.key.clone());
        }
        self.unexpected_key()
    }

    #[inline(never)]
    fn unexpected_key(&mut self) -> Result<CodedKey> {
        let rest = &self.text[self.position + 1..];
        let source = &rest[..plain_length(rest)];
        let is_plain = rest.get(source.len()) == Some(&b'"');
        if let Some(position) = self.keys.get_index_of(source).filter(|_| is_plain) {
            self.position += source.len() + 2;
            self.keys[std::mem::replace(&mut self.last_key, position)].follower = position;
            return Ok(self.keys[position].key.clone());
        }
        let name = self.string()?;
        name.set_frozen();
        let key = if self.settings.symbolize_names { crate::builtins::string::to_sym(&name)? } else { name.into() };
        let key = CodedKey::new(&key).expect("it is a symbol or a frozen string");
        if is_plain && self.keys.len() < CACHED_KEYS {
            let follower = self.keys.len() + 1;
            self.last_key = self.keys.insert_full(source, KnownKey { key: key.clone(), follower }).0;
        }
        Ok(key)
    }

    /// Steps over an opening bracket, and says whether there is anything before `closer`.
    fn open(&mut self, closer: u8) -> Result<bool> {
        check_stack()?;
        self.position += 1;
        let is_empty = self.next_token()? == Some(closer);
        self.position += usize::from(is_empty);
        Ok(!is_empty)
    }

    /// Steps over what follows an item, and says whether there is another.
    #[inline]
    fn has_more(&mut self, closer: u8, complaint: &str) -> Result<bool> {
        match self.next_token()? {
            Some(b',') if self.settings.allow_trailing_comma => self.open(closer),
            Some(byte) if byte == b',' || byte == closer => {
                self.position += 1;
                Ok(byte == b',')
            }
            _ => Err(self.error(complaint)),
        }
    }

    fn array(&mut self, depth: usize) -> Result {
        let (array, mut has_more) = (Array::new(), self.open(b']')?);
        while has_more {
            array.push(self.value(depth)?);
            has_more = self.has_more(b']', "expected ',' or ']' after array value")?;
        }
        let Some(class) = &self.settings.array_class else { return Ok(array.into()) };
        let custom = class.send(sym!("new"), &[])?;
        array.iter().try_for_each(|item| custom.send(sym!("<<"), &[item]).map(drop))?;
        Ok(custom)
    }

    fn object(&mut self, depth: usize) -> Result {
        let mut has_more = self.open(b'}')?;
        // Objects at one depth are mostly alike, so each starts with room for as many keys as the last had.
        let size_hint = depth % self.sizes.len();
        let hash = Hash::with_capacity(if has_more { self.sizes[size_hint] } else { 0 });
        while has_more {
            if self.next_token()? != Some(b'"') {
                return Err(self.error(if hash.is_empty() {
                    "expected object key, got %"
                } else {
                    "expected object key, got: %"
                }));
            }
            let key = self.key()?;
            let loaded = self.settings.on_load.is_some().then(|| self.loaded(key.value().clone())).transpose()?;
            if self.next_token()? != Some(b':') {
                return Err(self.error("expected ':' after object key"));
            } else if self.settings.forbid_duplicate_keys && hash.contains(loaded.as_ref().unwrap_or(key.value()))? {
                raise!(JSONParserError, "duplicate key {}", loaded.as_ref().unwrap_or(key.value()).inspect()?);
            }
            self.position += 1;
            let value = self.value(depth)?;
            match loaded {
                Some(key) => hash.insert(key, value)?,
                None => _ = hash.insert_coded(&key, value),
            }
            has_more = self.has_more(b'}', "expected ',' or '}' after object value, got: %")?;
        }
        self.sizes[size_hint] = hash.len().min(MOST_KEYS_EXPECTED);
        let Some(class) = &self.settings.object_class else { return Ok(hash.into()) };
        let custom = class.send(sym!("new"), &[])?;
        hash.iter().try_for_each(|(key, value)| custom.send(sym!("[]="), &[key, value]).map(drop))?;
        Ok(custom)
    }
}
