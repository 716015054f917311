# frozen_string_literal: true

require "rubygems"

module Gem
  # Conditions on a version, such as "~> 1.2" and ">= 1.2.3".
  class Requirement
    # A condition that cannot be read.
    class BadRequirementError < ArgumentError; end

    class << self
      # Returns a Requirement for conditions, and passes one on.
      def create(*conditions) = (conditions in [Requirement]) ? conditions.first : new(*conditions)

      # Returns the requirement that any release meets.
      def default = new(">= 0")

      # Returns the requirement that any version meets.
      def default_prerelease = new(">= 0.a")

      # Returns the operator and the Version of one condition.
      def parse(condition)
        match = /\A\s*(=|!=|>=?|<=?|~>)?\s*(\d\S*)\s*\z/.match(condition.to_s)
        raise BadRequirementError, "Illformed requirement [#{condition.inspect}]" unless match && Version.correct?(match[2])

        [match[1] || "=", Version.new(match[2])]
      end
    end

    # Each operator with its Version.
    attr_reader :requirements

    def initialize(*conditions)
      conditions = conditions.flatten.compact.flat_map { it.is_a?(Requirement) ? it.as_list : [it] }.uniq
      @requirements = (conditions.empty? ? [">= 0"] : conditions).map { Requirement.parse(it) }
    end

    # Adds conditions.
    def concat(conditions) = requirements.concat(conditions.flatten.compact.map { Requirement.parse(it) })

    # Returns whether a Version meets every condition.
    def satisfied_by?(version)
      raise ArgumentError, "Need a Gem::Version: #{version.inspect}" unless version.is_a?(Version) || version.is_a?(String)

      version = Version.create(version)
      requirements.all? do |operator, bound|
        operator == "~>" ? version >= bound && version.release < bound.bump : version.public_send(operator == "=" ? "==" : operator, bound)
      end
    end
    alias === satisfied_by?
    alias =~ satisfied_by?

    # Returns whether it is the default, ">= 0".
    def none? = (requirements in [[">=", bound]]) && bound.to_s == "0"

    # Returns whether it names one version.
    def exact? = (requirements in [["=", _]])

    # Returns whether it may rule out the newest version.
    def specific? = !(requirements in [[">" | ">=", _]])

    # Returns whether it names a prerelease.
    def prerelease? = requirements.any? { it.last.prerelease? }

    # Returns the conditions as strings.
    def as_list = requirements.map { it.join(" ") }

    # Returns the conditions, with commas between them.
    def to_s = as_list.join(", ")

    # Returns whether the two have the same conditions.
    def ==(other) = other.is_a?(Requirement) && as_list.sort == other.as_list.sort
    alias eql? ==

    # Returns a hash code that agrees with `==`.
    def hash = as_list.sort.hash

    # Returns what Marshal keeps of it.
    def marshal_dump = [requirements]

    # Takes what `marshal_dump` gave.
    def marshal_load(data) = @requirements = data.first
  end
end
