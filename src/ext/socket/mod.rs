//! The native half of `socket`: the system's calls, none of which waits. stdlib/socket/ has the classes.
//!
//! `class BasicSocket < IO`
//!
//! What every kind of socket has. Waiting on one lets other threads run.
//!
//! `module BasicSocket::System`
//!
//! The calls behind the socket classes. It is private to the library.

pub mod names;

use std::io::ErrorKind;

use crate::builtins::errno::{OrRaise, error_at};
use crate::builtins::io::encodings::binmode;
use crate::builtins::io::mode::Access;
use crate::builtins::io::read::check_length;
use crate::builtins::io::{Io, flush_standard_output};
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;
use crate::system::socket::address::Address;
use crate::system::socket::message::{self, Control};
use crate::system::socket::{self as os, constants};

impl FromValue<'_> for Address {
    fn from_value(value: &Value) -> Result<Address> {
        let address = Address::new(&value.to_str()?.bytes());
        address.map_err(|_| error!(ArgumentError, "sockaddr string too big"))
    }
}

impl From<Address> for Value {
    fn from(address: Address) -> Value {
        binary(address.bytes()).into()
    }
}

impl FromValue<'_> for Control {
    fn from_value(value: &Value) -> Result<Control> {
        let [level, kind, data] = &value.to_ary()?.to_vec()[..] else {
            raise!(ArgumentError, "an array of [level, type, data] argument required")
        };
        Ok(Control { level: level.to_i32()?, kind: kind.to_i32()?, data: data.to_str()?.to_vec() })
    }
}

fn binary(bytes: &[u8]) -> Str {
    Str::new(bytes, Encoding::BINARY)
}

/// `None` if the call would have had to wait.
fn unless_blocked<T>(result: std::io::Result<T>, call: &dyn std::fmt::Display) -> Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => Ok(None),
        other => other.map(Some).or_raise_at("", call),
    }
}

/// `BasicSocket::System.numbers -> Array`
///
/// Returns the name and value of each of the system's constants.
pub fn numbers() -> Array {
    constants::all().map(|(name, number)| Array::pair(Sym::new(name), number)).collect()
}

/// `BasicSocket::System.open(family, type, protocol) -> Integer`
///
/// Returns the descriptor of a new socket.
pub fn open(family: i32, kind: i32, protocol: i32) -> Result<i32> {
    os::open(family, kind, protocol).or_raise_at("", &"socket(2)")
}

/// `BasicSocket::System.pair(family, type, protocol) -> Array`
///
/// Returns the descriptors of two sockets that are connected.
pub fn pair(family: i32, kind: i32, protocol: i32) -> Result<Array> {
    os::pair(family, kind, protocol).map(Array::from_iter).or_raise_at("", &"socketpair(2)")
}

/// `BasicSocket::System.adopt(socket, descriptor, owns) -> BasicSocket`
///
/// Gives a descriptor to a new object. If that `owns` it, the two are freed together.
pub fn adopt(socket: &Io, descriptor: i32, owns: bool) -> Result<&Io> {
    crate::system::descriptor::status_flags(descriptor).or_raise()?;
    socket.attach(descriptor, Access { reads: true, writes: true, is_binary: true });
    socket.closes_when_freed.set(owns);
    socket.is_sync.set(true);
    binmode(socket)
}

/// `BasicSocket::System.bind(socket, address, description) -> Integer`
///
/// Gives the socket its own address.
pub fn bind(socket: &Io, address: Address, description: Str) -> Result<i64> {
    os::bind(socket.descriptor()?, &address).map(|()| 0).or_raise_at("", &description)
}

/// `BasicSocket::System.listen(socket, backlog) -> Integer`
///
/// Lets the socket take connections.
pub fn listen(socket: &Io, backlog: i32) -> Result<i64> {
    os::listen(socket.descriptor()?, backlog).map(|()| 0).or_raise_at("", &"listen(2)")
}

/// `BasicSocket::System.connect(socket, address) -> Integer`
///
/// Starts to connect, and returns the error number or 0.
pub fn connect(socket: &Io, address: Address) -> Result<i32> {
    match os::connect(socket.descriptor()?, &address) {
        Ok(()) => Ok(0),
        Err(error) => error.raw_os_error().ok_or_else(|| error_at(&error, "", &"connect(2)")),
    }
}

/// `BasicSocket::System.accept(socket) -> Array or nil`
///
/// Returns the descriptor and the address of a connection, if one is waiting.
pub fn accept(socket: &Io) -> Result<Option<Array>> {
    if !socket.wait_until(libc::POLLIN, Some(std::time::Instant::now()))? {
        return Ok(None);
    }
    match os::accept(socket.descriptor()?) {
        Err(error) if error.kind() == ErrorKind::ConnectionAborted => Ok(None),
        other => Ok(unless_blocked(other, &"accept(2)")?.map(|(descriptor, peer)| Array::pair(descriptor, peer))),
    }
}

