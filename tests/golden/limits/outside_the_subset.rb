[-> { Ractor }, -> { TracePoint }, -> { RubyVM }, -> { Ruby::Box }, -> { require "socket" }, -> { require "continuation" }].each do |attempt|
  attempt.call
rescue NameError, LoadError => e
  puts e.message
end
