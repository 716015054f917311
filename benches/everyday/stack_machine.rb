# A bytecode interpreter: one large while loop around a case.
class Machine
  def run(code)
    stack = []
    variables = Array.new(4, 0)
    counter = 0
    while counter < code.length
      operation = code[counter]
      operand = code[counter + 1]
      counter += 2
      case operation
      when :push then stack.push(operand)
      when :load then stack << variables[operand]
      when :store then variables[operand] = stack.pop
      when :add then stack.push(stack.pop + stack.pop)
      when :multiply then stack.push(stack.pop * stack.pop)
      when :modulo then stack[-1] %= operand
      when :less
        right = stack.pop
        stack.push(stack.pop < right)
      when :jump_if then counter = operand if stack.pop
      when :halt then break
      else raise "unknown operation #{operation}"
      end
    end
    variables
  end
end

program = [
  :load, 1, :load, 0, :load, 0, :multiply, 0, :add, 0, :modulo, 1_000_003, :store, 1,
  :load, 0, :push, 1, :add, 0, :store, 0,
  :load, 0, :push, 800_000, :less, 0, :jump_if, 0, :halt, 0
]
p Machine.new.run(program)
