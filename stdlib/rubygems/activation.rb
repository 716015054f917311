# frozen_string_literal: true

require "rubygems"

module Gem
  # Chooses versions of gems, and puts them on the load path.
  module Activation
    # The gems that an embedded library stands in for, with the version that it follows.
    EMBEDDED = %w[
      abbrev-0.1.2 base64-0.3.0 benchmark-0.5.0 bigdecimal-4.0.1 cgi-0.5.0 csv-3.3.5 date-3.5.1 delegate-0.6.1
      did_you_mean-2.0.0 digest-3.2.1 english-0.8.1 erb-6.0.1 etc-1.4.6 fcntl-1.3.0 fileutils-1.8.0 find-0.2.0
      forwardable-1.4.0 getoptlong-0.2.1 io-console-0.8.2 io-nonblock-0.3.2 io-wait-0.4.0 ipaddr-1.2.8 json-2.18.0
      logger-1.7.0 matrix-0.4.3 minitest-6.0.0 monitor-0.2.0 mutex_m-0.3.0 net-http-0.9.1 net-protocol-0.2.2
      observer-0.1.2 open-uri-0.5.0 open3-0.2.1 openssl-4.0.2 optparse-0.8.1 ostruct-0.6.3 pathname-0.4.0 pp-0.6.3
      prettyprint-0.2.0 prime-0.1.4 pstore-0.2.1 psych-5.3.1 readline-0.0.4 ruby2_keywords-0.0.5 securerandom-0.4.1
      set-1.1.1 shellwords-0.2.2 singleton-0.3.0 stringio-3.2.0 strscan-3.1.6 tempfile-0.3.1 time-0.4.2 timeout-0.6.0
      tmpdir-0.3.1 tsort-0.2.0 uri-1.1.1 weakref-0.1.4 yaml-0.4.0 zlib-3.2.3
    ].to_h { it.rpartition("-").values_at(0, 2) }.freeze

    class << self
      # Returns whether the gem had to be activated.
      def by_name(dependency)
        return false if satisfied?(dependency)

        spec = candidates(dependency).first
        return activate(spec) if spec
        return true if EMBEDDED.key?(dependency.name) || on_load_path?(dependency)

        raise missing(dependency)
      end

      # Activates one of the gems that have a file. One that another depends on comes first. A dependency that is not
      # installed is left for a later `require` to report, since the file may not need it.
      def for_feature(stubs)
        names = stubs.map(&:name).uniq.reject { Gem.loaded_specs.key?(it) }
        names = names.partition { |name| demands_on(name).any? }.flatten
        specs = names.flat_map { |name| best_first(stubs.select { it.name == name }.map(&:to_spec)) }
        spec = specs.find { fits?(it) } || specs.first
        spec ? activate(spec, lenient: true) : false
      end

      def activate(spec, lenient: false)
        return false if Gem.loaded_specs[spec.name]&.version == spec.version

        check(spec)
        spec.runtime_dependencies.each { raise missing(it, spec) unless lenient || available?(it) }
        Gem.loaded_specs[spec.name] = spec
        $LOAD_PATH.concat(spec.full_require_paths)
        spec.runtime_dependencies.each { follow(it, lenient) }
        true
      end

      # Releases before prereleases, and then newer before older.
      def best_first(specs) = specs.sort_by { [it.version.prerelease? ? 0 : 1, it.version] }.reverse

      def missing(dependency, needed_by = nil)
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

      def on_load_path?(dependency)
        Installed.named(dependency.name).empty? && $LOAD_PATH.any? { File.file?(File.join(it, "#{dependency.name}.rb")) }
      end

      def satisfied?(dependency)
        active = Gem.loaded_specs[dependency.name] or return false
        dependency.matches_spec?(active) or raise LoadError, "can't activate #{dependency}, already activated #{active.full_name}"
      end

      def available?(dependency) = EMBEDDED.key?(dependency.name) || dependency.matching_specs.any?

      # An embedded library takes the place of a gem that is written in C.
      def candidates(dependency)
        specs = dependency.matching_specs.reject { EMBEDDED.key?(it.name) && it.extensions.any? }
        specs.partition { fits?(it) }.flatten
      end

      # Where there is a choice of versions, it waits for a `require`, by when more gems may have had their say.
      def follow(dependency, lenient)
        embedded = EMBEDDED[dependency.name]
        return if Gem.loaded_specs.key?(dependency.name) || embedded && dependency.requirement.satisfied_by?(Version.new(embedded))

        specs = candidates(dependency)
        activate(specs.first, lenient:) if specs.one? || embedded && specs.any?
      end

      # Each active gem that depends on this one, with its Dependency.
      def demands_on(name)
        Gem.loaded_specs.values.flat_map { |spec| spec.runtime_dependencies.select { it.name == name }.map { [spec, it] } }
      end

      def fits?(spec) = conflict(spec).nil?

      def conflict(spec)
        owner, demand = demands_on(spec.name).find { |_, dependency| !dependency.matches_spec?(spec) }
        return "#{owner.full_name} needs #{demand}" if owner

        need = spec.runtime_dependencies.find { |dependency| Gem.loaded_specs[dependency.name]&.then { !dependency.matches_spec?(it) } }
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
