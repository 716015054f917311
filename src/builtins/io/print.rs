//! Writing. `puts` and its kin work on anything that has `write`, and go straight to the buffer of a plain IO.

use super::Io;
use super::variables::{field_separator, last_line, record_separator, standard_error, stdout};
use crate::runtime::prelude::*;
use crate::runtime::recursion;
use crate::runtime::warning::{warn, warn_deprecated};
use crate::system::{descriptor as os, numbers};

/// Where a run of writes goes.
enum Sink<'a> {
    Stream(Io),
    Object(&'a Value),
}

/// The stream that `target` is, unless the script has changed what its methods do.
#[inline]
fn plain_stream(target: &Value) -> Option<&Io> {
    target.data().filter(|_| target.is_plain(Builtin::IO) || target.is_plain(Builtin::File))
}

#[inline]
fn put_text(io: &Io, text: &Str) -> Result<usize> {
    let converted = io.encode(text)?;
    let text = converted.as_ref().unwrap_or(text);
    let length = text.len();
    io.put(text).map(|()| length)
}

impl Sink<'_> {
    #[inline]
    fn of(target: &Value) -> Result<Sink<'_>> {
        plain_stream(target).map_or(Ok(Sink::Object(target)), |io| io.writable().map(Sink::Stream))
    }

    #[inline]
    fn write(&self, object: &Value) -> Result<()> {
        match self {
            Sink::Stream(io) => put_text(io, &object.to_s()?).map(drop),
            Sink::Object(target) => target.send(sym!("write"), std::slice::from_ref(object)).map(drop),
        }
    }

    /// Writes `text`, and then a newline if it `needs_newline`.
    #[inline]
    fn write_line(&self, text: &Str, needs_newline: bool) -> Result<()> {
        match self {
            _ if !needs_newline => self.write(text),
            Sink::Stream(io) if io.writes_ascii() => put_text(io, text).map(|_| io.put_bytes(b"\n")),
            _ if text.is_empty() => self.write(&Str::ascii("\n")),
            Sink::Object(target) if target.find_method(sym!("write")).is_some_and(|write| write.arity() != 1) => {
                target.send(sym!("write"), &[text.into(), Str::ascii("\n").into()]).map(drop)
            }
            _ => self.write(text).and_then(|()| self.write(&Str::ascii("\n"))),
        }
    }

    fn write_lines(&self, object: &Value) -> Result<()> {
        if object.cast::<Str>().is_none()
            && object.is_heap()
            && let Some(array) = object.try_array()?
        {
            let written = recursion::guard(sym!("puts"), &array, None, || {
                array.iter().try_for_each(|element| self.write_lines(&element))
            })?;
            return written.map_or_else(|| self.write_line(&"[...]".into(), true), Ok);
        }
        let text = object.to_s()?;
        let has_newline = if text.encoding().is_ascii_compatible() {
            text.bytes().last() == Some(&b'\n')
        } else {
            text.bytes().ends_with(&text.encoding().encode_ascii(b"\n"))
        };
        self.write_line(&text, !has_newline)
    }

    #[inline]
    fn finish(self) -> Result<()> {
        if let Sink::Stream(io) = self { io.finish_writing() } else { Ok(()) }
    }
}

/// `IO#write(*objects) -> Integer`
///
/// Writes each object's `to_s`, and returns the number of bytes.
///
/// ```ruby
/// File.open("a.txt", "w") { it.write("one", 2) }  # => 4
/// ```
pub fn write(this: &Io, objects: &[Value]) -> Result<usize> {
    if let [only] = objects
        && only.cast::<Str>().is_some_and(Str::is_empty)
    {
        return Ok(0);
    }
    let io = this.writable()?;
    let total = objects.iter().map(|object| put_text(&io, &object.to_s()?)).sum::<Result<usize>>()?;
    io.finish_writing().map(|()| total)
}

/// Writes a warning. It is dropped if the process's own standard error cannot take it, as on a full disk.
pub fn write_warning(target: &Value, message: &Str) -> Result<()> {
    match target.send(sym!("write"), &[message.into()]) {
        Err(unwind) if target.is(standard_error().as_value()) => unwind.rescue(Builtin::SystemCallError).map(drop),
        written => written.map(drop),
    }
}

