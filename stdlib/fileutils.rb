# frozen_string_literal: true

require "fileutils/trees"

# The commands of a shell for files and folders. Each that changes something takes `noop:` and `verbose:`.
#
#   FileUtils.mkdir_p("build/docs")  # => ["build/docs"]
module FileUtils
  VERSION = "1.8.0"

  # Changes the current folder, for the length of the block if there is one.
  def cd(folder, verbose: nil, &block)
    fu_output_message "cd #{folder}" if verbose
    result = Dir.chdir(folder, &block)
    fu_output_message "cd -" if verbose && block
    result
  end

  # Returns the current folder.
  def pwd = Dir.pwd

  # Returns whether `target` exists and is newer than all of `sources`.
  def uptodate?(target, sources) = File.exist?(target) && sources.all? { !File.exist?(it) || File.mtime(target) > File.mtime(it) }

  # Makes folders.
  def mkdir(list, mode: nil, noop: nil, verbose: nil)
    fu_each(list, "mkdir#{format(" -m %03o", mode) if mode}", noop, verbose) { Trees.make_folder(it, mode) }
  end

  # Makes folders, with any that are missing above them.
  def mkdir_p(list, mode: nil, noop: nil, verbose: nil)
    fu_each(list, "mkdir -p#{format(" -m %03o", mode) if mode}", noop, verbose) { Trees.make_path(it, mode) }
  end

  # Removes empty folders, and with `parents` those above them that become empty.
  def rmdir(list, parents: nil, noop: nil, verbose: nil)
    fu_each(list, "rmdir#{" -p" if parents}", noop, verbose) { parents ? Trees.remove_empty_path(it) : Dir.rmdir(it) }
  end

  # Makes hard links.
  def ln(sources, target, force: nil, noop: nil, verbose: nil)
    fu_each_pair(sources, target, "ln#{" -f" if force}", noop, verbose, distinct: force) do |from, to|
      remove_file(to, true) if force
      File.link(from, to)
    end
  end

  # Makes symbolic links.
  def ln_s(sources, target, force: nil, relative: false, target_directory: true, noop: nil, verbose: nil)
    command = "ln -s#{"f" if force}#{"T" unless target_directory}"
    fu_each_pair(sources, target, command, noop, verbose, distinct: false, into_folder: target_directory) do |from, to|
      remove_file(to, true) if force
      File.symlink(relative ? Trees.relative_path(from, File.dirname(to)) : from, to)
    end
  end

  # Makes symbolic links whose paths start from the folders that they are in.
  def ln_sr(sources, target, force: nil, target_directory: true, noop: nil, verbose: nil)
    ln_s(sources, target, force:, relative: true, target_directory:, noop:, verbose:)
  end

  # Copies whole folders, with hard links in place of the files.
  def cp_lr(sources, target, noop: nil, verbose: nil, dereference_root: true, remove_destination: false)
    fu_each_pair(sources, target, "cp -lr", noop, verbose) { |from, to| link_entry(from, to, dereference_root, remove_destination) }
  end

  # Does what `cp_lr` does, to exactly this path.
  def link_entry(source, target, dereference_root = false, remove_destination = false)
    Trees.link(dereference_root ? File.realpath(source) : File.path(source), File.path(target), remove_destination)
  end

  # Makes symbolic links, in place of any files there.
  def ln_sf(sources, target, noop: nil, verbose: nil) = ln_s(sources, target, force: true, noop:, verbose:)

  # Copies files to a file or into a folder.
  def cp(sources, target, preserve: nil, noop: nil, verbose: nil)
    fu_each_pair(sources, target, "cp#{" -p" if preserve}", noop, verbose) { |from, to| copy_file(from, to, preserve) }
  end

  # Copies files and whole folders.
  def cp_r(sources, target, preserve: nil, noop: nil, verbose: nil, dereference_root: true, remove_destination: nil)
    fu_each_pair(sources, target, "cp -r#{"p" if preserve}", noop, verbose) do |from, to|
      copy_entry(from, to, preserve, dereference_root, remove_destination)
    end
  end

  # Copies a file, a link or a whole folder to exactly this path.
  def copy_entry(source, target, preserve = false, dereference_root = false, remove_destination = false)
    Trees.copy(dereference_root ? File.realpath(source) : File.path(source), File.path(target), preserve, remove_destination)
  end

  # Copies a file's contents.
  def copy_file(source, target, preserve = false, _dereference = true) = Trees.copy_file(source, target, preserve)

  # Copies one stream to another.
  def copy_stream(source, target) = IO.copy_stream(source, target)

  # Moves files and folders, even to another device.
  def mv(sources, target, force: nil, noop: nil, verbose: nil, secure: nil)
    fu_each_pair(sources, target, "mv#{" -f" if force}", noop, verbose) { |from, to| Trees.tolerating(force) { Trees.move(from, to) } }
  end

  # Removes files.
  def rm(list, force: nil, noop: nil, verbose: nil) = fu_each(list, "rm#{" -f" if force}", noop, verbose) { remove_file(it, force) }

  # Removes files, ignoring errors.
  def rm_f(list, noop: nil, verbose: nil) = rm(list, force: true, noop:, verbose:)

  # Removes files and whole folders. Links are removed and not followed.
  def rm_r(list, force: nil, noop: nil, verbose: nil, secure: nil)
    fu_each(list, "rm -r#{"f" if force}", noop, verbose) { remove_entry(it, force) }
  end

  # Removes files and whole folders, ignoring errors.
  def rm_rf(list, noop: nil, verbose: nil, secure: nil) = rm_r(list, force: true, noop:, verbose:)

  # Removes one file or whole folder.
  def remove_entry(path, force = false) = Trees.each_entry(File.path(path), force, after: true) { Trees.remove_one(it) }

  # Removes a whole folder, and refuses anything else.
  def remove_dir(path, force = false)
    raise Errno::ENOTDIR, File.path(path) unless force || File.directory?(path) || !File.exist?(path)

    remove_entry(path, force)
  end

  # Removes one file.
  def remove_file(path, force = false) = Trees.tolerating(force) { File.unlink(path) }

  # Returns whether two files have the same contents.
  def compare_file(one, other)
    File.size(one) == File.size(other) && File.open(one, "rb") { |left| File.open(other, "rb") { |right| compare_stream(left, right) } }
  end

  # Returns whether two streams have the same contents.
  def compare_stream(one, other)
    while (chunk = one.read(65_536))
      return false unless chunk == other.read(65_536)
    end
    other.read(1).nil?
  end

  # Copies files that have changed, making the target's folder and setting the mode.
  def install(sources, target, mode: nil, owner: nil, group: nil, preserve: nil, noop: nil, verbose: nil)
    Trees.make_path(target, nil) if !noop && File.path(target).end_with?("/")
    fu_each_pair(sources, target, "install -c#{" -p" if preserve}#{" -m #{Trees.mode_text(mode)}" if mode}", noop, verbose) do |from, to|
      next if File.exist?(to) && compare_file(from, to)

      Trees.make_path(File.dirname(to), nil)
      remove_file(to, true)
      copy_file(from, to, preserve)
      FileUtils.chmod(mode, to) if mode
      FileUtils.chown(owner, group, to) if owner || group
    end
  end

  # Sets permissions, from a number or from text such as "u+x,go-w".
  def chmod(mode, list, noop: nil, verbose: nil) = fu_each(list, "chmod #{Trees.mode_text(mode)}", noop, verbose) { Trees.change_mode(it, mode) }

  # Sets the permissions of whole folders.
  def chmod_R(mode, list, noop: nil, verbose: nil, force: nil)
    fu_each(list, "chmod -R#{"f" if force} #{Trees.mode_text(mode)}", noop, verbose) do |root|
      Trees.each_entry(root, force) { Trees.change_mode(it, mode) unless File.symlink?(it) }
    end
  end

  # Sets the owner and group, by name or number. Nil leaves one as it is.
  def chown(user, group, list, noop: nil, verbose: nil)
    fu_each(list, "chown #{user}#{":#{group}" if group}", noop, verbose) { File.chown(*Trees.owner_ids(user, group), it) }
  end

  # Sets the owner and group of whole folders.
  def chown_R(user, group, list, noop: nil, verbose: nil, force: nil)
    fu_each(list, "chown -R#{"f" if force} #{user}#{":#{group}" if group}", noop, verbose) do |root|
      Trees.each_entry(root, force) { File.lchown(*Trees.owner_ids(user, group), it) }
    end
  end

  # Updates the times of files, and makes those that are missing.
  def touch(list, noop: nil, verbose: nil, mtime: nil, nocreate: nil)
    fu_each(list, "touch#{" -c" if nocreate}#{mtime&.strftime(" -t %Y%m%d%H%M.%S")}", noop, verbose) do |path|
      File.open(path, "a").close unless nocreate || File.exist?(path)
      File.utime(mtime, mtime, path)
    end
  end

  { chdir: :cd, getwd: :pwd, mkpath: :mkdir_p, makedirs: :mkdir_p, link: :ln, symlink: :ln_s, copy: :cp, move: :mv, remove: :rm,
    safe_unlink: :rm_f, rmtree: :rm_rf, remove_entry_secure: :remove_entry, identical?: :compare_file,
    cmp: :compare_file }.each { |new, old| alias_method new, old }

  METHODS = instance_methods(false).freeze

  # The keywords of each command that has any.
  OPT_TABLE = METHODS.to_h { |name| [name.to_s, instance_method(name).parameters.filter_map { |kind, key| key if kind == :key }] }
                     .reject { |_, keys| keys.empty? }

  def fu_output_message(text) = (@fileutils_output || $stdout).puts("#{@fileutils_label}#{text}")

  def fu_each(list, command, noop, verbose, &)
    paths = [list].flatten.map { File.path(it) }
    fu_output_message "#{command} #{paths.join(" ")}" if verbose
    paths.each(&) unless noop
  end

  def fu_each_pair(sources, target, command, noop, verbose, distinct: true, into_folder: true)
    list = Array.try_convert(sources)
    is_folder = into_folder && (list || File.directory?(target))
    fu_output_message "#{command} #{[*(list || [sources]), target].flatten.join(" ")}" if verbose
    return if noop

    (list || [sources]).each do |source|
      to = is_folder ? File.join(target, File.basename(source)) : File.path(target)
      raise ArgumentError, "same file: #{source} and #{to}" if distinct && File.identical?(source, to)

      yield File.path(source), to
    end
    list
  end

  module_function(*instance_methods(false))
  private_class_method :fu_output_message, :fu_each, :fu_each_pair

  class << self
    # Returns the names of the commands that take keywords.
    def commands = OPT_TABLE.keys

    # Returns the names of all their keywords.
    def options = OPT_TABLE.values.flatten.uniq.map(&:to_s)

    # Returns the names of one command's keywords.
    def options_of(command) = OPT_TABLE.fetch(command.to_s).map(&:to_s)

    # Returns whether a command takes a keyword.
    def have_option?(command, option) = options_of(command).include?(option.to_s)

    # Returns the commands that take a keyword.
    def collect_method(option) = commands.select { have_option?(it, option) }

    private

    def variant(**defaults)
      Module.new do
        include FileUtils
        extend self
        OPT_TABLE.each do |name, keys|
          define_method(name) { |*args, **given, &block| super(*args, **defaults.slice(*keys), **given, &block) }
        end
        public(*METHODS)
      end
    end
  end

  # The same commands, printing what they do.
  Verbose = variant(verbose: true)

  # The same commands, changing nothing.
  NoWrite = variant(noop: true)

  # The same commands, printing what they would do and changing nothing.
  DryRun = variant(noop: true, verbose: true)
end
