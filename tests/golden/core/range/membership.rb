def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p (1..5).include?(2.5), ("a".."z").include?("bb"), ("a".."z").cover?("bb"), (1...5).cover?(1..5), (1..5).cover?(2...6), (..5) === 3, (1..5).overlap?(5..)
try { ("a"..).include?("b") }
