list = nil
1_000_000.times { list = [list] }
list = nil
chain = -> { 0 }
200_000.times { chain = chain.then { |inner| -> { inner.call } } }
chain = nil
puts "freed"
