# frozen_string_literal: true

# Tests count on minitest to load these.
require "delegate"
require "tmpdir"
{Etc: "etc", FileUtils: "fileutils", OptionParser: "optparse", StringIO: "stringio", Tempfile: "tempfile"}.each { autoload(*it) }

require "minitest/failures"
require "minitest/runnable"
require "minitest/reporting"

# A test framework. `require "minitest/autorun"` runs every test that the program defines, when the program ends.
#
# The program takes `-i PATTERN` and `-e PATTERN` to choose and exclude tests, `-s SEED` to repeat an order, and `-v`.
module Minitest
  VERSION = "6.0.0"

  autoload :Parallel, "minitest/parallel"

  @after_run = []
  @extensions = []
  @backtrace_filter = BacktraceFilter.new
  @info_signal = "INFO"
  @allow_fork = false

  class << self
    # The seed of the run's order, the names or modules of the plugins, and what shortens backtraces.
    attr_accessor :seed, :extensions, :backtrace_filter

    # The CompositeReporter, to which a plugin may add its own. It is only set while the plugins start.
    attr_accessor :reporter

    # The signal that asks for a report, and whether a forked child runs the `after_run` blocks too.
    attr_accessor :info_signal, :allow_fork

    # Sets what runs the tests of classes that call `parallelize_me!`.
    attr_writer :parallel_executor

    # Returns what runs the tests of classes that call `parallelize_me!`.
    def parallel_executor = @parallel_executor ||= Parallel::Executor.new(Integer(ENV.fetch("MT_CPU") { Etc.nprocessors }))

    # Arranges for the tests to run when the program ends, and to decide its exit status.
    def autorun
      @autorun ||= at_exit do
        next if $! && !($!.is_a?(SystemExit) && $!.success?)

        pid = Process.pid
        passed = false
        at_exit do
          next unless allow_fork || Process.pid == pid

          @after_run.reverse_each(&:call)
          exit passed || false
        end
        passed = run(ARGV)
      end
    end

    # Runs the block after all the tests.
    def after_run(&block) = @after_run << block

    # Loads and registers the plugin in `minitest/NAME_plugin` for each name.
    def load(*names)
      names.each do |name|
        require "minitest/#{name}_plugin"
        register_plugin(name.to_s)
      end
    end

    # Loads every plugin that can be found.
    def load_plugins = load(*Gem.find_files("minitest/*_plugin.rb").map { File.basename(it, "_plugin.rb") }.uniq)

    # Adds a plugin. One with a name defines `Minitest.plugin_NAME_options(parser, options)` and
    # `Minitest.plugin_NAME_init(options)`, and a module defines `minitest_plugin_options` and `minitest_plugin_init`.
    def register_plugin(plugin)
      extensions << plugin unless extensions.include?(plugin)
      nil
    end

    # Starts the plugins.
    def init_plugins(options) = tell_plugins(:init, options)

    # Runs the tests that the arguments choose, and returns whether they all passed.
    def run(arguments = [])
      options = process_args(arguments)
      srand(self.seed = options[:seed])
      reporters = reporters_for(options)
      summary = reporters.reporters.grep(SummaryReporter).first
      @parallel_executor.start if @parallel_executor.respond_to?(:start)
      reporters.start
      finished = run_until_interrupted(reporters, options)
      reporters.report
      return empty_run!(options) if finished && summary&.count == 0

      finished && reporters.passed?
    end

    # Runs every class of tests, with the parallel ones last.
    def run_all_suites(reporter, options)
      suites = Runnable.runnables.shuffle
      suites.partition { it.run_order != :parallel }.flatten.map { it.run_suite(reporter, options) }
    end

    # Returns whether a run with no tests passes, which it does unless it was asked for some.
    def empty_run!(options)
      return true unless options[:include]

      warn "Nothing ran for filter: #{options[:include]}"
      false
    end

    # Returns the options that a command line gives.
    def process_args(arguments = [])
      options = {io: $stdout}
      parser = option_parser(options)
      tell_plugins(:options, parser, options)
      begin
        parser.parse(arguments)
      rescue OptionParser::ParseError => error
        puts "", error.message, "", parser
        exit 1
      end
      added = options.key?(:seed) ? [] : ["--seed", options[:seed] = Integer(ENV.fetch("SEED") { rand(0xFFFF) })]
      options.merge!(args: (arguments + added).map { it.to_s.match?(/[\s|&<>$()]/) ? it.inspect : it }.join(" "))
    end

    # Returns a backtrace without the frames of this library.
    def filter_backtrace(lines) = backtrace_filter.filter(lines).then { it.empty? ? lines.dup : it }

    # Returns the seconds on a clock that never goes back.
    def clock_time = Process.clock_gettime(Process::CLOCK_MONOTONIC)

    private

    def tell_plugins(event, *arguments)
      extensions.each do |plugin|
        receiver, name = plugin.is_a?(Module) ? [plugin, "minitest_plugin_#{event}"] : [self, "plugin_#{plugin}_#{event}"]
        receiver.public_send(name, *arguments) if receiver.respond_to?(name)
      end
    end

    def reporters_for(options)
      self.reporter = CompositeReporter.new(SummaryReporter.new(options[:io], options))
      reporter << ProgressReporter.new(options[:io], options) unless options[:quiet]
      init_plugins(options)
      reporter
    ensure
      self.reporter = nil
    end

    def run_until_interrupted(reporter, options)
      run_all_suites(reporter, options)
      @parallel_executor&.shutdown
      true
    rescue Interrupt
      warn "Interrupted. Exiting..."
      false
    end

    def option_parser(options)
      OptionParser.new("minitest options:") do |parser|
        parser.on("-h", "--help", "Shows this help.") { puts(parser) || exit }
        parser.on("-s", "--seed SEED", Integer, "Sets the random seed, which decides the order.") { options[:seed] = it }
        parser.on("-v", "--verbose", "Shows each test as it runs.") { options[:verbose] = true }
        parser.on("-q", "--quiet", "Shows no progress.") { options[:quiet] = true }
        parser.on("--show-skips", "Lists the skipped tests.") { options[:show_skips] = true }
        parser.on("-i", "--include PATTERN", "Runs the tests with this name, or that match this /regexp/.") { options[:include] = it }
        parser.on("-n", "--name PATTERN", "The same as --include.") { options[:include] = it }
        parser.on("-e", "--exclude PATTERN", "Leaves out the tests with this name, or that match this /regexp/.") { options[:exclude] = it }
        parser.on("-S", "--skip CODES", "Does not list results with these codes, such as E.") { options[:skip] = it.chars }
        parser.on("-p", "--pride", "Shows progress in colours.") { require "minitest/pride" }
        parser.on("-W[error]", "Makes Ruby's warnings fail the test.") do |kind|
          $VERBOSE = true
          Warning[:deprecated] = true
          require "minitest/error_on_warning" if kind == "error"
        end
      end
    end
  end
end

require "minitest/test"
