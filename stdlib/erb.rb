# frozen_string_literal: true

require "erb/version"
require "erb/compiler"
require "erb/def_method"
require "erb/util"

# Templates with Ruby inside: `<% code %>`, `<%= value %>` and `<%# comment %>`.
#
#   ERB.new("<%= n %> squared is <%= n * n %>").result_with_hash(n: 3)  # => "3 squared is 9"
class ERB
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
    @src, @encoding, @frozen_string = compiler.compile(template)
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
    # The template's variables must not be the main program's.
    hidden = values.keys.select { TOPLEVEL_BINDING.local_variable_defined?(it) }
    scope = hidden.empty? ? TOPLEVEL_BINDING.dup : TOPLEVEL_BINDING.eval("proc { |;#{hidden.join(", ")}| binding }.call")
    values.each { |name, value| scope.local_variable_set(name, value) }
    result(scope)
  end

  # Prints the text.
  def run(scope = TOPLEVEL_BINDING.dup) = print(result(scope))

  # Defines a method in `target` that returns the text. `signature` is a name, with any parameters.
  def def_method(target, signature, filename = "(ERB)")
    target.module_eval("#{@src.sub(/^(?!#|$)/) { "def #{signature}\n" }}\nend\n", filename, -1)
  end

  # Returns a module with a method that returns the text.
  def def_module(signature = "erb") = Module.new.tap { def_method(it, signature, @filename || "(ERB)") }

  # Returns a class with a method that returns the text.
  def def_class(superclass = Object, signature = "result") = Class.new(superclass).tap { def_method(it, signature, @filename || "(ERB)") }
end
