# Prints build/startup.ld: the functions that a release binary runs for the smallest scripts, and then those that it runs
# to load libraries. Needs valgrind and nm.
#
#   target/release/rbsub tools/startup-order.rb target/release/rbsub > build/startup.ld

require "tmpdir"

def functions_run(folder, *command)
  profile = "#{folder}/profile"
  flags = ["-q", "--tool=callgrind", "--demangle=no", "--compress-strings=no", "--callgrind-out-file=#{profile}"]
  system("valgrind", *flags, *command, out: File::NULL, exception: true)
  File.read(profile).scan(/^fn=([^'\n]+)/).flatten
end

# The hashes in a name change from build to build.
def pattern(name) = name.sub(/17h\h{16}E.*/, "17h*").gsub(/Cs[[:alnum:]]{10,11}_/, "Cs*_")

binary = ARGV.first or abort "usage: startup-order.rb RBSUB"
own = IO.popen(["nm", "--defined-only", "--just-symbols", binary], &:read).split
startup, loading = Dir.mktmpdir do |folder|
  File.write("#{folder}/hello.rb", 'name = "you"; puts "Hello, #{name}"')
  [
    functions_run(folder, binary, "-e", "puts 1") | functions_run(folder, binary, "#{folder}/hello.rb"),
    functions_run(folder, binary, "-rstringio", "-rsecurerandom", "-rjson", "-rfileutils", "-e", "")
  ].map { |names| (names & own).map { pattern(it) }.uniq.sort }
end

puts "/* Written by tools/startup-order.rb. A name that is missing or out of date only costs a little memory. */"
puts "SECTIONS { .text.startup : {"
[startup, loading - startup].each { |patterns| puts "*(", patterns.map { "  .text*.#{it}" }, ")" }
puts "} } INSERT BEFORE .text;"
