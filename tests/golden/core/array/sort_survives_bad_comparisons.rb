def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

numbers = (1..50).to_a.shuffle(random: Random.new(1))
answers = [1, -1, 0, 1].cycle
p numbers.sort { answers.next }.sort == (1..50).to_a
try { [3, nil].sort }
try { numbers.sort! { raise "stop" } }
p numbers.size, [2.5, -1, 10**20, 1r].sort, [0.5, -3.0, 1e300].sort, %w[b B a].sort, [[2, "a"], [1, "b"], [1, "a"]].sort
