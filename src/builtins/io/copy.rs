//! Copying from one stream to another.

use super::whole_file::open;
use super::{Io, read, try_convert};
use crate::builtins::file::FilePath;
use crate::runtime::prelude::*;
use crate::system::numbers;

const CHUNK_SIZE: usize = 128 << 10;

/// One end of a copy.
enum End {
    Stream(Io),
    Object(Value),
}

impl End {
    /// An object that has one of `methods` is used as it is, unless it is really a path.
    fn new(object: &Value, methods: [Sym; 2], flags: i32) -> Result<End> {
        if let Some(io) = object.data() {
            return Ok(End::Stream(Io::clone(io)));
        }
        if (object.responds_to(methods[0])? || object.responds_to(methods[1])?)
            && !object.responds_to(sym!("to_path"))?
        {
            return Ok(End::Object(object.clone()));
        }
        try_convert(object)?
            .map_or_else(|| open(FilePath::from_value(object)?, Keywords(None), flags), Ok)
            .map(End::Stream)
    }

    fn read(&self, limit: usize, offset: Option<i64>) -> Result<Option<Str>> {
        let chunk = match (self, offset) {
            (End::Stream(io), None) => io.read_some(limit).map(Some),
            (End::Stream(io), Some(offset)) => read::pread(io, limit as i64, offset, None).map(Some),
            (End::Object(_), Some(_)) => raise!(ArgumentError, "cannot specify src_offset for non-IO"),
            (End::Object(object), None) => {
                let method = if object.responds_to(sym!("readpartial"))? { sym!("readpartial") } else { sym!("read") };
                let buffer = Str::new(b"", Encoding::BINARY);
                object
                    .send(method, &[limit.into(), buffer.clone().into()])
                    .map(|result| result.non_nil().map(|_| buffer))
            }
        };
        Ok(chunk.or_else(|unwind| unwind.rescue(Builtin::EOFError).map(|_| None))?.filter(|chunk| !chunk.is_empty()))
    }
}

/// `IO.copy_stream(source, destination, length = nil, offset = nil) -> Integer`
///
/// Copies bytes between streams or paths, and returns their number.
///
/// ```ruby
/// File.write("a.txt", "hello")
/// IO.copy_stream("a.txt", "b.txt")  # => 5
/// ```
pub fn copy_stream(source: &Value, destination: &Value, length: Maybe<i64>, offset: Maybe<i64>) -> Result<usize> {
    let source = End::new(source, [sym!("readpartial"), sym!("read")], numbers::O_RDONLY)?;
    if let End::Stream(io) = &source {
        io.check_readable()?;
    }
    let destination =
        match End::new(destination, [sym!("write"); 2], numbers::O_WRONLY | numbers::O_CREAT | numbers::O_TRUNC)? {
            End::Stream(io) => End::Stream(io.writable()?),
            object => object,
        };
    let (limit, mut copied) = (length.and_then(|length| length.try_into().ok()).unwrap_or(usize::MAX), 0);
    while copied < limit
        && let Some(chunk) =
            source.read(CHUNK_SIZE.min(limit - copied), offset.map(|offset| offset.saturating_add(copied as i64)))?
    {
        copied += chunk.len();
        match &destination {
            End::Stream(io) => io.put(&chunk).and_then(|()| io.flush())?,
            End::Object(object) => drop(object.send(sym!("write"), &[chunk.into()])?),
        }
    }
    Ok(copied)
}
