puts "ruby".toUpperCase
