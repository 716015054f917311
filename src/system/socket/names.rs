//! The names of hosts, services and network interfaces.

use std::ffi::{CStr, CString, c_char};
use std::io::{PipeReader, Result};
use std::os::fd::AsRawFd;
use std::ptr::{null, null_mut};
use std::sync::{Mutex, mpsc};

use super::address::Address;
use super::permit;
use crate::system::{checked, signal};

/// An answer, or one of the `EAI_` codes.
pub type Answer<T> = std::result::Result<T, i32>;

#[derive(Clone)]
pub struct Query {
    pub host: Option<CString>,
    pub service: Option<CString>,
    pub family: i32,
    pub kind: i32,
    pub protocol: i32,
    pub flags: i32,
}

pub struct Entry {
    pub address: Address,
    pub family: i32,
    pub kind: i32,
    pub protocol: i32,
    pub canonical_name: Option<Vec<u8>>,
}

/// # Safety
///
/// `text` must be null or a C string.
unsafe fn owned(text: *const c_char) -> Option<Vec<u8>> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes().to_vec())
}

fn get_addresses(query: &Query) -> Answer<Vec<Entry>> {
    let pointer = |text: &Option<CString>| text.as_ref().map_or(null(), |text| text.as_ptr());
    let mut entries = Vec::new();
    // SAFETY: zeros are valid hints. The list is read only if the call made it, and is freed once, afterwards.
    unsafe {
        let mut hints: libc::addrinfo = std::mem::zeroed();
        hints.ai_family = query.family;
        hints.ai_socktype = query.kind;
        hints.ai_protocol = query.protocol;
        hints.ai_flags = query.flags;
        let mut list = null_mut();
        match libc::getaddrinfo(pointer(&query.host), pointer(&query.service), &hints, &mut list) {
            0 => {}
            code => return Err(code),
        }
        for item in std::iter::successors(list.as_ref(), |item| item.ai_next.as_ref()) {
            entries.extend(Address::copy(item.ai_addr, item.ai_addrlen as usize).map(|address| Entry {
                address,
                family: item.ai_family,
                kind: item.ai_socktype,
                protocol: item.ai_protocol,
                canonical_name: owned(item.ai_canonname),
            }));
        }
        libc::freeaddrinfo(list);
    }
    Ok(entries)
}

fn get_names(address: &Address, flags: i32) -> Answer<[Vec<u8>; 2]> {
    const ROOM: libc::socklen_t = 1025;
    let [mut host, mut service] = [[0 as c_char; ROOM as usize]; 2];
    let (host, service) = (host.as_mut_ptr(), service.as_mut_ptr());
    // SAFETY: each pointer has the room that is stated for it, and the call ends both names with a zero byte.
    unsafe {
        match libc::getnameinfo(address.as_ptr(), address.length, host, ROOM, service, ROOM, flags) {
            0 => Ok([host, service].map(|name| owned(name).unwrap_or_default())),
            code => Err(code),
        }
    }
}

/// A look-up. One that may have to ask a server runs on a thread of its own, since it cannot be interrupted.
pub enum Lookup<T> {
    Done(Answer<T>),
    /// The pipe becomes readable once the answer has been sent.
    Running(PipeReader, mpsc::Receiver<Answer<T>>),
}

impl<T: Send + 'static> Lookup<T> {
    fn start(work: impl FnOnce() -> Answer<T> + Send + 'static) -> Result<Lookup<T>> {
        let (reader, mut writer) = std::io::pipe()?;
        let (sender, receiver) = mpsc::channel();
        std::thread::Builder::new().spawn(move || {
            signal::block_all();
            if sender.send(work()).is_ok() {
                // A child process may hold the pipe open too, so closing it is not enough.
                _ = std::io::Write::write(&mut writer, b".");
            }
        })?;
        Ok(Lookup::Running(reader, receiver))
    }

    /// The descriptor that becomes readable when the answer is there.
    pub fn descriptor(&self) -> Option<i32> {
        if let Lookup::Running(reader, _) = self { Some(reader.as_raw_fd()) } else { None }
    }

    pub fn answer(self) -> Answer<T> {
        match self {
            Lookup::Done(answer) => answer,
            Lookup::Running(_, receiver) => receiver.try_recv().unwrap_or(Err(libc::EAI_AGAIN)),
        }
    }
}

