# frozen_string_literal: true

require "bundler"

module Bundler
  # Puts a project's gems on the load path, and requires them.
  class Runtime
    # Stands for a variable that was not set. The real Bundler uses the same text.
    UNSET = "BUNDLER_ENVIRONMENT_PRESERVER_INTENTIONALLY_NIL"
    private_constant :UNSET

    # Puts the gems of some groups, or of all that are requested, on the load path.
    def setup(*groups)
      return self if Gem::Packed.running? || @is_whole

      definition = Bundler.definition
      requested = definition.requested_groups
      needed = definition.specs_for(groups.empty? ? requested : groups.flatten.map(&:to_sym) & requested)
      needed.each { refuse_other_version(it) }
      activate(needed)
      pass_to_children(definition.gemfile)
      @is_whole = groups.empty?
      self
    end

    # Requires each gem that the Gemfile names in some groups.
    def require(*groups)
      groups = groups.empty? ? [:default] : groups.flatten.map(&:to_sym)
      groups &= Bundler.definition.requested_groups unless Gem::Packed.running?
      dependencies.each { it.require_files if it.should_include? && it.groups.intersect?(groups) }
    end

    # Returns the Specification of each gem of the bundle.
    def specs = Gem::Packed.running? ? Gem::Packed.specs : Bundler.definition.specs
    alias gems specs
    alias requested_specs specs

    # Returns each Dependency that the Gemfile names.
    def dependencies
      return Bundler.definition.dependencies unless Gem::Packed.running?

      Gem::Packed.manifest[:dependencies].map { |name, options| Dependency.new(name, [], options) }
    end

    private

    def refuse_other_version(spec)
      active = Gem.loaded_specs[spec.name]
      return if active.nil? || active.default_gem? || active.version == spec.version

      raise Gem::LoadError, "You have already activated #{spec.name} #{active.version}, but your Gemfile requires #{spec.name} " \
                            "#{spec.version}. Require \"bundler/setup\" before any gem."
    end

    def activate(specs)
      @specs = [*@specs, *specs].uniq(&:name)
      Gem::Installed.restrict_to(@specs)
      specs.each { Gem.loaded_specs[it.name] = it }
      $LOAD_PATH.concat(specs.flat_map(&:full_require_paths) - $LOAD_PATH)
    end

    # A child process that runs Ruby gets the same bundle.
    def pass_to_children(gemfile)
      options = ENV["RUBYOPT"].to_s.split
      options << "-rbundler/setup" if options.none? { it.end_with?("bundler/setup") }
      {"BUNDLE_GEMFILE" => gemfile, "RUBYOPT" => options.join(" ")}.each do |name, value|
        ENV["BUNDLER_ORIG_#{name}"] ||= ORIGINAL_ENV.fetch(name, UNSET)
        ENV[name] = value
      end
    end
  end
end
