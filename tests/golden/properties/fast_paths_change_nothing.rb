# rbsub's own: Ruby has no such flag.
require "open3"
require "rbconfig"
require_relative "fixtures/redefinitions"

def outcome(program, *flags)
  output, _, status = Open3.capture3(RbConfig.ruby, "-W0", *flags, stdin_data: program, binmode: true)
  [output, status.success?]
end

seeds = 1..Integer(ENV.fetch("SEEDS", 150))
finished = seeds.count do |seed|
  program = Redefinitions.new(seed).to_s
  usual = outcome(program)
  puts "seed #{seed} differs" if usual != outcome(program, "--disable=fast-paths")
  usual.last
end
puts "most programs ran to their end" if finished > seeds.size * 0.8
