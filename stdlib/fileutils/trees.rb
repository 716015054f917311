# frozen_string_literal: true

module FileUtils
  # The work behind the commands, on one path at a time.
  module Trees
    SUBJECTS = { "u" => 0o4700, "g" => 0o2070, "o" => 0o1007, "a" => 0o7777 }.freeze
    PERMISSIONS = { "r" => 0o444, "w" => 0o222, "x" => 0o111, "s" => 0o6000, "t" => 0o1000 }.freeze

    module_function

    def tolerating(force)
      yield
    rescue StandardError
      raise unless force
    end

    def each_entry(path, force, after: false, &block)
      tolerating(force) do
        yield path unless after
        Dir.children(path).each { each_entry(File.join(path, it), force, after:, &block) } if File.lstat(path).directory?
        yield path if after
      end
    end

    def make_folder(path, mode)
      Dir.mkdir(path, mode || 0o777)
      File.chmod(mode, path) if mode
    end

    def make_path(path, mode)
      return if File.directory?(path)

      make_path(File.dirname(path), mode) unless File.dirname(path) == path
      make_folder(path, mode)
    rescue SystemCallError
      raise unless File.directory?(path)
    end

    def remove_one(path) = File.lstat(path).directory? ? Dir.rmdir(path) : File.unlink(path)

    def remove_empty_path(path)
      Dir.rmdir(path)
      tolerating(true) { remove_empty_path(File.dirname(path)) } unless [".", "/"].include?(File.dirname(path))
    end

    def copy(from, to, preserve, replace)
      status = File.lstat(from)
      File.unlink(to) if replace && (File.file?(to) || File.symlink?(to))
      return File.symlink(File.readlink(from), to) if status.symlink?
      return copy_file(from, to, preserve) if status.file?

      # Reading a pipe or a device might never end.
      case status.ftype
      when "directory" then mirror(from, to, "copy") { |inner, copied| copy(inner, copied, preserve, replace) }
      when "fifo" then File.mkfifo(to, status.mode & 0o777)
      else raise "cannot handle #{status.socket? ? "socket" : "device file"}"
      end
      copy_status(status, to) if preserve
    end

    def link(from, to, replace)
      File.unlink(to) if replace && File.file?(to)
      File.lstat(from).directory? ? mirror(from, to, "link") { |inner, linked| link(inner, linked, replace) } : File.link(from, to)
    end

    # Makes the folder `to`, and yields the path of each entry of `from` with the path that it would have there.
    def mirror(from, to, action)
      raise ArgumentError, "cannot #{action} directory #{from} to itself #{to}" if File.expand_path(to).start_with?("#{File.expand_path(from)}/")

      names = Dir.children(from)
      Dir.mkdir(to) unless File.directory?(to)
      names.each { yield File.join(from, it), File.join(to, it) }
    end

    def relative_path(path, folder)
      real = File.join(File.realpath(File.dirname(path)), File.basename(path))
      Pathname.new(real).relative_path_from(File.realpath(folder)).to_s
    end

    def copy_file(from, to, preserve)
      File.open(from, "rb") do |source|
        raise Errno::EISDIR, File.path(from) if source.stat.directory?

        File.open(to, "wb", source.stat.mode & 0o777) { IO.copy_stream(source, it) }
        copy_status(source.stat, to) if preserve
      end
      nil
    end

    def copy_status(status, path)
      File.utime(status.atime, status.mtime, path)
      is_same_owner = tolerating(true) { File.chown(status.uid, status.gid, path) }
      File.chmod(status.mode & (is_same_owner ? 0o7777 : 0o1777), path)
    end

    def move(from, to)
      raise Errno::EEXIST, to if File.directory?(to) && !File.symlink?(to)

      File.rename(from, to)
    rescue Errno::EXDEV
      copy(from, to, true, true)
      each_entry(from, false, after: true) { remove_one(it) }
    end

    def mode_text(mode) = mode.is_a?(String) ? mode : mode.to_s(8)

    def change_mode(path, mode)
      mode = mode.split(",").inject(File.stat(path).mode & 0o7777) { |bits, clause| apply_clause(bits, clause, path) } if mode.is_a?(String)
      File.chmod(mode, path)
    end

    def apply_clause(bits, clause, path)
      raise ArgumentError, "invalid file mode: #{clause}" unless clause.match?(/\A[ugoa]*([-+=]([rwxXst]*|[ugo]))+\z/)

      subjects = SUBJECTS.values_at(*clause[/\A[ugoa]*/].chars).inject(:|) || SUBJECTS["a"]
      clause.scan(/([-+=])(\w*)/).inject(bits) do |current, (operator, letters)|
        letters = letters.tr("X", File.directory?(path) || current.anybits?(0o111) ? "x" : "")
        chosen = letters.chars.map { PERMISSIONS[it] || (current >> "ogu".index(it) * 3 & 7) * 0o111 }.inject(0, :|) & subjects
        { "+" => current | chosen, "-" => current & ~chosen, "=" => current & ~subjects | chosen }[operator]
      end
    end

    def owner_ids(user, group)
      require "etc"
      id = ->(name, &find) { name && (Integer(name, exception: false) || find.call(name)) }
      [id.call(user) { Etc.getpwnam(it).uid }, id.call(group) { Etc.getgrnam(it).gid }]
    end
  end
  private_constant :Trees
end
