//! Addresses and their names. Other threads run while a name is looked up.

use std::ffi::CString;
use std::time::Instant;

use super::binary;
use crate::builtins::errno::OrRaise;
use crate::runtime::prelude::*;
use crate::scheduler::{Wait, deadline_after, has_passed};
use crate::system::descriptor::{is_ready, watch};
use crate::system::socket::address::{Address, MAX_PATH_LENGTH};
use crate::system::socket::names::{self as os, Entry, Interface, Lookup, Query};

/// A string with no zero byte in it.
pub struct Name(CString);

impl FromValue<'_> for Name {
    fn from_value(value: &Value) -> Result<Name> {
        CString::new(value.to_str()?.to_vec()).map(Name).map_err(|_| error!(ArgumentError, "string contains null byte"))
    }
}

fn text(bytes: Vec<u8>) -> Str {
    let encoding = if bytes.is_ascii() { Encoding::US_ASCII } else { Encoding::BINARY };
    Str::from_vec(bytes, encoding)
}

/// The answer as an array, the number of the failure, or nil once the deadline has passed.
fn awaited<T: Send + 'static>(lookup: Lookup<T>, deadline: Option<Instant>, convert: fn(T) -> Array) -> Result {
    while let Some(descriptor) = lookup.descriptor().filter(|&descriptor| !is_ready(descriptor, libc::POLLIN)) {
        if has_passed(deadline) {
            return Ok(NIL);
        }
        Wait { deadline, watches: vec![watch(descriptor, libc::POLLIN)], may_be_endless: true }.block()?;
    }
    Ok(lookup.answer().map_or_else(Value::from, |found| convert(found).into()))
}

/// `BasicSocket::System.addresses(host, service, hints, timeout) -> Array, Integer or nil`
///
/// Looks up a host and a service. The hints are the family, type, protocol and flags.
pub fn addresses(host: &Value, service: &Value, hints: &Array, timeout: Maybe<f64>) -> Result {
    let name = |value: &Value| Option::<Name>::from_value(value).map(|name| name.map(|name| name.0));
    let hint = |index: usize| hints.get(index).unwrap_or_default().to_i32();
    let query = Query {
        host: name(host)?,
        service: name(service)?,
        family: hint(0)?,
        kind: hint(1)?,
        protocol: hint(2)?,
        flags: hint(3)?,
    };
    fn describe(entry: Entry) -> Array {
        let Entry { address, family, kind, protocol, canonical_name } = entry;
        Array::from([address.into(), family.into(), kind.into(), protocol.into(), canonical_name.map(text).into()])
    }
    let deadline = timeout.and_then(deadline_after);
    awaited(os::addresses(query).or_raise()?, deadline, |entries| entries.into_iter().map(describe).collect())
}

/// `BasicSocket::System.names(address, flags) -> Array or Integer`
///
/// Looks up the names of an address's host and service.
pub fn names(address: Address, flags: i32) -> Result {
    awaited(os::names(address, flags).or_raise()?, None, |names| names.into_iter().map(text).collect())
}

/// `BasicSocket::System.describe_failure(number) -> String`
///
/// Says why a look-up failed.
pub fn describe_failure(code: i32) -> Str {
    text(os::describe_failure(code))
}

/// `BasicSocket::System.parts(address) -> Array`
///
/// Returns the family, followed by the bytes of the host and the port, or by the path.
pub fn parts(address: Address) -> Array {
    let parts = Array::from([address.family().into()]);
    if let Some((port, host)) = address.internet() {
        parts.extend([binary(&host).into(), port.into()]);
    }
    parts.extend(address.path().map(|path| binary(path).into()));
    parts
}

/// `BasicSocket::System.path_address(path) -> String`
///
/// Packs the address of a Unix socket.
pub fn path_address(path: Str) -> Result<Address> {
    let address = Address::of_path(&path.bytes());
    address.ok_or_else(|| {
        error!(ArgumentError, "too long unix socket path ({} bytes given but {MAX_PATH_LENGTH} bytes max)", path.len())
    })
}

/// `BasicSocket::System.host_name -> String`
///
/// Returns the name of this machine.
pub fn host_name() -> Result<Str> {
    os::host_name().map(text).or_raise()
}

/// `BasicSocket::System.service_port(name, protocol) -> Integer or nil`
///
/// Looks up the port of a service.
pub fn service_port(name: Name, protocol: Name) -> Result<Option<u16>> {
    os::service_port(&name.0, &protocol.0).or_raise()
}

/// `BasicSocket::System.service_name(port, protocol) -> String or nil`
///
/// Looks up the service on a port.
pub fn service_name(port: i64, protocol: Name) -> Result<Option<Str>> {
    let size = if port < 0 { "small" } else { "big" };
    let port =
        port.try_into().map_err(|_| error!(RangeError, "integer {port} too {size} to convert into 'int16_t'"))?;
    Ok(os::service_name(port, &protocol.0).or_raise()?.map(text))
}

/// `BasicSocket::System.interfaces -> Array`
///
/// Returns the name, index, flags and three addresses of each network interface.
pub fn interfaces() -> Result<Array> {
    let describe = |interface: Interface| {
        let fields = Array::from([text(interface.name).into(), interface.index.into(), interface.flags.into()]);
        fields.extend(interface.addresses.map(Value::from));
        fields
    };
    Ok(os::interfaces().or_raise()?.into_iter().map(describe).collect())
}
