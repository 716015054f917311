# frozen_string_literal: true

# The `bundle` command, as far as it needs no resolver: `rbsub -S bundle`, and Bundler's own binstub, run this.

require "bundler"

begin
  case command = ARGV.shift
  when "exec", "e"
    abort "bundler: exec needs a command to run" if ARGV.empty?
    Bundler.setup
    script = Gem::Executables.prepare(ARGV.first)
    script ? exec(Gem.ruby, script, *ARGV.drop(1)) : exec(*ARGV)
  when "check"
    Bundler.definition.specs
    puts "The Gemfile's dependencies are satisfied"
  when "-v", "--version", "version"
    puts Bundler::VERSION
  else
    abort "rbsub has only `bundle exec` and `bundle check`. Run `bundle #{command || "install"}` with Ruby."
  end
rescue Bundler::BundlerError => error
  warn error.message
  exit error.status_code
rescue Errno::ENOENT
  warn "bundler: command not found: #{ARGV.first}"
  exit 127
end
