//! The numbers that `IO#fcntl` takes.

use crate::builtins::io::add_numbers;
use crate::runtime::prelude::*;
use crate::system::numbers;

/// `module Fcntl`
///
/// The commands and flags of `IO#fcntl`.
pub fn define(module: &Module) {
    numbers::control_commands().for_each(|(name, number)| module.add_constant(name, number));
    add_numbers(module, numbers::CONTROL_FLAGS);
}
