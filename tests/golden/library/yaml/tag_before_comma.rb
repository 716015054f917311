require "yaml"

p YAML.load("[!!str, a]")
p YAML.load("{a: !!str, b: 'hi!, you', c: no!, d: 1}")
p YAML.load("- hi!, you\n- [!<tag:yaml.org,2002:str>, 1]")
p YAML.parse("!caf%C3%A9 a").root.tag
