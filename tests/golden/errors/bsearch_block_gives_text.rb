[1, 2, 3].bsearch { |n| n.to_s }
