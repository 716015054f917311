require "did_you_mean"

class UnknownTask < StandardError; end

TaskChecker = Struct.new(:error) do
  def corrections = DidYouMean::SpellChecker.new(dictionary: %w[build]).correct(error.message)
end

DidYouMean.correct_error(UnknownTask, TaskChecker)
puts UnknownTask.new("biuld").detailed_message(highlight: false)
