spinner = Thread.new do
  nil while true
rescue RuntimeError => error
  error.message
end
sleep 0.01
spinner.raise("enough")
p spinner.value
