//! Sending and receiving, with an address and control messages.

use std::io::Result;

use super::address::Address;
use super::permit;
use crate::system::checked;

/// One item of ancillary data.
pub struct Control {
    pub level: i32,
    pub kind: i32,
    pub data: Vec<u8>,
}

pub struct Received {
    pub data: Vec<u8>,
    pub sender: Address,
    pub flags: i32,
    pub controls: Vec<Control>,
}

/// The most ancillary data that a message may carry, which is more than any system accepts.
pub const MAX_CONTROL_LENGTH: usize = 1 << 20;

fn space_for(length: usize) -> usize {
    // SAFETY: this only does arithmetic.
    unsafe { libc::CMSG_SPACE(length as u32) as usize }
}

/// A header that points to `data` and `controls`. The latter are words, so that the headers in them are aligned.
fn header(data: &mut libc::iovec, controls: &mut [u64], control_length: usize) -> libc::msghdr {
    // SAFETY: zeros are a valid header, with no buffers.
    let mut header: libc::msghdr = unsafe { std::mem::zeroed() };
    header.msg_iov = data;
    header.msg_iovlen = 1;
    if control_length > 0 {
        header.msg_control = controls.as_mut_ptr().cast();
        header.msg_controllen = control_length as _;
    }
    header
}

pub fn send(descriptor: i32, data: &[u8], flags: i32, to: Option<&Address>, controls: &[Control]) -> Result<usize> {
    permit()?;
    if controls.iter().map(|control| control.data.len()).sum::<usize>() > MAX_CONTROL_LENGTH {
        return Err(std::io::Error::from_raw_os_error(libc::ENOBUFS));
    }
    let length = controls.iter().map(|control| space_for(control.data.len())).sum::<usize>();
    let mut words = vec![0_u64; length.div_ceil(8)];
    let mut data = libc::iovec { iov_base: data.as_ptr().cast_mut().cast(), iov_len: data.len() };
    let mut header = header(&mut data, &mut words, length);
    if let Some(address) = to {
        header.msg_name = address.as_ptr().cast_mut().cast();
        header.msg_namelen = address.length;
    }
    let mut next = header.msg_control.cast::<u8>();
    for control in controls {
        // SAFETY: the buffer has the space of each item in turn, and each space keeps the alignment.
        unsafe {
            let item = next.cast::<libc::cmsghdr>();
            (*item).cmsg_level = control.level;
            (*item).cmsg_type = control.kind;
            (*item).cmsg_len = libc::CMSG_LEN(control.data.len() as u32) as _;
            libc::CMSG_DATA(item).copy_from_nonoverlapping(control.data.as_ptr(), control.data.len());
            next = next.add(space_for(control.data.len()));
        }
    }
    // SAFETY: the header describes live buffers, which the call only reads.
    checked(unsafe { libc::sendmsg(descriptor, &header, flags | libc::MSG_DONTWAIT) }).map(|count| count as usize)
}

pub fn receive(descriptor: i32, limit: usize, flags: i32, control_limit: usize) -> Result<Received> {
    permit()?;
    let control_limit = control_limit.min(MAX_CONTROL_LENGTH);
    let mut words = vec![0_u64; control_limit.div_ceil(8)];
    let mut data = Vec::<u8>::with_capacity(limit);
    let mut sender = Address::room();
    let mut room = libc::iovec { iov_base: data.as_mut_ptr().cast(), iov_len: limit };
    let mut header = header(&mut room, &mut words, control_limit);
    header.msg_namelen = sender.length;
    header.msg_name = sender.as_mut_ptr().cast();
    // With this flag a stream drops the bytes and leaves the room as it was.
    if flags & libc::MSG_TRUNC != 0 {
        data.spare_capacity_mut().fill(std::mem::MaybeUninit::new(0));
    }
    // SAFETY: the header describes live buffers, and the system has filled as much as it says, up to the limit.
    unsafe {
        let count = checked(libc::recvmsg(descriptor, &mut header, flags | libc::MSG_DONTWAIT))?;
        data.set_len(limit.min(count as usize));
    }
    data.shrink_to_fit();
    sender.length = header.msg_namelen;
    // SAFETY: the system has just filled in the header, and `words` is still alive.
    Ok(Received { data, sender, flags: header.msg_flags, controls: unsafe { controls_of(&header) } })
}

/// # Safety
///
/// `recvmsg` must have filled in the header, and its control buffer must be alive.
#[allow(clippy::unnecessary_cast, reason = "the lengths have other types on other systems")]
unsafe fn controls_of(header: &libc::msghdr) -> Vec<Control> {
    let mut controls = Vec::new();
    let end = header.msg_control as usize + header.msg_controllen as usize;
    // SAFETY: the macros stay within the buffer, and an item that was cut short is read only up to its end.
    unsafe {
        let mut item = libc::CMSG_FIRSTHDR(header);
        while !item.is_null() {
            let start = libc::CMSG_DATA(item);
            let length = end.min(item as usize + (*item).cmsg_len as usize).saturating_sub(start as usize);
            let data = std::slice::from_raw_parts(start, length).to_vec();
            controls.push(Control { level: (*item).cmsg_level, kind: (*item).cmsg_type, data });
            item = libc::CMSG_NXTHDR(header, item);
        }
    }
    controls
}
