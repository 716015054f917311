text = <<~TEXT
  hello
TXET
