//! One compressor or decompressor, and the input that it has not yet taken.

use std::cell::RefCell;

use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Inflate, InflateError, InflateFlush, Status, Strategy};

use crate::runtime::error::check_growth;
use crate::runtime::prelude::*;

/// The most that is read or written between two safe points.
const STEP: usize = 1 << 17;
/// Added to the window bits, these ask for the gzip format, and for whichever of the two formats is there.
const GZIP: i32 = 16;
const EITHER: i32 = 32;

enum Engine {
    Compressor(Deflate),
    Decompressor(Inflate),
}

struct State {
    engine: Engine,
    input: Vec<u8>,
    taken: usize,
    /// The checksum of the plain bytes: Adler-32 for the zlib format, and CRC-32 for the others.
    checksum: u32,
    uses_adler: bool,
}

/// Why a run ended, other than by a fault.
#[derive(PartialEq)]
enum Pause {
    Unfinished,
    NeedsInput,
    NeedsDictionary(u32),
    End,
}

pub struct Codec(RefCell<State>);

payload!(Codec as "Zlib::Codec" {});

/// `class Zlib::Codec`
///
/// The engine of a Zlib::ZStream. It is private to the library.
pub fn define(class: &Module) {
    class.forbid_instances();
}

fn start(class: &Module, engine: Engine, window_bits: i32) -> Gc<Codec> {
    let uses_adler = (0..GZIP).contains(&window_bits);
    let state = State { engine, input: Vec::new(), taken: 0, checksum: uses_adler.into(), uses_adler };
    class.instantiate(Codec(state.into()))
}

/// `Zlib::Codec.compressor(level, window_bits, memory_level, strategy) -> Zlib::Codec or nil`
///
/// Starts to compress. Returns nil if a setting is out of range.
pub fn compressor(this: &Module, level: i32, window_bits: i32, mem_level: i32, strategy: i32) -> Option<Gc<Codec>> {
    let strategy = Strategy::try_from(strategy).ok()?;
    let is_valid = matches!((level, window_bits, mem_level), (-1..=9, -15..=-9 | 8..=15 | 25..=31, 1..=9));
    let config = DeflateConfig { level, window_bits, mem_level, strategy, ..DeflateConfig::default() };
    is_valid.then(|| start(this, Engine::Compressor(Deflate::new_with_config(config)), window_bits))
}

/// `Zlib::Codec.decompressor(window_bits) -> Zlib::Codec or nil`
///
/// Starts to decompress. Returns nil if the window is out of range.
pub fn decompressor(this: &Module, window_bits: i32) -> Option<Gc<Codec>> {
    let is_valid = (-15..EITHER + GZIP).contains(&window_bits) && matches!(window_bits.abs() % GZIP, 0 | 8..);
    let engine = || Engine::Decompressor(Inflate::new(window_bits >= 0, window_bits.unsigned_abs() as u8));
    is_valid.then(|| start(this, engine(), window_bits))
}

impl State {
    fn totals(&self) -> (u64, u64) {
        match &self.engine {
            Engine::Compressor(engine) => (engine.total_in(), engine.total_out()),
            Engine::Decompressor(engine) => (engine.total_in(), engine.total_out()),
        }
    }

    /// Fills some of `room`, and says how much.
    fn step(&mut self, room: &mut [u8], flush: DeflateFlush) -> (usize, std::result::Result<Pause, &'static str>) {
        let before = self.totals();
        let waiting = &self.input[self.taken..];
        let input = &waiting[..waiting.len().min(STEP)];
        let flush = if input.len() < waiting.len() { DeflateFlush::NoFlush } else { flush };
        let pause = |status| if status == Status::StreamEnd { Pause::End } else { Pause::Unfinished };
        let outcome = match &mut self.engine {
            Engine::Compressor(engine) => engine.compress(input, room, flush).map(pause).map_err(|_| "stream error"),
            Engine::Decompressor(engine) => match engine.decompress(input, room, InflateFlush::NoFlush) {
                Err(InflateError::NeedDict { dict_id }) => Ok(Pause::NeedsDictionary(dict_id)),
                other => other.map(pause).map_err(|_| engine.error_message().unwrap_or("data error")),
            },
        };
        let after = self.totals();
        let (read, written) = ((after.0 - before.0) as usize, (after.1 - before.1) as usize);
        let plain = if matches!(self.engine, Engine::Compressor(_)) { &input[..read] } else { &room[..written] };
        let add = if self.uses_adler { zlib_rs::adler32::adler32 } else { zlib_rs::crc32::crc32 };
        self.checksum = add(self.checksum, plain);
        self.taken += read;
        let is_starved = self.taken == self.input.len() && written < room.len();
        (written, if is_starved && outcome == Ok(Pause::Unfinished) { Ok(Pause::NeedsInput) } else { outcome })
    }
}

