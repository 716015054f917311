# Suggestions for a misspelt name. Once it is loaded, NameError, KeyError and NoMatchingPatternKeyError have
# `corrections`, and `DidYouMean.correct_error` gives them to an error of your own.
module DidYouMean
  VERSION = "2.0.0"

  autoload :Jaro, "did_you_mean/jaro_winkler"
  autoload :JaroWinkler, "did_you_mean/jaro_winkler"
  autoload :Levenshtein, "did_you_mean/levenshtein"
  autoload :SpellChecker, "did_you_mean/spell_checker"

  require "did_you_mean/checkers"

  # Words the suggestions.
  class Formatter
    # Returns the lines that follow an error's message, or an empty string.
    def self.message_for(corrections) = corrections.empty? ? "" : "\nDid you mean?  #{corrections.join("\n#{" " * 15}")}"

    def message_for(corrections) = self.class.message_for(corrections)
  end
  PlainFormatter = Formatter

  # What an error with suggestions has.
  module Correctable
    # Returns the names that may have been meant.
    def corrections = spell_checker.corrections

    # Returns the object that finds the corrections.
    def spell_checker = DidYouMean.spell_checkers[self.class.to_s].new(self)

    # Returns the message, which never has the suggestions.
    def original_message = to_s

    # Returns the message with the suggestions of a checker of your own. rbsub's reports explain the built-in errors.
    def detailed_message(highlight: false, did_you_mean: true, **)
      return super if !did_you_mean || spell_checker.is_a?(NullChecker)

      super + DidYouMean.formatter.message_for(corrections)
    end
  end

  @spell_checkers = Hash.new(NullChecker)
  @formatter = Formatter

  class << self
    # The checker for the name of each class of error.
    attr_reader :spell_checkers

    # What words the suggestions.
    attr_accessor :formatter

    # Gives a class of errors suggestions. The checker is made with `new(error)`, and asked for its `corrections`.
    def correct_error(error_class, checker)
      error_class.prepend(Correctable) if error_class.is_a?(Module) && !error_class.include?(Correctable)
      spell_checkers[error_class.to_s] = checker
    end
  end

  correct_error(NameError, NameErrorCheckers)
  correct_error(NoMethodError, MethodNameChecker)
  correct_error(KeyError, KeyErrorChecker)
  correct_error(NoMatchingPatternKeyError, PatternKeyNameChecker)
end
