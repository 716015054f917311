# frozen_string_literal: true

module Minitest
  # Prints the progress and the results of a run.
  class Reporter
    def initialize(io, options)
      @io = io
      @options = options
      @results = []
    end

    # Prints the heading.
    def start
      @io.puts "Run options: #{@options[:args]}", "", "# Running:", ""
      @start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
    end

    # Notes a finished test.
    def record(test)
      @results << test
      code = progress_mark(test)
      @io.print @options[:verbose] ? format("%s#%s = %.2f s = %s\n", test.class, test.name, test.time, code) : code
      @io.flush
    end

    # Prints the failures and the totals, and returns whether the run passed.
    def report
      seconds = Process.clock_gettime(Process::CLOCK_MONOTONIC) - @start
      assertions = @results.sum(&:assertions)
      @io.puts unless @options[:verbose]
      @io.puts "", format("Finished in %.6fs, %.4f runs/s, %.4f assertions/s.", seconds, @results.size / seconds, assertions / seconds)
      listed.each.with_index(1) { |test, number| @io.puts "", format("%3d) %s", number, describe(test)) }
      counts = @results.filter_map { it.failure&.result_code }.tally
      @io.puts "", "#{@results.size} runs, #{assertions} assertions, #{counts["F"] || 0} failures, #{counts["E"] || 0} errors, #{counts["S"] || 0} skips"
      @io.puts "", "You have skipped tests. Run with --verbose for details." if counts["S"] && !lists_skips?
      @io.puts "Nothing ran for filter: #{@options[:name]}" if matched_nothing?
      @results.all? { it.passed? || it.skipped? } && !matched_nothing?
    end

    private

    def progress_mark(test) = test.failure&.result_code || "."

    def matched_nothing? = @results.empty? && @options.key?(:name)

    def lists_skips? = @options[:verbose] || @options[:"show-skips"]

    def listed = @results.reject { it.passed? || (it.skipped? && !lists_skips?) }

    def describe(test)
      place = " [#{test.failure.location.delete_prefix("#{Dir.pwd}/")}]" unless test.error?
      test.failures.map { "#{it.result_label}:\n#{test.class}##{test.name}#{place}:\n#{it.message}\n" }.join("\n")
    end
  end
end
