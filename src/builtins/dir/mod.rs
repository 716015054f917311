//! Dir: the working directory, making and removing directories, and reading them.

pub mod glob;

use std::cell::{Cell, RefCell};

use super::encoding::default_internal;
use super::encoding::options::Options;
use super::encoding::transcode::transcode;
use super::errno::OrRaise;
use super::file::resolve::home_of;
use super::file::{FilePath, as_path, system_text};
use super::io::Io;
use super::io::mode::Access;
use crate::runtime::prelude::*;
use crate::runtime::unwind::ensure;
use crate::runtime::warning::warn;
use crate::system::{descriptor, fs, numbers};

pub type Dir = Gc<DirData>;

#[derive(Default)]
pub struct DirData {
    /// What owns the descriptor. There is none once the directory is closed.
    handle: RefCell<Option<Io>>,
    path: RefCell<Option<Str>>,
    encoding: Cell<Option<Encoding>>,
    /// The names, which are read when the first is asked for.
    entries: RefCell<Option<Array>>,
    position: Cell<usize>,
}

payload!(DirData as "Dir" { handle, path, entries });

thread_local! {
    static CHDIR_DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// `class Dir`
///
/// An open directory. The class methods work on directories by their paths.
pub fn define(class: &Module) {
    class.include(Builtin::Enumerable);
    class.set_allocator(|class| Ok(class.instantiate(DirData::default()).into()));
}

fn name_text(name: &std::ffi::OsStr, encoding: Option<Encoding>) -> Result<Str> {
    let text = system_text(name);
    encoding.inspect(|&encoding| text.set_encoding(encoding));
    let Some(internal) = default_internal() else { return Ok(text) };
    transcode(&text, internal, &Options::default())
        .or_else(|unwind| unwind.rescue(Builtin::EncodingError).map(|_| text))
}

fn encoding_of(keywords: Keywords) -> Result<Option<Encoding>> {
    let [encoding] = keywords.only(["encoding"])?;
    FromValue::from_value(&encoding.into())
}

fn list(path: &std::path::Path, encoding: Option<Encoding>, with_dots: bool) -> Result<Array> {
    let names = fs::list_directory(path).or_raise_at("dir_initialize", &path.display())?;
    entries(&names, encoding, with_dots)
}

fn entries(names: &[std::ffi::OsString], encoding: Option<Encoding>, with_dots: bool) -> Result<Array> {
    [".".into(), "..".into()].iter().filter(|_| with_dots).chain(names).map(|name| name_text(name, encoding)).collect()
}

fn yield_each(names: &Array, block: &Block) -> Result<()> {
    names.iter().try_for_each(|name| block.call1(name).map(drop))
}

/// `Dir.children(path, encoding: nil) -> Array`
///
/// Returns the names in a directory, in no particular order, without "." and "..".
///
/// ```ruby
/// File.write("a.txt", "")
/// Dir.children(".")  # => ["a.txt"]
/// ```
pub fn children_of(path: FilePath, keywords: Keywords) -> Result<Array> {
    list(&path, encoding_of(keywords)?, false)
}

/// `Dir.entries(path, encoding: nil) -> Array`
///
/// Returns the names in a directory, with "." and "..".
///
/// ```ruby
/// Dir.entries(".").sort  # => [".", ".."]
/// ```
pub fn entries_of(path: FilePath, keywords: Keywords) -> Result<Array> {
    list(&path, encoding_of(keywords)?, true)
}

/// `Dir.each_child(path, encoding: nil) { |name| ... } -> nil`
///
/// Calls the block with each name that `children` gives.
///
/// ```ruby
/// File.write("a.txt", "")
/// Dir.each_child(".") { |name| puts name }
/// Dir.each_child(".").to_a  # => ["a.txt"]
/// ```
pub fn each_child_of(path: FilePath, keywords: Keywords, block: &UnsizedEach) -> Result<()> {
    yield_each(&children_of(path, keywords)?, block)
}

/// `Dir.foreach(path, encoding: nil) { |name| ... } -> nil`
///
/// Calls the block with each name that `entries` gives.
///
/// ```ruby
/// Dir.foreach(".") { |name| puts name }
/// Dir.foreach(".").count  # => 2
/// ```
pub fn foreach(path: FilePath, keywords: Keywords, block: &UnsizedEach) -> Result<()> {
    yield_each(&entries_of(path, keywords)?, block)
}

/// `Dir.exist?(path) -> true or false`
///
/// Returns whether there is a directory at the path.
///
/// ```ruby
/// Dir.exist?(".")  # => true
/// ```
pub fn exists(file: super::file::test::Probe) -> bool {
    super::file::test::is_directory(file)
}

/// `Dir.empty?(path) -> true or false`
///
/// Returns whether the path is that of a directory with nothing in it.
///
/// ```ruby
/// Dir.empty?(".")  # => true
/// ```
pub fn is_empty(path: FilePath) -> Result<bool> {
    Ok(fs::metadata(&path).or_raise_at("rb_dir_s_empty_p", &path)?.is_dir() && list(&path, None, false)?.is_empty())
}

/// `Dir.mkdir(path, permissions = 0o777) -> 0`
///
/// Makes a directory.
///
/// ```ruby
/// Dir.mkdir("build")  # => 0
/// ```
pub fn make(path: FilePath, permissions: Option<i32>) -> Result<i32> {
    fs::make_directory(&path, permissions.unwrap_or(0o777) as u32).or_raise_at("dir_s_mkdir", &path)
}

/// `Dir.rmdir(path) -> 0`
/// `Dir.delete(path) -> 0`
/// `Dir.unlink(path) -> 0`
///
/// Removes an empty directory.
///
/// ```ruby
/// Dir.mkdir("build")
/// Dir.rmdir("build")  # => 0
/// ```
pub fn remove(path: FilePath) -> Result<i32> {
    fs::remove_directory(&path).or_raise_at("dir_s_rmdir", &path).map(|()| 0)
}

/// `Dir.pwd -> String`
/// `Dir.getwd -> String`
///
/// Returns the path of the working directory.
///
/// ```ruby
/// Dir.chdir("/") { Dir.pwd }  # => "/"
/// ```
pub fn working_directory() -> Result<Str> {
    fs::current_directory().or_raise_at("", &"getcwd").map(system_text)
}

/// `Dir.home(user = nil) -> String`
///
/// Returns the home directory of the current user, or the named one.
///
/// ```ruby
/// ENV["HOME"] = "/home/ann"
/// Dir.home  # => "/home/ann"
/// ```
pub fn home(user: Maybe<Str>) -> Result<Str> {
    Ok(system_text(as_path(&home_of(&user.map(|user| user.to_vec()).unwrap_or_default())?)))
}

/// `Dir.chroot(path) -> 0`
///
/// Makes a directory the root of the file system, which only the superuser may do.
///
/// ```ruby
/// Dir.chroot("absent")  # raises Errno::ENOENT
/// ```
pub fn change_root(path: FilePath) -> Result<i32> {
    fs::change_root(&path).or_raise_at("", &path).map(|()| 0)
}

/// Changes directory with `enter`, and back again after the block if there is one.
fn visit(enter: &dyn Fn() -> Result<()>, block: Option<&Block>, arguments: &[Value]) -> Result {
    let Some(block) = block else {
        if CHDIR_DEPTH.get() > 0 {
            warn("conflicting chdir during another chdir block")?;
        }
        return enter().map(|()| 0.into());
    };
    let previous = fs::current_directory().or_raise()?;
    enter()?;
    CHDIR_DEPTH.set(CHDIR_DEPTH.get() + 1);
    let result = block.call(arguments);
    CHDIR_DEPTH.set(CHDIR_DEPTH.get() - 1);
    ensure(result, || fs::enter_directory(&previous).or_raise_at("chdir_path", &previous.display()))
}

/// `Dir.chdir(path = Dir.home) { |path| ... } -> 0 or Object`
///
/// Changes the working directory. With a block, it changes back afterwards and returns the block's result.
///
/// ```ruby
/// Dir.chdir("/") { Dir.pwd }  # => "/"
/// ```
pub fn change_to(path: Option<FilePath>, block: Option<&Block>) -> Result {
    let path = path.map_or_else(|| FilePath::from_value(&home(None)?.into()), Ok)?;
    visit(&|| fs::enter_directory(&path).or_raise_at("chdir_path", &path), block, &[(&path.text).into()])
}

/// `Dir.fchdir(descriptor) { ... } -> 0 or Object`
///
/// Does what `chdir` does, for the descriptor of a directory.
///
/// ```ruby
/// Dir.open("/") { |root| Dir.fchdir(root.fileno) { Dir.pwd } }  # => "/"
/// ```
pub fn change_to_descriptor(descriptor: i32, block: Option<&Block>) -> Result {
    visit(&|| descriptor::enter_directory(descriptor).or_raise_at("", &"fchdir"), block, &[])
}

/// `Dir#chdir { ... } -> 0 or Object`
///
/// Makes this the working directory, for good or while the block runs.
///
/// ```ruby
/// Dir.new("/").chdir { Dir.pwd }  # => "/"
/// ```
pub fn enter(this: &Dir, block: Option<&Block>) -> Result {
    change_to_descriptor(fileno(this)?, block)
}

/// `private Dir#initialize(path, encoding: nil)`
///
/// Opens a directory.
///
/// ```ruby
/// Dir.new(".").path  # => "."
/// ```
pub fn initialize(this: &Dir, path: FilePath, keywords: Keywords) -> Result<()> {
    this.encoding.set(encoding_of(keywords)?);
    let descriptor =
        fs::open(&path, numbers::O_DIRECTORY | numbers::O_CLOEXEC, 0).or_raise_at("dir_initialize", &path)?;
    this.handle.replace(Some(Io::owning(&Builtin::IO.module(), descriptor, Access::READ)));
    this.path.replace(Some(path.text.copy()));
    Ok(())
}

/// `Dir.open(path, encoding: nil) { |directory| ... } -> Dir or Object`
///
/// Opens a directory. With a block, it closes it afterwards and returns the block's result.
///
/// ```ruby
/// Dir.open(".", &:children)  # => []
/// ```
pub fn open(this: &Module, path: FilePath, keywords: Keywords, block: Option<&Block>) -> Result {
    let directory = this.instantiate(DirData::default());
    initialize(&directory, path, keywords)?;
    block.map_or_else(|| Ok((&directory).into()), |block| ensure(block.call1(&directory), || close(&directory)))
}

/// `Dir.for_fd(descriptor) -> Dir`
///
/// Makes an object for the descriptor of an open directory.
///
/// ```ruby
/// Dir.open(".") { Dir.for_fd(it.fileno).path }  # => nil
/// ```
pub fn for_descriptor(this: &Module, descriptor: i32) -> Result<Dir> {
    descriptor::metadata(descriptor).or_raise_at("", &"fdopendir")?;
    let handle = Io::owning(&Builtin::IO.module(), descriptor, Access::READ);
    handle.closes_when_freed.set(false);
    Ok(this.instantiate(DirData { handle: RefCell::new(Some(handle)), ..DirData::default() }))
}

/// `Dir#close -> nil`
///
/// Closes the directory.
///
/// ```ruby
/// Dir.new(".").close  # => nil
/// ```
pub fn close(this: &Dir) -> Result<()> {
    this.handle.take().map_or(Ok(()), |handle| handle.close_descriptor())
}

/// `Dir#fileno -> Integer`
///
/// Returns the directory's descriptor.
///
/// ```ruby
/// Dir.open(".", &:fileno) > 2  # => true
/// ```
pub fn fileno(this: &Dir) -> Result<i32> {
    this.handle.borrow().as_ref().map_or_else(|| raise!(IOError, "closed directory"), Io::descriptor)
}

/// `Dir#path -> String or nil`
/// `Dir#to_path -> String or nil`
///
/// Returns the path that the directory was opened with.
///
/// ```ruby
/// Dir.new("/").path  # => "/"
/// ```
pub fn path(this: &Dir) -> Option<Str> {
    this.path.borrow().as_ref().map(Str::copy)
}

/// `Dir#inspect -> String`
///
/// Describes the directory by its path.
///
/// ```ruby
/// Dir.new("/").inspect  # => "#<Dir:/>"
/// ```
pub fn inspect(this: &Dir) -> String {
    path(this).map_or_else(|| this.as_value().default_to_s(), |path| format!("#<{}:{path}>", this.as_value().class()))
}

fn names_in(directory: &Dir, with_dots: bool) -> Result<Array> {
    let names = fs::list_open_directory(fileno(directory)?).or_raise_at("", &"readdir")?;
    entries(&names, directory.encoding.get(), with_dots)
}

/// `Dir#read -> String or nil`
///
/// Returns the next name, or nil after the last.
///
/// ```ruby
/// Dir.open(".") { [it.read, it.read].sort }  # => [".", ".."]
/// ```
pub fn read(this: &Dir) -> Result<Option<Value>> {
    let (position, known) = (position(this)?, this.entries.take());
    let entries = known.map_or_else(|| names_in(this, true), Ok)?;
    let name = entries.get(position).inspect(|_| this.position.set(position + 1));
    this.entries.replace(Some(entries));
    Ok(name)
}

/// `Dir#each { |name| ... } -> self`
///
/// Calls the block with each name, including "." and "..".
///
/// ```ruby
/// Dir.new(".").each { |name| puts name }
/// Dir.new(".").each.count  # => 2
/// ```
pub fn each<'a>(this: &'a Dir, block: &UnsizedEach) -> Result<&'a Dir> {
    rewind(this)?;
    while let Some(name) = read(this)? {
        block.call1(name)?;
    }
    Ok(this)
}

