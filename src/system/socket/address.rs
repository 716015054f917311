//! Socket addresses. Ruby passes them around as the bytes of the system's own structures, whose layouts differ.

use std::io::{Error, Result};
use std::mem::offset_of;

const CAPACITY: usize = size_of::<libc::sockaddr_storage>();
const PATH_START: usize = offset_of!(libc::sockaddr_un, sun_path);
pub const MAX_PATH_LENGTH: usize = size_of::<libc::sockaddr_un>() - PATH_START;

#[derive(Clone)]
#[repr(C, align(8))]
pub struct Address {
    bytes: [u8; CAPACITY],
    pub(super) length: libc::socklen_t,
}

impl Address {
    /// Room for the system to write any address in.
    pub(super) fn room() -> Address {
        Address { bytes: [0; CAPACITY], length: CAPACITY as libc::socklen_t }
    }

    pub fn new(bytes: &[u8]) -> Result<Address> {
        let mut address = Address::room();
        address.bytes.get_mut(..bytes.len()).ok_or(Error::from_raw_os_error(libc::EINVAL))?.copy_from_slice(bytes);
        address.length = bytes.len() as libc::socklen_t;
        Ok(address)
    }

    /// The address of a Unix socket, or `None` if the path is too long. A path that starts with a zero byte is
    /// abstract, and its length matters.
    pub fn of_path(path: &[u8]) -> Option<Address> {
        let mut address = Address::room();
        let family = (libc::AF_UNIX as libc::sa_family_t).to_ne_bytes();
        address.bytes[offset_of!(libc::sockaddr, sa_family)..][..family.len()].copy_from_slice(&family);
        address.bytes[PATH_START..][..MAX_PATH_LENGTH].get_mut(..path.len())?.copy_from_slice(path);
        let is_exact = cfg!(target_os = "linux") && path.first().is_none_or(|&first| first == 0);
        address.length = (PATH_START + if is_exact { path.len() } else { MAX_PATH_LENGTH }) as libc::socklen_t;
        Some(address)
    }

    /// Copies an address that the system made.
    ///
    /// # Safety
    ///
    /// `source` must point to `length` bytes.
    pub(super) unsafe fn copy(source: *const libc::sockaddr, length: usize) -> Result<Address> {
        // SAFETY: the caller's promise.
        Address::new(unsafe { std::slice::from_raw_parts(source.cast(), length) })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..CAPACITY.min(self.length as usize)]
    }

    pub(super) fn as_ptr(&self) -> *const libc::sockaddr {
        self.bytes.as_ptr().cast()
    }

    pub(super) fn as_mut_ptr(&mut self) -> *mut libc::sockaddr {
        self.bytes.as_mut_ptr().cast()
    }

    fn field<const N: usize>(&self, offset: usize) -> Option<[u8; N]> {
        self.bytes().get(offset..)?.first_chunk().copied()
    }

    pub fn family(&self) -> i32 {
        let field = self.field(offset_of!(libc::sockaddr, sa_family));
        field.map_or(libc::AF_UNSPEC, |bytes| libc::sa_family_t::from_ne_bytes(bytes).into())
    }

    /// The port, and the four or sixteen bytes of the host.
    pub fn internet(&self) -> Option<(u16, Vec<u8>)> {
        let host = match self.family() {
            libc::AF_INET => self.field::<4>(offset_of!(libc::sockaddr_in, sin_addr))?.to_vec(),
            libc::AF_INET6 => self.field::<16>(offset_of!(libc::sockaddr_in6, sin6_addr))?.to_vec(),
            _ => return None,
        };
        Some((u16::from_be_bytes(self.field(offset_of!(libc::sockaddr_in, sin_port))?), host))
    }

    pub fn path(&self) -> Option<&[u8]> {
        let padded = self.bytes().get(PATH_START..).filter(|_| self.family() == libc::AF_UNIX)?;
        Some(&padded[..padded.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)])
    }
}
