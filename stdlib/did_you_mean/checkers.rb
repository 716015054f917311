module DidYouMean
  # The checker that has no suggestions. The others give it a misspelt `word` and a `dictionary`.
  class NullChecker
    def initialize(error = nil)
      @error = error
    end

    # Returns what may have been meant.
    def corrections
      SpellChecker.new(dictionary:).correct(word).uniq
    rescue ArgumentError
      # An error that a script made may have no receiver or key.
      []
    end

    private

    def word = ""

    def dictionary = []
  end

  # Suggests the receiver's methods.
  class MethodNameChecker < NullChecker
    private

    def word = @error.name

    def dictionary
      lists = @error.is_a?(NoMethodError) && !@error.private_call? ? %i[methods] : %i[methods private_methods]
      names = lists.flat_map { Kernel.instance_method(it).bind_call(@error.receiver) }
      nil.equal?(@error.receiver) ? names - nil.methods : names
    end
  end

  # Suggests the receiver's methods and instance variables.
  class VariableNameChecker < MethodNameChecker
    private

    def dictionary = super + Kernel.instance_method(:instance_variables).bind_call(@error.receiver)
  end

  # Suggests the constants that can be seen from a class.
  class ClassNameChecker < NullChecker
    private

    def word = @error.name

    def dictionary = (@error.receiver.constants | Object.constants).map(&:to_s)
  end

  # Suggests a hash's keys.
  class KeyErrorChecker < NullChecker
    def corrections = super.map(&:inspect)

    private

    def word = @error.key

    def dictionary = @error.receiver.respond_to?(:keys) ? @error.receiver.keys : []
  end

  # Suggests the keys of the hash that a pattern did not match.
  class PatternKeyNameChecker < KeyErrorChecker
    private

    def dictionary = @error.matchee.keys
  end

  # Chooses the checker for a NameError.
  module NameErrorCheckers
    def self.new(error) = (error.message.start_with?("uninitialized constant") ? ClassNameChecker : VariableNameChecker).new(error)
  end
end
