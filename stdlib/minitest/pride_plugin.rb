# frozen_string_literal: true

require "minitest"

module Minitest
  # Puts a PrideIO in front of each reporter's terminal, if colours were asked for.
  def self.plugin_pride_init(_options)
    return unless PrideIO.pride?

    reporter.reporters.grep(Reporter).each { it.io = PrideIO.new(it.io) if it.io.tty? }
  end

  # An output that colours the marks of progress.
  class PrideIO < SimpleDelegator
    COLOURS = [31, 33, 32, 36, 34, 35].freeze
    RED_BACKGROUND = 41
    private_constant :COLOURS, :RED_BACKGROUND

    # Asks for colours.
    def self.pride! = @pride = true

    # Returns whether colours were asked for.
    def self.pride? = !!@pride

    # Returns the real output.
    def io = __getobj__

    # Prints text, in colour if it is a mark.
    def print(text)
      return io.print("\e[#{RED_BACKGROUND}m#{text}\e[0m") if text in "E" | "F"

      io.print((text in "." | "S") ? pride(text) : text)
    end

    # Returns text in the next colour.
    def pride(text) = "\e[#{(@colours ||= COLOURS.dup).rotate!.last}m#{text}\e[0m"
  end
end
