# A long slice shares its elements with the original until either is changed.
CHANGES = [
  -> { it[3] = :set }, -> { it << :pushed }, -> { it.pop }, -> { it.shift }, -> { it.unshift(:first) }, -> { it.clear },
  -> { it.reverse! }, -> { it.concat(it) }, -> { it[5, 9] = it }, -> { it.map! { "new" } }, -> { it.fill(:filled) },
  -> { it.sort_by!(&:size) }, -> { it.replace([1]) }, -> { it[400] = :far }, -> { it.delete_at(40) }
].freeze
SLICES = [
  -> { it[1..] }, -> { it[2, 150] }, -> { it.drop(3).drop(4) }, -> { it.first(190) }, -> { it.last(101) },
  -> { it.take(200) }, ->(list) { _, *rest, _ = list; rest }, ->(list) { list => [_, *rest]; rest }
].freeze

def fresh = Array.new(200) { "item #{it}" }

results = SLICES.product(CHANGES).map do |slice, change|
  expected = slice.call(fresh).map(&:itself)
  changed_original, kept_original = fresh, fresh
  kept_slice, changed_slice = slice.call(changed_original), slice.call(kept_original)
  [changed_original, changed_slice].each(&change)
  [kept_slice == expected, kept_original == fresh, changed_original == fresh.tap(&change), changed_slice == expected.tap(&change)]
end
p results.uniq

ring = fresh << nil
ring[-1] = [ring]
tail = ring[1..]
ring = nil
GC.start
p tail.first, tail.last[0].size, fresh.freeze[1..].frozen?

rest, total = (1..300_000).to_a, 0
(total += rest[0]; rest = rest[1..]) until rest.empty?
p total
