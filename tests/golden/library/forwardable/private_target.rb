$VERBOSE = nil
require "forwardable"

class Engine
  private def spark(times: 1) = "zap" * times
end

class Car
  extend Forwardable
  def_delegators :@engine, :spark, :missing
  def initialize = @engine = Engine.new
end
p Car.new.spark(times: 2), (Car.new.missing rescue $!.class)
