# frozen_string_literal: true

require "rubygems"
require "bundler/errors"
require "bundler/version"

# Runs a project with the gems that its Gemfile.lock names. It neither resolves nor installs gems, and never changes
# the lock: the real Bundler does those.
module Bundler
  autoload :Definition, "bundler/definition"
  autoload :Dependency, "bundler/dependency"
  autoload :Dsl, "bundler/dsl"
  autoload :GemHelper, "bundler/gem_helper"
  autoload :LockfileParser, "bundler/lockfile_parser"
  autoload :Runtime, "bundler/runtime"
  autoload :Settings, "bundler/settings"
  autoload :Sources, "bundler/sources"
  private_constant :Sources

  # The environment from before any bundle was set up, in this process or in a parent.
  ORIGINAL_ENV = ENV.to_h.then do |current|
    saved, others = current.partition { |name, _| name.start_with?("BUNDLER_ORIG_") }
    restored = others.to_h.merge(saved.to_h.transform_keys { it.delete_prefix("BUNDLER_ORIG_") })
    restored.reject { |_, value| value == "BUNDLER_ENVIRONMENT_PRESERVER_INTENTIONALLY_NIL" }
  end

  class << self
    # Puts the locked gems of some groups, or of all, on the load path, and hides every other gem.
    def setup(*groups) = load.setup(*groups)

    # Sets the groups up, and requires each gem that the Gemfile names in them. The default group is `:default`.
    def require(*groups) = setup(*groups).require(*groups)

    # Returns the Runtime of the project.
    def load = @load ||= Runtime.new
    alias environment load

    # Returns the Definition of the project.
    def definition = @definition ||= Definition.new(gemfile)

    # Returns the lock, as a LockfileParser, or nil if there is none.
    def locked_gems = definition.locked_gems

    # Returns the project's Settings.
    def settings = definition.settings

    # Returns the path of the Gemfile: BUNDLE_GEMFILE, or the nearest one from the working directory.
    def default_gemfile = Pathname(gemfile)

    # Returns the path of the lock.
    def default_lockfile = Pathname(definition.lockfile)

    # Returns the folder of the Gemfile.
    def root = default_gemfile.dirname

    # Returns the folder that the bundle's gems are installed in.
    def bundle_path = Pathname(settings.homes.first || Gem.dir)

    # Runs a `.gemspec` file in its own folder, and returns its Specification.
    def load_gemspec(file) = (@gemspecs ||= {})[File.expand_path(file)] ||= Sources.run_gemspec(File.expand_path(file))

    # Returns the text of a file, such as the lock.
    def read_file(file) = File.read(file, encoding: Encoding::UTF_8)

    # Returns the environment from before the bundle was set up.
    def original_env = ORIGINAL_ENV.dup

    # Returns that environment with nothing of Bundler's in it.
    def unbundled_env
      environment = original_env.reject { |name, _| name.start_with?("BUNDLE_") || name == "BUNDLER_SETUP" }
      environment["RUBYOPT"] &&= environment["RUBYOPT"].split.grep_v(%r{\A-r(?:.*/)?bundler/setup\z}).join(" ")
      environment
    end

    # Runs the block in `original_env`.
    def with_original_env(&) = with_env(original_env, &)

    # Runs the block in `unbundled_env`.
    def with_unbundled_env(&) = with_env(unbundled_env, &)

    # Calls `system` in `original_env`.
    def original_system(...) = with_original_env { Kernel.system(...) }

    # Calls `exec` in `original_env`.
    def original_exec(...) = with_original_env { Kernel.exec(...) }

    # Calls `system` in `unbundled_env`.
    def unbundled_system(...) = with_unbundled_env { Kernel.system(...) }

    # Calls `exec` in `unbundled_env`.
    def unbundled_exec(...) = with_unbundled_env { Kernel.exec(...) }

    private

    def gemfile
      return "#{Gem::Packed.manifest[:root]}/Gemfile" if Gem::Packed.running?

      Gem::Places.chosen_gemfile or raise GemfileNotFound, "Could not locate Gemfile"
    end

    def with_env(environment)
      before = ENV.to_h
      ENV.replace(environment)
      yield
    ensure
      ENV.replace(before)
    end
  end
end
