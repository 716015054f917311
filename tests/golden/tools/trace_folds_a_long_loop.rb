# args: --trace
# rbsub's own: Ruby has no such flag.
count = 0
while count < 500
  count += 1
end
puts count
