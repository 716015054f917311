//! File::Stat: what the system knows about a file, at one moment.

use std::cell::OnceCell;
use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;

use super::FilePath;
use crate::builtins::errno::OrRaise;
use crate::builtins::io::Io;
use crate::builtins::process::identity;
use crate::builtins::time::Time;
use crate::runtime::prelude::*;
use crate::system::numbers::mode;
use crate::system::{descriptor, fs};

#[derive(Default)]
pub struct StatData(OnceCell<Box<Metadata>>);

payload!(StatData as "File::Stat" {});

/// The contents of a File::Stat, or what the system says now about an open stream.
#[derive(Clone)]
pub struct Stat(pub Metadata);

impl FromValue<'_> for Stat {
    fn from_value(value: &Value) -> Result<Stat> {
        if let Some(io) = value.cast::<Io>() {
            io.flush()?;
            return io.check(descriptor::metadata(io.descriptor()?)).map(Stat);
        }
        <&Gc<StatData>>::from_value(value)?
            .0
            .get()
            .map(|file| Stat((**file).clone()))
            .ok_or_else(|| error!(TypeError, "uninitialized File::Stat"))
    }
}

impl From<Stat> for Value {
    fn from(stat: Stat) -> Value {
        Gc::builtin(Builtin::FileStat, StatData(Box::new(stat.0).into())).into()
    }
}

impl Stat {
    pub fn is_type(&self, kind: u32) -> bool {
        self.0.mode() & mode::TYPE == kind
    }

    pub fn has_bits(&self, bits: u32) -> bool {
        self.0.mode() & bits != 0
    }

    /// Whether a user has a permission, which is given as the bit for others.
    fn permits(&self, bit: u32, is_effective: bool) -> Result<bool> {
        let (user, group) = if is_effective {
            (identity::effective_user()?, identity::effective_group()?)
        } else {
            (identity::user()?, identity::group()?)
        };
        let is_in_group = group == self.0.gid() || identity::groups()?.contains(&self.0.gid());
        Ok(match user {
            0 => bit != 1 || self.has_bits(0o111),
            _ if user == self.0.uid() => self.has_bits(bit << 6),
            _ => self.has_bits(if is_in_group { bit << 3 } else { bit }),
        })
    }
}

/// `class File::Stat`
///
/// A file's type, size, owner, permissions and times, as they were when it was made.
pub fn define(class: &Module) {
    class.include(Builtin::Comparable);
    class.set_allocator(|class| Ok(class.instantiate(StatData::default()).into()));
}

/// `private File::Stat#initialize(path)`
///
/// Looks at a file.
///
/// ```ruby
/// File::Stat.new(".").directory?  # => true
/// ```
pub fn initialize(this: &Gc<StatData>, path: FilePath) -> Result<()> {
    of_path(path).map(|stat| _ = this.0.set(Box::new(stat.0)))
}

/// `private File::Stat#initialize_copy(original)`
///
/// Copies the facts.
pub fn initialize_copy(this: &Gc<StatData>, original: Stat) {
    _ = this.0.set(Box::new(original.0));
}

/// `File.stat(path) -> File::Stat`
///
/// Looks at a file, following links.
///
/// ```ruby
/// File.stat(".").ftype  # => "directory"
/// ```
pub fn of_path(path: FilePath) -> Result<Stat> {
    look_at(&path, "rb_file_s_stat")
}

pub fn look_at(path: &FilePath, operation: &str) -> Result<Stat> {
    fs::metadata(path).or_raise_at(operation, path).map(Stat)
}

/// `File.lstat(path) -> File::Stat`
/// `File#lstat -> File::Stat`
///
/// Looks at a file, or at a link itself.
///
/// ```ruby
/// File.symlink(".", "here")
/// File.lstat("here").ftype  # => "link"
/// ```
pub fn of_link(this: &Value, path: &[Value]) -> Result<Stat> {
    let path = match (this.cast::<Io>(), path) {
        (Some(io), []) => io.descriptor().and_then(|_| FilePath::from_value(this))?,
        (None, [path]) => FilePath::from_value(path)?,
        (io, _) => {
            let count = usize::from(io.is_none());
            return Err(crate::runtime::error::arity_error(path.len(), count, Some(count)));
        }
    };
    fs::link_metadata(&path).or_raise_at("rb_file_s_lstat", &path).map(Stat)
}

/// `IO#stat -> File::Stat`
///
/// Looks at the open file.
///
/// ```ruby
/// File.open(File::NULL, &:stat).chardev?  # => true
/// ```
pub fn of_stream(this: Stat) -> Stat {
    this
}

