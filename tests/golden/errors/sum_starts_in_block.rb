[1,2].each { |n| sum += n }
