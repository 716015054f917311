require "minitest"
require "minitest/spec"

module Tally
  class Reporter < Minitest::StatisticsReporter
    def record(result)
      super
      puts "#{result.klass} #{result.name} #{result.result_code}"
    end
  end

  def self.minitest_plugin_options(parser, options) = parser.on("--tally") { options[:tally] = true }

  def self.minitest_plugin_init(options) = (Minitest.reporter.reporters.replace([Reporter.new]) if options[:tally])
end
Minitest.register_plugin(Tally)

describe "sums" do
  i_suck_and_my_tests_are_order_dependent!
  it("hold") { _(1 + 1).must_equal 2 }
  it("fail") { _(1 + 1).must_equal 3 }
  it "wait"
end
p Minitest.run(%w[--tally])
