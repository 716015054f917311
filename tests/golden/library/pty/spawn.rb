require "pty"

PTY.spawn("test -t 0 && read name && echo hello $name; exit 3") do |output, input, pid|
  input.puts "you"
  p output.gets
  p output.gets
  p Process.wait2(pid).last.exitstatus
end
p((PTY.spawn("no-such-program") rescue $!.class))
PTY.open { |driver, terminal| p [terminal.tty?, terminal.puts("a"), driver.gets] }