/// `IO#<<(object) -> self`
///
/// Writes the object's `to_s`.
///
/// ```ruby
/// File.open("a.txt", "w") { it << "total: " << 3 }
/// File.read("a.txt")  # => "total: 3"
/// ```
pub fn append<'a>(this: &'a Value, object: &Value) -> Result<&'a Value> {
    let sink = Sink::of(this)?;
    sink.write(object)?;
    sink.finish().map(|()| this)
}

/// `IO#puts(*objects) -> nil`
///
/// Writes each object on a line of its own. An array gives a line for each element.
///
/// ```ruby
/// File.open("a.txt", "w") { it.puts 1, [2, 3] }
/// File.read("a.txt")  # => "1\n2\n3\n"
/// ```
pub fn puts(this: &Value, objects: &[Value]) -> Result<()> {
    let sink = Sink::of(this)?;
    if objects.is_empty() {
        sink.write_line(&Str::ascii(""), true)?;
    }
    objects.iter().try_for_each(|object| sink.write_lines(object))?;
    sink.finish()
}

/// `IO#print(*objects) -> nil`
///
/// Writes the objects with nothing between them, or `$_` if there are none.
///
/// ```ruby
/// File.open("a.txt", "w") { it.print 1, "a" }
/// File.read("a.txt")  # => "1a"
/// ```
pub fn print(this: &Value, objects: &[Value]) -> Result<()> {
    let (sink, between) = (Sink::of(this)?, field_separator());
    if objects.len() > 1 && !between.is_nil() {
        warn_deprecated("$, is set to non-nil value")?;
    }
    if objects.is_empty() {
        sink.write(&last_line())?;
    }
    for (index, object) in objects.iter().enumerate() {
        if index > 0 && !between.is_nil() {
            sink.write(&between)?;
        }
        sink.write(object)?;
    }
    record_separator().non_nil().map(|after| sink.write(&after)).transpose()?;
    sink.finish()
}

/// `IO#putc(character) -> Object`
///
/// Writes the first character of a string, or the byte with a number.
///
/// ```ruby
/// File.open("a.txt", "w") { it.putc "Ab"; it.putc 66 }
/// File.read("a.txt")  # => "AB"
/// ```
pub fn putc<'a>(this: &Value, character: &'a Value) -> Result<&'a Value> {
    let text = match character.cast::<Str>() {
        Some(text) => {
            let width = text.encoding().chars(&text.bytes()).next().map_or(0, |first| first.end());
            text.byte_slice(0..width)
        }
        None => Str::new(&[character.to_i64()? as u8], Encoding::BINARY),
    };
    append(this, &text).map(|_| character)
}

/// `IO#printf(format, *objects) -> nil`
///
/// Writes what `format` gives.
///
/// ```ruby
/// File.open("a.txt", "w") { it.printf "%03d", 7 }
/// File.read("a.txt")  # => "007"
/// ```
pub fn printf(this: &Value, args: &Args) -> Result<()> {
    if !args.values.is_empty() {
        append(this, &Builtin::Kernel.value().send_with(sym!("sprintf"), args)?)?;
    }
    Ok(())
}

/// `IO#flush -> self`
///
/// Hands what has been written to the system.
///
/// ```ruby
/// $stdout.flush  # => #<IO:<STDOUT>>
/// ```
pub fn flush(this: &Io) -> Result<&Io> {
    this.write_end().settled_descriptor().map(|_| this)
}

/// `IO#syswrite(object) -> Integer`
///
/// Writes with one system call and no buffer, and returns the number of bytes written.
///
/// ```ruby
/// File.open("a.txt", "w") { it.syswrite("abc") }  # => 3
/// ```
pub fn syswrite(this: &Io, object: &Value) -> Result<usize> {
    let (text, io) = (object.to_s()?, this.writable()?);
    if io.has_output() && io.descriptor()? != 1 {
        warn("syswrite for buffered IO")?;
    }
    io.write_some(&text.copy().bytes())
}

