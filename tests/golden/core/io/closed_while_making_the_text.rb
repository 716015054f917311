%i[write print puts <<].each do |name|
  file = File.open(File::NULL, "w")
  closer = Object.new
  closer.define_singleton_method(:to_s) { file.close || "text" }
  file.public_send(name, closer)
rescue IOError => error
  puts "#{name}: #{error.message}"
end
