require "yaml"

["a: |\n  b", "a: |+\n  b\n  ", "a: >-\n  b", "a: |", "\uff21: 1", "\uFEFFa: 1"].each { p YAML.load(it) }
["\"a\\", "a: \xff", "a: \x01"].each { |text| p((YAML.load(text) rescue $!.class)) }
