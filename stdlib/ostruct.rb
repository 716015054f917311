# frozen_string_literal: true

# An object whose attributes are made by assigning to them.
#
#   person = OpenStruct.new(name: "Ada")
#   person.age = 36
#   person  # => #<OpenStruct name="Ada", age=36>
class OpenStruct
  VERSION = "0.6.3"

  # Starts with the attributes of a hash, or of anything with `each_pair`.
  def initialize(attributes = nil) = start_with!(attributes)

  # Returns an attribute, or nil.
  def [](name) = @table[name.to_sym]

  # Sets an attribute.
  def []=(name, value)
    set_attribute!(name, value)
  end

  # Returns a nested value, starting from an attribute.
  def dig(name, *rest)
    raise TypeError, "#{name} is not a symbol nor a string" unless name.respond_to?(:to_sym)

    @table.dig(name.to_sym, *rest)
  end

  # Removes an attribute, and returns its value. For a missing one it yields, or raises NameError.
  def delete_field(name, &missing)
    name = name.to_sym
    value = @table.delete(name) do
      return missing.call if missing

      ::Kernel.raise NameError.new("no field '#{name}' in #{self}", name)
    end
    [name, :"#{name}="].each { singleton_class!.remove_method(it) if singleton_class!.method_defined?(it, false) }
    value
  end

  # Returns the attributes as a hash.
  def to_h(&block) = block ? @table.to_h(&block) : @table.dup

  # Yields each attribute's name and value.
  def each_pair(&block)
    return to_enum!(:each_pair) { @table.size } unless block

    @table.each_pair(&block)
    self
  end

  # Returns whether `other` has equal attributes.
  def ==(other) = OpenStruct === other && @table == other.table!

  # Returns whether `other` has attributes that are `eql?`.
  def eql?(other) = OpenStruct === other && @table.eql?(other.table!)

  # Returns a number that is the same for objects that are `eql?`.
  def hash = @table.hash

  # Forbids changes to the attributes.
  def freeze
    @table.freeze
    super
  end

  # Returns the class and the attributes.
  def inspect
    inspecting = (Thread.current[:ostruct_inspecting] ||= {}.compare_by_identity)
    return "#<#{class!} ...>" if inspecting.key?(self)

    begin
      inspecting[self] = true
      "#<#{class!}#{@table.map { |name, value| " #{name}=#{value.inspect}" }.join(",")}>"
    ensure
      inspecting.delete(self)
    end
  end
  alias to_s inspect

  # Returns what Marshal keeps of it.
  def marshal_dump = @table

  # Gives YAML the attributes. One that is named `table` and stands alone is wrapped, to tell it from the older form.
  def encode_with(coder)
    @table.each { |name, value| coder[name.to_s] = value }
    coder["legacy_support!"] = true if @table.size == 1 && @table.key?(:table)
  end

  # Takes the attributes from YAML.
  def init_with(coder)
    fields = coder.map
    start_with!(fields.keys == ["table"] ? fields["table"] : fields.except("legacy_support!"))
  end

  # An attribute may hide any method, so each has a second name that ends in `!`.
  public_instance_methods.grep(/\w\z/).each { alias_method :"#{it}!", it }

  protected

  attr_reader :table
  alias table! table

  private

  def start_with!(attributes)
    @table = {}
    attributes&.each_pair { |name, value| set_attribute!(name, value) }
  end

  def set_attribute!(name, value)
    name = name.to_sym
    define_attribute!(name) unless @table.key?(name) || frozen?
    @table[name] = value
  end

  # An error from `method_missing` belongs to its caller.
  def blame_caller!(error) = error.tap { it.set_backtrace(it.backtrace.drop_while { |line| line.start_with?(__FILE__) }) }

  def marshal_load(table) = start_with!(table)

  def initialize_dup(original) = start_with!(original.table!)

  def initialize_clone(original, freeze: nil)
    @table = original.table!.dup unless original.frozen? && freeze != false
    @table.freeze if freeze
  end

  # A subclass's own methods stand, and any other method gives way to the attribute.
  def define_attribute!(name)
    return if name.end_with?("!") && OpenStruct.method_defined?(name)
    return if class!.ancestors.take_while { it != OpenStruct }.any? { it.method_defined?(name, false) || it.private_method_defined?(name, false) }

    define_singleton_method!(name) { @table[name] }
    define_singleton_method!(:"#{name}=") { |value| @table[name] = value }
  end

  def method_missing(name, *args)
    if name.end_with?("=")
      ::Kernel.raise ArgumentError, "wrong number of arguments (given #{args.size}, expected 1)" unless args.size == 1
      set_attribute!(name[..-2], args.first)
    else
      args.empty? ? @table[name] : super
    end
  rescue NoMethodError, ArgumentError => error
    ::Kernel.raise blame_caller!(error)
  end

  def respond_to_missing?(name, _include_all) = @table&.key?(name.to_s.chomp("=").to_sym) || false
end
