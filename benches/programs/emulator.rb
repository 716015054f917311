# An 8-bit computer with memory-mapped devices, running a sieve and a checksum that are assembled here.
class Bus
  def initialize(timer)
    @memory = Array.new(0x10000, 0)
    @timer = timer
  end

  def read(address) = address == 0xff00 ? @timer.ticks & 0xff : @memory[address]
  def write(address, byte) = @memory[address] = byte & 0xff
  def read_word(address) = read(address) | read(address + 1) << 8
  def load(bytes) = @memory[0, bytes.size] = bytes
end

class Timer
  attr_reader :ticks

  def initialize = @ticks = @remainder = 0

  def advance(cycles)
    @remainder += cycles
    return if @remainder < 64

    @remainder -= 64
    @ticks += 1
  end
end

class Processor
  NAMES = %i[halt load_constant load load_indexed store store_indexed add add_constant xor rotate compare to_x from_x next_x
             jump if_zero if_not_zero if_carry call return].freeze
  attr_reader :accumulator, :cycles

  def initialize(bus, timer)
    @bus = bus
    @timer = timer
    @accumulator = @x = @counter = @cycles = 0
    @stack = 0x1ff
    @zero = @carry = @halted = false
  end

  def run
    until @halted
      spent = execute(next_byte)
      @cycles += spent
      @timer.advance(spent)
    end
    self
  end

  private

  def execute(opcode)
    case opcode
    when 0 then @halted = true
    when 1 then self.result = next_byte
    when 2 then self.result = @bus.read(next_word)
    when 3 then self.result = @bus.read(next_word + @x)
    when 4 then @bus.write(next_word, @accumulator)
    when 5 then @bus.write(next_word + @x, @accumulator)
    when 6 then add(@bus.read(next_word))
    when 7 then add(next_byte)
    when 8 then self.result = @accumulator ^ @bus.read(next_word)
    when 9 then self.result = @accumulator << 1 | @accumulator >> 7
    when 10 then @zero = @accumulator == next_byte
    when 11 then @x = @accumulator
    when 12 then self.result = @x
    when 13 then @zero = (@x = @x + 1 & 0xff).zero?
    when 14 then branch(true)
    when 15 then branch(@zero)
    when 16 then branch(!@zero)
    when 17 then branch(@carry)
    when 18 then enter(next_word)
    when 19 then @counter = pull | pull << 8
    end
    opcode.between?(2, 8) ? 4 : 2
  end

  def next_byte = @bus.read((@counter += 1) - 1)
  def next_word = @bus.read_word((@counter += 2) - 2)
  def pull = @bus.read(@stack += 1)

  def push(byte)
    @bus.write(@stack, byte)
    @stack -= 1
  end

  def result=(value)
    @accumulator = value & 0xff
    @zero = @accumulator == 0
  end

  def add(byte)
    @carry = @accumulator + byte > 0xff
    self.result = @accumulator + byte
  end

  def branch(is_taken)
    target = next_word
    @counter = target if is_taken
  end

  def enter(target)
    push(@counter >> 8)
    push(@counter)
    @counter = target
  end
end

def assemble(source)
  statements = source.split(/[;\n]/).map(&:split).reject(&:empty?)
  labels = Hash.new(0)
  Array.new(2) do
    statements.each_with_object([]) do |(name, operand), bytes|
      next labels[name.chop] = bytes.size if name.end_with?(":")

      bytes << Processor::NAMES.index(name.to_sym)
      next unless operand

      value = Integer(operand, exception: false) || labels[operand]
      bytes.concat(name.match?(/constant|compare/) ? [value] : value.divmod(256).reverse)
    end
  end.last
end

PROGRAM = assemble(<<~ASSEMBLY)
  round:; call sieve; call checksum; load 0x302; add_constant 1; store 0x302; if_not_zero round; load 0x301; halt
  sieve:; load_constant 0; to_x
  clear:; store_indexed 0x400; next_x; if_not_zero clear; load_constant 2
  factor:; store 0x300
  strike:; add 0x300; if_carry struck; to_x; store_indexed 0x400; jump strike
  struck:; load 0x300; add_constant 1; compare 128; if_not_zero factor; return
  checksum:; load_constant 0; to_x
  fold:; load_indexed 0x400; xor 0x301; rotate; add 0xff00; store 0x301; next_x; if_not_zero fold; return
ASSEMBLY

2.times do
  timer = Timer.new
  bus = Bus.new(timer).tap { it.load(PROGRAM) }
  processor = Processor.new(bus, timer).run
  p [processor.accumulator, processor.cycles]
end
