p Marshal.dump(Encoding::UTF_8), Marshal.load(Marshal.dump({read: Encoding::BINARY, write: Encoding::UTF_16LE}))
