//! ARGF: the files named in ARGV as one stream, or standard input if there are none.

mod in_place;
pub mod read;

use std::cell::{Cell, OnceCell, RefCell};
use std::mem::ManuallyDrop;

use self::in_place::Edit;
use super::file::FilePath;
use super::io::{self, variables, whole_file};
use super::kernel::interpreter::arguments;
use super::process::command::os_string;
use crate::runtime::callers::current_method;
use crate::runtime::prelude::*;

pub type Argf = Gc<ArgfData>;

#[derive(Default)]
pub struct ArgfData {
    paths: RefCell<Array>,
    /// The stream that is being read or was read last, and its name.
    current: RefCell<Option<(Value, Str)>>,
    is_reading: Cell<bool>,
    line_number: Cell<i64>,
    is_binary: Cell<bool>,
    /// The arguments of `set_encoding`.
    encodings: RefCell<Vec<Value>>,
    extension: RefCell<Option<Str>>,
    edit: RefCell<Option<Edit>>,
}

payload!(ArgfData as "ARGF" { paths, current, encodings, extension });

thread_local! {
    static SHARED: ManuallyDrop<OnceCell<Argf>> = const { ManuallyDrop::new(OnceCell::new()) };
}

/// `class ARGF`
///
/// The files named in ARGV as one stream, or standard input if there are none. `Kernel#gets` reads from it.
pub fn define(class: &Module) {
    class.set_name(Some(Str::ascii("ARGF.class")), true);
    class.include(Builtin::Enumerable);
    class.set_allocator(|class| Ok(class.instantiate(ArgfData::default()).into()));
}

/// `ARGF -> Object`
/// `$< -> Object`
///
/// The stream of the files named in ARGV.
pub fn shared() -> Argf {
    SHARED.with(|shared| {
        shared
            .get_or_init(|| {
                Gc::builtin(Builtin::ARGF, ArgfData { paths: RefCell::new(arguments()), ..ArgfData::default() })
            })
            .clone()
    })
}

/// Ends the in-place edit that is under way when the program ends. It is kept only if the program `has_succeeded`.
pub fn finish_edit(has_succeeded: bool) -> Result<()> {
    SHARED
        .with(|shared| shared.get().and_then(|argf| argf.edit.take()))
        .map_or(Ok(()), |edit| edit.finish(has_succeeded))
}

impl Argf {
    fn last_stream(&self) -> Value {
        self.current.borrow().as_ref().map_or_else(variables::stdin, |(stream, _)| stream.clone())
    }

    fn is_on_stdin(&self) -> bool {
        self.current.borrow().as_ref().is_none_or(|(_, name)| *name.bytes() == *b"-")
    }

    /// The stream to read, once the next file has been opened if need be. There is none after the last.
    fn stream(&self) -> Result<Option<Value>> {
        if self.is_reading.get() {
            return Ok(Some(if self.is_on_stdin() { variables::stdin() } else { self.last_stream() }));
        }
        let Some(path) = self.paths.borrow().shift() else {
            return Ok(self.current.borrow().is_none().then(variables::stdin));
        };
        let path = FilePath::from_value(&path)?;
        self.edit.take().map_or(Ok(()), |edit| edit.finish(true))?;
        let name = path.text.copy();
        let stream = if path.bytes() == b"-" {
            variables::stdin()
        } else {
            whole_file::open(path, Keywords(None), libc::O_RDONLY)?.into()
        };
        let (extension, encodings) = (self.extension.borrow().clone(), self.encodings.borrow().clone());
        if let Some(extension) = extension.filter(|_| *name.bytes() != *b"-") {
            self.edit.replace(Some(Edit::start(&FilePath::from_value(&name)?, &os_string(&extension)?)?));
        }
        if self.is_binary.get() {
            stream.send(sym!("binmode"), &[])?;
        }
        if !encodings.is_empty() {
            stream.send(sym!("set_encoding"), &encodings)?;
        }
        self.current.replace(Some((stream.clone(), name)));
        self.is_reading.set(true);
        Ok(Some(stream))
    }

    /// Leaves the current file, and says whether there may be another. Standard input on its own is never left.
    fn move_on(&self) -> Result<bool> {
        let was_reading = self.is_reading.replace(false);
        if was_reading && !self.is_on_stdin() {
            self.last_stream().send(sym!("close"), &[])?;
        }
        Ok(was_reading)
    }

    fn required_stream(&self, purpose: &str) -> Result {
        self.stream()?.ok_or_else(|| error!(ArgumentError, "no stream{purpose}"))
    }
}

