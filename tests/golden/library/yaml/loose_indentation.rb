require "yaml"
p YAML.load("a: [\n1,\n2\n]\nb:\n  c: {x: 1,\ny: 2}\nd: \"p\nq\"\ne: 1"), (YAML.load("a:\n  b: 1\n c: 2") rescue $!.class)
