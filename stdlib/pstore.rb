# frozen_string_literal: true

# A hash that is kept in a file with Marshal, and is read and changed in transactions.
#
# A commit writes a new file beside the old one and then renames it, so a process that is killed leaves one or the
# other. A lock on the file keeps other processes out meanwhile.
#
#   store = PStore.new("data.pstore")
#   store.transaction { store[:runs] = store.fetch(:runs, 0) + 1 }
#   store.transaction(true) { store[:runs] }  # => 1
class PStore
  VERSION = "0.2.1"

  # The store was used wrongly, or its file holds something else.
  class Error < StandardError; end

  # Has no effect: every commit is made in the safe way.
  attr_accessor :ultra_safe

  # With `thread_safe`, a transaction waits for another thread's to end. Otherwise it raises.
  def initialize(file, thread_safe = false)
    folder = File.dirname(file)
    raise Error, "directory #{folder} does not exist" unless File.directory?(folder)
    raise Error, "file #{file} not readable" if File.exist?(file) && !File.readable?(file)

    @filename = file
    @thread_safe = thread_safe
    @ultra_safe = false
    @lock = Thread::Mutex.new
  end

  # Returns the name of the file.
  def path = @filename

  # Returns the value of `key`, or nil.
  def [](key) = table[key]

  # Returns the value of `key`, or else `default`. Without a default, a missing key raises PStore::Error.
  def fetch(key, default = Error)
    table.fetch(key) { default.equal?(Error) ? raise(Error, "undefined key '#{key}'") : default }
  end

  # Sets the value of `key`.
  def []=(key, value)
    writable_table[key] = value
  end

  # Removes `key`, and returns its value.
  def delete(key) = writable_table.delete(key)

  # Returns the keys.
  def keys = table.keys
  alias roots keys

  # Returns whether there is such a key.
  def key?(key) = table.key?(key)
  alias root? key?

  # Leaves the transaction's block, and keeps its changes.
  def commit = leave(:commit)

  # Leaves the transaction's block, and drops its changes.
  def abort = leave(:abort)

  # Reads the file, yields the store, and writes it back unless the block raises or aborts. Returns the block's value.
  def transaction(read_only = false, &block)
    raise Error, "nested transaction" if @lock.owned? || @lock.locked? && !@thread_safe

    @lock.synchronize do
      @read_only = read_only
      with_locked_file { run(it, &block) }
    ensure
      @table = nil
    end
  end

  private

  def dump(table) = Marshal.dump(table)

  def load(bytes) = Marshal.load(bytes)

  def table = @lock.locked? && @table || raise(Error, "not in transaction")

  def writable_table = table.tap { raise Error, "in read-only transaction" if @read_only }

  def leave(outcome)
    table
    throw :pstore_abort_transaction, outcome
  end

  def run(file)
    stored = file ? file.read : ""
    @table = stored.empty? ? {} : load(stored)
    raise Error, "PStore file seems to be corrupted." unless @table.is_a?(Hash)

    value = nil
    outcome = catch(:pstore_abort_transaction) do
      value = yield self
      :commit
    end
    save(file, stored) if outcome == :commit && !@read_only
    value
  end

  # While this waits for the lock, a commit may put another file in the place of the one that it opened.
  def with_locked_file
    return yield nil if @read_only && !File.exist?(@filename)

    while true
      File.open(@filename, @read_only ? File::RDONLY : File::RDWR | File::CREAT, binmode: true) do |file|
        file.flock(@read_only ? File::LOCK_SH : File::LOCK_EX)
        return yield file if File.identical?(file, @filename)
      end
    end
  end

  def save(file, stored)
    bytes = dump(@table).b
    return if bytes == stored || stored.empty? && @table.empty?

    target = File.realpath(@filename)
    replacement = "#{target}.commit.tmp"
    remove(replacement)
    write_new(replacement, bytes, file.stat)
    File.rename(replacement, target)
  rescue SystemCallError
    remove(replacement) if replacement
    raise
  end

  def write_new(name, bytes, like)
    File.open(name, File::WRONLY | File::CREAT | File::EXCL, like.mode & 0o777, binmode: true) do |file|
      keep_owner(file, like)
      file.chmod(like.mode & 0o777)
      file.write(bytes)
      file.fsync
    end
  end

  # Only some users may give a file away.
  def keep_owner(file, like)
    file.chown(like.uid, like.gid)
  rescue Errno::EPERM
    nil
  end

  def remove(name)
    File.delete(name)
  rescue Errno::ENOENT
    nil
  end
end
