# frozen_string_literal: true

require "rubygems"

module Gem
  # A kind of machine, such as "x86_64-linux".
  class Platform
    # The platform of a gem that is all Ruby.
    RUBY = "ruby"

    # Stands for this machine's platform in a specification.
    CURRENT = "current"

    # Returns this machine's platform.
    def self.local = @local ||= new(RUBY_PLATFORM)

    # Returns a Platform for a name, except that "ruby" stays as it is.
    def self.new(name)
      return RUBY if name.nil? || name == "" || name == RUBY

      name == CURRENT ? local : super
    end

    # The processor, the operating system, and the version of that or of its C library.
    attr_accessor :cpu, :os, :version

    def initialize(name)
      @cpu, @os, @version = name.is_a?(Array) ? name : parts_of(name.to_s)
    end

    # Returns the three parts.
    def to_a = [cpu, os, version]

    # Returns the name.
    def to_s = to_a.compact.join("-")

    # Returns whether the two are the same.
    def ==(other) = other.is_a?(Platform) && to_a == other.to_a
    alias eql? ==

    # Returns a hash code that agrees with `==`.
    def hash = to_a.hash

    # Returns whether a gem for one runs on the other.
    def ===(other)
      return false unless other.is_a?(Platform)

      os == other.os && ([cpu, other.cpu].intersect?([nil, "universal"]) || cpu == other.cpu) &&
        (version.nil? || other.version.nil? || version == other.version)
    end

    # The same, for a Platform or a name.
    def =~(other) = self === Platform.new(other.to_s)

    private

    def parts_of(name)
      cpu, rest = name.include?("-") ? name.sub(/-(?:pc|unknown|apple)-/, "-").split("-", 2) : [nil, name]
      os, version = rest.match(/\A(mingw32|mswin\d\d|[a-z]*)-?(.+)?\z/m).captures
      [cpu&.sub(/\Ai\d86\z/, "x86"), os, version && version[/\A\d+/] || version]
    end
  end
end
