class Level
  include Comparable
end
p Level.new < Level.new
