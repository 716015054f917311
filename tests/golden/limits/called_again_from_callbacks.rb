# Calls every method of objects with native state, with arguments and a block that call that object's methods again.
# Any result or exception will do, so long as the interpreter lives.
# rbsub's own: Ruby itself does not survive all of this.
%w[bigdecimal date digest monitor stringio strscan tempfile timeout zlib].each { require it }
$VERBOSE = nil
RANDOM = Random.new(Integer(ENV.fetch("SEED", 1)))

SUBJECTS = [
  -> { Tempfile.create(anonymous: true).tap { it.write("one\ntwo\n") && it.rewind } },
  -> { Time.at(0) }, -> { Random.new(1) }, -> { [1, 2, 3].each }, -> { (1..3).lazy.map { it } }, -> { 1.step(5, 2) },
  -> { [1].each + [2] }, -> { Struct.new(:a, :b).new(1, 2) }, -> { Data.define(:a).new(1) }, -> { Class.new }, -> { Module.new },
  -> { /(a)(?<b>b)?/.dup }, -> { "ab".match(/(?<a>a)/) }, -> { RuntimeError.new("x") }, -> { 1..5 }, -> { binding }, -> { proc { 1 } },
  -> { 1.method(:+) }, -> { Encoding::Converter.new("UTF-8", "UTF-16LE") }, -> { ObjectSpace::WeakMap.new },
  -> { ObjectSpace::WeakKeyMap.new }, -> { Mutex.new }, -> { Monitor.new }, -> { Queue.new([1, 2, 3]).close }, -> { Fiber.new { 1 } },
  -> { Thread.new {}.join }, -> { Dir.new(__dir__) }, -> { StringIO.new(+"one\ntwo\n") }, -> { StringScanner.new("one two") },
  -> { Date.new(2020, 1, 1) }, -> { BigDecimal("1.5") }, -> { Digest::MD5.new }, -> { Zlib::Deflate.new }, -> { Zlib::Inflate.new },
  -> { Zlib::GzipWriter.new(StringIO.new) }, -> { Zlib::GzipReader.new(StringIO.new(Zlib.gzip("one\ntwo\n"))) },
  -> { TracePoint.new(:class) {} }, -> { IO::Buffer.new(16) }
].freeze
# These wait, never end, or act on more than the object.
LEFT_OUT = /\A(%|chdir|chmod|chown|flock|fcntl|ioctl|reopen|wait.*|sleep|irb|break|b|cycle|step|upto|downto|autoload.*|transfer|set_trace_func|add_trace_func)\z/

def methods_of(subject) = (subject.methods - Object.instance_methods + %i[initialize_copy inspect]).grep_v(LEFT_OUT).sort

# An argument that calls the subject whenever it is converted or compared.
class Meddler
  ANSWERS = {to_int: 1, to_str: "a", to_ary: [1], to_hash: {}, to_s: "a", inspect: "a", to_r: 1r, to_f: 1.0, hash: 1,
             eql?: false, "==": false, "<=>": 0, coerce: [1, 1], call: 1, write: 1}.freeze

  def initialize(&meddle) = @meddle = meddle

  ANSWERS.each { |name, answer| define_method(name) { |*| @meddle.call.then { answer.dup } } }
end

def attempt(subject, name, arguments, &)
  subject.__send__(name, *arguments, &)
rescue Exception
  nil
end

SUBJECTS.each do |make|
  names = methods_of(make.call)
  names.product([0, 1, 1, 2, 3]) do |name, count|
    subject = make.call
    turns = 3
    meddle = proc { attempt(subject, names.sample(random: RANDOM), [1, "a", subject].sample(RANDOM.rand(2), random: RANDOM)) if (turns -= 1) >= 0 }
    arguments = Array.new(count) { [Meddler.new(&meddle), Meddler.new(&meddle), subject].sample(random: RANDOM) }
    attempt(subject, name, arguments, &meddle)
  end
end
puts "alive"
