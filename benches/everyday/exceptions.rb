# Raising, rescuing, retrying and throwing.
class InvalidOrder < StandardError
  attr_reader :field

  def initialize(field)
    @field = field
    super("invalid #{field}")
  end
end

def validate(n)
  raise InvalidOrder, :quantity if (n % 3).zero?
  raise ArgumentError, "bad number #{n}" if (n % 5).zero?
  Integer(n.even? ? n.to_s : "x#{n}")
end

counts = Hash.new(0)
450_000.times do |n|
  attempts = 0
  begin
    attempts += 1
    counts[:ok] += 1 if validate(n + attempts)
  rescue InvalidOrder => e
    counts[e.field] += 1
    retry
  rescue ArgumentError => e
    counts[:argument] += e.message.size
  ensure
    counts[:all] += catch(:done) { throw :done, 1 }
  end
end
p counts.sort
