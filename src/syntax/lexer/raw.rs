//! The logos lexers, one for each mode. They split bytes into pieces and know nothing of context.

use logos::Logos;

/// A piece of code.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
#[logos(subpattern word = br"[A-Za-z_\x80-\xff][A-Za-z0-9_\x80-\xff]*")]
#[logos(subpattern digits = br"[0-9]+(_[0-9]+)*")]
pub enum Code {
    #[regex(br"[ \t\r\x0b\x0c]+")]
    Space,
    #[token(b"\n")]
    Newline,
    #[regex(br"\\\r?\n")]
    Continuation,
    #[token(b"#")]
    Comment,
    #[regex(br"[\x00\x04\x1a]")]
    EndOfScript,
    #[regex(br"(?&word)")]
    Word,
    #[regex(br"@(?&word)")]
    InstanceVariable,
    #[regex(br"@@(?&word)")]
    ClassVariable,
    #[regex(br#"\$((?&word)|[0-9]+|-[A-Za-z0-9_]|[~*$?!@/\\;,.=:<>"&`'+])"#)]
    GlobalVariable,
    #[regex(br"(?&digits)")]
    Decimal,
    #[regex(br"0[xX][0-9a-fA-F]+(_[0-9a-fA-F]+)*|0[bBoOdD](?&digits)")]
    Radix,
    #[regex(br"(?&digits)\.(?&digits)")]
    Fraction,
    #[regex(br"(?&digits)(\.(?&digits))?[eE][+-]?(?&digits)")]
    Exponent,
    #[regex(br#"["'`]"#)]
    Quote,
    #[regex(br"(\*\*|<<|>>|&&|\|\||[-+*/%&|^])=")]
    OpAssign,
    #[regex(br"\*\*|<<|>>|&&|\|\||<=>|===?|=~|![=~]?|[<>]=?|[-+*/%&|^~]")]
    Operator,
    #[regex(br"\.\.?\.?|&\.|::?|=>?|->|[?,;(){}\[\]]")]
    Punctuation,
}

/// The name of a method, as it is written after `def`, a dot or the colon of a symbol.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
pub enum Name {
    #[regex(br"[A-Za-z_\x80-\xff][A-Za-z0-9_\x80-\xff]*")]
    Word,
    #[regex(br"\[\]=?|\*\*|<<|>>|<=>|===?|=~|![=~@]?|[<>]=?|[-+~]@?|[*/%&|^`]")]
    Operator,
}

/// A piece of a string, regexp, word list or heredoc. Any punctuation may be the delimiter, so each stands alone.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
pub enum Body {
    #[regex(br"[A-Za-z0-9\x80-\xff]+", priority = 3)]
    Plain,
    #[regex(br"[ \t\x0b\x0c]+", priority = 3)]
    Space,
    #[regex(br"\r?\n", priority = 3)]
    Newline,
    #[token(b"\\", priority = 3)]
    Backslash,
    #[token(b"#", priority = 3)]
    Hash,
    #[regex(br"[\x00-\x7f]", priority = 1)]
    Punctuation,
}

/// The piece at the start of `text`, and its length.
pub fn first<'s, T: Logos<'s, Source = [u8], Extras = ()>>(text: &'s [u8]) -> Option<(T, usize)> {
    let mut lexer = T::lexer(text);
    let piece = lexer.next()?.ok()?;
    Some((piece, lexer.span().end))
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80
}

pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// Whether a name starts with a capital letter, in any script.
pub fn is_constant_name(name: &[u8]) -> bool {
    match name.first() {
        Some(byte) if byte.is_ascii() => byte.is_ascii_uppercase(),
        _ => name.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()).is_some_and(|first| {
            first.is_uppercase() || (!first.is_lowercase() && first.to_lowercase().next() != Some(first))
        }),
    }
}
