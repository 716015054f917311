# frozen_string_literal: true

class Ripper
  class Tree
    # Calls, with their arguments and blocks.
    module Calls
      JUMPS = %i[Return Break Next Yield Super].freeze

      private

      def named
        name_kind = word.match?(/\A_[1-9]\z/) ? :Local : kind
        name = leaf
        case kind
        when :ArgumentsOpen then [:method_add_arg, [:fcall, name], parenthesised]
        when :CommandOpen then [:command, name, command_arguments]
        when :BlockOpen, :Do then name_kind == :Local && kind == :Do ? [:var_ref, name] : [:method_add_arg, [:fcall, name], []]
        else {Identifier: [:vcall, name], MethodName: [:method_add_arg, [:fcall, name], []]}.fetch(name_kind, [:var_ref, name])
        end
      end

      # The node with one more call, index or block, or nil if none follows.
      def suffixed(node)
        case kind
        when :Dot, :SafeDot then called(node, leaf)
        when :Scope then scoped_constant? ? [:const_path_ref, node, advance && leaf] : called(node, leaf)
        when :IndexOpen then [:aref, node, advance && before(:BracketClose) { arguments }]
        when :BlockOpen, :Do then [:method_add_block, node, block]
        end
      end

      def scoped_constant? = kind(1) == :Constant && !%i[ArgumentsOpen CommandOpen].include?(kind(2))

      def called(receiver, operator)
        name = kind == :ArgumentsOpen ? :call : leaf
        return [:command_call, receiver, operator, name, command_arguments] if kind == :CommandOpen

        call = [:call, receiver, operator, name]
        kind == :ArgumentsOpen ? [:method_add_arg, call, parenthesised] : call
      end

      def keyword_call
        return [word.to_sym].tap { advance } if kind == :Redo || kind == :Retry
        return unless JUMPS.include?(kind)

        name = word.to_sym
        advance
        return [name, command_arguments] if kind == :CommandOpen
        return {return: [:return0], yield: [:yield0], super: [:zsuper]}.fetch(name, [name, []]) unless kind == :ArgumentsOpen

        [name, name == :super ? parenthesised : [:paren, parenthesised.last || []]]
      end

      def parenthesised = [:arg_paren, expect(:ArgumentsOpen) && before(:ParenClose) { arguments }]

      def command_arguments = expect(:CommandOpen) && before(:CommandClose) { arguments }

      # CRuby leaves out the node for the block after a last comma, and around a lone call without parentheses.
      def arguments
        return if ENDINGS.include?(kind)

        items = commas { item }
        return items.one? ? items[0] : splatted(with_hash(items)) if items.last == [:args_forward]

        passed = items.pop if items.last[0] == :block_pass
        list = splatted(with_hash(items))
        return list if kind(-1) == :Comma || !passed && items.one? && %i[command command_call].include?(items[0][0])

        [:args_add_block, list, passed ? passed[1] : false]
      end

      def item
        return [:args_forward].tap { advance } if kind == :BeginlessRange && kind(1) == :ParenClose
        return [:block_pass, optional_argument] if accept(:BlockPass)
        return [:assoc_splat, optional_argument] if accept(:DoubleSplat)
        return [:assoc_new, leaf, optional_argument] if kind == :Label

        node = value
        kind(-1) == :LabelClose || accept(:Rocket) ? [:assoc_new, node, argument] : node
      end

      def optional_argument = (argument unless ENDINGS.include?(kind))

      def with_hash(items)
        items.chunk { it[0].start_with?("assoc_") }.flat_map { |are_pairs, run| are_pairs ? [[:bare_assoc_hash, run]] : run }
      end

      def block
        is_brace = advance.kind == :BlockOpen
        variables = [:block_var, parameters, before(:PipeClose) { block_locals }] if accept(:PipeOpen)
        is_brace ? [:brace_block, variables, before(:BraceClose) { statements }] : [:do_block, variables, body]
      end

      def block_locals = accept(:Terminator) ? commas { leaf } : false
    end
  end
end
