module OpenSSL
  # The parts of Ruby's library that raise when they are used. A class exists, so that a gem can name it as it loads.
  # A method is not defined, so that `respond_to?` tells the truth.
  module LeftOut
    module_function

    def refuse(feature) = raise(NotImplementedError, "rbsub does not support #{feature}")

    def instance_methods_of(owner, names)
      owner.define_method(:method_missing) do |name, *arguments, &block|
        next super(name, *arguments, &block) unless names.include?(name)

        LeftOut.refuse(is_a?(Module) ? "#{self}.#{name}" : "#{self.class}##{name}")
      end
    end

    def class_methods(owner, names) = instance_methods_of(owner.singleton_class, names)

    def classes(owner, names) = names.each { owner.const_set(it, Class.new(Whole)) }

    # The superclass of the classes of which nothing works.
    class Whole
      def self.new(*) = LeftOut.refuse(name)

      def self.const_missing(constant) = LeftOut.refuse("#{name}::#{constant}")

      def self.method_missing(method, *) = method.start_with?("to_") ? super : LeftOut.refuse("#{name}.#{method}")
    end
  end
  private_constant :LeftOut
end
