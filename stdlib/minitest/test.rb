# frozen_string_literal: true

require "minitest" unless defined?(Minitest::Assertions)

module Minitest
  # The base of test classes. Each method whose name starts with `test_` is a test, and runs in a new instance.
  class Test
    include Assertions

    # Exceptions that end the run instead of failing a test.
    PASSTHROUGH_EXCEPTIONS = [NoMemoryError, SignalException, SystemExit].freeze
    RUNNABLES = []
    private_constant :RUNNABLES

    class << self
      # Returns every test class.
      def runnables = RUNNABLES

      def inherited(subclass)
        RUNNABLES << subclass
        super
      end

      # Returns `:random`, or `:alpha` to run the tests in order of name.
      def test_order = :random

      # Runs this class's tests in order of name.
      def i_suck_and_my_tests_are_order_dependent! = define_singleton_method(:test_order) { :alpha }

      # Accepted for compatibility. The tests run one at a time.
      def parallelize_me! = nil

      # Shows values in failures over several lines.
      def make_my_diffs_pretty!
        require "pp"
        define_method(:mu_pp) { it.pretty_inspect }
      end

      # Returns the names of the tests, in the order to run them.
      def runnable_methods
        names = public_instance_methods.grep(/\Atest_/).map(&:to_s).sort
        test_order == :random ? names.shuffle(random: Random.new(Minitest.seed)) : names
      end

      # Runs the tests that the options choose.
      def run(reporter, options = {})
        runnable_methods.each do |test|
          next if (options[:name] && !named?(test, options[:name])) || (options[:exclude] && named?(test, options[:exclude]))

          reporter.record(new(test).run)
        end
      end

      private

      def named?(test, pattern)
        pattern = Regexp.new($1) if pattern =~ %r{\A/(.*)/\z}
        pattern === test || pattern === "#{self}##{test}"
      end
    end

    attr_accessor :name, :failures, :assertions, :time

    def initialize(name)
      @name = name
      @failures = []
      @assertions = 0
    end

    # Runs the test with its `setup` and `teardown`, and returns it.
    def run
      start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
      capture_exceptions { [:before_setup, :setup, :after_setup, name].each { __send__(it) } }
      %i[before_teardown teardown after_teardown].each { |hook| capture_exceptions { __send__(hook) } }
      self.time = Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
      self
    end

    # `setup` runs before each test and `teardown` after it. The others are for libraries.
    %i[before_setup setup after_setup before_teardown teardown after_teardown].each { define_method(it) { nil } }

    # Returns what went wrong first, or nil.
    def failure = failures.first

    # Returns whether nothing went wrong.
    def passed? = failures.empty?

    # Returns whether the test was skipped.
    def skipped? = failure.is_a?(Skip)

    # Returns whether the test raised an exception.
    def error? = failures.any?(UnexpectedError)

    private

    def capture_exceptions
      yield
    rescue *PASSTHROUGH_EXCEPTIONS
      raise
    rescue Assertion => e
      failures << e
    rescue Exception => e
      failures << UnexpectedError.new(e)
    end
  end
end
