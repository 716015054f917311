//! The native halves of the libraries that need `require`. Each module here is named for its library.

pub mod csv;
pub mod rbconfig;

pub mod json;
