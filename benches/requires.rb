# Prints how long each embedded library takes to `require`, inside the process, on rbsub and on Ruby 4.0.
#
#   tools/ruby4 benches/requires.rb target/release/rbsub [LIBRARY...]
#
# Each figure is the median of RUNS (default 11) fresh processes. Where RubyGems has loaded a library before the
# script starts, ruby is run with --disable-gems, and the row is marked with a star.

require "open3"
require "rbconfig"

RUNS = Integer(ENV.fetch("RUNS", 11))
ROOT = File.expand_path("..", __dir__)

# Libraries that have no Ruby file at the top of stdlib/.
OTHERS = %w[cgi/escape date digest/md5 digest/sha1 digest/sha2 fcntl io/console random/formatter strscan].freeze

TIMER = <<~RUBY.freeze
  start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
  loaded = require ARGV[0]
  print loaded, " ", (Process.clock_gettime(Process::CLOCK_MONOTONIC) - start) * 1000
RUBY

# Whether one `require` had anything to load, and its milliseconds. It is nil if the library is missing.
def sample(command, library)
  output, _errors, status = Open3.capture3(*command, "-e", TIMER, library)
  loaded, milliseconds = output.split
  [loaded == "true", Float(milliseconds)] if status.success?
end

def median(samples) = samples.map(&:last).sort[samples.size / 2]

# The command that has to load the library, or nil if ruby lacks it.
def peer_for(library) = [[RbConfig.ruby], [RbConfig.ruby, "--disable-gems"]].find { sample(_1, library)&.first }

binary, *libraries = ARGV
abort "usage: tools/ruby4 benches/requires.rb RBSUB [LIBRARY...]" unless binary
libraries = Dir.glob("*.rb", base: "#{ROOT}/stdlib").map { File.basename(_1, ".rb") } | OTHERS if libraries.empty?

puts format("%-18s %9s %9s %7s", "library", "rbsub ms", "ruby ms", "ratio")
slower = libraries.sort.select do |library|
  peer = peer_for(library)
  # The two take turns, so that a busy moment slows both.
  ours, theirs = Array.new(RUNS) { [sample([binary], library), peer && sample(peer, library)] }.transpose
  abort "#{binary} cannot load #{library}" unless ours.all?

  against = peer ? format("%9.3f %6.1fx", median(theirs), median(theirs) / median(ours)) : format("%9s", "-")
  puts format("%-18s %9.3f %s%s", library, median(ours), against, peer&.include?("--disable-gems") ? " *" : "")
  peer && median(ours) >= median(theirs)
end
puts "", "Not faster than ruby: #{slower.empty? ? "none" : slower.join(", ")}"
