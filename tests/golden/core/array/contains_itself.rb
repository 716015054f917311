def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

a = [1]
b = [1]
a << a
b << b
p a, a == b, a <=> b, a.hash == [1, a].hash
try { a.flatten }
try { a.join }
