# frozen_string_literal: true

# Ripper shows the workings of CRuby's parser, which rbsub does not have. The library loads, so that code which uses it
# only to improve a message can fall back, but every use raises.
class Ripper
  # It is a SyntaxError because that is how callers expect to hear that some source could not be parsed.
  class Unsupported < SyntaxError; end

  %i[new lex parse sexp sexp_raw tokenize].each do |name|
    define_singleton_method(name) { |*, **| raise Unsupported, "rbsub does not support Ripper" }
  end
end
