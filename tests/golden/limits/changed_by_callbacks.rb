# Calls every method of each collection with a block and arguments that clear or grow it. Any result or exception will
# do, so long as the interpreter lives.
# rbsub's own: Ruby does not reach the end.
require "stringio"
require "strscan"
$VERBOSE = nil

# An object that changes the collection under test whenever it is compared, hashed or converted.
class Meddler
  class << self
    attr_accessor :change, :turns

    def meddle(answer)
      change.call if (self.turns -= 1).between?(0, 2)
      answer
    end
  end

  ANSWERS = { hash: 1, eql?: false, "==": false, "===": true, "<=>": 1, "+": 1, coerce: [1, 2], inspect: "m", to_s: "m" }
  ANSWERS.each { |name, answer| define_method(name) { |*| Meddler.meddle(answer) } }

  def initialize(conversion = nil, answer = nil)
    define_singleton_method(conversion) { Meddler.meddle(answer) } if conversion
  end
end

def meddlers = Array.new(20) { Meddler.new }

TEXT = "é ab\n" * 12
SUBJECTS = {
  Array => [-> { meddlers }, ->(array) { array.concat([0] * 50) }],
  Hash => [-> { meddlers.to_h { [it, it] } }, ->(hash) { 50.times { hash[it] = 0 } }],
  Set => [-> { meddlers.to_set }, ->(set) { set.merge(1..50) }],
  String => [-> { TEXT.dup }, ->(text) { text.prepend("€" * 50) }],
  StringIO => [-> { StringIO.new(TEXT.dup) }, ->(io) { io.string.prepend("€" * 50) }],
  StringScanner => [-> { StringScanner.new(TEXT.dup).tap { it.scan(/. (.)/) } }, ->(scanner) { scanner.string.prepend("€") }]
}
ENDLESS = %i[cycle permutation combination repeated_permutation repeated_combination upto crypt]

def argument_lists(subject)
  number, text = Meddler.new(:to_int, 15), Meddler.new(:to_str, "a")
  singles = [subject, Meddler.new, number, text, Meddler.new(:to_ary, [1]), Meddler.new(:to_hash, { 1 => 2 }), /a/]
  [[], *singles.map { [it] }, [subject, subject], [15, number], [number, text], [/a/, text], [9..15, text], [9, 2, subject]]
end

SUBJECTS.each do |kind, (make, grow)|
  clear = ->(subject) { (subject.respond_to?(:string) ? subject.string : subject).clear }
  names = (kind.instance_methods(false) | (kind.instance_methods & Enumerable.instance_methods)) - ENDLESS
  changes = 0
  names.product([clear, grow], argument_lists(nil).each_index.to_a) do |name, change, choice|
    Meddler.turns = 0
    subject = make.call
    Meddler.change = -> { changes += 1; change.call(subject) }
    Meddler.turns = 3
    subject.send(name, *argument_lists(subject)[choice]) { |first| Meddler.meddle(choice.even? ? first : 1) }
  rescue StandardError, NotImplementedError
    next
  end
  puts "#{kind}: #{changes > 10 ? "survived" : "was hardly changed"}"
end
