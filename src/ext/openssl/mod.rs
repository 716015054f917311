//! The native half of `openssl`. All the cryptography is that of the RustCrypto crates and of rustls.
//!
//! `module OpenSSL`
//!
//! Digests, HMAC, key derivation, AES and TLS, with the interface of Ruby's binding to OpenSSL.
//!
//! `class OpenSSL::OpenSSLError < StandardError`
//!
//! The superclass of this library's errors.

pub mod cipher;
pub mod hashing;
#[cfg(feature = "tls")]
pub mod tls;

use subtle::ConstantTimeEq;

use crate::runtime::prelude::*;

fn binary(bytes: Vec<u8>) -> Str {
    Str::from_vec(bytes, Encoding::BINARY)
}

/// `OpenSSL.#fixed_length_secure_compare(left, right) -> true or false`
///
/// Compares two strings of one length, in a time that does not depend on where they differ.
///
/// ```ruby
/// OpenSSL.fixed_length_secure_compare("abc", "abd")  # => false
/// ```
pub fn fixed_length_secure_compare(left: Str, right: Str) -> Result<bool> {
    if left.len() != right.len() {
        raise!(ArgumentError, "inputs must be of equal length");
    }
    Ok(left.bytes().ct_eq(&right.bytes()).into())
}
