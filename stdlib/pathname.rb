# frozen_string_literal: true

# The path of a file or folder, with methods for taking paths apart, joining them, and using what they name.
#
#   (Pathname("lib") / "deep/../app.rb").cleanpath  # => #<Pathname:lib/app.rb>
class Pathname
  SEPARATOR_PAT = %r{/}

  class << self
    # Returns the current folder.
    def pwd = new(Dir.pwd)
    alias getwd pwd

    # Returns or yields the paths that match a pattern.
    def glob(*args, **options, &block) = Dir.glob(*args, **options).map { new(it) }.then { block ? it.each(&block) && nil : it }

    # Like `Dir.mktmpdir`, with a Pathname.
    def mktmpdir
      require "tmpdir"
      block_given? ? Dir.mktmpdir { yield new(it) } : new(Dir.mktmpdir)
    end
  end

  # Takes a string, or anything with `to_path`.
  def initialize(path)
    text = String.try_convert(path.respond_to?(:to_path) ? path.to_path : path)
    raise TypeError, "Pathname.new requires a String, #to_path or #to_str" unless text
    raise ArgumentError, "pathname contains null byte" if text.include?("\0")

    @path = text.dup
  end

  # Returns the path as a string.
  def to_s = @path.dup
  alias to_path to_s

  # Returns the class and the path.
  def inspect = "#<Pathname:#{@path}>"

  # Returns whether `other` is a Pathname with the same text.
  def ==(other) = other.is_a?(Pathname) && other.to_s == @path
  alias === ==
  alias eql? ==

  # Returns a number that is the same for equal paths.
  def hash = @path.hash

  # Orders paths so that a folder's contents come right after it.
  def <=>(other) = (@path.tr("/", "\0") <=> other.to_s.tr("/", "\0") if other.is_a?(Pathname))

  # Freezes the path.
  def freeze = super.tap { @path.freeze }

  # Returns whether the path starts at the root.
  def absolute? = @path.start_with?("/")

  # Returns whether the path does not start at the root.
  def relative? = !absolute?

  # Returns whether the path is the root.
  def root? = @path.match?(%r{\A/+\z})

  # Returns the path with a pattern replaced, as `String#sub` does.
  def sub(*args, &block)
    scope = block&.binding
    self.class.new(block ? @path.sub(*args) { |match| scope.eval("proc { $~ = _1 }").call($~) && yield(match) } : @path.sub(*args))
  end

  # Returns the path with another extension.
  def sub_ext(extension) = self.class.new(@path.delete_suffix(File.extname(@path)) + extension)

  # Returns the path with needless dots and slashes removed. With `consider_symlink`, each `..` is kept.
  def cleanpath(consider_symlink = false)
    kept = names.each_with_object([]) do |name, list|
      next if name == "." || (name == ".." && list.empty? && absolute?)

      name == ".." && !consider_symlink && list.last && list.last != ".." ? list.pop : list << name
    end
    ending = @path[%r{/\.?\z}] if consider_symlink && kept.last && kept.last != ".."
    from_names(kept, ending)
  end

  # Returns the path with `other` added. An absolute `other` replaces it.
  def +(other)
    other = Pathname.new(other)
    return other if other.absolute?

    ours = names
    rest = other.to_s
    while (step = rest[%r{\A\.\.?(/+|\z)}])
      ours.pop while ours.last == "."
      break if step.start_with?("..") && (ours.last == ".." || (ours.empty? && relative?))

      ours.pop if step.start_with?("..")
      rest = rest.delete_prefix(step)
    end
    ours.pop while ours.last == "."
    from_names(rest.empty? ? ours : [*ours, rest])
  end
  alias / +

  # Returns the path with each of `parts` added.
  def join(*parts) = parts.inject(self, :+)

  # Returns the folder above.
  def parent = self + ".."

  # Yields each name in the path.
  def each_filename(&block) = block ? names.each(&block) && nil : to_enum(__method__)

  # Yields the path and each shorter one, ending with the first name or the root.
  def ascend
    return to_enum(__method__) unless block_given?

    yield self
    (names.size - 1).downto(absolute? ? 0 : 1) { yield from_names(names.first(it)) }
    nil
  end

  # The reverse of `ascend`.
  def descend(&block) = block ? ascend.reverse_each(&block) && nil : to_enum(__method__)

  # Returns the path that leads here from `base`.
  #
  #   Pathname("/a/b/c").relative_path_from("/a/d")  # => #<Pathname:../b/c>
  def relative_path_from(base)
    base = Pathname.new(base).cleanpath
    raise ArgumentError, "different prefix: #{@path[%r{\A/?}].inspect} and #{base.to_s.inspect}" if absolute? != base.absolute?

    ours, theirs = [cleanpath, base].map { it.each_filename.to_a - ["."] }
    shared = ours.zip(theirs).take_while { |one, other| one == other }.size
    raise ArgumentError, "base_directory has ..: #{base.to_s.inspect}" if theirs.drop(shared).include?("..")

    steps = [".."] * (theirs.size - shared) + ours.drop(shared)
    Pathname.new(steps.empty? ? "." : steps.join("/"))
  end

  # These are File's methods of the same names, applied to the path.
  %i[read binread readlines write binwrite open sysopen stat lstat size size? atime ctime mtime birthtime ftype extname truncate
     exist? file? directory? symlink? pipe? socket? blockdev? chardev? zero? owned? grpowned? setuid? setgid? sticky? readable?
     writable? executable? readable_real? writable_real? executable_real? world_readable? world_writable? rename].each do |name|
    define_method(name) { |*args, **options, &block| File.public_send(name, @path, *args, **options, &block) }
  end

  # These are too, and give paths.
  %i[basename dirname expand_path realpath realdirpath readlink].each do |name|
    define_method(name) { |*args| self.class.new(File.public_send(name, @path, *args)) }
  end

  # These take the path last.
  { chmod: :chmod, lchmod: :lchmod, chown: :chown, lchown: :lchown, utime: :utime, lutime: :lutime, make_link: :link,
    make_symlink: :symlink }.each do |name, function|
    define_method(name) { |*args| File.public_send(function, *args, @path) }
  end

  # Yields each line of the file.
  def each_line(...) = File.foreach(@path, ...)

  # Returns whether the path matches a shell pattern.
  def fnmatch?(pattern, *flags) = File.fnmatch?(pattern, @path, *flags)
  alias fnmatch fnmatch?

  # Returns the folder and the last name.
  def split = [dirname, basename]

  # Returns whether the file or folder has nothing in it.
  def empty? = directory? ? Dir.empty?(@path) : File.empty?(@path)

  # Returns whether a file system is mounted here.
  def mountpoint? = exist? && (lstat.dev != parent.lstat.dev || lstat.ino == parent.lstat.ino)

  # Returns the names in the folder, with `.` and `..`.
  def entries = Dir.entries(@path).map { self.class.new(it) }

  # Yields each of `entries`.
  def each_entry(&block) = block ? entries.each(&block) && nil : to_enum(__method__)

  # Returns the paths in the folder, or without `with_directory` just their names.
  def children(with_directory = true)
    Dir.children(@path).map { self.class.new(with_directory && @path != "." ? File.join(@path, it) : it) }
  end

  # Yields each of `children`.
  def each_child(with_directory = true, &) = children(with_directory).each(&)

  # Returns or yields the paths under this one that match a pattern.
  def glob(pattern, flags = 0, &block) = Dir.glob(pattern, flags, base: @path).map { self + it }.then { block ? it.each(&block) && nil : it }

  # Yields this path and everything under it.
  def find(ignore_error: true)
    return to_enum(__method__, ignore_error:) unless block_given?

    require "find"
    Find.find(@path, ignore_error:) { yield self.class.new(@path == "." ? it.delete_prefix("./") : it) }
  end

  # Opens the folder.
  def opendir(&) = Dir.open(@path, &)

  # Makes the folder.
  def mkdir(...) = Dir.mkdir(@path, ...)

  # Makes the folder, with any that are missing above it.
  def mkpath(mode: nil)
    require "fileutils"
    tap { FileUtils.mkdir_p(@path, mode:) }
  end

  # Removes the empty folder.
  def rmdir = Dir.rmdir(@path)

  # Removes the folder and all that it holds.
  def rmtree(**options)
    require "fileutils"
    tap { FileUtils.rm_rf(@path, **options) }
  end

  # Removes the file or the empty folder.
  def unlink = directory? && !symlink? ? rmdir : File.unlink(@path)
  alias delete unlink

  private

  def names = @path.split("/").reject(&:empty?)

  def from_names(list, ending = nil)
    self.class.new(list.empty? && relative? ? "." : "#{"/" if absolute?}#{list.join("/")}#{ending}")
  end
end
