# frozen_string_literal: true

# Scripts expect these to come with this library.
autoload :Etc, "etc"
autoload :FileUtils, "fileutils"

class Dir
  # Returns the folder for temporary files: the first usable one of TMPDIR, TMP, TEMP, /tmp and the current folder.
  def self.tmpdir
    candidates = [*ENV.values_at("TMPDIR", "TMP", "TEMP"), "/tmp", "."].compact.reject(&:empty?)
    found = candidates.find do |path|
      File.directory?(path) && File.writable?(path) && (!File.world_writable?(path) || File.sticky?(path))
    end
    File.expand_path(found || raise(ArgumentError, "could not find a temporary directory"))
  end

  # Makes a private folder. With a block, yields its path and then removes it with all that it holds.
  #
  #   Dir.mktmpdir { |folder| Dir.empty?(folder) }  # => true
  def self.mktmpdir(affixes = nil, parent = nil, **options)
    path = Tmpname.create(affixes || "d", parent, **options) { |candidate| mkdir(candidate, 0o700) }
    return path unless block_given?

    begin
      yield path.dup
    ensure
      Tmpname.remove_tree(path) if File.symlink?(path) || File.exist?(path)
    end
  end

  # Finds names that are not in use.
  module Tmpname
    module_function

    # Yields fresh paths until the block does not raise Errno::EEXIST, and returns that one.
    def create(affixes, parent = nil, max_try: nil, **options)
      prefix, suffix = affixes
      prefix = String.try_convert(prefix) || raise(ArgumentError, "unexpected prefix: #{prefix.inspect}")
      suffix &&= String.try_convert(suffix) || raise(ArgumentError, "unexpected suffix: #{suffix.inspect}")
      (0..max_try&.pred).each do |attempt|
        name = "#{prefix}#{Time.now.strftime("%Y%m%d")}-#{Process.pid}-#{Random.urandom(4).unpack1("L").to_s(36)}#{suffix}"
        path = File.join(parent || Dir.tmpdir, name.delete("^,-.0-9A-Z_a-z~"))
        yield path, attempt, options
        return path
      rescue Errno::EEXIST
        next
      end
      raise "cannot generate temporary name using '#{affixes}' under '#{parent}'"
    end

    # Removes a folder and all that it holds, without following links.
    def remove_tree(path)
      return File.unlink(path) unless File.lstat(path).directory?

      Dir.each_child(path) { remove_tree(File.join(path, it)) }
      Dir.rmdir(path)
    end
  end
end
