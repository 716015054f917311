require "json"
p JSON.parse('{"a":[1,-2.5e3,123456789012345678901,"\u00e9\ud83d\ude00\n"],/* note */"b":{}}', symbolize_names: true)
puts JSON.generate([1e20, 1e-7, 0.1, "\"\e", :a, nil, {1 => 2}]), JSON.generate("é/", ascii_only: true, script_safe: true)
Point = Struct.new(:x) { def to_json(*arguments) = {x:}.to_json(*arguments) }
puts JSON.pretty_generate({a: [Point.new([1]), [], {}]}), JSON.dump([Point.new(2)])
p((JSON.generate(0.0 / 0) rescue $!))
