# Times each line of operations.txt on data of two sizes, and prints the line and the two times, separated by tabs.
#   time.rb [TEXT]    only the lines that contain TEXT
SIZES = [10_000, 100_000].freeze
LEAST_SECONDS = 0.01

Pair = Struct.new(:left, :right)
Point = Data.define(:x, :y)

class Tally
  @@count = 0

  def self.bump = @@count += 1
  def self.relay(&block) = block.call(1)
  def self.seven(a, b, c, d, e, f, g) = @last = a + b + c + d + e + f + g
end

# The variables that an operation can use.
def data_of_size(n)
  random = Random.new(1)
  a = (0...n).to_a.shuffle(random:)
  b = Array.new(n) { random.rand(n) }
  sorted = a.sort
  pairs = a.zip(b)
  f = a.map { it / 7.0 }
  w = Array.new(n) { Array.new(random.rand(2..8)) { random.rand(97..122) }.pack("U*") }
  digits = a.map(&:to_s)
  h = pairs.to_h
  set = a.to_set
  other = b.to_set
  s = w.each_slice(10).map { it.join(" ") }.join("\n")
  twin = s.chars.join
  u = s.tr("e", "é")
  latin = u.encode("ISO-8859-1")
  binding
end

def now = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID)

def seconds_for(operation)
  Array.new(3) do
    start = now
    runs = (1..).find { operation.call.then { now - start > LEAST_SECONDS } }
    (now - start) / runs
  end.min
end

data = SIZES.map { data_of_size(it) }
File.foreach(File.join(__dir__, "operations.txt"), chomp: true, encoding: "UTF-8") do |line|
  next if line.start_with?("#") || !line.include?(ARGV.fetch(0, ""))

  puts [line, *data.map { seconds_for(it.eval("-> { #{line} }")) }].join("\t")
end
