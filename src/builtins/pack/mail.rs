//! The three ways of writing bytes as mail-safe text: Base64, uuencoding and quoted-printable.

use crate::builtins::string::inspect::parse_hex;

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const UUENCODE: &[u8; 64] = b"`!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_";

/// Writes each three bytes as four digits. `padding` stands in for the digits that hold no bits.
fn encode_sextets(bytes: &[u8], digits: &[u8; 64], padding: u8, output: &mut Vec<u8>) {
    for group in bytes.chunks(3) {
        let bits = (0..3).fold(0, |bits, index| bits << 8 | usize::from(group.get(index).copied().unwrap_or(0)));
        output.extend(
            (0..4).map(|index| if index > group.len() { padding } else { digits[bits >> (18 - 6 * index) & 63] }),
        );
    }
}

fn decode_sextets(sextets: &[u8]) -> Vec<u8> {
    let mut output = Vec::with_capacity(sextets.len());
    for group in sextets.chunks(4) {
        let bits = (0..4).fold(0, |bits, index| bits << 6 | u32::from(group.get(index).copied().unwrap_or(0)));
        output.extend_from_slice(&bits.to_be_bytes()[1..group.len()]);
    }
    output
}

/// Writes lines of `line_length` bytes each, or with none, one line without an end.
pub fn encode_base64(bytes: &[u8], line_length: Option<usize>, output: &mut Vec<u8>) {
    for line in bytes.chunks(line_length.unwrap_or(usize::MAX)) {
        encode_sextets(line, BASE64, b'=', output);
        output.extend(line_length.map(|_| b'\n'));
    }
}

/// Reads Base64, skipping anything else.
pub fn decode_base64(text: &[u8]) -> Vec<u8> {
    let mut sextets = Vec::with_capacity(text.len());
    for &byte in text {
        sextets.push(match byte {
            b'A'..=b'Z' => byte - b'A',
            b'a'..=b'z' => byte - b'a' + 26,
            b'0'..=b'9' => byte - b'0' + 52,
            b'+' => 62,
            b'/' => 63,
            b'=' if sextets.len() % 4 >= 2 => break,
            _ => continue,
        });
    }
    decode_sextets(&sextets)
}

/// Reads Base64 that is exactly what encoding the result would give.
pub fn decode_strict_base64(text: &[u8]) -> Option<Vec<u8>> {
    let (bytes, mut again) = (decode_base64(text), Vec::with_capacity(text.len()));
    encode_base64(&bytes, None, &mut again);
    (again == text).then_some(bytes)
}

pub fn uuencode(bytes: &[u8], line_length: usize, output: &mut Vec<u8>) {
    for line in bytes.chunks(line_length) {
        output.push(b' ' + line.len() as u8);
        encode_sextets(line, UUENCODE, b'`', output);
        output.push(b'\n');
    }
}

pub fn uudecode(text: &[u8]) -> Vec<u8> {
    let (sextet, mut output) = (|byte: &u8| byte.wrapping_sub(b' ') & 63, Vec::new());
    for line in text.split(|&byte| byte == b'\n') {
        let [length @ b'!'..=b'`', digits @ ..] = line else { break };
        let mut bytes = decode_sextets(&digits.iter().map(sextet).collect::<Vec<u8>>());
        bytes.resize(sextet(length).into(), 0);
        output.extend(bytes);
    }
    output
}

pub fn encode_quoted(bytes: &[u8], line_length: usize, output: &mut Vec<u8>) {
    let mut line_start = output.len();
    for &byte in bytes {
        match byte {
            b'\n' if output.len() > line_start && matches!(output.last(), Some(b' ' | b'\t')) => {
                output.extend(b"=\n\n")
            }
            b'\n' | b'\t' | b' '..=b'<' | b'>'..=b'~' => output.push(byte),
            _ => output.extend(format!("={byte:02X}").bytes()),
        }
        if byte != b'\n' && output.len() - line_start > line_length {
            output.extend(b"=\n");
        }
        if output.ends_with(b"\n") {
            line_start = output.len();
        }
    }
    if output.len() > line_start {
        output.extend(b"=\n");
    }
}

/// Reads quoted-printable text. From a malformed escape on, the text is taken as it is.
pub fn decode_quoted(mut text: &[u8]) -> Vec<u8> {
    let mut output = Vec::with_capacity(text.len());
    loop {
        text = match text {
            [b'=', b'\n', rest @ ..] | [b'=', b'\r', b'\n', rest @ ..] => rest,
            [b'=', high, low, rest @ ..] if let Some(byte) = parse_hex(&[*high, *low]) => {
                output.push(byte as u8);
                rest
            }
            [] | [b'=', ..] => return [&output, text].concat(),
            [byte, rest @ ..] => {
                output.push(*byte);
                rest
            }
        };
    }
}
