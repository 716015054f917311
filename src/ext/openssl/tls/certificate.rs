//! Reading a certificate's fields, and matching it with a host.

use dashu_int::IBig;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use rustls::server::ParsedCertificate;
use x509_cert::Certificate;
use x509_cert::der::{Decode, Tagged};
use x509_cert::ext::pkix::name::GeneralName;
use x509_cert::ext::pkix::{BasicConstraints, SubjectAltName};
use x509_cert::name::Name;

use crate::ext::openssl::binary;
use crate::runtime::prelude::*;

pub(super) fn parse(der: &[u8]) -> Option<Certificate> {
    Certificate::from_der(der).ok()
}

/// The times, in seconds, from which and until which the certificate is valid.
pub(super) fn lifetime(certificate: &Certificate) -> [u64; 2] {
    let validity = certificate.tbs_certificate().validity();
    [validity.not_before, validity.not_after].map(|time| time.to_unix_duration().as_secs())
}

/// Whether it is an authority's. An old one does not say, and counts if it signs itself.
pub(super) fn may_sign(certificate: &Certificate) -> bool {
    let body = certificate.tbs_certificate();
    let constraints = body.get_extension::<BasicConstraints>();
    constraints.is_ok_and(|found| found.map_or(body.subject() == body.issuer(), |(_, constraints)| constraints.ca))
}

/// `None` if they cannot be read.
fn alternative_names(certificate: &Certificate) -> Option<Vec<GeneralName>> {
    let extension = certificate.tbs_certificate().get_extension::<SubjectAltName>().ok()?;
    Some(extension.map_or_else(Vec::new, |(_, names)| names.0))
}

/// As in Ruby, the common name counts only in a certificate that lists no host among its alternative names.
pub(super) fn is_for(der: &CertificateDer, host: &ServerName) -> bool {
    let by_common_name = || {
        let certificate = parse(der)?;
        let is_host = |name: &GeneralName| matches!(name, GeneralName::DnsName(_) | GeneralName::IpAddress(_));
        if alternative_names(&certificate)?.iter().any(is_host) {
            return None;
        }
        let name = certificate.tbs_certificate().subject().common_name().ok()??;
        Some(name.value().eq_ignore_ascii_case(&host.to_str()))
    };
    ParsedCertificate::try_from(der).is_ok_and(|parsed| rustls::client::verify_server_name(&parsed, host).is_ok())
        || by_common_name() == Some(true)
}

/// `OpenSSL::Trust.names?(certificate, host) -> true or false`
///
/// Whether a certificate in DER is for this host.
pub fn names_host(der: Str, host: Str) -> bool {
    ServerName::try_from(host.to_text()).is_ok_and(|host| is_for(&der.to_vec().into(), &host))
}

fn attributes(name: &Name) -> Array {
    let describe = |attribute: &x509_cert::attr::AttributeTypeAndValue| {
        let (text, tag) = (binary(attribute.value.value().to_vec()), attribute.value.tag().number().value());
        Array::from([attribute.oid.to_string().into(), text.into(), tag.into()])
    };
    name.iter().map(describe).collect()
}

/// `OpenSSL::Trust.fields(certificate) -> Array or nil`
///
/// Returns the version, serial number, subject, issuer, two times and alternative names of a certificate in DER.
pub fn fields(der: Str) -> Option<Array> {
    let certificate = parse(&der.bytes())?;
    let body = certificate.tbs_certificate();
    let describe = |name: GeneralName| match name {
        GeneralName::DnsName(host) => Some(format!("DNS:{host}")),
        GeneralName::Rfc822Name(address) => Some(format!("email:{address}")),
        GeneralName::UniformResourceIdentifier(uri) => Some(format!("URI:{uri}")),
        GeneralName::IpAddress(bytes) => {
            let short = <[u8; 4]>::try_from(bytes.as_bytes()).map(std::net::IpAddr::from);
            let address = short.or_else(|_| <[u8; 16]>::try_from(bytes.as_bytes()).map(std::net::IpAddr::from));
            Some(format!("IP Address:{}", address.ok()?))
        }
        _ => None,
    };
    let [from, until] = lifetime(&certificate);
    Some(Array::from([
        (body.version() as u8).into(),
        IBig::from_be_bytes(body.serial_number().as_bytes()).into(),
        attributes(body.subject()).into(),
        attributes(body.issuer()).into(),
        from.into(),
        until.into(),
        alternative_names(&certificate)?.into_iter().filter_map(describe).collect::<Array>().into(),
    ]))
}

/// `OpenSSL::Trust.key_kind(key) -> String or nil`
///
/// Returns `"RSA"`, `"ECDSA"` or `"ED25519"` for a private key in DER that TLS can use.
pub fn key_kind(der: Str) -> Option<String> {
    let key = rustls::crypto::ring::sign::any_supported_type(&PrivateKeyDer::try_from(der.to_vec()).ok()?).ok()?;
    Some(format!("{:?}", key.algorithm()))
}
