x = 3
case x
when 1: puts "one"
when 3: puts "three"
end
