# Test frameworks and their helpers.

def without_timings(text) = text.gsub(/\d+\.\d+(?:e-\d+)?/, "N").gsub(Dir.pwd, ".")

job "rspec" do
  require "rspec/core"
  require "stringio"
  File.write("a_spec.rb", <<~SPEC)
    RSpec.describe Array do
      subject(:list) { [1] }
      it { is_expected.to contain_exactly(1) }
      it("changes") { expect { list }.to change { list.size }.by(1) }
      it "quotes the whole expression" do
        expect(
          {a: 1, b: "x"}
        ).to eq(
          {a: 2, b: "x"}
        )
      end
      it("satisfies") { expect(3).to satisfy { |number| number.even? } }
      it("mocks") { expect(instance_double(String)).to receive(:upcase).with(:ascii) }
      it("raises") { expect { Integer("x") }.to raise_error(TypeError) }
      xit("waits") {}
    end
  SPEC
  output = StringIO.new
  p RSpec::Core::Runner.run(%w[a_spec.rb --format documentation], output, output)
  puts without_timings(output.string).lines.grep_v(/^\s+# .*(?:jobs|run\.rb)/)
end

job "test-unit" do
  require "test/unit"
  require "test/unit/ui/console/testrunner"
  require "stringio"
  Test::Unit::AutoRunner.need_auto_run = false
  class SumTest < Test::Unit::TestCase
    data(one: [1, 1], two: [2, 3])
    def test_equal((expected, actual)) = assert_equal(expected, actual)
    test("raises") { assert_raise(ZeroDivisionError) { 1 / 0 } }
    test("shows values") { assert { [1, 2].sum == "abcd".size } }
    test("is left out") { omit "later" }
  end
  output = StringIO.new
  Test::Unit::UI::Console::TestRunner.run(SumTest, output:, use_color: false)
  puts without_timings(output.string).lines.grep_v(/\.rb:\d+/)
end

job "mocha" do
  require "mocha/api"
  include Mocha::API
  mocha_setup
  Time.stubs(:now).returns(1, 2)
  mock("door").tap { it.expects(:open).with(kind_of(Integer)).twice }.open(1)
  p [Time.now, Time.now]
  mocha_verify
rescue Mocha::ExpectationError => error
  puts error.message
end

job "simplecov" do
  require "simplecov"
  File.write("sign.rb", "def sign(n)\n  if n < 0\n    :minus\n  else\n    :plus\n  end\nend\nsign(1)\n")
  SimpleCov.start { formatter SimpleCov::Formatter::SimpleFormatter }
  require "./sign"
  SimpleCov.result.files.each { p it.covered_percent, it.missed_lines.map(&:number) }
end

job "factory_bot" do
  require "logger"
  require "factory_bot"
  User = Struct.new(:name, :role)
  FactoryBot.define { factory(:user) { sequence(:name) { "user#{it}" } && trait(:admin) { role { :admin } } } }
  p FactoryBot.build_list(:user, 2), FactoryBot.attributes_for(:user, :admin)
end

job "faker" do
  require "faker"
  Faker::Config.random = Random.new(7)
  p Faker::Name.name, Faker::Address.city, Faker::Lorem.sentence, Faker::Number.decimal(l_digits: 2)
end

job "timecop" do
  require "timecop"
  Timecop.freeze(Time.utc(2001, 2, 3, 12)) { p Time.now.utc, DateTime.now.year, Date.parse("March 4").to_s }
end

job "diff-lcs" do
  require "diff/lcs"
  p Diff::LCS.sdiff(%w[a b c e], %w[b c d e f]).map(&:to_a), Diff::LCS.lcs("kitten", "sitting")
end

job "activesupport" do
  require "logger"
  require "active_support/all"
  Time.zone = "America/New_York"
  p "person_name".camelize.pluralize, 1234567.to_s(:delimited), (Time.zone.local(2020, 3, 7, 12) + 1.day).iso8601, 90.minutes.inspect
  p({a: {b: 1}}.with_indifferent_access.deep_merge("a" => {c: Date.new(2020)}).to_json, "Crème".parameterize, [1, 2, 3].in_groups_of(2))
  p ActiveSupport::Cache::MemoryStore.new.fetch(:k) { 1 }, ActiveSupport::MessageVerifier.new("s").then { it.verify(it.generate([1])) }
  require "active_support/test_case"
  test = Class.new(ActiveSupport::TestCase) { test("grows") { [].then { |list| assert_difference(-> { list.size }) { list << 1 } } } }
  p test.new("test_grows").run.then { [it.assertions, it.failures] }
end
