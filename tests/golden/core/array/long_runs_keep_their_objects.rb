mixed = Array.new(200) { |index| index % 70 == 69 ? "text #{index}" : index }
copies = [mixed + mixed, mixed * 2, [].concat(mixed, mixed), (mixed + [nil] + mixed).compact]
mixed = nil
GC.start
Array.new(100) { "filler #{it}" }
p copies.uniq.size
p copies.first.grep(String)
