puts %w[a b].upcase
