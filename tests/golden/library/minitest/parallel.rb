require "minitest"

Minitest.parallel_executor = Minitest::Parallel::Executor.new(2)
Class.new(Minitest::Test) do
  parallelize_me!
  mailbox = Thread::Queue.new
  define_method(:test_waits) { assert_equal :sent, mailbox.pop }
  define_method(:test_waits_too) { assert mailbox.push(:sent) }
end
$stdout = report = StringIO.new
Minitest.run([])
$stdout = STDOUT
puts report.string.lines.last
