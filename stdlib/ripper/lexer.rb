# frozen_string_literal: true

require "ripper"

class Ripper
  # Collects the tokens of some source.
  class Lexer < Ripper
    # What may follow a token, as bits such as EXPR_BEG.
    class State
      # The bits, and their names.
      attr_reader :to_int, :to_s
      alias to_i to_int
      alias inspect to_s

      def initialize(bits)
        @to_int = bits.to_i
        @to_s = Ripper.lex_state_name(@to_int)
        freeze
      end

      # Returns whether it has just these bits.
      def ==(other) = other.respond_to?(:to_int) && to_int == other.to_int

      # Returns the bits that are in both.
      def &(other) = State.new(to_int & other.to_int)

      # Returns the bits that are in either.
      def |(other) = State.new(to_int | other.to_int)

      # Returns whether it has all of these bits.
      def allbits?(bits) = to_int.allbits?(bits.to_int)

      # Returns whether it has any of these bits.
      def anybits?(bits) = to_int.anybits?(bits.to_int)

      # Returns whether it has none of these bits.
      def nobits?(bits) = to_int.nobits?(bits.to_int)
    end

    # Returns what `Ripper.lex` does.
    def lex(raise_errors: false)
      raise SyntaxError, @scanner.error if error? && raise_errors

      states = Hash.new { |known, bits| known[bits] = State.new(bits) }
      @scanner.tokens.map { [@scanner.position(it.start), :"on_#{it.type}", @scanner.text(it), states[it.state]] }
    end

    # Returns the text of each token.
    def tokenize(...) = lex(...).map { it[2] }
  end
end