/// `IO#write_nonblock(object, exception: true) -> Integer or :wait_writable`
///
/// Writes as much as there is room for now.
///
/// ```ruby
/// IO.pipe { |_, writer| writer.write_nonblock("abc") }  # => 3
/// ```
pub fn write_nonblock(this: &Io, object: &Value, keywords: Keywords) -> Result {
    let (text, io, raises) = (object.to_s()?, this.writable()?, super::read::raises(keywords)?);
    let descriptor = io.settled_descriptor()?;
    io.check(os::set_nonblocking(descriptor, true))?;
    let result = os::write(descriptor, &text.bytes());
    match result {
        Err(error) if error.raw_os_error() == Some(numbers::EAGAIN) => {
            if raises {
                super::read::would_block(sym!("EAGAINWaitWritable"), "write")
            } else {
                Ok(sym!("wait_writable").into())
            }
        }
        result => io.check(result).map(Value::from),
    }
}

/// `IO#pwrite(object, offset) -> Integer`
///
/// Writes at an offset, without moving the position.
///
/// ```ruby
/// File.write("a.txt", "abc")
/// File.open("a.txt", "r+") { it.pwrite("X", 1) }
/// File.read("a.txt")  # => "aXc"
/// ```
pub fn pwrite(this: &Io, object: &Value, offset: i64) -> Result<usize> {
    let (text, descriptor) = (object.to_s()?, this.writable()?.settled_descriptor()?);
    this.check(os::write_at(descriptor, &text.copy().bytes(), offset))
}

/// `Kernel.#puts(*objects) -> nil`
///
/// Writes each object to `$stdout` on a line of its own. An array gives a line for each element.
///
/// ```ruby
/// puts "hello", [1, 2]  # => nil
/// ```
pub fn puts_to_stdout(this: &Value, objects: &[Value]) -> Result {
    let out = stdout();
    if plain_stream(&out).is_some() || out.is(this) {
        puts(&out, objects).map(Value::from)
    } else {
        out.send(sym!("puts"), objects)
    }
}

/// `Kernel.#print(*objects) -> nil`
///
/// Writes the objects to `$stdout` with nothing between or after them.
///
/// ```ruby
/// print "a", 1, "\n"  # => nil
/// ```
pub fn print_to_stdout(objects: &[Value]) -> Result<()> {
    print(&stdout(), objects)
}

/// `Kernel.#putc(character) -> Object`
///
/// Writes one character to `$stdout`.
///
/// ```ruby
/// putc 10  # => 10
/// ```
pub fn putc_to_stdout(this: &Value, character: &Value) -> Result {
    let out = stdout();
    if plain_stream(&out).is_some() || out.is(this) {
        putc(&out, character).cloned()
    } else {
        out.send(sym!("putc"), std::slice::from_ref(character))
    }
}

/// `Kernel.#printf(format, *objects) -> nil`
/// `Kernel.#printf(io, format, *objects) -> nil`
///
/// Writes what `format` gives to `$stdout`, or to the given stream.
///
/// ```ruby
/// printf("%.1f\n", 2.25)  # => nil
/// ```
pub fn printf_to_stdout(args: &Args) -> Result<()> {
    match args.values.first() {
        Some(out) if out.cast::<Str>().is_none() => printf(out, &args.skip(1)),
        _ => printf(&stdout(), args),
    }
}

/// `Kernel.#p(*objects) -> Object`
///
/// Writes each object's `inspect` on a line of its own, and returns the objects.
///
/// ```ruby
/// p "a"  # => "a"
/// p 1, 2  # => [1, 2]
/// ```
pub fn p(args: &Args) -> Result {
    for object in args.values {
        let (text, out) = (object.inspect()?, stdout());
        let sink = Sink::of(&out)?;
        sink.write_line(&text, true)?;
        // Standard output is flushed before anything could notice that it had not been.
        if let Sink::Stream(io) = &sink
            && io.descriptor()? != 1
        {
            io.flush()?;
        }
        sink.finish()?;
    }
    Ok(args.packed())
}

/// `Kernel#display(port = $stdout) -> nil`
///
/// Writes the object's `to_s`.
///
/// ```ruby
/// "hello\n".display  # => nil
/// ```
pub fn display(this: &Value, port: Option<Value>) -> Result<()> {
    append(&port.unwrap_or_else(stdout), this).map(drop)
}
