def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

counts = Hash.new(0)
"abca".each_char { counts[_1] += 1 }
fibonacci = Hash.new { |known, n| known[n] = n < 2 ? n : known[n - 1] + known[n - 2] }
p counts, counts["z"], fibonacci[80], counts.merge({})["z"], counts.select { true }["z"]
try { counts.fetch(:a) }
