# frozen_string_literal: true

def check(value) = [value == "a", "a" == value, value != "a", "a" != value]

class Alike
  def to_str = "a"
  def ==(other) = other.frozen?
end

["a", "b", "", "a".b, "a".encode("UTF-16LE"), nil, :a, 1, Alike.new].each { |value| p Array.new(300) { check(value) }.uniq }

class NilClass
  def to_str = "a"
  def ==(_) = true
end
p check(nil)
