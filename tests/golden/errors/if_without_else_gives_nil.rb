def grade(s)
  if s > 90 then "A" elsif s > 80 then "B" end
end
puts "Grade " + grade(3)
