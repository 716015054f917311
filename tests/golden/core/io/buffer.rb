Warning[:experimental] = false
buffer = IO::Buffer.new(8)
buffer.set_values([:U16, :s32], 0, [258, -2])
buffer.slice(6, 2).set_string("ok")
p buffer.get_string, buffer.values(:U16), (buffer ^ IO::Buffer.for("\x01")).get_value(:U8, 0)
puts buffer.hexdump
