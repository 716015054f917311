# frozen_string_literal: true

require "erb/scanner"

class ERB
  # Turns a template into Ruby that has the same line numbers. A subclass can change the code for each kind of tag.
  class Compiler
    # Collects the statements.
    class Buffer
      # The code so far.
      attr_reader :script

      def initialize(compiler, encoding = nil, frozen = nil)
        @ending = compiler.post_cmd
        @statements = compiler.pre_cmd.dup
        @script = "".b
        @script << "#coding:#{encoding}\n" if encoding
        @script << "#frozen-string-literal:#{frozen}\n" unless frozen.nil?
      end

      # Adds a statement to the line.
      def push(statement) = @statements << statement

      # Ends the line.
      def cr = flush << "\n"

      # Adds the compiler's `post_cmd`, and ends the code.
      def close
        @statements.concat(@ending)
        flush
      end

      private

      def flush = @script << @statements.slice!(0..).map { it.to_s.b }.join("; ")
    end

    # Whether lines that start with `%` are code, and which of `-`, `>` and `<>` drops newlines.
    attr_reader :percent, :trim_mode

    # The code that starts the output and that ends it, and the calls that add text and values to it.
    attr_accessor :pre_cmd, :post_cmd, :put_cmd, :insert_cmd

    # `trim_mode` has `%` for lines of code, and one of `-`, `>` and `<>` for dropping newlines.
    def initialize(trim_mode)
      @percent, @trim_mode = prepare_trim_mode(trim_mode)
      @pre_cmd = []
      @post_cmd = []
      @put_cmd = @insert_cmd = "print"
    end

    # Returns the code, the template's encoding, and its `frozen_string_literal` setting.
    def compile(template)
      raise ArgumentError, "#{template.encoding} is not ASCII compatible" if template.encoding.dummy?

      encoding, frozen = magic_comments(template)
      out = Buffer.new(self, encoding, frozen)
      scanner = make_scanner(template.b)
      self.content = +""
      scanner.scan { scanner.stag ? compile_etag(it, out, scanner) : compile_stag(it, out, scanner) }
      flush_text(out)
      out.close
      [out.script.force_encoding(encoding), encoding, frozen]
    end

    # Handles a token that is outside any tag.
    def compile_stag(token, out, scanner)
      case token
      when "<%", "<%=", "<%#"
        flush_text(out)
        scanner.stag = token
      when PercentLine
        flush_text(out)
        out.push(token.to_s)
        out.cr
      when :cr then out.cr
      else
        content << (token == "<%%" ? "<%" : token)
        flush_text(out) if token == "\n"
      end
    end

    # Handles a token that is inside a tag.
    def compile_etag(token, out, scanner)
      return content << (token == "%%>" ? "%>" : token) unless token == "%>"

      compile_content(scanner.stag, out)
      scanner.stag = nil
      self.content = +""
    end

    # Adds the code for a whole tag, whose inside is `content`.
    def compile_content(stag, out)
      case stag
      when "<%=" then add_insert_cmd(out, content)
      when "<%#" then out.push("\n" * content.count("\n"))
      when "<%"
        out.push(content.end_with?("\n") ? content.chomp : content)
        out.cr if content.end_with?("\n")
      end
    end

    # Adds the code that puts out some text.
    def add_put_cmd(out, text) = out.push("#{put_cmd} #{text.dump}.freeze#{"\n" * text.count("\n")}")

    # Adds the code that puts out the value of an expression.
    def add_insert_cmd(out, code) = out.push("#{insert_cmd}((#{code}).to_s)")

    # Returns the scanner for a template.
    def make_scanner(source) = Scanner.make_scanner(source, trim_mode, percent)

    # Returns the `percent` and `trim_mode` that a mode stands for.
    def prepare_trim_mode(mode)
      return [false, [nil, ">", "<>"][mode || 0]] if mode in nil | 0..2

      unless mode.is_a?(String) && mode.match?(/\A(%|-|>|<>){1,2}\z/)
        warn "Invalid ERB trim mode: #{mode.inspect} (trim_mode: nil, 0, 1, 2, or String composed of '%' and/or '-', '>', '<>')", uplevel: 4
      end
      mode.is_a?(String) ? [mode.include?("%"), mode[/-/] || mode[/<>/] || mode[/>/]] : [false, nil]
    end

    private

    # The text or code that has been scanned and not yet added.
    attr_accessor :content

    def flush_text(out)
      add_put_cmd(out, content) unless content.empty?
      self.content = +""
    end

    def magic_comments(template)
      comments = template.b[percent ? /\A(?:<%#.*%>|%#.*\n)*/ : /\A(?:<%#.*%>)*/]
      name = comments[/coding\s*[=:]\s*([\w-]+)/, 1]&.sub(/-(?:mac|dos|unix)\z/i, "")
      [name ? Encoding.find(name) : template.encoding, comments[/frozen[-_]string[-_]literal\s*:\s*(\w+)/, 1]]
    end
  end
end
