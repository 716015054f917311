p [1,2].sort { |a,b| a > b }
