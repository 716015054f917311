# rbsub's own: Ruby's stack holds a tenth as many calls.
def depth(n) = n.zero? ? 0 : 1 + depth(n - 1)
p depth(100_000)

def endless = [1].each { endless }
attempts = [-> { endless }, -> { Fiber.new { endless }.resume }, -> { Thread.new { Thread.current.report_on_exception = false; endless }.join }]
attempts.each do |attempt|
  attempt.call
rescue SystemStackError => e
  puts e.message
end