fn running_method() -> Sym {
    current_method().map_or(sym!("itself"), |method| method.original_name)
}

/// `private ARGF#initialize(*paths)`
///
/// Makes a stream of other files than those in ARGV.
///
/// ```ruby
/// ARGF.class.new(File::NULL).read  # => ""
/// ```
pub fn initialize(this: &Argf, paths: &[Value]) {
    this.paths.replace(paths.into());
}

/// `ARGF#argv -> Array`
///
/// Returns the paths that have yet to be opened.
///
/// ```ruby
/// ARGF.argv.equal?(ARGV)  # => true
/// ```
pub fn paths(this: &Argf) -> Array {
    this.paths.borrow().clone()
}

/// `ARGF#file -> IO`
///
/// Returns the stream that is being read.
///
/// ```ruby
/// ARGF.file  # => #<IO:<STDIN>>
/// ```
pub fn file(this: &Argf) -> Result {
    Ok(this.stream()?.unwrap_or_else(|| this.last_stream()))
}

/// `ARGF#to_io -> IO`
///
/// Returns the stream that is being read, as an IO.
///
/// ```ruby
/// ARGF.to_io  # => #<IO:<STDIN>>
/// ```
pub fn to_io(this: &Argf) -> Result {
    file(this)?.send(sym!("to_io"), &[])
}

/// `ARGF#filename -> String`
/// `ARGF#path -> String`
///
/// Returns the name of the file that is being read, or "-" for standard input.
///
/// ```ruby
/// ARGF.filename  # => "-"
/// ```
pub fn filename(this: &Argf) -> Result<Str> {
    this.stream()?;
    Ok(this.current.borrow().as_ref().map_or_else(|| "-".into(), |(_, name)| name.clone()))
}

/// `$FILENAME -> String`
///
/// The name of the file that ARGF is reading.
pub fn shared_filename() -> Result<Str> {
    filename(&shared())
}

/// `ARGF#skip -> self`
///
/// Leaves the current file.
///
/// ```ruby
/// ARGF.skip  # => ARGF
/// ```
pub fn skip(this: &Argf) -> Result<&Argf> {
    this.move_on().map(|_| this)
}

/// `ARGF#close -> self`
///
/// Closes the current file, so that reading goes on with the next.
///
/// ```ruby
/// ARGF.class.new(File::NULL).close.closed?  # => true
/// ```
pub fn close(this: &Argf) -> Result<&Argf> {
    this.stream()?;
    if paths(this).is_empty() {
        this.line_number.set(0);
    }
    skip(this)
}

/// `ARGF#closed? -> true or false`
///
/// Returns whether the last file has been closed.
///
/// ```ruby
/// ARGF.closed?  # => false
/// ```
pub fn is_closed(this: &Argf) -> Result {
    file(this)?.send(sym!("closed?"), &[])
}

/// `ARGF#eof? -> true or false`
/// `ARGF#eof -> true or false`
///
/// Returns whether the current file is at its end.
///
/// ```ruby
/// ARGF.class.new(File::NULL).eof?  # => true
/// ```
pub fn is_at_end(this: &Argf) -> Result {
    file(this)?.send(sym!("eof?"), &[])
}

/// `ARGF#fileno -> Integer`
/// `ARGF#to_i -> Integer`
/// `ARGF#pos -> Integer`
/// `ARGF#tell -> Integer`
/// `ARGF#pos=(offset)`
/// `ARGF#seek(offset, whence = :SET) -> 0`
///
/// These act on the file that is being read.
///
/// ```ruby
/// ARGF.class.new(File::NULL).pos  # => 0
/// ```
pub fn ask_current(this: &Argf, args: &Args) -> Result {
    let method = running_method();
    let purpose = match method.bytes() {
        b"pos" | b"tell" => " to tell",
        b"pos=" => " to set position",
        b"seek" => " to seek",
        _ => "",
    };
    this.required_stream(purpose)?.send_with(method, args)
}

/// `ARGF#rewind -> 0`
///
/// Goes back to the start of the current file.
///
/// ```ruby
/// ARGF.class.new(File::NULL).rewind  # => 0
/// ```
pub fn rewind(this: &Argf) -> Result {
    let stream = this.required_stream(" to rewind")?;
    set_line_number(this, this.line_number.get() - stream.send(sym!("lineno"), &[])?.to_i64()?);
    stream.send(sym!("rewind"), &[])
}

/// `ARGF#lineno -> Integer`
///
/// Returns how many lines have been read from all the files.
///
/// ```ruby
/// ARGF.lineno  # => 0
/// ```
pub fn line_number(this: &Argf) -> i64 {
    this.line_number.get()
}

