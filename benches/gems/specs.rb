require "rspec/core"
require "stringio"

200.times do |group|
  RSpec.describe "Basket #{group}" do
    let(:items) { Array.new(5) { |number| {name: "item #{number}", price: number + group} } }
    let(:till) { double("till", total: 10) }

    10.times do |example|
      it "has prices #{example}" do
        expect(items).to all(include(:name)).and include(a_hash_including(price: group))
        expect { items.pop }.to change(items, :size).by(-1)
        expect(till).to receive(:open).with(example).and_return(true)
        expect(till.open(example)).to be(true)
      end
    end
  end
end
report = StringIO.new
RSpec::Core::Runner.run(["--options", File::NULL], report, report)
puts report.string[/\d+ examples.*/]
