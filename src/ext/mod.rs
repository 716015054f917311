//! The native halves of the libraries that need `require`. Each module here is named for its library.
#![deny(unsafe_code)]

pub mod advice;
pub mod bigdecimal;
pub mod cgi;
pub mod console;
pub mod coverage;
pub mod csv;
pub mod date;
pub mod digest;
pub mod etc;
pub mod fcntl;
pub mod json;
pub mod line_editing;
pub mod objspace;
pub mod openssl;
pub mod psych;
pub mod pty;
pub mod rbconfig;
pub mod readline;
pub mod ripper;
pub mod socket;
pub mod stringio;
pub mod strscan;
pub mod zlib;
