//! `class Encoding`
//!
//! `class Encoding::CompatibilityError < EncodingError`
//!
