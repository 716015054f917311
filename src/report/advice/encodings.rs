//! What to say when a byte-order mark or an encoding is why an operation on text failed.

pub const MARKED_KEY: &str =
    "the key is there, but starts with a byte-order mark; read the file with `encoding: \"bom|utf-8\"`";

/// Parts of messages, and the advice for them. The first that fits is given.
const CAUSES: &[(&[&str], &str)] = &[
    (
        &["\u{feff}", "\\uFEFF", "\\xEF\\xBB\\xBF"],
        "the text starts with a byte-order mark; read the file with `encoding: \"bom|utf-8\"`",
    ),
    (
        &["\\xFF\\xFE", "\\xFE\\xFF", "{\0", "[\0"],
        "the text looks like UTF-16; read the file with `mode: \"rb:bom|utf-8\"` and `.encode(\"utf-8\")`",
    ),
    (
        &["Illegal quoting in line 1."],
        "a quote must start its field; if it seems to, a byte-order mark is before it, so read the file with `encoding: \"bom|utf-8\"`",
    ),
    (
        &[
            "nvalid byte sequence in UTF-8",
            "invalid UTF-8",
            "UTF-8 octet",
            "input string invalid",
            "illegal/malformed utf-8",
            "invalid symbol in encoding UTF-8",
            "\" on UTF-8",
        ],
        "the text is in another encoding; name it when reading, as in `File.read(path, encoding: \"windows-1252:utf-8\")`",
    ),
    (
        &[
            "\" from BINARY (ASCII-8BIT) to ",
            "\" from ASCII-8BIT to ",
            "in conversion from ASCII-8BIT",
            "\" on US-ASCII",
        ],
        "the text is not tagged with its real encoding; name that first, as in `.force_encoding(\"utf-8\")`",
    ),
    (
        &["incompatible character encodings"],
        "the two strings are in different encodings; convert one with `.encode`, or retag bytes with `.force_encoding`",
    ),
    (
        &["incompatible encoding regexp match"],
        "the text is not in UTF-8; for a file with a byte-order mark, read it with `mode: \"rb:bom|utf-8\"` and `.encode(\"utf-8\")`",
    ),
];

pub fn about_message(message: &str) -> Option<&'static str> {
    CAUSES.iter().find(|(parts, _)| parts.iter().any(|part| message.contains(part))).map(|&(_, advice)| advice)
}