/// `ARGF#lineno=(number)`
///
/// Sets the count of lines that have been read.
///
/// ```ruby
/// ARGF.lineno = 10
/// $.  # => 10
/// ```
pub fn set_line_number(this: &Argf, number: i64) {
    this.line_number.set(number);
    variables::note_line_number(number);
}

/// `$. = number`
pub fn set_shared_line_number(number: i32) {
    set_line_number(&shared(), number.into());
}

/// `ARGF#binmode -> self`
///
/// Makes the files that are opened from now on be read as bytes.
///
/// ```ruby
/// ARGF.binmode.binmode?  # => true
/// ```
pub fn binmode(this: &Argf) -> Result<&Argf> {
    this.is_binary.set(true);
    if this.is_on_stdin() && paths(this).is_empty() {
        variables::stdin().try_send(sym!("binmode"), &[])?;
    }
    Ok(this)
}

/// `ARGF#binmode? -> true or false`
///
/// Returns whether `binmode` has been called.
///
/// ```ruby
/// ARGF.binmode?  # => false
/// ```
pub fn is_binmode(this: &Argf) -> bool {
    this.is_binary.get()
}

/// `ARGF#set_encoding(external, internal = nil, **options) -> self`
///
/// Sets the encodings of the current file and of those after it.
///
/// ```ruby
/// ARGF.set_encoding("iso-8859-1").external_encoding.name  # => "ISO-8859-1"
/// ```
pub fn set_encoding<'a>(this: &'a Argf, args: &Args) -> Result<&'a Argf> {
    this.required_stream(" to set encoding")?.send_with(sym!("set_encoding"), args)?;
    this.encodings.replace(args.split().0.to_vec());
    Ok(this)
}

/// `ARGF#external_encoding -> Encoding`
/// `ARGF#internal_encoding -> Encoding or nil`
///
/// These give the encodings of the file that is being read.
///
/// ```ruby
/// ARGF.internal_encoding  # => nil
/// ```
pub fn encoding(this: &Argf) -> Result {
    if this.is_binary.get() && running_method() == "external_encoding" {
        return Ok(Encoding::BINARY.into());
    }
    this.last_stream().send(running_method(), &[])
}

/// `ARGF#inplace_mode -> String or nil`
///
/// Returns the extension for backups of files that are edited in place, or nil if they are not.
///
/// ```ruby
/// ARGF.inplace_mode  # => nil
/// ```
pub fn in_place_mode(this: &Argf) -> Option<Str> {
    this.extension.borrow().clone()
}

/// `ARGF#inplace_mode=(extension)`
///
/// Makes what is written to `$stdout` replace each file that is read. An empty extension keeps no backup.
///
/// ```ruby
/// ARGF.inplace_mode = ".bak"
/// ```
pub fn set_in_place_mode(this: &Argf, extension: &Value) -> Result<()> {
    this.extension
        .replace(extension.is_truthy().then(|| os_string(extension).map(super::file::system_text)).transpose()?);
    Ok(())
}

/// `$-i -> String or nil`
///
/// The same as `ARGF.inplace_mode`.
pub fn shared_in_place_mode() -> Option<Str> {
    in_place_mode(&shared())
}

/// `$-i = extension`
pub fn set_shared_in_place_mode(extension: &Value) -> Result<()> {
    set_in_place_mode(&shared(), extension)
}

/// `ARGF#to_write_io -> IO`
///
/// Returns the stream that replaces the current file in in-place mode.
///
/// ```ruby
/// ARGF.to_write_io  # raises IOError
/// ```
pub fn output(this: &Argf) -> Result<io::Io> {
    this.edit.borrow().as_ref().map(|edit| edit.output.clone()).ok_or_else(|| error!(IOError, "not opened for writing"))
}

/// `ARGF#write(*objects) -> Integer`
/// `ARGF#print(*objects) -> nil`
/// `ARGF#puts(*objects) -> nil`
/// `ARGF#putc(character) -> Object`
/// `ARGF#printf(format, *objects) -> nil`
/// `ARGF#<<(object) -> IO`
///
/// These write the replacement of the current file in in-place mode.
///
/// ```ruby
/// ARGF.puts  # raises IOError
/// ```
pub fn write(this: &Argf, args: &Args) -> Result {
    output(this)?.as_value().send_with(running_method(), args)
}

/// `ARGF#to_s -> String`
/// `ARGF#inspect -> String`
///
/// Returns "ARGF".
///
/// ```ruby
/// ARGF.to_s  # => "ARGF"
/// ```
pub fn to_s() -> Str {
    Str::ascii("ARGF")
}