/// `Zlib::Codec#feed(text) -> nil`
///
/// Adds to the input.
pub fn feed(this: &Gc<Codec>, text: Str) -> Result<()> {
    check_growth(waiting(this), text.len())?;
    let state = &mut *this.0.borrow_mut();
    state.input.drain(..std::mem::take(&mut state.taken));
    state.input.extend_from_slice(&text.bytes());
    Ok(())
}

/// `Zlib::Codec#run(output, flush, limit = nil) -> Symbol, Integer or String`
///
/// Adds to `output`, and says why it stopped: `:full` at `limit` bytes, `:needs_input`, `:end`, the checksum of a
/// dictionary that it needs, or the text of a fault.
pub fn run(this: &Gc<Codec>, output: &Str, flush: i32, limit: Maybe<i64>) -> Result {
    output.check_frozen()?;
    let Ok(flush) = DeflateFlush::try_from(flush) else { return Ok("stream error".into()) };
    let limit = limit.map_or(usize::MAX, |limit| limit.max(0) as usize);
    let mut room = vec![0; (4 * waiting(this)).clamp(1 << 10, STEP)];
    while output.len() < limit {
        let size = room.len().min(limit - output.len());
        let (written, outcome) = this.0.borrow_mut().step(&mut room[..size], flush);
        check_growth(output.len(), written)?;
        output.push_bytes(&room[..written]);
        match outcome {
            Ok(Pause::Unfinished) => check_stack()?,
            Ok(Pause::NeedsInput) => return Ok(sym!("needs_input").into()),
            Ok(Pause::NeedsDictionary(checksum)) => return Ok(checksum.into()),
            Ok(Pause::End) => return Ok(sym!("end").into()),
            Err(fault) => return Ok(fault.into()),
        }
        room.resize((2 * room.len()).min(STEP), 0);
    }
    Ok(sym!("full").into())
}

/// `Zlib::Codec#waiting -> Integer`
///
/// Returns the length of the input that has not been taken.
pub fn waiting(this: &Gc<Codec>) -> usize {
    let state = this.0.borrow();
    state.input.len() - state.taken
}

/// `Zlib::Codec#take_input -> String`
///
/// Removes the input that has not been taken.
pub fn take_input(this: &Gc<Codec>) -> Str {
    let state = &mut *this.0.borrow_mut();
    Str::new(&std::mem::take(&mut state.input)[std::mem::take(&mut state.taken)..], Encoding::BINARY)
}

/// `Zlib::Codec#progress -> Array`
///
/// Returns the bytes read, the bytes written, and the checksum of the plain ones.
pub fn progress(this: &Gc<Codec>) -> Array {
    let state = this.0.borrow();
    let (read, written) = state.totals();
    [read, written, state.checksum.into()].into_iter().collect()
}

/// `Zlib::Codec#use_dictionary(text) -> true or false`
///
/// Sets the dictionary, and says whether it was accepted.
pub fn use_dictionary(this: &Gc<Codec>, text: Str) -> bool {
    match &mut this.0.borrow_mut().engine {
        Engine::Compressor(engine) => engine.set_dictionary(&text.bytes()).is_ok(),
        Engine::Decompressor(engine) => engine.set_dictionary(&text.bytes()).is_ok(),
    }
}

/// `Zlib::Codec#use_level(level) -> true or false`
///
/// Changes the level of a compressor that has been flushed, and says whether it could.
pub fn use_level(this: &Gc<Codec>, level: i32) -> bool {
    match &mut this.0.borrow_mut().engine {
        Engine::Compressor(engine) => engine.set_level(level).is_ok(),
        Engine::Decompressor(_) => false,
    }
}
