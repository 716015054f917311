//! The native half of io/console: a terminal's size and modes.

use crate::builtins::io::Io;
use crate::runtime::prelude::*;
use crate::runtime::unwind::ensure;
use crate::system::numbers;
use crate::system::numbers::{
    BRKINT, ECHO, ECHOE, ECHOK, ECHONL, ICANON, ICRNL, IEXTEN, IGNBRK, IGNCR, INLCR, ISIG, ISTRIP, IXON, OPOST,
};
use crate::system::terminal::{self, Mode};

/// Changes the terminal's mode, and gives the one that it had.
fn change(io: &Io, edit: &dyn Fn(&mut Mode)) -> Result<Mode> {
    let descriptor = io.settled_descriptor()?;
    let old = io.check(terminal::mode(descriptor))?;
    let mut new = old;
    edit(&mut new);
    io.check(terminal::set_mode(descriptor, &new)).map(|()| old)
}

fn change_during(io: &Io, edit: &dyn Fn(&mut Mode), block: &Block) -> Result {
    let old = change(io, edit)?;
    ensure(block.call1(io), || change(io, &|mode| *mode = old).map(drop))
}

fn raw_mode(keywords: Keywords) -> Result<impl Fn(&mut Mode)> {
    let [least, time, interrupts] = keywords.only(["min", "time", "intr"])?.map(Value::from);
    let tenths = Option::<f64>::from_value(&time)?.map(|seconds| (seconds * 10.0) as u8);
    let (least, interrupts) = (
        Option::<i32>::from_value(&least)?.map_or(tenths.is_none().into(), |least| least as u8),
        interrupts.is_truthy(),
    );
    Ok(move |mode: &mut Mode| {
        mode.c_iflag &= !(IGNBRK | BRKINT | ISTRIP | INLCR | IGNCR | ICRNL | IXON);
        mode.c_lflag &= !(ECHO | ECHOE | ECHOK | ECHONL | ICANON | IEXTEN | if interrupts { 0 } else { ISIG });
        mode.c_oflag &= if interrupts { !0 } else { !OPOST };
        (mode.c_cc[numbers::VMIN], mode.c_cc[numbers::VTIME]) = (least, tenths.unwrap_or(0));
    })
}

fn cooked_mode(mode: &mut Mode) {
    mode.c_iflag |= BRKINT | ICRNL | IXON;
    mode.c_oflag |= OPOST;
    mode.c_lflag |= ECHO | ECHOE | ECHOK | ICANON | ISIG | IEXTEN;
}

/// `IO#winsize -> [Integer, Integer]`
///
/// Returns the terminal's numbers of rows and columns.
pub fn size(this: &Io) -> Result<Vec<u16>> {
    this.check(terminal::size(this.descriptor()?)).map(Vec::from)
}

/// `IO#raw(min: 1, time: nil, intr: false) { |io| ... } -> Object`
///
/// While the block runs, each key is read as it is pressed, and is not shown.
pub fn raw(this: &Io, keywords: Keywords, block: &Block) -> Result {
    change_during(this, &raw_mode(keywords)?, block)
}

/// `IO#raw!(min: 1, time: nil, intr: false) -> self`
///
/// Makes the change that `raw` does, for good.
pub fn make_raw<'a>(this: &'a Io, keywords: Keywords) -> Result<&'a Io> {
    change(this, &raw_mode(keywords)?).map(|_| this)
}

/// `IO#cooked { |io| ... } -> Object`
///
/// While the block runs, input is shown and is read a line at a time.
pub fn cooked(this: &Io, block: &Block) -> Result {
    change_during(this, &cooked_mode, block)
}

/// `IO#cooked! -> self`
///
/// Makes the change that `cooked` does, for good.
pub fn make_cooked(this: &Io) -> Result<&Io> {
    change(this, &cooked_mode).map(|_| this)
}

/// `IO#noecho { |io| ... } -> Object`
///
/// While the block runs, what is typed is not shown.
pub fn without_echo(this: &Io, block: &Block) -> Result {
    change_during(this, &|mode| mode.c_lflag &= !(ECHO | ECHONL), block)
}

/// `IO#echo=(flag)`
///
/// Sets whether what is typed is shown.
pub fn set_echo(this: &Io, flag: bool) -> Result<()> {
    change(this, &|mode| mode.c_lflag = mode.c_lflag & !ECHO | if flag { ECHO } else { 0 }).map(drop)
}

/// `IO#echo? -> true or false`
///
/// Returns whether what is typed is shown.
pub fn echoes(this: &Io) -> Result<bool> {
    Ok(this.check(terminal::mode(this.descriptor()?))?.c_lflag & ECHO != 0)
}

fn discard(io: &Io, queue: i32) -> Result<&Io> {
    if io.is_terminal() {
        io.check(terminal::discard(io.descriptor()?, queue))?;
    }
    Ok(io)
}

/// `IO#iflush -> self`
///
/// Throws away what has been typed and not yet read.
pub fn discard_input(this: &Io) -> Result<&Io> {
    discard(this, numbers::TCIFLUSH)
}

/// `IO#oflush -> self`
///
/// Throws away what has been written and not yet shown.
pub fn discard_output(this: &Io) -> Result<&Io> {
    discard(this, numbers::TCOFLUSH)
}

/// `IO#ioflush -> self`
///
/// Does both `iflush` and `oflush`.
pub fn discard_both(this: &Io) -> Result<&Io> {
    discard(this, numbers::TCIOFLUSH)
}
