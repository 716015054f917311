# args: -w
def Warning.warn(message, **) = print(message.gsub(/\S*\.rb:/, "line "))
def quiet = 1
def yielding = yield
2.times { quiet { 2 } }
yielding { 2 }
