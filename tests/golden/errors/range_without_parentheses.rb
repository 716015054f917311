1..5.each { |i| puts i }
