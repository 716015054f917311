# frozen_string_literal: true

require "json.so"

module JSON
  class Ext::Generator::State
    DEFAULTS = {
      indent: "", space: "", space_before: "", object_nl: "", array_nl: "", as_json: false, allow_nan: false,
      ascii_only: false, max_nesting: 100, script_safe: false, strict: false, depth: 0, buffer_initial_length: 1024
    }.freeze
    VARIABLES = DEFAULTS.to_h { |name, _| [name, :"@#{name}"] }.merge(escape_slash: :@script_safe).freeze
    private_constant :DEFAULTS, :VARIABLES

    DEFAULTS.each_key do |name|
      define_method(name) { self[name] }
      attr_writer name unless name == :buffer_initial_length
    end
    alias escape_slash script_safe
    alias escape_slash= script_safe=

    # Is kept, and has no effect.
    def buffer_initial_length=(length)
      @buffer_initial_length = length if length.positive?
    end

    # Returns a state for a hash of options or nil. A state is returned as it is.
    def self.from_state(options) = options.is_a?(self) ? options : new(options)

    # Returns `object` as JSON text with these options, or writes that to `io`.
    def self.generate(object, options, io) = new(options).generate(object, io)

    def initialize(options = nil)
      configure(options) if options
    end

    # Changes the settings that `options` has.
    def configure(options)
      raise TypeError, "can't convert #{options.class} into Hash" unless options.respond_to?(:to_hash) || options.respond_to?(:to_h)

      (Hash.try_convert(options) || options.to_h).each { |name, value| self[name] = value }
      self
    end
    alias merge configure

    # Returns the setting with this name.
    def [](name)
      return public_send(name) if name.end_with?("?")

      variable = VARIABLES[name.to_sym] || :"@#{name}"
      instance_variable_defined?(variable) ? instance_variable_get(variable) : DEFAULTS[name.to_sym]
    end

    # Changes the setting with this name.
    def []=(name, value)
      instance_variable_set(VARIABLES[name.to_sym] || :"@#{name}", value)
    end

    # Returns whether NaN and the infinities may be written.
    def allow_nan? = !!allow_nan

    # Returns whether characters beyond ASCII are escaped.
    def ascii_only? = !!ascii_only

    # Returns whether the text is safe inside an HTML script element.
    def script_safe? = !!script_safe
    alias escape_slash? script_safe?

    # Returns whether objects that JSON has no form for are refused.
    def strict? = !!strict

    # Returns whether there is a limit on nesting.
    def check_circular? = !!max_nesting && max_nesting != 0

    # Returns `object` as JSON text, or writes that to `io`.
    def generate(object, io = nil)
      text = JSON.generate(object, self)
      io ? io.tap { io.write(text) } : text
    end

    # Returns the settings.
    def to_h = (DEFAULTS.keys | instance_variables.map { it[1..].to_sym }).to_h { [it, self[it]] }
    alias to_hash to_h

    private

    # The native generator asks these of an object that JSON has no form for, when it is strict.
    def fragment_text(object) = (object.json if object.is_a?(Fragment))

    def convert(object, is_key) = as_json ? as_json.to_proc.call(object, is_key) : object
  end

  State = Ext::Generator::State
end
