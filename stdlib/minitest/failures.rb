# frozen_string_literal: true

module Minitest
  # A failed assertion.
  class Assertion < Exception
    # The frames of methods that make assertions, which include a test's own helpers.
    RE = /in '(?:[^']+[#.])?(?:assert|refute|flunk|pass|fail|raise|must|wont)/

    # Returns the exception itself.
    def error = self

    # Returns the file and line of the test that failed.
    def location
      lines = Minitest.filter_backtrace(backtrace)
      (lines[lines.rindex { it.match?(RE) }&.succ || 0] || lines.last || "unknown:-1").sub(/:in .*\z/, "")
    end

    # Returns the heading for it in a report.
    def result_label = "Failure"

    # Returns the letter for it in the line of progress.
    def result_code = result_label[0]
  end

  # A test that was skipped.
  class Skip < Assertion
    # Returns the heading for it in a report.
    def result_label = "Skipped"
  end

  # A warning that `-Werror` turned into a failure.
  class UnexpectedWarning < Assertion
    # Returns the heading for it in a report.
    def result_label = "Warning"
  end

  # An exception that a test did not expect.
  class UnexpectedError < Assertion
    # That exception.
    attr_accessor :error

    def initialize(error)
      super("Unexpected exception")
      @error = error
    end

    # Returns the exception's backtrace.
    def backtrace = error.backtrace

    # Returns the exception's class, message and backtrace.
    def message = "#{error.class}: #{error.message}\n    #{Minitest.filter_backtrace(backtrace).join("\n    ").gsub("#{Dir.pwd}/", "")}"

    # Returns the heading for it in a report.
    def result_label = "Error"
  end

  # Takes the frames of this library out of backtraces.
  class BacktraceFilter
    MT_RE = %r{\A#{Regexp.escape(__dir__)}(?:/|\.rb)|lib/minitest}

    # Matches the frames to leave out.
    attr_accessor :regexp

    def initialize(regexp = MT_RE)
      @regexp = regexp
    end

    # Returns the frames above the library's, or failing that all those that are not the library's.
    def filter(lines)
      return ["No backtrace"] unless lines
      return lines.dup if $DEBUG || ENV["MT_DEBUG"]

      [lines.take_while { !regexp.match?(it.to_s) }, lines.reject { regexp.match?(it.to_s) }].find(&:any?) || lines.dup
    end
  end
end
