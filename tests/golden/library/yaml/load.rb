require "yaml"
p YAML.load("a: [yes, No, ~, 0x1f, 010, 1_000, 1.5e+3, 1e3, .inf, '1', 1.2.3, 1:30]\nc: |\n  x\n  y\nb: :b\nd:\ne: >-\n  p\n  q\n")
p YAML.load("base: &b {x: 1}\nmore:\n  <<: *b\n  y: 2", aliases: true, symbolize_names: true), YAML.load("")
p YAML.load("on: 2024-05-06", permitted_classes: [Date]).values.first.to_s
["a: &a 1\nb: *a", "--- !ruby/object:Object {}", "a: 2024-05-06", "a: [1"].each { p((YAML.load(_1) rescue $!.class)) }
