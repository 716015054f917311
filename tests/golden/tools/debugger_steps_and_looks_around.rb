# rbsub's own: Ruby needs a gem for this.
require "debug"

def area(width, height)
  product = width * height
  product / 2
end

base = 6
debugger
result = area(base, 4)
puts result
puts "done"
