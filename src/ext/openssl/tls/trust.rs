//! Deciding whether to believe a certificate.

use std::sync::Arc;

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{self, WebPkiSupportedAlgorithms};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{CertificateError, DigitallySignedStruct, Error, RootCertStore, SignatureScheme};

use super::{Chain, certificate};
use crate::builtins::errno::OrRaise;
use crate::runtime::prelude::*;
use crate::system;

type Verdict<T = ()> = std::result::Result<T, Error>;

#[derive(Debug)]
pub(super) struct Authorities {
    given: Vec<CertificateDer<'static>>,
    /// The store of those that were given, and the system's if that is used too.
    pub stores: Vec<Arc<RootCertStore>>,
}

pub struct Trust(pub(super) Arc<Authorities>);

payload!(Trust as "OpenSSL::Trust" {});

/// `class OpenSSL::Trust`
///
/// A set of certificate authorities. It is private to the library.
pub fn define(class: &Module) {
    class.forbid_instances();
}

/// `OpenSSL::Trust.of(certificates, uses_system) -> OpenSSL::Trust`
///
/// Trusts these certificates in DER, and perhaps the system's.
pub fn of(this: &Module, given: Chain, uses_system: bool) -> Result<Gc<Trust>> {
    let mut own = RootCertStore::empty();
    own.add_parsable_certificates(given.0.iter().filter(|der| can_vouch(der)).cloned());
    let mut stores = vec![Arc::new(own)];
    if uses_system {
        stores.push(system::certificates::authorities().or_raise()?);
    }
    Ok(this.instantiate(Trust(Arc::new(Authorities { given: given.0, stores }))))
}

/// rustls takes an authority's word whatever its certificate says, so one that is out of date or only a host's is dropped.
fn can_vouch(der: &CertificateDer) -> bool {
    certificate::parse(der).is_some_and(|parsed| {
        let [from, until] = certificate::lifetime(&parsed);
        (from..=until).contains(&UnixTime::now().as_secs()) && certificate::may_sign(&parsed)
    })
}

fn algorithms() -> WebPkiSupportedAlgorithms {
    super::provider().signature_verification_algorithms
}

impl Authorities {
    fn check(&self, leaf: &CertificateDer, others: &[CertificateDer], now: UnixTime) -> Verdict {
        // A self-signed certificate is usually marked as an authority, which rustls refuses at the end of a chain.
        let is_self_signed =
            |it: &x509_cert::Certificate| it.tbs_certificate().subject() == it.tbs_certificate().issuer();
        if let Some(parsed) = certificate::parse(leaf).filter(is_self_signed) {
            let [from, until] = certificate::lifetime(&parsed);
            return Err(Error::from(match now.as_secs() {
                _ if self.given.iter().all(|given| given != leaf) => CertificateError::ApplicationVerificationFailure,
                time if time < from => CertificateError::NotValidYet,
                time if time > until => CertificateError::Expired,
                _ => return Ok(()),
            }));
        }
        let leaf = ParsedCertificate::try_from(leaf)?;
        let unknown = Err(CertificateError::UnknownIssuer.into());
        let against = |store: &Arc<RootCertStore>| {
            rustls::client::verify_server_cert_signed_by_trust_anchor(&leaf, store, others, now, algorithms().all)
        };
        self.stores.iter().map(against).find(|verdict| *verdict != unknown).unwrap_or(unknown)
    }
}

/// OpenSSL's number for the reason that a certificate was refused.
pub(super) fn reason_number(error: &Error) -> Option<i64> {
    use CertificateError as Reason;
    let Error::InvalidCertificate(reason) = error else { return None };
    Some(match reason {
        Reason::BadSignature => 7,
        Reason::NotValidYet | Reason::NotValidYetContext { .. } => 9,
        Reason::Expired | Reason::ExpiredContext { .. } => 10,
        Reason::ApplicationVerificationFailure => 18,
        Reason::UnknownIssuer => 20,
        Reason::InvalidPurpose | Reason::InvalidPurposeContext { .. } => 26,
        Reason::NotValidForName | Reason::NotValidForNameContext { .. } => 62,
        _ => 28,
    })
}

/// `OpenSSL::Trust#check(chain) -> Integer`
///
/// Returns 0 if the first of these certificates is believed, and otherwise OpenSSL's number for the reason.
pub fn check(this: &Gc<Trust>, chain: Chain) -> i64 {
    let [leaf, others @ ..] = &chain.0[..] else { return 1 };
    this.0.check(leaf, others, UnixTime::now()).map_or_else(|error| reason_number(&error).unwrap_or(1), |()| 0)
}

/// What a client asks of a server. The server must always prove that it has its certificate's key.
#[derive(Debug)]
pub(super) struct Verifier {
    pub authorities: Option<Arc<Authorities>>,
    pub checks_host: bool,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        leaf: &CertificateDer,
        others: &[CertificateDer],
        host: &ServerName,
        _ocsp: &[u8],
        now: UnixTime,
    ) -> Verdict<ServerCertVerified> {
        if let Some(authorities) = &self.authorities {
            authorities.check(leaf, others, now)?;
            if self.checks_host && !certificate::is_for(leaf, host) {
                return Err(CertificateError::NotValidForName.into());
            }
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        leaf: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Verdict<HandshakeSignatureValid> {
        crypto::verify_tls12_signature(message, leaf, signature, &algorithms())
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        leaf: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Verdict<HandshakeSignatureValid> {
        crypto::verify_tls13_signature(message, leaf, signature, &algorithms())
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        algorithms().supported_schemes()
    }
}