pub fn addresses(query: Query) -> Result<Lookup<Vec<Entry>>> {
    permit()?;
    match get_addresses(&Query { flags: query.flags | libc::AI_NUMERICHOST, ..query.clone() }) {
        Err(_) if query.host.is_some() && query.flags & libc::AI_NUMERICHOST == 0 => {
            Lookup::start(move || get_addresses(&query))
        }
        answer => Ok(Lookup::Done(answer)),
    }
}

/// The names of an address's host and service.
pub fn names(address: Address, flags: i32) -> Result<Lookup<[Vec<u8>; 2]>> {
    permit()?;
    if flags & libc::NI_NUMERICHOST != 0 {
        return Ok(Lookup::Done(get_names(&address, flags)));
    }
    Lookup::start(move || get_names(&address, flags))
}

pub fn describe_failure(code: i32) -> Vec<u8> {
    // SAFETY: the call gives a static C string for any number.
    unsafe { owned(libc::gai_strerror(code)) }.unwrap_or_default()
}

pub fn host_name() -> Result<Vec<u8>> {
    permit()?;
    let mut name = [0_u8; 1025];
    // SAFETY: the pointer and the length describe `name`.
    checked(unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len()) })?;
    Ok(name.into_iter().take_while(|&byte| byte != 0).collect())
}

/// The C library keeps the last service that it found in one place for the whole process.
static SERVICES: Mutex<()> = Mutex::new(());

pub fn service_port(name: &CStr, protocol: &CStr) -> Result<Option<u16>> {
    permit()?;
    let _alone = SERVICES.lock();
    // SAFETY: both are C strings, and the entry is read before the lock is released.
    let entry = unsafe { libc::getservbyname(name.as_ptr(), protocol.as_ptr()).as_ref() };
    Ok(entry.map(|entry| u16::from_be(entry.s_port as u16)))
}

pub fn service_name(port: u16, protocol: &CStr) -> Result<Option<Vec<u8>>> {
    permit()?;
    let _alone = SERVICES.lock();
    // SAFETY: the protocol is a C string, and the entry is read before the lock is released.
    Ok(unsafe { libc::getservbyport(port.to_be().into(), protocol.as_ptr()).as_ref().and_then(|it| owned(it.s_name)) })
}

pub struct Interface {
    pub name: Vec<u8>,
    pub index: u32,
    pub flags: u32,
    /// Its own address, its mask, and its broadcast address or the other end.
    pub addresses: [Option<Address>; 3],
}

/// # Safety
///
/// `address` must be null or come from `getifaddrs`.
unsafe fn interface_address(address: *const libc::sockaddr) -> Option<Address> {
    // SAFETY: the caller's promise. Such an address is as long as its family's structure, or as it says itself.
    unsafe {
        #[cfg(target_os = "linux")]
        let length = match i32::from(address.as_ref()?.sa_family) {
            libc::AF_INET6 => size_of::<libc::sockaddr_in6>(),
            libc::AF_PACKET => size_of::<libc::sockaddr_ll>(),
            _ => size_of::<libc::sockaddr>(),
        };
        #[cfg(not(target_os = "linux"))]
        let length = usize::from(address.as_ref()?.sa_len);
        Address::copy(address, length).ok()
    }
}

pub fn interfaces() -> Result<Vec<Interface>> {
    permit()?;
    let mut list = null_mut();
    // SAFETY: the list is read only if the call made it, and is freed once, afterwards.
    unsafe {
        checked(libc::getifaddrs(&mut list))?;
        let describe = |item: &libc::ifaddrs| {
            #[cfg(target_os = "linux")]
            let other = item.ifa_ifu;
            #[cfg(not(target_os = "linux"))]
            let other = item.ifa_dstaddr;
            Interface {
                name: owned(item.ifa_name).unwrap_or_default(),
                index: libc::if_nametoindex(item.ifa_name),
                flags: item.ifa_flags,
                addresses: [item.ifa_addr, item.ifa_netmask, other].map(|address| interface_address(address)),
            }
        };
        let interfaces = std::iter::successors(list.as_ref(), |item| item.ifa_next.as_ref()).map(describe).collect();
        libc::freeifaddrs(list);
        Ok(interfaces)
    }
}
