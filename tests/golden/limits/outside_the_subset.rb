# rbsub's own: Ruby has all of these.
[-> { Ractor }, -> { RubyVM }, -> { Ruby::Box }, -> { require "continuation" }].each do |attempt|
  attempt.call
rescue NameError, LoadError => e
  puts e.message
end
