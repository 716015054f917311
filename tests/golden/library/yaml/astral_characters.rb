require "yaml"

text = "smile \u{1F600} " * 9
puts YAML.dump([text])
p YAML.load(YAML.dump(text)) == text
p YAML.load(YAML.parse_stream("- >\n  a\n\n  b c\n").to_yaml)
