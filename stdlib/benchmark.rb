# frozen_string_literal: true

# Measures how long code takes.
module Benchmark
  VERSION = "0.5.0"

  # The times of one measurement, in seconds.
  class Tms
    CAPTION = "      user     system      total        real\n"
    FORMAT = "%10.6u %10.6y %10.6t %10.6r\n"

    attr_reader :utime, :stime, :cutime, :cstime, :real, :label

    def initialize(utime = 0.0, stime = 0.0, cutime = 0.0, cstime = 0.0, real = 0.0, label = nil)
      @utime, @stime, @cutime, @cstime, @real, @label = utime, stime, cutime, cstime, real, label.to_s
    end

    # Returns all the processor time, that of children included.
    def total = utime + stime + cutime + cstime

    %i[+ - * /].each do |operator|
      define_method(operator) do |other|
        Tms.new(*to_a.drop(1).zip(other.is_a?(Tms) ? other.to_a.drop(1) : [other] * 5).map { |ours, theirs| ours.send(operator, theirs) })
      end
    end

    # Returns these times plus those of the block.
    def add(&) = self + Benchmark.measure(&)

    # Adds the times of the block to these.
    def add!(&)
      initialize(*add(&).to_a.drop(1), label)
      self
    end

    # Fills in `%u`, `%y`, `%U`, `%Y`, `%t`, `%r` and `%n`: the user, system, children's, total and real times, and the label.
    def format(template = nil, *args)
      values = { "u" => utime, "y" => stime, "U" => cutime, "Y" => cstime, "t" => total, "r" => real }
      text = (template || FORMAT).gsub(/(%[-+.\d]*)([uyUYtrn])/) do
        $2 == "n" ? "#{$1}s" % label : ($2 == "r" ? "(#{$1}f)" : "#{$1}f") % values[$2]
      end
      args.empty? ? text : text % args
    end

    # Returns the times in the default format.
    def to_s = format

    # Returns the label and the five times.
    def to_a = [label, utime, stime, cutime, cstime, real]

    # Returns the same as a hash.
    def to_h = %i[label utime stime cutime cstime real].zip(to_a).to_h
  end

  # Collects the labelled blocks of `bm` and `bmbm`.
  class Job
    attr_reader :list, :width

    def initialize(width)
      @width = width
      @list = []
    end

    # Adds a block to measure.
    def item(label = "", &block)
      raise ArgumentError, "no block" unless block

      @width = [@width, label.to_s.length].max
      @list << [label.to_s, block]
      self
    end
    alias report item
  end

  # Measures each block as it is given.
  class Report
    attr_reader :list, :width

    def initialize(width)
      @width = width
      @list = []
    end

    # Measures the block, and returns its times.
    def item(label = "", &)
      @width = [@width, label.to_s.length].max
      @list.push(Benchmark.measure(label, &)).last
    end
    alias report item
  end

  CAPTION = Tms::CAPTION
  FORMAT = Tms::FORMAT

  module_function

  # Returns the seconds that the block took.
  #
  #   Benchmark.realtime { 1 + 1 } < 60  # => true
  def realtime
    start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
    yield
    Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
  end

  # Returns the milliseconds that the block took.
  def ms(&) = realtime(&) * 1000

  # Returns the processor and real times of the block.
  def measure(label = "", &)
    before = Process.times
    real = realtime(&)
    Tms.new(*Process.times.to_a.zip(before.to_a).map { |after, earlier| after - earlier }, real, label)
  end

  # Prints a table of the blocks given to `report`. Times that the block returns are added as rows with `labels`.
  def benchmark(caption = "", width = nil, template = nil, *labels)
    report = Report.new(width || 0)
    totals = yield report
    print " " * (report.width + 1), caption unless caption.empty?
    rows = report.list.map { [it.label, it] }
    rows += (totals - report.list).grep(Tms).map { [labels.shift || it.label, it] } if totals.is_a?(Array)
    rows.each { |label, times| print label.ljust(report.width + 1), times.format(template) }
    report.list
  end

  # Like `benchmark`, with the usual caption and format.
  def bm(width = 0, *labels, &) = benchmark(CAPTION, width, FORMAT, *labels, &)

  # Like `bm`, after a rehearsal that runs every block once.
  def bmbm(width = 0)
    yield job = Job.new(width)
    line = job.width + 1 + CAPTION.length
    puts "Rehearsal ".ljust(line, "-")
    total = job.list.sum(Tms.new) { |label, block| measure(&block).tap { print label.ljust(job.width + 1), it.format } }
    puts " #{total.format("total: %tsec")}".rjust(line, "-"), ""
    bm(job.width) { |report| job.list.each { |label, block| report.item(label, &block) } }
  end
end
