def first_word(lines, skip)
  line = lines.first
  line = lines[1] if skip
  line.split.first
end
first_word(["a b"], true)
