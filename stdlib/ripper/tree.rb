# frozen_string_literal: true

require "ripper"
require "ripper/tree/calls"
require "ripper/tree/control"
require "ripper/tree/definitions"
require "ripper/tree/literals"
require "ripper/tree/patterns"

class Ripper
  # Builds what `Ripper.sexp` gives, from the tokens of source that is known to be valid.
  #
  # rbsub's own tree has dropped the sugar that this one keeps. Its lexer has settled every ambiguity, though, so each
  # method here need only look at the next token.
  class Tree
    include Calls, Control, Definitions, Literals, Patterns

    MODIFIERS = {IfModifier: :if_mod, UnlessModifier: :unless_mod, WhileModifier: :while_mod, UntilModifier: :until_mod}.freeze
    CLOSERS = [nil, :End, :Else, :Elsif, :When, :In, :Rescue, :Ensure, :ParenClose, :BraceClose, :InterpolationClose].freeze
    ENDINGS = (CLOSERS + MODIFIERS.keys + %i[Terminator Comma BracketClose CommandClose PipeClose Then Assign Rocket]).freeze
    TARGET_PARTS = %i[Identifier Local Constant MethodName InstanceVariable ClassVariable GlobalVariable Dot Scope TopScope SelfRef].freeze

    # What reading a thing becomes when it is assigned.
    FIELDS = {vcall: :var_field, var_ref: :var_field, call: :field, aref: :aref_field, const_path_ref: :const_path_field,
              top_const_ref: :top_const_field}.freeze

    # How tightly each operator binds.
    PRECEDENCE = [".. ...", "||", "&&", "<=> == === != =~ !~", "< <= > >=", "| ^", "&", "<< >>", "+ -", "* / %", "-@", "**", "!"]
                 .each_with_index.flat_map { |operators, level| operators.split.map { [it, level] } }.to_h.freeze

    def initialize(scanner)
      @scanner = scanner
      @pieces = scanner.pieces.reject { it.kind == :Indent }
      @index = 0
    end

    def program = [:program, statements].tap { expect(nil) }

    private

    def kind(ahead = 0) = @pieces[@index + ahead]&.kind

    def word = @scanner.text(@pieces[@index])

    def advance = @pieces[(@index += 1) - 1]

    def accept(wanted) = (advance if kind == wanted)

    def expect(wanted)
      return advance if kind == wanted

      line, = @scanner.position(@pieces[@index]&.start || @pieces.last.start)
      raise Unsupported, "rbsub's Ripper.sexp cannot give the form on line #{line}"
    end

    # The result of the block, after which a token must come.
    def before(closer) = yield.tap { expect(closer) }

    def leaf = advance.then { [:"@#{it.type}", @scanner.text(it), @scanner.position(it.start)] }

    def commas
      items = [yield]
      items << yield while accept(:Comma) && !ENDINGS.include?(kind)
      items
    end

    # CRuby counts an empty statement before a semicolon, and before a line break that its lexer does not skip.
    def statements
      list = kind == :Terminator ? [[:void_stmt]] : []
      loop do
        nil while accept(:Terminator)
        break if CLOSERS.include?(kind)

        list << statement
        break unless kind == :Terminator
      end
      list.empty? ? [[:void_stmt]] : list
    end

    def statement
      node = simple_statement
      loop do
        if MODIFIERS.key?(kind) then node = [MODIFIERS[advance.kind], expression, node]
        elsif accept(:RescueModifier) then node = [:rescue_mod, node, simple_statement]
        else return node
        end
      end
    end

    def simple_statement
      case kind
      when :Alias then advance && (kind == :GlobalVariable ? [:var_alias, leaf, leaf] : [:alias, method_item, method_item])
      when :Undef then advance && [:undef, commas { method_item }]
      when :UpperBegin, :UpperEnd then [word.to_sym, advance && expect(:BlockOpen) && before(:BraceClose) { statements }]
      else several_targets? ? [:massign, before(:Assign) { targets }, rescued(several_values(value))] : assignment_or_expression
      end
    end

    def method_item = kind == :MethodName ? [:symbol_literal, leaf] : primary

    def assignment_or_expression
      node = expression
      node[0] == :assign && (kind == :Comma || node[2][0] == :splat) ? [:assign, node[1], several_values(node[2])] : node
    end

    # Looks ahead for the comma or the splat of `a, b = ...`.
    def several_targets?
      depth = 0
      has_list = false
      @index.upto(@pieces.size - 1) do |index|
        case @pieces[index].kind
        when :GroupOpen, :ArgumentsOpen, :IndexOpen then depth += 1
        when :ParenClose, :BracketClose then return false if (depth -= 1).negative?
        when :Comma, :Splat then has_list ||= depth.zero? || depth == 1 && kind == :GroupOpen && !has_list && grouped_targets?
        when :Assign then return has_list if depth.zero?
        when *TARGET_PARTS then next
        else return false if depth.zero?
        end
      end
      false
    end

    def grouped_targets? = kind(1) == :Splat || kind(2) == :Comma

    def targets
      list = commas { target }
      list.one? && list[0][0] == :mlhs ? list[0] : list
    end

    def target
      return [:rest_param, (target unless ENDINGS.include?(kind))] if accept(:Splat)
      return [:mlhs, *before(:ParenClose) { advance && commas { target } }] if kind == :GroupOpen && grouped_targets?

      field(primary)
    end

    def field(node) = FIELDS.key?(node[0]) ? [FIELDS[node[0]], *node.drop(1)] : [:var_field, node]

    # An argument, or a mark for a splat, which each kind of list writes in its own way.
    def value = accept(:Splat) ? [:splat, (argument unless ENDINGS.include?(kind))] : argument

    def several_values(first)
      values = [first]
      values << value while accept(:Comma)
      *others, last = values
      return last if others.empty? && last[0] != :splat

      start = others.empty? ? [] : [:mrhs_new_from_args, splatted(others)]
      last[0] == :splat ? [:mrhs_add_star, start, last[1]] : start << last
    end

    def splatted(values) = values.reduce([]) { |list, item| item[0] == :splat ? [:args_add_star, list, item[1]] : list << item }

    def rescued(node) = accept(:RescueModifier) ? [:rescue_mod, node, argument] : node

    def expression
      node = negation
      node = [:binary, node, word.to_sym, advance && negation] while kind == :And || kind == :Or
      node
    end

    def negation
      return [:unary, :not, negation] if accept(:Not)

      node = argument
      accept(:InOperator) || accept(:Rocket) ? [:case, node, [:in, top_pattern, nil, nil]] : node
    end

    def argument
      return [:unary, :not, argument] if accept(:Not)

      node = operation(0)
      accept(:Question) ? [:ifop, node, before(:Colon) { argument.tap { accept(:Terminator) } }, argument] : node
    end

    def operation(lowest)
      node = operand
      while %i[Infix Less Pipe Range].include?(kind) && (level = PRECEDENCE[word]) >= lowest
        operator = word
        advance
        next node = range(operator, node) if operator.start_with?("..")

        node = [:binary, node, operator.to_sym, operation(operator == "**" ? level : level + 1)]
      end
      node
    end

    def range(operator, first)
      is_endless = ENDINGS.include?(kind) || kind == :Infix
      [operator == ".." ? :dot2 : :dot3, first, (operation(1) unless is_endless)]
    end

    def operand
      return range(word, advance && nil) if kind == :BeginlessRange || kind == :Prefix && word.start_with?("..")
      return prefixed(word) if kind == :Prefix

      node = primary
      return [:opassign, field(node), leaf, rescued(argument)] if kind == :OpAssign

      accept(:Assign) ? [:assign, field(node), rescued(value)] : node
    end

    def prefixed(operator)
      advance
      return [:defined, argument] if operator == "defined?"

      [:unary, {"-" => :-@, "+" => :+@}.fetch(operator, operator.to_sym), operation(PRECEDENCE[operator == "-" ? "-@" : "!"])]
    end

    def primary
      node = atom
      loop { node = suffixed(node) || (return node) }
    end

    def atom
      case kind
      when :Identifier, :Local, :Constant, :MethodName then named
      when :InstanceVariable, :ClassVariable, :GlobalVariable, :Nil, :True, :False, :SelfRef, :File, :Line, :Encoding then variable
      when :TopScope then advance && [:top_const_ref, leaf]
      when :GroupOpen then [:paren, group]
      when :DefinedCall then advance && [:defined, group.last]
      when :NotCall then advance && [:unary, :not, group.last.then { it unless it == [:void_stmt] }]
      else literal || control || definition || keyword_call || expect(:an_expression)
      end
    end

    def variable = leaf.then { it[0] == :@backref ? it : [:var_ref, it] }

    def group = expect(:GroupOpen) && before(:ParenClose) { statements }
  end
end
