# Walking non-ASCII text by index.
phrases = ["naïve café façade", "Grüße aus Köln", "こんにちは世界", "Привет, мир", "γειά σου κόσμε"]

def distance(left, right)
  previous = (0..right.length).to_a
  left.length.times do |i|
    current = [i + 1]
    right.length.times do |j|
      current << [previous[j + 1] + 1, current[j] + 1, previous[j] + (left[i] == right[j] ? 0 : 1)].min
    end
    previous = current
  end
  previous.last
end

total = 0
300.times { phrases.product(phrases) { |left, right| total += distance(left, right) } }
text = phrases.join(" ") * 30
40.times do
  index = 0
  while index < text.length
    total += 1 if text[index] == " " && text[index + 1, 2] != "мир"
    index += 1
  end
  total += text.reverse.upcase.chars.uniq.size
end
p total
