# frozen_string_literal: true

module Gem
  # A version number, in which letters mark a prerelease.
  #
  #   Gem::Version.new("1.10") > Gem::Version.new("1.9.5")  # => true
  class Version
    include Comparable

    # Returns whether the text is a version.
    def self.correct?(text) = text.to_s.match?(/\A\s*(\d+(\.[0-9a-zA-Z]+)*(-[0-9A-Za-z.-]+)?)?\s*\z/)

    # Returns a Version for text, and passes a Version or nil on.
    def self.create(version) = version.nil? || version.is_a?(Version) ? version : new(version)

    # The text.
    attr_reader :version
    alias to_s version

    def initialize(text)
      raise ArgumentError, "Malformed version number string #{text}" unless Version.correct?(text)

      text = text.to_s.strip
      @version = text.empty? ? "0" : text.gsub("-", ".pre.")
    end

    # Returns the numbers and words.
    def segments = prerelease? ? version.scan(/\d+|[a-zA-Z]+/).map { it.match?(/\d/) ? it.to_i : it } : version.split(".").map(&:to_i)

    # Returns the segments without the zeros that end the release and the whole.
    def canonical_segments = [release_segments, segments.drop(release_segments.size)].flat_map { |part| part.reverse.drop_while { it == 0 }.reverse }

    # Returns whether it has letters.
    def prerelease? = version.match?(/[a-zA-Z]/)

    # Returns the version without its prerelease part.
    def release = prerelease? ? Version.new(release_segments.join(".")) : self

    # Returns the first version that `~>` with this one excludes.
    def bump = (release_segments.size > 1 ? release_segments[..-2] : release_segments).then { Version.new([*it[..-2], it.last + 1].join(".")) }

    # Returns the requirement that a gem which depends on this version should state.
    def approximate_recommendation = "~> #{[*release_segments, 0].first(2).join(".")}#{".a" if prerelease?}"

    def <=>(other)
      other = Version.new(other) if other.is_a?(String) && Version.correct?(other)
      return unless other.is_a?(Version)

      ours, theirs = prerelease? || other.prerelease? ? [canonical_segments, other.canonical_segments] : [segments, other.segments]
      [ours.size, theirs.size].max.times do |index|
        left, right = ours.fetch(index, 0), theirs.fetch(index, 0)
        return left <=> right || (left.is_a?(String) ? -1 : 1) if left != right
      end
      0
    end

    def eql?(other) = other.is_a?(Version) && version == other.version

    def hash = canonical_segments.hash

    # Returns what Marshal keeps of it.
    def marshal_dump = [version]

    # Takes what `marshal_dump` gave.
    def marshal_load(data) = initialize(data.first)

    def inspect = "#<#{self.class} #{version.inspect}>"

    private

    def release_segments = segments.take_while { it.is_a?(Integer) }
  end
end
