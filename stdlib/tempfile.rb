# frozen_string_literal: true

require "delegate"
require "tmpdir"

# A file with a fresh name, which is removed when the object is freed or the program ends.
#
#   Tempfile.create("notes") { |file| file.write("hi") }  # => 2
class Tempfile < DelegateClass(File)
  VERSION = "0.3.1"

  # Removes the file, unless this is a forked child.
  Remover = Struct.new(:path, :pid) do
    def call(_id)
      File.unlink(path) if path && pid == Process.pid
    rescue Errno::ENOENT
      nil
    end
  end
  private_constant :Remover

  class << self
    # Like `new`. With a block, yields the file and then closes it.
    def open(*args, **options)
      file = new(*args, **options)
      return file unless block_given?

      begin
        yield file
      ensure
        file.close
      end
    end

    # Makes a plain File with a fresh name. With a block, yields it and then removes it. An anonymous one has no name.
    def create(affixes = "", parent = nil, mode: 0, anonymous: false, **options)
      file = nil
      path = Dir::Tmpname.create(affixes, parent, **options) do |candidate, _, rest|
        file = File.new(candidate, mode | File::RDWR | File::CREAT | File::EXCL, **rest, perm: 0o600)
      end
      file = without_name(file) if anonymous
      return file unless block_given?

      begin
        yield file
      ensure
        file.close
        Remover.new(path, Process.pid).call(nil) unless anonymous
      end
    end

    private

    def without_name(file)
      File.unlink(file.path)
      file.autoclose = false
      File.new(file.fileno, mode: File::RDWR, path: "#{File.dirname(file.path)}/")
    end
  end

  # `affixes` is the start of the name, or an array of its start and its end.
  def initialize(affixes = "", parent = nil, mode: 0, **options)
    super(Tempfile.create(affixes, parent, mode:, **options))
    @mode = mode | File::RDWR
    @options = options.except(:max_try)
    @remover = Remover.new(__getobj__.path, Process.pid)
    # The copies that `dup` makes share the token, so the file lasts as long as any of them.
    ObjectSpace.define_finalizer(@token = Object.new, @remover)
  end

  # Returns the path, or nil once the file has been removed.
  def path = @remover.path

  # Opens the file again, at its start.
  def open
    _close
    __setobj__(File.new(path, @mode, **@options))
  end

  # Closes the file, and removes it if asked.
  def close(unlink_now = false)
    _close
    unlink if unlink_now
  end

  # Closes and removes the file.
  def close! = close(true)

  # Removes the file's name. It can still be used until it is closed.
  def unlink
    return unless path

    @remover.call(nil)
    @remover.path = nil
    true
  end
  alias delete unlink

  # Returns the size in bytes.
  def size = closed? ? File.size(path) : __getobj__.size
  alias length size

  # Returns the class and the path.
  def inspect = "#<#{self.class}:#{__getobj__.path}#{" (closed)" if closed?}>"
  alias to_s inspect

  protected

  def _close = __getobj__.close
end
