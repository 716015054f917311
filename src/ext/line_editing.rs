//! The functions that the flags `-n` and `-p` add. Each edits the current line, `$_`.

use crate::runtime::callers::current_method;
use crate::runtime::prelude::*;
use crate::runtime::variables::{last_line, set_last_line};

/// `Kernel.#sub(pattern, replacement) -> String`
/// `Kernel.#gsub(pattern, replacement) -> String`
/// `Kernel.#chomp(ending = $/) -> String`
/// `Kernel.#chop -> String`
///
/// Under `-n` and `-p`, calls the String method of this name on `$_`, and assigns the result to `$_`.
///
/// ```ruby
/// $_ = "one two"
/// sub("one", "three")  # => "three two"
/// ```
pub fn edit(args: &Args) -> Result {
    let line = last_line();
    if line.cast::<Str>().is_none() {
        raise!(TypeError, "$_ value need to be String ({} given)", line.type_description());
    }
    let edited = line.send_with(current_method().map_or(sym!("sub"), |method| method.original_name), args)?;
    set_last_line(edited.clone());
    Ok(edited)
}
