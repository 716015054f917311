# frozen_string_literal: true

require "bundler"

module Bundler
  # Finds the files of locked gems on this machine.
  class Sources
    def self.run_gemspec(file)
      spec = Dir.chdir(File.dirname(file)) { eval(File.read(file, encoding: Encoding::UTF_8), TOPLEVEL_BINDING.dup, file) }
      raise GemspecError, "#{file} does not end with a Gem::Specification" unless spec.is_a?(Gem::Specification)

      spec.tap { it.loaded_from = file }
    rescue ScriptError, StandardError => error
      raise error.is_a?(GemspecError) ? error : GemspecError.new("There was an error while loading #{file}: #{error.message}")
    end

    def initialize(root, settings)
      @root = root
      @settings = settings
    end

    # The Specification for an entry of the lock, or nil if the gem is not there.
    def find(entry)
      case entry.source.kind
      when "PATH" then in_folder(folder_of(entry), entry)
      when "GIT" then checkout(entry)&.then { in_folder(it, entry) }
      else released(entry)
      end
    end

    def folder_of(entry) = File.expand_path(entry.source.options.fetch("remote", "."), @root)

    # The error for entries that `find` could not find.
    def missing(entries)
      entry = entries.first
      case entry.source.kind
      when "PATH"
        PathError.new("The gem #{entry.name} is not in #{folder_of(entry)}. Put it there, or correct its path and run `bundle install`.")
      when "GIT"
        GitError.new("The gem #{entry.name} is not yet checked out from #{entry.source.options["remote"]}. Run `bundle install`.")
      else
        GemNotFound.new(<<~MESSAGE.chomp)
          Could not find #{entries.map(&:full_name).join(", ")} in locally installed gems.
          Run `bundle install`, or set GEM_PATH to where they are. Looked in: #{homes.empty? ? "no folder" : homes.join(", ")}
        MESSAGE
      end
    end

    private

    def homes = @homes ||= @settings.homes | Gem.path

    def released(entry)
      return Gem::Embedded.spec(entry.name) if Gem::Embedded.always?(entry.name)

      homes.each do |home|
        spec = Gem::Installed.find(home, entry.full_name)
        return spec if spec
      end
      embedded = Gem::Embedded.spec(entry.name)
      return embedded if embedded&.version == entry.version
      return unless Gem::Installed.default?(entry.full_name)

      embedded || Gem::Specification.new(entry.name, entry.number) { it.require_paths = [] }
    end

    def checkout(entry)
      remote, revision = entry.source.options.values_at("remote", "revision").map(&:to_s)
      name = "#{File.basename(remote.sub(/\A.*:/, ""), ".git")}-#{revision[0, 12]}"
      local = @settings["local.#{entry.name}"]&.then { File.expand_path(it, @root) }
      [*local, *homes.map { "#{it}/bundler/gems/#{name}" }].find { File.directory?(it) }
    end

    # A folder with no gemspec at all is a gem of the locked version.
    def in_folder(folder, entry)
      return unless File.directory?(folder)

      files = Dir.glob("#{entry.name}.gemspec", base: folder)
      files = Dir.glob(entry.source.options.fetch("glob", "{,*,*/*}.gemspec"), base: folder) if files.empty?
      return Gem::Specification.new(entry.name, entry.number) { it.full_gem_path = folder } if files.empty?

      likely_first = files.partition { File.basename(it, ".gemspec") == entry.name }.flatten
      likely_first.lazy.map { Bundler.load_gemspec(File.join(folder, it)) }.find { it.name == entry.name }
    end
  end
end
