p [[:a, 1], [:b, 2]].inject({}) { |hash, (key, value)| hash[key] = value }
