//! From the settings of an SSLContext to the start of a connection.

use std::net::Ipv4Addr;
use std::sync::Arc;

use rustls::client::Resumption;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use rustls::server::WebPkiClientVerifier;
use rustls::{
    ClientConfig, ClientConnection, Connection, RootCertStore, ServerConfig, ServerConnection, SupportedProtocolVersion,
};

use super::trust::{Authorities, Trust, Verifier};
use super::{Chain, failure};
use crate::runtime::prelude::*;

pub(super) struct Settings {
    versions: Vec<&'static SupportedProtocolVersion>,
    /// Who must vouch for the other end, if anyone.
    authorities: Option<Arc<Authorities>>,
    identity: Option<(Vec<CertificateDer<'static>>, PrivateKeyDer<'static>)>,
    protocols: Vec<Vec<u8>>,
}

impl Settings {
    pub fn new(keywords: Keywords) -> Result<Settings> {
        let given = keywords.only(["versions", "trust", "chain", "key", "protocols"])?;
        let [versions, trust, chain, key, protocols] = given.map(Option::unwrap_or_default);
        let versions = versions.to_ary()?;
        let is_wanted = |known: &&SupportedProtocolVersion| {
            versions.iter().any(|version| version.as_int() == Some(u16::from(known.version).into()))
        };
        let identity = match Option::<Str>::from_value(&key)? {
            Some(key) => Some((Chain::from_value(&chain)?.0, key.to_vec().try_into().map_err(failure)?)),
            None => None,
        };
        Ok(Settings {
            versions: rustls::ALL_VERSIONS.iter().copied().filter(is_wanted).collect(),
            authorities: Option::<&Gc<Trust>>::from_value(&trust)?.map(|trust| trust.0.clone()),
            identity,
            protocols: protocols.to_ary()?.iter().map(|name| Ok(name.to_str()?.to_vec())).collect::<Result<_>>()?,
        })
    }

    pub fn client(self, host: Option<String>, checks_host: bool) -> Result<Connection> {
        let verifier = Verifier { authorities: self.authorities, checks_host };
        let builder = ClientConfig::builder_with_provider(super::provider().into())
            .with_protocol_versions(&self.versions)
            .map_err(failure)?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(verifier));
        let mut config = match self.identity {
            Some((chain, key)) => builder.with_client_auth_cert(chain, key).map_err(failure)?,
            None => builder.with_no_client_auth(),
        };
        config.alpn_protocols = self.protocols;
        config.resumption = Resumption::disabled();
        // An address is never sent as the server's name, so it stands for no name.
        let host = host.map_or(Ok(Ipv4Addr::UNSPECIFIED.into()), ServerName::try_from).map_err(failure)?;
        ClientConnection::new(config.into(), host).map(Connection::from).map_err(failure)
    }

    pub fn server(self, needs_certificate: bool) -> Result<Connection> {
        let provider = Arc::new(super::provider());
        let verifier = match self.authorities {
            Some(authorities) => {
                let roots = authorities.stores.iter().flat_map(|store| store.roots.clone()).collect::<RootCertStore>();
                let builder = WebPkiClientVerifier::builder_with_provider(roots.into(), provider.clone());
                if needs_certificate { builder } else { builder.allow_unauthenticated() }.build().map_err(failure)?
            }
            None => WebPkiClientVerifier::no_client_auth(),
        };
        let (chain, key) = self.identity.ok_or_else(|| failure("a server needs a cert and a key"))?;
        let mut config = ServerConfig::builder_with_provider(provider)
            .with_protocol_versions(&self.versions)
            .and_then(|builder| builder.with_client_cert_verifier(verifier).with_single_cert(chain, key))
            .map_err(failure)?;
        config.alpn_protocols = self.protocols;
        config.send_tls13_tickets = 0;
        ServerConnection::new(config.into()).map(Connection::from).map_err(failure)
    }
}
