require "yaml"
shared = [1]
data = {"a" => [1, [2, 3], {"b" => nil, "c" => []}], :d => "x\ny\n", "e" => ["", "1", "no", "a: b", "- x", "y", "é", "a\tb", "it's"],
        "f" => shared, "g" => shared, 1.5 => "word " * 30 + "end"}
puts data.to_yaml, 1.to_yaml, "a".to_yaml, [].to_yaml, nil.to_yaml, (1..2).to_yaml, Struct.new(:x).new(1).to_yaml
p YAML.unsafe_load(data.to_yaml) == data
