# frozen_string_literal: true

require "rubygems"

module Gem
  # Chooses versions of gems, and puts them on the load path.
  module Activation
    class << self
      # Returns whether the gem had to be activated.
      def by_name(dependency)
        return false if satisfied?(dependency)

        spec = (candidates(dependency).first unless Embedded.meets?(dependency)) || Embedded.spec(dependency.name)
        return activate(spec) if spec

        on_load_path?(dependency) or raise missing(dependency)
      end

      # Activates one of the gems that have a file. One that another depends on comes first. A dependency that is not
      # installed is left for a later `require` to report, since the file may not need it.
      def for_feature(owners)
        names = owners.map(&:name).uniq.reject { Embedded.always?(it) || Gem.loaded_specs.key?(it) }
        names = names.partition { |name| demands_on(name).any? }.flatten
        specs = names.flat_map { |name| best_first(owners.select { it.name == name }) }
        spec = specs.find { fits?(it) } || specs.first
        spec ? activate(spec, lenient: true) : false
      end

      def activate(spec, lenient: false)
        return false if Gem.loaded_specs[spec.name]&.version == spec.version

        check(spec) unless spec.default_gem?
        spec.runtime_dependencies.each { raise missing(it, spec) unless lenient || available?(it) }
        Gem.loaded_specs[spec.name] = spec
        $LOAD_PATH.concat(spec.full_require_paths)
        spec.runtime_dependencies.each { follow(it, lenient) }
        true
      end

      # Releases before prereleases, and then newer before older.
      def best_first(specs) = specs.sort_by { [it.version.prerelease? ? 0 : 1, it.version] }.reverse

      def missing(dependency, needed_by = nil)
        return unbundled(dependency) if Installed.restricted?

        others = Installed.named(dependency.name).map(&:full_name)
        found = others.empty? ? "among #{Installed.all.size} total gem(s)" : "- did find: [#{others.join(",")}]"
        message = "Could not find '#{dependency.name}' (#{dependency.requirement}) #{found}#{", which #{needed_by.full_name} needs" if needed_by}\n" \
                  "Checked in 'GEM_PATH=#{Gem.path.join(File::PATH_SEPARATOR)}'"
        (others.empty? ? MissingSpecError : MissingSpecVersionError).new(message).tap do |error|
          error.name = dependency.name
          error.requirement = dependency.requirement
        end
      end

      private

      def unbundled(dependency)
        LoadError.new("#{dependency} is not part of the bundle. Add it to your Gemfile.").tap { it.name = dependency.name }
      end

      def on_load_path?(dependency)
        !Installed.restricted? && Installed.named(dependency.name).empty? && !Installed.file_in($LOAD_PATH, dependency.name).nil?
      end

      def satisfied?(dependency)
        active = Gem.loaded_specs[dependency.name] or return false
        meets?(active, dependency) or raise LoadError, "can't activate #{dependency}, already activated #{active.full_name}"
      end

      def meets?(spec, dependency) = spec.default_gem? || dependency.matches_spec?(spec)

      # A gem that comes with Ruby but not with rbsub is left for a `require` to report, since it may not be needed.
      def available?(dependency)
        Embedded.has?(dependency.name) || dependency.matching_specs.any? || Installed.default?("#{dependency.name}-[0-9]*")
      end

      def candidates(dependency) = dependency.matching_specs.partition { fits?(it) }.flatten

      # Where there is a choice of versions, it waits for a `require`, by when more gems may have had their say.
      def follow(dependency, lenient)
        return if Gem.loaded_specs.key?(dependency.name) || Embedded.meets?(dependency)

        specs = candidates(dependency)
        activate(specs.first, lenient:) if specs.one? || Embedded.has?(dependency.name) && specs.any?
      end

      # Each active gem that depends on this one, with its Dependency.
      def demands_on(name)
        Gem.loaded_specs.values.flat_map { |spec| spec.runtime_dependencies.select { it.name == name }.map { [spec, it] } }
      end

      def fits?(spec) = conflict(spec).nil?

      def conflict(spec)
        owner, demand = demands_on(spec.name).find { |_, dependency| !meets?(spec, dependency) }
        return "#{owner.full_name} needs #{demand}" if owner

        need = spec.runtime_dependencies.find { |dependency| Gem.loaded_specs[dependency.name]&.then { !meets?(it, dependency) } }
        "#{Gem.loaded_specs[need.name].full_name} conflicts with #{need}" if need
      end

      def check(spec)
        active = Gem.loaded_specs[spec.name]
        raise LoadError, "can't activate #{spec.full_name}, already activated #{active.full_name}" if active

        reason = conflict(spec)
        raise ConflictError, "Unable to activate #{spec.full_name}, because #{reason}" if reason
      end
    end
  end
end
