# rbsub's own: Ruby's minitest is a gem, and this calls its reporter directly
require "minitest"

class TotalTest < Minitest::Test
  def test_total = assert_equal(3, 1 + "2")
end
reporter = Minitest::SummaryReporter.new(STDOUT, {})
reporter.record(TotalTest.new(:test_total).run)
reporter.aggregated_results(STDOUT)
p reporter.results.size