/// `File::Stat#size -> Integer`
/// `File#size -> Integer`
///
/// Returns the number of bytes.
///
/// ```ruby
/// File.open("a.txt", "w") { it << "abc"; it.size }  # => 3
/// ```
pub fn size(this: Stat) -> u64 {
    this.0.len()
}

/// `File::Stat#size? -> Integer or nil`
///
/// Returns the number of bytes, or nil if that is zero.
///
/// ```ruby
/// File.stat(File::NULL).size?  # => nil
/// ```
pub fn nonzero_size(this: Stat) -> Option<u64> {
    Some(this.0.len()).filter(|&size| size > 0)
}

/// `File::Stat#zero? -> true or false`
///
/// Returns whether the file is empty.
///
/// ```ruby
/// File.stat(File::NULL).zero?  # => true
/// ```
pub fn is_empty(this: Stat) -> bool {
    this.0.len() == 0
}

fn time(seconds: i64, nanoseconds: i64) -> Result<Time> {
    Time::local(i128::from(seconds) * 1_000_000_000 + i128::from(nanoseconds))
}

/// `File::Stat#atime -> Time`
/// `File#atime -> Time`
///
/// Returns when the file was last read.
///
/// ```ruby
/// File.stat(".").atime.class  # => Time
/// ```
pub fn accessed(this: Stat) -> Result<Time> {
    time(this.0.atime(), this.0.atime_nsec())
}

/// `File::Stat#mtime -> Time`
/// `File#mtime -> Time`
///
/// Returns when the file's contents last changed.
///
/// ```ruby
/// File.stat(".").mtime.class  # => Time
/// ```
pub fn modified(this: Stat) -> Result<Time> {
    time(this.0.mtime(), this.0.mtime_nsec())
}

/// `File::Stat#ctime -> Time`
/// `File#ctime -> Time`
///
/// Returns when the file's contents or attributes last changed.
///
/// ```ruby
/// File.stat(".").ctime.class  # => Time
/// ```
pub fn changed(this: Stat) -> Result<Time> {
    time(this.0.ctime(), this.0.ctime_nsec())
}

/// `File::Stat#birthtime -> Time`
/// `File#birthtime -> Time`
///
/// Returns when the file was made, if the file system records that.
///
/// ```ruby
/// File.stat(".").respond_to?(:birthtime)  # => true
/// ```
pub fn created(this: Stat) -> Result<Time> {
    let age = this.0.created().ok().and_then(|time| time.duration_since(std::time::UNIX_EPOCH).ok());
    Time::local(
        age.ok_or_else(|| error!(NotImplementedError, "birthtime is unimplemented on this filesystem"))?.as_nanos()
            as i128,
    )
}

/// `File::Stat#<=>(other) -> Integer or nil`
///
/// Compares the times of modification.
///
/// ```ruby
/// File.stat(".") <=> File.stat(".")  # => 0
/// ```
pub fn compare_age(this: Stat, other: &Value) -> Result<Option<std::cmp::Ordering>> {
    let age = |stat: Stat| (stat.0.mtime(), stat.0.mtime_nsec());
    other.data::<StatData>().map(|_| Ok(age(this).cmp(&age(Stat::from_value(other)?)))).transpose()
}

/// `File::Stat#ftype -> String`
///
/// Returns the name of the file's type.
///
/// ```ruby
/// File.stat(File::NULL).ftype  # => "characterSpecial"
/// ```
pub fn type_name(this: Stat) -> Str {
    Str::ascii(match this.0.mode() & mode::TYPE {
        mode::FILE => "file",
        mode::DIRECTORY => "directory",
        mode::CHARACTER_DEVICE => "characterSpecial",
        mode::BLOCK_DEVICE => "blockSpecial",
        mode::FIFO => "fifo",
        mode::LINK => "link",
        mode::SOCKET => "socket",
        _ => "unknown",
    })
}

/// `File::Stat#inspect -> String`
///
/// Lists the facts.
///
/// ```ruby
/// File.stat(".").inspect.start_with?("#<File::Stat dev=0x")  # => true
/// ```
pub fn inspect(this: Stat) -> Result<String> {
    let mut times = String::new();
    for (name, time) in [("atime", accessed as fn(Stat) -> Result<Time>), ("mtime", modified), ("ctime", changed)] {
        times += &format!(", {name}={}", time(this.clone())?.as_value().inspect()?);
    }
    let file = this.0;
    let identity =
        format!("dev={:#x}, ino={}, mode=0{:o}, nlink={}", file.dev(), file.ino(), file.mode(), file.nlink());
    let owner = format!("uid={}, gid={}, rdev={:#x}", file.uid(), file.gid(), file.rdev());
    Ok(format!(
        "#<File::Stat {identity}, {owner}, size={}, blksize={}, blocks={}{times}>",
        file.len(),
        file.blksize(),
        file.blocks()
    ))
}

