def once(*args, &block) = block ? block.call(args[0], args[1]) : :none
def replaced(&block) = block.call(block = nil)
def inside(&block) = [1, 2].map { |n| block.call(n) }
def missing(&block) = block.call
def reset(&block) = (block = nil; block ? :kept : :gone)

p once
p once(1, 2) { |a, b| a + b }
p once([1, 2]) { |a| a }
p once(1, 2, &:+)
p once(1, 2) { break :broke }
p((once(1, 2, &->(a) { a }) rescue $!.class))
p replaced { it.inspect }
p inside { it * 2 }
p((missing rescue $!.class))
p reset { 1 }

special = proc { :body }
def special.call(*) = :singleton
p once(&special)

class Proc
  def call(*) = :redefined
end
p once { :body }
