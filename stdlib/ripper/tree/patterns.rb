# frozen_string_literal: true

class Ripper
  class Tree
    # The patterns of `in` and `=>`.
    module Patterns
      private

      def top_pattern
        return hash_pattern(nil) if at_key?

        items = commas { pattern_item }
        items.one? && items[0][0] != :splat && kind(-1) != :Comma ? items[0] : array_pattern(nil, items)
      end

      def at_key? = kind == :Label || kind == :DoubleSplat || kind == :StringOpen && [kind(1), kind(2)].include?(:LabelClose)

      def pattern_item = accept(:Splat) ? [:splat, [:var_field, parameter_name]] : pattern

      def pattern
        node = simple_pattern
        node = [:binary, node, :|, simple_pattern] while accept(:Pipe)
        node = [:binary, node, :"=>", [:var_field, leaf]] while accept(:Rocket)
        node
      end

      def simple_pattern
        case kind
        when :Identifier, :Local then [:var_field, leaf]
        when :Pin then advance && (kind == :GroupOpen ? [:begin, group.last] : variable)
        when :GroupOpen then advance && before(:ParenClose) { pattern }
        when :ArrayOpen then advance && before(:BracketClose) { enclosed_pattern(nil) }
        when :HashOpen then advance && before(:BraceClose) { kind == :BraceClose ? [:hshptn, nil, nil, nil] : hash_pattern(nil) }
        when :Constant, :TopScope then constant_pattern
        when :BeginlessRange then [word == ".." ? :dot2 : :dot3, nil, advance && atom]
        else value_pattern(atom)
        end
      end

      def value_pattern(first)
        return first unless kind == :Range

        [word == ".." ? :dot2 : :dot3, first, advance && (atom unless ENDINGS.include?(kind) || kind == :Pipe)]
      end

      def constant_pattern
        name = accept(:TopScope) ? [:top_const_ref, leaf] : [:var_ref, leaf]
        name = [:const_path_ref, name, leaf] while accept(:Scope)
        closer = {ArgumentsOpen: :ParenClose, IndexOpen: :BracketClose}[kind]
        closer ? advance && before(closer) { enclosed_pattern(name) } : name
      end

      def enclosed_pattern(name)
        return hash_pattern(name) if at_key?

        array_pattern(name, ENDINGS.include?(kind) ? [] : commas { pattern_item })
      end

      def array_pattern(name, items)
        first, second = items.each_index.select { items[it][0] == :splat }
        return [:fndptn, name, items.first[1], items[1...-1], items.last[1]] if second

        head, tail = [items[...first], first ? items[(first + 1)..] : []].map { it unless it.empty? }
        [:aryptn, name, head, (items[first][1] if first), tail]
      end

      def hash_pattern(name)
        rest = nil
        pairs = commas do
          next [kind == :Label ? leaf : string.last, (pattern unless ENDINGS.include?(kind))] unless accept(:DoubleSplat)

          rest = accept(:Nil) ? [:var_field, :nil] : parameter_name&.then { [:var_field, it] }
          nil
        end
        [:hshptn, name, pairs.compact, rest]
      end
    end
  end
end
