# frozen_string_literal: true

class ERB
  class Compiler
    # A line of code that started with `%`.
    PercentLine = Struct.new(:value) do
      alias_method :to_s, :value
    end

    # Splits a template into tags and text. A subclass can add tags to `stags` and `etags`.
    class Scanner
      DEFAULT_STAGS = %w[<%% <%= <%# <%].freeze
      DEFAULT_ETAGS = %w[%%> %>].freeze

      class << self
        # Returns the scanner for a mode.
        def make_scanner(source, trim_mode, percent)
          (SCANNERS[[trim_mode, !!percent]] || SCANNERS[:default]).new(source, trim_mode, percent)
        end

        # Makes a class the scanner for a mode.
        def register_scanner(type, trim_mode, percent) = SCANNERS[[trim_mode, !!percent]] = type
        alias regist_scanner register_scanner

        # Makes a class the scanner for the modes that have none.
        def default_scanner=(type)
          SCANNERS[:default] = type
        end
      end

      # The tag that is open, which the compiler sets.
      attr_accessor :stag

      # The tags that open code, and those that are known inside it.
      attr_reader :stags, :etags

      def initialize(source, trim_mode, percent)
        @src = source
        @trim_mode = trim_mode
        @percent = percent
        @stag = nil
        @stags = DEFAULT_STAGS
        @etags = DEFAULT_ETAGS
      end

      private

      # Yields the text up to each match, and then the match. The pattern is asked for again each time.
      def split(text, pattern)
        position = 0
        while text.byteindex(pattern.call, position)
          start, finish = $~.byteoffset(0)
          yield text.byteslice(position...start), false if start > position
          yield text.byteslice(start...finish), true
          position = finish
        end
        yield text.byteslice(position..), false if position < text.bytesize
      end
    end

    # The scanner for templates with no trim mode.
    class SimpleScanner < Scanner
      # Yields each tag and each run of text.
      def scan
        outside = Regexp.union(stags)
        inside = Regexp.union(etags)
        split(@src, -> { stag ? inside : outside }) { |token, _| yield token }
      end
    end

    # The scanner for the trim mode `-`.
    class ExplicitScanner < Scanner
      # Yields each tag and each run of text, and `:cr` for a newline that is dropped.
      def scan(&)
        outside = Regexp.union(/^[ \t]*<%-/, "<%-", *stags)
        inside = Regexp.union(/-%>(?:\r?\n)?/, *etags)
        split(@src, -> { stag ? inside : outside }) { |token, is_tag| is_tag ? without_dashes(token, &) : yield(token) }
      end

      private

      def without_dashes(tag)
        return yield("<%") if tag.end_with?("<%-") && !stag
        return yield(tag) unless tag.start_with?("-%>")
        return tag.partition("\n").each { yield it unless it.empty? } unless stag

        yield "%>"
        yield :cr if tag.end_with?("\n")
      end
    end

    # The scanner for the modes that look at whole lines.
    class TrimScanner < ExplicitScanner
      # Yields each tag, newline, PercentLine and run of text, and `:cr` for a newline that is dropped.
      def scan(&)
        trimmed = {"-" => [/^[ \t]*<%-/, "<%-", /-%>(?:\r?\n)?/], ">" => [/%>\r?\n/], "<>" => [/%>\r?\n/]}[@trim_mode]
        @tags = Regexp.union(*trimmed, *stags, *etags, "\n")
        @src.each_line do |line|
          next scan_line(line, &) unless @percent && !stag && line.start_with?("%")

          line.start_with?("%%") ? scan_line(line[1..], &) : yield(PercentLine.new(line[1..].chomp))
        end
      end

      private

      def scan_line(line, &)
        drops_newline = @trim_mode == ">" || line.start_with?("<%") && !line.start_with?("<%%")
        split(line, -> { @tags }) do |token, is_tag|
          next yield(token) unless is_tag
          next without_dashes(token, &) unless token.match?(/\A%>\r?\n/)

          yield "%>"
          yield drops_newline ? :cr : "\n"
        end
      end
    end

    SCANNERS = {:default => TrimScanner, [nil, false] => SimpleScanner, ["-", false] => ExplicitScanner}
    private_constant :SCANNERS
  end
end
