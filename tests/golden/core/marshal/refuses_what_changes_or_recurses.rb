class Echo
  def marshal_dump = Echo.new
end
Marshal.dump(Echo.new) rescue p $!

time = Time.utc(2020)
time.instance_variable_set(:@itself, time)
Marshal.dump(time) rescue p $!

module Loud; end
object = Object.new
object.singleton_class.prepend(Loud)
p Marshal.load(Marshal.dump(object)).singleton_class.ancestors.first
