case 2
when 1 then puts "one"
when 2 puts "two"
end
