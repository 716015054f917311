# frozen_string_literal: true

require "advice.so"

module Minitest
  # What a reporter is told. A plugin subclasses it, and adds an instance to `Minitest.reporter`.
  class AbstractReporter
    def initialize
      @mutex = Thread::Mutex.new
    end

    # The run starts.
    def start = nil

    # A test is about to run.
    def prerecord(suite, name) = nil

    # A test has run, with this Result.
    def record(result) = nil

    # The run has ended.
    def report = nil

    # Returns whether the run may pass.
    def passed? = true

    # Runs the block while no other thread reports.
    def synchronize(&) = @mutex.synchronize(&)
  end

  # A reporter with an output and the run's options.
  class Reporter < AbstractReporter
    # Where it writes, and the options.
    attr_accessor :io, :options

    def initialize(io = $stdout, options = {})
      super()
      self.io = io
      self.options = options
    end
  end

  # Prints a mark for each test, or with `-v` a line.
  class ProgressReporter < Reporter
    # Prints the test's name, with `-v`.
    def prerecord(suite, name)
      return unless options[:verbose]

      io.print "#{suite.name}##{name} = "
      io.flush
    end

    # Prints the mark.
    def record(result)
      io.print format("%.2f s = ", result.time) if options[:verbose]
      io.print result.result_code
      io.puts if options[:verbose]
    end
  end

  # Counts, and prints nothing.
  class StatisticsReporter < Reporter
    # The totals so far, and the Result of each test that did not pass.
    attr_accessor :assertions, :count, :results, :start_time

    # The totals that `report` works out.
    attr_accessor :total_time, :failures, :errors, :warnings, :skips

    def initialize(io = $stdout, options = {})
      super
      self.assertions = self.count = 0
      self.results = []
    end

    # Returns whether every test passed or was skipped.
    def passed? = results.all?(&:skipped?)

    # Starts the clock.
    def start = self.start_time = Minitest.clock_time

    # Counts a test.
    def record(result)
      self.count += 1
      self.assertions += result.assertions
      results << result if !result.passed? || result.skipped?
    end

    # Works out the totals.
    def report
      counts = results.map(&:result_code).tally
      self.total_time = Minitest.clock_time - start_time
      self.failures, self.errors, self.warnings, self.skips = %w[F E W S].map { counts.fetch(it, 0) }
    end
  end

  # Prints the heading, the failures and the totals.
  class SummaryReporter < StatisticsReporter
    # Whether the output has been made unbuffered, and how it was before.
    attr_accessor :sync, :old_sync

    # Prints the heading.
    def start
      super
      io.puts "Run options: #{options[:args]}", "", "# Running:", ""
      self.sync = io.respond_to?(:sync=)
      self.old_sync, io.sync = io.sync, true if sync
    end

    # Prints the failures and the totals.
    def report
      super
      io.sync = old_sync if sync
      io.puts unless options[:verbose]
      io.puts
      io.puts statistics
      aggregated_results(io)
      io.puts summary
    end

    # Returns the line about speed.
    def statistics
      format("Finished in %.6fs, %.4f runs/s, %.4f assertions/s.", total_time, count / total_time, assertions / total_time)
    end

    # Writes the failures to `io`, and returns that.
    def aggregated_results(io)
      listed = results.reject { it.skipped? && !lists_skips? || options[:skip]&.include?(it.result_code) }
      listed.each.with_index(1) do |result, number|
        io.puts format("\n%3d) %s", number, result)
        result.failures.grep(UnexpectedError) { it.error.__send__(:__show_advice) } if io.equal?(STDOUT)
      end
      io.puts
      io
    end

    # Returns the failures.
    def to_s = aggregated_results(StringIO.new(+"")).string

    # Returns the line of totals.
    def summary
      totals = "#{count} runs, #{assertions} assertions, #{failures} failures, #{errors} errors, #{skips} skips"
      totals += ", #{warnings} warnings" if warnings.positive?
      hides_skips = results.any?(&:skipped?) && !lists_skips? && !ENV["MT_NO_SKIP_MSG"]
      hides_skips ? "#{totals}\n\nYou have skipped tests. Run with --verbose for details." : totals
    end

    private

    def lists_skips? = options[:verbose] || options[:show_skips]
  end

  # Passes everything on to several reporters.
  class CompositeReporter < AbstractReporter
    # Those reporters.
    attr_accessor :reporters

    def initialize(*reporters)
      super()
      self.reporters = reporters
    end

    # Returns the first one's output.
    def io = reporters.first.io

    # Adds one.
    def <<(reporter) = reporters << reporter

    # Returns whether all of them let the run pass.
    def passed? = reporters.all?(&:passed?)

    # Tells each that the run starts.
    def start = reporters.each(&:start)

    # Tells each that a test is about to run.
    def prerecord(suite, name) = reporters.each { it.prerecord(suite, name) if it.respond_to?(:prerecord) }

    # Tells each that a test has run.
    def record(result) = reporters.each { it.record(result) }

    # Tells each that the run has ended.
    def report = reporters.each(&:report)
  end
end
