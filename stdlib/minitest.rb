# frozen_string_literal: true

# Tests count on minitest to load these.
{ Etc: "etc", FileUtils: "fileutils", OptionParser: "optparse", StringIO: "stringio", Tempfile: "tempfile" }.each { autoload(*it) }

require "minitest/assertions"
require "minitest/test"
require "minitest/reporter"

# A test framework. `require "minitest/autorun"` runs every test that the program defines, when the program ends.
#
# The program takes `-n PATTERN` and `-e PATTERN` to choose and exclude tests, `-s SEED` to repeat an order, and `-v`.
module Minitest
  VERSION = "5.25.0"

  # A failed assertion.
  class Assertion < Exception
    # Returns the file and line of the test that failed.
    def location = Minitest.filter_backtrace(backtrace).first.to_s.sub(/:in .*\z/, "")

    def result_label = "Failure"

    def result_code = result_label[0]
  end

  # A test that was skipped.
  class Skip < Assertion
    def result_label = "Skipped"
  end

  # An exception that a test did not expect.
  class UnexpectedError < Assertion
    attr_reader :error

    def initialize(error)
      super("Unexpected exception")
      @error = error
    end

    def backtrace = error.backtrace

    def message = "#{error.class}: #{error.message}\n    #{Minitest.filter_backtrace(backtrace).join("\n    ").gsub("#{Dir.pwd}/", "")}"

    def result_label = "Error"
  end

  @after_run = []

  class << self
    attr_accessor :seed

    # Arranges for the tests to run when the program ends, and to decide its exit status.
    def autorun
      @autorun ||= at_exit do
        next if $! && !($!.is_a?(SystemExit) && $!.success?)

        passed = run(ARGV)
        @after_run.reverse_each(&:call)
        exit passed
      end
    end

    # Runs the block after all the tests.
    def after_run(&block) = @after_run << block

    # Runs the tests that the arguments choose, and returns whether they all passed.
    def run(arguments = [])
      options = read_options(arguments)
      srand(self.seed = options[:seed])
      reporter = Reporter.new($stdout, options)
      reporter.start
      Test.runnables.shuffle.each { it.run(reporter, options) }
      reporter.report
    rescue Interrupt
      warn "Interrupted. Exiting..."
      reporter.report && false
    end

    # Returns a backtrace without the frames of this library.
    def filter_backtrace(lines)
      is_ours = ->(line) { line.start_with?(File.join(__dir__, "minitest")) }
      Array(lines).drop_while(&is_ours).take_while { !is_ours.call(it) }.then { it.empty? ? Array(lines) : it }
    end

    private

    def read_options(arguments)
      require "optparse"
      options = {}
      OptionParser.new("minitest options:") do |parser|
        parser.on("-s", "--seed SEED", Integer, "Sets the random seed, which decides the order.")
        parser.on("-v", "--verbose", "Shows each test as it runs.")
        parser.on("-n", "--name PATTERN", "Runs the tests with this name, or that match this /regexp/.")
        parser.on("-i", "--include PATTERN", "The same as --name.") { options[:name] = it }
        parser.on("-p", "--pride", "Shows progress in colours.") { require "minitest/pride" }
        parser.on("-e", "--exclude PATTERN", "Leaves out the tests with this name, or that match this /regexp/.")
        parser.on("--show-skips", "Lists the skipped tests.")
        parser.parse(arguments, into: options)
      rescue OptionParser::ParseError => e
        abort "#{e.message}\n\n#{parser}"
      end
      added = options.key?(:seed) ? [] : ["--seed", options[:seed] = Integer(ENV.fetch("SEED") { rand(0xFFFF) })]
      options.merge(args: (arguments + added).map { it.to_s.match?(/[\s|&<>$()]/) ? it.inspect : it }.join(" "))
    end
  end
end
