# Random edits take a hash back and forth across the size at which its storage changes.
Point = Struct.new(:x)
KEYS = [*0..5, :a, :b, "a", "b", "é", 1.5, 0.0, nil, true, 2**70, [1], Point.new(1)].freeze
random = Random.new(7)

mismatches = 400.times.count do |round|
  keys = KEYS.first(4 + round % 15)
  hash, pairs = {}, []
  80.times.any? do |step|
    key = keys.sample(random:)
    place = pairs.index { it[0].eql?(key) }
    case random.rand(12)
    when 0..6 then (hash[key] = step) && (pairs[place || pairs.size] = [key, step])
    when 7, 8 then hash.delete(key) && pairs.delete_at(place)
    when 9 then hash.shift && pairs.shift
    when 10 then [hash.delete_if { |_, value| value % 5 == 0 }, pairs.delete_if { |_, value| value % 5 == 0 }]
    else hash, pairs = hash.select { |_, value| value % 7 > 0 }.dup, pairs.select { |_, value| value % 7 > 0 }
    end
    hash.to_a != pairs || hash.size != pairs.size || keys.any? { |k| hash[k] != pairs.find { it[0].eql?(k) }&.last }
  end
end
p mismatches
