# frozen_string_literal: true

require "cgi/escape"

# Templates with Ruby inside: `<% code %>`, `<%= value %>` and `<%# comment %>`.
#
#   ERB.new("<%= n %> squared is <%= n * n %>").result_with_hash(n: 3)  # => "3 squared is 9"
class ERB
  VERSION = "6.0.1"

  # Turns a template into Ruby that has the same line numbers.
  class Compiler
    TAG = /<%%|<%([=#-]?)((?:%%>|.)*?)(-?)%>(\r?\n)?/m
    private_constant :TAG

    # The code that starts the output and that ends it, and the calls that add text and values to it.
    attr_accessor :pre_cmd, :post_cmd, :put_cmd, :insert_cmd

    # `trim_mode` has `%` for lines of code, and one of `-`, `>` and `<>` for dropping newlines.
    def initialize(trim_mode)
      mode = trim_mode.is_a?(Integer) ? ["", ">", "<>"][trim_mode] : trim_mode
      unless trim_mode.nil? || trim_mode == 0 || mode&.match?(/\A(%|-|>|<>){1,2}\z/)
        warn "Invalid ERB trim mode: #{trim_mode.inspect} (trim_mode: nil, 0, 1, 2, or String composed of '%' and/or '-', '>', '<>')", uplevel: 3
      end
      @percent = mode&.include?("%")
      @trim = mode&.slice(/-/) || mode&.slice(/<?>/)
      @pre_cmd = @post_cmd = []
      @put_cmd = @insert_cmd = "print"
    end

    # Returns the code, and the template's encoding.
    def compile(template)
      encoding = Encoding.find(template[/\A<%#.*?coding\s*[:=]\s*([\w-]+)/, 1] || template.encoding)
      @code = +"#coding:#{encoding}\n#{@pre_cmd.map { "#{it}; " }.join}"
      translate(template.dup.force_encoding(encoding))
      [(@code << @post_cmd.join("; ")).force_encoding(encoding), encoding]
    end

    private

    def translate(template)
      position = 0
      while (match = next_tag(template, position))
        add_text(text_before(match, template.byteslice(position...match.bytebegin(0))))
        add_tag(match, template)
        position = match.byteend(0)
      end
      add_text(template.byteslice(position..))
    end

    def next_tag(template, position)
      template.byteindex(@percent ? /#{TAG}|^%(%|[^\n]*\n?)/ : TAG, position) && $~
    end

    def text_before(match, text)
      return text unless match[1] == "-" && @trim == "-"

      text.sub(/^[ \t]*\z/, "")
    end

    def add_tag(match, template)
      kind, code, dash, newline, line = match.captures
      return line.start_with?("%") ? add_text(line) : @code << line.chomp << "\n" if line
      return add_text("<%") unless code

      add_code(kind, code.gsub("%%>", "%>"), dash)
      trims?(dash, template, match) ? @code << newline.to_s.delete("\r") : add_text(newline.to_s)
    end

    def add_code(kind, code, dash)
      code = "#{kind if kind == "-"}#{code}#{dash}" unless @trim == "-"
      # A comment at the end of the code must not swallow what follows.
      ending = code.lines.last&.match?(/#(?!\{)[^"'\n]*\z/) ? "\n" : ""
      @code << case kind
               when "#" then "\n" * code.count("\n")
               when "=" then "#{@insert_cmd}((#{code}#{ending}).to_s); "
               else "#{code}#{ending}; "
               end
    end

    def trims?(dash, template, match)
      return template.byteslice((template.byterindex("\n", match.bytebegin(0)) || -1) + 1, 2) == "<%" if @trim == "<>"

      @trim == ">" || (@trim == "-" && dash == "-")
    end

    def add_text(text)
      @code << "#{@put_cmd} #{text.b.dump.delete_suffix('.dup.force_encoding("BINARY")')}.freeze#{"\n" * text.count("\n")}; " unless text.empty?
    end
  end

  # Escaping for use in templates.
  module Util
    # Escapes a value for HTML.
    def html_escape(value) = CGI.escapeHTML(value.to_s)

    # Escapes a value for a URL.
    def url_encode(value) = CGI.escapeURIComponent(value.to_s)

    alias h html_escape
    alias u url_encode
    module_function :h, :u, :html_escape, :url_encode
  end

  # Lets a class define a method from a template.
  module DefMethod
    # Defines `name` from an ERB or from the template in a file.
    def def_erb_method(name, template)
      return template.def_method(self, name, template.filename || "(ERB)") unless template.is_a?(String)

      ERB.new(File.read(template)).def_method(self, name, template)
    end
    module_function :def_erb_method
    public :def_erb_method
  end

  # Returns the version of the library that this follows.
  def self.version = VERSION

  # The Ruby that the template became, and its encoding.
  attr_reader :src, :encoding

  # Where errors say that the template is.
  attr_accessor :filename, :lineno

  # Compiles a template. `eoutvar` names the variable that collects the output.
  def initialize(template, trim_mode: nil, eoutvar: "_erbout")
    compiler = make_compiler(trim_mode)
    set_eoutvar(compiler, eoutvar)
    @src, @encoding = compiler.compile(template)
    @lineno = 0
  end

  # Returns the compiler to use.
  def make_compiler(trim_mode) = Compiler.new(trim_mode)

  # Makes `compiler` collect the output in the variable `name`.
  def set_eoutvar(compiler, name = "_erbout")
    compiler.put_cmd = compiler.insert_cmd = "#{name}.<<"
    compiler.pre_cmd = ["#{name} = +''"]
    compiler.post_cmd = [name]
  end

  # Sets `filename`, and `lineno` if it is given.
  def location=((filename, lineno))
    @filename = filename
    @lineno = lineno if lineno
  end

  # Returns the text, using the variables of `scope`.
  def result(scope = TOPLEVEL_BINDING.dup) = eval(@src, scope, @filename || "(erb)", @lineno)

  # Returns the text, with a local variable for each entry of `values`.
  def result_with_hash(values)
    scope = TOPLEVEL_BINDING.eval("proc { |;#{[*values.keys, "_erb_scope"].join(", ")}| binding }.call")
    values.each { |name, value| scope.local_variable_set(name, value) }
    result(scope)
  end

  # Prints the text.
  def run(scope = TOPLEVEL_BINDING.dup) = print(result(scope))

  # Defines a method in `target` that returns the text. `signature` is a name, with any parameters.
  def def_method(target, signature, filename = "(ERB)")
    target.module_eval("#{@src.sub("\n", "\ndef #{signature}\n")}\nend\n", filename, -1)
  end

  # Returns a module with a method that returns the text.
  def def_module(signature = "erb") = Module.new.tap { def_method(it, signature, @filename || "(ERB)") }

  # Returns a class with a method that returns the text.
  def def_class(superclass = Object, signature = "result") = Class.new(superclass).tap { def_method(it, signature, @filename || "(ERB)") }
end
