//! How a stream is opened: mode strings such as `"r+b:utf-8"`, numeric flags, and the keywords that say the same.

use super::Io;
use super::encodings::{Encodings, Request};
use crate::builtins::encoding::options::Newline;
use crate::runtime::prelude::*;
use crate::system::numbers;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Access {
    pub reads: bool,
    pub writes: bool,
    pub is_binary: bool,
}

impl Access {
    pub const READ: Access = Access { reads: true, writes: false, is_binary: false };
    pub const WRITE: Access = Access { reads: false, writes: true, is_binary: false };
    pub fn of_flags(flags: i32) -> Access {
        Access {
            reads: flags & numbers::O_ACCMODE != numbers::O_WRONLY,
            writes: flags & numbers::O_ACCMODE != numbers::O_RDONLY,
            is_binary: false,
        }
    }
}

pub struct Mode {
    /// Whether the script chose the flags.
    pub is_given: bool,
    pub flags: i32,
    pub is_binary: bool,
    pub encodings: Encodings,
    pub strips_bom: bool,
    pub permissions: u32,
}

/// The letters of a mode string: its flags, and whether it has `b` and `t`.
fn parse_letters(letters: &[u8]) -> Option<(i32, bool, bool)> {
    let (first, rest) = letters.split_first()?;
    let mut flags = match first {
        b'r' => numbers::O_RDONLY,
        b'w' => numbers::O_WRONLY | numbers::O_CREAT | numbers::O_TRUNC,
        b'a' => numbers::O_WRONLY | numbers::O_CREAT | numbers::O_APPEND,
        _ => return None,
    };
    for letter in rest {
        match letter {
            b'+' => flags = flags & !numbers::O_ACCMODE | numbers::O_RDWR,
            b'x' if *first == b'w' => flags |= numbers::O_EXCL,
            b'b' | b't' => {}
            _ => return None,
        }
    }
    Some((flags, rest.contains(&b'b'), rest.contains(&b't'))).filter(|&(_, binary, text)| !(binary && text))
}

/// An argument that may instead be given as a keyword.
fn either(positional: Option<&Value>, keyword: Option<Value>, name: &str) -> Result<Option<Value>> {
    match (positional.cloned().and_then(Value::non_nil), keyword.and_then(Value::non_nil)) {
        (Some(_), Some(_)) => raise!(ArgumentError, "{name} specified twice"),
        (positional, keyword) => Ok(positional.or(keyword)),
    }
}

impl Mode {
    pub fn new(
        mode: Option<&Value>,
        permissions: Option<&Value>,
        keywords: Keywords,
        default_flags: i32,
    ) -> Result<Mode> {
        let mode = either(mode, keywords.get(sym!("mode")), "mode")?;
        let (mut flags, mut is_binary, mut is_text, mut request) = (default_flags, false, false, None);
        if let Some(mode) = &mode {
            if let Some(number) = if mode.cast::<Str>().is_some() {
                None
            } else {
                mode.try_send(sym!("to_int"), &[])?.filter(Value::is_integer)
            } {
                flags = number.to_i32()?;
            } else {
                let text = mode.to_str()?.to_vec();
                let mut parts = text.splitn(2, |&byte| byte == b':');
                let letters = parts.next().and_then(parse_letters);
                (flags, is_binary, is_text) = letters
                    .ok_or_else(|| error!(ArgumentError, "invalid access mode {}", String::from_utf8_lossy(&text)))?;
                request = parts.next().map(Request::parse).transpose()?;
            }
        }
        flags |= keywords.get(sym!("flags")).and_then(Value::non_nil).map_or(Ok(0), |more| more.to_i32())?;
        let (binmode, textmode) = (
            keywords.get(sym!("binmode")).and_then(Value::non_nil),
            keywords.get(sym!("textmode")).and_then(Value::non_nil),
        );
        for (name, keyword, is_same, is_opposite) in
            [("textmode", &textmode, is_text, is_binary), ("binmode", &binmode, is_binary, is_text)]
        {
            if keyword.is_some() && is_same {
                raise!(ArgumentError, "{name} specified twice");
            }
            if keyword.is_some() && is_opposite {
                raise!(ArgumentError, "both textmode and binmode specified");
            }
        }
        is_binary |= binmode.is_some_and(|flag| flag.is_truthy());
        is_text |= textmode.is_some_and(|flag| flag.is_truthy());
        if is_binary && is_text {
            raise!(ArgumentError, "both textmode and binmode specified");
        }
        let request = match (request, Request::of_keywords(keywords)?) {
            (Some(_), Some(_)) => raise!(ArgumentError, "encoding specified twice"),
            (first, second) => first
                .or(second)
                .unwrap_or(Request { external: is_binary.then_some(Encoding::BINARY), ..Request::default() }),
        };
        let access = Access { is_binary, ..Access::of_flags(flags) };
        let mut encodings =
            Encodings::new(request, keywords, Access { reads: access.reads && !request.strips_bom, ..access })?;
        if is_text && access.reads {
            encodings.options.newline.get_or_insert(Newline::Universal);
        }
        let permissions = either(permissions, keywords.get(sym!("perm")), "perm")?
            .map_or(Ok(0o666), |permissions| permissions.to_i32())? as u32;
        Ok(Mode { is_given: mode.is_some(), flags, is_binary, encodings, strips_bom: request.strips_bom, permissions })
    }

    pub fn access(&self) -> Access {
        Access { is_binary: self.is_binary, ..Access::of_flags(self.flags) }
    }

    /// Gives a stream that has just been opened its encodings.
    pub fn apply(self, io: &Io) -> Result<()> {
        io.encodings.replace(self.encodings);
        if self.strips_bom && io.access.get().reads {
            super::encodings::strip_bom(io)?;
        }
        Ok(())
    }
}
