# frozen_string_literal: true

require "psych"

module Psych
  # Classes that walk nodes or objects.
  module Visitors
    autoload :DepthFirst, "psych/visitors/depth_first"
    autoload :Emitter, "psych/visitors/emitter"
    autoload :JSONTree, "psych/visitors/json_tree"
    autoload :NoAliasRuby, "psych/visitors/to_ruby"
    autoload :RestrictedYAMLTree, "psych/visitors/restricted_yaml_tree"
    autoload :ToRuby, "psych/visitors/to_ruby"
    autoload :YAMLTree, "psych/visitors/yaml_tree"

    # Sends each target to the method named for its class, such as `visit_Psych_Nodes_Scalar`, or else for the nearest
    # superclass that has one.
    class Visitor
      # Visits `target`.
      def accept(target) = visit(target)

      private

      def visit(target) = send((@methods ||= {}.compare_by_identity)[target.class] ||= method_for(target.class), target)

      def method_for(type)
        raise TypeError, "#{self.class} cannot visit this object" unless type

        name = :"visit_#{type.name&.gsub("::", "_")}"
        respond_to?(name, true) ? name : method_for(type.superclass)
      end
    end
  end
end
