require "minitest/pride"

p StringIO.new("loaded").read, Tempfile.name
Class.new(Minitest::Test) do
  def test_one = assert(true)
  def test_two = flunk
end
$stdout = report = StringIO.new
passed = Minitest.run(%w[--include test_one])
$stdout = STDOUT
p passed, report.string.lines.last
