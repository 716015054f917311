# Makes random calls of core methods on two Rubies, and prints those whose results differ.
#
#   tools/ruby4 tools/compare-calls.rb RBSUB REFERENCE [SEED = 1] [CALLS = 4000]
#
# REFERENCE is a Ruby 4.0, such as tools/ruby4. A result is the value's `inspect` and the receiver's afterwards,
# or the error's class and message.

require "open3"
require "tempfile"

ARGUMENTS = <<~'RUBY'.split(/\s{2,}|\n/).freeze
  0  1  -1  2  3  -4  7  100  1.5  -0.0  3r/4  Complex(1,2)  nil  true  :a  :+  /l/  /(a)(b)?/
  ""  "a"  "l"  "abc"  "héllo w"  "10"  "a-c"  []  [1]  [3,1,2]  [[1,2],[3,4]]  ["b","a",nil]  {}  {a:1,b:2}
  (1..3)  (1...1)  (0..-2)  (..2)  Set[1,2]
RUBY

# What most methods of a class expect, so that most calls get further than the check of their arguments.
LIKELY = {
  /\A[":]/ => ARGUMENTS.grep(%r{\A(?:["/]|-?\d\z|\(.*\.\.)}),
  /\A\(?-?\d+(?![\d.]*\.\.)|\AComplex|\AFloat|\AMath/ => [*ARGUMENTS.first(12), "2**70", "-2.5"],
  /\ASet/ => ARGUMENTS.grep(/\A(?:Set|\[|\d\z)/),
  // => ARGUMENTS.grep(/\A(?:-?\d\z|\[|\(|:a|\{)/)
}.freeze

RECEIVERS = <<~'RUBY'.split(/\s{2,}|\n/).freeze
  []  [3,1,2,1]  [[1,2],[3,4]]  ["b","a","c"]  [1,nil,2.5]  {}  {a:1,b:2}  {1=>[1],2=>nil}  Set[]  Set[3,1,2]
  ""  "hello world"  "héllo\n"  " 12.5e1x "  "Az9"  "a\xFFb"  "a,b\r\nc".b  :abc  :"é"
  0  7  -13  2**64  0.0  2.675  -1e20  12.5  Float::NAN  7r/3  -1r/2  Complex(3,-4)  Complex(0.5,0)
  (1..5)  (1...1)  ("a".."e")  (1.0..2.5)  1.step(10,3)  [3,1,2].each  (1..4).lazy  [1].chain([2])
  /l(?<x>.)/i  "hello".match(/(l)(z)?/)  Point.new(1,"a")  Size.new(2,3)  nil  true  Math
  Time.utc(2024,2,29,13,5,9.5r)  Time.new(1999,12,31,23,59,59,"-03:30")
  Date.new(2024,1,31)  DateTime.new(1582,10,4,23,5,1.5r,"+09:00")  StringIO.new(+"ab\ncd é")  StringScanner.new("ab 12")
RUBY

# Methods that are random, endless, or depend on the machine.
SKIPPED = %i[
  hash sample shuffle shuffle! cycle crypt to_proc localtime getlocal singleton_method_added
  next_values peek_values feed
].freeze

# Methods that convert a number to a machine word, or whose result would be enormous.
NEEDS_SMALL = /\A(?:\*\*|pow|<<|>>|\[\]|round|floor|ceil|truncate|to_s|inspect|step|times|upto|downto|ldexp|chr)\z/

PRELUDE = <<~'RUBY'.freeze
  %w[date stringio strscan].each { require it }
  $VERBOSE = nil
  Point = Struct.new(:x, :y)
  Size = Data.define(:w, :h)
  def show(text) = puts(text.b.gsub(/0x\h{8,}/, "0x").dump)

  def try(receiver)
    receiver = receiver.dup if String === receiver
    show("#{yield(receiver).inspect.b}, leaving #{receiver.inspect.b}")
  rescue StandardError, NotImplementedError => error
    show("#{error.class}: #{error.message.b}")
  end

  def list(receiver)
    names = Module === receiver ? receiver.singleton_methods : receiver.methods - Object.instance_methods
    names |= %i[inspect to_s == <=> eql? ===]
    puts names.sort.map { "#{it} #{receiver.method(it).arity}" }.join(" ")
  end
RUBY

def run(program, lines)
  Tempfile.create(["calls", ".rb"]) do |file|
    file.puts(PRELUDE, lines)
    file.close
    output = Open3.capture2(program, file.path).first.lines(chomp: true)
    output.size == lines.size ? output : abort("#{program} stopped at: #{lines[output.size]}")
  end
end

# The name and arity of each method of each receiver.
def methods_on(reference)
  RECEIVERS.zip(run(reference, RECEIVERS.map { "list((#{_1}))" })).to_h do |receiver, line|
    [receiver, line.split.each_slice(2).map { |name, arity| [name.to_sym, arity.to_i] }.reject { SKIPPED.include?(_1[0]) }]
  end
end

# Each block ends a loop that would otherwise never end. Ruby promises nothing for a comparison that is not consistent.
def random_block(name, random)
  results = name.match?(/\A(?:sort!?|min|max|minmax)\z/) ? %w[a[0]<=>a[1] a[1]<=>a[0]] : %w[a[0] a n n.odd? nil]
  " { |*a| break :endless if (n += 1) > 50; #{results.sample(random:)} }"
end

def random_call(methods, random)
  receiver = RECEIVERS.sample(random:)
  name, arity = methods[receiver].sample(random:)
  return if receiver.match?(/\A-?\d+\z|\*\*/) && name == :size

  pool = random.rand(3).zero? ? ARGUMENTS : LIKELY.find { |pattern, _| pattern.match?(receiver) }.last
  pool -= ["2**70"] if NEEDS_SMALL.match?(name)
  arguments = Array.new(arity.negative? ? [0, 0, 1, 1, 1, 2].sample(random:) : arity) { pool.sample(random:) }
  block = random_block(name, random) if random.rand(3).zero?
  "try((#{receiver})) { |r| #{"n = 0; " if block}r.__send__(#{[name.inspect, *arguments].join(", ")})#{block} }"
end

rbsub, reference, seed, count = ARGV
abort "usage: ruby tools/compare-calls.rb RBSUB REFERENCE [SEED] [CALLS]" unless reference
methods = methods_on(reference)
random = Random.new(Integer(seed || 1))
calls = Enumerator.produce { random_call(methods, random) }.lazy.compact.uniq.first(Integer(count || 4000))
differences = calls.zip(run(reference, calls), run(rbsub, calls)).reject { |_, expected, actual| expected == actual }
differences.sort_by { _1[0][/__send__.*/] }.each do |call, expected, actual|
  puts call, "  ruby:  #{expected.undump}", "  rbsub: #{actual.undump}"
end
puts "#{differences.size} of #{calls.size} calls differ"
exit differences.empty?
