//! One TLS connection. No method waits: each gives `:wait_readable` or `:wait_writable`, and is then called again.

use std::cell::{Cell, RefCell};
use std::io::{ErrorKind, Read, Write};

use rustls::Connection;

use super::records::{Place, Records};
use super::settings::Settings;
use super::{failure, trust};
use crate::builtins::errno::system_error;
use crate::builtins::io::Io;
use crate::ext::openssl::binary;
use crate::runtime::prelude::*;
use crate::system::socket::Wire;

pub struct Channel {
    connection: Box<RefCell<Connection>>,
    place: Cell<Place>,
}

payload!(Channel as "OpenSSL::Channel" {});

/// Why an operation could not be finished.
enum Stop {
    Readable,
    Writable,
    System(std::io::Error),
    Protocol(rustls::Error),
    /// The other end went away without saying that it had finished.
    Cut,
}

type Progress<T = ()> = std::result::Result<T, Stop>;

fn stop_for(error: std::io::Error, wait: Stop) -> Stop {
    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) { wait } else { Stop::System(error) }
}

fn send_pending(connection: &mut Connection, wire: &mut Records) -> Progress {
    while connection.wants_write() {
        connection.write_tls(wire).map_err(|error| stop_for(error, Stop::Writable))?;
    }
    Ok(())
}

fn receive_more(connection: &mut Connection, wire: &mut Records) -> Progress {
    if connection.read_tls(wire).map_err(|error| stop_for(error, Stop::Readable))? == 0 {
        return Err(Stop::Cut);
    }
    let outcome = connection.process_new_packets().map(drop).map_err(Stop::Protocol);
    if outcome.is_err() {
        // The alert that says why is a courtesy.
        _ = send_pending(connection, wire);
    }
    outcome
}

impl Channel {
    fn new(connection: Connection) -> Channel {
        Channel { connection: Box::new(connection.into()), place: Cell::new(Place::START) }
    }

    fn attempt<T: Into<Value>>(
        &self,
        io: &Io,
        work: impl FnOnce(&mut Connection, &mut Records) -> Progress<T>,
    ) -> Result {
        let mut wire = Records { wire: Wire(io.descriptor()?), place: &self.place };
        let outcome = work(&mut self.connection.borrow_mut(), &mut wire);
        match outcome {
            Ok(result) => Ok(result.into()),
            Err(Stop::Readable) => Ok(sym!("wait_readable").into()),
            Err(Stop::Writable) => Ok(sym!("wait_writable").into()),
            Err(Stop::System(error)) if error.kind() == ErrorKind::InvalidData => Err(failure(error)),
            Err(Stop::System(error)) => Err(system_error(&error, "")),
            Err(Stop::Protocol(error)) => Err(failure(error)),
            Err(Stop::Cut) => Err(failure("unexpected eof while reading")),
        }
    }
}

/// `class OpenSSL::Channel`
///
/// The state of one TLS connection. It is private to the library.
pub fn define(class: &Module) {
    class.forbid_instances();
}

/// `OpenSSL::Channel.client(host, checks_host, **settings) -> OpenSSL::Channel`
///
/// Starts the end that connects.
pub fn client(this: &Module, host: &Value, checks_host: bool, settings: Keywords) -> Result<Gc<Channel>> {
    let host = Option::<Str>::from_value(host)?.map(|host| host.to_text());
    Ok(this.instantiate(Channel::new(Settings::new(settings)?.client(host, checks_host)?)))
}

/// `OpenSSL::Channel.server(needs_certificate, **settings) -> OpenSSL::Channel`
///
/// Starts the end that accepts.
pub fn server(this: &Module, needs_certificate: bool, settings: Keywords) -> Result<Gc<Channel>> {
    Ok(this.instantiate(Channel::new(Settings::new(settings)?.server(needs_certificate)?)))
}

/// `OpenSSL::Channel#handshake(io) -> Integer or Symbol`
///
/// Returns 0 once the connection is ready, or OpenSSL's number for the reason that a certificate was refused.
pub fn handshake(this: &Gc<Channel>, io: &Io) -> Result {
    this.attempt(io, |connection, wire| {
        loop {
            send_pending(connection, wire)?;
            if !connection.is_handshaking() {
                return Ok(0);
            }
            match receive_more(connection, wire) {
                Err(Stop::Protocol(error)) => return trust::reason_number(&error).ok_or(Stop::Protocol(error)),
                other => other?,
            }
        }
    })
}

fn unread_length(connection: &mut Connection) -> Progress<usize> {
    connection.process_new_packets().map(|state| state.plaintext_bytes_to_read()).map_err(Stop::Protocol)
}

/// `OpenSSL::Channel#receive(io) -> String, Symbol or nil`
///
/// Returns the next plain bytes, or nil once the other end has said that there are no more.
pub fn receive(this: &Gc<Channel>, io: &Io) -> Result {
    this.attempt(io, |connection, wire| {
        loop {
            let mut bytes = vec![0; unread_length(connection)?.max(1)];
            match connection.reader().read(&mut bytes) {
                Ok(0) => return Ok(None),
                Ok(count) => {
                    bytes.truncate(count);
                    return Ok(Some(binary(bytes)));
                }
                Err(error) if error.kind() == ErrorKind::WouldBlock => receive_more(connection, wire)?,
                Err(_) => return Err(Stop::Cut),
            }
        }
    })
}

/// `OpenSSL::Channel#pending -> Integer`
///
/// Returns the number of plain bytes that are ready.
pub fn pending(this: &Gc<Channel>) -> usize {
    unread_length(&mut this.connection.borrow_mut()).unwrap_or(0)
}

/// `OpenSSL::Channel#transmit(io, text, offset) -> Integer or Symbol`
///
/// Takes some of the bytes from `offset` on, and says how many. Those that cannot be sent yet wait for `flush`.
pub fn transmit(this: &Gc<Channel>, io: &Io, text: Str, offset: i64) -> Result {
    this.attempt(io, |connection, wire| {
        send_pending(connection, wire)?;
        let bytes = text.bytes();
        let count =
            connection.writer().write(bytes.get(offset as usize..).unwrap_or_default()).map_err(Stop::System)?;
        match send_pending(connection, wire) {
            Ok(()) | Err(Stop::Writable) => Ok(count),
            Err(other) => Err(other),
        }
    })
}

/// `OpenSSL::Channel#flush(io) -> nil or Symbol`
///
/// Sends all that is waiting.
pub fn flush(this: &Gc<Channel>, io: &Io) -> Result {
    this.attempt(io, send_pending)
}

/// `OpenSSL::Channel#finish -> nil`
///
/// Queues the notice that no more will be sent.
pub fn finish(this: &Gc<Channel>) {
    this.connection.borrow_mut().send_close_notify();
}

/// `OpenSSL::Channel#details -> Array`
///
/// Returns the other end's certificates in DER, the version's number, the cipher, the application protocol, and
/// the name that a client asked for.
pub fn details(this: &Gc<Channel>) -> Array {
    let connection = this.connection.borrow();
    let chain = connection.peer_certificates().unwrap_or_default().iter().map(|der| binary(der.to_vec()));
    let server_name = match &*connection {
        Connection::Server(server) => server.server_name(),
        Connection::Client(_) => None,
    };
    Array::from([
        chain.collect::<Array>().into(),
        connection.protocol_version().map(u16::from).into(),
        connection.negotiated_cipher_suite().and_then(|suite| suite.suite().as_str()).into(),
        connection.alpn_protocol().map(|name| binary(name.to_vec())).into(),
        server_name.into(),
    ])
}
