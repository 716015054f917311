# rbsub's own: Ruby's line editor asks the terminal questions that this test does not answer.
require "expect"
require "pty"

PROGRAM = <<~'RUBY'
  Readline.completion_proc = ->(start) { %w[apple banana].grep(/\A#{start}/) }
  Readline.completion_append_character = "!"
  begin
    while (line = Readline.readline("ready> ", true))
      puts "got(#{line})"
    end
  rescue Interrupt
    puts "got(interrupt)"
  end
RUBY
UP = "\e[A"

PTY.spawn({ "TERM" => "xterm" }, RbConfig.ruby, "-rreadline", "-e", PROGRAM) do |screen, keys, pid|
  ["eat ba\t\r", "#{UP}\C-awe \r", "\C-c"].each do |typed|
    screen.expect("ready> ", 60)
    keys.write(typed)
    p screen.expect(/got\((.*)\)/, 60).last
  end
  Process.wait(pid)
end