/// `File::Stat#mode -> Integer`
///
/// Returns the type and permission bits.
///
/// ```ruby
/// File.stat(".").mode.class  # => Integer
/// ```
pub fn mode(this: Stat) -> u32 {
    this.0.mode()
}

/// `File::Stat#uid -> Integer`
///
/// Returns the ID of the owner.
///
/// ```ruby
/// File.stat(".").uid.class  # => Integer
/// ```
pub fn user(this: Stat) -> u32 {
    this.0.uid()
}

/// `File::Stat#gid -> Integer`
///
/// Returns the ID of the group.
///
/// ```ruby
/// File.stat(".").gid.class  # => Integer
/// ```
pub fn group(this: Stat) -> u32 {
    this.0.gid()
}

/// `File::Stat#ino -> Integer`
///
/// Returns the number of the inode.
///
/// ```ruby
/// File.stat(".").ino.class  # => Integer
/// ```
pub fn inode(this: Stat) -> u64 {
    this.0.ino()
}

/// `File::Stat#nlink -> Integer`
///
/// Returns the number of names that the file has.
///
/// ```ruby
/// File.stat(".").nlink.class  # => Integer
/// ```
pub fn link_count(this: Stat) -> u64 {
    this.0.nlink()
}

/// `File::Stat#blksize -> Integer`
///
/// Returns the best size for reads and writes.
///
/// ```ruby
/// File.stat(".").blksize.class  # => Integer
/// ```
pub fn block_size(this: Stat) -> u64 {
    this.0.blksize()
}

/// `File::Stat#blocks -> Integer`
///
/// Returns the number of 512-byte blocks in use.
///
/// ```ruby
/// File.stat(".").blocks.class  # => Integer
/// ```
pub fn blocks(this: Stat) -> u64 {
    this.0.blocks()
}

/// `File::Stat#dev -> Integer`
///
/// Returns the device that the file is on.
///
/// ```ruby
/// File.stat(".").dev.class  # => Integer
/// ```
pub fn device(this: Stat) -> u64 {
    this.0.dev()
}

/// `File::Stat#dev_major -> Integer`
///
/// Returns the major number of `dev`.
///
/// ```ruby
/// File.stat(".").dev_major.class  # => Integer
/// ```
pub fn device_major(this: Stat) -> u32 {
    fs::device_numbers(this.0.dev())[0]
}

/// `File::Stat#dev_minor -> Integer`
///
/// Returns the minor number of `dev`.
///
/// ```ruby
/// File.stat(".").dev_minor.class  # => Integer
/// ```
pub fn device_minor(this: Stat) -> u32 {
    fs::device_numbers(this.0.dev())[1]
}

/// `File::Stat#rdev -> Integer`
///
/// Returns the device that a special file stands for.
///
/// ```ruby
/// File.stat(".").rdev.class  # => Integer
/// ```
pub fn special_device(this: Stat) -> u64 {
    this.0.rdev()
}

/// `File::Stat#rdev_major -> Integer`
///
/// Returns the major number of `rdev`.
///
/// ```ruby
/// File.stat(".").rdev_major.class  # => Integer
/// ```
pub fn special_major(this: Stat) -> u32 {
    fs::device_numbers(this.0.rdev())[0]
}

/// `File::Stat#rdev_minor -> Integer`
///
/// Returns the minor number of `rdev`.
///
/// ```ruby
/// File.stat(".").rdev_minor.class  # => Integer
/// ```
pub fn special_minor(this: Stat) -> u32 {
    fs::device_numbers(this.0.rdev())[1]
}

/// `File::Stat#file? -> true or false`
///
/// Returns whether the file is a regular file.
///
/// ```ruby
/// File.stat(".").file?  # => false
/// ```
pub fn is_file(this: Stat) -> bool {
    this.is_type(mode::FILE)
}

/// `File::Stat#directory? -> true or false`
///
/// Returns whether the file is a directory.
///
/// ```ruby
/// File.stat(".").directory?  # => true
/// ```
pub fn is_directory(this: Stat) -> bool {
    this.is_type(mode::DIRECTORY)
}

/// `File::Stat#pipe? -> true or false`
///
/// Returns whether the file is a pipe.
///
/// ```ruby
/// File.stat(".").pipe?  # => false
/// ```
pub fn is_pipe(this: Stat) -> bool {
    this.is_type(mode::FIFO)
}

/// `File::Stat#socket? -> true or false`
///
/// Returns whether the file is a socket.
///
/// ```ruby
/// File.stat(".").socket?  # => false
/// ```
pub fn is_socket(this: Stat) -> bool {
    this.is_type(mode::SOCKET)
}