/// `Dir#children -> Array`
///
/// Returns the names, without "." and "..".
///
/// ```ruby
/// Dir.new(".").children  # => []
/// ```
pub fn children(this: &Dir) -> Result<Array> {
    names_in(this, false)
}

/// `Dir#each_child { |name| ... } -> self`
///
/// Calls the block with each name that `children` gives.
///
/// ```ruby
/// Dir.new(".").each_child { |name| puts name }
/// Dir.new(".").each_child.to_a  # => []
/// ```
pub fn each_child<'a>(this: &'a Dir, block: &UnsizedEach) -> Result<&'a Dir> {
    yield_each(&children(this)?, block).map(|()| this)
}

/// `Dir#pos -> Integer`
/// `Dir#tell -> Integer`
///
/// Returns the place of the next name, for `seek`.
///
/// ```ruby
/// Dir.new(".").pos  # => 0
/// ```
pub fn position(this: &Dir) -> Result<usize> {
    fileno(this).map(|_| this.position.get())
}

/// `Dir#seek(position) -> self`
///
/// Goes to a place that `pos` gave.
///
/// ```ruby
/// Dir.open(".") { it.read == it.seek(0).read }  # => true
/// ```
pub fn seek(this: &Dir, position: i64) -> Result<&Dir> {
    set_position(this, position).map(|_| this)
}

/// `Dir#pos=(position)`
///
/// Goes to a place that `pos` gave.
///
/// ```ruby
/// Dir.new(".").pos = 0
/// ```
pub fn set_position(this: &Dir, position: i64) -> Result<i64> {
    fileno(this)?;
    this.position.set(position.max(0) as usize);
    Ok(position)
}

/// `Dir#rewind -> self`
///
/// Goes back to the first name.
///
/// ```ruby
/// Dir.new(".").rewind.pos  # => 0
/// ```
pub fn rewind(this: &Dir) -> Result<&Dir> {
    this.entries.take();
    seek(this, 0)
}
