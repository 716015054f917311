# frozen_string_literal: true

# Splits and builds command lines by the rules of a POSIX shell.
module Shellwords
  VERSION = "0.2.2"

  # Returns the words of a command line.
  #
  #   Shellwords.split('cp "my file" here')  # => ["cp", "my file", "here"]
  def shellsplit(line)
    raise ArgumentError, "Nul character at #{line.index("\0")}: #{line.inspect}" if line.include?("\0")

    piece = /\G(?:(?<space>\s+)|(?<plain>[^\s\\'"]+)|'(?<single>[^']*)'|"(?<double>(?:[^"\\]|\\.)*)"|(?<escape>\\.?)|(?<stray>.))/m
    words = [nil]
    line.scan(piece) do |space, plain, single, double, escape, stray|
      raise ArgumentError, "Unmatched quote at #{$~.begin(0)}: #{"..." if $~.begin(0).positive?}#{stray}" if stray
      next words << nil if space

      words[-1] = "#{words.last}#{plain || single || double&.gsub(/\\([$`"\\\n])/, '\1') || escape.sub(/\\(.)/, '\1')}"
    end
    words.compact
  end
  alias shellwords shellsplit

  # Returns text that a shell reads as this one word.
  #
  #   Shellwords.escape("it's")  # => "it\\'s"
  def shellescape(word)
    word = word.to_s
    raise ArgumentError, "NUL character" if word.include?("\0")

    word.empty? ? +"''" : word.gsub(%r{[^A-Za-z0-9_\-.,:+/@\n]}) { "\\#{it}" }.gsub("\n", "'\n'")
  end

  # Returns a command line with these words.
  def shelljoin(words) = words.map { shellescape(it) }.join(" ")

  module_function :shellsplit, :shellwords, :shellescape, :shelljoin

  class << self
    alias split shellsplit
    alias escape shellescape
    alias join shelljoin
  end
end

class String
  # Returns the words of this command line.
  def shellsplit = Shellwords.split(self)

  # Returns text that a shell reads as this one word.
  def shellescape = Shellwords.escape(self)
end

class Array
  # Returns a command line with these words.
  def shelljoin = Shellwords.join(self)
end
