# frozen_string_literal: true

require "bundler"

module Bundler
  # A Gemfile with its lock.
  class Definition
    # The Gemfile's path and its folder, and the Settings.
    attr_reader :gemfile, :root, :settings

    # Takes the path of a Gemfile, which is run when it is first needed.
    def initialize(gemfile)
      @gemfile = gemfile.to_s
      @root = File.dirname(@gemfile)
      @settings = Settings.new(root)
      @sources = Sources.new(root, settings)
      @found = {}
    end

    # Returns each Dependency that the Gemfile names.
    def dependencies = dsl.dependencies

    # Returns those that are for this platform.
    def current_dependencies = dependencies.select(&:should_include?)

    # Returns every group.
    def groups = dependencies.flat_map(&:groups).uniq

    # Returns the groups that the settings do not leave out.
    def requested_groups
      return groups & settings[:only] if settings[:only].any?

      groups - (settings[:without] + dsl.optional_groups - settings[:with])
    end

    # Returns the path of the lock.
    def lockfile
      return ENV["BUNDLE_LOCKFILE"] unless ENV["BUNDLE_LOCKFILE"].to_s.empty?

      @dsl&.lockfile || (gemfile.end_with?("/gems.rb") ? "#{root}/gems.locked" : "#{gemfile}.lock")
    end

    # Returns whether there is a lock.
    def locked? = File.file?(lockfile)

    # Returns the lock, as a LockfileParser, or nil if there is none.
    def locked_gems = @locked_gems ||= (LockfileParser.new(File.read(lockfile, mode: "r:bom|utf-8").scrub) if locked?)

    # Returns the Specification of every gem of the requested groups.
    def specs = specs_for(requested_groups)
    alias requested_specs specs

    # Returns the Specification of every gem that some groups need, or raises an error that says why not.
    def specs_for(groups)
      current_dependencies.each { check(it) }
      specs_needed_by(*current_dependencies.select { it.groups.intersect?(groups) }.map(&:name))
    end

    # Returns the Specifications of locked gems, and of all that they depend on.
    def specs_needed_by(*names)
      names = names.uniq - ["bundler"]
      names.each { |name| names.concat(entry(name).needs.map(&:first) - names - ["bundler"]) }
      missing = names.reject { spec(it) }
      raise @sources.missing(missing.map { entry(it) }) if missing.any?

      names.each { check_gemspec(spec(it)) if path_gem?(it) }.map { spec(it) }
    end

    # Returns the Specifications of the locked gems that are installed, whatever their groups.
    def installed_specs = entries.keys.filter_map { spec(it) }

    # Returns whether a locked gem is in a folder that the Gemfile names.
    def path_gem?(name) = entries[name]&.first&.source&.kind == "PATH"

    private

    def dsl = @dsl ||= Dsl.new.tap { it.eval_gemfile(gemfile) }

    # The entries of each gem, which has one for each platform. The one that is all Ruby is best, and then this machine's.
    def entries
      raise GemfileLockNotFound, "#{lockfile} does not exist. Run `bundle install` to write it." unless locked?

      @entries ||= locked_gems.specs.group_by(&:name).transform_values do |variants|
        variants.one? ? variants : variants.sort_by { it.platform == "ruby" ? 0 : Gem::Platform.local =~ it.platform ? 1 : 2 }
      end
    end

    def variants(name) = (@entries || entries).fetch(name) { stale("it does not have #{name}") }

    def entry(name) = @found[name]&.first || variants(name).first

    def spec(name) = (@found[name] ||= locate(name)).last

    def locate(name)
      variants(name).each do |variant|
        spec = @sources.find(variant)
        return [variant, spec] if spec
      end
      [variants(name).first, nil]
    end

    def check(dependency)
      return if dependency.name == "bundler"

      locked = entry(dependency.name)
      stale("it has #{locked.name} #{locked.number}, but the Gemfile asks for #{dependency}") unless dependency.matches_spec?(locked)
      stale("the Gemfile takes #{locked.name} from another place") unless same_source?(dependency, locked)
    end

    def same_source?(dependency, locked)
      kind = locked.source.kind
      return kind == "GIT" if dependency.git
      return kind == "GEM" || provided_by_path?(locked) unless dependency.path

      folder = @sources.folder_of(locked)
      kind == "PATH" && (dependency.path == folder || File.identical?(dependency.path, folder))
    end

    # A folder or a repository that the Gemfile names for one gem also provides the others that are in it.
    def provided_by_path?(locked)
      dependencies.any? { (it.path || it.git) && entries[it.name]&.first&.source.equal?(locked.source) }
    end

    def check_gemspec(spec)
      locked = entry(spec.name)
      stale("it has #{spec.name} #{locked.number}, but the gemspec says #{spec.version}") unless spec.version == locked.version
      spec.runtime_dependencies.each do |need|
        is_met = need.name == "bundler" || locked.needs.assoc(need.name) && need.matches_spec?(entry(need.name))
        stale("#{spec.name} now needs #{need}") unless is_met
      end
    end

    def stale(reason) = raise(ProductionError, "#{lockfile} is out of date: #{reason}. Run `bundle install` to update it.")
  end
end
