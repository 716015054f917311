# args: --check
# rbsub's own: Ruby has no --check
i = 0
while i < 3
  puts i
end
