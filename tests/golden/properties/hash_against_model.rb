# A Hash must agree with a list of pairs through any run of changes.
random = Random.new(2)
keys = [*0..9, *"a".."e", :a, :b, 1.0, 2**70, [1], [1, "a"], nil, 1..2]
hash = {}
model = []
failures = (1..4_000).reject do |step|
  key = keys.sample(random:).dup
  index = model.index { |other, _| other.eql?(key) }
  agrees = case random.rand(10)
           when 0..4 then (hash[key] = step) == (index ? model[index][1] = step : (model << [key, step]).last[1])
           when 5..7 then hash.delete(key) == (index && model.delete_at(index)[1])
           when 8 then hash.shift == model.shift
           else hash.delete_if { |_, value| value % 7 == 0 }.size == model.delete_if { |_, value| value % 7 == 0 }.size
           end
  agrees && hash.to_a.eql?(model) && hash.key?(key) == model.any? { |other, _| other.eql?(key) }
end
p failures
