require "expect"

reader, writer = IO.pipe
writer << "Name: é Age: 12 rest"
p reader.expect("Name: ")
p reader.expect(/Age: (\d\d)/)
p reader.expect("never", 0.01)
writer << "!"
reader.expect("!") { p it }
writer.close
p reader.expect("more")
