# frozen_string_literal: true

require "minitest"

module Minitest
  # Runs tests in several threads. See `Minitest::Test.parallelize_me!`.
  module Parallel
    # A pool of threads.
    class Executor
      # The number of threads.
      attr_reader :size

      def initialize(size)
        @size = size
      end

      # Starts the threads.
      def start
        @queue = Thread::Queue.new
        @threads = Array.new(size) { Thread.new { work } }
      end

      # Queues a suite, the name of a test and a reporter.
      def <<(job)
        start unless @threads
        @queue << job
      end

      # Waits for the queued tests to finish.
      def shutdown
        @queue&.close
        @threads&.each(&:join)
        @threads = nil
      end

      private

      def work
        Thread.current.abort_on_exception = true
        while (job = @queue.pop)
          suite, name, reporter = job
          reporter.synchronize { reporter.prerecord(suite, name) }
          result = suite.new(name).run
          reporter.synchronize { reporter.record(result) }
        end
      end
    end

    # What `parallelize_me!` adds to a test.
    module Test
      # Runs the block while no other test captures output.
      def _synchronize(&) = Minitest::Test.io_lock.owned? ? yield : Minitest::Test.io_lock.synchronize(&)

      # What it adds to the class.
      module ClassMethods
        # Queues a test.
        def run(suite, name = {}, reporter = nil) = reporter ? Minitest.parallel_executor << [suite, name, reporter] : super

        # Returns `:parallel`.
        def run_order = :parallel
      end
    end
  end
end
