x = 5
if (x > 3) {
  puts "big"
} else {
  puts "small"
}
