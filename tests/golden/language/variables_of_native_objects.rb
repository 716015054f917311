class Tagged < Hash
  attr_accessor :tag

  def remember(count) = count.times { instance_variable_set(:"@v#{it}", it) }
end

objects = [Tagged.new, Class.new(Set) { attr_accessor :tag }.new, Class.new(RuntimeError) { attr_accessor :tag }.new]
3.times { |turn| objects.each { it.tag = [it.tag, turn] } }
p objects.map(&:tag), objects.map { it.dup.tag }.uniq, Marshal.load(Marshal.dump(objects[0])).tag

many = Tagged.new.tap { it.remember(300) }
p many.instance_variables.size, many.remove_instance_variable(:@v1), many.instance_variables.first(2)

objects.each(&:freeze).each do |object|
  object.tag = 1
rescue FrozenError => error
  p error.receiver.equal?(object)
end
