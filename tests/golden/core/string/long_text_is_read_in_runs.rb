# Long text takes other paths than short text does. Each result is checked against the same work on small pieces.
require "digest"

random = Random.new(1)
letters = ["a", "a", "b", "B", " ", " ", "\n", '"', "#", "{", "$", "\\", "é", "É", "ÿ", "ß"]
text = Array.new(3000) { letters.sample(random:) }.join
ascii = text.delete("^\0-\x7f")
latin = text.encode("ISO-8859-1")

p ascii.squeeze == ascii.chars.chunk(&:itself).map(&:first).join
p text.squeeze("a ") == text.gsub(/([a ])\1+/, '\1')
p (1..20).map { ("x" * 300 + "ab" * it + "b" * it).squeeze.size - 2 * it }.uniq
p %w[H* h* B* b*].map { |format| text.unpack1(format) == text.b.chars.map { it.unpack1(format) }.join }
p [text, latin].product(%i[upcase downcase swapcase]).map { |whole, way| whole.send(way) == whole.chars.map(&way).join }
p text.dump.undump == text, eval(text.inspect) == text
puts Digest::MD5.hexdigest([text.dump, text.inspect, latin.inspect, text.capitalize].join)
p "élan VITAL".capitalize, "ab É cd".capitalize, "a\#{b\#$c\#@d#e".encode("UTF-16LE").inspect

places = (0...200).map { random.rand(latin.size) }
p places.all? { latin.index(/a+B/, it) == text.index(/a+B/, it) && latin.rindex(/b /, it) == text.rindex(/b /, it) }
p latin.gsub(/a+/, "_").encode("UTF-8") == text.gsub(/a+/, "_")
mixed = Array.new(2000) { ["a", "B", " ", "я", "あ", "ｱ"].sample(random:) }.join
p(%w[Shift_JIS EUC-JP UTF-16LE UTF-32BE].map do |name|
  other, pattern = mixed.encode(name), Regexp.new("я+.".encode(name))
  places.all? { other.index(pattern, it) == mixed.index(/я+./, it) } && other.scan(pattern).join.encode("UTF-8") == mixed.scan(/я+./).join
end)
