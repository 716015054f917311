//! The numbers that `IO#fcntl` takes.

use crate::builtins::errno::named_numbers;
use crate::builtins::io::add_numbers;
use crate::runtime::prelude::*;

/// `module Fcntl`
///
/// The commands and flags of `IO#fcntl`.
pub fn define(module: &Module) {
    add_numbers(
        module,
        named_numbers!("": F_DUPFD F_GETFD F_SETFD F_GETFL F_SETFL F_GETPIPE_SZ F_SETPIPE_SZ FD_CLOEXEC),
    );
    add_numbers(
        module,
        named_numbers!("": O_RDONLY O_WRONLY O_RDWR O_ACCMODE O_CREAT O_EXCL O_NOCTTY O_TRUNC O_APPEND O_NONBLOCK),
    );
}
