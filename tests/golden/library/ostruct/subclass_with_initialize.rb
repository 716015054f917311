require "ostruct"

class Row < OpenStruct
  def initialize(_id, fields = {}) = super(fields)
end
p Row.new(1, {a: 2}).dup.a, Marshal.load(Marshal.dump(Row.new(1, {a: 3}))).a
p((OpenStruct.new(block_given?: 1).delete_field(:other) rescue $!.class))