/// `File::Stat#blockdev? -> true or false`
///
/// Returns whether the file is a block device.
///
/// ```ruby
/// File.stat(".").blockdev?  # => false
/// ```
pub fn is_block_device(this: Stat) -> bool {
    this.is_type(mode::BLOCK_DEVICE)
}

/// `File::Stat#chardev? -> true or false`
///
/// Returns whether the file is a character device.
///
/// ```ruby
/// File.stat(".").chardev?  # => false
/// ```
pub fn is_character_device(this: Stat) -> bool {
    this.is_type(mode::CHARACTER_DEVICE)
}

/// `File::Stat#setuid? -> true or false`
///
/// Returns whether the file runs as its owner.
///
/// ```ruby
/// File.stat(".").setuid?  # => false
/// ```
pub fn is_setuid(this: Stat) -> bool {
    this.has_bits(mode::SET_USER)
}

/// `File::Stat#setgid? -> true or false`
///
/// Returns whether the file runs as its group.
///
/// ```ruby
/// File.stat(".").setgid?  # => false
/// ```
pub fn is_setgid(this: Stat) -> bool {
    this.has_bits(mode::SET_GROUP)
}

/// `File::Stat#sticky? -> true or false`
///
/// Returns whether the file has the sticky bit.
///
/// ```ruby
/// File.stat(".").sticky?  # => false
/// ```
pub fn is_sticky(this: Stat) -> bool {
    this.has_bits(mode::STICKY)
}

/// `File::Stat#symlink? -> true or false`
///
/// Returns whether the file is a symbolic link.
///
/// ```ruby
/// File.stat(".").symlink?  # => false
/// ```
pub fn is_link(this: Stat) -> bool {
    this.is_type(mode::LINK)
}

/// `File::Stat#owned? -> true or false`
///
/// Returns whether the file belongs to the effective user.
///
/// ```ruby
/// File.stat(".").owned?  # => true
/// ```
pub fn is_owned(this: Stat) -> Result<bool> {
    Ok(this.0.uid() == identity::effective_user()?)
}

/// `File::Stat#grpowned? -> true or false`
///
/// Returns whether the file belongs to one of the process's groups.
///
/// ```ruby
/// File.stat(".").grpowned?  # => true
/// ```
pub fn is_group_owned(this: Stat) -> Result<bool> {
    Ok(this.0.gid() == identity::effective_group()? || identity::groups()?.contains(&this.0.gid()))
}

/// `File::Stat#readable? -> true or false`
///
/// Returns whether the file can be read by the effective user.
///
/// ```ruby
/// File.stat(".").readable?  # => true
/// ```
pub fn is_readable(this: Stat) -> Result<bool> {
    this.permits(4, true)
}

/// `File::Stat#readable_real? -> true or false`
///
/// Returns whether the file can be read by the real user.
///
/// ```ruby
/// File.stat(".").readable_real?  # => true
/// ```
pub fn is_readable_by_real_user(this: Stat) -> Result<bool> {
    this.permits(4, false)
}

/// `File::Stat#writable? -> true or false`
///
/// Returns whether the file can be written by the effective user.
///
/// ```ruby
/// File.stat(".").writable?  # => true
/// ```
pub fn is_writable(this: Stat) -> Result<bool> {
    this.permits(2, true)
}

/// `File::Stat#writable_real? -> true or false`
///
/// Returns whether the file can be written by the real user.
///
/// ```ruby
/// File.stat(".").writable_real?  # => true
/// ```
pub fn is_writable_by_real_user(this: Stat) -> Result<bool> {
    this.permits(2, false)
}

/// `File::Stat#executable? -> true or false`
///
/// Returns whether the file can be run or entered by the effective user.
///
/// ```ruby
/// File.stat(".").executable?  # => true
/// ```
pub fn is_executable(this: Stat) -> Result<bool> {
    this.permits(1, true)
}

/// `File::Stat#executable_real? -> true or false`
///
/// Returns whether the file can be run or entered by the real user.
///
/// ```ruby
/// File.stat(".").executable_real?  # => true
/// ```
pub fn is_executable_by_real_user(this: Stat) -> Result<bool> {
    this.permits(1, false)
}

/// `File::Stat#world_readable? -> Integer or nil`
///
/// Returns the permission bits if everyone may read the file.
///
/// ```ruby
/// File.stat(File::NULL).world_readable?  # => 438
/// ```
pub fn world_readable(this: Stat) -> Option<u32> {
    this.has_bits(0o4).then(|| this.0.mode() & 0o777)
}

/// `File::Stat#world_writable? -> Integer or nil`
///
/// Returns the permission bits if everyone may write the file.
///
/// ```ruby
/// File.stat(File::NULL).world_writable?  # => 438
/// ```
pub fn world_writable(this: Stat) -> Option<u32> {
    this.has_bits(0o2).then(|| this.0.mode() & 0o777)
}
