buffer = +"é"
p [65].pack("C", buffer:).equal?(buffer)
p buffer
p [66].pack("XC", buffer:)
p [67].pack("@5C", buffer:)
p [233].pack("U", buffer: "a".b).encoding
p [buffer].pack("a*", buffer:)
