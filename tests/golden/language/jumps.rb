def first_even(list) = list.each { |n| return n if n.even? }
def cleanup
  yield
ensure
  puts "cleaned"
end
p first_even([1, 4, 6]), cleanup { break :broken }, [1, 2].map { |n| next 0 if n.odd?; n }, -> { [1].each { return :inner }; :outer }.call
tries = 0
p [1].map { tries += 1; redo if tries < 3; tries }
i = 0
p(while true do i += 1; next if i < 3; break i * 2 end)
def orphans = [proc { return 1 }, proc { break 1 }]
orphans.each do |orphan|
  orphan.call
rescue LocalJumpError => e
  p e.message, e.reason
end
def overriding
  return 1
ensure
  return 2
end
p overriding
