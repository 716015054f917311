# frozen_string_literal: true

class ERB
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
end