/// `BasicSocket::System.transmit(socket, data, flags, address, controls, description) -> Integer or nil`
///
/// Sends a message if there is room, and returns the number of bytes sent.
pub fn transmit(
    socket: &Io,
    data: Str,
    flags: i32,
    to: Maybe<Address>,
    controls: Maybe<Array>,
    description: Maybe<Str>,
) -> Result<Option<usize>> {
    let controls = controls.iter().flat_map(Array::iter).map(|control| Control::from_value(&control));
    let controls = controls.collect::<Result<Vec<Control>>>()?;
    socket.flush()?;
    flush_standard_output();
    let result = message::send(socket.descriptor()?, &data.bytes(), flags, to.as_ref(), &controls);
    unless_blocked(result, &description.unwrap_or_else(|| "send(2)".into()))
}

/// `BasicSocket::System.receive(socket, limit, flags, control_limit, call) -> Array or nil`
///
/// Returns the data, sender, flags and controls of a message, if one is waiting.
pub fn receive(socket: &Io, limit: i64, flags: i32, control_limit: i64, call: Str) -> Result<Option<Array>> {
    let (limit, control_limit) = (check_memory(check_length(limit)?)?, check_length(control_limit)?);
    // What the stream has read ahead comes first, as if it were still with the system.
    if socket.buffered() > 0 {
        if !socket.is_read_ahead_hidden.get() {
            raise!(IOError, "recv for buffered IO");
        }
        let data = socket.take_bytes(limit);
        if flags & libc::MSG_PEEK != 0 {
            socket.input.borrow_mut().push_back(&data.bytes());
        }
        return Ok(Some(Array::from([data.into(), binary(b"").into(), 0.into(), Array::new().into()])));
    }
    let result = message::receive(socket.descriptor()?, limit, flags, control_limit);
    let Some(received) = unless_blocked(result, &call)? else { return Ok(None) };
    let describe = |item: &Control| Array::from([item.level.into(), item.kind.into(), binary(&item.data).into()]);
    Ok(Some(Array::from([
        Str::from_vec(received.data, Encoding::BINARY).into(),
        received.sender.into(),
        received.flags.into(),
        received.controls.iter().map(describe).collect::<Array>().into(),
    ])))
}

/// `BasicSocket::System.shutdown(socket, how) -> Integer`
///
/// Ends reading, writing or both.
pub fn shutdown(socket: &Io, how: i32) -> Result<i64> {
    os::shutdown(socket.descriptor()?, how).map(|()| 0).or_raise_at("", &"shutdown(2)")
}

/// `BasicSocket::System.close_half(socket, how) -> true or false`
///
/// Ends reading or writing for good, and says whether the other half is still open.
pub fn close_half(socket: &Io, how: i32) -> Result<bool> {
    socket.flush()?;
    os::shutdown(socket.descriptor()?, how).or_none()?;
    let mut access = socket.access.get();
    access.reads &= how != libc::SHUT_RD;
    access.writes &= how != libc::SHUT_WR;
    socket.access.set(access);
    Ok(access.reads || access.writes)
}

/// `BasicSocket::System.option(socket, level, name) -> String`
///
/// Returns the bytes of an option.
pub fn option(socket: &Io, level: i32, name: i32) -> Result<Str> {
    os::option(socket.descriptor()?, level, name).map(|bytes| binary(&bytes)).or_raise_at("", &"getsockopt(2)")
}

/// `BasicSocket::System.set_option(socket, level, name, bytes) -> Integer`
///
/// Sets an option.
pub fn set_option(socket: &Io, level: i32, name: i32, bytes: Str) -> Result<i64> {
    let result = os::set_option(socket.descriptor()?, level, name, &bytes.bytes());
    result.map(|()| 0).or_raise_at("", &"setsockopt(2)")
}

/// `BasicSocket#getsockname -> String`
///
/// Returns the socket's own address, packed.
///
/// ```ruby
/// TCPServer.open("127.0.0.1", 0) { Socket.unpack_sockaddr_in(it.getsockname).last }  # => "127.0.0.1"
/// ```
pub fn getsockname(this: &Io) -> Result<Address> {
    os::local_address(this.descriptor()?).or_raise_at("", &"getsockname(2)")
}

/// `BasicSocket#getpeername -> String`
///
/// Returns the address of the other end, packed.
///
/// ```ruby
/// TCPServer.open("127.0.0.1", 0, &:getpeername)  # raises Errno::ENOTCONN
/// ```
pub fn getpeername(this: &Io) -> Result<Address> {
    os::peer_address(this.descriptor()?).or_raise_at("", &"getpeername(2)")
}

/// `BasicSocket#getpeereid -> Array`
///
/// Returns the user and the group at the other end of a Unix socket.
///
/// ```ruby
/// UNIXSocket.pair.first.getpeereid == [Process.euid, Process.egid]  # => true
/// ```
pub fn getpeereid(this: &Io) -> Result<Array> {
    os::peer_owner(this.descriptor()?).map(Array::from_iter).or_raise_at("", &"getpeereid(3)")
}
