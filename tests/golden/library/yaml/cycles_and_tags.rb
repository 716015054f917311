require "yaml"

class Folder
  attr_accessor :parent, :children
end
root, leaf = Folder.new, Folder.new
root.children, leaf.parent = [leaf], root
copy = YAML.unsafe_load(root.to_yaml)
p copy.children[0].parent.equal?(copy)

Link = Struct.new(:following)
p YAML.unsafe_load(Link.new.tap { it.following = it }.to_yaml).then { it.following.equal?(it) }
p((YAML.safe_load("&1 !ruby/object:Folder {parent: *1}", aliases: true) rescue $!.class))

class Labelled < Array
  attr_accessor :label
end
puts text = Labelled[1].tap { it.label = "one" }.to_yaml
p YAML.unsafe_load(text).then { [it.class, it, it.label] }

class Money
  yaml_tag "!money"
  attr_reader :cents

  def initialize(cents) = @cents = cents
  def encode_with(coder) = coder.represent_scalar(coder.tag, "#{cents}c")
  def init_with(coder) = @cents = coder.scalar.to_i
end
puts text = [Money.new(5)].to_yaml
p YAML.load(text, permitted_classes: [Money])[0].cents

YAML.add_domain_type("", "Ref") { |_tag, name| {"Ref" => name} }
p YAML.load("bucket: !Ref Store")
p YAML.load("[1, '2']\n"), YAML.load("n: 1,000", strict_integer: true)
puts YAML.dump("one two three four five six", line_width: 12), YAML.dump(1, header: true).lines.first
