def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

a = [1, 4, 4, 7, 10]
p a.bsearch { _1 >= 4 }, a.bsearch_index { _1 >= 4 }, a.bsearch { _1 > 10 }, a.bsearch { 7 <=> _1 }, a.bsearch { 5 <=> _1 }
p (1..).bsearch { _1 * _1 >= 10**40 }, (..0).bsearch { _1 >= -77 }, (0.0..).bsearch { _1 * _1 >= 2 }, (1...1).bsearch { true }
try { a.bsearch { "yes" } }
