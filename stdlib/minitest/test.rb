# frozen_string_literal: true

require "minitest" unless defined?(Minitest::Runnable)
require "minitest/assertions"

module Minitest
  # The base of test classes. Each method whose name starts with `test_` is a test, and runs in a new instance.
  class Test < Runnable
    # Exceptions that end the run instead of failing a test.
    PASSTHROUGH_EXCEPTIONS = [NoMemoryError, SignalException, SystemExit].freeze
    SETUP_METHODS = %w[before_setup setup after_setup].freeze
    TEARDOWN_METHODS = %w[before_teardown teardown after_teardown].freeze

    # `setup` runs before each test and `teardown` after it. The others are for libraries, which include a module that
    # defines them and calls `super`.
    module LifecycleHooks
      (SETUP_METHODS + TEARDOWN_METHODS).each { define_method(it) { nil } }
    end

    include Reportable
    include Assertions
    include LifecycleHooks
    include Guard
    extend Guard

    @io_lock = Thread::Mutex.new

    class << self
      # Keeps parallel tests from capturing output at the same time.
      attr_accessor :io_lock

      # Runs this class's tests in order of name.
      def i_suck_and_my_tests_are_order_dependent! = define_singleton_method(:run_order) { :alpha }

      # Runs this class's tests in several threads at once.
      def parallelize_me!
        Minitest.parallel_executor
        include Parallel::Test
        extend Parallel::Test::ClassMethods
      end

      # Shows values in failures over several lines.
      def make_my_diffs_pretty!
        require "pp"
        define_method(:mu_pp) { it.pretty_inspect }
      end

      # Returns the names of the tests, in the order to run them.
      def runnable_methods
        names = methods_matching(/\Atest_/).sort
        case run_order
        when :random, :parallel
          srand(Minitest.seed) if Minitest.seed
          names.shuffle
        when :alpha, :sorted then names
        else raise "Unknown run_order: #{run_order.inspect}"
        end
      end
    end

    # Runs the test with its `setup` and `teardown`, and returns its Result.
    def run
      time_it do
        capture_exceptions { [*SETUP_METHODS, name].each { __send__(it) } }
        TEARDOWN_METHODS.each { |hook| capture_exceptions { __send__(hook) } }
      end
      Result.from(self)
    end

    # Adds anything that the block raises to the failures.
    def capture_exceptions
      yield
    rescue *PASSTHROUGH_EXCEPTIONS
      raise
    rescue Assertion => error
      failures << error
    rescue Exception => error
      failures << UnexpectedError.new(error)
    end
  end
end
