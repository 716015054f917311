class Asker
  def direct = block_given?
  def nested = [1].map { block_given? }
  def branch = block_given? ? yield : :none
  define_method(:defined) { block_given? }
end

asker = Asker.new
answers = Array.new(600) { |n| n.even? ? [asker.direct, asker.nested, asker.branch] : [asker.direct {}, asker.nested {}, asker.branch { 1 }] }
p answers.uniq, Array.new(300) { asker.defined {} }.uniq

def asker.block_given? = :own
p Array.new(300) { asker.direct }.uniq, Asker.new.direct
