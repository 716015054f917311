class Plain
  def take(first, a: 1, b: 2) = [first, a, b]
end

class Swapped
  def take(first, second = :none, b:, a:) = [first, second, a, b]
end

class Gathering
  def take(first, **others) = [first, others]
end

class Wide
  class_eval "def take(first, #{(1..20).map { "k#{it}: #{it}" }.join(', ')}, a:, b:) = [first, k20, a, b]"
end

class Busy
  class_eval "def take(first, a:, b:) = (#{(1..20).map { "v#{it} = #{it}" }.join('; ')}; [first, v20, a, b])"
end

RECEIVERS = [Plain, Swapped, Gathering, Wide, Busy].map(&:new)

# The inner call fits the site to another method while the outer one is gathering its arguments.
def call(index, depth) = RECEIVERS[index].take("text", b: depth.zero? ? 0 : call(index - 1, depth - 1), a: index)

RECEIVERS.each_index { |index| p Array.new(4) { call(index, 1) }.uniq }

def failing(receiver) = receiver.take("text", a: "kept", b: raise("no value"))

p Array.new(3) { failing(Plain.new) rescue $!.message }.uniq
