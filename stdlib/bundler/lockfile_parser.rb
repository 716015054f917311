# frozen_string_literal: true

require "bundler"

module Bundler
  # Reads the text of a Gemfile.lock.
  #
  #   Bundler::LockfileParser.new("GEM\n  specs:\n    rake (13.0.6)\n").specs.map(&:full_name)  # => ["rake-13.0.6"]
  class LockfileParser
    # Where gems come from. The kind is "GEM", "PATH" or "GIT", and the options have its "remote" and any "revision".
    Source = Struct.new(:kind, :options)

    # One locked gem. `needs` has the name and the conditions of each gem that it depends on.
    Entry = Struct.new(:name, :number, :platform, :source, :needs) do
      def version = Gem::Version.new(number)

      def full_name = platform == "ruby" ? "#{name}-#{number}" : "#{name}-#{number}-#{platform}"

      def dependencies = needs.map { |name, conditions| Gem::Dependency.new(name, *conditions&.split(", ")) }
    end

    # Each locked gem, each source, and the platforms that the lock is for.
    attr_reader :specs, :sources, :platforms

    # The versions of Bundler and of Ruby that wrote it, if it says.
    attr_reader :bundler_version, :ruby_version

    # Raises LockfileError for text that is not a lock.
    def initialize(text)
      refuse("it has merge conflicts") if text.match?(/^(?:<{7}|={7}|>{7})/)

      @specs, @sources, @platforms, @named = [], [], [], []
      text.each_line(chomp: true).with_index(1) do |line, number|
        refuse("line #{number} is #{line.strip.inspect}") unless line.empty? || read(line)
      end
    end

    # Returns the Gemfile's own dependencies as they were when it was locked, by name.
    def dependencies = @named.to_h { |name, conditions| [name, Gem::Dependency.new(name, *conditions&.split(", "))] }

    private

    def refuse(reason) = raise(LockfileError, "Your Gemfile.lock cannot be read: #{reason}. Mend it, or run `bundle lock`.")

    def read(line)
      return start_section(line) unless line.start_with?(" ")

      case @section
      when "GEM", "PATH", "GIT" then read_source(line)
      when "DEPENDENCIES" then line =~ /\A  ([^ (!]+)(?: \((.*)\))?!?\z/ && @named << [$1, $2]
      when "PLATFORMS" then platforms << line.strip
      when "BUNDLED WITH" then Gem::Version.correct?(line) && @bundler_version = Gem::Version.new(line)
      when "RUBY VERSION" then @ruby_version = line.strip
      else @section
      end
    end

    def start_section(title)
      sources << Source.new(title, {}) if %w[GEM PATH GIT].include?(title)
      @section = title[/\A[A-Z ]+\z/]
    end

    def read_source(line)
      case line
      when /\A {6}(\S+)(?: \((.*)\))?\z/ then specs.last&.needs&.push([$1, $2])
      when /\A {4}(\S+) \((\d+(?:\.[0-9a-zA-Z]+)*)(?:-(.*))?\)\z/ then specs << Entry.new($1, $2, $3 || "ruby", sources.last, [])
      when /\A  (\w+): ?(.*)\z/ then sources.last.options[$1] = $2
      end
    end
  end
end
