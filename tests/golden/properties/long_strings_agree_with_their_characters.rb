# Long strings take other routes through count, delete, squeeze and casecmp than short ones.
random = Random.new(3)
alphabets = ["aabz-\n", "aaéé€b", "aa\xE9\xE9b".b].map(&:chars)
selectors = [["a"], ["a-b"], ["^a"], ["a-z", "^b"], [""], ["é"], ["^é"], ["é€a"]]

faults = alphabets.product(selectors, [0, 63, 64, 200]).reject do |alphabet, lists, size|
  text = Array.new(size) { alphabet.sample(random:) }.join
  next true unless lists.all? { Encoding.compatible?(text, it) }

  selected = ->(char) { lists.all? { char.tr(it, "").empty? } }
  text.count(*lists) == text.chars.count(&selected) &&
    text.delete(*lists) == text.chars.reject(&selected).join &&
    text.squeeze(*lists) == text.chars.chunk_while { |a, b| a == b && selected[a] }.map(&:first).join
end
p faults

long = "Ab" * 100
p [long.casecmp(long.swapcase), long.casecmp("#{long}a"), "#{long}B".casecmp("#{long}a"), "b#{long}".casecmp("A#{long}")]
