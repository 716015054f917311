# frozen_string_literal: true

require "ripper"

class Ripper
  # Works out the state that CRuby's lexer would be in after each token.
  class States
    OPENING = EXPR_BEG | EXPR_LABEL

    # Every other kind of token leaves EXPR_BEG, apart from those in `after`.
    BY_KIND = {
      EXPR_END => %i[Number Character StringClose BracketClose BraceClose End Nil True False SelfRef File Line Encoding
                     Redo Retry UpperBegin UpperEnd InstanceVariable ClassVariable GlobalVariable],
      OPENING => %i[Comma GroupOpen ArgumentsOpen ParametersOpen ArrayOpen IndexOpen HashOpen PipeOpen PipeClose Pipe IfModifier
                    UnlessModifier WhileModifier UntilModifier RescueModifier InOperator],
      EXPR_ENDFN => %i[ParenClose Arrow],
      EXPR_ARG | EXPR_LABELED => %i[Label LabelClose],
      EXPR_ARG => %i[Super Yield Not NotCall DefinedCall],
      EXPR_MID => %i[Return Break Next Rescue],
      EXPR_FNAME => %i[Def SymbolMark SymbolOpen],
      EXPR_FNAME | EXPR_FITEM => %i[Alias Undef],
      EXPR_DOT => %i[Dot SafeDot Scope],
      EXPR_CLASS => %i[Class SingletonClass]
    }.flat_map { |state, kinds| kinds.map { [it, state] } }.to_h.freeze

    # These leave the state as it was.
    PASSIVE = %i[CommandOpen CommandClose Indent WordBreak Text StringOpen ShellOpen RegexpOpen WordsOpen SymbolsOpen InterpolationOpen
                 RegexpClose].freeze

    # A statement starts after these.
    STARTING = %i[Terminator BlockOpen LambdaOpen Do LambdaDo PipeClose Begin Then Else Elsif If Unless While Until Case When
                  Ensure And Or InterpolationOpen GroupOpen IfModifier UnlessModifier WhileModifier UntilModifier RescueModifier Module].freeze

    # Whether a line break in this state ends an expression.
    def self.complete?(state) = state.anybits?(EXPR_END_ANY | EXPR_ARG_ANY | EXPR_MID) && state.nobits?(EXPR_LABELED)

    def initialize
      @state = EXPR_BEG
      @previous = :Terminator
      @outer = []
      @parentheses = []
      @parameter_ends = Set.new
    end

    def assign(pieces)
      pieces.each do |piece|
        piece.state = @state = after(piece)
        @outer << @state if piece.kind == :InterpolationOpen
        @state = @outer.pop if piece.kind == :InterpolationClose
        @is_defining = piece.kind == :Def || @is_defining && piece.kind != :MethodName
        @previous = starts_body?(piece) ? :Terminator : piece.kind unless piece.type.nil?
      end
    end

    def ends_parameters?(piece) = @parameter_ends.include?(piece.start)

    private

    def starts_body?(piece)
      @parentheses << (piece.kind == :ParametersOpen && @previous != :Arrow) if piece.type == :lparen
      piece.type == :rparen && @parentheses.pop && @parameter_ends.add(piece.start)
    end

    def after(piece)
      case piece.kind
      when *PASSIVE, :InterpolationClose then @state
      when :Local then @previous == :Def ? EXPR_ENDFN : EXPR_END | EXPR_LABEL
      when :Symbol then piece.type == :op ? EXPR_ARG : EXPR_ENDFN
      when :Identifier, :Constant, :MethodName then after_name(piece)
      when :Prefix then piece.type == :kw ? EXPR_ARG : EXPR_BEG
      when :SelfRef then @previous == :Def ? EXPR_ENDFN : EXPR_END
      else BY_KIND.fetch(piece.kind, EXPR_BEG)
      end
    end

    def after_name(piece)
      return EXPR_ARG if piece.type == :op
      return EXPR_ENDFN if @is_defining
      return EXPR_END if @state.anybits?(EXPR_FNAME)

      STARTING.include?(@previous) ? EXPR_CMDARG : EXPR_ARG
    end
  end
end
