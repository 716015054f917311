# frozen_string_literal: true

require "minitest/test"
require "minitest/spec"

module Minitest
  # Tests of how the time that some work takes grows with its size. Each method whose name starts with `bench_` is one.
  class Benchmark < Test
    class << self
      # Where the timings go.
      attr_reader :io

      # Runs the benchmarks.
      def run_suite(reporter, options = {})
        @io = reporter.io
        super
      end

      # Returns the names of the benchmarks.
      def runnable_methods = methods_matching(/\Abench_/)

      # Returns the powers of `base` from `min` to `max`.
      def bench_exp(min, max, base = 10) = (Math.log(min, base).round..Math.log(max, base).round).map { base**it }

      # Returns every `step`th number from `min` to `max`.
      def bench_linear(min, max, step = 10) = min.step(max, step).to_a

      # Returns the sizes to try.
      def bench_range = bench_exp(1, 10_000)
    end

    # Returns where the timings go.
    def io = self.class.io || $stdout

    # Times the block for each size, and passes the sizes and the times to `validation`.
    def assert_performance(validation)
      sizes = self.class.bench_range.to_a
      io.print name
      times = sizes.map do |size|
        GC.start
        start = Minitest.clock_time
        yield size
        (Minitest.clock_time - start).tap { io.print format("\t%9.6f", it) }
      end
      io.puts
      validation.call(sizes, times)
    end

    # Fails unless the time does not grow: the slope of a straight line must be within `1 - threshold` of zero.
    def assert_performance_constant(threshold = 0.99, &)
      assert_performance(->(*points) { fit_linear(*points).tap { assert_in_delta(0, it[1], 1 - threshold) } }, &)
    end

    %i[linear exponential logarithmic power].each do |curve|
      define_method(:"assert_performance_#{curve}") do |threshold = 0.99, &work|
        assert_performance(validation_for_fit(curve, threshold), &work)
      end
    end

    # Returns a validation that needs the times to fit a curve with at least this R squared.
    def validation_for_fit(curve, threshold)
      ->(*points) { public_send(:"fit_#{curve}", *points).tap { assert_operator(it.last, :>=, threshold) } }
    end

    # Fits `y = a + b * x` by least squares, and returns a, b and R squared.
    def fit_linear(xs, ys)
      a, b = line_through(xs, ys)
      [a, b, fit_error(xs.zip(ys)) { a + b * it }]
    end

    # The same for `y = a + b * ln(x)`.
    def fit_logarithmic(xs, ys) = fit_linear(logarithms(xs), ys)

    # The same for `y = a * e ** (b * x)`.
    def fit_exponential(xs, ys)
      log_a, b = line_through(xs, logarithms(ys))
      [Math.exp(log_a), b, fit_error(xs.zip(ys)) { Math.exp(log_a + b * it) }]
    end

    # The same for `y = a * x ** b`.
    def fit_power(xs, ys) = fit_exponential(logarithms(xs), ys)

    # Returns R squared for some points, and a block that predicts each y from its x.
    def fit_error(points)
      mean = points.sum(0.0, &:last) / points.size
      1 - points.sum { |x, y| (yield(x) - y)**2 } / points.sum { |_, y| (y - mean)**2 }
    end

    # Returns the sum of the values, or of what the block makes of them.
    def sigma(values, &) = values.sum(&)

    private

    def logarithms(values) = values.map { Math.log(it) }

    def line_through(xs, ys)
      mean_x, mean_y = [xs, ys].map { it.sum(0.0) / it.size }
      slope = xs.zip(ys).sum { |x, y| (x - mean_x) * (y - mean_y) } / xs.sum { (it - mean_x)**2 }
      [mean_y - slope * mean_x, slope]
    end
  end

  # What `describe` makes when the description ends in "Bench" or "Benchmark".
  class BenchSpec < Benchmark
    extend Spec::DSL

    # Defines a benchmark.
    def self.bench(name, &) = define_method("bench_#{name.gsub(/\W+/, "_")}", &)

    # With a block, sets the sizes to try.
    def self.bench_range(&block) = block ? define_singleton_method(:bench_range, &block) : super

    %i[constant linear exponential logarithmic power].each do |curve|
      define_singleton_method(:"bench_performance_#{curve}") do |name, threshold = 0.99, &work|
        bench(name) { public_send(:"assert_performance_#{curve}", threshold, &work) }
      end
    end

    register_spec_type(/Bench(mark)?$/, self)
  end
end
