//! The native halves of the libraries that need `require`. Each module here is named for its library.

pub mod bigdecimal;
pub mod cgi;
pub mod console;
pub mod csv;
pub mod date;
pub mod digest;
pub mod etc;
pub mod fcntl;
pub mod json;
pub mod psych;
pub mod rbconfig;
pub mod stringio;
pub mod strscan;
