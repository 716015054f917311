# frozen_string_literal: true

# Walks folders.
module Find
  VERSION = "0.2.0"

  module_function

  # Yields each path, and everything under it, from the top down and in sorted order. Links are not followed.
  def find(*roots, ignore_error: true)
    return to_enum(:find, *roots, ignore_error:) unless block_given?

    pending = roots.map { File.path(it).dup }.each { raise Errno::ENOENT, it unless File.exist?(it) }
    while (path = pending.shift)
      catch(:prune) do
        yield path.dup
        pending.unshift(*Find.entries_under(path, ignore_error))
      end
    end
  end

  # Skips what is under the path that was just yielded.
  def prune = throw(:prune)

  def self.entries_under(path, ignore_error)
    File.lstat(path).directory? ? Dir.children(path).sort.map { File.join(path, it) } : []
  rescue Errno::ENOENT, Errno::EACCES, Errno::ENOTDIR, Errno::ELOOP, Errno::ENAMETOOLONG, Errno::EINVAL
    ignore_error ? [] : raise
  end
end
