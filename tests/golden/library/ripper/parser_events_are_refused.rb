# rbsub's own: Ruby tells a subclass of each rule of its grammar.
require "ripper"

begin
  Class.new(Ripper) { def on_def(*) = nil }.parse("def a; end")
rescue Ripper::Unsupported => error
  puts error.message
end

begin
  Ripper::PARSER_EVENTS
rescue Ripper::Unsupported => error
  puts error.message
end
