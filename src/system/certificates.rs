//! The certificate authorities that the system trusts. `SSL_CERT_FILE` and `SSL_CERT_DIR` name others in their place.

use std::cell::RefCell;
use std::ffi::OsString;
use std::io::Result;
use std::sync::Arc;

use rustls::RootCertStore;

use super::sandbox::{self, Access};

type Places = [Option<OsString>; 2];

thread_local! {
    /// They take milliseconds to read, so they are kept for as long as the two variables stay the same.
    static LOADED: RefCell<Option<(Places, Arc<RootCertStore>)>> = const { RefCell::new(None) };
}

pub fn authorities() -> Result<Arc<RootCertStore>> {
    sandbox::permit(Access::Files)?;
    let places = ["SSL_CERT_FILE", "SSL_CERT_DIR"].map(|name| super::env::get(name.as_ref()));
    Ok(LOADED.with_borrow_mut(|loaded| {
        loaded.take_if(|(before, _)| *before != places);
        let load = || {
            let found = match &places {
                [None, None] => rustls_native_certs::load_native_certs(),
                [file, folder] => rustls_native_certs::load_certs_from_paths(
                    file.as_ref().map(AsRef::as_ref),
                    folder.as_ref().map(AsRef::as_ref),
                ),
            };
            let mut store = RootCertStore::empty();
            store.add_parsable_certificates(found.certs);
            (places.clone(), Arc::new(store))
        };
        loaded.get_or_insert_with(load).1.clone()
    }))
}
