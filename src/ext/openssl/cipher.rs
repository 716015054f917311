//! AES. stdlib/openssl/cipher.rb keeps the settings, and adds and checks the padding.

use std::cell::RefCell;

use aes::cipher::consts::U12;
use aes::cipher::{BlockModeDecrypt, BlockModeEncrypt, KeyInit, KeyIvInit, StreamCipher};
use aes_gcm::{AeadInOut, AesGcm};

use super::binary;
use crate::runtime::prelude::*;

/// Works out `$body` with `$aes` as the cipher for a key of this length.
macro_rules! with_aes {
    ($key:expr, $aes:ident => $body:expr) => {
        with_aes!($key, $aes => $body; 16 aes::Aes128, 24 aes::Aes192, 32 aes::Aes256)
    };
    ($key:expr, $aes:ident => $body:expr; $($length:literal $type:ty),*) => {
        match $key.len() {
            $($length => {
                type $aes = $type;
                $body
            })*
            _ => return None,
        }
    };
}

/// Encrypts or decrypts some more bytes, in place.
type Transform = Box<dyn FnMut(&mut [u8])>;

pub struct Aes(RefCell<Transform>);

payload!(Aes as "OpenSSL::Aes" {});

/// `class OpenSSL::Aes`
///
/// The running state of a cipher. It is private to the library.
pub fn define(class: &Module) {
    class.forbid_instances();
}

fn transform(mode: Sym, key: &[u8], iv: &[u8]) -> Option<Transform> {
    with_aes!(key, Cipher => Some(match mode.bytes() {
        b"cbc_encrypt" => {
            let mut chain = cbc::Encryptor::<Cipher>::new_from_slices(key, iv).ok()?;
            Box::new(move |bytes| chain.encrypt_blocks(aes::Block::slice_as_chunks_mut(bytes).0))
        }
        b"cbc_decrypt" => {
            let mut chain = cbc::Decryptor::<Cipher>::new_from_slices(key, iv).ok()?;
            Box::new(move |bytes| chain.decrypt_blocks(aes::Block::slice_as_chunks_mut(bytes).0))
        }
        _ => {
            let mut counter = ctr::Ctr128BE::<Cipher>::new_from_slices(key, iv).ok()?;
            Box::new(move |bytes| counter.apply_keystream(bytes))
        }
    }))
}

/// `OpenSSL::Aes.start(mode, key, iv) -> OpenSSL::Aes or nil`
///
/// Starts `:cbc_encrypt`, `:cbc_decrypt` or `:ctr`. Returns nil if a length is wrong.
pub fn start(this: &Module, mode: Sym, key: Str, iv: Str) -> Option<Gc<Aes>> {
    transform(mode, &key.bytes(), &iv.bytes()).map(|transform| this.instantiate(Aes(transform.into())))
}

/// `OpenSSL::Aes#apply(bytes) -> String`
///
/// Transforms some bytes, which for CBC must be whole blocks.
pub fn apply(this: &Gc<Aes>, text: Str) -> Str {
    let mut bytes = text.to_vec();
    this.0.borrow_mut()(&mut bytes);
    binary(bytes)
}

/// `OpenSSL::Aes.gcm_tag(key, iv, associated, plain) -> String or nil`
///
/// Returns the tag that GCM gives a whole message. Returns nil if a length is wrong.
pub fn gcm_tag(key: Str, iv: Str, associated: Str, plain: Str) -> Option<Str> {
    let nonce = (*iv.bytes()).try_into().ok()?;
    let mut message = plain.to_vec();
    let tag = with_aes!(key, Cipher => {
        let cipher = AesGcm::<Cipher, U12>::new_from_slice(&key.bytes()).ok()?;
        cipher.encrypt_inout_detached(&nonce, &associated.bytes(), message.as_mut_slice().into()).ok()?
    });
    Some(binary(tag.to_vec()))
}
