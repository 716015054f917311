# frozen_string_literal: true

class Ripper
  class Tree
    # Numbers, strings, symbols, arrays and hashes.
    module Literals
      private

      def literal
        case kind
        when :Number, :Character then leaf
        when :Sign then advance && [:unary, :-@, leaf]
        when :SymbolMark then advance && [:symbol_literal, [:symbol, leaf]]
        when :StringOpen then strings
        when :SymbolOpen then [:dyna_symbol, [:string_content, *before(:StringClose) { parts }]]
        when :ShellOpen then [:xstring_literal, before(:StringClose) { parts }]
        when :RegexpOpen then [:regexp_literal, parts, leaf]
        when :WordsOpen, :SymbolsOpen then [:array, before(:StringClose) { words }]
        when :ArrayOpen then [:array, items_before(:BracketClose)&.then { splatted(with_hash(it)) }]
        when :HashOpen then [:hash, items_before(:BraceClose)&.then { [:assoclist_from_args, it] }]
        end
      end

      def items_before(closer) = advance && before(closer) { commas { item } unless kind == closer }

      def strings
        node = string
        node = [:string_concat, node, string] while kind == :StringOpen && node[0] != :dyna_symbol
        node
      end

      def string
        content = [:string_content, *parts]
        [advance.kind == :LabelClose ? :dyna_symbol : :string_literal, content]
      end

      # Steps over an opener or a break between words, and gives the text and the code that follow it.
      def parts
        advance
        found = []
        found << (kind == :Text ? leaf : interpolation) while kind == :Text || kind == :InterpolationOpen
        found
      end

      def interpolation
        before(:InterpolationClose) { advance.type == :embvar ? [:string_dvar, variable] : [:string_embexpr, statements] }
      end

      def words
        interpolates = word.match?(/[WI]/)
        found = []
        found << parts until kind == :StringClose
        found.reject(&:empty?).map { interpolates ? it : it.first }
      end
    end
  end
end
