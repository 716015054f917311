require "rbconfig"

errors, error_writer = IO.pipe
IO.popen([RbConfig.ruby, "-e", "loop { puts 1 }", {err: error_writer}]) { |child| p child.gets }
error_writer.close
p errors.read, Signal.signame($?.termsig)
