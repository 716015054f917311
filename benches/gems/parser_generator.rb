require "racc"
require "racc/grammarfileparser"

levels = Array.new(40) { "level#{it}: level#{it} OP#{it} level#{it + 1} | PRE#{it} level#{it} END#{it} | level#{it + 1}" }
grammar = <<~GRAMMAR
  class Expressions
  rule
  #{levels.join("\n")}
  level40: NUMBER | '(' list ')' | NAME '[' list ']'
  list: level0 | list ',' level0
  end
GRAMMAR
3.times do
  states = Racc::States.new(Racc::GrammarFileParser.new.parse(grammar, "grammar.y").grammar)
  states.nfa
  states.dfa
  p [states.size, states.state_transition_table.action_table.size]
end
