//! Sockets. Each one is a plain descriptor that does not block and is not inherited. The sandbox denies all of this.

pub mod address;
pub mod constants;
pub mod message;
pub mod names;

use std::io::{Error, Result};
use std::os::fd::IntoRawFd;

use socket2::Socket;

use self::address::Address;
use super::checked;
use super::sandbox::{self, Access};

fn permit() -> Result<()> {
    sandbox::permit(Access::Network)
}

fn released(socket: Socket) -> Result<i32> {
    socket.set_nonblocking(true).map(|()| socket.into_raw_fd())
}

pub fn open(family: i32, kind: i32, protocol: i32) -> Result<i32> {
    permit()?;
    released(Socket::new(family.into(), kind.into(), Some(protocol.into()))?)
}

pub fn pair(family: i32, kind: i32, protocol: i32) -> Result<[i32; 2]> {
    permit()?;
    let (first, second) = Socket::pair(family.into(), kind.into(), Some(protocol.into()))?;
    Ok([released(first)?, released(second)?])
}

pub fn bind(descriptor: i32, address: &Address) -> Result<()> {
    permit()?;
    // SAFETY: the pointer and the length describe the address.
    checked(unsafe { libc::bind(descriptor, address.as_ptr(), address.length) }).map(drop)
}

pub fn connect(descriptor: i32, address: &Address) -> Result<()> {
    permit()?;
    // SAFETY: the pointer and the length describe the address.
    checked(unsafe { libc::connect(descriptor, address.as_ptr(), address.length) }).map(drop)
}

pub fn listen(descriptor: i32, backlog: i32) -> Result<()> {
    permit()?;
    // SAFETY: the call takes only numbers.
    checked(unsafe { libc::listen(descriptor, backlog) }).map(drop)
}

pub fn shutdown(descriptor: i32, how: i32) -> Result<()> {
    permit()?;
    // SAFETY: the call takes only numbers.
    checked(unsafe { libc::shutdown(descriptor, how) }).map(drop)
}

type AddressCall = unsafe extern "C" fn(i32, *mut libc::sockaddr, *mut libc::socklen_t) -> i32;

fn with_address(descriptor: i32, call: AddressCall) -> Result<(i32, Address)> {
    permit()?;
    let mut address = Address::room();
    // SAFETY: each of these calls writes no more of an address than the length that it is given.
    let result = checked(unsafe { call(descriptor, address.as_mut_ptr(), &mut address.length) })?;
    Ok((result, address))
}

/// A new connection, and the address of its other end.
pub fn accept(descriptor: i32) -> Result<(i32, Address)> {
    let (connection, address) = with_address(descriptor, libc::accept)?;
    super::descriptor::set_close_on_exec(connection, true)?;
    super::descriptor::set_nonblocking(connection, true)?;
    Ok((connection, address))
}

pub fn local_address(descriptor: i32) -> Result<Address> {
    with_address(descriptor, libc::getsockname).map(|(_, address)| address)
}

pub fn peer_address(descriptor: i32) -> Result<Address> {
    with_address(descriptor, libc::getpeername).map(|(_, address)| address)
}

pub fn option(descriptor: i32, level: i32, name: i32) -> Result<Vec<u8>> {
    permit()?;
    let mut value = vec![0_u8; 256];
    let mut length = value.len() as libc::socklen_t;
    // SAFETY: the pointer and the length describe `value`.
    checked(unsafe { libc::getsockopt(descriptor, level, name, value.as_mut_ptr().cast(), &mut length) })?;
    value.truncate(length as usize);
    Ok(value)
}

pub fn set_option(descriptor: i32, level: i32, name: i32, value: &[u8]) -> Result<()> {
    permit()?;
    let length = value.len().try_into().map_err(|_| Error::from_raw_os_error(libc::EINVAL))?;
    // SAFETY: the pointer and the length describe `value`.
    checked(unsafe { libc::setsockopt(descriptor, level, name, value.as_ptr().cast(), length) }).map(drop)
}

/// The user and the group at the other end of a Unix socket.
#[cfg(target_os = "linux")]
pub fn peer_owner(descriptor: i32) -> Result<[u32; 2]> {
    let credentials = option(descriptor, libc::SOL_SOCKET, libc::SO_PEERCRED)?;
    match credentials.as_chunks().0 {
        [_process, user, group] => Ok([*user, *group].map(u32::from_ne_bytes)),
        _ => Err(Error::from_raw_os_error(libc::EINVAL)),
    }
}

/// The user and the group at the other end of a Unix socket.
#[cfg(not(target_os = "linux"))]
pub fn peer_owner(descriptor: i32) -> Result<[u32; 2]> {
    permit()?;
    let (mut user, mut group) = (0, 0);
    // SAFETY: both pointers are to numbers of the right type.
    checked(unsafe { libc::getpeereid(descriptor, &mut user, &mut group) }).map(|_| [user, group])
}

/// A connected socket, as the reader and writer that TLS runs over.
#[cfg(feature = "tls")]
pub struct Wire(pub i32);

#[cfg(feature = "tls")]
impl std::io::Read for Wire {
    fn read(&mut self, room: &mut [u8]) -> Result<usize> {
        permit()?;
        // SAFETY: the pointer and the length describe `room`.
        let count = unsafe { libc::recv(self.0, room.as_mut_ptr().cast(), room.len(), libc::MSG_DONTWAIT) };
        checked(count).map(|count| count as usize)
    }
}

#[cfg(feature = "tls")]
impl std::io::Write for Wire {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        message::send(self.0, bytes, 0, None, &[])
    }

    fn write_vectored(&mut self, pieces: &[std::io::IoSlice]) -> Result<usize> {
        self.write(&pieces.iter().map(|piece| &**piece).collect::<Vec<&[u8]>>().concat())
    }

    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}
