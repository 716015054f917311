def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

Money = Data.define(:amount, :unit) do
  def initialize(amount:, unit: "EUR") = super
end
p Money.new(5), Money.new(amount: 1, unit: "USD").with(amount: 2), Money.new(5) == Money.new(5), Money.new(5).frozen?
try { Money.new }
try { Data.define(:a).new(a: 1, b: 2) }
try { Data.define(:a, :b).new(1, 2, 3) }
