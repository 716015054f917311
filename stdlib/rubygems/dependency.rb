# frozen_string_literal: true

require "rubygems"

module Gem
  # A gem's name, with a Requirement on its version.
  #
  #   Gem::Dependency.new("rake", "~> 13.0").match?("rake", "13.2")  # => true
  class Dependency
    # The name, the Requirement, and `:runtime` or `:development`.
    attr_reader :name, :requirement, :type

    def initialize(name, *requirements)
      raise ArgumentError, "dependency name must be a String, was #{name.inspect}" unless name.is_a?(String)

      @name = name
      @type = requirements.last.is_a?(Symbol) ? requirements.pop : :runtime
      @requirement = Requirement.create(*requirements)
    end

    # Returns whether a gem needs it in order to run.
    def runtime? = type == :runtime

    # Returns whether it names a prerelease.
    def prerelease? = requirement.prerelease?

    # Returns whether a name and a version, or a Specification, meet it. A prerelease does only if that is asked for.
    def match?(other, version = nil, allow_prerelease = false)
      return match?(other.name, other.version, allow_prerelease) unless version

      version = Version.create(version)
      name == other && (requirement.none? || allow_prerelease || prerelease? || !version.prerelease?) && requirement.satisfied_by?(version)
    end

    # Returns whether a Specification meets it.
    def matches_spec?(spec) = name == spec.name && (requirement.none? || requirement.satisfied_by?(spec.version))

    # Returns the installed gems that meet it, best first.
    def matching_specs(_platform_only = false)
      specs = Embedded.always?(name) ? [Embedded.spec(name)] : Installed.named(name) | [*Embedded.spec(name)]
      Activation.best_first(specs.select { matches_spec?(it) })
    end

    # The same, but raises Gem::MissingSpecError if there are none.
    def to_specs = matching_specs.tap { raise Activation.missing(self) if it.empty? }

    # Returns the active gem that meets it, or else the best.
    def to_spec = Gem.loaded_specs[name]&.then { it if matches_spec?(it) } || to_specs.first

    # Returns the conditions as strings.
    def requirements_list = requirement.as_list

    # Returns whether the two are the same.
    def ==(other) = other.is_a?(Dependency) && [name, type, requirement] == [other.name, other.type, other.requirement]
    alias eql? ==

    # Returns a hash code that agrees with `==`.
    def hash = [name, type, requirement].hash

    # Returns the name and the conditions.
    def to_s = "#{name} (#{requirement}#{", #{type}" unless runtime?})"

    # Returns the class, the type, the name and the conditions.
    def inspect = "<#{self.class} type=#{type.inspect} name=#{name.inspect} requirements=#{requirement.to_s.inspect}>"
  end
end
