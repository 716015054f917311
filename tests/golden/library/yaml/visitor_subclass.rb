require "yaml"

class WithLines < Psych::Visitors::ToRuby
  def visit_Psych_Nodes_Scalar(node) = [super, node.start_line]
end
p WithLines.create.accept(YAML.parse("- a\n- 2\n"))

Psych::Visitors::ToRuby.prepend(Module.new { def visit_Psych_Nodes_Scalar(node) = super.to_s.upcase })
p YAML.load("a: b")
