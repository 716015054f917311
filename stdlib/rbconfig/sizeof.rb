require "rbconfig"

module RbConfig
  word = [0].pack("l!").bytesize

  # The size in bytes of each C type.
  SIZEOF = {
    "char" => 1, "short" => 2, "int" => 4, "long" => word, "long long" => 8, "float" => 4, "double" => 8,
    "void*" => word, "size_t" => word, "intptr_t" => word, "uintptr_t" => word,
    "time_t" => 8, "off_t" => 8,
    "int8_t" => 1, "int16_t" => 2, "int32_t" => 4, "int64_t" => 8
  }.freeze

  widths = {"FIXNUM" => 63, "CHAR" => 8, "SHRT" => 16, "INT" => 32, "LONG" => word * 8, "LLONG" => 64,
            "INTPTR" => word * 8}

  # The least and greatest value of each integer type.
  LIMITS = widths.flat_map { |type, bits|
    [["#{type}_MIN", -(2**(bits - 1))], ["#{type}_MAX", 2**(bits - 1) - 1], ["U#{type}_MAX", 2**bits - 1]]
  }.to_h.except("UFIXNUM_MAX").merge("SIZE_MAX" => 2**(word * 8) - 1).freeze
end
