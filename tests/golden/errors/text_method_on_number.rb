puts 12345.reverse
