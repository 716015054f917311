//! Hash functions, and what is built on them: HMAC and the derivation of keys.

use std::cell::RefCell;

use hmac::digest::common::BlockSizeUser;
use hmac::{Hmac, KeyInit};

use super::binary;
use crate::ext::digest::Running;
use crate::runtime::error::{check_memory, unsupported};
use crate::runtime::prelude::*;

/// Works out `$body` with `$hash` as the type of the function that has this name.
macro_rules! with_hash {
    ($name:expr, $hash:ident => $body:expr) => {
        with_hash!($name, $hash => $body;
            b"MD5" md5::Md5, b"RIPEMD160" ripemd::Ripemd160, b"SHA1" sha1::Sha1,
            b"SHA224" sha2::Sha224, b"SHA256" sha2::Sha256, b"SHA384" sha2::Sha384, b"SHA512" sha2::Sha512,
            b"SHA512-224" sha2::Sha512_224, b"SHA512-256" sha2::Sha512_256)
    };
    ($name:expr, $hash:ident => $body:expr; $($known:literal $type:ty),*) => {
        match $name.bytes() {
            $($known => {
                type $hash = $type;
                $body
            })*
            _ => return Err(unsupported(&format!("the {} digest", $name))),
        }
    };
}

pub struct Hasher(RefCell<Box<dyn Running>>);

payload!(Hasher as "OpenSSL::Hasher" {});

/// `class OpenSSL::Hasher`
///
/// The running state of a digest or an HMAC. It is private to the library.
pub fn define(class: &Module) {
    class.forbid_instances();
}

/// `OpenSSL::Hasher.start(name, key = nil) -> OpenSSL::Hasher`
///
/// Starts the digest with this name, or with a key its HMAC.
pub fn start(this: &Module, name: Sym, key: Option<Str>) -> Result<Gc<Hasher>> {
    let running: Box<dyn Running> = with_hash!(name, Function => match key {
        Some(key) => Box::new(Hmac::<Function>::new_from_slice(&key.bytes()).expect("any length is a valid key")),
        None => Box::new(Function::default()),
    });
    Ok(this.instantiate(Hasher(running.into())))
}

/// `OpenSSL::Hasher.block_length(name) -> Integer`
///
/// Returns the number of bytes that a digest takes at a time.
pub fn block_length(name: Sym) -> Result<usize> {
    Ok(with_hash!(name, Function => Function::block_size()))
}

/// `OpenSSL::Hasher#add(text) -> nil`
///
/// Feeds it more bytes.
pub fn add(this: &Gc<Hasher>, text: Str) {
    this.0.borrow_mut().add(&text.bytes());
}

/// `OpenSSL::Hasher#result -> String`
///
/// Returns the digest of the bytes so far.
pub fn result(this: &Gc<Hasher>) -> Str {
    binary(this.0.borrow().result())
}

/// `OpenSSL::Hasher#copy -> OpenSSL::Hasher`
///
/// Returns a state that goes on independently.
pub fn copy(this: &Gc<Hasher>) -> Gc<Hasher> {
    Gc::builtin(Builtin::OpenSSLHasher, Hasher(this.0.borrow().copy().into()))
}

fn room(length: i32) -> Result<Vec<u8>> {
    let length = length.try_into().map_err(|_| error!(ArgumentError, "negative string size (or size too big)"))?;
    Ok(vec![0; check_memory(length)?])
}

/// `OpenSSL::Hasher.pbkdf2(name, password, salt, iterations, length) -> String or nil`
///
/// Derives a key with PBKDF2. Returns nil for settings that it does not allow.
pub fn pbkdf2(name: Sym, password: Str, salt: Str, iterations: i32, length: i32) -> Result<Option<Str>> {
    let mut key = room(length)?;
    let rounds = iterations.max(0) as u32;
    let is_done = with_hash!(name, Function => key.is_empty()
        || (rounds > 0 && pbkdf2::pbkdf2::<Hmac<Function>>(&password.bytes(), &salt.bytes(), rounds, &mut key).is_ok()));
    Ok(is_done.then(|| binary(key)))
}

/// `OpenSSL::Hasher.hkdf(name, secret, salt, info, length) -> String or nil`
///
/// Derives a key with HKDF. Returns nil for a length that it does not allow.
pub fn hkdf(name: Sym, secret: Str, salt: Str, info: Str, length: i32) -> Result<Option<Str>> {
    let mut key = room(length)?;
    let outcome = with_hash!(name, Function => {
        hkdf::Hkdf::<Function>::new(Some(&salt.bytes()), &secret.bytes()).expand(&info.bytes(), &mut key)
    });
    Ok(outcome.ok().map(|()| binary(key)))
}

/// `OpenSSL::Hasher.scrypt(password, salt, cost, block_size, lanes, length) -> String or nil`
///
/// Derives a key with scrypt. Returns nil for settings that it does not allow.
pub fn scrypt(password: Str, salt: Str, cost: i64, block_size: i64, lanes: i64, length: i32) -> Result<Option<Str>> {
    const BLOCK_BYTES: i64 = 128;
    let mut key = room(length)?;
    if key.is_empty() {
        return Ok(Some(binary(key)));
    }
    let is_allowed = cost > 1 && cost.count_ones() == 1 && block_size > 0 && lanes > 0;
    let parameters = (is_allowed && block_size.saturating_mul(lanes) < 1 << 30)
        .then(|| scrypt::Params::new(cost.ilog2() as u8, block_size as u32, lanes as u32));
    let Some(Ok(parameters)) = parameters else { return Ok(None) };
    check_memory(cost.saturating_add(lanes).saturating_mul(block_size * BLOCK_BYTES) as usize)?;
    let outcome = scrypt::scrypt(&password.bytes(), &salt.bytes(), &parameters, &mut key);
    Ok(outcome.ok().map(|()| binary(key)))
}
