# frozen_string_literal: true

# The parts of RubyGems that libraries use while they run: version numbers, and a few questions about the platform.
# Gems themselves are found by `require`.
module Gem
  class LoadError < ::LoadError; end

  # A version number, in which letters mark a prerelease.
  #
  #   Gem::Version.new("1.10") > Gem::Version.new("1.9.5")  # => true
  class Version
    include Comparable

    # Returns whether the text is a version.
    def self.correct?(text) = text.to_s.match?(/\A\s*(\d+(\.[0-9a-zA-Z]+)*(-[0-9A-Za-z.-]+)?)?\s*\z/)

    # Returns a Version for text, and passes a Version or nil on.
    def self.create(version) = version.nil? || version.is_a?(Version) ? version : new(version)

    attr_reader :version
    alias to_s version

    def initialize(text)
      raise ArgumentError, "Malformed version number string #{text}" unless Version.correct?(text)

      @version = text.to_s.strip.gsub("-", ".pre.").sub(/\A\z/, "0")
    end

    # Returns the numbers and words.
    def segments = version.scan(/\d+|[a-z]+/i).map { it.match?(/\d/) ? it.to_i : it }

    # Returns the segments without the zeros that end the release and the whole.
    def canonical_segments = [release_segments, segments.drop(release_segments.size)].flat_map { |part| part.reverse.drop_while { it == 0 }.reverse }

    def prerelease? = version.match?(/[a-z]/i)

    # Returns the version without its prerelease part.
    def release = Version.new(release_segments.join("."))

    # Returns the first version that `~>` with this one excludes.
    def bump = (release_segments.size > 1 ? release_segments[..-2] : release_segments).then { Version.new([*it[..-2], it.last + 1].join(".")) }

    def <=>(other)
      other = Version.new(other) if other.is_a?(String) && Version.correct?(other)
      return unless other.is_a?(Version)

      ours, theirs = canonical_segments, other.canonical_segments
      left, right = Array.new([ours.size, theirs.size].max) { [ours[it] || 0, theirs[it] || 0] }.find { |a, b| a != b }
      left <=> right || (left.is_a?(String) ? -1 : 1)
    end

    def eql?(other) = other.is_a?(Version) && version == other.version

    def hash = version.hash

    # Returns what Marshal keeps of it.
    def marshal_dump = [version]

    # Takes what `marshal_dump` gave.
    def marshal_load(data) = initialize(data.first)

    def inspect = "#<#{self.class} #{version.inspect}>"

    private

    def release_segments = segments.take_while { it.is_a?(Integer) }
  end

  # Conditions on a version, such as "~> 1.2" and ">= 1.2.3".
  class Requirement
    class BadRequirementError < ArgumentError; end

    def self.create(*conditions) = conditions.first.is_a?(Requirement) ? conditions.first : new(*conditions)

    # Each operator with its Version.
    attr_reader :requirements

    def initialize(*conditions)
      @requirements = conditions.flatten.compact.then { it.empty? ? [">= 0"] : it }.map do |condition|
        match = /\A\s*(=|!=|>=?|<=?|~>)?\s*(\d\S*)\s*\z/.match(condition.to_s) or raise BadRequirementError, "Illformed requirement [#{condition.inspect}]"
        [match[1] || "=", Version.new(match[2])]
      end
    end

    # Returns whether a Version meets every condition.
    def satisfied_by?(version)
      requirements.all? do |operator, bound|
        operator == "~>" ? version >= bound && version.release < bound.bump : version.public_send(operator == "=" ? "==" : operator, bound)
      end
    end
    alias === satisfied_by?
    alias =~ satisfied_by?

    # Returns what Marshal keeps of it.
    def marshal_dump = [requirements]

    # Takes what `marshal_dump` gave.
    def marshal_load(data) = @requirements = data.first

    def to_s = requirements.map { it.join(" ") }.join(", ")
  end

  class << self
    def win_platform? = false

    def java_platform? = false

    def ruby_version = Version.new(RUBY_VERSION)

    # Returns the path of the interpreter.
    def ruby = RbConfig.ruby

    # Returns the folders that `require` searches for gems.
    def path = [ENV["GEM_HOME"], *ENV["GEM_PATH"]&.split(":")].grep(/./).uniq

    # Returns the specifications that have been read. `require` reads none.
    def loaded_specs = {}

    # Returns the files on the load path that match a pattern.
    def find_files(pattern, _check_load_path = true) = $LOAD_PATH.flat_map { Dir.glob(File.join(it, pattern)) }
  end
end
