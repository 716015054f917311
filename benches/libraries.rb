# Times the jobs in benches/libraries on rbsub and on Ruby 4.0, and prints a table.
#
#   tools/ruby4 benches/libraries.rb target/release/rbsub [JOB...]
#
# A job prints a checksum and the seconds that its work took. The best of RUNS (default 3) counts. `web_server` needs
# Debian's ruby-webrick and ruby-sinatra: it looks for them under DEBIAN_ROOT (default /), where `dpkg -x` can put them.

require "open3"
require "rbconfig"

RUNS = Integer(ENV.fetch("RUNS", 3))
FOLDER = "#{__dir__}/libraries".freeze

def run(interpreter, job)
  output, status = Open3.capture2({ "REFERENCE_RUBY" => RbConfig.ruby }, interpreter, "#{FOLDER}/#{job}.rb")
  abort "#{job} failed on #{interpreter}" unless status.success?

  checksum, seconds = output.lines(chomp: true)
  [Float(seconds), checksum]
end

binary, *jobs = ARGV
abort "usage: tools/ruby4 benches/libraries.rb RBSUB [JOB...]" unless binary
jobs = Dir.glob("*.rb", base: FOLDER).map { File.basename(it, ".rb") } if jobs.empty?

puts "| Job | ruby, s | rbsub |", "| --- | --- | --- |"
jobs.each do |job|
  # The two take turns, so that a busy moment slows both.
  ours, theirs = Array.new(RUNS) { [run(binary, job), run(RbConfig.ruby, job)] }.transpose.map(&:min)
  abort "#{job}: rbsub and ruby do not give the same checksum" unless ours.last == theirs.last

  puts format("| %s | %.2f | %.2f× |", job, theirs.first, theirs.first / ours.first)
end
