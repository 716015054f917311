# Times the setting up of a lock of 50 gems on this interpreter and on another Ruby, and the start of a pack.
#   rbsub tools/gems/time.rb RUBY
require "fileutils"
require "tmpdir"

RUNS = 30

def milliseconds(*command)
  times = Array.new(RUNS) do
    start = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)
    system(*command, exception: true)
    Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond) - start
  end
  times.sort[RUNS / 2]
end

# Each gem depends on the two before it.
def install(number)
  needs = [number - 1, number - 2].select(&:positive?).map { "spec.add_dependency('gem#{it}', '~> 1.0')" }
  FileUtils.mkdir_p(["home/specifications", "home/gems/gem#{number}-1.0.0/lib"])
  File.write("home/specifications/gem#{number}-1.0.0.gemspec", <<~SPEC)
    # -*- encoding: utf-8 -*-
    # stub: gem#{number} 1.0.0 ruby lib

    Gem::Specification.new("gem#{number}", "1.0.0") { |spec| #{needs.join("; ")} }
  SPEC
  "gem 'gem#{number}', '~> 1.0'\n"
end

reference = ARGV.first or abort "usage: time.rb RUBY"
reference = File.expand_path(reference) if reference.include?("/")
Dir.mktmpdir do |folder|
  Dir.chdir(folder)
  ENV["GEM_HOME"] = "#{folder}/home"
  File.write("empty.rb", "")
  File.write("Gemfile", (1..50).map { install(it) }.join)
  system(reference, "-rbundler/setup", "empty.rb", exception: true) # The real Bundler writes the lock.
  [RbConfig.ruby, reference].each do |ruby|
    printf "%s sets the lock up in %.1f ms\n", ruby, milliseconds(ruby, "-rbundler/setup", "empty.rb") - milliseconds(ruby, "empty.rb")
  end
  File.delete("Gemfile")
  system(RbConfig.ruby, "--pack", "empty.rb", "-o", "packed", out: File::NULL, exception: true)
  printf "A script starts in %.1f ms, and its pack in %.1f ms\n", milliseconds(RbConfig.ruby, "empty.rb"), milliseconds("./packed")
end
