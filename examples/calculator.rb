# Evaluates arithmetic exactly, with fractions, by precedence climbing.
#   rbsub examples/calculator.rb "1/3 + 1/6" "2 ^ 100"
class Calculator
  PRECEDENCE = { "+" => 1, "-" => 1, "*" => 2, "/" => 2, "^" => 3 }.freeze

  def initialize(text) = @tokens = text.scan(/\d+(?:\.\d+)?|\S/)

  def result
    value = expression(1)
    raise ArgumentError, "unexpected #{@tokens.first}" if @tokens.any?

    value.denominator == 1 ? value.to_i : value
  end

  private

  def expression(lowest)
    left = operand
    while (level = PRECEDENCE[@tokens.first]) && level >= lowest
      operator = @tokens.shift
      left = operator == "^" ? left**expression(level) : left.send(operator, expression(level + 1))
    end
    left
  end

  def operand
    case @tokens.shift
    in "-" then -expression(PRECEDENCE["^"])
    in "(" then expression(1).tap { raise ArgumentError, "missing )" unless @tokens.shift == ")" }
    in /\d/ => number then number.to_r
    in other then raise ArgumentError, "unexpected #{other || "end"}"
    end
  end
end

(ARGV.empty? ? ["1/3 + 1/6", "0.1 + 0.2", "-(2 + 3) ^ 2", "2 ^ 100", "4 / (2 - 2)", "(1 + 2"] : ARGV).each do |text|
  puts "#{text} = #{Calculator.new(text).result}"
rescue ArgumentError, ZeroDivisionError => e
  puts "#{text}: #{e.message}"
end
