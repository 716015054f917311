# rbsub's own: Ruby has no such flags.
require "open3"

["huge + 1", "huge.to_i", "huge.to_r", 'huge.to_s("F")', "huge % 7", "BigDecimal(1).div(3, 250_000_000)", "BigDecimal(2).sqrt(100_000_000)", 'BigDecimal("1.1")**200_000_000'].each do |code|
  program = "require 'bigdecimal'; huge = BigDecimal('1e250000000'); #{code}"
  status = Open3.capture3(RbConfig.ruby, "--max-memory", "50M", "--timeout", "1", "-e", program).last.exitstatus
  p [code, [124, 125].include?(status) ? :stopped : status]
end
