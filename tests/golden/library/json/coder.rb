require "json"

coder = JSON::Coder.new(symbolize_names: true) { |object, is_key| is_key ? "key #{object}" : object.to_a }
puts coder.dump({span: 1..3, (1..2) => nil})
p coder.load('{"a":[1]}'), JSON::Parser.new("[1]").parse
p((JSON::Coder.new.dump(1..2) rescue $!.class))
puts JSON.generate([JSON::Fragment.new("1e3")], strict: true)
