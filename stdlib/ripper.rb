# frozen_string_literal: true

require "ripper.so"

# Reads Ruby source into tokens or a tree, in the forms that CRuby's Ripper gives.
#
# A subclass is told of tokens and of syntax errors. It is not told of the grammar's rules, which are CRuby's own.
#
#   Ripper.tokenize("a + 1")  # => ["a", " ", "+", " ", "1"]
class Ripper
  # A part of Ripper that rbsub leaves out. It is a SyntaxError because that is how callers expect to hear that some
  # source could not be parsed.
  class Unsupported < SyntaxError; end

  # The kinds of token.
  SCANNER_EVENTS = %i[
    CHAR __end__ backref backtick comma comment const cvar embdoc embdoc_beg embdoc_end embexpr_beg embexpr_end embvar float
    gvar heredoc_beg heredoc_end ident ignored_nl imaginary int ivar kw label label_end lbrace lbracket lparen nl op period
    qsymbols_beg qwords_beg rational rbrace rbracket regexp_beg regexp_end rparen semicolon sp symbeg symbols_beg tlambda
    tlambeg tstring_beg tstring_content tstring_end words_beg words_sep ignored_sp
  ].freeze

  # The number of arguments of each event.
  SCANNER_EVENT_TABLE = SCANNER_EVENTS.to_h { [it, 1] }.freeze

  STATE_NAMES = %w[BEG END ENDARG ENDFN ARG CMDARG MID FNAME DOT CLASS LABEL LABELED FITEM].freeze
  private_constant :STATE_NAMES

  STATE_NAMES.each_with_index { |name, bit| const_set("EXPR_#{name}", 1 << bit) }
  EXPR_NONE = 0
  EXPR_VALUE = EXPR_BEG
  EXPR_BEG_ANY = EXPR_BEG | EXPR_MID | EXPR_CLASS
  EXPR_ARG_ANY = EXPR_ARG | EXPR_CMDARG
  EXPR_END_ANY = EXPR_END | EXPR_ENDARG | EXPR_ENDFN

  autoload :Filter, "ripper/filter"
  autoload :Lexer, "ripper/lexer"
  autoload :Scanner, "ripper/scanner"
  autoload :Tree, "ripper/tree"
  private_constant :Scanner, :Tree

  class << self
    # Makes a parser and runs it.
    def parse(...) = new(...).parse

    # Returns the line and column, the kind, the text and the Lexer::State of each token.
    def lex(source, filename = "-", lineno = 1, raise_errors: false) = Lexer.new(source, filename, lineno).lex(raise_errors:)

    # Returns the text of each token.
    def tokenize(...) = lex(...).map { it[2] }

    # Returns the syntax tree as nested arrays, or nil if the source has an error.
    #
    #   Ripper.sexp("a")  # => [:program, [[:vcall, [:@ident, "a", [1, 0]]]]]
    def sexp(source, filename = "-", lineno = 1, raise_errors: false) = new(source, filename, lineno).__send__(:tree, raise_errors)

    # Raises Unsupported.
    def sexp_raw(*, **) = raise(Unsupported, "rbsub does not support Ripper.sexp_raw. Ripper.sexp has the same tree")

    # Raises Unsupported for the tables and the classes of parser events.
    def const_missing(name)
      return super unless %i[EVENTS PARSER_EVENTS PARSER_EVENT_TABLE SexpBuilder SexpBuilderPP].include?(name)

      raise Unsupported, "rbsub does not support Ripper's parser events, which Ripper::#{name} is for. Ripper.sexp has the tree"
    end

    # Returns the name of a state.
    def lex_state_name(state) = state.zero? ? "NONE" : STATE_NAMES.select.with_index { |_, bit| state[bit] == 1 }.join("|")
  end

  # The name of the source.
  attr_reader :filename

  # The place, the state and the text of the token that is being told of.
  attr_reader :lineno, :column, :state, :token

  # Takes a string, or anything with `gets`.
  def initialize(source, filename = "(ripper)", lineno = 1)
    text = source.respond_to?(:gets) ? Enumerator.produce { source.gets }.take_while(&:itself).join : String.try_convert(source)
    raise TypeError, "wrong argument; expected String or IO, but got #{source.class}" unless text

    @filename = filename
    @scanner = Scanner.new(text, lineno, *scan(text))
  end

  # Calls `on_KIND` for each token, and then `on_parse_error` if the source has an error.
  def parse
    refuse_rules
    @scanner.tokens.each do |piece|
      @lineno, @column = @scanner.position(piece.start)
      @state = piece.state
      __send__(:"on_#{piece.type}", @token = @scanner.text(piece))
    end
    @lineno, @column = @scanner.position(@scanner.error_offset) if error?
    on_parse_error(@scanner.error) if error?
    nil
  end

  # Returns whether the source has a syntax error.
  def error? = !@scanner.error.nil?

  # Returns whether the source has `__END__`.
  def end_seen? = @scanner.tokens.last&.type == :__end__

  # Returns the encoding of the source.
  def encoding = @scanner.encoding

  private

  [:parse_error, *SCANNER_EVENTS].each { |event| define_method(:"on_#{event}") { |text| text } }

  def tree(raise_errors)
    raise SyntaxError, @scanner.error if error? && raise_errors

    Tree.new(@scanner).program unless error?
  end

  # A subclass that waits for a rule would otherwise be told nothing, and give a wrong answer.
  def refuse_rules
    own = self.class.ancestors.take_while { it != Ripper }.flat_map { it.instance_methods(false) + it.private_instance_methods(false) }
    rule = own.grep(/\Aon_/).find { !Ripper.private_method_defined?(it) && !it.end_with?("_error") }
    raise Unsupported, "rbsub does not support Ripper's parser events, such as #{rule}. Ripper.sexp has the tree" if rule
  end
end
