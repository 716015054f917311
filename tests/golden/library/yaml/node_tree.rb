require "yaml"

stream = YAML.parse_stream("# note\nname: &a 'Ann'\nlist: [1, *a]\n")
mapping = stream.children.first.root
p mapping.children.map(&:class)
p mapping.children[1].then { [it.value, it.anchor, it.style, it.start_line, it.start_column] }
mapping.children[1].value = "Bo"
puts stream.to_yaml
p stream.to_ruby
p stream.grep(Psych::Nodes::Scalar).map(&:value)
puts YAML.dump({"a" => [1]}, canonical: true)
