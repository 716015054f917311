# frozen_string_literal: true

require "rubygems"

module Gem
  # Finds and prepares the programs that gems come with, for `rbsub -S` and for binstubs.
  module Executables
    class << self
      # Returns the script for a name, or nil. A project's locked gem comes first, then a Ruby script on the PATH, and
      # then an installed gem.
      def prepare(name)
        stand_in_for_ruby
        return if name.include?("/")
        return bundler_script if %w[bundle bundler].include?(name)

        locked(name) || on_path(name) || installed(name)
      end

      # The same, for a gem that is known.
      def path(name, executable, requirements)
        raise ArgumentError, "you must supply exec_name" unless executable

        stand_in_for_ruby if File.basename($PROGRAM_NAME) == executable
        return bundler_script if name == "bundler"

        dependency = Dependency.new(name, *requirements)
        matching = dependency.matching_specs.select { it.executables.include?(executable) }
        spec = matching.find(&:activated?) || matching.first
        raise GemNotFoundException, "can't find gem #{dependency} with executable #{executable}" unless spec

        yield spec if block_given?
        spec.bin_file(executable)
      end

      # Makes `ruby` mean this interpreter to child processes, through a folder at the start of the PATH. That reaches
      # shell commands and `#!/usr/bin/env ruby` too.
      def stand_in_for_ruby
        return if Packed.running?

        folder = @stand_in ||= cached_stand_in || passing_stand_in
        folders = ENV.fetch("PATH", "/usr/local/bin:/usr/bin:/bin").split(File::PATH_SEPARATOR)
        ENV["PATH"] = [folder, *(folders - [folder])].join(File::PATH_SEPARATOR)
      end

      private

      def locked(name)
        return unless Places.chosen_gemfile

        require "bundler"
        definition = Bundler.definition
        return unless definition.locked?

        spec = owner(definition.installed_specs, name)
        return unless spec || definition.locked_gems.specs.any? { it.name == name }

        Bundler.setup
        spec&.bin_file(name)&.then { it if File.file?(it) }
      end

      def on_path(name)
        folders = ENV.values_at("RUBYPATH", "PATH").compact.flat_map { it.split(File::PATH_SEPARATOR) }
        folders.map { File.join(it, name) }.find { File.file?(it) && File.readable?(it) && ruby?(it) }
      end

      # Version managers put shell scripts on the PATH under the names of Ruby programs.
      def ruby?(file)
        start = File.binread(file, 4096) || ""
        start.start_with?("#!") ? start.match?(/^#!.*(?:ruby|rbsub)/) : !start.include?("\0")
      end

      def installed(name)
        spec = owner(Activation.best_first(Installed.all), name)
        spec.tap(&:activate).bin_file(name) if spec && File.file?(spec.bin_file(name))
      end

      # Reading a whole specification is slow, so the likely gems are asked first.
      def owner(specs, name) = specs.partition { it.name.start_with?(name) }.flatten.find { it.executables.include?(name) }

      def bundler_script = File.expand_path("../rbsub/bundle.rb", __dir__)

      # The folder is kept, so that it outlasts an `exec` and is there for children that outlive this process.
      def cached_stand_in
        cache = ENV["XDG_CACHE_HOME"]&.[](%r{\A/.*}m) || File.join(Dir.home, ".cache")
        folder = File.join(cache, "rbsub", "stand-ins", Gem.ruby)
        return if folder.include?(File::PATH_SEPARATOR)

        unless File.symlink?("#{folder}/ruby")
          require "fileutils"
          FileUtils.mkdir_p(folder, mode: 0o700)
          File.symlink(Gem.ruby, "#{folder}/ruby")
        end
        folder if File.owned?(folder) && File.identical?("#{folder}/ruby", Gem.ruby)
      rescue SystemCallError, ArgumentError
        nil
      end

      def passing_stand_in
        require "tmpdir"
        folder = Dir.mktmpdir("rbsub-")
        File.symlink(Gem.ruby, "#{folder}/ruby")
        owner = Process.pid
        at_exit { FileUtils.rm_rf(folder) if Process.pid == owner }
        folder
      end
    end
  end
end
