def walk(a, b, c)
  steps = []
  if a && (b || c)
    steps << :first
    steps << :inner if b && c
  elsif !a || b
    steps << :second
  end
  steps << :middle
  last = c ? :yes : :no
  steps << last unless a || b
  steps << :end
end

[true, false].repeated_permutation(3) { |flags| p Array.new(5) { walk(*flags) }.uniq }

count = 0
eval("count += 1 if count >= 0 && count < 1000\n" * 2000)
p count
