# frozen_string_literal: true

class Ripper
  class Tree
    # Conditions, loops and exceptions.
    module Control
      private

      def control
        case kind
        when :Begin then advance && [:begin, body]
        when :If, :Unless then before(:End) { conditional }
        when :While, :Until then [word.to_sym, advance && expression, loop_body]
        when :For then [:for, advance && before(:In) { loop_targets }, expression, loop_body]
        when :Case then advance && before(:End) { cases }
        end
      end

      def conditional = [word.to_sym, advance && expression, branch, kind == :Elsif ? conditional : otherwise]

      def branch
        accept(:Terminator)
        accept(:Then)
        statements
      end

      def otherwise = ([:else, statements] if accept(:Else))

      def loop_body = expect(:Terminator) && before(:End) { statements }

      def loop_targets = commas { target }.then { it.one? && it[0][0] != :rest_param && kind(-1) != :Comma ? it[0] : it }

      def cases
        subject = expression unless kind == :Terminator || kind == :When
        nil while accept(:Terminator)
        [:case, subject, arm]
      end

      def arm
        return [:when, splatted(commas { value }), branch, arm] if accept(:When)
        return otherwise unless accept(:In)

        pattern = top_pattern
        pattern = [MODIFIERS[advance.kind], expression, pattern] if MODIFIERS.key?(kind)
        [:in, pattern, branch, arm]
      end

      # The inside of `begin`, `def`, `class` or `do`, with its `end`.
      def body
        before(:End) { [:bodystmt, statements, rescue_clause, (statements if accept(:Else)), ([:ensure, statements] if accept(:Ensure))] }
      end

      def rescue_clause
        return unless accept(:Rescue)

        classes = several_values(value).then { it[0].start_with?("mrhs_") ? it : [it] } unless ENDINGS.include?(kind)
        [:rescue, classes, (field(primary) if accept(:Rocket)), branch, rescue_clause]
      end
    end
  end
end
