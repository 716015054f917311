//! The native halves of the libraries that need `require`. Each module here is named for its library.

pub mod console;
pub mod csv;
pub mod date;
pub mod etc;
pub mod fcntl;
pub mod rbconfig;

pub mod json;
