//! `class Symbol`

pub mod notation;

pub use self::notation::{inspect, is_bare_key};
