evens = [1, 2, 3, 4].inject([]) do |found, n|
  found << n if n.even?
end
p evens
