//! Reading a socket one TLS record at a time.
//!
//! Programs wait for the socket to be readable before they read from the connection. That works only if the records
//! that they have not asked for yet are still in the socket, as they are with OpenSSL.

use std::cell::Cell;
use std::io::{IoSlice, Read, Result, Write};

use crate::system::socket::Wire;

/// A header ends with two bytes that give the length of the body.
const HEADER_LENGTH: usize = 5;

/// Where the next byte is in its record.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Header { seen: usize, last_two: u16 },
    Body { left: usize },
}

impl Place {
    pub const START: Place = Place::Header { seen: 0, last_two: 0 };

    fn room(self) -> usize {
        match self {
            Place::Header { seen, .. } => HEADER_LENGTH - seen,
            Place::Body { left } => left,
        }
    }

    /// `bytes` must fit in the room.
    fn after(self, bytes: &[u8]) -> Place {
        let left = match self {
            Place::Body { left } => left - bytes.len(),
            Place::Header { seen, last_two } => {
                let last_two = bytes.iter().fold(last_two, |last_two, &byte| last_two << 8 | u16::from(byte));
                if bytes.len() < self.room() {
                    return Place::Header { seen: seen + bytes.len(), last_two };
                }
                last_two.into()
            }
        };
        if left == 0 { Place::START } else { Place::Body { left } }
    }
}

pub(super) struct Records<'a> {
    pub wire: Wire,
    pub place: &'a Cell<Place>,
}

impl Read for Records<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let place = self.place.get();
        let limit = place.room().min(buffer.len());
        let count = self.wire.read(&mut buffer[..limit])?;
        self.place.set(place.after(&buffer[..count]));
        Ok(count)
    }
}

impl Write for Records<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        self.wire.write(bytes)
    }

    fn write_vectored(&mut self, pieces: &[IoSlice]) -> Result<usize> {
        self.wire.write_vectored(pieces)
    }

    fn flush(&mut self) -> Result<()> {
        self.wire.flush()
    }
}
