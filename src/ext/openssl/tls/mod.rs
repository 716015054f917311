//! TLS and certificates. This folder is left out of a build without the `tls` feature.
//!
//! `module OpenSSL::SSL`
//!
//! TLS 1.2 and 1.3.
//!
//! `class OpenSSL::SSL::SSLError < OpenSSL::OpenSSLError`
//!
//! Raised when a connection cannot be made securely, or is broken off.

pub mod certificate;
pub mod channel;
mod records;
pub mod settings;
pub mod trust;

use rustls::pki_types::CertificateDer;

use crate::runtime::prelude::*;

#[allow(deprecated, reason = "it has no post-quantum key exchange, but the provider that has takes minutes to build")]
fn provider() -> rustls::crypto::CryptoProvider {
    rustls::crypto::ring::default_provider()
}

fn failure(reason: impl std::fmt::Display) -> Unwind {
    error!(OpenSSLSSLSSLError, "{reason}")
}

/// Certificates, from an array of their DER strings.
pub struct Chain(Vec<CertificateDer<'static>>);

impl FromValue<'_> for Chain {
    fn from_value(value: &Value) -> Result<Chain> {
        value.to_ary()?.iter().map(|der| Ok(der.to_str()?.to_vec().into())).collect::<Result<_>>().map(Chain)
    }
}
