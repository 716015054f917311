# Gives each of some popular gems a job, on this interpreter and on another Ruby, and compares what they print.
#   rbsub tools/gems/run.rb RUBY [NAME...]    both must be able to find the gems
#   rbsub tools/gems/run.rb --job NAME        runs one job
JOBS = {}

def job(name, &body) = JOBS[name] = body

Dir[File.join(__dir__, "jobs", "*.rb")].each { require it }
if ARGV.first == "--job"
  JOBS.fetch(ARGV.shift(2).last).call
  exit
end

require "open3"
require "tmpdir"

def outcome(ruby, name)
  output, errors, status = Dir.mktmpdir { Open3.capture3("timeout", "120", ruby, File.expand_path(__FILE__), "--job", name, chdir: it) }
  [output.lines << "exit status #{status.exitstatus}\n", errors, status.success?]
end

reference = ARGV.shift or abort "usage: run.rb RUBY [NAME...]"
names = ARGV.empty? ? JOBS.keys : ARGV
same = names.count do |name|
  expected, reason, is_sound = outcome(reference, name)
  next puts("#{name}: fails on the other Ruby", reason.lines.first(3)) unless is_sound

  actual, errors = outcome(RbConfig.ruby, name)
  line = expected.each_index.find { expected[it] != actual[it] } or next true
  puts "#{name}: differs", "  expected #{expected[line]}", "  got      #{actual[line]}", errors.lines.first(8)
end
puts "#{same} of #{names.size} jobs print the same"
exit same == names.size
