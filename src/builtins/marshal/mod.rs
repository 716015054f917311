//! `module Marshal`
//!
//! Turns objects into bytes and back, in Ruby's format 4.8. Load only data that you trust: it names classes to make.

pub mod dump;
pub mod load;

const VERSION: [u8; 2] = [4, 8];

/// `Marshal::MAJOR_VERSION -> Integer`
///
/// The first byte of the data.
pub fn major_version() -> u8 {
    VERSION[0]
}

/// `Marshal::MINOR_VERSION -> Integer`
///
/// The second byte of the data.
pub fn minor_version() -> u8 {
    VERSION[1]
}

/// Writes a number of up to 32 bits: a small one in a byte, and any other as a count of bytes and those bytes.
pub fn write_long(output: &mut Vec<u8>, number: i64) {
    match number {
        0 => output.push(0),
        1..123 => output.push(number as u8 + 5),
        -123..0 => output.push((number - 5) as u8),
        _ => {
            let count = (1..4).find(|count| matches!(number >> (8 * count), 0 | -1)).unwrap_or(4);
            output.push((count * number.signum()) as u8);
            output.extend(&number.to_le_bytes()[..count as usize]);
        }
    }
}

/// Reads what [`write_long`] wrote, with `next` giving each byte.
fn decode_long<E>(mut next: impl FnMut() -> Result<u8, E>) -> Result<i64, E> {
    Ok(match i64::from(next()? as i8) {
        small @ 5.. => small - 5,
        small @ ..=-5 => small + 5,
        count => {
            let mut bytes = [if count < 0 { 0xff } else { 0 }; 8];
            for byte in &mut bytes[..count.unsigned_abs() as usize] {
                *byte = next()?;
            }
            i64::from_le_bytes(bytes)
        }
    })
}

pub fn read_long(bytes: &mut &[u8]) -> Option<i64> {
    decode_long(|| bytes.split_off_first().copied().ok_or(())).ok()
}
