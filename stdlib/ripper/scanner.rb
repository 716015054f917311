# frozen_string_literal: true

require "ripper"
require "ripper/states"
require "strscan"

class Ripper
  # Turns the tokens of rbsub's lexer into Ripper's, which also cover the spaces and comments between them.
  class Scanner
    # `kind` is the name in src/syntax/token.rs, and `type` is Ripper's. An invisible token has no type, and a space no kind.
    Piece = Struct.new(:kind, :type, :start, :stop, :state)

    # A string or a list of words that is open. `from` is where its text goes on, and `lines` are those of a `<<~` heredoc.
    Literal = Struct.new(:type, :from, :terminator, :line_end, :lines)

    TYPES = {
      ivar: %i[InstanceVariable], cvar: %i[ClassVariable], label: %i[Label], comma: %i[Comma], period: %i[Dot],
      lparen: %i[GroupOpen ArgumentsOpen ParametersOpen], rparen: %i[ParenClose], lbracket: %i[ArrayOpen IndexOpen],
      rbracket: %i[BracketClose], lbrace: %i[HashOpen BlockOpen], rbrace: %i[BraceClose], tlambeg: %i[LambdaOpen],
      tlambda: %i[Arrow], const: %i[Constant], ident: %i[Identifier Local]
    }.flat_map { |type, kinds| kinds.map { [it, type] } }.to_h.freeze

    KEYWORDS = %w[
      BEGIN END __ENCODING__ __FILE__ __LINE__ alias and begin break case class def defined? do else elsif end ensure false for if in
      module next nil not or redo rescue retry return self super then true undef unless until when while yield
    ].freeze

    OPENERS = {StringOpen: :tstring_beg, SymbolOpen: :symbeg, ShellOpen: :backtick, RegexpOpen: :regexp_beg}.freeze
    CLOSERS = {StringClose: :tstring_end, LabelClose: :label_end, RegexpClose: :regexp_end}.freeze
    WORD_LISTS = {"w" => :qwords_beg, "W" => :words_beg, "i" => :qsymbols_beg, "I" => :symbols_beg}.freeze
    SEPARATOR = /[^\S\n]*\n|[^\S\n]+/n

    # The pieces in the order that the grammar reads them, which puts a heredoc's body right after its opener.
    attr_reader :pieces, :error, :error_offset, :encoding

    def initialize(source, first_line, tokens, error)
      @encoding = source.encoding
      @source = source.b
      @first_line = first_line
      @error, @error_offset = error
      @pieces, @open, @heredoc_ends = [], [], {}
      add(*tokens.shift, tokens) until tokens.empty?
      add_text(@source.size) if @open.last&.from
    end

    # Every token that has text, in the order of the source.
    def tokens
      @tokens ||= begin
        @states = States.new.tap { it.assign(pieces) }
        previous = Piece.new(nil, nil, 0, @source.start_with?("\xEF\xBB\xBF".b) ? 3 : 0, EXPR_BEG)
        visible = pieces.select(&:type).sort_by(&:start).flat_map { |piece| [*between(previous, piece), previous = piece] }
        join_comments(visible + between(previous, Piece.new(nil, nil, @source.size)))
      end
    end

    def text(piece) = @source.byteslice(piece.start...piece.stop).force_encoding(encoding)

    def position(offset)
      @line_starts ||= @source.each_line.with_object([0]) { |line, starts| starts << starts.last + line.size if line.end_with?("\n") }
      index = (@line_starts.bsearch_index { it > offset } || @line_starts.size) - 1
      [@first_line + index, offset - @line_starts[index]]
    end

    private

    def emit(kind, type, start, stop) = Piece.new(kind, type, start, stop).tap { @pieces << it }

    def add(kind, start, stop, rest)
      word = @source.byteslice(start...stop)
      case kind
      when :Text, :Indent, :WordBreak, :Stray then nil
      when :CommandOpen, :CommandClose then emit(kind, nil, start, start)
      when :StringOpen, :SymbolOpen, :ShellOpen, :RegexpOpen, :WordsOpen, :SymbolsOpen then open_literal(kind, start, word, rest)
      when :StringClose, :LabelClose, :RegexpClose then close_literal(kind, start, stop)
      when :InterpolationOpen then open_code(start, word)
      when :InterpolationClose then close_code(start, stop, word)
      when :Symbol then emit(:SymbolMark, :symbeg, start, start + 1) && emit(kind, name_type(word[1..]), start + 1, stop)
      when :MethodName then add_method_name(start, word)
      when :SingletonClass then emit(kind, :kw, start, start + 5) && emit(:SingletonMark, :op, stop - 2, stop)
      when :Number then add_number(start, word)
      when :Terminator then emit(kind, {";" => :semicolon, "do" => :kw}.fetch(word, :nl), start, stop)
      when :GlobalVariable then emit(kind, name_type(word), start, stop)
      else emit(kind, TYPES[kind] || (word.match?(/\A\w/n) ? :kw : :op), start, stop)
      end
    end

    def name_type(name)
      case name
      when /\A\$(?:[1-9]\d*|[&`'+])\z/n then :backref
      when /\A(?:@@|@|\$)./n then {"@@" => :cvar, "@" => :ivar, "$" => :gvar}[name[/@@|./n]]
      when /\A[A-Z][\w\x80-\xff]*\z/n then KEYWORDS.include?(name) ? :kw : :const
      when /\A[\w\x80-\xff]/n then KEYWORDS.include?(name) ? :kw : :ident
      else name == "`" ? :backtick : :op
      end
    end

    def add_method_name(start, name)
      return add(:Symbol, start, start + name.size, nil) if name.start_with?(":")

      type = name_type(name)
      is_called = %i[Dot SafeDot Scope].include?(pieces.last&.kind) && pieces[-3]&.kind != :Def
      emit(:MethodName, type == :kw && is_called ? :ident : type, start, start + name.size)
    end

    def add_number(start, word)
      stop = start + word.size
      start = emit(:Sign, :op, start, start + 1).stop if word.start_with?("-")
      type = {"i" => :imaginary, "r" => :rational}[word[-1]] || (word.match?(/\A[-+]?[\d_]+[.eE]/n) ? :float : :int)
      emit(:Number, type, start, stop)
    end

    def open_literal(kind, start, word, rest)
      stop = start + word.size
      return rest.shift(2) && emit(:Character, :CHAR, start, stop) if word.start_with?("?")
      return open_heredoc(kind, start, word) if word.start_with?("<<")

      type = OPENERS[kind] || WORD_LISTS[word[1]]
      @open << Literal.new(emit(kind, type, start, stop).type, stop)
    end

    def open_heredoc(kind, start, word)
      line_end = @source.index("\n", emit(kind, :heredoc_beg, start, start + word.size).stop) || @source.size
      name = word.sub(/\A<<[-~]?(["'`]?)(.*)\1\z/n, '\2')
      terminator = Regexp.new("^#{"[ \t]*" if word.match?(/\A<<[-~]/n)}#{Regexp.escape(name)}\r?(?:\n|\\z)".b, Regexp::NOENCODING)
      @open << Literal.new(:heredoc_beg, @heredoc_ends.fetch(line_end, line_end + 1), terminator, line_end, ([] if word[2] == "~"))
    end

    def close_literal(kind, start, stop)
      literal = @open.last
      start, stop = terminator_of(literal) if literal.terminator
      add_text(start)
      dedent(literal.lines) if literal.lines
      @heredoc_ends[literal.line_end] = stop if literal.terminator
      @open.pop
      emit(kind, literal.terminator ? :heredoc_end : CLOSERS[kind], start, stop)
    end

    def terminator_of(heredoc) = heredoc.terminator.match(@source, heredoc.from)&.offset(0) || [@source.size] * 2

    def open_code(start, word)
      add_text(start)
      @open.last.lines&.push(Piece.new(nil, nil, start, start))
      @open << Literal.new(emit(:InterpolationOpen, word == "#" ? :embvar : :embexpr_beg, start, start + word.size).type)
    end

    def close_code(start, stop, word)
      emit(:InterpolationClose, (:embexpr_end if word == "}"), start, stop)
      @open.pop
      @open.last.from = stop
    end

    def add_text(stop)
      literal = @open.last
      start = literal.from
      text = @source.byteslice(start...stop) || ""
      is_list = WORD_LISTS.value?(literal.type)
      parts = is_list ? text.scan(/#{SEPARATOR}|(?:\\.|\S)+/mno) : literal.lines ? text.lines : [text] - [""]
      parts.each do |part|
        is_separator = is_list && part.match?(/\A\s/n)
        piece = emit(is_separator ? :WordBreak : :Text, is_separator ? :words_sep : :tstring_content, start, start += part.size)
        literal.lines&.push(piece)
      end
    end

    # Makes the indentation that the lines of a `<<~` heredoc share into tokens of its own.
    def dedent(parts)
      lines = parts.select { @source.getbyte(it.start - 1) == 10 }.map { [it, @source.byteslice(it.start...it.stop)] }
      width = lines.reject { |_, line| line.match?(/\A[ \t]*\r?\n/n) }.map { |_, line| line[/\A[ \t]*/n].size }.min || 0
      lines.each do |piece, line|
        indent = [line[/\A[ \t]*/n].size, width].min
        next if indent.zero?

        emit(:Indent, :ignored_sp, piece.start, piece.start += indent)
        piece.kind, piece.type = :Indent, nil if piece.start == piece.stop
      end
    end

    # The spaces, comments and line breaks after a token.
    def between(previous, following)
      return [] if previous.stop >= following.start

      reader = @reader ||= StringScanner.new(@source, fixed_anchor: true)
      reader.pos = previous.stop
      state = @states.ends_parameters?(previous) ? EXPR_BEG : previous.state
      found = []
      while reader.pos < following.start && found.last&.type != :__end__
        start = reader.pos
        type = blank_type(reader, found.last&.type) or break
        if type == :ignored_nl && States.complete?(state) && !%i[Dot SafeDot].include?(following.kind)
          type = :nl
          state = EXPR_BEG
        end
        found << Piece.new(nil, type, start, reader.pos, state)
      end
      found
    end

    def blank_type(reader, last)
      if last == :embdoc_beg || last == :embdoc then reader.skip(/=end\b.*\n?/n) ? :embdoc_end : (:embdoc if reader.skip(/.+\n?|\n/n))
      elsif reader.skip(/\r?\n/n) then :ignored_nl
      elsif reader.skip(/(?:[ \t\f\v]|\r(?!\n))+|\\\r?\n/n) then :sp
      elsif reader.skip(/#.*/n) then :comment
      elsif reader.skip(/^=begin\b.*\n?/n) then :embdoc_beg
      elsif reader.skip(/^__END__\r?(?:\n|\z)/n) then :__end__
      end
    end

    # A comment takes the line break after it.
    def join_comments(tokens)
      tokens.each_with_object([]) do |token, joined|
        last = joined.last
        is_break = token.type == :nl || token.type == :ignored_nl
        next last.stop = token.stop if is_break && last&.type == :comment && @source.getbyte(last.stop - 1) != 10

        joined << token
      end
    end
  end
end
