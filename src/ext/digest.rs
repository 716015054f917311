//! The native half of `digest`: the running state of a hash function. stdlib/digest.rb has the classes that use it.
//!
//! `module Digest`
//!
//! Checksums of strings and files: MD5, RMD160, SHA1, SHA256, SHA384 and SHA512.

use std::cell::RefCell;

use sha2::digest::{FixedOutput, Update};

use crate::runtime::prelude::*;

/// A hash function or an HMAC that has been given part of its input.
pub trait Running {
    fn add(&mut self, bytes: &[u8]);
    fn result(&self) -> Vec<u8>;
    fn copy(&self) -> Box<dyn Running>;
}

impl<D: Update + FixedOutput + Clone + 'static> Running for D {
    fn add(&mut self, bytes: &[u8]) {
        self.update(bytes);
    }

    fn result(&self) -> Vec<u8> {
        self.clone().finalize_fixed().to_vec()
    }

    fn copy(&self) -> Box<dyn Running> {
        Box::new(self.clone())
    }
}

pub struct State(RefCell<Box<dyn Running>>);

payload!(State as "Digest::Base" {});

/// `class Digest::State`
///
/// The running state of one hash function. It is private to the library.
pub fn define(class: &Module) {
    class.forbid_instances();
}

/// `Digest::State.start(name) -> Digest::State`
///
/// Starts the function with this name.
///
/// ```ruby
/// Digest::MD5.new.hexdigest[0, 8]  # => "d41d8cd9"
/// ```
pub fn start(this: &Module, name: Sym) -> Result<Gc<State>> {
    let hasher: Box<dyn Running> = match name.bytes() {
        b"md5" => Box::new(md5::Md5::default()),
        b"rmd160" => Box::new(ripemd::Ripemd160::default()),
        b"sha1" => Box::new(sha1::Sha1::default()),
        b"sha256" => Box::new(sha2::Sha256::default()),
        b"sha384" => Box::new(sha2::Sha384::default()),
        b"sha512" => Box::new(sha2::Sha512::default()),
        _ => return Err(crate::runtime::error::unsupported(&format!("the {name} digest"))),
    };
    Ok(this.instantiate(State(hasher.into())))
}

/// `Digest::State#add(text) -> nil`
///
/// Feeds it more bytes.
///
/// ```ruby
/// (Digest::MD5.new << "a").hexdigest[0, 8]  # => "0cc175b9"
/// ```
pub fn add(this: &Gc<State>, text: Str) {
    this.0.borrow_mut().add(&text.bytes());
}

/// `Digest::State#result -> String`
///
/// Returns the checksum of the bytes so far.
///
/// ```ruby
/// Digest::SHA1.digest("a").bytesize  # => 20
/// ```
pub fn result(this: &Gc<State>) -> Str {
    Str::from_vec(this.0.borrow().result(), Encoding::BINARY)
}

/// `Digest::State#copy -> Digest::State`
///
/// Returns a state that goes on independently.
///
/// ```ruby
/// Digest::MD5.new.dup == Digest::MD5.new  # => true
/// ```
pub fn copy(this: &Gc<State>) -> Gc<State> {
    Gc::builtin(Builtin::DigestState, State(this.0.borrow().copy().into()))
}
