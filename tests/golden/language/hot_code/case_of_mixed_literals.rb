def kind(value)
  case value
  when nil then :nothing
  when true, false then :truth
  when 1, :one, "one" then :one
  when "one", "é", "" then :text
  else :other
  end
end

Text = Class.new(String)
values = [nil, true, false, 1, 1.0, 1r, :one, "one", "one".b, Text.new("one"), "é", "é".b, "", "".encode("UTF-16LE"), "two", 2**70, []]
p Array.new(300) { values.map { kind(it) } }.uniq

class String
  def ===(other) = other == :anything
end
p kind(:anything)
p kind("one")
