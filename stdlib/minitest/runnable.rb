# frozen_string_literal: true

module Minitest
  # Anything that has tests to run. Each subclass is a suite, and each instance runs one of its `runnable_methods`.
  class Runnable
    RUNNABLES = []
    private_constant :RUNNABLES

    class << self
      # Returns every suite.
      def runnables = RUNNABLES

      # Forgets every suite.
      def reset = RUNNABLES.clear

      # Registers a suite.
      def inherited(subclass)
        RUNNABLES << subclass
        super
      end

      # Returns the names of the public methods that match.
      def methods_matching(pattern) = public_instance_methods.grep(pattern).map(&:to_s)

      # Returns the names of the tests, in the order to run them. A subclass must define it.
      def runnable_methods = raise(NotImplementedError, "subclass responsibility")

      # Returns `:random`, `:alpha` or `:parallel`.
      def run_order = test_order

      # The older name of `run_order`, which a subclass may define in its place.
      def test_order = :random

      # Returns the names of the tests that the options choose.
      def filter_runnable_methods(options = {})
        wanted, unwanted = [options[:include] || options[:filter], options[:exclude]].map do |pattern|
          pattern.is_a?(String) && pattern =~ %r{\A/(.*)/\z}m ? Regexp.new($1) : pattern
        end
        runnable_methods.select { (!wanted || named?(it, wanted)) && !(unwanted && named?(it, unwanted)) }
      end

      # Runs the tests that the options choose.
      def run_suite(reporter, options = {})
        names = filter_runnable_methods(options)
        with_info_handler(reporter) { names.each { run(self, it, reporter) } } unless names.empty?
      end

      # Runs one test, and tells the reporter. Given a reporter and options, as in Minitest 5, it runs the suite.
      def run(suite, name = {}, reporter = nil)
        return run_suite(suite, name) unless reporter

        reporter.prerecord(suite, name)
        reporter.record(suite.new(name).run)
      end

      # Yields. Plugins wrap it to do something before and after all of a suite's tests.
      def with_info_handler(_reporter = nil) = yield

      private

      def named?(test, pattern) = pattern === test || pattern === "#{self}##{test}"
    end

    # The number of assertions made, what went wrong, and the seconds taken.
    attr_accessor :assertions, :failures, :time

    # Sets the hash of extra facts for reporters.
    attr_writer :metadata

    def initialize(name)
      self.name = name
      self.failures = []
      self.assertions = 0
    end

    # Returns the name of the test. It is kept where a test's own `@name` cannot replace it.
    def name = @NAME

    # Sets the name of the test.
    def name=(name)
      @NAME = name
    end

    # Returns a hash of extra facts for reporters.
    def metadata = @metadata ||= {}

    # Returns whether there is such a hash.
    def metadata? = defined?(@metadata)

    # Returns what went wrong first, or nil.
    def failure = failures.first

    # Sets `time` to how long the block takes.
    def time_it
      start = Minitest.clock_time
      yield
    ensure
      self.time = Minitest.clock_time - start
    end

    %i[run passed? result_code skipped?].each { define_method(it) { raise NotImplementedError, "subclass responsibility" } }
  end

  # What a reporter can ask about a test that has run.
  module Reportable
    # Returns whether nothing went wrong.
    def passed? = !failure

    # Returns whether the test was skipped.
    def skipped? = failure&.is_a?(Skip)

    # Returns whether the test raised an exception.
    def error? = failures.any?(UnexpectedError)

    # Returns ".", "F", "E" or "S".
    def result_code = failure&.result_code || "."

    # Returns the name of the test's class.
    def class_name = self.class.name

    # Returns the test's full name, and the place of its failure.
    def location = "#{class_name}##{name}#{" [#{failure.location.delete_prefix("#{Dir.pwd}/")}]" unless passed? || error?}"
  end

  # The outcome of a test, without the test's own objects.
  class Result < Runnable
    include Reportable

    # Returns the outcome of a test that has run.
    def self.from(test)
      new(test.name).tap do |result|
        result.klass = test.class.name
        result.assertions = test.assertions
        result.failures = test.failures.dup
        result.time = test.time
        result.metadata = test.metadata if test.metadata?
        result.source_location = test.class.method_defined?(test.name) ? test.class.instance_method(test.name).source_location : ["unknown", -1]
      end
    end

    # The name of the test's class, and the test's file and line.
    attr_accessor :klass, :source_location
    alias class_name klass

    # Returns the report of what went wrong.
    def to_s = passed? ? location : failures.map { "#{it.result_label}:\n#{location}:\n#{it.message}\n" }.join("\n")
  end

  Runnable.reset

  # Questions about the platform, for skipping tests.
  module Guard
    # Returns whether this is JRuby.
    def jruby?(engine = RUBY_ENGINE) = engine == "jruby"

    # Returns whether this is CRuby.
    def mri?(description = RUBY_DESCRIPTION) = description.start_with?("ruby")

    # Returns whether this is macOS.
    def osx?(platform = RUBY_PLATFORM) = platform.include?("darwin")

    # Returns whether this is Windows.
    def windows?(platform = RUBY_PLATFORM) = platform.match?(/mswin|mingw/)
  end
end
