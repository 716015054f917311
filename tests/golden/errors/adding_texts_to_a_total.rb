total = 0
%w[1 2].each { |amount| total += amount }
p total
