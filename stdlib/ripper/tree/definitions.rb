# frozen_string_literal: true

class Ripper
  class Tree
    # Methods, classes, lambdas and parameters.
    module Definitions
      SLOTS = %i[required optional rest post keywords others block].freeze

      private

      def definition
        case kind
        when :Def then advance && method_definition
        when :Class then advance && [:class, class_path, (before(:Terminator) { expression } if accept(:Less)), body]
        when :Module then advance && [:module, class_path, body]
        when :SingletonClass then advance && advance && [:sclass, before(:Terminator) { expression }, body]
        when :Arrow then advance && lambda_literal
        end
      end

      def class_path = primary.then { it[0] == :var_ref ? [:const_ref, it[1]] : it }

      def method_definition
        head = kind == :MethodName ? [:def, leaf] : [:defs, singleton, leaf, leaf]
        list = kind == :ParametersOpen ? parenthesised_parameters : parameters
        return [*head, list, [:bodystmt, rescued(argument), nil, nil, nil]] if accept(:DefAssign)

        accept(:Terminator) if list[0] == :params || word == "\n"
        [*head, list, body]
      end

      def singleton = kind == :GroupOpen ? [:paren, group.last] : [kind == :Identifier ? :vcall : :var_ref, leaf]

      def lambda_literal
        list = kind == :ParametersOpen ? parenthesised_parameters : parameters
        [:lambda, list, advance.kind == :LambdaOpen ? before(:BraceClose) { statements } : body]
      end

      def parenthesised_parameters = advance && before(:ParenClose) { [:paren, parameters].tap { block_locals } }

      def parameters
        slots = Hash.new { |all, name| all[name] = [] }
        commas { parameter(slots) } unless ENDINGS.include?(kind) || %i[DefAssign LambdaOpen LambdaDo].include?(kind)
        slots[:rest] << [:excessed_comma] if kind(-1) == :Comma
        required, optional, rest, post, keywords, others, block = slots.fetch_values(*SLOTS) { nil }
        [:params, required, optional, rest&.first, post, keywords, others&.first, block&.first]
      end

      def parameter(slots)
        return slots[:rest] << [:rest_param, parameter_name] if accept(:Splat)
        return slots[:others] << (accept(:Nil) ? :nil : [:kwrest_param, parameter_name]) if accept(:DoubleSplat)
        return slots[:block] << [:blockarg, parameter_name] if accept(:BlockPass)
        return slots[:others] << [:args_forward] if accept(:BeginlessRange)
        return slots[:keywords] << [leaf, !%i[LambdaOpen LambdaDo].include?(kind) && optional_argument || false] if kind == :Label

        name = destructured
        return slots[:optional] << [name, argument] if accept(:Assign)

        slots[slots.key?(:rest) || slots.key?(:optional) ? :post : :required] << name
      end

      def parameter_name = (leaf if kind == :Identifier || kind == :Local)

      def destructured
        return [:rest_param, parameter_name] if accept(:Splat)

        accept(:GroupOpen) ? [:mlhs, *before(:ParenClose) { commas { destructured } }] : leaf
      end
    end
  end
end
