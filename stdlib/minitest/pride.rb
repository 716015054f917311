# frozen_string_literal: true

require "minitest"

module Minitest
  # Shows the progress of a run in colours, on a terminal.
  module Pride
    COLOURS = [31, 33, 32, 36, 34, 35].freeze
    RED_BACKGROUND = 41
    private_constant :COLOURS, :RED_BACKGROUND

    private

    def progress_mark(test)
      return super unless @io.tty?

      "\e[#{test.passed? || test.skipped? ? COLOURS[@results.size % COLOURS.size] : RED_BACKGROUND}m#{super}\e[0m"
    end

    Reporter.prepend(self)
  end
end
