require "ripper"

class Checker < Ripper
  def on_parse_error(_message) = puts("an error on line #{lineno}")

  def on_comment(text) = puts("#{text.chomp} at #{lineno}:#{column}")
end

class Constants < Ripper::Filter
  def on_const(name, found) = found << name
end

Checker.new("1 # one\n").parse
Checker.new("1\n2 +)").parse
p Ripper.new("1 +").tap(&:parse).error?
p Constants.new("A::B + c(D)").parse([])
