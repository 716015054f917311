def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

a = [1, 2, 3, 4]
p a.map { |n| a.pop; n }
a = [1, 2, 3, 4]
p a.reverse_each { a.clear }
a = [1, 2, 3, 4]
try { a.delete_if { |n| n == 3 ? raise("stop") : n.odd? } }
p a
