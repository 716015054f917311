# Prints the commonest words of the files given, or of a short built-in text, as a bar chart.
#   rbsub examples/word_frequency.rb README.md
SMALL_WORDS = %w[a an and as at by for in is it of on or that the to with].to_set

text = ARGV.empty? ? DATA.read : ARGF.read
counts = text.downcase.scan(/[[:alpha:]']+/).reject { SMALL_WORDS.include?(it) }.tally
top = counts.sort_by { |word, count| [-count, word] }.first(8)
width = top.map { |word, _| word.length }.max

top.each do |word, count|
  puts "#{word.ljust(width)} #{count.to_s.rjust(4)} #{"#" * (count * 30 / top[0][1])}"
end

__END__
The river runs to the sea, and the sea is never full. The rain feeds the river,
the sea feeds the rain, and the town by the river watches the rain and waits.
